//! Decides when all is learned: from the first of N rounds in a row with no wrong opinion, where N counts the agents.

use super::Simulation;
use crate::limits::MAX_ROUNDS;
use crate::progress::Progress;
use crate::scene::Setup;

/// The stretch of rounds with no wrong opinion that ends in the latest round.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct FlawlessStretch {
    rounds: u32,
}

impl FlawlessStretch {
    /// Adds a round to the stretch, or ends the stretch. Returns its first round once it has `needed` rounds.
    pub fn add(&mut self, round: u32, is_flawless: bool, needed: u32) -> Option<u32> {
        self.rounds = if is_flawless { self.rounds + 1 } else { 0 };
        (is_flawless && self.rounds >= needed).then(|| round + 1 - self.rounds)
    }

    pub fn has_begun(self) -> bool {
        self.rounds > 0
    }
}

/// Returns the first round, not before `from`, from which all is learned. It gives up when it is cancelled, and when
/// something is wrong more than `patience` rounds after `from`.
pub async fn learned_from(setup: &Setup, from: u32, patience: u32, progress: &Progress) -> Option<u32> {
    let mut simulation = Simulation::new(setup.clone());
    let mut stretch = FlawlessStretch::default();
    for round in 0..=MAX_ROUNDS {
        let latest = simulation.run_round(false).correctness;
        if let Some(first) = stretch.add(round, latest.opinions_right && round >= from, latest.agents.into()) {
            return Some(first);
        }
        if !stretch.has_begun() && round > from + patience {
            break;
        }
        progress.pause().await.ok()?;
    }
    None
}
