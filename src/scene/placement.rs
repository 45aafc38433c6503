//! Where agents stand on the canvas. In a radio world their routes decide that, and the placement is not used.

use std::collections::BTreeMap;
use std::sync::Arc;

use emath::{Pos2, pos2};

use super::{Scene, Setup};
use crate::error::{Result, ensure};
use crate::limits::MAX_COORDINATE;
use crate::network::layout::{self, Layout};
use crate::network::{Edit, Link, Network};
use crate::protocol::Name;

pub type Places = BTreeMap<Name, (f32, f32)>;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Placement {
    /// Chosen by the user. No layout moves these.
    pub by_hand: Arc<Places>,
    /// Chosen by a layout, and kept so that the picture holds still while the network is edited.
    pub automatic: Arc<Places>,
}

impl Placement {
    pub fn check_point((x, y): (f32, f32)) -> Result<()> {
        ensure(x.abs() <= MAX_COORDINATE && y.abs() <= MAX_COORDINATE, || {
            format!("The position ({x}, {y}) is past the limit of ±{MAX_COORDINATE}.")
        })
    }

    pub fn get(&self, name: &str) -> Option<Pos2> {
        self.by_hand.get(name).or_else(|| self.automatic.get(name)).map(|&(x, y)| pos2(x, y))
    }

    pub fn put(&mut self, name: &Name, at: Pos2) {
        Arc::make_mut(&mut self.by_hand).insert(name.clone(), stored(at));
    }

    /// Every agent's place, by index. One that has none yet gets a provisional place.
    pub fn places(&self, network: &Network) -> Vec<Pos2> {
        let place = |agent| self.get(network.name(agent)).unwrap_or_else(|| layout::sunflower(agent).to_pos2());
        (0..network.len()).map(place).collect()
    }

    pub fn is_complete(&self, network: &Network) -> bool {
        network.agents().all(|agent| self.get(&agent.name).is_some())
    }

    /// Lays out every agent of `network` that was not placed by hand. `watch` sees each step.
    pub async fn arrange(&mut self, network: &Network, layout: Layout, watch: impl FnMut(&[Pos2])) {
        let fixed: Vec<_> = network.agents().map(|agent| self.by_hand.get(&agent.name).map(|&at| at.into())).collect();
        self.adopt(network, &layout.arrange(network, &fixed, watch).await);
    }

    /// Takes a layout's places for the agents that were not placed by hand.
    pub fn adopt(&mut self, network: &Network, places: &[Pos2]) {
        let loose = network.agents().zip(places).filter(|(agent, _)| !self.by_hand.contains_key(&agent.name));
        Arc::make_mut(&mut self.automatic).extend(loose.map(|(agent, &at)| (agent.name.clone(), stored(at))));
    }

    /// Gives a place to every agent of the run that lacks one, and moves nobody. A radio world needs none.
    pub async fn complete(&mut self, setup: &Setup) {
        if !setup.has_radio() && !self.is_complete(&setup.start) {
            let fixed: Vec<_> = setup.start.agents().map(|agent| self.get(&agent.name)).collect();
            self.adopt(&setup.start, &Layout::suited_to(&setup.start).arrange(&setup.start, &fixed, |_| {}).await);
        }
        self.place_newcomers(setup);
    }

    /// Gives a place to the agents that edits add, clear of every agent and link that the run ever has.
    pub fn place_newcomers(&mut self, setup: &Setup) {
        let newcomers = || setup.events.newcomers();
        if setup.has_radio() || newcomers().all(|agent| self.get(&agent.name).is_some()) {
            return;
        }
        let start = &setup.start;
        let mut places: Vec<Option<Pos2>> = self.places(start).into_iter().map(Some).collect();
        // Newcomers are numbered on from the agents of the start.
        let mut index_of = BTreeMap::new();
        for agent in newcomers() {
            if start.find(&agent.name).is_none() && !index_of.contains_key(&agent.name) {
                index_of.insert(&agent.name, places.len());
                places.push(self.get(&agent.name));
            }
        }
        let find = |name: &Name| start.find(name).or_else(|| index_of.get(name).copied());
        let mut links: Vec<Link> = start.links().collect();
        for event in setup.events.iter() {
            if let Edit::AddLink(sender, receiver) = &event.edit {
                links.extend(find(sender).zip(find(receiver)));
            }
        }
        layout::place_newcomers(&mut places, &links);
        for agent in newcomers() {
            if self.get(&agent.name).is_none()
                && let Some(place) = find(&agent.name).and_then(|index| places[index])
            {
                Arc::make_mut(&mut self.automatic).insert(agent.name.clone(), stored(place));
            }
        }
    }
}

