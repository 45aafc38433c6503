//! A run's curve and its ending, worked out apart from any timeline.

use std::sync::Arc;

use super::checkpoint::Checkpoint;
use super::{Ending, History, Simulation};
use crate::limits::MAX_ROUNDS;
use crate::scene::Setup;

/// How long after its last edit a run is followed, beyond three rounds for each agent, before it is given up.
const PATIENCE: u32 = 1000;
/// Confirming t_max takes a round for each agent. With more than this, a run is followed only as far as it is drawn.
pub const MOST_AGENTS_TO_CONFIRM: usize = 2000;

/// As much of a run as is known so far.
#[derive(Clone, Default)]
pub struct Projection {
    pub history: History,
    pub ending: Option<Ending>,
}

impl Projection {
    /// Does all the work at once.
    pub fn of(setup: &Setup, span: u32, head_start: Option<&HeadStart>) -> Self {
        let mut projector = Projector::new(setup.clone(), head_start);
        projector.work(span, || false);
        projector.projection
    }
}

/// Rounds of a timeline's run, which any run that agrees with it so far need not repeat.
#[derive(Clone)]
pub struct HeadStart {
    pub(super) setup: Setup,
    pub(super) history: History,
    pub(super) checkpoint: Option<Arc<Checkpoint>>,
}

impl HeadStart {
    /// The rounds that `setup` shares with it.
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
    pub projection: Projection,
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

    /// Works until the curve reaches `span` and the ending is known, or until `interrupted` says so after a round.
    /// Returns whether it is done.
    pub fn work(&mut self, span: u32, mut interrupted: impl FnMut() -> bool) -> bool {
        let last_edit = self.simulation.current_run().setup.last_edit().unwrap_or(0);
        while self.projection.ending.is_none() || self.projection.history.len() <= span.min(MAX_ROUNDS) {
            let round = self.simulation.next_round();
            self.projection.history.push(self.simulation.step());
            if self.projection.ending.is_none() && round >= last_edit {
                self.projection.ending = self.ending_by(round, last_edit, span);
            }
            if interrupted() {
                return false;
            }
        }
        true
    }

    fn ending_by(&self, round: u32, last_edit: u32, span: u32) -> Option<Ending> {
        let history = &self.projection.history;
        if let Some(t_max) = history.milestones().t_max {
            let was_learned = t_max > 0 && history.get(t_max - 1).is_some_and(|before| before.wrong == 0);
            return Some(if was_learned { Ending::StaysLearned } else { Ending::Learned(t_max) });
        }
        let latest = history.get(round)?;
        let agents = u32::from(latest.agents);
        if round == MAX_ROUNDS || (usize::from(latest.agents) > MOST_AGENTS_TO_CONFIRM && round >= span) {
            return Some(Ending::Open { round, wrong: latest.wrong });
        }
        let is_overdue = round >= last_edit + PATIENCE + 3 * agents && latest.wrong > 0;
        let model = &self.simulation.current_run().setup.observations;
        is_overdue.then(|| Ending::of_unlearned(&self.simulation.state(), model))
    }
}
