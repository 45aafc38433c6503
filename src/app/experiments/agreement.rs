//! The study of agreeing among liars, which is none of the paper's.

use bevy_egui::egui::{DragValue, Grid, ScrollArea, Sense, Ui};
use strum::VariantArray;

use super::requests::StudyAction;
use crate::app::action::Actions;
use crate::app::platform::{Job, Workers};
use crate::app::ui::widgets::{choice, field, figure, note, section};
use crate::error::Result;
use crate::experiment::{AgreementStudy, ErrorsAtShare};
use crate::network::Topology;
use crate::picture::{Theme, errors_by_share};
use crate::protocol::agreement::Method;
use crate::scene::Agreement;
use crate::words::count;

pub struct AgreementRun {
    study: AgreementStudy,
    pub job: Option<Job<Result<Vec<ErrorsAtShare>>>>,
    /// This is empty until the study has ended.
    pub results: Vec<ErrorsAtShare>,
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
            if ui.button(AgreementRun::TITLE).clicked() {
                actions.send(StudyAction::StartAgreement(self.0));
            }
        });
    }
}

impl AgreementRun {
    pub const TITLE: &str = "Agreeing among liars";

    pub fn start(study: AgreementStudy, workers: &Workers) -> Self {
        let job = workers.spawn("The experiment", async move |progress| {
            Workers::with_a_core_to_spare(async || study.run(progress).await).await
        });
        Self { study, job: Some(job), results: Vec::new() }
    }

    pub fn collect(&mut self) -> Result<()> {
        if let Some(outcome) = Job::finished(&mut self.job) {
            self.results = outcome?;
        }
        Ok(())
    }

    /// The chart reaches down to `bottom`.
    pub fn show(&self, ui: &mut Ui, theme: &'static Theme, bottom: f32) {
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
        let room = (bottom - ui.cursor().top() - 10.0).max(280.0);
        figure(ui, room, Sense::hover(), "Chart", |picture, rect, _| {
            errors_by_share(theme, &self.results).draw(picture, rect, theme)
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
