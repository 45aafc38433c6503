//! The method that remembers all that was ever passed on, and counts only dealings with those who are trusted now.

use std::collections::BTreeMap;
use std::sync::Arc;

use bevy::ecs::prelude::*;

use super::averaging::SentValues;
use super::{Estimates, Reading, settings};
use crate::protocol::agreement::{Method, Stake};
use crate::protocol::{Column, trusts};
use crate::simulation::agents::{CurrentRun, InColumn, Population};
use crate::simulation::checkpoint::Saved;
use crate::simulation::roster::Roster;
use crate::simulation::round::Opinions;

/// The totals that agents have passed to each other. A total belongs to two agents, so all are kept in one place. Each
/// agent reads only the totals in which it took part.
#[derive(Resource, Clone, Default, PartialEq)]
pub struct Ledger {
    /// What one agent has ever passed to another, in the order of takers and then of givers.
    totals: Vec<Stake>,
    index: Arc<Index>,
}

/// Says which two agents each total belongs to. It changes only with the network.
#[derive(Default, PartialEq)]
struct Index {
    /// Each agent's account, indexed by its column.
    accounts: Vec<Account>,
    /// The links from liars to legitimate agents.
    from_liars: Vec<Entry>,
}

#[derive(Clone, Default, PartialEq)]
struct Account {
    taken: Vec<Entry>,
    given: Vec<Entry>,
    /// The entries of `given` whose link still exists.
    receivers: Vec<Entry>,
}

#[derive(Clone, Copy, PartialEq)]
struct Entry {
    partner: Column,
    /// The entry's index in `Ledger::totals`.
    place: u32,
}

/// The part of an agent's account that is with trusted partners, as places among the totals. It seldom changes.
#[derive(Component, Default)]
pub struct TrustedPart {
    /// Each partner, and whether it was trusted when the lists were made.
    made_for: Vec<(Column, bool)>,
    taken: Vec<u32>,
    given: Vec<u32>,
    receivers: Vec<u32>,
}

impl TrustedPart {
    #[inline]
    fn update(&mut self, account: &Account, opinions: &[f32]) {
        let is_trusted = |partner: Column| trusts(opinions[partner as usize]);
        if !self.made_for.is_empty() && self.made_for.iter().all(|&(partner, was)| is_trusted(partner) == was) {
            return;
        }
        self.made_for.clear();
        let partners = account.taken.iter().chain(&account.given).map(|entry| entry.partner);
        self.made_for.extend(partners.map(|partner| (partner, is_trusted(partner))));
        for (places, entries) in [
            (&mut self.taken, &account.taken),
            (&mut self.given, &account.given),
            (&mut self.receivers, &account.receivers),
        ] {
            places.clear();
            places.extend(entries.iter().filter(|entry| is_trusted(entry.partner)).map(|entry| entry.place));
        }
    }
}

impl Saved for Ledger {
    fn heap_bytes(&self) -> usize {
        size_of_val(&self.totals[..])
    }
}

impl Ledger {
    /// Builds a ledger from the totals in `kept`, whose keys are (taker, giver). A link with no total yet starts from
    /// 0.
    fn new(roster: &Roster, mut kept: BTreeMap<(Column, Column), Stake>) -> Self {
        let links = roster.network.links().map(|(giver, taker)| (roster.column_of[taker], roster.column_of[giver]));
        let mut links: Vec<_> = links.collect();
        links.sort_unstable();
        for &link in &links {
            kept.entry(link).or_default();
        }
        let mut index = Index { accounts: vec![Account::default(); roster.len()], ..Index::default() };
        for (&(taker, giver), place) in kept.keys().zip(0..) {
            index.accounts[taker as usize].taken.push(Entry { partner: giver, place });
            let account = &mut index.accounts[giver as usize];
            account.given.push(Entry { partner: taker, place });
            if links.binary_search(&(taker, giver)).is_err() {
                continue;
            }
            account.receivers.push(Entry { partner: taker, place });
            if !roster.is_legitimate(giver) && roster.is_legitimate(taker) {
                index.from_liars.push(Entry { partner: giver, place });
            }
        }
        Self { totals: kept.into_values().collect(), index: Arc::new(index) }
    }

