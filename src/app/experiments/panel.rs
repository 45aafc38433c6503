//! The Experiments view: choose a study on one side, and watch its trials come in on the other.

use std::sync::Arc;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{self, CentralPanel, Frame, Panel, Ui};

use super::agreement::{AgreementExperiment, AgreementForm};
use super::choice::StudyForm;
use super::results::ResultsView;
use super::study_run::{Experiment, StudyAction};
use crate::app::action::Actions;
use crate::app::command::Command;
use crate::app::current_frame::CurrentFrame;
use crate::app::platform::Workers;
use crate::app::ui::widgets::is_upright_phone;

#[derive(SystemParam)]
pub struct AgreementPart<'w, 's> {
    form: Local<'s, AgreementForm>,
    experiment: Res<'w, AgreementExperiment>,
}

#[derive(SystemParam)]
pub struct LearningPart<'w, 's> {
    form: Local<'s, StudyForm>,
    results: Local<'s, ResultsView>,
    experiment: Res<'w, Experiment>,
}

pub fn show(
    InMut(ui): InMut<Ui>,
    frame: Res<CurrentFrame>,
    workers: Res<Workers>,
    mut learning: LearningPart,
    mut agreement: AgreementPart,
    mut actions: Actions,
) {
    let room = ui.available_size();
    let studies = if is_upright_phone(ui.ctx()) {
        Panel::top("studies above").exact_size(0.36 * room.y)
    } else {
        Panel::left("studies").exact_size((0.4 * room.x).min(310.0))
    };
    let background = Frame::new().fill(frame.theme.panel).inner_margin(14);
    studies.resizable(false).show_separator_line(false).frame(background).show(ui, |ui| {
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            choose_study(ui, &frame, &mut learning, &mut agreement.form, &mut actions);
        });
    });
    CentralPanel::no_frame().frame(Frame::new().inner_margin(18)).show(ui, |ui| {
        let height = ui.available_height();
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            if let Some(run) = &agreement.experiment.0 {
                run.show(ui, frame.theme, &mut actions, height);
            } else if let Some(run) = &learning.experiment.0 {
                learning.results.show(ui, &frame, run, &workers, &mut actions, height);
            } else {
                ui.weak("One run is an anecdote. Choose a study, and its trials appear here.");
            }
        });
    });
}

fn choose_study(
    ui: &mut Ui,
    frame: &CurrentFrame,
    learning: &mut LearningPart,
    agreement: &mut AgreementForm,
    actions: &mut Actions,
) {
    if ui.button("← Back to the network").clicked() {
        actions.run(Command::Experiments);
    }
    let started = learning.form.show(ui, &frame.scene);
    agreement.show(ui, actions);
    let Some((study, chart)) = started else { return };
    match study.and_then(|study| study.validate().map(|()| study)) {
        Ok(study) => {
            learning.results.start_with(chart);
            actions.send(StudyAction::Start(Arc::new(study)));
        }
        Err(error) => actions.tell(error.to_string()),
    }
}
