//! Places for agents that join a network whose other agents stay where they are.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::f32::consts::FRAC_PI_2;
use std::ops::RangeInclusive;

use emath::{Pos2, Rect, Vec2};

use super::clearance::{Candidate, Pair, Surroundings, clear_links, pairs_to_clear, spots_near, spots_round};
use super::occupancy::Occupancy;
use super::{SPACING, STRETCH, bounds, rows};
use crate::network::{AgentIndex, Link};

/// The distance from a newcomer to the agent that it is linked with, or to the edge of the network.
const REACH: f32 = 1.2 * SPACING;
/// How many newcomers may stand in a fan, which is an arc about their only partner. Fewer do not look like a fan, and
/// more would make one so wide that it shrinks the view.
const FAN_SIZES: RangeInclusive<usize> = 3..=24;

/// Gives a place to every agent that has none in `places`. `links` must hold every link that the agents ever have.
pub fn place_newcomers(places: &mut [Option<Pos2>], links: &[Link]) {
    let mut partners = vec![Vec::new(); places.len()];
    for &(sender, receiver) in links {
        partners[sender].push(receiver);
        partners[receiver].push(sender);
    }
    let is_linked = |agent: AgentIndex| !partners[agent].is_empty();
    let settled = (0..places.len()).filter(|&agent| is_linked(agent)).filter_map(|agent| places[agent]);
    let area = bounds(settled).or_else(|| bounds(places.iter().flatten().copied())).unwrap_or(Rect::ZERO);
    let pairs = pairs_to_clear(links.iter().copied(), places);
    place_fans(places, &partners, &pairs, area);
    place_singly(places, &partners, &pairs, area);
    let unlinked: Vec<AgentIndex> = without_place(places).collect();
    rows::place(&unlinked, places, is_linked);
}

fn without_place(places: &[Option<Pos2>]) -> impl Iterator<Item = AgentIndex> {
    (0..places.len()).filter(|&agent| places[agent].is_none())
}

/// Newcomers whose only partner is one and the same agent stand in an arc about it, where there is room for one.
fn place_fans(places: &mut [Option<Pos2>], partners: &[Vec<AgentIndex>], pairs: &[Pair], area: Rect) {
    let mut fans: BTreeMap<AgentIndex, Vec<AgentIndex>> = BTreeMap::new();
    for agent in without_place(places) {
        if let Some(&hub) = partners[agent].first()
            && partners[agent].iter().all(|&partner| partner == hub)
        {
            fans.entry(hub).or_default().push(agent);
        }
    }
    let mut occupancy = Occupancy::of(places);
    for (&hub, members) in fans.iter().filter(|(_, members)| FAN_SIZES.contains(&members.len())) {
        let Some(hub) = places[hub] else { continue };
        let surroundings = (!pairs.is_empty()).then(|| Surroundings::of(members[0], places, pairs));
        let suits = |spot| occupancy.is_free(spot) && surroundings.as_ref().is_none_or(|it| it.is_clear(spot));
        for (&agent, spot) in members.iter().zip(fan(hub, outwards(hub, area), members.len(), suits)) {
            places[agent] = Some(spot);
            occupancy.insert(spot);
        }
    }
}

/// Places each remaining newcomer that has links. It takes the spot that suits its links best or, in a large network, a
/// spot beside an agent that it is linked with.
fn place_singly(places: &mut [Option<Pos2>], partners: &[Vec<AgentIndex>], pairs: &[Pair], area: Rect) {
    let mut agents: Vec<AgentIndex> = without_place(places).filter(|&agent| !partners[agent].is_empty()).collect();
    // Those with the most links have the fewest good spots, so they choose first.
    agents.sort_by_key(|&agent| Reverse(partners[agent].len()));
    let mut occupancy = Occupancy::of(places);
    for &agent in &agents {
        let placed: Vec<Pos2> = partners[agent].iter().filter_map(|&partner| places[partner]).collect();
        let anchor = most_central(&placed).unwrap_or(area.left_center());
        let mut wanted = anchor + outwards(anchor, area) * REACH;
        if !pairs.is_empty() {
            let surroundings = Surroundings::of(agent, places, pairs);
            wanted = surroundings.best(candidates(area, anchor).into_iter()).unwrap_or(wanted);
        }
        places[agent] = Some(occupancy.take_near(wanted));
    }
    clear_links(places, pairs, &agents, |_, place| candidates(area, place));
}

/// The place that is nearest to the mean of all.
fn most_central(places: &[Pos2]) -> Option<Pos2> {
    let mean = places.iter().fold(Pos2::ZERO, |sum, place| sum + place.to_vec2()) / places.len() as f32;
    places.iter().copied().min_by(|a, b| a.distance_sq(mean).total_cmp(&b.distance_sq(mean)))
}

/// The direction from the middle of `area` to `place`, or upwards from the middle itself.
fn outwards(place: Pos2, area: Rect) -> Vec2 {
    if place == area.center() { Vec2::UP } else { (place - area.center()).normalized() }
}

/// Spots on the tightest arc about `hub` that has room for `count`, in clockwise order. Empty if no arc has.
fn fan(hub: Pos2, outwards: Vec2, count: usize, suits: impl Fn(Pos2) -> bool) -> Vec<Pos2> {
    const STEP: f32 = 0.85 * SPACING;
    for widening in 0..32 {
        let radius = REACH + widening as f32 * SPACING / 4.0;
        let spot = |slot: i32| hub + Vec2::angled(outwards.angle() + slot as f32 * STEP / radius) * radius;
        // The arc spans only a little over a half circle, since the network lies in the other half.
        let last = (1.25 * FRAC_PI_2 * radius / STEP) as i32;
        let mut slots: Vec<i32> = (-last..=last).filter(|&slot| suits(spot(slot))).collect();
        if slots.len() >= count {
            slots.sort_by_key(|slot| slot.abs());
            slots.truncate(count);
            slots.sort_unstable();
            return slots.into_iter().map(spot).collect();
        }
    }
    Vec::new()
}

/// Spots on two ellipses round the network and, for when those are far or blocked, spots near `anchor`.
fn candidates(area: Rect, anchor: Pos2) -> Vec<Candidate> {
    let first = area.expand(REACH);
    let second = first.expand2(SPACING * STRETCH);
    spots_round(first, 0.0).chain(spots_round(second, 2.0)).chain(spots_near(anchor, 3.5)).collect()
}
