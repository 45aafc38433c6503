//! How much longer one batch takes than another, over the trials that share a seed.

use std::collections::HashMap;

use serde::Serialize;

use super::{Timing, Trial};
use crate::words::{count, grouped};

/// The other batch's time less the baseline's.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Difference {
    /// How many seeds have a time in both batches.
    pub pairs: usize,
    pub mean: Option<f64>,
    /// The ends of the mean's 95% confidence interval. It takes two pairs to have one.
    pub low: Option<f64>,
    pub high: Option<f64>,
    /// How many seeds were run in both batches, and did not finish in one or both.
    #[serde(skip)]
    pub left_out: usize,
    /// How many of the pairs have a trial in which wrong opinions came back late.
    #[serde(skip)]
    pub relapses: usize,
}

/// Returns the 97.5th percentile of Student's t distribution, to within 0.001.
fn t_quantile(degrees_of_freedom: usize) -> f64 {
    const FEW: [f64; 9] = [12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262];
    const Z: f64 = 1.959_964;
    if let Some(&quantile) = FEW.get(degrees_of_freedom - 1) {
        return quantile;
    }
    // This is the Cornish–Fisher expansion about the normal distribution's percentile.
    let inverse = 1.0 / degrees_of_freedom as f64;
    let first = (Z.powi(3) + Z) / 4.0;
    let second = (5.0 * Z.powi(5) + 16.0 * Z.powi(3) + 3.0 * Z) / 96.0;
    let third = (3.0 * Z.powi(7) + 19.0 * Z.powi(5) + 17.0 * Z.powi(3) - 15.0 * Z) / 384.0;
    Z + inverse * (first + inverse * (second + inverse * third))
}

impl Difference {
    /// The trials may be in any order, and either batch may be incomplete.
    pub fn between(baseline: &[Trial], other: &[Trial], timing: Timing) -> Self {
        let baseline: HashMap<u32, &Trial> = baseline.iter().map(|trial| (trial.index, trial)).collect();
        let mut differences = Vec::new();
        let mut left_out = 0;
        let mut relapses = 0;
        for trial in other {
            let Some(&twin) = baseline.get(&trial.index) else { continue };
            if let (Some(time), Some(twins_time)) = (timing.of(trial), timing.of(twin)) {
                differences.push(f64::from(time) - f64::from(twins_time));
                relapses += usize::from(trial.has_relapsed() || twin.has_relapsed());
            } else {
                left_out += 1;
            }
        }
        let pairs = differences.len();
        let mean = (pairs > 0).then(|| differences.iter().sum::<f64>() / pairs as f64);
        let margin = mean.filter(|_| pairs > 1).map(|mean| {
            let variance = differences.iter().map(|it| (it - mean).powi(2)).sum::<f64>() / (pairs - 1) as f64;
            t_quantile(pairs - 1) * (variance / pairs as f64).sqrt()
        });
        let interval = mean.zip(margin);
        Self {
            pairs,
            mean,
            low: interval.map(|(mean, margin)| mean - margin),
            high: interval.map(|(mean, margin)| mean + margin),
            left_out,
            relapses,
        }
    }

    /// Says how `other` compares with `baseline`. Both names are written as they are given.
    pub fn sentence(&self, other: &str, baseline: &str) -> String {
        let (Some(mean), Some(low), Some(high)) = (self.mean, self.low, self.high) else {
            let all = count(self.pairs + self.left_out, "trial");
            return format!("{other} cannot be timed against {baseline}: {} of {all} finished in both.", self.pairs);
        };
        // An interval that comes close to 0 must not seem to begin there.
        let digits = if low.abs().min(high.abs()) < 0.05 && low != high { 2 } else { 1 };
        let mut finding = if low > 0.0 || high < 0.0 {
            let (way, [least, most]) = if mean < 0.0 { ("sooner", [-high, -low]) } else { ("later", [low, high]) };
            let rounds = mean.abs();
            format!(
                "{other} learns {rounds:.digits$} rounds {way} than {baseline}, from {least:.digits$} to {most:.digits$}."
            )
        } else if low == high {
            format!("{other} takes just as long as {baseline}, in every trial.")
        } else {
            let sooner = -low;
            format!(
                "No difference can be told between {other} and {baseline}: it may be from {sooner:.digits$} rounds \
                 sooner to {high:.digits$} later."
            )
        };
        // Fewer than one in fifty hardly move the mean.
        if 50 * self.relapses >= self.pairs {
            let (relapses, pairs) = (grouped(self.relapses), grouped(self.pairs));
            finding +=
                &format!(" In {relapses} of {pairs} trials, wrong opinions came back late, which weighs on this.");
        }
        if self.left_out > 0 {
            let all = count(self.pairs + self.left_out, "trial");
            finding += &format!(" It leaves out {} of {all} as unfinished.", grouped(self.left_out));
        }
        finding
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn difference(baseline: &[Option<u32>], other: &[Option<u32>]) -> Difference {
        let trials = |times: &[Option<u32>]| -> Vec<Trial> {
            times.iter().zip(0..).map(|(&right_from, index)| Trial { index, right_from, ..Trial::default() }).collect()
        };
        let mut other = trials(other);
        other.reverse();
        Difference::between(&trials(baseline), &other, Timing::RightFrom)
    }

    #[test]
    fn the_percentiles_are_those_of_the_tables() {
        for (degrees, expected) in [(1, 12.706), (10, 2.228), (20, 2.086), (100, 1.984), (100_000, 1.960)] {
            assert!((t_quantile(degrees) - expected).abs() < 0.001, "{degrees}");
        }
    }

    #[test]
    fn trials_are_paired_by_seed_and_those_that_did_not_finish_are_counted() {
        let found = difference(&[Some(10), Some(500), Some(30), None], &[Some(7), Some(496), Some(25), Some(1)]);
        assert_eq!(
            found.sentence("B", "A"),
            "B learns 4.0 rounds sooner than A, from 1.5 to 6.5. \
             It leaves out 1 of 4 trials as unfinished."
        );
    }

    #[test]
    fn no_difference_is_claimed_where_none_can_be_told() {
        let said = |baseline, other| difference(baseline, other).sentence("B", "A");
        assert!(said(&[Some(10), Some(10)], &[Some(9), Some(12)]).starts_with("No difference can be told"));
        assert!(said(&[Some(10), Some(12)], &[Some(10), Some(12)]).contains("just as long"));
        assert!(said(&[Some(10), None], &[Some(5), Some(5)]).contains("1 of 2 trials finished in both"));
    }
}
