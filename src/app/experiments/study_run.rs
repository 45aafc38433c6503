//! A study that runs in the background, with its trials as they come in.

use std::sync::{Arc, Mutex, PoisonError};

use super::requests::ChartKind;
use crate::analysis::{Bounds, Overview, Reach};
use crate::app::platform::{Job, Workers};
use crate::error::Result;
use crate::experiment::{Batch, Effort, Study, Trial, mean_curve};
use crate::picture::{
    HistogramRow, Histograms, Pen, StudyChart, Theme, error_curves, exceedance_chart, series_pen, sweep_chart,
};
use crate::protocol::derive_seed;

/// How many seeds answer "Was that luck?", and for how long, unless the user asks for other numbers.
pub(super) const USUAL_EFFORT: Effort = Effort { trials: 1000, rounds: Batch::DEFAULT_ROUNDS };
/// More curves than this cannot be told apart.
const MOST_CURVES: usize = 8;

pub struct StudyRun {
    pub study: Arc<Study>,
    /// The trials of each thing that the study compares (each arm), in the order in which the trials ended.
    pub trials: Vec<Vec<Trial>>,
    /// None once it has ended. Dropping it cancels the study.
    pub job: Option<Job<Result<()>>>,
    pub chart: ChartKind,
    /// The index of the arm that the user has picked.
    pub arm: usize,
    /// The trials that have ended since the last frame, each with its arm.
    arrivals: Arc<Mutex<Vec<(usize, Trial)>>>,
}

impl StudyRun {
    pub(super) fn start(study: Arc<Study>, chart: ChartKind, workers: &Workers) -> Self {
        let arrivals = Arc::<Mutex<Vec<_>>>::default();
        let job = {
            let study = study.clone();
            let arrivals = arrivals.clone();
            workers.spawn("The experiment", async move |progress| {
                progress.expect(study.trials());
                let hand_in = |arm, trial: &Trial| {
                    arrivals.lock().unwrap_or_else(PoisonError::into_inner).push((arm, trial.clone()));
                };
                Workers::with_a_core_to_spare(async || study.run(progress, hand_in).await).await?;
                Ok(())
            })
        };
        Self { trials: vec![Vec::new(); study.arms.len()], study, job: Some(job), chart, arm: 0, arrivals }
    }

    /// Takes in the trials that have ended, and returns the error with which the study has just failed, if any.
    pub(super) fn collect(&mut self) -> Result<()> {
        // The job is checked before the trials are collected, so that none is left behind when the job is seen to end.
        let outcome = Job::finished(&mut self.job);
        for (arm, trial) in self.arrivals.lock().unwrap_or_else(PoisonError::into_inner).drain(..) {
            self.trials[arm].push(trial);
        }
        outcome.unwrap_or(Ok(()))
    }

    /// Returns a copy with the trials that have ended, which gets no more.
    pub(super) fn so_far(&self) -> Self {
        let (study, trials) = (self.study.clone(), self.trials.clone());
        Self { study, trials, job: None, chart: self.chart, arm: self.arm, arrivals: Arc::default() }
    }

    /// Returns the chart that is chosen. `bounds` are those of the arm that is picked.
    pub(super) fn chart(&self, theme: &Theme, bounds: Option<&[Bounds; 2]>) -> StudyChart<'_> {
        let arms = &self.study.arms;
        let timing = arms[self.arm].batch.timing;
        // An exported chart does not stand beside "this scene".
        let label = |arm: usize| self.study.only_scene().map_or(&*arms[arm].label_on_screen, |scene| &*scene.title);
        StudyChart::Lines(match self.chart {
            ChartKind::Histogram => {
                let row = |arm: usize| HistogramRow {
                    label: label(arm),
                    trials: &self.trials[arm],
                    colour: theme.series[arms[arm].world],
                };
                let batches = self.study.shown_with(self.arm).map(row).collect();
                return StudyChart::Histograms(Histograms { batches, timing, marked: None, is_logarithmic: false });
            }
            ChartKind::Sweep => sweep_chart(theme, &self.study, &self.trials),
            ChartKind::Bounds => exceedance_chart(theme, &self.trials[self.arm], timing, bounds),
            ChartKind::Error => {
                let shown = if arms.len() <= MOST_CURVES { 0..arms.len() } else { self.study.shown_with(self.arm) };
                let curves: Vec<_> = shown.clone().map(|arm| (label(arm), mean_curve(&self.trials[arm]))).collect();
                let mut chart = error_curves(theme, &curves, curves.len() <= 2);
                chart.remark = format!("Means of up to 100 trials. {}", chart.remark);
                // Each world keeps its colour, and the dashes tell the rules or values apart.
                let worlds = self.study.worlds.len();
                if worlds > 1 && shown.len() > worlds {
                    for (curve, arm) in chart.curves.iter_mut().zip(shown) {
                        curve.pen =
                            Pen { colour: theme.series[arms[arm].world], ..series_pen(&theme.series, arm / worlds) };
                    }
                }
                chart
            }
        })
    }
}

/// The paper's bounds and the tighter ones, or why there are none.
pub(super) type ArmBounds = Result<[Bounds; 2], &'static str>;

pub(super) async fn bounds_of_first_trial(batch: &Batch) -> ArmBounds {
    let setup = batch.scene(derive_seed(batch.seed, 0)).map_err(|_| "There is no network to bound.")?.setup;
    if setup.last_edit() > Some(0) {
        return Err("The bounds need a network that stays as it is, and this one is edited on the way.");
    }
    let network = setup.network_at(0);
    let Overview { subgraph, forecast } = setup.overview_at(0).await;
    let reach = Reach::of(&subgraph).await;
    Bounds::of(&network, &subgraph, &forecast.assumptions, &setup.rules.observations, reach)
}
