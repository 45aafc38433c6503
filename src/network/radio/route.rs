//! Places, and the closed loops of straight legs that agents go round.

use std::sync::Arc;

use emath::{Pos2, pos2};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::error::{Result, ensure};
use crate::files::bounded;
use crate::limits::{MAX_COORDINATE, MAX_ROUTE_POINTS};
use crate::words::{grouped, quoted};

/// A place in the units of the canvas. It is written as `(x, y)`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(from = "(f64, f64)", into = "(f64, f64)")]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    /// Returns the point for a place on the canvas. It is rounded to tenths, which keeps files short.
    pub fn near(place: Pos2) -> Self {
        let tenths = |value: f32| (f64::from(value) * 10.0).round() / 10.0;
        Self::new(tenths(place.x), tenths(place.y)).within_limits()
    }

    fn within_limits(self) -> Self {
        let limit = f64::from(MAX_COORDINATE);
        Self::new(self.x.clamp(-limit, limit), self.y.clamp(-limit, limit))
    }

    pub fn on_canvas(self) -> Pos2 {
        pos2(self.x as f32, self.y as f32)
    }

    #[inline(always)]
    pub(super) fn squared_distance(self, other: Self) -> f64 {
        let (across, down) = (self.x - other.x, self.y - other.y);
        across * across + down * down
    }

    pub fn distance(self, other: Self) -> f64 {
        self.squared_distance(other).sqrt()
    }

    /// Returns the point that lies this share of the way to `other`.
    pub fn towards(self, other: Self, share: f64) -> Self {
        Self::new(self.x + (other.x - self.x) * share, self.y + (other.y - self.y) * share)
    }

    fn lies_between(self, from: Self, to: Self) -> bool {
        from.distance(self) + self.distance(to) - from.distance(to) < 1e-6
    }
}

impl From<(f64, f64)> for Point {
    fn from((x, y): (f64, f64)) -> Self {
        Self { x, y }
    }
}

impl From<Point> for (f64, f64) {
    fn from(point: Point) -> Self {
        (point.x, point.y)
    }
}

/// A closed loop through some points, which is written as their list. It is cheap to clone.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Route {
    legs: Arc<[Leg]>,
    length: f64,
}

/// The way from one point of a route to the next.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Leg {
    from: Point,
    to: Point,
    /// How far along the route the leg begins.
    start: f64,
    length: f64,
}

impl Leg {
    /// `along` is a distance along the whole route.
    #[inline]
    fn holds(&self, along: f64) -> bool {
        self.start <= along && along < self.start + self.length
    }

    #[inline]
    fn place_at(&self, along: f64) -> Point {
        let Self { from, to, start, length } = *self;
        let done = along - start;
        // The division comes last, so that whole numbers give whole places and a tie with a range is not missed.
        Point::new(from.x + (to.x - from.x) * done / length, from.y + (to.y - from.y) * done / length)
    }
}

impl Route {
    pub fn through(points: &[Point]) -> Self {
        let mut legs = Vec::with_capacity(points.len());
        let mut start = 0.0;
        for (index, &from) in points.iter().enumerate() {
            let to = points[(index + 1) % points.len()];
            let length = from.distance(to);
            legs.push(Leg { from, to, start, length });
            start += length;
        }
        Self { legs: legs.into(), length: start }
    }

    pub fn standing_at(place: Point) -> Self {
        Self::through(&[place])
    }

    /// `agent` is the one whose route this is, for the message.
    pub fn validate(&self, agent: &str) -> Result<()> {
        let whose = || format!("The route of {}", quoted(agent));
        ensure(!self.legs.is_empty(), || format!("{} is empty. It needs at least one point.", whose()))?;
        ensure(self.legs.len() <= MAX_ROUTE_POINTS, || {
            format!("{} is past the limit of {} points.", whose(), grouped(MAX_ROUTE_POINTS))
        })?;
        for point in self.points() {
            ensure(point.within_limits() == point, || {
                let Point { x, y } = point;
                format!("{} has the point ({x:?}, {y:?}), which is past the limit of ±{MAX_COORDINATE}.", whose())
            })?;
        }
        Ok(())
    }

    pub fn points(&self) -> impl ExactSizeIterator<Item = Point> + '_ {
        self.legs.iter().map(|leg| leg.from)
    }

    pub fn start(&self) -> Point {
        self.points().next().unwrap_or_default()
    }

    pub fn length(&self) -> f64 {
        self.length
    }

    /// Returns how far along the route an agent is once it has travelled this far. Returns none if it cannot move.
    #[inline]
    fn along_after(&self, travelled: f64) -> Option<f64> {
        (self.length > 0.0 && travelled.is_finite()).then(|| travelled % self.length)
    }

    fn leg_at(&self, along: f64) -> usize {
        self.legs.partition_point(|leg| leg.start <= along).saturating_sub(1)
    }

    /// Returns where an agent is once it has travelled this far from the first point.
    pub fn place_after(&self, travelled: f64) -> Point {
        self.place_after_leg(travelled, &mut Leg::default())
    }

    /// Like [`Self::place_after`], but quicker if the agent is still on this `leg`, which is then kept up to date.
    #[inline]
    pub fn place_after_leg(&self, travelled: f64, leg: &mut Leg) -> Point {
        let Some(along) = self.along_after(travelled) else { return self.start() };
        if !leg.holds(along) {
            *leg = self.legs[self.leg_at(along)];
        }
        leg.place_at(along)
    }

    /// Returns the same loop, written so that it starts where an agent is once it has travelled this far.
    pub fn restarted_after(&self, travelled: f64) -> Self {
        let Some(along) = self.along_after(travelled) else { return self.clone() };
        let leg = self.leg_at(along);
        let mut points = vec![self.place_after(travelled)];
        // The corner just passed comes last. It is left out if the agent stands on it.
        let corners = self.legs.len() - usize::from(along == self.legs[leg].start);
        for index in (1..=corners).map(|ahead| (leg + ahead) % self.legs.len()) {
            // An earlier restart has left a first point in the middle of a leg. Such points must not pile up.
            if index > 0 || self.starts_at_a_corner() {
                points.push(self.legs[index].from);
            }
        }
        points.truncate(MAX_ROUTE_POINTS);
        Self::through(&points)
    }

    fn starts_at_a_corner(&self) -> bool {
        match &self.legs[..] {
            [first, _, .., last] => !first.from.lies_between(last.from, first.to),
            _ => true,
        }
    }

    /// Returns the points at which the route turns.
    pub fn corners(&self) -> impl Iterator<Item = Point> + '_ {
        self.points().skip(usize::from(!self.starts_at_a_corner()))
    }

    /// Returns the whole route shifted, so that it starts at this point.
    pub fn starting_at(&self, start: Point) -> Self {
        let old = self.start();
        let shifted = |point: Point| Point::new(start.x + (point.x - old.x), start.y + (point.y - old.y));
        Self::through(&Vec::from_iter(self.points().map(|point| shifted(point).within_limits())))
    }
}

impl Serialize for Route {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.collect_seq(self.points())
    }
}

impl<'de> Deserialize<'de> for Route {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        Ok(Self::through(&bounded::<_, Point, MAX_ROUTE_POINTS>(from)?))
    }
}
