//! Decides how far a run that has no end is followed, before a viewer is told that all is learned.

use super::{LOOK_AHEAD, Milestones, Simulation};
use crate::limits::MAX_ROUNDS;
use crate::progress::Progress;
use crate::scene::Setup;

/// A run is not followed to an edit or a waking that lies more than this many rounds past its plot.
const FARTHEST_CHANGE: u32 = 1000;

/// Returns whether a network of this many agents is so large that the rounds past its plot are run only on request.
pub fn is_slow_to_look_ahead(agents: usize) -> bool {
    agents > 2000
}

/// Returns the last round to run before the milestones of a plot that ends in `plot_end` are told.
pub fn horizon(setup: &Setup, plot_end: u32) -> u32 {
    let last_change = setup.last_change_by(plot_end + FARTHEST_CHANGE);
    (plot_end.max(last_change) + LOOK_AHEAD).min(MAX_ROUNDS)
}

/// Returns the first round, not before `from`, from which no opinion is wrong. It gives up when it is cancelled, and
/// when something is wrong more than `patience` rounds after `from`. It does not wait for any edit that is later still.
pub async fn learned_from(setup: &Setup, from: u32, patience: u32, progress: &Progress) -> Option<u32> {
    let last_change = setup.last_change_by(from + patience).max(from);
    let mut simulation = Simulation::new(setup.clone());
    let mut milestones = Milestones::default();
    for round in 0..=MAX_ROUNDS {
        simulation.step_milestones(&mut milestones);
        let is_overdue = milestones.right_from.is_none() && round > from + patience;
        if is_overdue || milestones.if_lasting(milestones.right_from, last_change).is_some() {
            break;
        }
        progress.pause().await.ok()?;
    }
    milestones.right_from.map(|round| round.max(from))
}
