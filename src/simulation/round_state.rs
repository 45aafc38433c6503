//! One round's state, to be read and drawn.

use std::sync::{Arc, OnceLock};

use bevy::ecs::prelude::*;

use super::agents::{CurrentRun, Population, by_column};
use super::agreement::{AgreementRound, AgreementState};
use super::history::Metrics;
use super::radio::CurrentFleet;
use super::roster::Roster;
use super::round::{AgentEvidence, AgentVerdicts, Measured, Messages, Opinions};
use crate::network::radio::Fleet;
use crate::network::{AgentIndex, Link, Network};
use crate::protocol::{self, EvidenceRule, Row, UpdateCase, Verdict, trusts};
use crate::scene::Selection;

/// The state after one round. It shares its rows with the simulation, so it takes memory of its own only once the
/// simulation has moved on.
pub struct RoundState {
    pub round: u32,
    pub metrics: Metrics,
    roster: Arc<Roster>,
    fleet: Option<Arc<Fleet>>,
    agreement: Option<AgreementState>,
    pub evidence_rule: EvidenceRule,
    /// This field and all that follow it are indexed by column.
    opinions: Vec<Option<Opinions>>,
    evidence: Vec<Option<AgentEvidence>>,
    verdicts: Vec<Vec<bool>>,
    /// See [`EvidenceRule::yardstick`].
    yardsticks: Vec<f64>,
    messages: Vec<Row>,
    mean: Vec<f32>,
    mean_before: Vec<f32>,
    misjudged_by: Vec<u32>,
    /// The counts of `misjudged_by` before this round's update. They are worked out when first asked for, since only
    /// the view that follows one agent through a round needs them.
    misjudged_before: OnceLock<Vec<u32>>,
}

/// The rule that gave an opinion its value in this round.
#[derive(Clone, Debug, PartialEq)]
pub enum Basis {
    Initial,
    Itself,
    Observed(Verdict),
    /// The terms of the mean: who sent what, beginning with the agent itself.
    Hearsay(Vec<(AgentIndex, f32)>),
}

fn verdicts_by_column(world: &World) -> Vec<Vec<bool>> {
    let of_agent =
        |&entity: &Entity| world.get::<AgentVerdicts>(entity).map_or(Vec::new(), |it| it.0.by_link().to_vec());
    world.resource::<Population>().entities.iter().map(of_agent).collect()
}

fn count_wrong(counts: &mut [u32], opinions: &[f32], truth: &[f32]) {
    for ((count, &opinion), &truth) in counts.iter_mut().zip(opinions).zip(truth) {
        *count += u32::from(protocol::is_wrong(opinion, trusts(truth)));
    }
}

impl RoundState {
    pub(super) fn capture(world: &World) -> Self {
        let run = world.resource::<CurrentRun>();
        let columns = run.roster.len();
        let round = run.round.saturating_sub(1);
        let fleet = world.get_resource::<CurrentFleet>().and_then(|current| current.0.clone());
        let mut roster = run.roster.clone();
        if let Some(fleet) = &fleet {
            Arc::make_mut(&mut roster).network = Arc::new(fleet.network_in(round));
        }
        let evidence_rule = run.setup.rules.evidence_rule;
        let evidence: Vec<Option<AgentEvidence>> = by_column(world);
        let yardstick = |own: &Option<AgentEvidence>| evidence_rule.yardstick(own.iter().flat_map(|it| it.0.tallies()));
        let mut state = Self {
            round,
            metrics: world.resource::<Measured>().metrics,
            roster,
            fleet,
            agreement: AgreementState::capture(world),
            opinions: by_column(world),
            evidence_rule,
            yardsticks: evidence.iter().map(yardstick).collect(),
            evidence,
            verdicts: verdicts_by_column(world),
            messages: world.resource::<Messages>().0.clone(),
            mean: vec![0.0; columns],
            mean_before: vec![0.0; columns],
            misjudged_by: vec![0; columns],
            misjudged_before: OnceLock::new(),
        };
        state.sum_up_columns();
        state
    }

    fn sum_up_columns(&mut self) {
        for (opinions, sent) in self.opinions.iter().zip(&self.messages) {
            let Some(Opinions(opinions)) = opinions else { continue };
            for (sum, opinion) in self.mean.iter_mut().zip(opinions.iter()) {
                *sum += opinion;
            }
            for (sum, opinion) in self.mean_before.iter_mut().zip(sent.iter()) {
                *sum += opinion;
            }
            count_wrong(&mut self.misjudged_by, opinions, &self.roster.truth);
        }
        for sum in self.mean.iter_mut().chain(&mut self.mean_before) {
            *sum /= self.roster.legitimate as f32;
        }
    }

    pub fn network(&self) -> &Arc<Network> {
        &self.roster.network
    }

    /// Returns the agents' ranges and routes, if this is a radio world.
    pub fn fleet(&self) -> Option<&Arc<Fleet>> {
        self.fleet.as_ref()
    }

    /// Returns the selected link. In a radio world a link comes and goes, so it stays selected while it is out of range.
    pub fn link_of(&self, selection: &Selection) -> Option<Link> {
        match selection {
            Selection::Link(sender, receiver) if self.fleet.is_some() && sender != receiver => {
                self.network().find(sender).zip(self.network().find(receiver))
            }
            _ => selection.link(self.network()),
        }
    }

