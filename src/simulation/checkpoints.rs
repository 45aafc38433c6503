//! Saved states to replay from, thinned out so that they stay within a budget.

use std::sync::Arc;

use super::population::Snapshot;

const CLOSEST: u32 = 16;

pub struct Checkpoints {
    /// In order of round, each with the bytes that it adds.
    saved: Vec<(Snapshot, usize)>,
    /// Rounds from one to the next.
    stride: u32,
    bytes: usize,
}

impl Default for Checkpoints {
    fn default() -> Self {
        Self { saved: Vec::new(), stride: CLOSEST, bytes: 0 }
    }
}

impl Checkpoints {
    #[cfg(any(test, feature = "bench"))]
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// Whether the state before `next_round` should be saved.
    pub fn wants(&self, next_round: u32) -> bool {
        next_round.is_multiple_of(self.stride) && self.saved.last().is_none_or(|(last, _)| last.next_round < next_round)
    }

    pub fn add(&mut self, snapshot: Snapshot, budget: usize) {
        self.push(snapshot);
        while self.bytes > budget && !self.saved.is_empty() {
            self.stride = self.stride.saturating_mul(2);
            let stride = self.stride;
            self.retain(|next_round| next_round.is_multiple_of(stride));
        }
    }

    fn push(&mut self, snapshot: Snapshot) {
        let shares_roster = self.saved.last().is_some_and(|(last, _)| Arc::ptr_eq(&last.roster, &snapshot.roster));
        let bytes = snapshot.bytes() + if shares_roster { 0 } else { snapshot.roster.bytes() };
        self.bytes += bytes;
        self.saved.push((snapshot, bytes));
    }

    fn retain(&mut self, keep: impl Fn(u32) -> bool) {
        self.bytes = 0;
        let all = std::mem::take(&mut self.saved);
        all.into_iter().filter(|(snapshot, _)| keep(snapshot.next_round)).for_each(|(snapshot, _)| self.push(snapshot));
    }

    /// Drops the states that include `round` or a later one.
    pub fn forget_from(&mut self, round: u32) {
        while let Some((_, bytes)) = self.saved.pop_if(|(snapshot, _)| snapshot.next_round > round) {
            self.bytes -= bytes;
        }
        if self.saved.is_empty() {
            self.stride = CLOSEST;
        }
    }

    /// The latest state from which `round` is still to be run.
    pub fn before(&self, round: u32) -> Option<&Snapshot> {
        let count = self.saved.partition_point(|(snapshot, _)| snapshot.next_round <= round);
        self.saved[..count].last().map(|(snapshot, _)| snapshot)
    }
}
