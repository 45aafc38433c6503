//! The order of a round, and how a feature adds its systems, resources and part of a checkpoint.

use bevy::ecs::prelude::*;
use bevy::ecs::schedule::{LogLevel, ScheduleBuildSettings, ScheduleLabel, SingleThreadedExecutor};
use bevy::ecs::system::ScheduleSystem;

use super::checkpoint::{Saved, SavedComponents};

/// The steps of a round, in their order.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RoundSet {
    /// The round's edits change the network, and [`Equip`] runs if there are any.
    Edit,
    /// Liars choose how to look and what to say.
    Attack,
    /// Observations add to the evidence.
    Observe,
    /// Legitimate agents send their opinions of the round before.
    Send,
    /// Legitimate agents judge their senders, and form new opinions.
    Update,
    /// Legitimate agents put their trust to use. A task reads opinions, and never changes them.
    Task,
    /// Beliefs are compared with the truth, which no earlier step of a legitimate agent may read.
    Measure,
}

#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
struct Round;

/// Gives agents the components that suit their role and links. It runs after agents are spawned, and after edits.
#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub struct Equip;

/// What each feature's `plugin` function is given.
pub struct Registry {
    world: World,
    round: Schedule,
    equip: Schedule,
}

impl Registry {
    pub fn new() -> Self {
        use RoundSet::{Attack, Edit, Measure, Observe, Send, Task, Update};
        let mut round = strictly_ordered(Round);
        round.configure_sets((Edit, Attack, Observe, Send, Update, Task, Measure).chain());
        let mut world = World::new();
        world.init_resource::<SavedComponents>();
        Self { world, round, equip: strictly_ordered(Equip) }
    }

    pub fn in_round<M>(&mut self, set: RoundSet, systems: impl IntoScheduleConfigs<ScheduleSystem, M>) {
        self.round.add_systems(systems.in_set(set));
    }

    /// Adds systems to [`Equip`]. They find their agents by `Changed<AgentRole>` or `Changed<ObservedLinks>`.
    pub fn on_equip<M>(&mut self, systems: impl IntoScheduleConfigs<ScheduleSystem, M>) {
        self.equip.add_systems(systems);
    }

    /// Puts `C` into checkpoints. A rewind spawns and equips all agents anew, and then gives them back their `C`.
    pub fn save<C: Component + Saved>(&mut self) {
        self.world.resource_mut::<SavedComponents>().add::<C>();
    }

    /// Like [`Self::save`], for what belongs to no single agent.
    pub fn save_resource<R: Resource + Saved>(&mut self) {
        self.world.resource_mut::<SavedComponents>().add_resource::<R>();
    }

    /// Adds a resource with its default value. Unless the resource is saved, [`Equip`] or the round itself must fill
    /// it.
    pub fn init_resource<R: Resource + Default>(&mut self) {
        self.world.init_resource::<R>();
    }

    /// The world, still without agents, and the schedule of a round.
    pub fn finish(mut self) -> (World, Schedule) {
        self.world.add_schedule(self.equip);
        (self.world, self.round)
    }
}

/// Returns a schedule that fails to build if two systems touch the same data in no stated order, since that could make
/// runs differ.
fn strictly_ordered(label: impl ScheduleLabel) -> Schedule {
    let mut schedule = Schedule::new(label);
    schedule.set_executor(SingleThreadedExecutor::new());
    schedule.set_build_settings(ScheduleBuildSettings { ambiguity_detection: LogLevel::Error, ..Default::default() });
    schedule
}
