//! The Experiments view: choose a study on one side, and watch its trials come in on the other.

use std::sync::Arc;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{self, CentralPanel, Frame, Panel, Ui};

use super::agreement::AgreementForm;
use super::choice::StudyForm;
use super::history::{Experiments, Run};
use super::requests::StudyAction;
use super::results::{self, ResultsView};
use super::worlds::ChosenWorlds;
use crate::app::action::Actions;
use crate::app::command::Command;
use crate::app::current_frame::CurrentFrame;
use crate::app::platform::Workers;
use crate::app::ui::access::naming::name_region;
use crate::app::ui::buttons::menu;
use crate::app::ui::widgets::is_upright_phone;

#[derive(SystemParam)]
pub struct Forms<'w, 's> {
    learning: Local<'s, StudyForm>,
    agreement: Local<'s, AgreementForm>,
    worlds: ResMut<'w, ChosenWorlds>,
}

pub fn show(
    InMut(ui): InMut<Ui>,
    frame: Res<CurrentFrame>,
    workers: Res<Workers>,
    experiments: Res<Experiments>,
    mut forms: Forms,
    mut results: Local<ResultsView>,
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
        name_region(ui, "Studies");
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            choose_study(ui, &frame, &mut forms, &mut actions);
        });
    });
    CentralPanel::no_frame().frame(Frame::new().inner_margin(18)).show(ui, |ui| {
        name_region(ui, "Results");
        let height = ui.available_height();
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            let bottom = ui.cursor().top() + height;
            let Some(experiment) = experiments.shown() else {
                ui.weak("One run is an anecdote. Choose a study, and its trials appear here.");
                return;
            };
            experiments.show_heading(ui, &mut actions);
            ui.horizontal_wrapped(|ui| {
                menu(ui, "Export", |ui| experiments.export_items(ui, &mut actions));
                if let Run::Trials(run) = &experiment.run {
                    results::trial_buttons(ui, run, &mut actions);
                }
            });
            match &experiment.run {
                Run::Agreement(run) => run.show(ui, frame.theme, bottom),
                Run::Trials(run) => {
                    results.show(ui, &frame, (experiment.number, run), &workers, &mut actions, bottom);
                }
            }
        });
    });
}

fn choose_study(ui: &mut Ui, frame: &CurrentFrame, forms: &mut Forms, actions: &mut Actions) {
    if ui.button("← Back to the network").clicked() {
        actions.run(Command::Experiments);
    }
    let started = forms.learning.show(ui, frame, &mut forms.worlds, actions);
    forms.agreement.show(ui, actions);
    let Some((study, chart)) = started else { return };
    match study.and_then(|study| study.validate().map(|()| study)) {
        Ok(study) => actions.send(StudyAction::Start(Arc::new(study), chart)),
        Err(error) => actions.tell(error.to_string()),
    }
}
