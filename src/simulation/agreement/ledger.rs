//! The method that remembers all that was ever passed on, and counts only dealings with those who are trusted now.

use std::collections::BTreeMap;
use std::ops::Range;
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

/// A total belongs to two agents, so all are kept in one place. Each agent reads only those in which it took part.
#[derive(Resource, Clone, Default, PartialEq)]
pub struct Ledger {
    /// What one agent has ever passed to another, in the order of takers and then of givers.
    totals: Vec<Stake>,
    index: Arc<Index>,
}

/// Whose each total is. It changes only with the network.
#[derive(Default, PartialEq)]
struct Index {
    /// For each total.
    givers: Vec<Column>,
    /// By column.
    accounts: Vec<Account>,
    /// The links from liars to legitimate agents.
    from_liars: Vec<Entry>,
}

#[derive(Clone, Default, PartialEq)]
struct Account {
    taken: Range<usize>,
    given: Vec<Entry>,
    /// Those of `given` whose link is still there.
    receivers: Vec<Entry>,
}

#[derive(Clone, Copy, PartialEq)]
struct Entry {
    partner: Column,
    /// Its place among the totals.
    total: u32,
}

impl Saved for Ledger {
    fn heap_bytes(&self) -> usize {
        size_of_val(&self.totals[..])
    }
}

impl Ledger {
    /// `kept` has totals by taker and giver. Every link that has none yet starts from nothing.
    fn new(roster: &Roster, mut kept: BTreeMap<(Column, Column), Stake>) -> Self {
        let links = roster.network.links().map(|(giver, taker)| (roster.column_of[taker], roster.column_of[giver]));
        let mut links: Vec<_> = links.collect();
        links.sort_unstable();
        for &link in &links {
            kept.entry(link).or_default();
        }
        let mut index = Index { accounts: vec![Account::default(); roster.len()], ..Index::default() };
        for (&(taker, giver), total) in kept.keys().zip(0..) {
            let taken = &mut index.accounts[taker as usize].taken;
            *taken = total as usize - taken.len()..total as usize + 1;
            index.givers.push(giver);
            let account = &mut index.accounts[giver as usize];
            account.given.push(Entry { partner: taker, total });
            if links.binary_search(&(taker, giver)).is_err() {
                continue;
            }
            account.receivers.push(Entry { partner: taker, total });
            if !roster.is_legitimate(giver) && roster.is_legitimate(taker) {
                index.from_liars.push(Entry { partner: giver, total });
            }
        }
        Self { totals: kept.into_values().collect(), index: Arc::new(index) }
    }

    /// Each giver, with all that it has passed to `agent`.
    #[inline]
    pub fn taken_by(&self, agent: Column) -> impl Iterator<Item = (Column, Stake)> + '_ {
        let taken = self.index.accounts[agent as usize].taken.clone();
        self.index.givers[taken.clone()].iter().copied().zip(self.totals[taken].iter().copied())
    }

    /// Each taker, with all that `agent` has passed to it.
    #[inline]
    pub fn given_by(&self, agent: Column) -> impl Iterator<Item = (Column, Stake)> + '_ {
        self.index.accounts[agent as usize].given.iter().map(|entry| (entry.partner, self.totals[entry.total as usize]))
    }

    #[inline]
    pub fn holding(&self, agent: Column, reading: f64, opinions: &[f32]) -> Stake {
        let is_trusted = |(partner, _): &(Column, Stake)| trusts(opinions[*partner as usize]);
        let mut holding = Stake::of_reading(reading);
        for (_, total) in self.taken_by(agent).filter(is_trusted) {
            holding += total;
        }
        for (_, total) in self.given_by(agent).filter(is_trusted) {
            holding -= total;
        }
        holding
    }

    fn pass_on(&mut self, agent: Column, holding: Stake, opinions: &[f32]) {
        let receivers = &self.index.accounts[agent as usize].receivers;
        let trusted = || receivers.iter().filter(|entry| trusts(opinions[entry.partner as usize]));
        let share = holding.share_among(trusted().count());
        for entry in trusted() {
            self.totals[entry.total as usize] += share;
        }
    }
}

/// Totals outlast links and roles, but not their agents. `agents_before` has their entities by the ledger's columns.
pub fn carry_totals_over(
    mut ledger: ResMut<Ledger>,
    mut agents_before: Local<Vec<Entity>>,
    columns: Query<&InColumn>,
    population: Res<Population>,
    run: Res<CurrentRun>,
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
}

pub fn deal(
    mut agents: Query<(&InColumn, &Reading, &Opinions, &mut Estimates)>,
    mut ledger: ResMut<Ledger>,
    run: Res<CurrentRun>,
    sent: Res<SentValues>,
    mut holdings: Local<Vec<Stake>>,
) {
    let ledger = &mut *ledger;
    // All are worked out before any total changes.
    holdings.clear();
    for (&InColumn(agent), &Reading(reading), Opinions(opinions), _) in &agents {
        holdings.push(ledger.holding(agent, reading, opinions));
    }
    for ((&InColumn(agent), _, Opinions(opinions), _), &holding) in agents.iter().zip(&*holdings) {
        ledger.pass_on(agent, holding, opinions);
    }
    let lie = Stake::of_claim(settings(&run).claim);
    for link in ledger.index.from_liars.iter().filter(|link| sent.0[link.partner as usize].is_some()) {
        ledger.totals[link.total as usize] += lie;
    }
    for (&InColumn(agent), &Reading(reading), Opinions(opinions), mut estimates) in &mut agents {
        if let Some(estimate) = ledger.holding(agent, reading, opinions).estimate() {
            estimates.0[Method::Ledger] = estimate;
        }
    }
}
