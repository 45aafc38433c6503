//! The figures of every round so far, and the milestones that follow from them.

use std::sync::Arc;

use super::EstimateCurves;
use super::learning::FlawlessStretch;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Metrics {
    pub mse: f64,
    pub error_min: f32,
    pub error_max: f32,
    pub wrong: u32,
    pub agents: u16,
    /// Whether every trusted in-neighbour set is right.
    pub verdicts_right: bool,
    /// Whether the network was edited in this round.
    pub edited: bool,
}

/// The part of a round's figures that decides the milestones. It is much quicker to find than the errors are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Correctness {
    pub opinions_right: bool,
    pub verdicts_right: bool,
    pub agents: u16,
    pub edited: bool,
}

/// t_f and t_max, as they stand after the rounds recorded so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Milestones {
    pub t_f: Option<u32>,
    pub t_max: Option<u32>,
    pub rounds: u32,
    flawless: FlawlessStretch,
}

impl Milestones {
    pub fn record(&mut self, metrics: &Metrics) {
        let &Metrics { wrong, verdicts_right, agents, edited, .. } = metrics;
        self.advance(Correctness { opinions_right: wrong == 0, verdicts_right, agents, edited });
    }

    pub(super) fn advance(&mut self, latest: Correctness) {
        let round = self.rounds;
        self.rounds += 1;
        self.t_f = latest.verdicts_right.then(|| self.t_f.unwrap_or(round));
        if latest.edited {
            self.t_max = None;
            self.flawless = FlawlessStretch::default();
        }
        let learned_from = self.flawless.add(round, latest.opinions_right, latest.agents.into());
        self.t_max = self.t_max.or(learned_from);
    }
}

const CHUNK: usize = 1024;

#[derive(Clone, Default)]
struct Chunk {
    rounds: Vec<Metrics>,
    before: Milestones,
    highest_error: f32,
    most_wrong: u32,
}

/// The figures of every round so far. They are kept in shared chunks, so that a copy for the plot or for a pinned run
/// costs almost nothing.
#[derive(Clone, Default)]
pub struct History {
    chunks: Vec<Arc<Chunk>>,
    milestones: Milestones,
    pub(super) estimates: EstimateCurves,
}

impl History {
    /// The number of rounds recorded, which is also the first round that is not.
    pub fn len(&self) -> u32 {
        self.milestones.rounds
    }

    pub fn milestones(&self) -> Milestones {
        self.milestones
    }

    /// Empty unless the agents agree on a value.
    pub fn estimates(&self) -> &EstimateCurves {
        &self.estimates
    }

    pub fn get(&self, round: u32) -> Option<&Metrics> {
        self.chunks.get(round as usize / CHUNK)?.rounds.get(round as usize % CHUNK)
    }

    /// Returns the largest error that any agent had in any round, which is the top of the plot's band.
    pub fn highest_error(&self) -> f32 {
        self.chunks.iter().map(|chunk| chunk.highest_error).fold(0.0, f32::max)
    }

    /// The most opinions that were wrong in any one round.
    pub fn most_wrong(&self) -> u32 {
        self.chunks.iter().map(|chunk| chunk.most_wrong).max().unwrap_or(0)
    }

    pub fn push(&mut self, metrics: Metrics) {
        let index = self.len() as usize / CHUNK;
        if index == self.chunks.len() {
            self.chunks.push(Arc::new(Chunk { before: self.milestones, ..Chunk::default() }));
        }
        let chunk = Arc::make_mut(&mut self.chunks[index]);
        chunk.rounds.push(metrics);
        chunk.highest_error = chunk.highest_error.max(metrics.error_max);
        chunk.most_wrong = chunk.most_wrong.max(metrics.wrong);
        self.milestones.record(&metrics);
    }

    /// Forgets `round` and all after it.
    pub fn truncate(&mut self, round: u32) {
        if round < self.len() {
            self.estimates.forget_from(round);
            let cut = self.chunks.split_off(round as usize / CHUNK).swap_remove(0);
            self.milestones = cut.before;
            for &metrics in &cut.rounds[..round as usize % CHUNK] {
                self.push(metrics);
            }
        }
    }

    pub fn bytes(&self) -> usize {
        self.chunks.len() * CHUNK * size_of::<Metrics>()
    }
}
