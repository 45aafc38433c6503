//! The study of agreeing among liars, which is none of the paper's.

use bevy::prelude::*;
use bevy_egui::egui::{DragValue, Grid, ProgressBar, ScrollArea, Sense, Ui};
use strum::VariantArray;

use super::study_run::StudyAction;
use crate::app::action::Actions;
use crate::app::frame::{FrameSet, ProgressTicker, WindowFrame};
use crate::app::platform::{Job, Workers};
use crate::app::ui::widgets::{choice, field, figure, note, section, strong};
use crate::error::Result;
use crate::experiment::{AgreementStudy, ErrorsAtShare};
use crate::network::Topology;
use crate::picture::{Theme, errors_by_share};
use crate::protocol::agreement::Method;
use crate::scene::Agreement;
use crate::words::count;

pub fn plugin(app: &mut App) {
    app.init_resource::<AgreementExperiment>()
        .add_observer(start)
        .add_observer(cancel)
        .add_observer(make_way)
        .add_systems(WindowFrame, (collect.in_set(FrameSet::Collect), tick.in_set(FrameSet::Finish)));
}

/// The study of agreeing shows in place of the other studies, until one of those is started.
#[derive(Resource, Default)]
pub struct AgreementExperiment(pub Option<AgreementRun>);

pub struct AgreementRun {
    study: AgreementStudy,
    job: Option<Job<Result<Vec<ErrorsAtShare>>>>,
    results: Vec<ErrorsAtShare>,
}

#[derive(Event)]
struct StartAgreementStudy(AgreementStudy);

fn start(request: On<StartAgreementStudy>, mut experiment: ResMut<AgreementExperiment>, workers: Res<Workers>) {
    let study = request.0;
    let job = workers.spawn("The experiment", async move |progress| {
        Workers::with_a_core_to_spare(async || study.run(progress).await).await
    });
    experiment.0 = Some(AgreementRun { study, job: Some(job), results: Vec::new() });
}

#[derive(Event)]
struct CancelAgreementStudy;

fn cancel(_: On<CancelAgreementStudy>, mut experiment: ResMut<AgreementExperiment>) {
    experiment.0 = None;
}

fn make_way(_: On<StudyAction>, mut experiment: ResMut<AgreementExperiment>) {
    experiment.0 = None;
}

fn collect(mut experiment: ResMut<AgreementExperiment>, mut actions: Actions) {
    let Some(run) = &mut experiment.0 else { return };
    match Job::finished(&mut run.job) {
        Some(Ok(results)) => run.results = results,
        Some(Err(error)) => actions.report(&error),
        None => {}
    }
}

fn tick(experiment: Res<AgreementExperiment>, mut ticker: ProgressTicker) {
    if experiment.0.as_ref().is_some_and(|run| run.job.is_some()) {
        ticker.tick();
    }
}

pub struct AgreementForm(AgreementStudy);

impl Default for AgreementForm {
    fn default() -> Self {
        Self(AgreementStudy { topology: Topology::ErdosRenyi, trim: Agreement::default().trim, trials: 100 })
    }
}

impl AgreementForm {
    pub fn show(&mut self, ui: &mut Ui, actions: &mut Actions) {
        section(ui, "Beyond the paper", true, |ui| {
            note(ui, "Four ways to agree on a value, among ever more liars.");
            choice(ui, &mut self.0.topology, &[(Topology::ErdosRenyi, "Erdős–Rényi"), (Topology::Cyclic, "Cyclic")]);
            ui.horizontal(|ui| {
                field(ui, "Trim", DragValue::new(&mut self.0.trim).range(0..=50).speed(0.1));
                field(ui, "Trials of each", DragValue::new(&mut self.0.trials).range(1..=10_000));
            });
            if ui.button("Agreeing among liars").clicked() {
                actions.send(StartAgreementStudy(self.0));
            }
        });
    }
}

impl AgreementRun {
    /// The chart takes what is left of `height`.
    pub fn show(&self, ui: &mut Ui, theme: &Theme, actions: &mut Actions, height: f32) {
        let top = ui.cursor().top();
        ui.horizontal_wrapped(|ui| {
            ui.label(strong("Agreeing among liars", 18.0));
            if let Some(job) = &self.job {
                ui.add(ProgressBar::new(job.progress.fraction()).desired_width(160.0).show_percentage());
                if ui.button("Cancel").clicked() {
                    actions.send(CancelAgreementStudy);
                }
            }
        });
        let AgreementStudy { topology, trim, trials } = self.study;
        note(
            ui,
            format!(
                "Not from the paper. {topology} networks of {} honest agents, with readings from 10 to 50, a claim of 100 and trim {trim}, \
             after {} rounds. Lines and figures are medians of {}, and each band holds the middle 80%.",
                AgreementStudy::LEGITIMATE,
                AgreementStudy::ROUNDS,
                count(trials as usize, "trial"),
            ),
        );
        if self.results.is_empty() {
            return;
        }
        let grid = Grid::new("errors").spacing([12.0, 2.0]).min_row_height(0.0).min_col_width(20.0);
        ScrollArea::horizontal().show(ui, |ui| grid.show(ui, |ui| self.table(ui)));
        let room = (height - (ui.cursor().top() - top) - 10.0).max(220.0);
        figure(ui, room, Sense::hover(), "Chart", |picture, rect, _| {
            errors_by_share(picture, rect, theme, &self.results)
        });
    }

    fn table(&self, ui: &mut Ui) {
        ui.weak("Liars");
        for at in &self.results {
            ui.weak(format!("{:.0}%", at.percent()));
        }
        ui.end_row();
        for &method in Method::VARIANTS {
            ui.label(method.label());
            for at in &self.results {
                ui.label(format!("{:.1}", at.errors[method].median));
            }
            ui.end_row();
        }
    }
}
