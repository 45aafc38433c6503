//! What every feature of a round may read: the run, and the components that every agent has.

use std::sync::Arc;

use bevy::ecs::prelude::*;

use super::roster::Roster;
use crate::protocol::{Column, Role, SimdLevel, Stream};
use crate::scene::Setup;

#[derive(Resource)]
pub struct CurrentRun {
    pub setup: Setup,
    /// The network with the edits so far.
    pub roster: Arc<Roster>,
    /// The round being run, or the next one between rounds.
    pub round: u32,
    pub simd: SimdLevel,
}

impl CurrentRun {
    /// The agent's own stream, from which its attack and its links' observations are drawn.
    pub fn luck_of(&self, column: Column) -> Stream {
        self.setup.luck_of(self.roster.identity[column as usize])
    }

    pub fn has_edits(&self) -> bool {
        self.setup.edits_in(self.round).next().is_some()
    }
}

/// The agents' entities. It counts as changed whenever an agent joins, leaves or is given a role.
#[derive(Resource, Default)]
pub struct Population {
    /// By column.
    pub entities: Vec<Entity>,
    /// If that change moved columns: where each was before, or none for a newcomer's.
    pub old_columns: Option<Vec<Option<Column>>>,
}

/// The agent's column in the roster, which moves as others join and leave.
#[derive(Component, Clone, Copy, PartialEq)]
pub struct InColumn(pub Column);

/// It counts as changed exactly when the agent starts afresh: on joining, and in a new role.
#[derive(Component)]
pub struct AgentRole(pub Role);

/// The links that the agent observes, in the order of the roster's senders.
///
/// It counts as changed whenever those links do, and whenever [`AgentRole`] does.
#[derive(Component)]
pub struct ObservedLinks {
    /// Where each link stood before that change, or none for a new one.
    pub old_positions: Vec<Option<usize>>,
}

/// A copy of every agent's `C`, by column.
pub fn by_column<C: Component + Clone>(world: &World) -> Vec<Option<C>> {
    world.resource::<Population>().entities.iter().map(|&entity| world.get::<C>(entity).cloned()).collect()
}
