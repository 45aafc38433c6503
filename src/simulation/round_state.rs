//! One round's state, to be read and drawn.

use std::sync::Arc;

use bevy::ecs::prelude::*;

use super::Metrics;
use super::population::{Mind, Snapshot};
use super::roster::Roster;
use super::round::{Board, Latest};
use crate::network::{AgentIndex, Link, Network};
use crate::protocol::{Row, is_trusted, trusts};

pub struct RoundState {
    pub round: u32,
    pub metrics: Metrics,
    roster: Arc<Roster>,
    minds: Vec<Option<Mind>>,
    messages: Vec<Row>,
    row_of: Vec<u32>,
    /// The rest are by column.
    mean: Vec<f32>,
    mean_before: Vec<f32>,
    misjudged_by: Vec<u32>,
}

/// The rule that gave an opinion its value in this round.
#[derive(Clone, Debug, PartialEq)]
pub enum Basis {
    Initial,
    Itself,
    /// The evidence β.
    Observed(f64),
    /// The terms of the mean: who sent what, beginning with the agent itself.
    Hearsay(Vec<(AgentIndex, f32)>),
}

impl RoundState {
    pub(super) fn capture(world: &mut World) -> Self {
        let Snapshot { next_round, roster, minds } = Snapshot::take(world);
        let board = world.resource::<Board>();
        let (mut mean, mut mean_before) = (vec![0.0; roster.len()], vec![0.0; roster.len()]);
        let mut misjudged_by = vec![0; roster.len()];
        for (mind, &row) in minds.iter().zip(&board.row_of) {
            let Some(Mind { opinions, .. }) = mind else { continue };
            mean.iter_mut().zip(opinions.iter()).for_each(|(sum, opinion)| *sum += opinion);
            mean_before.iter_mut().zip(board.rows[row as usize].iter()).for_each(|(sum, opinion)| *sum += opinion);
            let judged = misjudged_by.iter_mut().zip(opinions.iter()).zip(roster.truth.iter());
            judged.for_each(|((count, &opinion), &truth)| *count += u32::from(trusts(opinion) != trusts(truth)));
        }
        let legitimate = minds.iter().flatten().count() as f32;
        mean.iter_mut().chain(&mut mean_before).for_each(|sum| *sum /= legitimate);
        Self {
            round: next_round.saturating_sub(1),
            metrics: *world.resource::<Latest>().metrics(),
            messages: board.rows.clone(),
            row_of: board.row_of.clone(),
            roster,
            minds,
            mean,
            mean_before,
            misjudged_by,
        }
    }

    pub fn network(&self) -> &Arc<Network> {
        &self.roster.network
    }

    fn column(&self, agent: AgentIndex) -> usize {
        self.roster.column_of[agent] as usize
    }

    /// How many opinions there are.
    pub fn opinion_count(&self) -> usize {
        self.minds.iter().flatten().count() * self.roster.len()
    }

    /// None for a malicious observer, which has no opinions, only messages.
    pub fn opinion(&self, observer: AgentIndex, subject: AgentIndex) -> Option<f32> {
        Some(self.minds[self.column(observer)].as_ref()?.opinions[self.column(subject)])
    }

    /// What `sender` said about `subject` in this round. For a legitimate sender, that is its previous opinion.
    pub fn sent(&self, sender: AgentIndex, subject: AgentIndex) -> f32 {
        self.messages[self.row_of[self.column(sender)] as usize][self.column(subject)]
    }

    /// The legitimate agents' mean opinion of `subject`.
    pub fn reputation(&self, subject: AgentIndex) -> f32 {
        self.mean[self.column(subject)]
    }

    pub fn reputation_before(&self, subject: AgentIndex) -> f32 {
        self.mean_before[self.column(subject)]
    }

    /// How many legitimate agents classify `subject` wrongly.
    pub fn misjudged_by(&self, subject: AgentIndex) -> u32 {
        self.misjudged_by[self.column(subject)]
    }

    pub fn is_wrong(&self, observer: AgentIndex, subject: AgentIndex) -> bool {
        self.opinion(observer, subject).is_some_and(|opinion| trusts(opinion) != self.network().is_legitimate(subject))
    }

    /// The receiver's evidence on the sender; none where there is no link, or a malicious agent receives it.
    pub fn beta(&self, (sender, receiver): Link) -> Option<f64> {
        let link = self.roster.senders[self.column(receiver)].binary_search(&self.roster.column_of[sender]).ok()?;
        Some(self.minds[self.column(receiver)].as_ref()?.beta[link])
    }

    /// The senders that `agent` listens to, apart from itself.
    pub fn trusted_in(&self, agent: AgentIndex) -> Vec<AgentIndex> {
        let senders =
            self.roster.senders[self.column(agent)].iter().map(|&column| self.roster.agent_at[column as usize]);
        senders.filter(|&sender| self.beta((sender, agent)).is_some_and(is_trusted)).collect()
    }

    /// Those whom `agent` sends to and trusts.
    pub fn trusted_out(&self, agent: AgentIndex) -> Vec<AgentIndex> {
        let trusted = self.network().receivers(agent).filter(|&other| self.opinion(agent, other).is_some_and(trusts));
        let mut trusted: Vec<_> = trusted.collect();
        trusted.sort_unstable();
        trusted
    }

    pub fn basis(&self, observer: AgentIndex, subject: AgentIndex) -> Basis {
        match self.beta((subject, observer)) {
            _ if self.round == 0 => Basis::Initial,
            _ if observer == subject => Basis::Itself,
            Some(beta) => Basis::Observed(beta),
            None => {
                let heard = std::iter::once(observer).chain(self.trusted_in(observer));
                Basis::Hearsay(heard.map(|sender| (sender, self.sent(sender, subject))).collect())
            }
        }
    }

    /// Whether every opinion, message and piece of evidence is the same, bit for bit.
    #[cfg(test)]
    pub fn same_state(&self, other: &Self) -> bool {
        (self.round, self.metrics, &self.minds, &self.messages)
            == (other.round, other.metrics, &other.minds, &other.messages)
    }
}
