//! A run's curve and its ending, worked out apart from any seekable run.

use std::sync::Arc;

use super::checkpoint::Checkpoint;
use super::{Ending, History, Simulation};
use crate::limits::MAX_ROUNDS;
use crate::pausable::pause;
use crate::scene::Setup;

/// Confirming t_max takes a round for each agent. With more than this, a run is followed only as far as it is drawn.
const MOST_AGENTS_TO_CONFIRM: usize = 2000;

/// How far a run is followed past the end of its plot. A later round can still undo t_f, and confirm t_max.
pub fn rounds_past_the_plot(agents: usize) -> u32 {
    if agents <= MOST_AGENTS_TO_CONFIRM { agents as u32 + 200 } else { 0 }
}

/// Returns how many rounds after its last edit a run of this many agents is given up.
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
        let last_edit = self.simulation.current_run().setup.last_edit().unwrap_or(0);
        while self.projection.ending.is_none() || self.projection.history.len() <= span.min(MAX_ROUNDS) {
            let round = self.simulation.next_round();
            self.simulation.step();
            self.simulation.add_round_to(&mut self.projection.history);
            if self.projection.ending.is_none() && round >= last_edit {
                self.projection.ending = self.ending_by(round, last_edit, span).await;
            }
            watch(&self.projection);
            pause().await;
        }
        self.projection
    }

    async fn ending_by(&self, round: u32, last_edit: u32, span: u32) -> Option<Ending> {
        let history = &self.projection.history;
        if let Some(t_max) = history.milestones().t_max {
            let is_flawless = |round: &u32| history.get(*round).is_some_and(|metrics| metrics.wrong == 0);
            let flawless_since = |end: u32| (0..end).rev().take_while(is_flawless).last();
            return Some(match (flawless_since(t_max), flawless_since(last_edit)) {
                (Some(since), _) => Ending::StaysLearned(since),
                (None, Some(_)) => Ending::LearnedAgain(t_max),
                (None, None) => Ending::Learned(t_max),
            });
        }
        let latest = history.get(round)?;
        if round == MAX_ROUNDS || (usize::from(latest.agents) > MOST_AGENTS_TO_CONFIRM && round >= span) {
            return Some(Ending::Open { round, wrong: latest.wrong });
        }
        let is_overdue = round >= last_edit + patience(latest.agents.into()) && latest.wrong > 0;
        if !is_overdue {
            return None;
        }
        let premises = self.simulation.current_run().setup.rules.premises();
        Some(Ending::of_unlearned(&self.simulation.state(), &premises).await)
    }
}
