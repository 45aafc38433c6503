//! Switches a scene from drawn links to a radio, and back. Either switch holds for the whole run, and keeps the links
//! that the present round has.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

use emath::Pos2;

use crate::error::Result;
use crate::network::radio::{Fleet, Point, Radio, Route};
use crate::network::{Edit, Network};
use crate::pausable::AtOnce;
use crate::protocol::Name;
use crate::scene::{Event, Scene, Setup};

impl Setup {
    /// Returns how many edits a switch of the radio would drop. The place at which an agent joins is kept.
    pub fn edits_lost_by_switching_radio(&self) -> usize {
        let joinings: HashSet<(u32, &Name)> =
            self.events.iter().filter_map(|event| Some((event.round, &event.edit.newcomer()?.name))).collect();
        let is_lost = |event: &Event| match event.edit.robot_name() {
            Some(name) => !joinings.contains(&(event.round, name)),
            None => event.edit.is_of_a_link(),
        };
        self.events.iter().filter(|event| is_lost(event)).count()
    }

    /// Returns the events that mean the same with a radio and without.
    fn events_of_agents(&self) -> Vec<Arc<Event>> {
        let is_of_an_agent = |edit: &Edit| !edit.is_of_a_link() && edit.robot_name().is_none();
        self.events.iter().filter(|event| is_of_an_agent(&event.edit)).cloned().collect()
    }
}

impl Scene {
    /// Switches the radio on if it is off, and off if it is on. `round` is the present round. If this fails, the scene
    /// is left half switched, so call it on a copy.
    pub fn switch_radio(&mut self, round: u32) -> Result<()> {
        self.keep_network_for_script();
        match self.setup.fleet_at(round) {
            Some(fleet) => self.draw_links(&fleet, round),
            None => self.give_radios(round),
        }
        self.setup.reconcile();
        Ok(self.setup.check_link_limit(round..=round).at_once()?)
    }

    /// Each agent stands where it is drawn, with the range that just reaches its farthest receiver.
    fn give_radios(&mut self, round: u32) {
        self.placement.complete(&self.setup).at_once();
        let place = |name: &Name| Point::near(self.placement.get(name).unwrap_or_default());
        let mut radio = Radio::default();
        for name in self.setup.all_names() {
            radio.ranges.insert(name.clone(), 0.0);
        }
        for (sender, receiver) in links_to_keep(&self.setup, round) {
            let range = radio.ranges.entry(sender.clone()).or_default();
            *range = range.max(place(&sender).distance(place(&receiver)));
        }
        for agent in self.setup.start.agents() {
            radio.routes.insert(agent.name.clone(), Route::standing_at(place(&agent.name)));
        }

        let mut events = Vec::new();
        for event in self.setup.events_of_agents() {
            let edits = match event.edit.newcomer() {
                Some(agent) => Edit::joining_at(agent, place(&agent.name)).into(),
                None => vec![event.edit.clone()],
            };
            events.extend(edits.into_iter().map(|edit| Arc::new(Event { round: event.round, edit, suspended: false })));
        }
        self.setup.events = events.into();
        self.setup.start = Arc::new(self.setup.start.with_links([]));
        self.setup.rules.radio = Some(Arc::new(radio));
    }

    /// The links of `round` are drawn from round 0 on, or from when the later of their two agents joins.
    fn draw_links(&mut self, fleet: &Fleet, round: u32) {
        let network = fleet.network_in(round);
        // An agent that is not there in this round stands at a point of its route.
        let mut places: HashMap<Name, Pos2> = self.places().map(|(name, place)| (name.clone(), place)).collect();
        for agent in 0..network.len() {
            places.insert(network.name(agent).clone(), fleet.place_of(agent, round).on_canvas());
        }
        for (name, place) in places {
            self.placement.put(&name, place);
        }

        let setup = &self.setup;
        let so_far = setup.active_events().take_while(|event| event.round <= round);
        let joined_in: HashMap<&Name, u32> =
            so_far.filter_map(|event| Some((&event.edit.newcomer()?.name, event.round))).collect();
        let mut events = setup.events_of_agents();
        let mut first_links = Vec::new();
        for (sender, receiver) in network.named_links() {
            match [&sender, &receiver].into_iter().filter_map(|name| joined_in.get(name)).max() {
                Some(&round) => events.push(link_event(round, (sender, receiver))),
                None => first_links.extend(setup.start.find(&sender).zip(setup.start.find(&receiver))),
            }
        }
        events.extend(links_of_absent_agents(setup, &network));
        self.setup.events = events.into();
        self.setup.start = Arc::new(self.setup.start.with_links(first_links));
        self.setup.rules.radio = None;
    }
}

fn link_event(round: u32, (sender, receiver): (Name, Name)) -> Arc<Event> {
    Arc::new(Event { round, edit: Edit::AddLink(sender, receiver), suspended: false })
}

/// Returns the events that give each agent which the `present` network lacks the links of its own first round.
fn links_of_absent_agents(setup: &Setup, present: &Network) -> Vec<Arc<Event>> {
    let first = setup.start.agents().map(|agent| (0, &agent.name));
    let later = setup.active_events().filter_map(|event| Some((event.round, &event.edit.newcomer()?.name)));
    let mut by_first_round: BTreeMap<u32, HashSet<&Name>> = BTreeMap::new();
    for (round, name) in first.chain(later).filter(|(_, name)| present.find(name).is_none()) {
        by_first_round.entry(round).or_default().insert(name);
    }
    let mut events = Vec::new();
    for (round, absent) in by_first_round {
        for link in setup.network_at(round).named_links() {
            if absent.contains(&link.0) || absent.contains(&link.1) {
                events.push(link_event(round, link));
            }
        }
    }
    events
}

/// Returns the links of this round and, for a sender that is not there in this round, all links that it ever has.
fn links_to_keep(setup: &Setup, round: u32) -> Vec<(Name, Name)> {
    let present: Arc<Network> = setup.network_at(round);
    let mut links: Vec<_> = setup.start.named_links().collect();
    for event in setup.active_events() {
        if let Edit::AddLink(sender, receiver) = &event.edit {
            links.push((sender.clone(), receiver.clone()));
        }
    }
    links.retain(|(sender, _)| present.find(sender).is_none());
    links.extend(present.named_links());
    links
}
