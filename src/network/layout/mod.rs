//! Places for agents that have none: on a ring, or by forces.

mod clearance;
mod force;
mod newcomers;
mod occupancy;
mod ring;
mod rows;
#[cfg(test)]
pub mod tests;

use std::f32::consts::TAU;

use emath::{Pos2, Rect, Vec2, vec2};

pub use newcomers::place_newcomers;

use super::{AgentIndex, Network};

/// The distance between neighbours that layouts aim for, in the units of a scene's positions.
pub const SPACING: f32 = 120.0;
/// No layout puts an agent closer than this to another.
const LEAST_GAP: f32 = 0.71 * SPACING;
/// Layouts are stretched by these factors in x and y, because screens are wider than they are tall.
const STRETCH: Vec2 = vec2(1.4, 0.85);
/// The picture draws up to this many links in full. More are faint lines, which may pass behind agents.
pub const FEW_LINKS: usize = 130;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    Ring,
    Force,
}

impl Layout {
    /// Chooses a ring if the legitimate agents are few, form a ring, or are outnumbered by liars, and forces otherwise.
    pub fn suited_to(network: &Network) -> Self {
        let sends_to_one = |agent| network.receivers(agent).filter(|&other| network.is_legitimate(other)).count() == 1;
        let legitimate = network.legitimate().count();
        let is_ring = legitimate <= 8
            || 2 * legitimate < network.len()
            || (legitimate <= 100 && network.legitimate().all(sends_to_one));
        if is_ring { Self::Ring } else { Self::Force }
    }

    /// A place for every agent; those in `fixed` keep theirs.
    ///
    /// `watch` sees the places after each step of the forces.
    pub async fn arrange(self, network: &Network, fixed: &[Option<Pos2>], mut watch: impl FnMut(&[Pos2])) -> Vec<Pos2> {
        let places = match self {
            Self::Ring => ring::arrange(network, fixed),
            Self::Force => force::arrange(network, fixed, |places| watch(&with_rows(network, places.to_vec()))).await,
        };
        with_rows(network, places)
    }
}

/// Completes a layout that has left out the agents with no links.
fn with_rows(network: &Network, mut places: Vec<Option<Pos2>>) -> Vec<Pos2> {
    let mut unlinked: Vec<AgentIndex> = (0..network.len()).filter(|&agent| places[agent].is_none()).collect();
    unlinked.sort_by_key(|&agent| !network.is_legitimate(agent));
    rows::place(&unlinked, &mut places, |agent| is_linked(network, agent));
    places.into_iter().map(Option::unwrap_or_default).collect()
}

fn is_linked(network: &Network, agent: AgentIndex) -> bool {
    network.senders(agent).chain(network.receivers(agent)).next().is_some()
}

/// The smallest rectangle that holds the places; none if there are none.
fn bounds(places: impl IntoIterator<Item = Pos2>) -> Option<Rect> {
    places.into_iter().map(Rect::from_pos).reduce(Rect::union)
}

/// Returns the point on an ellipse that lies the fraction `turns` of the way round, clockwise from the top.
pub fn on_ellipse(radius: f32, turns: f32) -> Pos2 {
    (Vec2::angled(TAU * (turns - 0.25)) * radius * STRETCH).to_pos2()
}

/// Returns the `index`-th point of a sunflower spiral, whose points spread evenly outwards from the origin.
pub fn sunflower(index: usize) -> Vec2 {
    const GOLDEN_ANGLE: f32 = 2.399_963;
    Vec2::angled(index as f32 * GOLDEN_ANGLE) * 0.55 * SPACING * (index as f32).sqrt()
}
