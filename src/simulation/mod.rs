//! The one engine: agents are entities, and a round is a schedule of systems.

mod checkpoints;
mod history;
mod link_log;
mod population;
mod roster;
mod round;
mod round_state;
#[cfg(test)]
mod tests;
mod timeline;
mod trace;

use bevy::ecs::prelude::*;

pub use history::{History, Metrics, Milestones};
pub use link_log::LinkLog;
pub use round_state::{Basis, RoundState};
pub use timeline::{SeekTarget, Timeline};
pub use trace::{Origin, Trace};

use crate::protocol::Vectors;
use crate::scene::Setup;
use population::Snapshot;
use round::{Clock, Hardware, Rules};

pub struct Simulation {
    world: World,
    schedule: Schedule,
}

impl Simulation {
    /// Ready for round 0.
    pub fn new(setup: Setup) -> Self {
        Self::with_vectors(setup, Vectors::best())
    }

    fn with_vectors(setup: Setup, vectors: Vectors) -> Self {
        let mut world = World::new();
        world.insert_resource(Hardware(vectors));
        let mut simulation = Self { world, schedule: round::schedule() };
        simulation.restart(setup);
        simulation
    }

    /// Goes back to before round 0, of the same run or another.
    pub fn restart(&mut self, setup: Setup) {
        self.world.insert_resource(Rules(setup));
        self.world.insert_resource(Clock { round: 0 });
        population::spawn_start(&mut self.world);
    }

    /// The round that [`Self::step`] runs next.
    pub fn next_round(&self) -> u32 {
        self.world.resource::<Clock>().round
    }

    pub fn step(&mut self) -> Metrics {
        self.schedule.run(&mut self.world);
        *self.world.resource::<round::Latest>().metrics()
    }

    /// The state after the latest round. At least one round must have run.
    pub fn state(&mut self) -> RoundState {
        RoundState::capture(&mut self.world)
    }

    /// Runs rounds 0 to `round`, and gives the state after the last.
    pub fn run(setup: &Setup, round: u32) -> RoundState {
        let mut simulation = Self::new(setup.clone());
        (0..=round).for_each(|_| _ = simulation.step());
        simulation.state()
    }

    /// Runs until t_max is known or `last_round` is done, and shows each round to `watch`, which may stop it early.
    pub fn run_until_learned(&mut self, last_round: u32, mut watch: impl FnMut(&Metrics) -> bool) -> Milestones {
        let last_edit =
            self.world.resource::<Rules>().0.active_events().map(|it| it.round).rfind(|&it| it <= last_round);
        let mut milestones = Milestones::default();
        while self.next_round() <= last_round {
            let round = self.next_round();
            let metrics = self.step();
            milestones.record(&metrics);
            if !watch(&metrics) || (milestones.t_max.is_some() && round >= last_edit.unwrap_or(0)) {
                break;
            }
        }
        milestones
    }

    /// Carries on under a setup that agrees with the present one on every round so far.
    fn follow(&mut self, setup: Setup) {
        self.world.insert_resource(Rules(setup));
    }

    fn snapshot(&mut self) -> Snapshot {
        Snapshot::take(&mut self.world)
    }

    fn restore(&mut self, snapshot: &Snapshot) {
        self.world.insert_resource(Clock { round: snapshot.next_round });
        population::spawn(&mut self.world, snapshot.roster.clone(), snapshot.minds.clone());
    }
}
