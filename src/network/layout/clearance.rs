//! Keeps links off the agents that are not their ends, in small networks.

use std::collections::BTreeMap;
use std::f32::consts::TAU;

use emath::{Pos2, Rect, Vec2};

use super::{FEW_LINKS, LEAST_GAP, SPACING, sunflower};
use crate::network::{AgentIndex, Link};

/// A link that passes nearer than this to an agent's centre seems to touch the agent or its rings.
const CLEARANCE: f32 = SPACING / 3.0;
/// Opposite links bend apart, and so need more room.
const MUTUAL_CLEARANCE: f32 = 1.35 * CLEARANCE;
/// An agent is given this much room if possible, and less if that keeps a link clear.
const COMFORTABLE_GAP: f32 = 1.25 * SPACING;
/// A shorter link has hardly any room for its arrowhead.
const SHORTEST_LINK: f32 = 0.8 * SPACING;
/// Links are not kept clear among more placed agents than this, because the work grows with agents times links.
const MOST_AGENTS: usize = 300;
/// The most passes over the movable agents. Later passes gain little.
const MOST_PASSES: usize = 5;

// The costs below rate a spot for an agent. Their unit is the cost of one link of length `SPACING`.
const GRAZING_COST: f32 = 6.0;
/// This cost is added in full for a link through an agent's very centre, and in part for a link that passes near it.
const PIERCING_COST: f32 = 12.0;
const CROSSING_COST: f32 = 0.4;
/// The cost of a neighbour at `LEAST_GAP`. It falls to nothing at `COMFORTABLE_GAP`.
const CROWDING_COST: f32 = 5.0;

/// Two agents with a link between them.
#[derive(Clone, Copy)]
pub struct Pair {
    ends: Link,
    clearance: f32,
}

/// The pairs whose links are to be kept clear: none, if there are too many links or placed agents for that.
pub fn pairs_to_clear(links: impl ExactSizeIterator<Item = Link>, places: &[Option<Pos2>]) -> Vec<Pair> {
    if links.len() > FEW_LINKS || places.iter().flatten().count() > MOST_AGENTS {
        return Vec::new();
    }
    let mut clearances = BTreeMap::new();
    for (sender, receiver) in links {
        let ends = (sender.min(receiver), sender.max(receiver));
        let is_mutual = clearances.contains_key(&ends);
        clearances.insert(ends, if is_mutual { MUTUAL_CLEARANCE } else { CLEARANCE });
    }
    clearances.into_iter().map(|(ends, clearance)| Pair { ends, clearance }).collect()
}

/// A spot that an agent might take.
#[derive(Clone, Copy)]
pub struct Candidate {
    pub spot: Pos2,
    /// What it costs to stand here, whatever the links do.
    pub cost: f32,
}

/// Spots within two spacings of `centre`, the nearest first.
pub fn spots_near(centre: Pos2, cost: f32) -> impl Iterator<Item = Candidate> {
    let close = (1..12).map(|index| 0.25 * sunflower(index));
    let far = (3..48).map(|index| 0.55 * sunflower(index));
    close.chain(far).map(move |offset| Candidate { spot: centre + offset, cost })
}

/// Spots on the ellipse that touches the sides of `area`, clockwise from the top.
pub fn spots_round(area: Rect, cost: f32) -> impl Iterator<Item = Candidate> {
    const SPOTS: usize = 72;
    (0..SPOTS).map(move |index| {
        let direction = Vec2::angled(TAU * (index as f32 / SPOTS as f32 - 0.25));
        Candidate { spot: area.center() + direction * area.size() / 2.0, cost }
    })
}

/// Moves each of `movable` that is not [clear](Surroundings::is_clear) to the best of its candidates.
///
/// `candidates` is given the agent and its present place.
pub fn clear_links(
    places: &mut [Option<Pos2>],
    pairs: &[Pair],
    movable: &[AgentIndex],
    candidates: impl Fn(AgentIndex, Pos2) -> Vec<Candidate>,
) {
    if pairs.is_empty() {
        return;
    }
    for _ in 0..MOST_PASSES {
        let mut has_moved = false;
        for &agent in movable {
            let Some(place) = places[agent] else { continue };
            let surroundings = Surroundings::of(agent, places, pairs);
            if surroundings.is_clear(place) {
                continue;
            }
            let staying = Candidate { spot: place, cost: 0.0 };
            let best = surroundings.best([staying].into_iter().chain(candidates(agent, place))).unwrap_or(place);
            has_moved |= best != place;
            places[agent] = Some(best);
        }
        if !has_moved {
            break;
        }
    }
}

