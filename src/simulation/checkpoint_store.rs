//! Saved states to replay from, thinned out so that they stay within a budget.

use std::sync::Arc;

use super::checkpoint::Checkpoint;

const CLOSEST: u32 = 16;

pub struct CheckpointStore {
    /// The checkpoints in order of round, each with the bytes that it adds to the store.
    saved: Vec<(Arc<Checkpoint>, usize)>,
    /// The number of rounds from one checkpoint to the next.
    stride: u32,
    bytes: usize,
}

impl Default for CheckpointStore {
    fn default() -> Self {
        Self { saved: Vec::new(), stride: CLOSEST, bytes: 0 }
    }
}

impl CheckpointStore {
    #[cfg(any(test, feature = "bench"))]
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// Whether the state before `next_round` should be saved.
    pub fn wants(&self, next_round: u32) -> bool {
        next_round.is_multiple_of(self.stride) && self.saved.last().is_none_or(|(last, _)| last.next_round < next_round)
    }

    pub fn add(&mut self, checkpoint: Checkpoint, budget: usize) {
        self.push(Arc::new(checkpoint));
        while self.bytes > budget && !self.saved.is_empty() {
            self.stride = self.stride.saturating_mul(2);
            let stride = self.stride;
            self.retain(|next_round| next_round.is_multiple_of(stride));
        }
    }

    fn push(&mut self, checkpoint: Arc<Checkpoint>) {
        let shares_roster = self.saved.last().is_some_and(|(last, _)| Arc::ptr_eq(&last.roster, &checkpoint.roster));
        let bytes = checkpoint.bytes() + if shares_roster { 0 } else { checkpoint.roster.bytes() };
        self.bytes += bytes;
        self.saved.push((checkpoint, bytes));
    }

    fn retain(&mut self, keep: impl Fn(u32) -> bool) {
        self.bytes = 0;
        for (checkpoint, _) in std::mem::take(&mut self.saved) {
            if keep(checkpoint.next_round) {
                self.push(checkpoint);
            }
        }
    }

    /// Drops the states that include `round` or a later one.
    pub fn forget_from(&mut self, round: u32) {
        while let Some((_, bytes)) = self.saved.pop_if(|(checkpoint, _)| checkpoint.next_round > round) {
            self.bytes -= bytes;
        }
        if self.saved.is_empty() {
            self.stride = CLOSEST;
        }
    }

    /// The latest state from which `round` is still to be run.
    pub fn before(&self, round: u32) -> Option<&Arc<Checkpoint>> {
        let count = self.saved.partition_point(|(checkpoint, _)| checkpoint.next_round <= round);
        self.saved[..count].last().map(|(checkpoint, _)| checkpoint)
    }
}
