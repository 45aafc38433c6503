//! What a setup with a radio says of any round: where the agents are, and who hears whom. None of it needs a replay.

mod switch;
#[cfg(test)]
mod tests;

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::events::Event;
use super::setup::Setup;
use crate::error::{Error, Result, ensure};
use crate::limits::MAX_LINKS;
use crate::network::radio::Fleet;
use crate::network::{Edit, EditError};
use crate::pausable::pause;
use crate::protocol::Name;
use crate::words::grouped;

/// The first round of a radio world that has more links than the limit allows. The run stops before it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TooManyLinks {
    pub round: u32,
}

impl From<TooManyLinks> for Error {
    fn from(TooManyLinks { round }: TooManyLinks) -> Self {
        Self::new(format!(
            "The run stops at round {}, whose links would pass the limit of {} links. Shorten the ranges.",
            grouped(round),
            grouped(MAX_LINKS)
        ))
    }
}

impl Setup {
    pub fn has_radio(&self) -> bool {
        self.rules.radio.is_some()
    }

    /// Returns the fleet once the edits of `round` are made. Without a radio, there is none.
    pub fn fleet_at(&self, round: u32) -> Option<Fleet> {
        let mut fleet = Fleet::new(self.rules.radio.clone()?, self.start.clone());
        for event in self.active_events().take_while(|event| event.round <= round) {
            fleet.apply(event.round, &event.edit);
        }
        Some(fleet)
    }

    /// Divides the rounds at each one with edits, and returns each stretch with its fleet. Without a radio, there are
    /// none.
    pub fn fleets(&self, rounds: RangeInclusive<u32>) -> impl Iterator<Item = (RangeInclusive<u32>, Fleet)> + '_ {
        let (mut first, last) = rounds.into_inner();
        let mut fleet = self.rules.radio.clone().map(|radio| Fleet::new(radio, self.start.clone()));
        let mut events = self.active_events().peekable();
        std::iter::from_fn(move || {
            let fleet = fleet.as_mut().filter(|_| first <= last)?;
            while let Some(event) = events.next_if(|event| event.round <= first) {
                fleet.apply(event.round, &event.edit);
            }
            let end = events.peek().map_or(last, |next| last.min(next.round - 1));
            let stretch = first..=end;
            first = end + 1;
            Some((stretch, fleet.clone()))
        })
    }

    /// Returns, for each of these rounds of a radio world, whether the receiver is within the sender's range.
    pub async fn is_in_range(&self, sender: &Name, receiver: &Name, rounds: RangeInclusive<u32>) -> Vec<bool> {
        const ROUNDS_BETWEEN_PAUSES: u32 = 1000;
        let mut answers = Vec::new();
        for (stretch, fleet) in self.fleets(rounds) {
            let link = fleet.agents().find(sender).zip(fleet.agents().find(receiver));
            for round in stretch {
                answers.push(link.is_some_and(|link| fleet.has_link(link, round)));
                if round % ROUNDS_BETWEEN_PAUSES == 0 {
                    pause().await;
                }
            }
        }
        answers
    }

    /// Whether this is a radio world with so many agents that a round could pass the limit on links.
    pub fn may_pass_link_limit(&self) -> bool {
        self.has_radio() && self.all_names().count() > MAX_LINKS.isqrt()
    }

    /// Finds the first of these rounds that has too many links. That takes far less time than running them.
    pub async fn check_link_limit(&self, rounds: RangeInclusive<u32>) -> Result<(), TooManyLinks> {
        if !self.may_pass_link_limit() {
            return Ok(());
        }
        for (stretch, fleet) in self.fleets(rounds) {
            let mut hearing = fleet.hearing();
            for round in stretch.take(if fleet.has_movement() { usize::MAX } else { 1 }) {
                fleet.listen(&mut hearing, round);
                if hearing.is_past_limit() {
                    return Err(TooManyLinks { round });
                }
                pause().await;
            }
        }
        Ok(())
    }

    /// Checks that the starting network suits the radio, if there is one.
    pub(super) fn check_start_suits_radio(&self) -> Result<()> {
        let Some(radio) = &self.rules.radio else { return Ok(()) };
        ensure(
            self.start.link_count() == 0,
            || "A scene with a radio has no links of its own, since they come from places and ranges. Remove one of the two.",
        )?;
        for agent in self.start.agents() {
            ensure(radio.routes.contains_key(&agent.name), || EditError::NoRoute(agent.name.clone()))?;
        }
        Ok(())
    }

    /// Checks that an event is of a kind that this world has, with its radio or without. `later` are the events after
    /// it, among which a newcomer must find its route.
    pub(super) fn check_suits_radio(&self, event: &Event, later: &[Arc<Event>]) -> Result<(), EditError> {
        match (&self.rules.radio, &event.edit) {
            (None, Edit::SetRange(..) | Edit::SetRoute(..)) => Err(EditError::NoRadio),
            (Some(_), Edit::AddLink(..) | Edit::RemoveLink(..)) => Err(EditError::LinksComeFromRadio),
            (Some(radio), Edit::AddAgent(agent)) if !radio.routes.contains_key(&agent.name) => {
                for other in later.iter().take_while(|other| other.round == event.round) {
                    match &other.edit {
                        Edit::SetRoute(name, route) if *name == agent.name => {
                            return route.validate(name).map_err(EditError::BadValue);
                        }
                        // Any later route is meant for this other newcomer of the same name.
                        Edit::AddAgent(namesake) if namesake.name == agent.name => break,
                        _ => {}
                    }
                }
                Err(EditError::NoRoute(agent.name.clone()))
            }
            _ => Ok(()),
        }
    }

    /// Returns a sentence for the user if some measured hints are left out, because their two agents are out of range.
    pub fn warning_of_hints_out_of_range(&self) -> Option<String> {
        let measurements = self.rules.measurements.as_ref()?;
        let mut left_out = 0;
        for (stretch, fleet) in self.fleets(0..=measurements.last_round()?) {
            for (sender, observer, round) in measurements.hints_in(stretch) {
                let link = fleet.agents().find(sender).zip(fleet.agents().find(observer));
                left_out += usize::from(!link.is_some_and(|link| fleet.has_link(link, round)));
            }
        }
        match left_out {
            0 => None,
            1 => Some("1 measured hint is left out, since its sender is out of range in that round.".into()),
            _ => Some(format!(
                "{} measured hints are left out, since their senders are out of range in those rounds.",
                grouped(left_out)
            )),
        }
    }
}
