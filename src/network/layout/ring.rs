//! Legitimate agents in a ring, in the order of their links, and each liar outside, near those it sends to.

use std::f32::consts::TAU;

use emath::{Pos2, Rect, Vec2};

use super::clearance::{Candidate, clear_links, pairs_to_clear, spots_near, spots_round};
use super::occupancy::Occupancy;
use super::{SPACING, STRETCH, bounds, is_linked, on_ellipse, sunflower};
use crate::network::{AgentIndex, Network};

const MOST_IN_RINGS: usize = 250;
/// The least distance from the ring of legitimate agents to the ring of liars.
const RING_GAP: f32 = 1.3 * SPACING;

/// Agents with no links get no place, unless they are fixed or nobody has a link.
pub fn arrange(network: &Network, fixed: &[Option<Pos2>]) -> Vec<Option<Pos2>> {
    let mut legitimate = walk_legitimate(network);
    if network.link_count() > 0 {
        legitimate.retain(|&agent| is_linked(network, agent));
    }
    let liars: Vec<AgentIndex> = network.malicious().filter(|&liar| is_linked(network, liar)).collect();
    let mut places = vec![None; network.len()];
    if legitimate.len() + liars.len() > MOST_IN_RINGS {
        fill_disc(&legitimate, &liars, &mut places);
    } else {
        fill_rings(network, &legitimate, &liars, &mut places);
    }
    if let Some(area) = bounds(fixed.iter().flatten().copied()) {
        fit_round_fixed(network, fixed, area.center(), &mut places);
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

/// Places the legitimate agents in a disc, inside a band of liars. This is for networks too large for single rings.
fn fill_disc(legitimate: &[AgentIndex], liars: &[AgentIndex], places: &mut [Option<Pos2>]) {
    let gap = legitimate.len() / 2 + 20;
    for (&agent, slot) in legitimate.iter().zip(0..).chain(liars.iter().zip(legitimate.len() + gap..)) {
        places[agent] = Some((1.5 * sunflower(slot) * STRETCH).to_pos2());
    }
}

fn fill_rings(network: &Network, legitimate: &[AgentIndex], liars: &[AgentIndex], places: &mut [Option<Pos2>]) {
    let radius_for = |agents: usize, gap: f32| agents as f32 * gap / TAU;
    let inner =
        radius_for(legitimate.len(), SPACING).max(radius_for(liars.len(), 0.85 * SPACING) - RING_GAP).max(RING_GAP);
    let outer = inner + RING_GAP.max(0.35 * inner);
    for (slot, &agent) in legitimate.iter().enumerate() {
        places[agent] = Some(on_ellipse(inner, slot as f32 / legitimate.len() as f32));
    }
    // A link that skips one agent of a large ring grazes it, unless that agent steps a little out of line.
    let pairs = pairs_to_clear(network.links(), places);
    let in_line = places.to_vec();
    clear_links(places, &pairs, legitimate, |agent, place| steps_out_of_line(in_line[agent].unwrap_or(place)));

    let bearing = |liar| {
        let partners = network.receivers(liar).chain(network.senders(liar)).filter_map(|other| places[other]);
        let pull = partners.fold(Vec2::ZERO, |sum, place| sum + place.to_vec2() / STRETCH);
        (pull.angle() / TAU + 0.25).rem_euclid(1.0)
    };
    let mut outside: Vec<(f32, AgentIndex)> = liars.iter().map(|&liar| (bearing(liar), liar)).collect();
    outside.sort_by(|a, b| a.0.total_cmp(&b.0));
    let even = |slot: usize| slot as f32 / liars.len() as f32;
    let turn = outside.iter().enumerate().map(|(slot, liar)| liar.0 - even(slot)).sum::<f32>() / liars.len() as f32;
    for (slot, &(_, liar)) in outside.iter().enumerate() {
        places[liar] = Some(on_ellipse(outer, by_arc_length(turn + even(slot))));
    }

    // A liar leaves its ring for a wider one only when no spot on it will do.
    let ellipse = |radius: f32| Rect::from_center_size(Pos2::ZERO, 2.0 * radius * STRETCH);
    let spots: Vec<_> = spots_round(ellipse(outer), 0.0).chain(spots_round(ellipse(outer + SPACING), 2.0)).collect();
    clear_links(places, &pairs, liars, |_, _| spots.clone());
}

/// Returns the `turns` for [`on_ellipse`] that lead about this share of the way along the ellipse's outline. Equal
/// steps in `turns` would crowd its narrow ends.
fn by_arc_length(share: f32) -> f32 {
    let flatness = (STRETCH.x - STRETCH.y) / (STRETCH.x + STRETCH.y);
    share - flatness * (2.0 * TAU * share).sin() / (2.0 * TAU)
}

/// Spots outside a place on the ring, near enough that the ring still looks like one.
fn steps_out_of_line(place: Pos2) -> Vec<Candidate> {
    let outwards = (place.to_vec2() / STRETCH / STRETCH).normalized();
    (0..=4).map(|step| Candidate { spot: place + outwards * step as f32 * 0.1 * SPACING, cost: 0.0 }).collect()
}

/// Centres the rings on the fixed agents, and moves aside whoever is in their way or in that of their links.
fn fit_round_fixed(network: &Network, fixed: &[Option<Pos2>], centre: Pos2, places: &mut [Option<Pos2>]) {
    let mut occupancy = Occupancy::of(fixed);
    let mut movable = Vec::new();
    for agent in 0..network.len() {
        if fixed[agent].is_some() {
            places[agent] = fixed[agent];
        } else if let Some(place) = places[agent] {
            places[agent] = Some(occupancy.take_near(place + centre.to_vec2()));
            movable.push(agent);
        }
    }
    let pairs = pairs_to_clear(network.links(), places);
    clear_links(places, &pairs, &movable, |_, place| spots_near(place, 0.0).collect());
}
