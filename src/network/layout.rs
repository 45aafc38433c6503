//! Places for agents that have none: on a ring, or by forces.

use std::f32::consts::TAU;

use emath::{Pos2, Rect, Vec2, pos2, vec2};
use fjadra::{Collide, ManyBody, Node, PositionX, PositionY, SimulationBuilder};

use super::{AgentIndex, Network};
use crate::protocol::Stream;

/// The distance between neighbours that layouts aim for, in the units of a scene's positions.
pub const SPACING: f32 = 120.0;
/// Screens are wider than they are tall.
const STRETCH: Vec2 = vec2(1.4, 0.85);

const MOST_IN_RINGS: usize = 250;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    Ring,
    Force,
}

impl Layout {
    /// A ring where the legitimate agents are few, form one, or are outnumbered; otherwise forces.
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
    /// `watch` sees the places after each step of the forces, and returns whether to go on.
    pub fn arrange(self, network: &Network, fixed: &[Option<Pos2>], watch: impl FnMut(&[Pos2]) -> bool) -> Vec<Pos2> {
        match self {
            Self::Ring => ring(network, fixed),
            Self::Force => force(network, fixed, watch),
        }
    }
}

/// Evenly spaced points on an ellipse, clockwise from the top. `turns` is the fraction of the way round.
pub fn on_ellipse(radius: f32, turns: f32) -> Pos2 {
    (Vec2::angled(TAU * (turns - 0.25)) * radius * STRETCH).to_pos2()
}

/// Legitimate agents in the order of their links, and each liar outside, near those it sends to.
fn ring(network: &Network, fixed: &[Option<Pos2>]) -> Vec<Pos2> {
    let order = walk_legitimate(network);
    let radius_for = |agents: usize, gap: f32| agents as f32 * gap / TAU;
    let liars = network.len() - order.len();
    let inner =
        radius_for(order.len(), SPACING).max(radius_for(liars, 0.8 * SPACING) - 1.3 * SPACING).max(1.3 * SPACING);
    let mut places = vec![Pos2::ZERO; network.len()];
    for (slot, &agent) in order.iter().enumerate() {
        places[agent] = on_ellipse(inner, slot as f32 / order.len() as f32);
    }
    let bearing = |liar| {
        let pull = network.receivers(liar).fold(Vec2::ZERO, |sum, other| sum + places[other].to_vec2() / STRETCH);
        (pull.angle() / TAU + 0.25).rem_euclid(1.0)
    };
    let mut outside: Vec<(f32, AgentIndex)> = network.malicious().map(|liar| (bearing(liar), liar)).collect();
    outside.sort_by(|a, b| a.0.total_cmp(&b.0));
    let even = |slot: usize| slot as f32 / liars as f32;
    let turn = outside.iter().enumerate().map(|(slot, liar)| liar.0 - even(slot)).sum::<f32>() / liars.max(1) as f32;
    for (slot, &(_, liar)) in outside.iter().enumerate() {
        places[liar] = on_ellipse(inner + (1.3 * SPACING).max(0.35 * inner), turn + even(slot));
    }
    if network.len() > MOST_IN_RINGS {
        // Too many for single file: a disc of legitimate agents, inside a band of liars.
        let gap = order.len() / 2 + 20;
        let slots = order.iter().copied().zip(0..).chain(network.malicious().zip(order.len() + gap..));
        for (agent, slot) in slots {
            places[agent] = (1.5 * sunflower(slot) * STRETCH).to_pos2();
        }
    }

    let mut taken: Vec<Pos2> = fixed.iter().flatten().copied().collect();
    if taken.is_empty() {
        return places;
    }
    let centre = Rect::from_points(&taken).center().to_vec2();
    for (place, &fixed) in places.iter_mut().zip(fixed) {
        if let Some(fixed) = fixed {
            *place = fixed;
        } else {
            *place = free_spot(*place + centre, &taken);
            taken.push(*place);
        }
    }
    places
}

fn walk_legitimate(network: &Network) -> Vec<AgentIndex> {
    let mut seen = vec![false; network.len()];
    let mut order = Vec::new();
    for start in network.legitimate() {
        let mut next = Some(start).filter(|&agent| !seen[agent]);
        while let Some(agent) = next {
            seen[agent] = true;
            order.push(agent);
            next = network.receivers(agent).filter(|&other| network.is_legitimate(other) && !seen[other]).min();
        }
    }
    order
}

