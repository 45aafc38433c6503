//! The task in one round, to be read and drawn.

use std::sync::Arc;

use bevy::ecs::prelude::*;

use super::averaging::{SentValues, self_and_senders};
use super::ledger::Ledger;
use super::{Estimates, Reading};
use crate::network::AgentIndex;
use crate::protocol::agreement::{Mean, Method, Stake, drop_extremes};
use crate::protocol::{Column, trusts};
use crate::scene::Agreement;
use crate::simulation::agents::{CurrentRun, by_column};
use crate::simulation::roster::Roster;
use crate::simulation::round::{Looks, Opinions};
use crate::words::tenths;

/// The state of the agreement task after one round. Its lists are indexed by column.
pub struct AgreementState {
    settings: Arc<Agreement>,
    readings: Vec<Option<Reading>>,
    estimates: Vec<Option<Estimates>>,
    looks_legitimate: Vec<bool>,
    sent: SentValues,
    ledger: Ledger,
}

impl AgreementState {
    /// Copies the task's state out of the `World`. Returns `None` if the setup has no agreement task.
    pub fn capture(world: &World) -> Option<Self> {
        Some(Self {
            settings: world.resource::<CurrentRun>().setup.rules.agreement.clone()?,
            readings: by_column(world),
            estimates: by_column(world),
            looks_legitimate: world.resource::<Looks>().0.clone(),
            sent: world.resource::<SentValues>().clone(),
            ledger: world.resource::<Ledger>().clone(),
        })
    }
}

/// The comparison leaves out `sent`, which holds leftovers of an earlier run until the task starts.
#[cfg(test)]
impl PartialEq for AgreementState {
    fn eq(&self, other: &Self) -> bool {
        self.readings == other.readings && self.estimates == other.estimates && self.ledger == other.ledger
    }
}

pub(super) fn target_of(readings: &[Option<Reading>]) -> f64 {
    Mean::of(readings.iter().flatten().map(|reading| reading.0))
}

/// The range of one method's estimates, and how far they are from the target.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize)]
pub struct Standing {
    pub min: f64,
    pub max: f64,
    /// The largest distance from the target.
    pub error: f64,
}

impl Standing {
    pub(super) fn of(estimates: &[Option<Estimates>], method: Method, target: f64) -> Self {
        let values = || estimates.iter().flatten().map(|estimates| estimates.0[method]);
        let min = values().fold(f64::INFINITY, f64::min);
        let max = values().fold(f64::NEG_INFINITY, f64::max);
        Self { min, max, error: (max - target).max(target - min) }
    }

    /// Returns whether every estimate equals the target to two decimals.
    pub fn is_right(&self) -> bool {
        self.error < 0.005
    }

    pub fn is_agreed(&self) -> bool {
        self.max - self.min <= 0.5
    }

    pub fn sentence(&self) -> String {
        if self.is_right() {
            "Exactly right".into()
        } else if self.is_agreed() {
            let decimals = if self.error < 0.1 { 2 } else { 1 };
            format!("Agreed on {:.1}, off by {:.decimals$}", self.min.midpoint(self.max), self.error)
        } else {
            format!("No agreement: {} to {}", tenths(self.min), tenths(self.max))
        }
    }
}

/// A value that reached an agent, or its own.
pub struct HeardValue {
    pub sender: AgentIndex,
    pub value: f64,
    /// Whether the method takes it into the mean.
    pub counts: bool,
}

/// All that has gone one way between an agent and another.
pub struct Dealing {
    pub partner: AgentIndex,
    pub is_incoming: bool,
    pub total: Stake,
    /// Whether the partner is trusted now.
    pub counts: bool,
}

/// Reads the agreement task in one round. Methods about a legitimate agent return `None` when given a liar.
#[derive(Clone, Copy)]
pub struct AgreementRound<'a> {
    pub(in crate::simulation) task: &'a AgreementState,
    pub(in crate::simulation) roster: &'a Roster,
    pub(in crate::simulation) opinions: &'a [Option<Opinions>],
    pub(in crate::simulation) round: u32,
}

impl<'a> AgreementRound<'a> {
    fn column(&self, agent: AgentIndex) -> Column {
        self.roster.column_of[agent]
    }

    fn opinions_of(&self, agent: AgentIndex) -> Option<&'a [f32]> {
        Some(&self.opinions[self.column(agent) as usize].as_ref()?.0)
    }

    pub fn settings(&self) -> &'a Agreement {
        &self.task.settings
    }

    pub fn has_started(&self) -> bool {
        self.round >= self.settings().first_round()
    }

    pub fn target(&self) -> f64 {
        target_of(&self.task.readings)
    }

    pub fn standing(&self, method: Method) -> Standing {
        Standing::of(&self.task.estimates, method, self.target())
    }

    /// Returns the method's standing in words or, before the task has started, the round in which it starts.
    pub fn outcome(&self, method: Method) -> String {
        match self.has_started() {
            true => self.standing(method).sentence(),
            false => format!("Starts in round {}", crate::words::grouped(self.settings().first_round())),
        }
    }

    pub fn reading(&self, agent: AgentIndex) -> Option<f64> {
        Some(self.task.readings[self.column(agent) as usize]?.0)
    }

    pub fn estimate(&self, agent: AgentIndex, method: Method) -> Option<f64> {
        Some(self.task.estimates[self.column(agent) as usize]?.0[method])
    }

    pub fn is_claiming(&self, agent: AgentIndex) -> bool {
        !self.task.looks_legitimate[self.column(agent) as usize]
    }

    /// Returns the values that the agent heard in this round, and whether each counts in its mean. Returns `None`
    /// before the task starts, and for the ledger method, which takes no mean.
    pub fn terms(&self, agent: AgentIndex, method: Method) -> Option<Vec<HeardValue>> {
        let opinions = self.opinions_of(agent).filter(|_| self.has_started())?;
        let sent_by = |column: Column| Some((column, self.task.sent.0[column as usize]?[method]));
        let heard: Vec<_> = self_and_senders(self.roster, self.column(agent)).into_iter().filter_map(sent_by).collect();
        let mut kept = heard.clone();
        match method {
            Method::Plain => {}
            Method::Wmsr => {
                drop_extremes(&mut kept, |term| term.1, sent_by(self.column(agent))?.1, self.settings().trim)
            }
            Method::Trusted => kept.retain(|&(sender, _)| trusts(opinions[sender as usize])),
            Method::Ledger => return None,
        }
        let term = |(sender, value): (Column, f64)| HeardValue {
            sender: self.roster.agent_at[sender as usize],
            value,
            counts: kept.binary_search_by_key(&sender, |term| term.0).is_ok(),
        };
        Some(heard.into_iter().map(term).collect())
    }

    /// Returns the agent's dealings in which something was passed, and what the agent holds as a result.
    pub fn dealings(&self, agent: AgentIndex) -> Option<(Vec<Dealing>, Stake)> {
        let opinions = self.opinions_of(agent)?;
        let (ledger, column) = (&self.task.ledger, self.column(agent));
        let dealing = |(partner, total): (Column, Stake), is_incoming| Dealing {
            partner: self.roster.agent_at[partner as usize],
            is_incoming,
            total,
            counts: trusts(opinions[partner as usize]),
        };
        let taken = ledger.taken_by(column).map(|total| dealing(total, true));
        let given = ledger.given_by(column).map(|total| dealing(total, false));
        let dealings = taken.chain(given).filter(|dealing| dealing.total != Stake::default()).collect();
        Some((dealings, ledger.holding(column, self.reading(agent)?, opinions)))
    }
}
