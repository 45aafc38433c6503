//! A run's curve and its ending, worked out apart from any seekable run.

use std::sync::Arc;

use super::checkpoint::Checkpoint;
use super::{Ending, History, Simulation, horizon, is_slow_to_look_ahead};
use crate::limits::MAX_ROUNDS;
use crate::pausable::pause;
use crate::scene::Setup;

/// Returns how many rounds after its last edit or waking a run of this many agents is given up.
pub fn patience(agents: usize) -> u32 {
    1000 + 3 * agents as u32
}

/// As much of a run as is known so far.
#[derive(Clone, Default)]
pub struct Projection {
    pub history: History,
    pub ending: Option<Ending>,
}

impl Projection {
    /// Works out the curve up to round `span`, but not the ending, which may lie thousands of rounds later.
    pub async fn curve_of(setup: &Setup, span: u32) -> Self {
        let mut simulation = Simulation::new(setup.clone());
        let mut history = History::default();
        for _ in 0..=span {
            simulation.step();
            simulation.add_round_to(&mut history);
            pause().await;
        }
        Self { history, ending: None }
    }

    pub async fn of(setup: &Setup, span: u32) -> Self {
        Projector::new(setup.clone(), None).run(span, |_| {}).await
    }
}

/// The rounds that a seekable run has already worked out. Another run need not repeat those in which it is the same.
#[derive(Clone)]
pub struct HeadStart {
    pub(super) setup: Setup,
    pub(super) history: History,
    pub(super) checkpoint: Option<Arc<Checkpoint>>,
}

impl HeadStart {
    /// Returns the history of the rounds in which the run of `setup` is the same as this one.
    pub fn history_of(&self, setup: &Setup) -> History {
        let mut history = self.history.clone();
        if let Some(round) = self.setup.first_difference(setup) {
            history.truncate(round);
        }
        history
    }
}

/// The rounds that decide when a run's ending can be told.
struct DecidingRounds {
    last_edit: u32,
    /// The round of the last edit or waking.
    last_change: u32,
    /// The run is followed at least to this round.
    horizon: u32,
}

pub struct Projector {
    simulation: Simulation,
    projection: Projection,
}

impl Projector {
    pub fn new(setup: Setup, head_start: Option<&HeadStart>) -> Self {
        let mut history = head_start.map(|it| it.history_of(&setup)).unwrap_or_default();
        let checkpoint = head_start.and_then(|it| it.checkpoint.as_ref()).filter(|it| it.next_round <= history.len());
        let mut simulation = Simulation::new(setup);
        if let Some(checkpoint) = checkpoint {
            simulation.restore(checkpoint);
        }
        history.truncate(simulation.next_round());
        Self { simulation, projection: Projection { history, ending: None } }
    }

    /// Works until the curve reaches `span` and the ending is known. `watch` sees it after each round.
    pub async fn run(mut self, span: u32, mut watch: impl FnMut(&Projection)) -> Projection {
        let setup = &self.simulation.current_run().setup;
        let last_edit = setup.last_edit().unwrap_or(0);
        let drawn = span.max(last_edit).min(MAX_ROUNDS);
        let deciding = DecidingRounds {
            last_edit,
            last_change: setup.last_change_by(MAX_ROUNDS),
            horizon: if is_slow_to_look_ahead(setup.start.len()) { drawn } else { horizon(setup, drawn) },
        };
        while self.projection.ending.is_none() {
            let round = self.simulation.next_round();
            self.simulation.step();
            self.simulation.add_round_to(&mut self.projection.history);
            if round >= deciding.horizon {
                self.projection.ending = self.ending_by(round, &deciding).await;
            }
            watch(&self.projection);
            pause().await;
        }
        self.projection
    }

    async fn ending_by(&self, round: u32, deciding: &DecidingRounds) -> Option<Ending> {
        let &DecidingRounds { last_edit, last_change, horizon } = deciding;
        let history = &self.projection.history;
        let milestones = history.milestones();
        if let Some(right_from) = milestones.if_lasting(milestones.right_from, last_change) {
            let before_the_edit = last_edit.checked_sub(1).and_then(|round| history.get(round));
            return Some(if right_from < last_edit {
                Ending::StaysLearned(right_from)
            } else if before_the_edit.is_some_and(|metrics| metrics.wrong == 0) {
                Ending::LearnedAgain(right_from)
            } else {
                Ending::Learned(right_from)
            });
        }
        let latest = history.get(round)?;
        let run = self.simulation.current_run();
        if round == MAX_ROUNDS || is_slow_to_look_ahead(run.roster.len()) || last_change > horizon {
            return Some(Ending::Open { round, wrong: latest.wrong });
        }
        let is_overdue = round >= last_change + patience(latest.rounds_for_t_max.into()) && latest.wrong > 0;
        if !is_overdue {
            return None;
        }
        Some(Ending::of_unlearned(&self.simulation.state(), &run.setup.overview_at(round).await.forecast))
    }
}
