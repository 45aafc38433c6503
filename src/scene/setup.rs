//! The part of a scene that decides what happens in a run.

use std::collections::HashMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Agreement, Rules};
use crate::error::{Result, ensure};
use crate::limits::MAX_ROUNDS;
use crate::network::{Edit, EditError, Network};
use crate::protocol::{Name, Stream};
use crate::words::grouped;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Event {
    pub round: u32,
    pub edit: Edit,
    /// Whether an earlier change has made the edit impossible. Such an edit is kept, and acts again once it can.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub suspended: bool,
}

/// The state at every round is a pure function of these rules, this network and these edits.
#[derive(Clone, Debug, PartialEq)]
pub struct Setup {
    pub rules: Rules,
    pub start: Arc<Network>,
    /// The edits, in order of round. Change them through the methods of `Setup`, which keep `suspended` up to date.
    pub events: Vec<Arc<Event>>,
}

impl Setup {
    pub fn new(network: Network) -> Self {
        Self { rules: Rules::default(), start: Arc::new(network), events: Vec::new() }
    }

    pub fn with_seed(mut self, seed: u64) -> Self {
        self.rules.seed = seed;
        self
    }

    pub fn with_agreement(mut self, agreement: Option<Arc<Agreement>>) -> Self {
        self.rules.agreement = agreement;
        self
    }

    pub fn check_round(round: impl Into<u128>) -> Result<()> {
        let round = round.into();
        ensure(round <= MAX_ROUNDS.into(), || {
            format!("Round {} is past the limit of {} rounds.", grouped(round), grouped(MAX_ROUNDS))
        })
    }

    /// Returns the stream that stands for an agent when its luck, the random numbers drawn for it, is derived.
    pub fn identity(&self, name: &Name) -> Stream {
        Stream::named(&self.rules.luck_names.of(name))
    }

    /// Returns one agent's stream of random numbers. To get the stream of a link from that agent, combine this one and
    /// the observer's identity by [`Stream::with`].
    pub fn luck_of(&self, identity: Stream) -> Stream {
        Stream::new(self.rules.seed).with(identity)
    }

    pub fn events_in(&self, round: u32) -> &[Arc<Event>] {
        let from = self.events.partition_point(|event| event.round < round);
        &self.events[from..self.end_of(round)]
    }

    /// Those of the round's edits that can be made.
    pub fn edits_in(&self, round: u32) -> impl Iterator<Item = &Edit> {
        self.events_in(round).iter().filter(|event| !event.suspended).map(|event| &event.edit)
    }

    fn end_of(&self, round: u32) -> usize {
        self.events.partition_point(|event| event.round <= round)
    }

    pub fn active_events(&self) -> impl DoubleEndedIterator<Item = &Event> {
        self.events.iter().map(Arc::as_ref).filter(|event| !event.suspended)
    }

    pub fn last_edit(&self) -> Option<u32> {
        self.active_events().next_back().map(|event| event.round)
    }

    /// Returns the last round, up to `last_round`, in which the network is edited or a sleeper wakes, or else 0.
    pub fn last_change_by(&self, last_round: u32) -> u32 {
        let mut wakings: HashMap<&Name, u32> =
            self.start.agents().filter_map(|agent| Some((&agent.name, agent.role.waking()?))).collect();
        let mut last_edit = 0;
        // An edit that ends a sleeper's role drops its waking. If that waking came first, the edit is the later change.
        for event in self.active_events().take_while(|event| event.round <= last_round) {
            last_edit = event.round;
            let (name, waking) = match &event.edit {
                Edit::AddAgent(agent) => (&agent.name, agent.role.waking()),
                Edit::SetRole(name, role) => (name, role.waking()),
                Edit::RemoveAgent(name) => (name, None),
                Edit::AddLink(..) | Edit::RemoveLink(..) => continue,
            };
            match waking {
                Some(round) => wakings.insert(name, round),
                None => wakings.remove(name),
            };
        }
        wakings.into_values().filter(|&round| round <= last_round).fold(last_edit, u32::max)
    }

    /// The network once the edits of `round` are made.
    pub fn network_at(&self, round: u32) -> Arc<Network> {
        let mut network = self.start.clone();
        for event in self.active_events().take_while(|event| event.round <= round) {
            // An event that is not suspended always applies.
            let _ = Arc::make_mut(&mut network).apply(&event.edit);
        }
        network
    }

    /// Every name that the run ever has.
    pub fn all_names(&self) -> impl Iterator<Item = &Name> {
        let newcomers = self.events.iter().filter_map(|event| event.edit.newcomer());
        self.start.agents().chain(newcomers).map(|agent| &agent.name)
    }

    /// Adds edits after the others of `round`: all of them, or none.
    pub fn add_edits(&mut self, round: u32, edits: &[Edit]) -> Result<(), EditError> {
        self.network_at(round).edited(edits)?;
        let at = self.end_of(round);
        let events = edits.iter().map(|edit| Arc::new(Event { round, edit: edit.clone(), suspended: false }));
        self.events.splice(at..at, events);
        self.reconcile();
        Ok(())
    }

    /// Moves events to `round`, keeping their order. Those from earlier rounds go before the events that are there
    /// already, and those from later rounds go after them.
    pub fn move_events(&mut self, events: std::ops::Range<usize>, round: u32) {
        for event in &mut self.events[events] {
            Arc::make_mut(event).round = round;
        }
        self.reconcile();
    }

    pub fn remove_events(&mut self, events: std::ops::Range<usize>) {
        self.events.drain(events);
        self.reconcile();
    }

    /// Makes the network of `round` the starting one. Later edits keep their rounds.
    pub fn fold(&mut self, round: u32) {
        self.start = self.network_at(round);
        self.events.retain(|event| event.round > round);
    }

    /// Removes the last event that makes each of these edits: all of them, or none.
    pub fn take_back(&mut self, edits: &[Edit]) -> Result<()> {
        let mut events = self.events.clone();
        for edit in edits {
            let made = events.iter().rposition(|event| event.edit == *edit);
            events.remove(made.ok_or_else(|| {
                crate::error::Error::new(format!("\"{edit}\" has not been done, so it cannot be undone."))
            })?);
        }
        self.events = events;
        self.reconcile();
        Ok(())
    }

    /// Sorts the events and suspends exactly those that cannot apply. Returns these, by index, with the reasons.
    pub fn reconcile(&mut self) -> Vec<(usize, EditError)> {
        self.events.sort_by_key(|event| event.round);
        let mut network = self.start.clone();
        let mut failures = Vec::new();
        for (index, event) in self.events.iter_mut().enumerate() {
            let outcome = Arc::make_mut(&mut network).apply(&event.edit);
            if event.suspended != outcome.is_err() {
                Arc::make_mut(event).suspended = outcome.is_err();
            }
            failures.extend(outcome.err().map(|error| (index, error)));
        }
        failures
    }

    /// The first round in which the two runs may differ; none if they are the same.
    pub fn first_difference(&self, other: &Self) -> Option<u32> {
        let Self { rules, start, events: _ } = self;
        if *rules != other.rules || *start != other.start {
            return Some(0);
        }
        let (mut ours, mut theirs) = (self.active_events(), other.active_events());
        loop {
            match (ours.next(), theirs.next()) {
                (None, None) => return None,
                (Some(a), Some(b)) if std::ptr::eq(a, b) || a == b => {}
                (a, b) => return a.into_iter().chain(b).map(|event| event.round).min(),
            }
        }
    }
}
