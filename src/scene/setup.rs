//! The part of a scene that decides what happens in a run.

use std::collections::HashMap;
use std::sync::Arc;

use super::{Agreement, Event, Events, Rules};
use crate::analysis::Overview;
use crate::error::{Error, Result, ensure};
use crate::limits::MAX_ROUNDS;
use crate::network::{Edit, EditError, Network};
use crate::protocol::{Name, Stream};
use crate::words::grouped;

/// The state at every round is a pure function of these rules, this network and these edits.
#[derive(Clone, Debug, PartialEq)]
pub struct Setup {
    pub rules: Rules,
    pub start: Arc<Network>,
    /// The edits, in order of round. Change them through the methods of `Setup`, which keep `suspended` up to date.
    pub events: Events,
}

impl Setup {
    pub fn new(network: Network) -> Self {
        Self { rules: Rules::default(), start: Arc::new(network), events: Events::default() }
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
        let events = &*self.events;
        &events
            [events.partition_point(|event| event.round < round)..events.partition_point(|event| event.round <= round)]
    }

    /// Those of the round's edits that can be made.
    pub fn edits_in(&self, round: u32) -> impl Iterator<Item = &Edit> {
        self.events_in(round).iter().filter(|event| !event.suspended).map(|event| &event.edit)
    }

    pub fn active_events(&self) -> impl DoubleEndedIterator<Item = &Event> {
        self.active_events_from(0)
    }

