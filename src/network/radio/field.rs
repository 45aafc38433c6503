//! Scatters robots in a field.

use std::fmt;

use rand::RngExt;
use rand::seq::SliceRandom;
use rand_pcg::Pcg64Mcg;

use super::route::{Point, Route};
use super::settings::Radio;
use crate::error::Result;
use crate::network::Network;
use crate::network::generate::{check_numbers, numbered_agents};
use crate::protocol::Stream;

/// Each robot has a square plot of this width to itself, so that no two stand on each other.
const PLOT: f64 = 130.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Field {
    pub legitimate: usize,
    pub malicious: usize,
    /// Whether every robot goes round a triangle near its place.
    pub patrols: bool,
}

impl Field {
    /// Returns the agents and their radio. Ranges differ, so that many links go one way. Each is long enough that
    /// Assumption 1 holds in round 0.
    pub fn generate(&self, seed: u64) -> Result<(Network, Radio)> {
        check_numbers(self.legitimate, self.malicious)?;
        let agents = Network::from_indices(numbered_agents(self.legitimate, self.malicious), [])?;
        let mut luck = Stream::new(seed).with(Stream::named("field")).generator(0);
        let places = scatter(agents.len(), &mut luck);
        let (honest, liars) = places.split_at(self.legitimate);

        let mut least_ranges = ranges_that_connect(honest);
        least_ranges
            .extend(liars.iter().map(|liar| honest.iter().map(|it| it.distance(*liar)).fold(f64::MAX, f64::min)));
        let mut radio = Radio::default();
        for (agent, (&place, least)) in places.iter().zip(least_ranges).enumerate() {
            let usual: i32 =
                if agents.is_legitimate(agent) { luck.random_range(180..=300) } else { luck.random_range(140..=240) };
            radio.ranges.insert(agents.name(agent).clone(), least.ceil().max(usual.into()));
            radio.routes.insert(agents.name(agent).clone(), Route::standing_at(place));
        }
        // The routes are drawn last, so that a seed gives the same round 0 with patrols and without.
        if self.patrols {
            for (agent, &place) in agents.agents().zip(&places) {
                radio.routes.insert(agent.name.clone(), triangle_from(place, &mut luck));
            }
        }
        Ok((agents, radio))
    }
}

impl fmt::Display for Field {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Field, {} + {}", self.legitimate, self.malicious)
    }
}

/// Returns places in plots that are chosen at random, in a field that is wider than high and has some to spare.
fn scatter(count: usize, luck: &mut Pcg64Mcg) -> Vec<Point> {
    let rows = (count * 3 / 4).isqrt().max(1) as u32;
    let columns = ((count + count / 5) as u32).div_ceil(rows);
    let mut plots: Vec<u32> = (0..rows * columns).collect();
    plots.shuffle(luck);
    let mut places = Vec::with_capacity(count);
    for &plot in &plots[..count] {
        let x = PLOT * f64::from(plot % columns) + f64::from(luck.random_range(-30..=30));
        let y = PLOT * f64::from(plot / columns) + f64::from(luck.random_range(-30..=30));
        places.push(Point::new(x, y));
    }
    places
}

fn triangle_from(start: Point, luck: &mut Pcg64Mcg) -> Route {
    let mut side = || f64::from(luck.random_range(80..=200) * if luck.random() { 1 } else { -1 });
    let (across, down) = (side(), side());
    let mut points = [start, Point::new(start.x + across, start.y), Point::new(start.x + across / 2.0, start.y + down)];
    if luck.random() {
        points.swap(1, 2);
    }
    Route::through(&points)
}

/// Returns ranges with which all these places reach each other: each reaches its neighbours in a minimum spanning tree.
/// This is Prim's algorithm.
fn ranges_that_connect(places: &[Point]) -> Vec<f64> {
    struct Outsider {
        index: usize,
        /// The nearest place in the tree so far, and how far that is.
        nearest: usize,
        distance: f64,
    }
    let mut ranges = vec![0.0f64; places.len()];
    let mut outside: Vec<_> =
        (1..places.len()).map(|index| Outsider { index, nearest: 0, distance: f64::MAX }).collect();
    let mut newest = 0;
    while !outside.is_empty() {
        for outsider in &mut outside {
            let distance = places[outsider.index].distance(places[newest]);
            if distance < outsider.distance {
                outsider.nearest = newest;
                outsider.distance = distance;
            }
        }
        let closest = (0..outside.len()).min_by(|&a, &b| outside[a].distance.total_cmp(&outside[b].distance));
        let Outsider { index, nearest, distance } = outside.swap_remove(closest.unwrap_or(0));
        ranges[index] = distance;
        ranges[nearest] = ranges[nearest].max(distance);
        newest = index;
    }
    ranges
}