    /// Returns the agreement task in this round, or `None` if the setup has no such task.
    pub fn agreement(&self) -> Option<AgreementRound<'_>> {
        Some(AgreementRound {
            task: self.agreement.as_ref()?,
            roster: &self.roster,
            opinions: &self.opinions,
            round: self.round,
        })
    }

    fn column(&self, agent: AgentIndex) -> usize {
        self.roster.column_of[agent] as usize
    }

    /// How many opinions there are.
    pub fn opinion_count(&self) -> usize {
        self.roster.legitimate * self.roster.len()
    }

    /// Returns `observer`'s opinion of `subject`, or `None` if the observer is malicious and so has only messages.
    pub fn opinion(&self, observer: AgentIndex, subject: AgentIndex) -> Option<f32> {
        Some(self.opinions[self.column(observer)].as_ref()?.0[self.column(subject)])
    }

    /// What `sender` said about `subject` in this round. For a legitimate sender, that is its previous opinion.
    pub fn sent(&self, sender: AgentIndex, subject: AgentIndex) -> f32 {
        self.messages[self.column(sender)][self.column(subject)]
    }

    /// The legitimate agents' mean opinion of `subject`.
    pub fn reputation(&self, subject: AgentIndex) -> f32 {
        self.mean[self.column(subject)]
    }

    pub fn reputation_before(&self, subject: AgentIndex) -> f32 {
        self.mean_before[self.column(subject)]
    }

    /// How many legitimate agents classify `subject` wrongly.
    pub fn misjudged_by(&self, subject: AgentIndex) -> u32 {
        self.misjudged_by[self.column(subject)]
    }

    /// Like [`Self::misjudged_by`], before this round's update.
    pub fn misjudged_before(&self, subject: AgentIndex) -> u32 {
        let counts = self.misjudged_before.get_or_init(|| {
            let mut counts = vec![0; self.roster.len()];
            for observer in self.network().legitimate() {
                count_wrong(&mut counts, &self.messages[self.column(observer)], &self.roster.truth);
            }
            counts
        });
        counts[self.column(subject)]
    }

    /// Like [`Self::is_wrong`], before this round's update.
    pub fn was_wrong(&self, observer: AgentIndex, subject: AgentIndex) -> bool {
        let network = self.network();
        network.is_legitimate(observer)
            && protocol::is_wrong(self.sent(observer, subject), network.is_legitimate(subject))
    }

    pub fn legitimate_count(&self) -> usize {
        self.roster.legitimate
    }

    pub fn is_wrong(&self, observer: AgentIndex, subject: AgentIndex) -> bool {
        let is_legitimate = self.network().is_legitimate(subject);
        self.opinion(observer, subject).is_some_and(|opinion| protocol::is_wrong(opinion, is_legitimate))
    }

    /// Returns the receiver's verdict on the sender. It is none where there is no link, or a liar receives it.
    pub fn verdict(&self, (sender, receiver): Link) -> Option<Verdict> {
        let link = self.roster.senders[self.column(receiver)].binary_search(&self.roster.column_of[sender]).ok()?;
        Some(self.verdict_at(receiver, link))
    }

    /// Returns only the evidence behind [`Self::verdict`].
    pub fn beta(&self, link: Link) -> Option<f64> {
        self.verdict(link).map(|verdict| verdict.tally.beta)
    }

    /// `link` is the sender's position among the observer's senders in the roster.
    fn verdict_at(&self, observer: AgentIndex, link: usize) -> Verdict {
        let column = self.column(observer);
        let tally = self.evidence[column].as_ref().map(|evidence| evidence.0.tally(link)).unwrap_or_default();
        Verdict {
            is_believed: self.verdicts[column][link],
            ..self.evidence_rule.verdict(tally, self.yardsticks[column])
        }
    }

    /// The senders that `agent` listens to, apart from itself.
    pub fn trusted_in(&self, agent: AgentIndex) -> Vec<AgentIndex> {
        let senders =
            self.roster.senders[self.column(agent)].iter().map(|&column| self.roster.agent_at[column as usize]);
        senders.filter(|&sender| self.verdict((sender, agent)).is_some_and(|verdict| verdict.is_believed)).collect()
    }

    /// Those whom `agent` sends to and trusts.
    pub fn trusted_out(&self, agent: AgentIndex) -> Vec<AgentIndex> {
        let trusted = self.network().receivers(agent).filter(|&other| self.opinion(agent, other).is_some_and(trusts));
        let mut trusted: Vec<_> = trusted.collect();
        trusted.sort_unstable();
        trusted
    }

    pub fn basis(&self, observer: AgentIndex, subject: AgentIndex) -> Basis {
        let [own_column, subject_column] = [observer, subject].map(|agent| self.roster.column_of[agent]);
        match UpdateCase::deciding(self.round, own_column, self.roster.senders_of(own_column), subject_column) {
            UpdateCase::Initial => Basis::Initial,
            UpdateCase::Itself => Basis::Itself,
            UpdateCase::Verdict(link) => Basis::Observed(self.verdict_at(observer, link)),
            UpdateCase::Mean => {
                let heard = std::iter::once(observer).chain(self.trusted_in(observer));
                Basis::Hearsay(heard.map(|sender| (sender, self.sent(sender, subject))).collect())
            }
        }
    }

    /// Whether every opinion, message, piece of evidence and estimate is the same, bit for bit.
    #[cfg(test)]
    pub fn same_state(&self, other: &Self) -> bool {
        (self.round, self.metrics, &self.opinions, &self.evidence, &self.verdicts, &self.messages)
            == (other.round, other.metrics, &other.opinions, &other.evidence, &other.verdicts, &other.messages)
            && self.agreement == other.agreement
    }
}
