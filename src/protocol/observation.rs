//! Where the noisy observations α come from.

use std::f64::consts::{SQRT_2, TAU};

use rand_distr::Distribution as _;
use serde::{Deserialize, Serialize};

use super::{Stream, sampling};
use crate::error::{Result, ensure};

/// Where one kind of sender's α comes from. Every kind stays within [0, 1].
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Distribution {
    /// α is uniform between these lower and upper ends.
    Uniform(f64, f64),
    /// α is 1 with this probability, and otherwise 0.
    Bernoulli(f64),
    /// The two shape parameters.
    Beta(f64, f64),
    /// Mean and standard deviation before clipping to [0, 1].
    Normal(f64, f64),
}

impl Distribution {
    pub fn validate(self) -> Result<()> {
        let unit = |value| (0.0..=1.0).contains(&value);
        let (valid, rule) = match self {
            Self::Uniform(low, high) => (unit(low) && unit(high) && low <= high, "0 ≤ from ≤ to ≤ 1"),
            Self::Bernoulli(probability) => (unit(probability), "a probability in [0, 1]"),
            Self::Beta(a, b) => ([a, b].iter().all(|shape| (0.01..=1000.0).contains(shape)), "shapes in [0.01, 1000]"),
            Self::Normal(mean, deviation) => {
                (unit(mean) && (0.001..=10.0).contains(&deviation), "a mean in [0, 1] and a deviation in [0.001, 10]")
            }
        };
        ensure(valid, || format!("The distribution of hints {self:?} needs {rule}."))
    }

    pub fn draw(self, stream: Stream, round: u32) -> f64 {
        let luck = || stream.generator(round);
        match self {
            Self::Uniform(low, high) => uniform(low, high, stream, round),
            // `validate` keeps bad parameters out of scenes. If one got in, the fallback of ½ would be no evidence
            // either way.
            Self::Bernoulli(p) => rand_distr::Bernoulli::new(p).map_or(0.5, |coin| coin.sample(&mut luck()).into()),
            Self::Beta(a, b) => sampling::beta(a, b, &mut luck()),
            Self::Normal(mean, deviation) => {
                (mean + deviation * sampling::standard_normal(&mut luck())).clamp(0.0, 1.0)
            }
        }
    }

    /// The true mean, after any clipping.
    pub fn mean(self) -> f64 {
        match self {
            Self::Uniform(low, high) => (low + high) / 2.0,
            Self::Bernoulli(probability) => probability,
            Self::Beta(a, b) => a / (a + b),
            Self::Normal(mean, deviation) => {
                // Clipping x gives max(x, 0) − max(x − 1, 0).
                let excess = |z: f64| deviation * (z * normal_cdf(z) + libm::exp(-z * z / 2.0) / TAU.sqrt());
                excess(mean / deviation) - excess((mean - 1.0) / deviation)
            }
        }
    }

    /// The least and greatest α.
    pub fn span(self) -> (f64, f64) {
        if let Self::Uniform(low, high) = self { (low, high) } else { (0.0, 1.0) }
    }

    /// The probability of each of `bins` equal parts of [0, 1].
    pub fn histogram(self, bins: usize) -> Vec<f64> {
        let below = |x: f64| match self {
            _ if x <= 0.0 => 0.0,
            _ if x >= 1.0 => 1.0,
            Self::Uniform(low, high) => ((x - low) / (high - low).max(1e-12)).clamp(0.0, 1.0),
            Self::Bernoulli(probability) => 1.0 - probability,
            Self::Normal(mean, deviation) => normal_cdf((x - mean) / deviation),
            Self::Beta(..) => 0.0,
        };
        let edge = |bin: usize| bin as f64 / bins as f64;
        let Self::Beta(a, b) = self else {
            return (0..bins).map(|bin| below(edge(bin + 1)) - below(edge(bin))).collect();
        };
        // Beta has no closed distribution function: take its density at each bin's middle.
        let log_scale = libm::lgamma(a + b) - libm::lgamma(a) - libm::lgamma(b);
        let density = |x: f64| (log_scale + (a - 1.0) * x.ln() + (b - 1.0) * (1.0 - x).ln()).exp();
        (0..bins).map(|bin| density((edge(bin) + edge(bin + 1)) / 2.0) / bins as f64).collect()
    }
}

fn normal_cdf(z: f64) -> f64 {
    libm::erfc(-z / SQRT_2) / 2.0
}

#[inline(always)]
pub(super) fn uniform(low: f64, high: f64, stream: Stream, round: u32) -> f64 {
    low + (high - low) * stream.unit(round)
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ObservationModel {
    pub legitimate: Distribution,
    pub malicious: Distribution,
}

impl Default for ObservationModel {
    fn default() -> Self {
        Self { legitimate: Distribution::Uniform(0.35, 0.75), malicious: Distribution::Uniform(0.25, 0.65) }
    }
}

impl ObservationModel {
    pub fn validate(&self) -> Result<()> {
        self.legitimate.validate().and(self.malicious.validate())
    }

    pub fn of(&self, looks_legitimate: bool) -> Distribution {
        if looks_legitimate { self.legitimate } else { self.malicious }
    }

    /// The mean α of an attacker that attacks in this share of rounds.
    pub fn attacker_mean(&self, activity: f64) -> f64 {
        activity * self.malicious.mean() + (1.0 - activity) * self.legitimate.mean()
    }
}

#[cfg(test)]
mod tests {
    use super::Distribution::*;
    use super::*;

    #[test]
    fn samples_have_the_stated_mean_and_span() {
        for model in [Uniform(0.35, 0.75), Bernoulli(0.3), Beta(2.0, 5.0), Normal(0.9, 0.5)] {
            let draws: Vec<f64> = (0..40_000).map(|round| model.draw(Stream::new(5), round)).collect();
            let mean = draws.iter().sum::<f64>() / draws.len() as f64;
            assert!((mean - model.mean()).abs() < 0.006, "{model:?}: {mean}");
            assert!(draws.iter().all(|alpha| (model.span().0..=model.span().1).contains(alpha)));
            assert!((model.histogram(50).iter().sum::<f64>() - 1.0).abs() < 0.01);
        }
        assert!(Normal(0.9, 0.5).mean() < 0.8, "clipping moves the mean");
    }
}
