//! What sets one world apart from another, in the form that scripts and pinned runs are saved in.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Agreement, Event, Events, LuckNames, Measurements, Placement, Places, Rules, Scene, Setup};
use crate::error::{Result, ensure};
use crate::network::radio::Radio;
use crate::network::{Agent, Edit, Network};
use crate::protocol::{EvidenceRule, Name, ObservationModel};

/// Matching two lists of events takes quadratic time, and is done within a frame. Longer lists are saved whole.
const MOST_EVENTS_TO_MATCH: usize = 1000;

/// The parts of a scene to replace. A part that is not listed stays as it is.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Changes {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seed: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub initial_opinion: Option<f32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub observations: Option<ObservationModel>,
    #[serde(rename = "verdicts", skip_serializing_if = "Option::is_none")]
    pub evidence_rule: Option<EvidenceRule>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub luck_names: Option<LuckNames>,
    /// An empty list of measurements switches back to drawn observations.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub measurements: Option<Arc<Measurements>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub agreement: Option<Arc<Agreement>>,
    /// Switches off the task of agreeing on a value.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub no_agreement: bool,
    /// A scene that gets a radio must have no links, or be given `links: []` too.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub radio: Option<Arc<Radio>>,
    /// Switches off the radio.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub no_radio: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub agents: Option<Vec<Agent>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub links: Option<Vec<(Name, Name)>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub events: Option<Vec<Arc<Event>>>,
    /// The last event that makes each of these edits is removed, if there is one.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub without_edits: Vec<Edit>,
    /// These are added after the other events of their rounds.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub more_events: Vec<Arc<Event>>,
    /// Agents that are not listed stay where they are.
    #[serde(skip_serializing_if = "Places::is_empty")]
    pub positions: Places,
}

impl Changes {
    /// Returns what turns `from` into `to`. If their events differ, it lists all those of `to`.
    pub fn between(from: &Scene, to: &Scene) -> Self {
        Self::listing(from, to, Listing::WhatDiffers)
    }

    /// Returns whether [`Self::between`] finds no changes, without the cost of listing the events.
    pub fn are_none_between(from: &Scene, to: &Scene) -> bool {
        from.setup.events == to.setup.events && Self::between(from, to) == Self::default()
    }

    /// Like [`Self::between`], but it names only the events that differ wherever that is enough. A step that holds
    /// such changes does not bring back an edit that is later deleted from the script.
    pub fn relative(from: &Scene, to: &Scene) -> Self {
        let whole = Self::between(from, to);
        let (old, new) = without_shared_ends(&from.setup.events, &to.setup.events);
        if whole.events.is_none() || old.len() + new.len() > MOST_EVENTS_TO_MATCH {
            return whole;
        }
        let only_in = |here: &[Arc<Event>], there: &[Arc<Event>]| -> Vec<Arc<Event>> {
            let is_there =
                |event: &Event| there.iter().any(|other| other.round == event.round && other.edit == event.edit);
            here.iter().filter(|event| !is_there(event)).cloned().collect()
        };
        let relative = Self {
            events: None,
            without_edits: only_in(old, new).iter().map(|event| event.edit.clone()).collect(),
            more_events: only_in(new, old),
            ..whole.clone()
        };
        let is_enough = from.world_with(&relative).is_ok_and(|world| world.setup.events == to.setup.events);
        if is_enough { relative } else { whole }
    }

    /// Like [`Self::between`], but it also lists the parts that are equal, except for measurements. So the result leads
    /// to `to` even after `from` has changed.
    pub(super) fn in_full(from: &Scene, to: &Scene) -> Self {
        Self::listing(from, to, Listing::Everything)
    }

    fn listing(from: &Scene, to: &Scene, listing: Listing) -> Self {
        let old = &from.setup;
        let Setup { rules, start, events } = &to.setup;
        let Rules { seed, initial_opinion, observations, evidence_rule, measurements, agreement, luck_names, radio } =
            rules;
        let new_radio = listing.part(&old.rules.radio, radio);
        let new_agreement = listing.part(&old.rules.agreement, agreement);
        let network = listing.part(&old.start.fingerprint(), &start.fingerprint()).map(|_| start);
        let place = |name: &Name| {
            let at = listing.part(&from.placement.get(name), &to.placement.get(name)).flatten()?;
            Some((name.clone(), at.into()))
        };
        Self {
            seed: listing.part(&old.rules.seed, seed),
            initial_opinion: listing.part(&old.rules.initial_opinion, initial_opinion),
            observations: listing.part(&old.rules.observations, observations),
            evidence_rule: listing.part(&old.rules.evidence_rule, evidence_rule),
            luck_names: listing.part(&old.rules.luck_names, luck_names),
            // Measurements can be large, so they are never repeated.
            measurements: Listing::WhatDiffers
                .part(&old.rules.measurements, measurements)
                .map(Option::unwrap_or_default),
            no_agreement: new_agreement == Some(None),
            agreement: new_agreement.flatten(),
            no_radio: new_radio == Some(None),
            radio: new_radio.flatten(),
            agents: network.map(|network| network.agents().cloned().collect()),
            links: network.map(|network| network.named_links().collect()),
            events: listing.part(&old.events, events).map(|events| events.to_vec()),
            without_edits: Vec::new(),
            more_events: Vec::new(),
            positions: to.setup.all_names().filter_map(place).collect(),
        }
    }