    fn active_events_from(&self, index: usize) -> impl DoubleEndedIterator<Item = &Event> {
        self.events.within(index..self.events.len()).map(Arc::as_ref).filter(|event| !event.suspended)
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
                Edit::AddLink(..) | Edit::RemoveLink(..) | Edit::SetRange(..) | Edit::SetRoute(..) => continue,
            };
            match waking {
                Some(round) => wakings.insert(name, round),
                None => wakings.remove(name),
            };
        }
        wakings.into_values().filter(|&round| round <= last_round).fold(last_edit, u32::max)
    }

    /// The network once the edits of `round` are made, with the links that it has in that round.
    pub fn network_at(&self, round: u32) -> Arc<Network> {
        self.fleet_at(round).map_or_else(|| self.drawn_network_at(round), |fleet| Arc::new(fleet.network_in(round)))
    }

    /// Like [`Self::network_at`], but without the links that a radio makes. This is what edits apply to.
    pub fn drawn_network_at(&self, round: u32) -> Arc<Network> {
        self.events.network_after(self.events.count_up_to(round), &self.start)
    }

    /// Analyses the network of this round, later edits aside.
    pub async fn overview_at(&self, round: u32) -> Overview {
        match self.fleet_at(round) {
            Some(fleet) => Overview::of_fleet(&fleet, round, &self.rules.premises()).await,
            None => Overview::of(&self.drawn_network_at(round), &self.rules.premises()).await,
        }
    }

    /// Analyses the network that the last edit leaves, which decides how the run ends.
    pub async fn last_overview(&self) -> Overview {
        self.overview_at(self.last_edit().unwrap_or(0)).await
    }

    /// Every name that the run ever has.
    pub fn all_names(&self) -> impl Iterator<Item = &Name> {
        self.start.agents().chain(self.events.newcomers()).map(|agent| &agent.name)
    }

    /// Adds edits after the others of `round`: all of them, or none.
    pub fn add_edits(&mut self, round: u32, edits: &[Edit]) -> Result<(), EditError> {
        let as_event = |edit: &Edit| Arc::new(Event { round, edit: edit.clone(), suspended: false });
        let new: Vec<Arc<Event>> = edits.iter().map(as_event).collect();
        let mut network = self.drawn_network_at(round);
        for (index, event) in new.iter().enumerate() {
            self.check_suits_radio(event, &new[index + 1..])?;
            Arc::make_mut(&mut network).apply(&event.edit)?;
        }
        let later = self.events.split_off(self.events.count_up_to(round));
        for event in new {
            self.events.push(event);
        }
        self.append_from(network, later);
        Ok(())
    }

    /// Adds events after the others of their rounds. Those that cannot apply are suspended.
    pub fn add_events(&mut self, events: &[Arc<Event>]) {
        let Some(first_round) = events.iter().map(|event| event.round).min() else { return };
        let mut later = self.events.split_off(self.events.count_up_to(first_round));
        later.extend_from_slice(events);
        self.append(later);
    }

    /// Moves events to `round`, keeping their order. Those from earlier rounds go before the events that are there
    /// already, and those from later rounds go after them.
    pub fn move_events(&mut self, events: std::ops::Range<usize>, round: u32) {
        let mut all = self.events.split_off(0);
        for event in &mut all[events] {
            Arc::make_mut(event).round = round;
        }
        self.append(all);
    }

    pub fn remove_events(&mut self, events: std::ops::Range<usize>) {
        let later = self.events.split_off(events.end);
        self.events.split_off(events.start);
        self.append(later);
    }

    /// Makes the network of `round` the starting one. Later edits keep their rounds.
    pub fn fold(&mut self, round: u32) {
        if let Some(fleet) = self.fleet_at(round) {
            let mut radio = fleet.radio_starting_in(round);
            // Agents that join later may be listed too.
            for event in self.events.iter().filter(|event| event.round > round) {
                if let Some(agent) = event.edit.newcomer() {
                    radio.list_as_in(fleet.radio(), &agent.name);
                }
            }
            self.rules.radio = Some(Arc::new(radio));
        }
        self.start = self.drawn_network_at(round);
        self.events.retain(|event| event.round > round);
    }

    /// Removes the last event that makes each of these edits: all of them, or none.
    pub fn take_back(&mut self, edits: &[Edit]) -> Result<()> {
        let mut without = self.clone();
        if let Some(edit) = without.remove_edits(edits).first() {
            return Err(Error::new(format!("\"{edit}\" has not been done, so it cannot be undone.")));
        }
        *self = without;
        Ok(())
    }

    /// Removes the last event that makes each of these edits. Returns the edits that no event makes.
    pub(super) fn remove_edits<'a>(&mut self, edits: &'a [Edit]) -> Vec<&'a Edit> {
        let mut missing = Vec::new();
        // These events come after the earliest that is removed, so they are put back at the end, all at once.
        let mut later: Vec<Arc<Event>> = Vec::new();
        for edit in edits {
            let makes_it = |event: &Arc<Event>| event.edit == *edit;
            let earlier = || self.events.iter().rposition(makes_it);
            if let Some(index) = later.iter().rposition(makes_it) {
                later.remove(index);
            } else if let Some(index) = earlier() {
                later.splice(..0, self.events.split_off(index).into_iter().skip(1));
            } else {
                missing.push(edit);
            }
        }
        self.append(later);
        missing
    }

    /// Sorts the events and suspends exactly those that cannot apply. Returns these, by index, with the reasons.
    pub fn reconcile(&mut self) -> Vec<(usize, EditError)> {
        let all = self.events.split_off(0);
        self.append(all)
    }

    /// Like [`Self::reconcile`], but only for these events, which go after all others.
    fn append(&mut self, mut events: Vec<Arc<Event>>) -> Vec<(usize, EditError)> {
        if self.has_radio() {
            // Whether an agent can join depends on a route later in its round, so the last round is judged again.
            let last_round = self.events.iter().next_back().map_or(0, |event| event.round);
            let earlier = last_round.checked_sub(1).map_or(0, |round| self.events.count_up_to(round));
            events.splice(..0, self.events.split_off(earlier));
        }
        if events.is_empty() {
            return Vec::new();
        }
        self.append_from(self.events.network_after(self.events.len(), &self.start), events)
    }

    /// Like [`Self::append`], for a caller that has the network which the events so far lead to.
    fn append_from(&mut self, mut network: Arc<Network>, mut events: Vec<Arc<Event>>) -> Vec<(usize, EditError)> {
        events.sort_by_key(|event| event.round);
        let mut failures = Vec::new();
        let mut events = events.into_iter();
        while let Some(mut event) = events.next() {
            let suits = self.check_suits_radio(&event, events.as_slice());
            let outcome = suits.and_then(|()| Arc::make_mut(&mut network).apply(&event.edit));
            if event.suspended != outcome.is_err() {
                Arc::make_mut(&mut event).suspended = outcome.is_err();
            }
            failures.extend(outcome.err().map(|error| (self.events.len(), error)));
            self.events.push(event);
        }
        failures
    }

    /// The first round in which the two runs may differ; none if they are the same.
    pub fn first_difference(&self, other: &Self) -> Option<u32> {
        let Self { rules, start, events } = self;
        if *rules != other.rules || *start != other.start {
            return Some(0);
        }
        let shared = events.count_shared_with(&other.events);
        let (mut ours, mut theirs) = (self.active_events_from(shared), other.active_events_from(shared));
        loop {
            match (ours.next(), theirs.next()) {
                (None, None) => return None,
                (Some(a), Some(b)) if std::ptr::eq(a, b) || a == b => {}
                (a, b) => return a.into_iter().chain(b).map(|event| event.round).min(),
            }
        }
    }
}
