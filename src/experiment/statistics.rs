//! What a set of trials adds up to.

use serde::Serialize;

use super::{Batch, ErrorBand, Timing, Trial};

/// The times of the trials that finished.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Summary {
    pub min: u32,
    pub max: u32,
    pub mean: f64,
    /// The population standard deviation: the sum of squares is divided by the number of finished trials.
    pub std: f64,
    #[serde(skip)]
    pub finished: usize,
}

impl Summary {
    /// None where no trial finished.
    pub fn of(trials: &[Trial], timing: Timing) -> Option<Self> {
        let times = || trials.iter().filter_map(|trial| timing.of(trial));
        let finished = times().count();
        let mean = times().map(f64::from).sum::<f64>() / finished as f64;
        let variance = times().map(|time| (f64::from(time) - mean).powi(2)).sum::<f64>() / finished as f64;
        Some(Self { min: times().min()?, max: times().max()?, mean, std: variance.sqrt(), finished })
    }

    /// Half the width of the mean's 95% confidence interval, by the normal approximation.
    pub fn margin(&self) -> f64 {
        1.96 * self.std / (self.finished.max(2) as f64 - 1.0).sqrt()
    }
}

/// Returns the time by which half of the trials had finished. Those that never did count as the slowest.
pub fn median(trials: &[Trial], timing: Timing) -> Option<u32> {
    let mut times: Vec<u32> = trials.iter().filter_map(|trial| timing.of(trial)).collect();
    let middle = trials.len().checked_sub(1)? / 2;
    (middle < times.len()).then(|| *times.select_nth_unstable(middle).1)
}

/// Returns the share of late rounds that have a wrong opinion. Only trials that are run whole have one.
pub fn late_share(trials: &[Trial], batch: &Batch) -> Option<f64> {
    let late_rounds = f64::from(batch.rounds + 1 - batch.first_late_round());
    let wrong: f64 = trials.iter().map(|trial| f64::from(trial.late_wrong_rounds)).sum();
    (batch.timing == Timing::RightFrom && !trials.is_empty()).then(|| wrong / (late_rounds * trials.len() as f64))
}

/// For t from 0 to `last`, the share of trials whose time is above t. One that did not finish counts as above every t.
pub fn exceedance(trials: &[Trial], timing: Timing, last: u32) -> Vec<f64> {
    let mut ending = vec![0; last as usize + 1];
    for time in trials.iter().filter_map(|trial| timing.of(trial)).filter(|&time| time <= last) {
        ending[time as usize] += 1;
    }
    let mut left = trials.len();
    let mut shares = Vec::with_capacity(ending.len());
    for ended in ending {
        left -= ended;
        shares.push(left as f64 / trials.len().max(1) as f64);
    }
    shares
}

/// The mean, round by round, of the curves that the trials kept.
pub fn mean_curve(trials: &[Trial]) -> Vec<ErrorBand> {
    let curves: Vec<_> = trials.iter().map(|trial| &trial.curve).filter(|curve| !curve.is_empty()).collect();
    let band = |round: usize| {
        let mean = |part: fn(&ErrorBand) -> f32| {
            curves.iter().map(|curve| part(&curve[round])).sum::<f32>() / curves.len() as f32
        };
        ErrorBand { mean: mean(|band| band.mean), least: mean(|band| band.least), most: mean(|band| band.most) }
    };
    (0..curves.iter().map(|curve| curve.len()).min().unwrap_or(0)).map(band).collect()
}
