//! Four ways for an agent to estimate the mean of the legitimate agents' readings. They go beyond the paper.

use std::ops::{AddAssign, RangeInclusive, SubAssign};

use serde::{Deserialize, Serialize};
use strum::VariantArray;

use super::Stream;

/// The range in which all readings, claims and estimates lie.
pub const VALUES: RangeInclusive<f64> = 0.0..=100.0;
/// A stake with no more weight than this gives no estimate.
const LEAST_WEIGHT: f64 = 1e-6;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, VariantArray)]
pub enum Method {
    Plain,
    Wmsr,
    Trusted,
    #[default]
    Ledger,
}

impl Method {
    /// Its name in JSON and CSV.
    pub fn key(self) -> &'static str {
        match self {
            Self::Plain => "plain",
            Self::Wmsr => "wmsr",
            Self::Trusted => "trusted",
            Self::Ledger => "ledger",
        }
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Plain => "Believe everybody",
            Self::Wmsr => "Drop the extremes (W-MSR)",
            Self::Trusted => "Ignore distrusted senders",
            Self::Ledger => "Undo dealings with the distrusted",
        }
    }
}

/// Holds one value for each method.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ByMethod<T>(pub [T; Method::VARIANTS.len()]);

impl<T> ByMethod<T> {
    pub fn of(mut value_of: impl FnMut(Method) -> T) -> Self {
        Self(std::array::from_fn(|index| value_of(Method::VARIANTS[index])))
    }
}

impl<T> std::ops::Index<Method> for ByMethod<T> {
    type Output = T;

    fn index(&self, method: Method) -> &T {
        &self.0[method as usize]
    }
}

impl<T> std::ops::IndexMut<Method> for ByMethod<T> {
    fn index_mut(&mut self, method: Method) -> &mut T {
        &mut self.0[method as usize]
    }
}

/// Returns a reading drawn uniformly from [10, 50]. `luck` is the agent's own stream of random numbers. Saved scenes
/// rely on the values that this function returns.
pub fn drawn_reading(luck: Stream) -> f64 {
    10.0 + 40.0 * luck.with(Stream::new(1)).unit(0)
}

/// A mean of values that come one by one.
#[derive(Clone, Copy, Default)]
pub struct Mean {
    sum: f64,
    count: u32,
}

impl Mean {
    pub fn of(values: impl IntoIterator<Item = f64>) -> f64 {
        let mut mean = Self::default();
        for value in values {
            mean.add(value);
        }
        mean.value()
    }

    #[inline]
    pub fn add(&mut self, value: f64) {
        self.sum += value;
        self.count += 1;
    }

    #[inline]
    pub fn value(self) -> f64 {
        self.sum / f64::from(self.count.max(1))
    }
}

/// W-MSR: takes out up to `trim` of the largest values above `own`, and as many of the smallest below it. The rest
/// keep their order.
#[inline]
pub fn drop_extremes<T>(heard: &mut Vec<T>, value_of: impl Fn(&T) -> f64, own: f64, trim: u32) {
    for _ in 0..trim {
        let mut highest = own;
        let mut lowest = own;
        for value in heard.iter().map(&value_of) {
            // Not `max` and `min`, whose care for NaN makes this loop several times slower.
            highest = if value > highest { value } else { highest };
            lowest = if value < lowest { value } else { lowest };
        }
        if highest == lowest {
            return;
        }
        for extreme in [highest, lowest] {
            if extreme != own
                && let Some(position) = heard.iter().rposition(|item| value_of(item) == extreme)
            {
                heard.remove(position);
            }
        }
    }
}

/// What the ledger method passes on and holds. An estimate is its amount over its weight.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Stake {
    pub amount: f64,
    pub weight: f64,
}

impl Stake {
    pub fn of_reading(reading: f64) -> Self {
        Self { amount: reading, weight: 1.0 }
    }

    /// What a liar passes to each of its receivers in a round.
    pub fn of_claim(claim: f64) -> Self {
        Self { amount: claim / 2.0, weight: 0.5 }
    }

    /// Returns the equal share that goes to each of this many receivers. The holder keeps one such share too.
    pub fn share_among(self, receivers: usize) -> Self {
        let parts = (receivers + 1) as f64;
        Self { amount: self.amount / parts, weight: self.weight / parts }
    }

    /// Returns the amount over the weight, or `None` if the weight is too small. The caller then keeps its old
    /// estimate.
    pub fn estimate(self) -> Option<f64> {
        let ratio = self.amount / self.weight;
        (self.weight > LEAST_WEIGHT && !ratio.is_nan()).then(|| ratio.clamp(*VALUES.start(), *VALUES.end()))
    }
}

impl AddAssign for Stake {
    fn add_assign(&mut self, other: Self) {
        self.amount += other.amount;
        self.weight += other.weight;
    }
}

impl SubAssign for Stake {
    fn sub_assign(&mut self, other: Self) {
        self.amount -= other.amount;
        self.weight -= other.weight;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_values_strictly_beyond_the_own_one_are_dropped() {
        let kept = |trim| {
            let mut values = vec![100.0, 30.0, 5.0, 100.0, 30.0, 60.0];
            drop_extremes(&mut values, |&value| value, 30.0, trim);
            values
        };
        assert_eq!(kept(0).len(), 6);
        assert_eq!(kept(1), [100.0, 30.0, 30.0, 60.0]);
        assert_eq!(kept(2), [30.0, 30.0, 60.0]);
        assert_eq!(kept(u32::MAX), [30.0, 30.0]);
    }

    #[test]
    fn an_estimate_is_within_range_or_none() {
        let estimate = |amount, weight| Stake { amount, weight }.estimate();
        assert_eq!([estimate(-3.0, 1.0), estimate(30.0, 0.1)], [Some(0.0), Some(100.0)]);
        assert_eq!([estimate(1.0, 1e-6), estimate(1.0, -1.0), estimate(f64::INFINITY, f64::INFINITY)], [None; 3]);
    }
}
