//! The way that a presenter's pointer or pen has taken.

use emath::{Pos2, pos2};
use serde::{Deserialize, Serialize};

use crate::error::{Result, ensure};

/// What shows where the presenter points.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Spot {
    Laser,
    Spotlight,
}

/// Each point is the seconds since the trail began, and then a place in the scene.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Trail(pub Vec<(f32, f32, f32)>);

impl Trail {
    /// Returns a trail that takes no time.
    pub fn at_once(places: impl IntoIterator<Item = Pos2>) -> Self {
        let mut trail = Self::default();
        for place in places {
            trail.add(0.0, place);
        }
        trail
    }

    /// The figures are rounded, which keeps files short.
    pub fn add(&mut self, seconds: f64, place: Pos2) {
        let (x, y) = super::placement::stored(place);
        self.0.push((((seconds * 100.0).round() / 100.0).min(super::MAX_SECONDS) as f32, x, y));
    }

    pub(super) fn validate(&self) -> Result<()> {
        let times = [0.0].into_iter().chain(self.0.iter().map(|point| point.0));
        ensure(times.is_sorted(), || "The seconds of a trail are numbers from 0 on, in rising order.")
    }

    pub fn seconds(&self) -> f64 {
        self.0.last().map_or(0.0, |point| point.0.into())
    }

    /// Returns the places that are reached within this time.
    pub fn places_within(&self, seconds: f64) -> impl DoubleEndedIterator<Item = Pos2> + '_ {
        let reached = self.0.partition_point(|point| f64::from(point.0) <= seconds);
        self.0[..reached].iter().map(|&(_, x, y)| pos2(x, y))
    }
}
