//! The figures of every round so far, and the milestones that follow from them.

use std::sync::Arc;

use super::EstimateCurves;

/// A run has no end, so a viewer is told of a milestone only once it has lasted for this many further rounds.
pub const LOOK_AHEAD: u32 = 200;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Metrics {
    pub mse: f64,
    pub error_min: f32,
    pub error_max: f32,
    pub wrong: u32,
    /// How many rounds in a row must be right for t_max: one for each agent, and a lap more while agents move.
    pub rounds_for_t_max: u16,
    /// Whether every trusted in-neighbour set is right.
    pub verdicts_right: bool,
    /// Whether the network was edited in this round. The waking of a sleeper counts as an edit.
    pub edited: bool,
}

/// The part of a round's figures that decides the milestones. It is much quicker to find than the errors are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Correctness {
    pub opinions_right: bool,
    pub verdicts_right: bool,
    pub rounds_for_t_max: u16,
    pub edited: bool,
}

/// The milestones, as they stand after the rounds recorded so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Milestones {
    /// The first round from which every sender has been judged rightly.
    pub t_f: Option<u32>,
    /// The first round from which no opinion has been wrong. To a viewer, this is when all is learned.
    pub right_from: Option<u32>,
    /// The paper's estimate of when all is learned: the first round, from the latest edit or waking on, that starts as
    /// many rounds with nothing wrong as there are agents, and a lap more while they move. Opinions may go wrong
    /// again after those.
    pub t_max: Option<u32>,
    pub rounds: u32,
    latest_change: u32,
}

impl Milestones {
    pub fn record(&mut self, metrics: &Metrics) {
        let &Metrics { wrong, verdicts_right, rounds_for_t_max, edited, .. } = metrics;
        self.advance(Correctness { opinions_right: wrong == 0, verdicts_right, rounds_for_t_max, edited });
    }

    pub(super) fn advance(&mut self, latest: Correctness) {
        let round = self.rounds;
        self.rounds += 1;
        self.t_f = latest.verdicts_right.then(|| self.t_f.unwrap_or(round));
        self.right_from = latest.opinions_right.then(|| self.right_from.unwrap_or(round));
        if latest.edited {
            self.latest_change = round;
            self.t_max = None;
        }
        let counted_from = self.right_from.map(|first| first.max(self.latest_change));
        self.t_max =
            self.t_max.or(counted_from.filter(|first| self.rounds - first >= u32::from(latest.rounds_for_t_max)));
    }

    /// Whether t_max is known for good, in a run whose last edit or waking is in round `last_change`.
    pub fn has_final_t_max(&self, last_change: u32) -> bool {
        self.t_max.is_some() && self.rounds > last_change
    }

    /// Returns `milestone`, which is `t_f` or `right_from`, if the run has gone [`LOOK_AHEAD`] rounds past both that
    /// and its last edit or waking.
    pub fn if_lasting(&self, milestone: Option<u32>, last_change: u32) -> Option<u32> {
        milestone.filter(|&round| self.rounds > round.max(last_change) + LOOK_AHEAD)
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
