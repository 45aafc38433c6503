//! Spawning agents: at the start, from a snapshot, and anew after edits.

use std::collections::HashSet;
use std::sync::Arc;

use bevy::ecs::prelude::*;

use super::roster::{Column, Roster};
use super::round::{Board, Cast, Clock, Identity, Latest, Observations, Opinions, Rules, Schemer, compose_lie};
use crate::network::{Edit, Network};
use crate::protocol::{Attack, Evidence, Name, Row, Score};

/// All that a legitimate agent remembers.
#[derive(Clone, Debug, PartialEq)]
pub struct Mind {
    pub opinions: Row,
    /// In the order of the roster's senders.
    pub beta: Vec<f64>,
}

/// The whole state between two rounds.
pub struct Snapshot {
    pub next_round: u32,
    pub roster: Arc<Roster>,
    /// By column; none for malicious agents.
    pub minds: Vec<Option<Mind>>,
}

impl Snapshot {
    pub fn take(world: &mut World) -> Self {
        let roster = world.resource::<Cast>().0.clone();
        let mut minds = vec![None; roster.len()];
        for (identity, opinions, observations) in world.query::<(&Identity, &Opinions, &Observations)>().iter(world) {
            let mind = Mind { opinions: opinions.values.clone(), beta: observations.evidence.beta().to_vec() };
            minds[identity.0 as usize] = Some(mind);
        }
        Self { next_round: world.resource::<Clock>().round, roster, minds }
    }

    /// What it occupies, apart from its roster.
    pub fn bytes(&self) -> usize {
        const OVERHEAD: usize = 160;
        let mind = |mind: &Mind| 4 * mind.opinions.len() + 8 * mind.beta.len() + OVERHEAD;
        size_of::<Option<Mind>>() * self.minds.len() + self.minds.iter().flatten().map(mind).sum::<usize>()
    }
}

/// What a round's edits make the agents forget.
#[derive(Default)]
pub struct Forgetting {
    /// Newcomers, of whom nobody has an opinion yet.
    pub strangers: HashSet<Name>,
    /// Agents whose own opinions and evidence start afresh.
    pub blank: HashSet<Name>,
    /// New links, as sender and receiver.
    links: HashSet<(Name, Name)>,
}

impl Forgetting {
    /// Applies an edit to `network`, and notes what it erases.
    pub fn apply(&mut self, network: &mut Network, edit: &Edit) {
        let was_malicious = |name: &Name| network.find(name).is_some_and(|agent| !network.is_legitimate(agent));
        match edit {
            Edit::AddLink(sender, receiver) => _ = self.links.insert((sender.clone(), receiver.clone())),
            Edit::AddAgent(agent) => {
                self.strangers.insert(agent.name.clone());
                self.blank.insert(agent.name.clone());
            }
            Edit::SetRole(name, _) if was_malicious(name) => _ = self.blank.insert(name.clone()),
            _ => {}
        }
        // Only events that apply are active, so this cannot fail.
        let _ = network.apply(edit);
    }

    pub fn erases_evidence(&self, sender: &Name, receiver: &Name) -> bool {
        self.blank.contains(receiver) || self.links.contains(&(sender.clone(), receiver.clone()))
    }
}

pub fn apply_edits(world: &mut World) {
    let rules = &world.resource::<Rules>().0;
    let mut edits = rules.edits_in(world.resource::<Clock>().round).peekable();
    if edits.peek().is_none() {
        return;
    }
    let mut network = Network::clone(&world.resource::<Cast>().0.network);
    let mut forgetting = Forgetting::default();
    edits.for_each(|edit| forgetting.apply(&mut network, edit));
    let initial = rules.initial_opinion;
    let roster = Roster::new(Arc::new(network), rules);
    let minds = carry_over(&Snapshot::take(world), &roster, &forgetting, initial);
    spawn(world, Arc::new(roster), minds);
}

