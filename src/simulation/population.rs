//! Spawns the agents, and makes each round's edits in them. An agent keeps its entity for as long as it stays.

use std::sync::Arc;

use bevy::ecs::prelude::*;

use super::agents::{AgentRole, CurrentRun, InColumn, ObservedLinks, Population};
use super::registry::{Equip, Registry, RoundSet};
use super::resets::Resets;
use super::roster::Roster;
use crate::network::{Edit, Network};
use crate::protocol::{Column, Name};

pub fn plugin(registry: &mut Registry) {
    registry.init_resource::<Population>();
    registry.in_round(RoundSet::Edit, apply_edits);
}

/// Replaces all agents by those of the roster, each as it starts out.
pub fn spawn_all(world: &mut World) {
    for entity in std::mem::take(&mut world.resource_mut::<Population>().entities) {
        world.despawn(entity);
    }
    let roster = world.resource::<CurrentRun>().roster.clone();
    let entities = world.spawn_batch(roster.columns().map(|column| new_agent(&roster, column))).collect();
    *world.resource_mut::<Population>() = Population { entities, old_columns: None };
    world.run_schedule(Equip);
}

fn new_agent(roster: &Roster, column: Column) -> (InColumn, AgentRole, ObservedLinks) {
    let links = ObservedLinks { old_positions: vec![None; roster.senders_of(column).len()] };
    (InColumn(column), AgentRole(roster.agent(column).role.clone()), links)
}

pub fn apply_edits(world: &mut World) {
    let run = world.resource::<CurrentRun>();
    if !run.has_edits() {
        return;
    }
    // The edits are copied, so that they can be read while the `World` changes.
    let edits: Vec<Edit> = run.setup.edits_in(run.round).cloned().collect();
    if edits.iter().all(|edit| receiver_of(edit).is_some()) {
        edit_links(world, &edits);
    } else {
        edit_agents(world, &edits);
    }
    world.run_schedule(Equip);
}

/// The receiver of the link that the edit makes or cuts.
fn receiver_of(edit: &Edit) -> Option<&Name> {
    match edit {
        Edit::AddLink(_, receiver) | Edit::RemoveLink(_, receiver) => Some(receiver),
        Edit::AddAgent(_) | Edit::RemoveAgent(_) | Edit::SetRole(..) | Edit::SetRange(..) | Edit::SetRoute(..) => None,
    }
}

/// Where only links change, no column moves, and the roster is changed in place.
fn edit_links(world: &mut World, edits: &[Edit]) {
    let roster = Arc::make_mut(&mut world.resource_mut::<CurrentRun>().into_inner().roster);
    let resets = Resets::apply(Arc::make_mut(&mut roster.network), edits);
    let mut receivers: Vec<Column> = edits.iter().filter_map(|edit| roster.find(receiver_of(edit)?)).collect();
    receivers.sort_unstable();
    receivers.dedup();
    let mut changes = Vec::new();
    for receiver in receivers {
        let old_senders = roster.refresh_senders(receiver);
        changes.push((receiver, observed_links(roster, receiver, &old_senders, Some, &resets)));
    }
    for (receiver, links) in changes {
        let entity = world.resource::<Population>().entities[receiver as usize];
        world.entity_mut(entity).insert(links);
    }
}

/// Where agents join, leave or change their role, the roster is made anew, and the entities are matched to it by name.
fn edit_agents(world: &mut World, edits: &[Edit]) {
    let run = world.resource::<CurrentRun>();
    let before = run.roster.clone();
    let mut network = Network::clone(&before.network);
    let resets = Resets::apply(&mut network, edits);
    let roster = Roster::new(Arc::new(network), &run.setup.rules.luck_names);
    let old_column = |name: &str| before.find(name).filter(|_| !resets.is_newcomer(name));
    let old_columns: Vec<Option<Column>> = roster.columns().map(|column| old_column(roster.name(column))).collect();

    let old_entities = world.resource::<Population>().entities.clone();
    for (column, &entity) in before.columns().zip(&old_entities) {
        let name = before.name(column);
        if roster.find(name).is_none() || resets.is_newcomer(name) {
            world.despawn(entity);
        }
    }
    let mut entities = Vec::with_capacity(roster.len());
    for column in roster.columns() {
        let Some(old) = old_columns[column as usize] else {
            entities.push(world.spawn(new_agent(&roster, column)).id());
            continue;
        };
        let mut agent = world.entity_mut(old_entities[old as usize]);
        entities.push(agent.id());
        if resets.starts_afresh(roster.name(column)) || roster.agent(column).role != before.agent(old).role {
            agent.insert(new_agent(&roster, column));
            continue;
        }
        if column != old {
            agent.insert(InColumn(column));
        }
        let old_senders = before.senders_of(old);
        let links = observed_links(&roster, column, old_senders, |sender| old_columns[sender as usize], &resets);
        if !links.old_positions.iter().copied().eq((0..old_senders.len()).map(Some)) {
            agent.insert(links);
        }
    }
    let has_moved = !old_columns.iter().copied().eq(before.columns().map(Some));
    *world.resource_mut::<Population>() = Population { entities, old_columns: has_moved.then_some(old_columns) };
    world.resource_mut::<CurrentRun>().roster = Arc::new(roster);
}

/// Finds each link that `receiver` observes now among those that it observed before.
fn observed_links(
    roster: &Roster,
    receiver: Column,
    old_senders: &[Column],
    old_column: impl Fn(Column) -> Option<Column>,
    resets: &Resets<'_>,
) -> ObservedLinks {
    let old_position = |&sender: &Column| {
        let position = old_senders.binary_search(&old_column(sender)?).ok()?;
        (!resets.erases_evidence(roster.name(sender), roster.name(receiver))).then_some(position)
    };
    ObservedLinks { old_positions: roster.senders_of(receiver).iter().map(old_position).collect() }
}
