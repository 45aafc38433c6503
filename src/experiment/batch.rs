//! Independent trials on all cores. Each has its own seed, so no result depends on the number of threads.

use std::sync::Arc;

use crate::error::{Result, ensure};
use crate::limits::MAX_TRIALS;
use crate::network::Recipe;
use crate::pausable::try_in_parallel;
use crate::progress::Progress;
use crate::protocol::derive_seed;
use crate::scene::{Rules, Scene, Setup};
use crate::simulation::{Metrics, Milestones, Simulation};
use crate::words::grouped;

/// Only this many trials keep their curves, so that memory does not grow with a long batch.
const CURVES: u32 = 100;

/// What is drawn afresh for each trial.
#[derive(Clone, Debug)]
pub enum Varying {
    NetworkAndObservations(Recipe),
    Observations(Arc<Scene>),
}

/// The milestone by which trials are timed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Timing {
    /// The paper's estimate. A trial stops as soon as that is known.
    TMax,
    /// The round from which no opinion is wrong. For that, every trial runs whole, to the batch's last round.
    RightFrom,
}

impl Timing {
    /// Returns none for a trial that did not reach this milestone.
    pub fn of(self, trial: &Trial) -> Option<u32> {
        match self {
            Self::TMax => trial.t_max,
            Self::RightFrom => trial.right_from,
        }
    }

    pub fn unfinished(self, trials: &[Trial]) -> usize {
        trials.iter().filter(|trial| self.of(trial).is_none()).count()
    }

    /// Returns the title of an axis, in which every second part is a subscript.
    pub fn title(self) -> &'static [&'static str] {
        match self {
            Self::TMax => &["Estimated rounds to learn (t", "max", ")"],
            Self::RightFrom => &["Round from which all is learned"],
        }
    }
}

#[derive(Clone, Debug)]
pub struct Batch {
    pub varying: Varying,
    pub timing: Timing,
    pub trials: u32,
    /// A trial gives up after this round.
    pub rounds: u32,
    pub seed: u64,
    /// The number of rounds for which each of the first `CURVES` trials keeps its error curve.
    pub curve_rounds: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ErrorBand {
    pub mean: f32,
    pub least: f32,
    pub most: f32,
}

impl From<&Metrics> for ErrorBand {
    fn from(metrics: &Metrics) -> Self {
        Self { mean: metrics.mse as f32, least: metrics.error_min, most: metrics.error_max }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Trial {
    pub index: u32,
    pub seed: u64,
    pub t_f: Option<u32>,
    /// None for a trial that did not finish.
    pub t_max: Option<u32>,
    /// This is none if the last round has a wrong opinion, and for a trial that was not run whole.
    pub right_from: Option<u32>,
    pub rounds_run: u32,
    /// How many rounds from [`Batch::first_late_round`] on had a wrong opinion.
    pub late_wrong_rounds: u32,
    pub curve: Vec<ErrorBand>,
}

impl Trial {
    /// Returns whether wrong opinions came back in the late rounds, after a stretch without any.
    pub fn has_relapsed(&self) -> bool {
        let is_wrong_after = |t_max| self.right_from.is_none_or(|right_from| right_from > t_max);
        self.late_wrong_rounds > 0 && self.t_max.is_some_and(is_wrong_after)
    }
}

impl Batch {
    pub const DEFAULT_TRIALS: u32 = 500;
    pub const DEFAULT_ROUNDS: u32 = 1000;

    pub fn new(varying: Varying, trials: u32) -> Self {
        Self {
            varying,
            timing: Timing::TMax,
            trials,
            rounds: Self::DEFAULT_ROUNDS,
            seed: Rules::DEFAULT_SEED,
            curve_rounds: 0,
        }
    }

    /// The second half of a run counts as late.
    pub fn first_late_round(&self) -> u32 {
        self.rounds / 2
    }

    pub fn validate(&self) -> Result<()> {
        ensure((1..=MAX_TRIALS).contains(&self.trials), || {
            format!("The number of trials must be from 1 to the limit of {}.", grouped(MAX_TRIALS))
        })?;
        Setup::check_round(self.rounds)?;
        match &self.varying {
            Varying::NetworkAndObservations(recipe) => recipe.validate(),
            Varying::Observations(scene) => ensure(
                scene.setup.rules.measurements.is_none(),
                || "This scene replays measured hints, so every trial would be the same. Trials need hints that are drawn.",
            ),
        }
    }

    /// Returns the scene whose run is exactly that of the trial with this seed.
    pub fn scene(&self, seed: u64) -> Result<Scene> {
        match &self.varying {
            Varying::NetworkAndObservations(recipe) => Scene::generate(recipe, seed),
            Varying::Observations(scene) => Ok(Scene {
                setup: scene.setup.clone().with_seed(seed),
                placement: scene.placement.clone(),
                ..Scene::new(&scene.title, scene.setup.clone())
            }),
        }
    }

    /// Runs in the current thread pool. `report` sees each trial as it ends; the result is in order.
    pub async fn run(&self, progress: &Progress, report: impl Fn(&Trial) + Sync) -> Result<Vec<Trial>> {
        self.validate()?;
        if let Varying::Observations(scene) = &self.varying {
            scene.setup.check_link_limit(0..=self.rounds).await?;
        }
        let one_trial = async |simulation: &mut Option<Simulation>, index: usize| {
            let trial = self.trial(index as u32, simulation, progress).await?;
            report(&trial);
            progress.advance();
            Ok(trial)
        };
        try_in_parallel(self.trials as usize, 1, one_trial).await
    }

    async fn trial(&self, index: u32, reused: &mut Option<Simulation>, progress: &Progress) -> Result<Trial> {
        let seed = derive_seed(self.seed, index);
        // A trial times only the learning.
        let setup = self.scene(seed)?.setup.with_agreement(None);
        let last_change = setup.last_change_by(self.rounds);
        let simulation = match reused {
            Some(simulation) => {
                simulation.restart(setup);
                simulation
            }
            None => reused.insert(Simulation::new(setup)),
        };
        let wanted = if index < CURVES { self.curve_rounds.min(self.rounds + 1) as usize } else { 0 };
        let is_whole = self.timing == Timing::RightFrom;
        let mut curve = Vec::with_capacity(wanted);
        let mut milestones = Milestones::default();
        let mut late_wrong_rounds = 0;
        while milestones.rounds <= self.rounds && (is_whole || !milestones.has_final_t_max(last_change)) {
            progress.pause().await?;
            if curve.len() < wanted {
                let metrics = simulation.step();
                milestones.record(&metrics);
                curve.push(ErrorBand::from(&metrics));
            } else {
                simulation.step_milestones(&mut milestones);
            }
            if milestones.rounds > self.first_late_round() && milestones.right_from.is_none() {
                late_wrong_rounds += 1;
            }
        }
        while curve.len() < wanted {
            progress.pause().await?;
            curve.push(ErrorBand::from(&simulation.step()));
        }
        Ok(Trial {
            index,
            seed,
            t_f: milestones.t_f,
            t_max: milestones.t_max,
            right_from: milestones.right_from.filter(|_| is_whole),
            rounds_run: milestones.rounds,
            late_wrong_rounds,
            curve,
        })
    }
}
