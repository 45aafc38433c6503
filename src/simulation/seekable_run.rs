//! Any round of a run, on request, while the run itself may change.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::checkpoint_store::CheckpointStore;
use super::{HeadStart, History, RoundState, Simulation};
use crate::limits::MAX_ROUNDS;
use crate::pausable::pause;
use crate::scene::Setup;

/// What the seekable run works towards.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SeekTarget {
    /// The round to show.
    pub round: u32,
    /// The last round whose figures the plot wants.
    pub horizon: u32,
    /// Whether a round on the way is worth showing when the work is interrupted, as it is during play.
    pub show_on_the_way: bool,
}

pub struct SeekableRun {
    setup: Setup,
    /// The simulation that goes to the round that is shown.
    shown_run: Simulation,
    /// A second simulation, which runs ahead for the plot so that `shown_run` can stay where it is. It is made when
    /// first needed.
    run_ahead: Option<Simulation>,
    past: PastRounds,
    /// The round that is shown. It is dropped as soon as a change of `setup` makes it untrue.
    state: Option<Arc<RoundState>>,
}

/// What is kept of the rounds that have been run.
struct PastRounds {
    history: History,
    checkpoints: CheckpointStore,
    budget: usize,
}

impl PastRounds {
    /// Returns whether two copies of all opinions fit in the budget. If not, no copy is kept beyond those in use.
    fn has_room_for(&self, simulation: &Simulation) -> bool {
        2 * simulation.opinion_bytes() <= self.budget
    }

    /// Runs `rounds`, and as few as possible before them. Returns whether it was interrupted.
    fn run(
        &mut self,
        simulation: &mut Simulation,
        rounds: RangeInclusive<u32>,
        mut interrupted: impl FnMut() -> bool,
    ) -> bool {
        let (first, last) = rounds.into_inner();
        // The round wanted is always run, never restored, so that its messages are there to show.
        let is_past = simulation.next_round() > first;
        match self.checkpoints.before(first) {
            Some(checkpoint) if is_past || checkpoint.next_round > simulation.next_round() => {
                simulation.restore(checkpoint)
            }
            None if is_past => simulation.restart(simulation.current_run().setup.clone()),
            _ => {}
        }
        for round in simulation.next_round()..=last {
            simulation.step();
            if round == self.history.len() {
                simulation.add_round_to(&mut self.history);
            }
            if self.checkpoints.wants(round + 1) && self.has_room_for(simulation) {
                self.checkpoints.add(simulation.checkpoint(), self.budget.saturating_sub(self.history.bytes()));
            }
            if interrupted() {
                return true;
            }
        }
        false
    }
}

impl SeekableRun {
    pub const DEFAULT_MIB: u16 = 256;

    pub fn new(setup: Setup) -> Self {
        Self::with_budget(setup, usize::from(Self::DEFAULT_MIB) << 20)
    }

    /// `budget` bounds the bytes of checkpoints and history together.
    pub fn with_budget(setup: Setup, budget: usize) -> Self {
        Self {
            shown_run: Simulation::new(setup.clone()),
            setup,
            run_ahead: None,
            past: PastRounds { history: History::default(), checkpoints: CheckpointStore::default(), budget },
            state: None,
        }
    }

    pub fn history(&self) -> &History {
        &self.past.history
    }

    pub fn state(&self) -> Option<&Arc<RoundState>> {
        self.state.as_ref()
    }

    /// Returns what another run can reuse, if it first differs from this one in the round that is shown, or later.
    pub fn head_start(&self) -> HeadStart {
        let checkpoint = self.state.as_ref().and_then(|state| self.past.checkpoints.before(state.round)).cloned();
        HeadStart { setup: self.setup.clone(), history: self.past.history.clone(), checkpoint }
    }

    /// How many rounds the shown run has behind it, which tells how far a seek has come.
    pub fn rounds_replayed(&self) -> u32 {
        self.shown_run.next_round()
    }

    #[cfg(any(test, feature = "bench"))]
    pub fn bytes(&self) -> usize {
        self.past.checkpoints.bytes() + self.past.history.bytes()
    }

    /// Switches to another setup, and keeps what is known of the rounds before the first one in which the two differ.
    pub fn set_setup(&mut self, setup: &Setup) {
        let Some(changed) = self.setup.first_difference(setup) else { return };
        self.setup = setup.clone();
        self.past.history.truncate(changed);
        self.past.checkpoints.forget_from(changed);
        self.state.take_if(|state| state.round >= changed);
        self.run_ahead.take_if(|run_ahead| changed == 0 || run_ahead.next_round() > changed);
        if let Some(run_ahead) = &mut self.run_ahead {
            run_ahead.follow(setup.clone());
        }
        if changed == 0 || self.shown_run.next_round() > changed {
            self.shown_run.restart(setup.clone());
        } else {
            self.shown_run.follow(setup.clone());
        }
    }

    pub fn has_met(&self, target: SeekTarget) -> bool {
        self.shows(target.round) && self.past.history.len() > target.horizon.min(MAX_ROUNDS)
    }

    fn shows(&self, round: u32) -> bool {
        self.state.as_ref().is_some_and(|state| state.round == round.min(MAX_ROUNDS))
    }

    /// Works until `target` is met or `interrupted` says so, which is asked after every round.
    pub fn work(&mut self, target: SeekTarget, mut interrupted: impl FnMut() -> bool) {
        let (wanted, horizon) = (target.round.min(MAX_ROUNDS), target.horizon.min(MAX_ROUNDS));
        let shown = self.state.as_ref().map(|state| state.round);
        if shown != Some(wanted) {
            // The run ahead is dropped once the shown run has caught up with it, since it then knows nothing more.
            self.run_ahead.take_if(|ahead| ahead.next_round() <= self.shown_run.next_round());
            // Nobody is shown the messages of the run ahead, and the shown run can use their memory.
            if let Some(run_ahead) = &mut self.run_ahead {
                run_ahead.drop_sent_opinions();
            }
            let was_interrupted = self.past.run(&mut self.shown_run, wanted..=wanted, &mut interrupted);
            let reached = self.shown_run.next_round() - 1;
            if reached == wanted || (target.show_on_the_way && shown.is_some_and(|shown| reached > shown)) {
                self.state = Some(Arc::new(self.shown_run.state()));
            }
            if was_interrupted {
                return;
            }
        }
        let first_unknown = self.past.history.len();
        if first_unknown <= horizon {
            let run_ahead = self.run_ahead.get_or_insert_with(|| self.shown_run.duplicate());
            self.past.run(run_ahead, first_unknown..=horizon, &mut interrupted);
        }
        if self.past.history.len() > horizon && !self.past.has_room_for(&self.shown_run) {
            self.run_ahead = None;
        }
    }

    /// Does all the work, with a pause after each round.
    pub async fn seek(&mut self, round: u32, horizon: u32) -> Arc<RoundState> {
        let target = SeekTarget { round, horizon, show_on_the_way: false };
        loop {
            self.work(target, || true);
            if self.has_met(target)
                && let Some(state) = &self.state
            {
                return state.clone();
            }
            pause().await;
        }
    }
}
