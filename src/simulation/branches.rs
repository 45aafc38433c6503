//! Many futures of one past: each makes another edit in the same round, and is timed until all is learned.
//!
//! While every sender is judged rightly, a mean of right opinions is right, so nothing that is learned is lost. And a
//! verdict depends only on the hints of its own link. So the rounds ahead are searched for wrong verdicts once for all
//! futures, and each future can stop as soon as it is past those and has nothing wrong.

use std::sync::Arc;

use super::checkpoint::Checkpoint;
use super::{LOOK_AHEAD, LinkLog, Milestones, Simulation, patience};
use crate::error::Result;
use crate::network::{Edit, Network};
use crate::progress::Progress;
use crate::protocol::EvidenceRule;
use crate::scene::{Event, Setup};

/// How one future went.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Learning {
    /// No opinion was wrong from this many rounds after the fork.
    After(u32),
    /// The run was given up, with this many opinions still wrong.
    GivenUp(u32),
}

/// A run, stopped just before one round.
pub struct Fork {
    setup: Setup,
    checkpoint: Checkpoint,
    /// The network with the edits that the setup itself makes in that round.
    network: Arc<Network>,
    /// The round of the last waking that is waited for, or else that of the fork.
    last_change: u32,
    /// The round from which every sender is judged rightly if no edit is made. It is none if that was not found.
    t_f: Option<u32>,
}

impl Fork {
    /// Runs `setup` until just before `round`. `setup` must have no edits after `round`.
    pub async fn new(simulation: &mut Simulation, setup: Setup, round: u32, progress: &Progress) -> Result<Self> {
        simulation.restart(setup.clone());
        let mut milestones = Milestones::default();
        for _ in 0..round {
            simulation.step_milestones(&mut milestones);
            progress.pause().await?;
        }
        let checkpoint = simulation.checkpoint();
        let last_round = round + patience(checkpoint.roster.len());
        let last_change = setup.last_change_by(last_round).max(round);
        let mut t_f = None;
        while t_f.is_none() && milestones.rounds <= last_round {
            simulation.step_milestones(&mut milestones);
            t_f = milestones.if_lasting(milestones.t_f, last_change);
            progress.pause().await?;
        }
        let network = simulation.current_run().roster.network.clone();
        Ok(Self { setup, checkpoint, network, last_change, t_f })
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
        let fork_round = self.checkpoint.next_round;
        let mut setup = self.setup.clone();
        if let Some(edit) = edit {
            setup.events.push(Arc::new(Event { round: fork_round, edit: edit.clone(), suspended: false }));
        }
        let verdicts_right_by = self.verdicts_right_by(&setup, edit).await;
        simulation.follow(setup);
        simulation.restore(&self.checkpoint);

        let time_to_spread = 40 + 4 * self.checkpoint.roster.legitimate as u32;
        // These milestones count their rounds from the fork.
        let mut since = Milestones::default();
        loop {
            progress.pause().await?;
            simulation.step_milestones(&mut since);
            if let Some(rounds) = since.right_from {
                let stays_right = verdicts_right_by.is_some_and(|round| simulation.next_round() >= round);
                if stays_right || since.if_lasting(since.right_from, self.last_change - fork_round).is_some() {
                    return Ok(Learning::After(rounds));
                }
            } else {
                let is_stuck = !is_guaranteed && since.t_f.is_some_and(|first| since.rounds - first > time_to_spread);
                if is_stuck || since.rounds >= patience(self.checkpoint.roster.len()) {
                    return Ok(Learning::GivenUp(simulation.step().wrong));
                }
            }
        }
    }

    /// Returns a round from which every sender is judged rightly under `setup`, which has `edit`. Returns none if that
    /// cannot be told without running it.
    async fn verdicts_right_by(&self, setup: &Setup, edit: Option<&Edit>) -> Option<u32> {
        // Under the other rules, a verdict may turn again at any time, or because of another link.
        let t_f = self.t_f.filter(|_| setup.rules.evidence_rule == EvidenceRule::Sum)?;
        match edit {
            None | Some(Edit::RemoveLink(..)) => Some(t_f),
            Some(Edit::AddLink(sender, receiver)) => {
                let is_honest = self.network.is_legitimate(self.network.find(sender)?);
                let latest_to_accept = t_f.max(self.last_change) + LOOK_AHEAD;
                let log = LinkLog::of(setup, sender, receiver, latest_to_accept + LOOK_AHEAD).await;
                let last_wrong = log.entries.iter().rposition(|entry| entry.verdict.is_believed != is_honest);
                let right_from = last_wrong.map_or(0, |index| log.first_round + index as u32 + 1);
                (right_from <= latest_to_accept).then_some(t_f.max(right_from))
            }
            Some(
                Edit::AddAgent(_) | Edit::RemoveAgent(_) | Edit::SetRole(..) | Edit::SetRange(..) | Edit::SetRoute(..),
            ) => None,
        }
    }
}
