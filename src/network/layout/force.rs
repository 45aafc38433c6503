//! Links pull and agents push. The forces are Barnes–Hut, so each step is near-linear in the size of the network.

use emath::{Pos2, pos2};
use fjadra::{Collide, ManyBody, Node, PositionX, PositionY, Simulation, SimulationBuilder};

use super::clearance::{clear_links, pairs_to_clear, spots_near};
use super::occupancy::Occupancy;
use super::{FEW_LINKS, SPACING, STRETCH, bounds, is_linked, sunflower};
use crate::network::{AgentIndex, Network};
use crate::pausable::pause;
use crate::protocol::Stream;

/// With more agents than this, the outermost ones drift far enough to shrink the view, so `rein_in` pulls them back.
const MOST_UNREINED: usize = 250;

/// Lays out the network by forces. Agents with no links get no place, unless they are fixed. `watch` is called with the
/// places after each step.
pub async fn arrange(
    network: &Network,
    fixed: &[Option<Pos2>],
    mut watch: impl FnMut(&[Option<Pos2>]),
) -> Vec<Option<Pos2>> {
    let members: Vec<AgentIndex> =
        (0..network.len()).filter(|&agent| fixed[agent].is_some() || is_linked(network, agent)).collect();
    let mut movable: Vec<AgentIndex> = members.iter().copied().filter(|&agent| fixed[agent].is_none()).collect();
    let mut places = fixed.to_vec();
    if movable.is_empty() {
        return places;
    }
    let centre = bounds(fixed.iter().flatten().copied()).map_or(Pos2::ZERO, |area| area.center());
    // Small networks get fewer steps because they are laid out within a frame, and large ones because each step is
    // slow.
    let steps = if network.link_count() <= FEW_LINKS || members.len() > 300 { 90 } else { 200 };
    let mut simulation = simulation(network, &members, fixed, centre, steps);
    for _ in 0..steps {
        simulation.tick(1);
        let mut moved: Vec<Pos2> = simulation.positions().map(|[x, y]| pos2(x as f32, y as f32).round()).collect();
        if movable.len() == members.len() && members.len() > MOST_UNREINED {
            rein_in(&mut moved);
        }
        for (&agent, place) in members.iter().zip(moved) {
            places[agent] = fixed[agent].or(Some(place));
        }
        watch(&places);
        pause().await;
    }

    // Agents take their spots from the middle outwards, so that a crowd makes room by spreading.
    let distance = |agent: AgentIndex| places[agent].map_or(0.0, |place| place.distance_sq(centre));
    movable.sort_by(|&a, &b| distance(a).total_cmp(&distance(b)));
    let mut occupancy = Occupancy::of(fixed);
    for &agent in &movable {
        if let Some(place) = places[agent] {
            places[agent] = Some(occupancy.take_near(place));
        }
        pause().await;
    }
    let pairs = pairs_to_clear(network.links(), &places);
    clear_links(&mut places, &pairs, &movable, |_, place| spots_near(place, 0.0).collect());
    places
}

/// Builds the force simulation, whose nodes are the `members` in the same order.
fn simulation(
    network: &Network,
    members: &[AgentIndex],
    fixed: &[Option<Pos2>],
    centre: Pos2,
    steps: u32,
) -> Simulation {
    let mut node_of = vec![0; network.len()];
    let mut nodes = Vec::new();
    for (node, &agent) in members.iter().enumerate() {
        node_of[agent] = node;
        // The quadtree cannot split points that coincide.
        let nudge = Stream::new(agent as u64).unit(0);
        let start = fixed[agent].unwrap_or(centre + sunflower(node));
        let x = f64::from(start.x) + nudge;
        let y = f64::from(start.y) - nudge;
        let is_fixed = fixed[agent].is_some();
        nodes.push(if is_fixed { Node::default().fixed_position(x, y) } else { Node::default().position(x, y) });
    }
    let links = network.links().map(|(sender, receiver)| (node_of[sender], node_of[receiver]));
    let spacing = f64::from(SPACING);
    let is_sparse = network.link_count() <= FEW_LINKS;
    // Links need room to pass between agents.
    let repulsion = if is_sparse { 12.0 } else { 8.0 };
    // A stronger pull in y than in x gives the whole about the shape of a screen. Many links resist it more.
    let flattening = (0.02 * network.link_count() as f64 / members.len() as f64).clamp(0.1, 0.25);
    let simulation = SimulationBuilder::new()
        .with_alpha_decay(1.0 - 0.002f64.powf(1.0 / f64::from(steps)))
        .build(nodes)
        .add_force("links", fjadra::Link::new(links).distance(spacing))
        .add_force("repulsion", ManyBody::new().strength(-repulsion * spacing))
        .add_force("x", PositionX::new().x(centre.x.into()).strength(0.04))
        .add_force("y", PositionY::new().y(centre.y.into()).strength(flattening));
    // The few agents that touch in a sparse network are parted afterwards, at less cost.
    if is_sparse { simulation } else { simulation.add_force("space", Collide::new().radius(move |_| 0.42 * spacing)) }
}

/// Pulls the outermost tenth of the places inwards, because small groups with no link to the rest drift far off.
fn rein_in(places: &mut [Pos2]) {
    let reach = |place: &Pos2| (place.to_vec2() / STRETCH).length();
    let mut reaches: Vec<f32> = places.iter().map(reach).collect();
    let edge = reaches.select_nth_unstable_by(places.len() * 9 / 10, f32::total_cmp).1.max(1.0);
    for place in places.iter_mut().filter(|place| reach(place) > edge) {
        *place *= edge * (1.0 + 0.2 * ((reach(place) / edge - 1.0) / 0.2).ln_1p()) / reach(place);
    }
}
