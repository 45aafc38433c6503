//! Splits an opinion into the shares of its sources.
//!
//! Given the verdicts the update is linear. So one replay notes every change of a verdict or a link. Then a unit of weight is
//! passed backwards from the opinion, round by round, until all of it has come to rest on sources.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use super::Simulation;
use super::agents::InColumn;
use super::resets::Resets;
use super::roster::Roster;
use super::round::AgentVerdicts;
use crate::error::{Error, Result, ensure};
use crate::network::Network;
use crate::progress::Progress;
use crate::protocol::{Column, Name, OWN_OPINION, UpdateCase, opinion_of_sender};
use crate::scene::{Rules, Setup};
use crate::words::{quoted, short};

/// Less weight than this is dropped, before it turns subnormal.
const NEGLIGIBLE: f64 = 1e-200;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin {
    Initial,
    /// This agent's direct verdict on the subject.
    Observation(Name),
    /// What this malicious agent sent.
    Lie(Name),
}

impl std::fmt::Display for Origin {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Initial => out.write_str("Initial opinion"),
            Self::Observation(agent) => write!(out, "Evidence of {}", short(agent)),
            Self::Lie(agent) => write!(out, "Lies of {}", short(agent)),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Share {
    pub origin: Origin,
    pub weight: f64,
    pub contribution: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Trace {
    pub round: u32,
    pub opinion: f32,
    /// Heaviest first.
    pub shares: Vec<Share>,
    /// How much of the weight came along each link, by sender and receiver.
    pub flow: HashMap<(Name, Name), f64>,
}

/// A stretch of rounds from one edit to the next.
struct Period {
    first_round: u32,
    /// The roster of the first round. A radio may change the senders after that.
    roster: Arc<Roster>,
    /// The links of the period's last round, indexed by the observer's column.
    last_links: Vec<JudgedLinks>,
    /// Each change of an observer's links, with its round and the observer's column.
    changes: Vec<(u32, Column, LinkChange)>,
}

/// One observer's senders, and its verdict on each.
#[derive(Clone)]
struct JudgedLinks {
    senders: Vec<Column>,
    verdicts: Vec<bool>,
}

/// A change of one of an observer's links, which is known by its position among them.
#[derive(Clone, Copy)]
enum LinkChange {
    VerdictFlips(u32),
    Comes(u32),
    Goes { link: u32, sender: Column, was_believed: bool },
}

impl JudgedLinks {
    /// Takes on these senders and verdicts, and tells `note` each change that this makes.
    fn update(&mut self, senders: &[Column], verdicts: &[bool], mut note: impl FnMut(LinkChange)) {
        if self.senders != senders {
            for link in (0..self.senders.len()).rev() {
                if senders.binary_search(&self.senders[link]).is_err() {
                    let (sender, was_believed) = (self.senders.remove(link), self.verdicts.remove(link));
                    note(LinkChange::Goes { link: link as u32, sender, was_believed });
                }
            }
            for (link, &sender) in senders.iter().enumerate() {
                if self.senders.get(link) != Some(&sender) {
                    self.senders.insert(link, sender);
                    self.verdicts.insert(link, verdicts[link]);
                    note(LinkChange::Comes(link as u32));
                }
            }
        }
        for ((known, &now), link) in self.verdicts.iter_mut().zip(verdicts).zip(0..) {
            if *known != now {
                *known = now;
                note(LinkChange::VerdictFlips(link));
            }
        }
    }
}

impl Trace {
    pub async fn of(setup: &Setup, observer: &str, subject: &str, round: u32, progress: &Progress) -> Result<Self> {
        TracedRun::default().trace(setup, observer, subject, round, progress).await
    }
}

/// A replay with its changes of verdict. Keep it, and the trace of a later round runs only the rounds that are new.
#[derive(Default)]
pub struct TracedRun {
    simulation: Option<Simulation>,
    periods: Vec<Period>,
}

impl TracedRun {
    pub async fn trace(
        &mut self,
        setup: &Setup,
        observer: &str,
        subject: &str,
        round: u32,
        progress: &Progress,
    ) -> Result<Trace> {
        // Verdicts come from the engine, but a new rule that changes how opinions are averaged needs `BackwardPass`.
        let Rules {
            seed: _,
            initial_opinion: _,
            observations: _,
            evidence_rule: _,
            measurements: _,
            agreement: _,
            luck_names: _,
            radio: _,
        } = setup.rules;
        setup.check_link_limit(0..=round).await?;
        let network = setup.drawn_network_at(round);
        let find = |name| network.require(name).map_err(|error| Error::new(format!("In round {round}: {error}")));
        let (judge, judged) = (find(observer)?, find(subject)?);
        ensure(network.is_legitimate(judge), || {
            format!("{} is a liar in round {round}, and only honest agents have opinions.", quoted(observer))
        })?;
        self.simulation.take_if(|simulation| !can_go_on(simulation, setup, round));
        if self.simulation.is_none() {
            self.periods.clear();
        }
        let simulation = self.simulation.get_or_insert_with(|| Simulation::new(setup.clone()));
        simulation.follow(setup.clone());
        replay(simulation, &mut self.periods, round, progress).await?;
        let opinion = simulation.state().opinion(judge, judged).unwrap_or_default();
        let mut pass =
            BackwardPass { setup, subject: network.name(judged), shares: BTreeMap::new(), flow: HashMap::new() };
        let mut waiting = vec![(network.name(judge).clone(), 1.0)];
        let mut last_round = round;
        let mut periods = self.periods.iter().rev().peekable();
        while let Some(period) = periods.next().filter(|_| !waiting.is_empty()) {
            let first_round = period.first_round;
            waiting = pass.through(period, last_round, waiting, progress).await?;
            if let Some(earlier) = periods.peek() {
                pass.settle_forgotten(&earlier.roster.network, first_round, &mut waiting);
            }
            last_round = first_round.saturating_sub(1);
        }
        let mut shares: Vec<Share> = pass
            .shares
            .into_iter()
            .map(|(origin, (weight, contribution))| Share { origin, weight, contribution })
            .collect();
        shares.sort_by(|a, b| b.weight.total_cmp(&a.weight));
        Ok(Trace { round, opinion, shares, flow: pass.flow })
    }
}

/// Returns whether every round that the simulation has run is on the way to this round of this setup.
fn can_go_on(simulation: &Simulation, setup: &Setup, round: u32) -> bool {
    let next = simulation.next_round();
    let changed = simulation.current_run().setup.first_difference(setup);
    next > 0 && next <= round + 1 && changed.is_none_or(|changed| changed >= next)
}

async fn replay(
    simulation: &mut Simulation,
    periods: &mut Vec<Period>,
    last_round: u32,
    progress: &Progress,
) -> Result<()> {
    let mut agents = simulation.world.query::<(&InColumn, &AgentVerdicts)>();
    progress.expect(u64::from(last_round) + 1);
    for round in simulation.next_round()..=last_round {
        progress.pause().await?;
        progress.advance();
        if simulation.step().edited || round == 0 {
            let roster = simulation.current_run().roster.clone();
            let believing =
                |senders: &Vec<Column>| JudgedLinks { senders: senders.clone(), verdicts: vec![true; senders.len()] };
            let last_links = roster.senders.iter().map(believing).collect();
            periods.push(Period { first_round: round, roster, last_links, changes: Vec::new() });
        }
        let Some(Period { last_links, changes, .. }) = periods.last_mut() else { continue };
        let roster = &simulation.current_run().roster;
        for (&InColumn(column), AgentVerdicts(verdicts)) in agents.iter(&simulation.world) {
            let note = |change| changes.push((round, column, change));
            last_links[column as usize].update(roster.senders_of(column), verdicts.by_link(), note);
        }
    }
    Ok(())
}

struct BackwardPass<'a> {
    setup: &'a Setup,
    subject: &'a Name,
    /// The weight and the contribution that each origin has been credited with so far.
    shares: BTreeMap<Origin, (f64, f64)>,
    flow: HashMap<(Name, Name), f64>,
}

impl BackwardPass<'_> {
    fn credit(&mut self, origin: Origin, weight: f64, value: f32) {
        let share = self.shares.entry(origin).or_default();
        share.0 += weight;
        share.1 += weight * f64::from(value);
    }