/// The `index`-th seed of a sunflower: an even spread that grows outwards.
pub fn sunflower(index: usize) -> Vec2 {
    const GOLDEN_ANGLE: f32 = 2.399_963;
    Vec2::angled(index as f32 * GOLDEN_ANGLE) * 0.55 * SPACING * (index as f32).sqrt()
}

/// The nearest place to `wanted` that keeps clear of `taken`.
pub fn free_spot(wanted: Pos2, taken: &[Pos2]) -> Pos2 {
    let is_clear = |spot: &Pos2| taken.iter().all(|other| other.distance_sq(*spot) > (0.75 * SPACING).powi(2));
    // Squares of indices leave a crowd quickly.
    (0..64)
        .chain((8..400).map(|step| step * step))
        .map(|index| wanted + sunflower(index))
        .find(is_clear)
        .unwrap_or(wanted)
}

/// Draws in the outermost tenth. Agents with no links drift far off, and would shrink the view of the rest.
fn rein_in(places: &mut [Pos2]) {
    let reach = |place: &Pos2| (place.to_vec2() / STRETCH).length();
    let mut reaches: Vec<f32> = places.iter().map(reach).collect();
    let edge = reaches.select_nth_unstable_by(places.len() * 9 / 10, f32::total_cmp).1.max(1.0);
    for place in places.iter_mut().filter(|place| reach(place) > edge) {
        *place *= edge * (1.0 + 0.2 * ((reach(place) / edge - 1.0) / 0.2).ln_1p()) / reach(place);
    }
}

/// Barnes–Hut forces, so each step takes time near-linear in the size of the network.
fn force(network: &Network, fixed: &[Option<Pos2>], mut watch: impl FnMut(&[Pos2]) -> bool) -> Vec<Pos2> {
    let steps = if network.len() > 300 { 100 } else { 250 };
    let pinned: Vec<Pos2> = fixed.iter().flatten().copied().collect();
    let centre = if pinned.is_empty() { Pos2::ZERO } else { Rect::from_points(&pinned).center() };
    let nodes = fixed.iter().enumerate().map(|(agent, fixed)| {
        // The quadtree cannot split points that coincide.
        let nudge = Stream::new(agent as u64).unit(0);
        let at = fixed.unwrap_or(centre + sunflower(agent));
        let (x, y) = (f64::from(at.x) + nudge, f64::from(at.y) - nudge);
        if fixed.is_some() { Node::default().fixed_position(x, y) } else { Node::default().position(x, y) }
    });
    let spacing = f64::from(SPACING);
    let mut simulation = SimulationBuilder::new()
        .with_alpha_decay(1.0 - 0.002f64.powf(1.0 / f64::from(steps)))
        .build(nodes)
        .add_force("links", fjadra::Link::new(network.links()).distance(spacing))
        .add_force("repulsion", ManyBody::new().strength(-6.0 * spacing))
        .add_force("space", Collide::new().radius(move |_| 0.42 * spacing))
        .add_force("x", PositionX::new().x(centre.x.into()).strength(0.03))
        .add_force("y", PositionY::new().y(centre.y.into()).strength(0.3));
    let mut places = Vec::new();
    for _ in 0..steps {
        simulation.tick(1);
        let moved = simulation.positions().map(|[x, y]| pos2((x as f32).round(), (y as f32).round()));
        places = moved.zip(fixed).map(|(moved, fixed)| fixed.unwrap_or(moved)).collect();
        if pinned.is_empty() && network.len() > MOST_IN_RINGS {
            rein_in(&mut places);
        }
        if !watch(&places) {
            break;
        }
    }
    places
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::network::{Recipe, Topology};

    #[test]
    fn layouts_keep_placed_agents_and_separate_the_rest() {
        let network = Recipe::paper(Topology::ErdosRenyi, 10).generate(1).unwrap();
        let mut fixed = vec![None; network.len()];
        fixed[..2].fill(Some(pos2(40.0, -30.0)));
        for layout in [Layout::Ring, Layout::Force] {
            let places = layout.arrange(&network, &fixed, |_| true);
            assert_eq!(places[..2], [pos2(40.0, -30.0); 2]);
            for (index, place) in places.iter().enumerate().skip(2) {
                assert!(places[..index].iter().all(|other| other.distance(*place) > 50.0), "{layout:?}");
            }
        }
    }
}