impl Scene {
    /// Returns every place that an agent has in any round. In a radio world, these are the points of its routes.
    pub fn places(&self) -> impl Iterator<Item = (&Name, Pos2)> {
        let drawn = self.setup.all_names().filter(|_| !self.setup.has_radio());
        let drawn = drawn.filter_map(|name| Some((name, self.placement.get(name)?)));
        let routes = self.setup.rules.radio.iter().flat_map(|radio| {
            let later = self.setup.active_events().filter_map(|event| match &event.edit {
                Edit::SetRoute(name, route) => Some((name, route)),
                _ => None,
            });
            radio.routes.iter().chain(later)
        });
        drawn.chain(routes.flat_map(|(name, route)| route.points().map(move |point| (name, point.on_canvas()))))
    }

    /// Returns where an agent stands in this round.
    pub fn place_of(&self, name: &str, round: u32) -> Option<Pos2> {
        match self.setup.fleet_at(round) {
            Some(fleet) => Some(fleet.place_of(fleet.agents().find(name)?, round).on_canvas()),
            None => self.placement.get(name),
        }
    }
}

/// Rounds a place to tenths, which are exact enough and keep files short, and keeps it within the limits.
pub(super) fn stored(at: Pos2) -> (f32, f32) {
    let tidy = |value: f32| (value.clamp(-MAX_COORDINATE, MAX_COORDINATE) * 10.0).round() / 10.0;
    if at.is_finite() { (tidy(at.x), tidy(at.y)) } else { (0.0, 0.0) }
}

#[cfg(test)]
mod tests {
    use crate::network::layout::tests::{links_over_agents, pairs_too_close};
    use crate::network::{Observers, inject};
    use crate::pausable::AtOnce;
    use crate::protocol::Attack;
    use crate::scene::builtin;

    #[test]
    fn built_in_scenes_keep_agents_apart_and_links_off_them() {
        for builtin in builtin::ALL {
            let mut scene = builtin.scene().unwrap();
            scene.placement.complete(&scene.setup).at_once();
            let network = &scene.setup.start;
            let places = Vec::from_iter(network.agents().map(|agent| scene.place_of(&agent.name, 0).unwrap()));
            assert_eq!(pairs_too_close(&places), 0, "{}", builtin.name);
            if network.len() < 100 {
                assert_eq!(links_over_agents(network, &places), 0, "{}", builtin.name);
            }
        }
    }

    #[test]
    fn ten_injected_liars_keep_clear_and_move_nobody() {
        let welcome = builtin::scene("welcome").unwrap();
        let before = welcome.placement.places(&welcome.setup.start);
        let mut cases = vec![(Observers::Chosen(Vec::new()), 1)];
        cases.extend(["A", "B", "C", "D", "E", "F", "G", "H"].map(|name| (Observers::Chosen(vec![name.into()]), 1)));
        cases.extend((0..10).map(|seed| (Observers::Each(0.2), seed)));
        for (observers, seed) in cases {
            let mut scene = welcome.clone();
            let edits = inject(&scene.setup.start, 10, &Attack::Invert, &observers, seed).unwrap();
            scene.setup.add_edits(5, &edits).unwrap();
            scene.placement.place_newcomers(&scene.setup);
            let network = scene.setup.network_at(5);
            let places = scene.placement.places(&network);
            assert_eq!(places[..before.len()], before);
            assert_eq!(pairs_too_close(&places), 0, "{observers:?}, seed {seed}");
            // A liar with observers all round the ring may have no spot from which every link is clear.
            let allowed = usize::from(matches!(observers, Observers::Each(_)));
            assert!(links_over_agents(&network, &places) <= allowed, "{observers:?}, seed {seed}");
        }
    }
}