fn carry_over(before: &Snapshot, roster: &Roster, forgetting: &Forgetting, initial: f32) -> Vec<Option<Mind>> {
    let name = |column: Column| &roster.agent(column).name;
    let old_column = |column| before.roster.find(name(column)).filter(|_| !forgetting.strangers.contains(name(column)));
    let old_columns: Vec<Option<Column>> = (0..roster.len() as Column).map(old_column).collect();
    let mind = |column: Column| {
        let old = old_columns[column as usize].filter(|_| !forgetting.blank.contains(name(column)))? as usize;
        let mind = before.minds[old].as_ref().filter(|_| roster.is_legitimate(column))?;
        let beta = |&sender: &Column| {
            let kept = old_columns[sender as usize].filter(|_| !forgetting.erases_evidence(name(sender), name(column)));
            kept.and_then(|kept| before.roster.senders[old].binary_search(&kept).ok())
                .map_or(0.0, |link| mind.beta[link])
        };
        Some(Mind {
            opinions: Row::from_fn(roster.len(), |it| {
                old_columns[it].map_or(initial, |old| mind.opinions[old as usize])
            }),
            beta: roster.senders[column as usize].iter().map(beta).collect(),
        })
    };
    (0..roster.len() as Column).map(mind).collect()
}

pub fn spawn_start(world: &mut World) {
    let setup = &world.resource::<Rules>().0;
    let fits =
        |roster: &&Arc<Roster>| Arc::ptr_eq(&roster.network, &setup.start) && roster.luck_names == setup.luck_names;
    let known = world.get_resource::<Cast>().map(|cast| &cast.0).filter(fits);
    let roster = known.cloned().unwrap_or_else(|| Arc::new(Roster::new(setup.start.clone(), setup)));
    let minds = vec![None; roster.len()];
    spawn(world, roster, minds);
}

/// Replaces every agent. A legitimate one that is given no mind starts afresh.
pub fn spawn(world: &mut World, roster: Arc<Roster>, minds: Vec<Option<Mind>>) {
    for entity in world.query_filtered::<Entity, With<Identity>>().iter(world).collect::<Vec<_>>() {
        world.despawn(entity);
    }
    world.remove_resource::<Board>();
    let setup = &world.resource::<Rules>().0;
    let mut board = Board {
        rows: Vec::new(),
        row_of: Vec::with_capacity(roster.len()),
        looks_legitimate: roster.truth.iter().map(|&truth| truth == 1.0).collect(),
        looks_changed: true,
    };
    let luck: Vec<_> = roster.identity.iter().map(|&name| setup.luck_of(name)).collect();
    let (mut legitimate, mut schemers, mut steady_liars) = (Vec::new(), Vec::new(), Vec::new());
    let mut shared_rows: Vec<(&Attack, u32)> = Vec::new();
    for (mind, column) in minds.into_iter().zip(0..) {
        let attack = roster.agent(column).role.attack();
        let shared = shared_rows.iter().find(|(known, _)| Some(*known) == attack).map(|&(_, row)| row);
        let row = shared.unwrap_or(board.rows.len() as u32);
        board.row_of.push(row);
        if shared.is_none() {
            board.rows.push(Row::filled(roster.len(), 0.0));
        }
        match attack {
            Some(attack) if attack.varies() => {
                schemers.push((Identity(column), Schemer { attack: attack.clone(), luck: luck[column as usize] }));
            }
            Some(attack) => {
                if shared.is_none() {
                    compose_lie(&mut board.rows[row as usize], &roster, attack, luck[column as usize], 0);
                    shared_rows.push((attack, row));
                }
                steady_liars.push(Identity(column));
            }
            None => {
                let senders = &roster.senders[column as usize];
                let Mind { opinions, beta } = mind.unwrap_or_else(|| Mind {
                    opinions: Row::filled(roster.len(), setup.initial_opinion),
                    beta: vec![0.0; senders.len()],
                });
                let streams =
                    senders.iter().map(|&sender| luck[sender as usize].with(roster.identity[column as usize]));
                let observations = Observations {
                    evidence: Evidence::new(beta.into_iter().zip(streams)),
                    verdicts: vec![true; senders.len()],
                    trusted: Vec::with_capacity(senders.len() + 1),
                    is_right: false,
                };
                legitimate.push((
                    Identity(column),
                    Opinions { values: opinions, score: Score::default() },
                    observations,
                ));
            }
        }
    }
    world.spawn_batch(legitimate);
    world.spawn_batch(schemers);
    world.spawn_batch(steady_liars);
    world.insert_resource(board);
    world.insert_resource(Cast(roster));
    world.init_resource::<Latest>();
}