    fn add_flow(&mut self, roster: &Roster, sender: Column, receiver: Column, amount: f64) {
        if amount > 0.0 {
            *self.flow.entry((roster.name(sender).clone(), roster.name(receiver).clone())).or_default() += amount;
        }
    }

    /// Passes weight backwards through one period. `waiting` is the weight on each agent's opinion in `last_round`.
    /// Returns the weight that is left on their opinions from just before the period.
    async fn through(
        &mut self,
        Period { first_round, roster, last_links, changes }: &Period,
        last_round: u32,
        waiting: Vec<(Name, f64)>,
        progress: &Progress,
    ) -> Result<Vec<(Name, f64)>> {
        let name = |column: Column| roster.name(column).clone();
        let Some(subject) = roster.find(self.subject) else { return Ok(waiting) };
        let mut weights = vec![0.0; roster.len()];
        for (name, weight) in &waiting {
            if let Some(column) = roster.find(name) {
                weights[column as usize] = *weight;
            }
        }
        let mut flow: Vec<Vec<f64>> = last_links.iter().map(|links| vec![0.0; links.senders.len()]).collect();
        let mut links = last_links.clone();
        let mut changes = changes.iter().rev().peekable();
        let mut now = vec![0.0; roster.len()];
        for round in (*first_round..=last_round).rev() {
            progress.pause().await?;
            std::mem::swap(&mut now, &mut weights);
            weights.fill(0.0);
            if now.iter().all(|&weight| weight <= NEGLIGIBLE) {
                break;
            }
            for (&weight, agent) in now.iter().zip(0..).filter(|&(&weight, _)| weight > NEGLIGIBLE) {
                let JudgedLinks { senders, verdicts } = &links[agent as usize];
                match UpdateCase::deciding(round, agent, senders, subject) {
                    UpdateCase::Initial => self.credit(Origin::Initial, weight, self.setup.rules.initial_opinion),
                    UpdateCase::Itself => self.credit(Origin::Observation(name(agent)), weight, OWN_OPINION),
                    UpdateCase::Verdict(link) => {
                        self.credit(Origin::Observation(name(agent)), weight, opinion_of_sender(verdicts[link]));
                        flow[agent as usize][link] += weight;
                    }
                    UpdateCase::Mean => {
                        let part = weight / (1 + verdicts.iter().filter(|&&trusted| trusted).count()) as f64;
                        weights[agent as usize] += part;
                        for (link, &sender) in senders.iter().enumerate().filter(|&(link, _)| verdicts[link]) {
                            flow[agent as usize][link] += part;
                            if let Some(attack) = roster.agent(sender).role.attack() {
                                let luck = self.setup.luck_of(roster.identity[sender as usize]);
                                let lie = attack.says(luck, round, roster.lie_subject(subject));
                                self.credit(Origin::Lie(name(sender)), part, lie);
                            } else {
                                weights[sender as usize] += part;
                            }
                        }
                    }
                }
            }
            // This round's changes are undone, which leaves the links of the round before.
            while let Some(&(_, receiver, change)) = changes.next_if(|change| change.0 == round) {
                let JudgedLinks { senders, verdicts } = &mut links[receiver as usize];
                let amounts = &mut flow[receiver as usize];
                match change {
                    LinkChange::VerdictFlips(link) => verdicts[link as usize] ^= true,
                    LinkChange::Comes(link) => {
                        verdicts.remove(link as usize);
                        self.add_flow(roster, senders.remove(link as usize), receiver, amounts.remove(link as usize));
                    }
                    LinkChange::Goes { link, sender, was_believed } => {
                        senders.insert(link as usize, sender);
                        verdicts.insert(link as usize, was_believed);
                        amounts.insert(link as usize, 0.0);
                    }
                }
            }
        }
        for ((amounts, links), receiver) in flow.iter().zip(&links).zip(0..) {
            for (&amount, &sender) in amounts.iter().zip(&links.senders) {
                self.add_flow(roster, sender, receiver, amount);
            }
        }
        Ok(weights
            .into_iter()
            .zip(0..)
            .filter(|&(weight, _)| weight > 0.0)
            .map(|(weight, it)| (name(it), weight))
            .collect())
    }

    /// Credits the initial opinion with the weight on opinions that the edits of `round` created.
    fn settle_forgotten(&mut self, before: &Network, round: u32, waiting: &mut Vec<(Name, f64)>) {
        let resets = Resets::apply(&mut before.clone(), self.setup.edits_in(round));
        let subject_is_new = resets.is_newcomer(self.subject);
        for (_, weight) in waiting.extract_if(.., |(name, _)| subject_is_new || resets.starts_afresh(name)) {
            self.credit(Origin::Initial, weight, self.setup.rules.initial_opinion);
        }
    }
}
