//! Where agents stand on the canvas.

use std::collections::BTreeMap;
use std::sync::Arc;

use emath::{Pos2, pos2};

use super::Setup;
use crate::error::{Result, ensure};
use crate::limits::MAX_COORDINATE;
use crate::network::layout::{self, Layout};
use crate::network::{Edit, Network};
use crate::protocol::Name;

pub type Places = BTreeMap<Name, (f32, f32)>;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Placement {
    /// Chosen by the user. No layout moves these.
    pub pinned: Arc<Places>,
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
        self.pinned.get(name).or_else(|| self.automatic.get(name)).map(|&(x, y)| pos2(x, y))
    }

    pub fn pin(&mut self, name: &Name, at: Pos2) {
        Arc::make_mut(&mut self.pinned).insert(name.clone(), stored(at));
    }

    /// Every agent's place, by index. One that has none yet gets a provisional place.
    pub fn places(&self, network: &Network) -> Vec<Pos2> {
        let place = |agent| self.get(network.name(agent)).unwrap_or_else(|| layout::sunflower(agent).to_pos2());
        (0..network.len()).map(place).collect()
    }

    pub fn is_complete(&self, network: &Network) -> bool {
        network.agents().all(|agent| self.get(&agent.name).is_some())
    }

    /// Lays out every agent of `network` that is not pinned. `watch` sees each step, and returns whether to go on.
    pub fn arrange(&mut self, network: &Network, layout: Layout, mut watch: impl FnMut(&[Pos2]) -> bool) {
        let fixed: Vec<_> = network.agents().map(|agent| self.pinned.get(&agent.name).map(|&at| at.into())).collect();
        self.adopt(network, &layout.arrange(network, &fixed, &mut watch));
    }

    /// Takes a layout's places for the agents that are not pinned.
    pub fn adopt(&mut self, network: &Network, places: &[Pos2]) {
        let loose = network.agents().zip(places).filter(|(agent, _)| !self.pinned.contains_key(&agent.name));
        Arc::make_mut(&mut self.automatic).extend(loose.map(|(agent, &at)| (agent.name.clone(), stored(at))));
    }

    /// Gives a place to every agent of the run that lacks one, and moves nobody.
    pub fn complete(&mut self, setup: &Setup) {
        if !self.is_complete(&setup.start) {
            let fixed: Vec<_> = setup.start.agents().map(|agent| self.get(&agent.name)).collect();
            self.adopt(&setup.start, &Layout::suited_to(&setup.start).arrange(&setup.start, &fixed, |_| true));
        }
        self.place_newcomers(setup);
    }

    /// Puts agents that edits add near the first agent they are linked with, or beside the network.
    pub fn place_newcomers(&mut self, setup: &Setup) {
        let newcomers = || setup.events.iter().filter_map(|event| event.edit.newcomer());
        if newcomers().all(|agent| self.get(&agent.name).is_some()) {
            return;
        }
        let mut partner = BTreeMap::new();
        for event in &setup.events {
            if let Edit::AddLink(sender, receiver) = &event.edit {
                partner.entry(sender).or_insert(receiver);
                partner.entry(receiver).or_insert(sender);
            }
        }
        let mut taken = self.places(&setup.start);
        let area = emath::Rect::from_points(&taken);
        taken.extend(newcomers().filter_map(|agent| self.get(&agent.name)));
        for agent in newcomers() {
            if self.get(&agent.name).is_some() {
                continue;
            }
            let wanted = match partner.get(&agent.name).and_then(|other| self.get(other)) {
                Some(other) => other + (other - area.center()).normalized() * 1.2 * layout::SPACING,
                None => area.left_center() - emath::vec2(1.2 * layout::SPACING, 0.0),
            };
            let spot = layout::free_spot(wanted, &taken);
            taken.push(spot);
            Arc::make_mut(&mut self.automatic).insert(agent.name.clone(), stored(spot));
        }
    }
}

/// Tenths are exact enough, and keep files short.
fn stored(at: Pos2) -> (f32, f32) {
    let tidy = |value: f32| (value.clamp(-MAX_COORDINATE, MAX_COORDINATE) * 10.0).round() / 10.0;
    if at.is_finite() { (tidy(at.x), tidy(at.y)) } else { (0.0, 0.0) }
}
