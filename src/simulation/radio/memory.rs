//! The evidence that an agent keeps on senders that have gone out of range.

use bevy::ecs::prelude::*;

use crate::protocol::{Column, Tally};
use crate::simulation::agents::{AgentRole, CurrentRun, InColumn, ObservedLinks, Population};
use crate::simulation::checkpoint::Saved;
use crate::simulation::round::AgentEvidence;

/// Each sender that has ever gone out of range, in ascending order, with its tally as it was when it last did. This stays
/// empty unless the radio has `remember`.
#[derive(Component, Clone, Default)]
pub struct RememberedEvidence(Vec<(Column, Tally)>);

impl Saved for RememberedEvidence {
    fn heap_bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }
}

impl RememberedEvidence {
    fn position_of(&self, sender: Column) -> Result<usize, usize> {
        self.0.binary_search_by_key(&sender, |&(column, _)| column)
    }

    pub fn keep(&mut self, sender: Column, tally: Tally) {
        match self.position_of(sender) {
            Ok(position) => self.0[position].1 = tally,
            Err(position) => self.0.insert(position, (sender, tally)),
        }
    }
}

/// An agent that starts afresh remembers nothing, and nobody remembers an agent that has been removed.
pub fn follow_population(
    fresh: Query<(Entity, &AgentRole), Changed<AgentRole>>,
    mut memories: Query<&mut RememberedEvidence>,
    population: Res<Population>,
    mut commands: Commands,
) {
    if let Some(old_columns) = &population.old_columns {
        // Those who stay keep their order, so this is in ascending order of both columns.
        let moves: Vec<(Column, Column)> =
            old_columns.iter().zip(0..).filter_map(|(&old, new)| Some((old?, new))).collect();
        let new_column = |old: Column| Some(moves[moves.binary_search_by_key(&old, |&(old, _)| old).ok()?].1);
        for mut memory in &mut memories {
            memory.0 = memory.0.iter().filter_map(|&(sender, tally)| Some((new_column(sender)?, tally))).collect();
        }
    }
    for (entity, AgentRole(role)) in &fresh {
        if role.is_legitimate() {
            commands.entity(entity).insert(RememberedEvidence::default());
        } else {
            commands.entity(entity).remove::<RememberedEvidence>();
        }
    }
}

/// A sender that is back in range goes on from the evidence that was kept of it.
pub fn recall_evidence(
    mut agents: Query<(&InColumn, &ObservedLinks, &RememberedEvidence, &mut AgentEvidence), Changed<ObservedLinks>>,
    run: Res<CurrentRun>,
) {
    for (&InColumn(column), links, memory, mut evidence) in &mut agents {
        for (link, &sender) in run.roster.senders_of(column).iter().enumerate() {
            if links.old_positions[link].is_none()
                && let Ok(position) = memory.position_of(sender)
            {
                evidence.0.set_tally(link, memory.0[position].1);
            }
        }
    }
}
