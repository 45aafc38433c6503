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
    /// How many rounds a lap takes while agents move, and otherwise 0.
    pub lap: u16,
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
    /// Each agent's entity, indexed by its column.
    pub entities: Vec<Entity>,
    /// If the latest change moved any column, this has each agent's column before it, or `None` for a newcomer.
    pub old_columns: Option<Vec<Option<Column>>>,
}

/// The agent's column in the roster, which moves as others join and leave.
#[derive(Component, Clone, Copy, PartialEq)]
pub struct InColumn(pub Column);

/// The agent's role. Bevy sees it as changed exactly when the agent starts afresh: on joining, and in a new role.
#[derive(Component)]
pub struct AgentRole(pub Role);

/// The links that the agent observes, in the order of the roster's senders.
///
/// It counts as changed whenever those links do, and whenever [`AgentRole`] does.
#[derive(Component)]
pub struct ObservedLinks {
    /// Each link's position before the links last changed, or `None` for a link whose evidence starts afresh.
    pub old_positions: Vec<Option<usize>>,
}

/// A copy of every agent's `C`, by column.
pub fn by_column<C: Component + Clone>(world: &World) -> Vec<Option<C>> {
    world.resource::<Population>().entities.iter().map(|&entity| world.get::<C>(entity).cloned()).collect()
}
