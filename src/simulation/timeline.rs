//! Any round of a run, on request, while the run itself may change.

use std::sync::Arc;

use super::checkpoint_store::CheckpointStore;
use super::{History, RoundState, Simulation};
use crate::limits::MAX_ROUNDS;
use crate::scene::Setup;

/// What the timeline works towards.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SeekTarget {
    /// The round to show.
    pub round: u32,
    /// The last round whose figures the plot wants.
    pub horizon: u32,
    /// Whether a round on the way is worth showing when the work is interrupted, as it is during play.
    pub show_on_the_way: bool,
}

pub struct Timeline {
    setup: Setup,
    /// Goes to the round that is shown.
    head: Simulation,
    /// Runs ahead for the plot, so that the head can stay where it is. Made when first needed.
    scout: Option<Simulation>,
    history: History,
    checkpoints: CheckpointStore,
    budget: usize,
    /// Always true to `setup`.
    state: Option<Arc<RoundState>>,
}

impl Timeline {
    pub const DEFAULT_MIB: u16 = 256;

    pub fn new(setup: Setup) -> Self {
        Self::with_budget(setup, usize::from(Self::DEFAULT_MIB) << 20)
    }

    /// `budget` bounds the bytes of checkpoints and history together.
    pub fn with_budget(setup: Setup, budget: usize) -> Self {
        Self {
            head: Simulation::new(setup.clone()),
            setup,
            scout: None,
            history: History::default(),
            checkpoints: CheckpointStore::default(),
            budget,
            state: None,
        }
    }

    pub fn history(&self) -> &History {
        &self.history
    }

    pub fn state(&self) -> Option<&Arc<RoundState>> {
        self.state.as_ref()
    }

    /// How many rounds the head has behind it, which tells how far a seek has come.
    pub fn rounds_replayed(&self) -> u32 {
        self.head.next_round()
    }

    #[cfg(any(test, feature = "bench"))]
    pub fn bytes(&self) -> usize {
        self.checkpoints.bytes() + self.history.bytes()
    }

    /// Keeps all that the change leaves true.
    pub fn set_setup(&mut self, setup: &Setup) {
        let Some(changed) = self.setup.first_difference(setup) else { return };
        self.setup = setup.clone();
        self.history.truncate(changed);
        self.checkpoints.forget_from(changed);
        self.state.take_if(|state| state.round >= changed);
        self.scout.take_if(|scout| changed == 0 || scout.next_round() > changed);
        if let Some(scout) = &mut self.scout {
            scout.follow(setup.clone());
        }
        if changed == 0 || self.head.next_round() > changed {
            self.head.restart(setup.clone());
        } else {
            self.head.follow(setup.clone());
        }
    }

    pub fn has_met(&self, target: SeekTarget) -> bool {
        self.shows(target.round) && self.history.len() > target.horizon.min(MAX_ROUNDS)
    }

    fn shows(&self, round: u32) -> bool {
        self.state.as_ref().is_some_and(|state| state.round == round.min(MAX_ROUNDS))
    }

    /// Works until `target` is met or `interrupted` says so, which is asked after every round.
    pub fn work(&mut self, target: SeekTarget, mut interrupted: impl FnMut() -> bool) {
        let Self { setup, head, scout, history, checkpoints, budget, state } = self;
        let mut run_to = |simulation: &mut Simulation, history: &mut History, first: u32, last: u32| {
            // The round wanted is always run, never restored, so that its messages are there to show.
            let checkpoint = checkpoints.before(first);
            if simulation.next_round() > first || checkpoint.is_some_and(|it| it.next_round > simulation.next_round()) {
                match checkpoint {
                    Some(checkpoint) => simulation.restore(checkpoint),
                    None => simulation.restart(setup.clone()),
                }
            }
            loop {
                let round = simulation.next_round();
                let metrics = simulation.step();
                if round == history.len() {
                    history.push(metrics);
                }
                if checkpoints.wants(round + 1) {
                    checkpoints.add(simulation.checkpoint(), budget.saturating_sub(history.bytes()));
                }
                if interrupted() {
                    return (round, true);
                } else if round == last {
                    return (round, false);
                }
            }
        };
        let (wanted, horizon) = (target.round.min(MAX_ROUNDS), target.horizon.min(MAX_ROUNDS));
        let shown = state.as_ref().map(|state| state.round);
        if shown != Some(wanted) {
            let (reached, was_interrupted) = run_to(head, history, wanted, wanted);
            if reached == wanted || (target.show_on_the_way && shown.is_some_and(|shown| reached > shown)) {
                *state = Some(Arc::new(head.state()));
            }
            if was_interrupted {
                return;
            }
        }
        if history.len() <= horizon {
            let first = history.len();
            run_to(scout.get_or_insert_with(|| Simulation::new(setup.clone())), history, first, horizon);
        }
    }

    /// Does all the work at once.
    pub fn seek(&mut self, round: u32, horizon: u32) -> Arc<RoundState> {
        loop {
            self.work(SeekTarget { round, horizon, show_on_the_way: false }, || false);
            if let Some(state) = &self.state {
                return state.clone();
            }
        }
    }
}
