//! Switches a scene from drawn links to a radio, and back. Either switch holds for the whole run, and keeps the links
//! that the present round has.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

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
        let is_lost = |event: &Event| match event.edit.robot() {
            Some(name) => !joinings.contains(&(event.round, name)),
            None => event.edit.is_of_a_link(),
        };
        self.events.iter().filter(|event| is_lost(event)).count()
    }

    /// Returns the events that mean the same with a radio and without.
    fn events_of_agents(&self) -> Vec<Arc<Event>> {
        let is_of_an_agent = |edit: &Edit| !edit.is_of_a_link() && edit.robot().is_none();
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
        // An agent that is not there in this round stands at a point of its route.
        let places: Vec<_> = self.places().map(|(name, place)| (name.clone(), place)).collect();
        for (name, place) in places.into_iter().rev() {
            self.placement.put(&name, place);
        }
        let network = fleet.network_in(round);
        for agent in 0..network.len() {
            self.placement.put(network.name(agent), fleet.place_of(agent, round).on_canvas());
        }

        let setup = &self.setup;
        let so_far = setup.active_events().take_while(|event| event.round <= round);
        let joined_in: HashMap<&Name, u32> =
            so_far.filter_map(|event| Some((&event.edit.newcomer()?.name, event.round))).collect();
        let mut events = setup.events_of_agents();
        let mut first_links = Vec::new();
        for (sender, receiver) in network.named_links() {
            match joined_in.get(&sender).max(joined_in.get(&receiver)) {
                Some(&round) => {
                    events.push(Arc::new(Event { round, edit: Edit::AddLink(sender, receiver), suspended: false }));
                }
                None => first_links.extend(setup.start.find(&sender).zip(setup.start.find(&receiver))),
            }
        }
        self.setup.events = events.into();
        self.setup.start = Arc::new(self.setup.start.with_links(first_links));
        self.setup.rules.radio = None;
    }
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