    /// Each giver, with all that it has passed to `agent`.
    pub fn taken_by(&self, agent: Column) -> impl Iterator<Item = (Column, Stake)> + '_ {
        self.with_totals(&self.index.accounts[agent as usize].taken)
    }

    /// Each taker, with all that `agent` has passed to it.
    pub fn given_by(&self, agent: Column) -> impl Iterator<Item = (Column, Stake)> + '_ {
        self.with_totals(&self.index.accounts[agent as usize].given)
    }

    fn with_totals<'a>(&'a self, entries: &'a [Entry]) -> impl Iterator<Item = (Column, Stake)> + 'a {
        entries.iter().map(|entry| (entry.partner, self.totals[entry.place as usize]))
    }

    pub fn holding(&self, agent: Column, reading: f64, opinions: &[f32]) -> Stake {
        let mut trusted = TrustedPart::default();
        trusted.update(&self.index.accounts[agent as usize], opinions);
        self.holding_of(reading, &trusted)
    }

    #[inline]
    fn holding_of(&self, reading: f64, trusted: &TrustedPart) -> Stake {
        let mut holding = Stake::of_reading(reading);
        for &place in &trusted.taken {
            holding += self.totals[place as usize];
        }
        for &place in &trusted.given {
            holding -= self.totals[place as usize];
        }
        holding
    }
}

/// Rebuilds the ledger after the network has changed. A total is kept when a link is cut or a role changes, but not
/// when one of its agents leaves. `agents_before` has the agents' entities by the old ledger's columns.
///
/// A rewind spawns all agents afresh, so nothing is carried over then, and the checkpoint fills the ledger afterwards.
pub fn carry_totals_over(
    mut ledger: ResMut<Ledger>,
    mut agents_before: Local<Vec<Entity>>,
    columns: Query<&InColumn>,
    population: Res<Population>,
    run: Res<CurrentRun>,
    mut commands: Commands,
) {
    let column_now = |before: Column| columns.get(agents_before[before as usize]).ok().map(|column| column.0);
    let mut kept = BTreeMap::new();
    for taker in 0..ledger.index.accounts.len() as Column {
        for (giver, total) in ledger.taken_by(taker) {
            if let Some(pair) = column_now(taker).zip(column_now(giver)) {
                kept.insert(pair, total);
            }
        }
    }
    *ledger = Ledger::new(&run.roster, kept);
    agents_before.clone_from(&population.entities);
    for &agent in &population.entities {
        commands.entity(agent).insert(TrustedPart::default());
    }
}

pub fn deal(
    mut agents: Query<(&InColumn, &Reading, &Opinions, &mut TrustedPart, &mut Estimates)>,
    mut ledger: ResMut<Ledger>,
    run: Res<CurrentRun>,
    sent: Res<SentValues>,
    mut shares: Local<Vec<Stake>>,
) {
    let ledger = &mut *ledger;
    // All shares are worked out before any total changes.
    shares.clear();
    for (&InColumn(agent), &Reading(reading), Opinions(opinions), mut trusted, _) in &mut agents {
        trusted.update(&ledger.index.accounts[agent as usize], opinions);
        shares.push(ledger.holding_of(reading, &trusted).share_among(trusted.receivers.len()));
    }
    let totals = &mut ledger.totals[..];
    for ((_, _, _, trusted, _), &share) in agents.iter().zip(&*shares) {
        for &place in &trusted.receivers {
            totals[place as usize] += share;
        }
    }
    let lie = Stake::of_claim(settings(&run).claim);
    let sent = &sent.0[..];
    for link in ledger.index.from_liars.iter().filter(|link| sent[link.partner as usize].is_some()) {
        totals[link.place as usize] += lie;
    }
    for (_, &Reading(reading), _, trusted, mut estimates) in &mut agents {
        if let Some(estimate) = ledger.holding_of(reading, &trusted).estimate() {
            estimates.0[Method::Ledger] = estimate;
        }
    }
}
