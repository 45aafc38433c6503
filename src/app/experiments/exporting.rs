//! What can be exported of the study that is showing, and the copy of it from which that is written.

use bevy::prelude::Event;
use bevy_egui::egui::Ui;

use super::agreement::AgreementRun;
use super::history::{Experiments, Run};
use super::requests::ChartKind;
use super::study_run::{StudyRun, bounds_of_first_trial};
use crate::app::action::Actions;
use crate::error::{Error, Result};
use crate::experiment::{ErrorsAtShare, summary_csv, trials_csv};
use crate::picture::{Figure, StudyChart, Theme, errors_by_share};
use crate::scene::Scene;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StudyTable {
    /// The numbers that the chart draws.
    Chart,
    Trials,
    Summary,
}

/// Asks to export a part of the study that is showing. `record` observes this.
#[derive(Event, Clone, Copy)]
pub enum ExportStudy {
    /// The chart, with the ending of its file name.
    Chart(&'static str),
    Figure,
    Table(StudyTable),
}

/// A study's results at one moment, which a worker can have.
pub enum StudyCopy {
    Trials(Box<StudyRun>),
    Agreement(Vec<ErrorsAtShare>),
}

impl StudyCopy {
    pub async fn chart(&self, theme: &Theme) -> StudyChart<'_> {
        match self {
            Self::Trials(run) if run.chart == ChartKind::Bounds => {
                let bounds = bounds_of_first_trial(&run.study.arms[run.arm].batch).await;
                run.chart(theme, bounds.ok().as_ref())
            }
            Self::Trials(run) => run.chart(theme, None),
            Self::Agreement(results) => StudyChart::Lines(errors_by_share(theme, results)),
        }
    }

    pub async fn csv(&self, table: StudyTable) -> String {
        match (self, table) {
            (Self::Trials(run), StudyTable::Trials) => trials_csv(&run.study, &run.trials),
            (Self::Trials(run), StudyTable::Summary) => summary_csv(&run.study, &run.trials),
            (Self::Trials(_), StudyTable::Chart) | (Self::Agreement(_), _) => self.chart(Figure::theme()).await.csv(),
        }
    }
}

impl Experiments {
    pub fn copy_of_shown(&self) -> Result<StudyCopy> {
        match &self.shown().ok_or_else(|| Error::new("There is no study to export."))?.run {
            Run::Trials(run) => Ok(StudyCopy::Trials(Box::new(run.so_far()))),
            Run::Agreement(run) if run.results.is_empty() => Err(Error::new("The study has no results yet.")),
            Run::Agreement(run) => Ok(StudyCopy::Agreement(run.results.clone())),
        }
    }

    /// Returns the words to name a file of the showing study by. Returns none if that is of the `open` scene as it is,
    /// and so is named after that.
    pub fn name_of_shown(&self, open: &Scene) -> Option<String> {
        let study = match &self.shown()?.run {
            Run::Trials(run) => &run.study,
            Run::Agreement(_) => return Some(AgreementRun::TITLE.into()),
        };
        if study.only_scene().is_none() {
            return Some(study.title.clone());
        }
        study.outdated_scene(open).map(|studied| format!("earlier {}", studied.title))
    }

    /// Lists the exports of the study that is showing.
    pub fn export_items(&self, ui: &mut Ui, actions: &mut Actions) {
        let mut item = |ui: &mut Ui, label: &str, export: ExportStudy| {
            if ui.button(label).clicked() {
                actions.send(export);
            }
        };
        item(ui, "This chart as SVG…", ExportStudy::Chart(".svg"));
        item(ui, "This chart as PNG…", ExportStudy::Chart(".png"));
        item(ui, "This chart as a figure for print…", ExportStudy::Figure);
        ui.separator();
        item(ui, "This chart's numbers as CSV…", ExportStudy::Table(StudyTable::Chart));
        if self.shown_trials().is_some() {
            item(ui, "Every trial as CSV…", ExportStudy::Table(StudyTable::Trials));
            item(ui, "The summaries as CSV…", ExportStudy::Table(StudyTable::Summary));
        }
    }
}
