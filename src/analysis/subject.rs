//! How the truth about one agent q spreads from its observers D_q to the rest, C_q.

use super::LegitimateSubgraph;
use super::subgraph::distances;
use crate::limits::MAX_ROUNDS;
use crate::network::AgentIndex;
use crate::pausable::pause;

/// A norm must be this far below ½ to count as below. On a ring, ‖W^s‖ meets ½ exactly, and rounding must not decide.
const TIE: f64 = 1e-12;
/// Some networks take exponentially long to settle. The search ends after this many additions.
const MAX_WORK: usize = 1_000_000_000;

pub struct Subject {
    /// The set D_q: the legitimate agents that observe q, and q itself if it is legitimate.
    pub observers: Vec<AgentIndex>,
    /// The set C_q: all other legitimate agents.
    pub others: Vec<AgentIndex>,
    /// Each agent's hops from D_q; none for malicious and unreachable agents.
    pub distance: Vec<Option<u32>>,
}

/// The least s with ‖W^s‖∞ < ½.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Settling {
    After(u32),
    /// The settling time is finite, but the search for it stopped at this many rounds.
    Beyond(u32),
    Never,
}

impl Settling {
    pub fn rounds(self) -> Option<u32> {
        if let Self::After(rounds) = self { Some(rounds) } else { None }
    }
}

impl std::fmt::Display for Settling {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::After(rounds) => out.write_str(&crate::words::grouped(rounds)),
            Self::Beyond(rounds) => write!(out, "over {}", crate::words::grouped(rounds)),
            Self::Never => out.write_str("∞"),
        }
    }
}

impl Subject {
    pub fn of(subgraph: &LegitimateSubgraph, subject: AgentIndex) -> Self {
        let observers = subgraph.observers(subject);
        let distance = distances(&subgraph.receivers, &observers, |_| true);
        let others = subgraph.members.iter().copied().filter(|&agent| distance[agent] != Some(0)).collect();
        Self { observers, others, distance }
    }

    /// The greatest distance from D_q; none where it is infinite.
    pub fn hops(&self) -> Option<u32> {
        self.others.iter().try_fold(0, |most, &agent| Some(self.distance[agent]?.max(most)))
    }

    pub fn contraction_index(&self) -> Option<u32> {
        self.hops().map(|hops| hops.saturating_sub(1))
    }

    pub fn unreachable(&self) -> Vec<AgentIndex> {
        self.others.iter().copied().filter(|&agent| self.distance[agent].is_none()).collect()
    }

    /// Returns the agents whose opinion of q has no guarantee: those that no path from D_q reaches, and those that hear
    /// from them along a path inside C_q.
    pub fn not_guaranteed(&self, subgraph: &LegitimateSubgraph) -> Vec<AgentIndex> {
        let swayed = distances(&subgraph.receivers, &self.unreachable(), |(_, to)| self.distance[to] != Some(0));
        self.others.iter().copied().filter(|&agent| swayed[agent].is_some()).collect()
    }

    /// A shortest path from D_q to the farthest agent that it reaches.
    pub fn longest_chain(&self, subgraph: &LegitimateSubgraph) -> Vec<AgentIndex> {
        let farthest = self.others.iter().copied().filter(|&agent| self.distance[agent].is_some());
        let nearer = |&agent: &AgentIndex| {
            let wanted = self.distance[agent]?.checked_sub(1)?;
            subgraph.senders[agent].iter().copied().find(|&sender| self.distance[sender] == Some(wanted))
        };
        let mut chain: Vec<_> =
            std::iter::successors(farthest.max_by_key(|&agent| self.distance[agent]), nearer).collect();
        chain.reverse();
        chain
    }

    /// Returns n, where the entry of W in the row of `listener` and the column of `sender` is 1/n. Returns `None` if
    /// that entry is 0.
    pub fn weight_denominator(
        subgraph: &LegitimateSubgraph,
        listener: AgentIndex,
        sender: AgentIndex,
    ) -> Option<usize> {
        (listener == sender || subgraph.senders[listener].contains(&sender))
            .then(|| subgraph.senders[listener].len() + 1)
    }

    /// ‖W^s‖∞ for s = 0, 1, 2, …
    pub fn norms<'a>(&'a self, subgraph: &'a LegitimateSubgraph) -> impl Iterator<Item = f64> + 'a {
        let mut remaining = vec![0.0; self.distance.len()];
        for &agent in &self.others {
            remaining[agent] = 1.0;
        }
        let mut next = remaining.clone();
        std::iter::repeat_with(move || {
            let mut norm = 0.0f64;
            for &agent in &self.others {
                norm = norm.max(remaining[agent]);
                let heard: f64 = subgraph.senders[agent].iter().map(|&sender| remaining[sender]).sum();
                let mean = (remaining[agent] + heard) / (subgraph.senders[agent].len() + 1) as f64;
                next[agent] = if mean < 1e-100 { 0.0 } else { mean };
            }
            std::mem::swap(&mut remaining, &mut next);
            norm
        })
    }

    pub async fn settling(&self, subgraph: &LegitimateSubgraph) -> Settling {
        if self.hops().is_none() {
            return Settling::Never;
        }
        let work: usize = self.others.iter().map(|&agent| subgraph.senders[agent].len() + 1).sum();
        let patience = (MAX_WORK / work.max(1)).min(MAX_ROUNDS as usize) as u32;
        for (rounds, norm) in (0..=patience).zip(self.norms(subgraph)) {
            if norm < 0.5 - TIE {
                return Settling::After(rounds);
            }
            pause().await;
        }
        Settling::Beyond(patience)
    }
}
