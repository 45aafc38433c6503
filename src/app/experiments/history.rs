//! The studies that have been started, each of which stays until it is dismissed.

use bevy::prelude::*;
use bevy_egui::egui::{self, Button, Ui};

use super::agreement::AgreementRun;
use super::requests::StudyAction;
use super::study_run::StudyRun;
use crate::app::action::Actions;
use crate::app::frame::{FrameSet, ProgressTicker, WindowFrame};
use crate::app::platform::Workers;
use crate::app::ui::widgets::strong;
use crate::progress::Progress;
use crate::words::shorten;

pub fn plugin(app: &mut App) {
    app.init_resource::<Experiments>()
        .add_observer(apply)
        .add_systems(WindowFrame, (collect.in_set(FrameSet::Collect), show_progress.in_set(FrameSet::Finish)));
}

/// They outlive the scene, since opening one of their trials replaces that.
#[derive(Resource, Default)]
pub struct Experiments {
    /// Oldest first.
    all: Vec<Experiment>,
    /// The index of the one that is showing.
    shown: usize,
    started: u64,
}

pub struct Experiment {
    /// It counts the studies from 1, and so tells two of the same title apart.
    pub number: u64,
    pub run: Run,
}

pub enum Run {
    Trials(StudyRun),
    Agreement(AgreementRun),
}

impl Run {
    fn title(&self) -> &str {
        match self {
            Self::Trials(run) => &run.study.title,
            Self::Agreement(_) => AgreementRun::TITLE,
        }
    }

    /// Returns none once it has ended.
    fn progress(&self) -> Option<&Progress> {
        match self {
            Self::Trials(run) => run.job.as_ref().map(|job| &job.progress),
            Self::Agreement(run) => run.job.as_ref().map(|job| &job.progress),
        }
    }

    fn has_results(&self) -> bool {
        match self {
            Self::Trials(run) => run.trials.iter().any(|trials| !trials.is_empty()),
            Self::Agreement(run) => !run.results.is_empty(),
        }
    }

    fn cancel(&mut self) {
        match self {
            Self::Trials(run) => run.job = None,
            Self::Agreement(run) => run.job = None,
        }
    }
}

impl Experiments {
    pub fn shown(&self) -> Option<&Experiment> {
        self.all.get(self.shown)
    }

    pub fn shown_trials(&self) -> Option<&StudyRun> {
        match &self.shown()?.run {
            Run::Trials(run) => Some(run),
            Run::Agreement(_) => None,
        }
    }

    fn add(&mut self, run: Run) {
        self.started += 1;
        self.shown = self.all.len();
        self.all.push(Experiment { number: self.started, run });
    }

    fn remove(&mut self, index: usize) {
        self.all.remove(index);
        if self.shown > index || self.shown == self.all.len() {
            self.shown = self.shown.saturating_sub(1);
        }
    }

    #[cfg(test)]
    pub fn cancel_all(&mut self) {
        for experiment in &mut self.all {
            experiment.run.cancel();
        }
    }

    /// Shows a button for each study if there are several, and the heading of the one that is showing.
    pub(super) fn show_heading(&self, ui: &mut Ui, actions: &mut Actions) {
        let Some(Experiment { run, .. }) = self.shown() else { return };
        if self.all.len() > 1 {
            ui.horizontal_wrapped(|ui| {
                for (index, Experiment { number, run }) in self.all.iter().enumerate() {
                    let label = format!("{number}. {}", shorten(run.title(), 32));
                    if ui.add(Button::new(label).selected(index == self.shown)).clicked() {
                        actions.send(StudyAction::Show(index));
                    }
                }
            });
        }
        ui.horizontal_wrapped(|ui| {
            ui.label(strong(run.title(), 18.0));
            if let Some(progress) = run.progress() {
                ui.add(egui::ProgressBar::new(progress.fraction()).desired_width(160.0).show_percentage());
                if ui.button("Cancel").clicked() {
                    actions.send(StudyAction::Cancel);
                }
            } else if ui.button("Dismiss these results").clicked() {
                actions.send(StudyAction::Dismiss);
            }
        });
    }
}

fn apply(action: On<StudyAction>, mut experiments: ResMut<Experiments>, workers: Res<Workers>) {
    let (shown, count) = (experiments.shown, experiments.all.len());
    let run = experiments.all.get_mut(shown).map(|experiment| &mut experiment.run);
    match (&*action, run) {
        (StudyAction::Start(study, chart), _) => {
            experiments.add(Run::Trials(StudyRun::start(study.clone(), *chart, &workers)));
        }
        (&StudyAction::StartAgreement(study), _) => {
            experiments.add(Run::Agreement(AgreementRun::start(study, &workers)))
        }
        (&StudyAction::Show(index), _) if index < count => experiments.shown = index,
        (&StudyAction::Choose(chart, arm), Some(Run::Trials(run))) if arm < run.trials.len() => {
            run.chart = chart;
            run.arm = arm;
        }
        (StudyAction::Cancel, Some(run)) if run.has_results() => run.cancel(),
        (StudyAction::Cancel | StudyAction::Dismiss, Some(_)) => experiments.remove(shown),
        _ => {}
    }
}

fn collect(mut experiments: ResMut<Experiments>, mut actions: Actions) {
    for index in (0..experiments.all.len()).rev() {
        let run = &mut experiments.all[index].run;
        let outcome = match run {
            Run::Trials(run) => run.collect(),
            Run::Agreement(run) => run.collect(),
        };
        if let Err(error) = outcome {
            actions.report(&error);
            if !run.has_results() {
                experiments.remove(index);
            }
        }
    }
}

fn show_progress(experiments: Res<Experiments>, mut ticker: ProgressTicker) {
    if experiments.all.iter().any(|experiment| experiment.run.progress().is_some()) {
        ticker.tick();
    }
}
