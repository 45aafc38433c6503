//! Many futures of one past: each makes another edit in the same round, and is timed until all is learned.

use std::sync::Arc;

use super::checkpoint::Checkpoint;
use super::learning::FlawlessStretch;
use super::{Simulation, patience};
use crate::error::Result;
use crate::network::Edit;
use crate::progress::Progress;
use crate::scene::{Event, Setup};

/// This many rounds with no wrong opinion confirm t_max in a large network, instead of one round for each agent.
const LONGEST_CONFIRMATION: u32 = 100;

/// How one future went.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Learning {
    /// All was learned this many rounds after the fork.
    After(u32),
    /// The run was given up, with this many opinions still wrong.
    GivenUp(u32),
}

/// A run, stopped just before one round.
pub struct Fork {
    setup: Setup,
    checkpoint: Checkpoint,
}

impl Fork {
    /// Runs `setup` until just before `round`. `setup` must have no edits after `round`.
    pub async fn new(simulation: &mut Simulation, setup: Setup, round: u32, progress: &Progress) -> Result<Self> {
        simulation.restart(setup.clone());
        for _ in 0..round {
            simulation.run_round(false);
            progress.pause().await?;
        }
        Ok(Self { setup, checkpoint: simulation.checkpoint() })
    }

    /// Makes `edit`, which must be possible, and runs on until all is learned. Unless `is_guaranteed`, the run is given
    /// up sooner: once the verdicts have been right for long enough that the truth would have reached every agent that
    /// it can.
    pub async fn time_to_learn(
        &self,
        simulation: &mut Simulation,
        edit: Option<&Edit>,
        is_guaranteed: bool,
        progress: &Progress,
    ) -> Result<Learning> {
        let mut setup = self.setup.clone();
        if let Some(edit) = edit {
            setup.events.push(Arc::new(Event {
                round: self.checkpoint.next_round,
                edit: edit.clone(),
                suspended: false,
            }));
        }
        simulation.follow(setup);
        simulation.restore(&self.checkpoint);

        let agents = self.checkpoint.roster.len();
        let time_to_spread = 40 + 4 * self.checkpoint.roster.legitimate as u32;
        let mut flawless = FlawlessStretch::default();
        let mut rounds_of_right_verdicts = 0;
        for rounds_run in 1.. {
            progress.pause().await?;
            let latest = simulation.run_round(false).correctness;
            rounds_of_right_verdicts = if latest.verdicts_right { rounds_of_right_verdicts + 1 } else { 0 };
            let needed = u32::from(latest.agents).min(LONGEST_CONFIRMATION);
            if let Some(first) = flawless.add(rounds_run - 1, latest.opinions_right, needed) {
                return Ok(Learning::After(first));
            }
            let is_stuck = !is_guaranteed && rounds_of_right_verdicts > time_to_spread;
            if !flawless.has_begun() && (is_stuck || rounds_run >= patience(agents)) {
                break;
            }
        }
        Ok(Learning::GivenUp(simulation.step().wrong))
    }
}
