//! One link's observations over its life. They need no replay, since α is a function of the round.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::observations::alpha_of;
use super::resets::Resets;
use super::round_state::Verdict;
use crate::network::Network;
use crate::pausable::pause;
use crate::protocol::{EvidenceRule, Name, Verdicts};
use crate::scene::Setup;

/// The log pauses only once in this many rounds, because working out one link's round is far quicker than a pause.
const ROUNDS_BETWEEN_PAUSES: u32 = 1000;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct LinkLog {
    /// The round in which the link was last made. In a radio world, the log goes on while the sender is out of range.
    pub first_round: u32,
    /// There is one for each round from then on.
    pub entries: Vec<LoggedRound>,
    pub rule: EvidenceRule,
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
        let mut log = LinkLog { rule: setup.rules.evidence_rule(), ..LinkLog::default() };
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
        let empty = Self { rule: setup.rules.evidence_rule(), ..Self::default() };
        empty.continued(setup, sender, receiver, 0..=last_round).await
    }

    /// Adds these rounds to the link's log of all rounds before them.
    pub async fn continued(self, setup: &Setup, sender: &Name, receiver: &Name, rounds: RangeInclusive<u32>) -> Self {
        let rule = self.rule;
        let first = *rounds.start();
        let mut network =
            first.checked_sub(1).map_or_else(|| setup.start.clone(), |before| setup.drawn_network_at(before));
        let observed_role = |network: &Network| {
            let link = network.find(sender).zip(network.find(receiver))?;
            let is_observed = (setup.has_radio() || network.has_link(link)) && network.is_legitimate(link.1);
            is_observed.then(|| network.agent(link.0).role.clone())
        };
        let in_range = setup.is_in_range(sender, receiver, rounds.clone()).await;
        let mut role = observed_role(&network);

        let mut edited_rounds = setup.active_events().map(|event| event.round).skip_while(|&it| it < first).peekable();
        let mut log = self;
        for round in rounds {
            if round % ROUNDS_BETWEEN_PAUSES == 0 {
                pause().await;
            }
            if edited_rounds.peek() == Some(&round) {
                while edited_rounds.next_if_eq(&round).is_some() {}
                let resets = Resets::apply(Arc::make_mut(&mut network), setup.edits_in(round));
                role = observed_role(&network);
                if role.is_none() || resets.erases_evidence(sender, receiver) {
                    log = Self { first_round: round, entries: Vec::new(), rule };
                }
            }
            let Some(role) = &role else { continue };
            let before = log.entries.last().map_or(0.0, |entry| entry.verdict.beta);
            let (alpha, beta) = match &setup.rules.radio {
                Some(radio) if !in_range[(round - first) as usize] => (None, if radio.remember { before } else { 0.0 }),
                _ => {
                    let alpha = alpha_of(setup, sender, role, receiver, round);
                    (alpha, rule.after_round(before, alpha))
                }
            };
            let is_believed = Verdicts::given([beta].into_iter()).all(|is_believed| is_believed);
            log.entries.push(LoggedRound { alpha, verdict: Verdict { is_believed, beta } });
        }
        log
    }
}
