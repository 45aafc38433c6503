//! The one engine: agents are entities, and a round is a schedule of systems.
//!
//! `agents` has what every feature may read, `registry` how a feature plugs in, and `round`, `radio` and
//! `agreement` the features.

mod agents;
mod agreement;
mod branches;
mod checkpoint;
mod checkpoint_store;
mod ending;
mod history;
mod learning;
mod link_log;
mod observations;
mod population;
mod projection;
mod radio;
mod registry;
mod resets;
mod roster;
mod round;
mod round_state;
mod seekable_run;
#[cfg(test)]
mod tests;
mod trace;

use std::sync::Arc;

use bevy::ecs::prelude::*;

pub use agreement::{AgreementRound, Dealing, EstimateCurves, EstimateSample, HeardValue};
pub use branches::{Fork, Learning};
pub use ending::Ending;
pub use history::{History, LOOK_AHEAD, Metrics, Milestones};
pub use learning::{horizon, is_slow_to_look_ahead, learned_from};
pub use link_log::{Contact, LinkLog, LoggedRound};
pub use observations::Observation;
pub use projection::{HeadStart, Projection, Projector, patience};
pub use resets::is_initial_message;
pub use round_state::{Basis, RoundState};
pub use seekable_run::{SeekTarget, SeekableRun};
pub use trace::{Origin, Share, Trace, TracedRun};

use crate::pausable::{AtOnce, pause};
use crate::protocol::{Row, SimdLevel};
use crate::scene::Setup;
use agents::CurrentRun;
use checkpoint::Checkpoint;
use registry::Registry;
use roster::Roster;
use round::{Measured, Messages};

pub struct Simulation {
    world: World,
    round: Schedule,
}

/// Which of the optional features a setup asks for. A round has the systems of no others.
#[derive(Clone, Copy, PartialEq)]
struct OptionalFeatures {
    agreement: bool,
    radio: bool,
}

impl OptionalFeatures {
    fn of(setup: &Setup) -> Self {
        Self { agreement: setup.rules.agreement.is_some(), radio: setup.has_radio() }
    }

    fn register(self, registry: &mut Registry) {
        if self.agreement {
            agreement::plugin(registry);
        }
        if self.radio {
            radio::plugin(registry);
        }
    }
}

impl Simulation {
    /// Returns a simulation that is ready to run round 0.
    pub fn new(setup: Setup) -> Self {
        let optional = OptionalFeatures::of(&setup);
        Self::with_plugin(setup, SimdLevel::best(), |registry| {
            round::plugin(registry);
            optional.register(registry);
        })
    }

    fn with_plugin(setup: Setup, simd: SimdLevel, plugin: impl FnOnce(&mut Registry)) -> Self {
        let mut registry = Registry::new();
        population::plugin(&mut registry);
        plugin(&mut registry);
        let (mut world, round) = registry.finish();
        let roster = Arc::new(Roster::new(setup.start.clone(), &setup.rules.luck_names));
        world.insert_resource(CurrentRun { setup, roster, round: 0, lap: 0, simd });
        population::spawn_all(&mut world);
        Self { world, round }
    }

    fn current_run(&self) -> &CurrentRun {
        self.world.resource()
    }

    /// Goes back to before round 0, of the same run or another.
    pub fn restart(&mut self, setup: Setup) {
        if OptionalFeatures::of(&setup) != OptionalFeatures::of(&self.current_run().setup) {
            *self = Self::new(setup);
            return;
        }
        let mut run = self.world.resource_mut::<CurrentRun>();
        // A radio changes the roster's senders, and leaves its network as it is.
        let has_same_roster = Arc::ptr_eq(&run.roster.network, &setup.start)
            && run.setup.rules.luck_names == setup.rules.luck_names
            && !setup.has_radio();
        if !has_same_roster {
            run.roster = Arc::new(Roster::new(setup.start.clone(), &setup.rules.luck_names));
        }
        run.setup = setup;
        run.round = 0;
        population::spawn_all(&mut self.world);
    }

    /// The round that [`Self::step`] runs next.
    pub fn next_round(&self) -> u32 {
        self.current_run().round
    }

    pub fn step(&mut self) -> Metrics {
        self.run_round(true).metrics
    }

    /// Runs a round, and records it in `milestones`. This is quicker than [`Self::step`], since it measures no errors.
    pub fn step_milestones(&mut self, milestones: &mut Milestones) {
        milestones.advance(self.run_round(false).correctness);
    }

    fn run_round(&mut self, wants_metrics: bool) -> &Measured {
        self.world.resource_mut::<Measured>().wants_metrics = wants_metrics;
        self.round.run(&mut self.world);
        self.world.resource_mut::<CurrentRun>().round += 1;
        self.world.resource()
    }

    /// The state after the latest round, which [`Self::step`] must have run.
    pub fn state(&self) -> RoundState {
        RoundState::capture(&self.world)
    }

    /// Adds the latest round to `history`. [`Self::step`] must have run that round, and it must be the first round that
    /// `history` lacks.
    fn add_round_to(&self, history: &mut History) {
        let round = history.len();
        history.estimates.record(&self.world, round);
        history.push(self.world.resource::<Measured>().metrics);
    }

    /// Runs rounds 0 to `round`, and gives the state after the last.
    pub fn run(setup: &Setup, round: u32) -> RoundState {
        Self::run_with_pauses(setup, round).at_once()
    }

    pub async fn run_with_pauses(setup: &Setup, round: u32) -> RoundState {
        let mut simulation = Self::new(setup.clone());
        for _ in 0..round {
            simulation.run_round(false);
            pause().await;
        }
        simulation.step();
        simulation.state()
    }

    /// Runs from round 0 until t_max is known, or `last_round` is done.
    pub async fn run_until_t_max(&mut self, last_round: u32) -> Milestones {
        let last_change = self.current_run().setup.last_change_by(last_round);
        let mut milestones = Milestones::default();
        while milestones.rounds <= last_round && !milestones.has_final_t_max(last_change) {
            self.step_milestones(&mut milestones);
            pause().await;
        }
        milestones
    }

    /// Carries on under a setup that agrees with the present one on every round so far.
    fn follow(&mut self, setup: Setup) {
        self.world.resource_mut::<CurrentRun>().setup = setup;
    }

    /// Another simulation at the same round of the same run.
    fn duplicate(&self) -> Self {
        let mut duplicate = Self::new(self.current_run().setup.clone());
        duplicate.restore(&self.checkpoint());
        duplicate
    }

    /// What one copy of all opinions occupies.
    fn opinion_bytes(&self) -> usize {
        let roster = &self.current_run().roster;
        roster.legitimate * roster.truth.bytes()
    }

    /// Frees the opinions of the round before, which only [`Self::state`] needs.
    fn drop_sent_opinions(&mut self) {
        let roster = self.current_run().roster.clone();
        let mut messages = self.world.resource_mut::<Messages>();
        for column in roster.columns().filter(|&column| roster.is_legitimate(column)) {
            messages.0[column as usize] = Row::default();
        }
    }

    fn checkpoint(&self) -> Checkpoint {
        Checkpoint::take(&self.world)
    }

    fn restore(&mut self, checkpoint: &Checkpoint) {
        let mut run = self.world.resource_mut::<CurrentRun>();
        run.roster = checkpoint.roster.clone();
        run.round = checkpoint.next_round;
        population::spawn_all(&mut self.world);
        checkpoint.restore_components(&mut self.world);
    }
}
