//! Finds each round's links, and tells the agents whose senders have changed.

use std::sync::Arc;

use bevy::ecs::prelude::*;

use super::memory::RememberedEvidence;
use super::robots::{AgentPlace, AgentRange, CurrentFleet};
use crate::network::radio::{Hearing, Point, RadioRange};
use crate::protocol::Column;
use crate::simulation::agents::{CurrentRun, InColumn, ObservedLinks};
use crate::simulation::registry::Equip;
use crate::simulation::round::AgentEvidence;

/// The work of finding links. It is kept from round to round only so that it need not be allocated again.
#[derive(Resource, Default)]
pub struct Listening {
    hearing: Hearing,
    /// Each agent's place and range, by column.
    agents: Vec<(Point, RadioRange)>,
    /// The legitimate agents' columns. What liars hear changes no opinion.
    receivers: Vec<usize>,
}

/// Puts the last round's links into the roster's network. The edits then treat them as they treat drawn links, so a
/// link that they do not touch keeps its evidence.
pub fn copy_links_into_network(mut run: ResMut<CurrentRun>) {
    let roster = Arc::make_mut(&mut run.roster);
    let mut links = Vec::new();
    for (senders, &receiver) in roster.senders.iter().zip(&roster.agent_at) {
        links.extend(senders.iter().map(|&sender| (roster.agent_at[sender as usize], receiver)));
    }
    roster.network = Arc::new(roster.network.with_links(links));
}

pub fn find_links(
    robots: Query<(&InColumn, &AgentPlace, &AgentRange)>,
    mut receivers: Query<(&InColumn, &AgentEvidence, &mut ObservedLinks, &mut RememberedEvidence)>,
    current: Res<CurrentFleet>,
    run: ResMut<CurrentRun>,
    listening: ResMut<Listening>,
) {
    let Some(fleet) = &current.0 else { return };
    let (run, listening) = (run.into_inner(), listening.into_inner());
    let roster = Arc::make_mut(&mut run.roster);
    if current.is_changed() {
        listening.hearing = fleet.hearing();
        listening.agents = vec![(Point::default(), RadioRange::new(0.0)); roster.len()];
        listening.receivers = roster.columns().filter(|&it| roster.is_legitimate(it)).map(|it| it as usize).collect();
    }
    for (&InColumn(column), &AgentPlace(place), &AgentRange(range)) in &robots {
        listening.agents[column as usize] = (place, range);
    }
    listening.hearing.listen(&listening.agents, &listening.receivers);

    for (&InColumn(column), AgentEvidence(evidence), mut links, mut memory) in &mut receivers {
        let (old, new) = (&mut roster.senders[column as usize], listening.hearing.senders_of(column as usize));
        if old != new {
            match_senders(old, new, &mut links.old_positions, |gone| {
                if fleet.radio().remember {
                    memory.keep(old[gone], evidence.tally(gone));
                }
            });
            new.clone_into(old);
        }
    }
    // The ledger of agreeing reads the network's links, those into liars too.
    if run.setup.rules.agreement.is_some() {
        roster.network = Arc::new(fleet.network_in(run.round));
    }
}

/// Finds each `new` sender's position among the `old` ones, and tells `on_leaving` the position of each old one that is
/// gone. Both lists are in ascending order.
fn match_senders(
    old: &[Column],
    new: &[Column],
    old_positions: &mut Vec<Option<usize>>,
    mut on_leaving: impl FnMut(usize),
) {
    old_positions.clear();
    let mut position = 0;
    for &sender in new {
        while position < old.len() && old[position] < sender {
            on_leaving(position);
            position += 1;
        }
        let stays = old.get(position) == Some(&sender);
        old_positions.push(stays.then_some(position));
        position += usize::from(stays);
    }
    for gone in position..old.len() {
        on_leaving(gone);
    }
}

/// The other features take on the new links just as they do after an edit.
pub fn equip_for_links(world: &mut World) {
    world.run_schedule(Equip);
}
