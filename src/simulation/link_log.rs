//! One link's observations over its life. They need no replay, since α is a function of the round.

use std::collections::{BTreeSet, HashMap};
use std::ops::RangeInclusive;
use std::sync::Arc;

use super::observations::alpha_of;
use super::resets::Resets;
use crate::network::{Edit, Network};
use crate::pausable::pause;
use crate::protocol::{EvidenceRule, Name, Role, Tally, Verdict};
use crate::scene::Setup;

/// The log pauses only once for this many hints, because working out one is far quicker than a pause.
const HINTS_BETWEEN_PAUSES: u32 = 1000;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct LinkLog {
    /// The round in which the link was last made. In a radio world, the log goes on while the sender is out of range.
    pub first_round: u32,
    /// There is one for each round from then on.
    pub entries: Vec<LoggedRound>,
    pub rule: EvidenceRule,
    /// The receiver's latest tally of each sender that bears on the verdict, to go on from.
    tallies: HashMap<Name, Tally>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LoggedRound {
    /// This is none if the link was not observed in that round.
    pub alpha: Option<f64>,
    pub verdict: Verdict,
}

/// Some rounds in a row in which a link of a radio world exists, with one verdict on its sender.
#[derive(Clone, Debug, PartialEq)]
pub struct Contact {
    pub rounds: RangeInclusive<u32>,
    /// This is none where the log has no verdict, as on a link into a liar.
    pub is_believed: Option<bool>,
}

impl Contact {
    /// Returns all of a link's contacts up to `last_round`.
    pub async fn all(setup: &Setup, sender: &Name, receiver: &Name, last_round: u32) -> Vec<Self> {
        let in_range = setup.is_in_range(sender, receiver, 0..=last_round).await;
        let mut log = LinkLog::default();
        let mut contacts: Vec<Self> = Vec::new();
        // An edit may empty the log, so it is read before each one.
        for (stretch, _) in setup.fleets(0..=last_round) {
            log = log.continued(setup, sender, receiver, stretch.clone()).await;
            for round in stretch.filter(|&round| in_range[round as usize]) {
                let entry = round.checked_sub(log.first_round).and_then(|index| log.entries.get(index as usize));
                let is_believed = entry.map(|entry| entry.verdict.is_believed);
                match contacts.last_mut() {
                    Some(last) if last.rounds.end() + 1 == round && last.is_believed == is_believed => {
                        last.rounds = *last.rounds.start()..=round;
                    }
                    _ => contacts.push(Self { rounds: round..=round, is_believed }),
                }
            }
        }
        contacts
    }
}

impl LinkLog {
    /// Returns the link's log up to `last_round`. The log is empty if no legitimate agent observes the link in that
    /// round.
    pub async fn of(setup: &Setup, sender: &Name, receiver: &Name, last_round: u32) -> Self {
        Self::default().continued(setup, sender, receiver, 0..=last_round).await
    }

    /// Adds these rounds to the link's log of all rounds before them.
    pub async fn continued(self, setup: &Setup, sender: &Name, receiver: &Name, rounds: RangeInclusive<u32>) -> Self {
        let rule = setup.rules.evidence_rule;
        let first = *rounds.start();
        let mut network =
            first.checked_sub(1).map_or_else(|| setup.start.clone(), |before| setup.drawn_network_at(before));
        let mut log = Self { rule, ..self };
        // The logged sender comes first.
        let mut watched = Vec::new();
        for name in std::iter::once(sender).chain(rivals_of(setup, sender, receiver)) {
            watched.push(WatchedSender {
                name,
                role: observed_role(setup, &network, name, receiver),
                in_range: setup.is_in_range(name, receiver, rounds.clone()).await,
                tally: log.tallies.get(name).copied().unwrap_or_default(),
            });
        }

        let mut edited_rounds = setup.active_events().map(|event| event.round).skip_while(|&it| it < first).peekable();
        let rounds_between_pauses = (HINTS_BETWEEN_PAUSES / watched.len() as u32).max(1);
        for round in rounds {
            if round % rounds_between_pauses == 0 {
                pause().await;
            }
            if edited_rounds.peek() == Some(&round) {
                while edited_rounds.next_if_eq(&round).is_some() {}
                let resets = Resets::apply(Arc::make_mut(&mut network), setup.edits_in(round));
                for one in &mut watched {
                    one.role = observed_role(setup, &network, one.name, receiver);
                    if one.role.is_none() || resets.erases_evidence(one.name, receiver) {
                        one.tally = Tally::default();
                        if one.name == sender {
                            log.first_round = round;
                            log.entries.clear();
                        }
                    }
                }
            }
            let index = (round - first) as usize;
            let alpha = watched[0].observe(setup, receiver, round, index);
            for rival in &mut watched[1..] {
                rival.observe(setup, receiver, round, index);
            }
            if watched[0].role.is_some() {
                let present = watched.iter().filter(|one| one.is_heard(setup, index));
                let yardstick = rule.yardstick(present.map(|one| one.tally));
                log.entries.push(LoggedRound { alpha, verdict: rule.verdict(watched[0].tally, yardstick) });
            }
        }
        log.tallies = watched.iter().map(|one| (one.name.clone(), one.tally)).collect();
        log
    }
}

/// Returns the other agents with which `sender` may ever be compared. There are none unless the rule compares senders.
fn rivals_of<'a>(setup: &'a Setup, sender: &Name, receiver: &Name) -> BTreeSet<&'a Name> {
    let mut rivals = BTreeSet::new();
    if !setup.rules.evidence_rule.compares_senders() {
        return rivals;
    }
    if setup.has_radio() {
        rivals.extend(setup.all_names());
    } else if let Some(agent) = setup.start.find(receiver) {
        rivals.extend(setup.start.senders(agent).map(|other| setup.start.name(other)));
    }
    for event in setup.active_events() {
        if let Edit::AddLink(from, to) = &event.edit
            && to == receiver
        {
            rivals.insert(from);
        }
    }
    rivals.retain(|&name| name != sender && name != receiver);
    rivals
}

/// Returns the sender's role, if the receiver keeps evidence on it in this network.
fn observed_role(setup: &Setup, network: &Network, sender: &Name, receiver: &Name) -> Option<Role> {
    let link = network.find(sender).zip(network.find(receiver))?;
    let is_observed = (setup.has_radio() || network.has_link(link)) && network.is_legitimate(link.1);
    is_observed.then(|| network.agent(link.0).role.clone())
}

/// A sender whose hints the log adds up.
struct WatchedSender<'a> {
    name: &'a Name,
    /// This is none while the receiver keeps no evidence on the sender.
    role: Option<Role>,
    /// In a radio world, this says for each of the rounds that are being added whether the receiver is in range.
    in_range: Vec<bool>,
    tally: Tally,
}

impl WatchedSender<'_> {
    /// `index` is the round's place in `in_range`.
    fn is_heard(&self, setup: &Setup, index: usize) -> bool {
        self.role.is_some() && (!setup.has_radio() || self.in_range[index])
    }

    /// Adds this round's hint to the tally, and returns it.
    fn observe(&mut self, setup: &Setup, receiver: &Name, round: u32, index: usize) -> Option<f64> {
        if !self.is_heard(setup, index) {
            if setup.rules.radio.as_ref().is_some_and(|radio| !radio.remember) {
                self.tally = Tally::default();
            }
            return None;
        }
        let alpha = alpha_of(setup, self.name, self.role.as_ref()?, receiver, round)?;
        self.tally = setup.rules.evidence_rule.with_hint(self.tally, alpha);
        Some(alpha)
    }
}