/// The other agents and the links that already have places, which one agent must keep clear of.
pub struct Surroundings {
    others: Vec<Pos2>,
    /// The places of the agents that this one is linked with, and the clearance that each of those links needs.
    partners: Vec<(Pos2, f32)>,
    /// The links between the others.
    lines: Vec<Line>,
}

impl Surroundings {
    pub fn of(agent: AgentIndex, places: &[Option<Pos2>], pairs: &[Pair]) -> Self {
        let others = (0..places.len()).filter(|&other| other != agent).filter_map(|other| places[other]).collect();
        let mut partners = Vec::new();
        let mut lines = Vec::new();
        for &Pair { ends: (one, other), clearance } in pairs {
            match (places[one], places[other]) {
                (_, Some(partner)) if one == agent => partners.push((partner, clearance)),
                (Some(partner), _) if other == agent => partners.push((partner, clearance)),
                (Some(from), Some(to)) => lines.push(Line::new(from, to, clearance)),
                _ => {}
            }
        }
        Self { others, partners, lines }
    }

    /// Whether the agent would be off all links at `spot`, and its own links long enough and off all agents.
    pub fn is_clear(&self, spot: Pos2) -> bool {
        let is_good = |link: Line| {
            link.length >= SHORTEST_LINK && self.others.iter().all(|&other| link.cost_of_passing(other) == 0.0)
        };
        self.lines.iter().all(|line| line.cost_of_passing(spot) == 0.0)
            && self.partners.iter().all(|&(partner, clearance)| is_good(Line::new(spot, partner, clearance)))
    }

    /// Returns the cheapest spot, or the first of several equally cheap ones. Returns `None` if all are too near an
    /// agent.
    pub fn best(&self, candidates: impl Iterator<Item = Candidate>) -> Option<Pos2> {
        let mut best = None;
        let mut least = f32::INFINITY;
        for candidate in candidates {
            if let Some(cost) = self.cost_below(candidate, least) {
                best = Some(candidate.spot);
                least = cost;
            }
        }
        best
    }

    /// Returns the candidate's cost, or `None` if it is too near an agent. It also returns `None` as soon as the cost
    /// reaches `limit`, which saves most of the work for most candidates.
    fn cost_below(&self, candidate: Candidate, limit: f32) -> Option<f32> {
        let spot = candidate.spot;
        let length: f32 = self.partners.iter().map(|(partner, _)| partner.distance_sq(spot).sqrt()).sum();
        let mut cost = candidate.cost + length / SPACING;
        if cost >= limit {
            return None;
        }
        for other in self.others.iter().filter(|other| other.distance_sq(spot) < COMFORTABLE_GAP.powi(2)) {
            let gap = other.distance_sq(spot).sqrt();
            if gap < LEAST_GAP {
                return None;
            }
            cost += CROWDING_COST * ((COMFORTABLE_GAP - gap) / (COMFORTABLE_GAP - LEAST_GAP)).powi(2);
        }
        cost += self.lines.iter().map(|line| line.cost_of_passing(spot)).sum::<f32>();
        for &(partner, clearance) in &self.partners {
            if cost >= limit {
                return None;
            }
            let link = Line::new(spot, partner, clearance);
            cost += self.others.iter().map(|&other| link.cost_of_passing(other)).sum::<f32>();
            cost += CROSSING_COST * self.lines.iter().filter(|line| line.crosses(&link)).count() as f32;
        }
        (cost < limit).then_some(cost)
    }
}

struct Line {
    from: Pos2,
    to: Pos2,
    /// The unit vector from `from` towards `to`.
    direction: Vec2,
    length: f32,
    clearance: f32,
}

impl Line {
    fn new(from: Pos2, to: Pos2, clearance: f32) -> Self {
        let length = from.distance_sq(to).sqrt().max(f32::EPSILON);
        Self { from, to, direction: (to - from) / length, length, clearance }
    }

    /// How far `point` lies to the left, or to the right if negative.
    fn offset(&self, point: Pos2) -> f32 {
        (point - self.from).dot(self.direction.rot90())
    }

    /// Returns the cost of this line passing an agent. It is 0 if the agent is clear of the line, or at one of its
    /// ends.
    fn cost_of_passing(&self, agent: Pos2) -> f32 {
        let depth = 1.0 - self.offset(agent).abs() / self.clearance;
        if depth <= 0.0 {
            return 0.0;
        }
        let along = (agent - self.from).dot(self.direction);
        if 1.0 < along && along < self.length - 1.0 { GRAZING_COST + PIERCING_COST * depth } else { 0.0 }
    }

    /// Lines that only share an end do not cross.
    fn crosses(&self, other: &Self) -> bool {
        let parts = |line: &Self, ends: &Self| line.offset(ends.from) * line.offset(ends.to) < -1.0;
        parts(self, other) && parts(other, self)
    }
}