    /// Replaces every listed part of the scene. If that fails, the scene stays as it was.
    pub fn apply(&self, scene: &mut Scene) -> Result<()> {
        let mut setup = scene.setup.clone();
        let has_new_network = self.agents.is_some() || self.links.is_some();
        if has_new_network {
            let start = &setup.start;
            let agents = self.agents.clone().unwrap_or_else(|| start.agents().cloned().collect());
            let links = self.links.clone().unwrap_or_else(|| start.named_links().collect());
            setup.start = Arc::new(Network::from_names(agents, &links)?);
        }
        setup.rules = self.applied_to(setup.rules.clone());
        setup.check_start_suits_radio()?;
        if let Some(events) = &self.events {
            setup.events = Events::from(events.clone());
        }
        setup.remove_edits(&self.without_edits);
        if has_new_network || self.events.is_some() || setup.rules.radio != scene.setup.rules.radio {
            setup.reconcile();
        }
        setup.add_events(&self.more_events);
        scene.setup = setup;
        for (name, &at) in &self.positions {
            scene.placement.put(name, at.into());
        }
        Ok(())
    }

    fn applied_to(&self, old: Rules) -> Rules {
        Rules {
            seed: self.seed.unwrap_or(old.seed),
            initial_opinion: self.initial_opinion.unwrap_or(old.initial_opinion),
            observations: self.observations.unwrap_or(old.observations),
            evidence_rule: self.evidence_rule.unwrap_or(old.evidence_rule),
            measurements: self.measurements.clone().or(old.measurements).filter(|data| data.last_round().is_some()),
            agreement: self.agreement.clone().or(old.agreement.filter(|_| !self.no_agreement)),
            luck_names: self.luck_names.clone().unwrap_or(old.luck_names),
            radio: self.radio.clone().or(old.radio.filter(|_| !self.no_radio)),
        }
    }

    pub(super) fn validate(&self) -> Result<()> {
        let Rules {
            seed: _,
            initial_opinion,
            observations,
            evidence_rule,
            measurements: _,
            agreement,
            luck_names: _,
            radio,
        } = self.applied_to(Rules::default());
        Rules::check_initial_opinion(initial_opinion)?;
        observations.validate()?;
        evidence_rule.validate()?;
        if let Some(agreement) = agreement {
            ensure(!self.no_agreement, || "Give either agreement or no_agreement, not both.")?;
            agreement.validate()?;
        }
        if let Some(radio) = radio {
            ensure(!self.no_radio, || "Give either radio or no_radio, not both.")?;
            radio.validate()?;
        }
        for event in self.listed_events() {
            Setup::check_round(event.round)?;
        }
        for &at in self.positions.values() {
            Placement::check_point(at)?;
        }
        Ok(())
    }

    pub(super) fn listed_events(&self) -> impl Iterator<Item = &Arc<Event>> {
        self.events.iter().flatten().chain(&self.more_events)
    }
}

/// Returns both lists without the items that they share at the start and at the end.
fn without_shared_ends<'a, T: PartialEq>(one: &'a [T], other: &'a [T]) -> (&'a [T], &'a [T]) {
    let start = one.iter().zip(other).take_while(|(a, b)| a == b).count();
    let (one, other) = (&one[start..], &other[start..]);
    let end = one.iter().rev().zip(other.iter().rev()).take_while(|(a, b)| a == b).count();
    (&one[..one.len() - end], &other[..other.len() - end])
}

#[derive(Clone, Copy, PartialEq)]
enum Listing {
    WhatDiffers,
    Everything,
}

impl Listing {
    /// Returns the new value of a part, if it is to be listed.
    fn part<T: Clone + PartialEq>(self, old: &T, new: &T) -> Option<T> {
        (self == Self::Everything || old != new).then(|| new.clone())
    }
}
