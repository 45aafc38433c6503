//! The radio's settings under Build, and the selected agent's range and route under Understand.

use std::sync::Arc;

use bevy::prelude::*;
use bevy_egui::egui::Ui;

use crate::app::action::Actions;
use crate::app::command::Command;
use crate::app::current_frame::CurrentFrame;
use crate::app::document::OpenDocument;
use crate::app::editing::EditNetwork;
use crate::app::ui::buttons;
use crate::app::ui::widgets::{checkbox, distance, field, note, section};
use crate::network::radio::Radio;
use crate::network::{AgentIndex, Edit};

pub fn plugin(app: &mut App) {
    app.add_observer(set);
}

#[derive(Event, Clone, Copy)]
enum RadioSetting {
    Range(f64),
    Speed(f64),
    Remember(bool),
}

fn set(setting: On<RadioSetting>, mut document: ResMut<OpenDocument>, mut actions: Actions) {
    let step = match *setting {
        RadioSetting::Range(_) => "Change the usual range",
        RadioSetting::Speed(_) => "Change the robots' speed",
        RadioSetting::Remember(true) => "Remember evidence out of range",
        RadioSetting::Remember(false) => "Forget evidence out of range",
    };
    document.try_adjust(&mut actions, step, |scene| {
        let Some(radio) = scene.setup.rules.radio.as_mut().map(Arc::make_mut) else { return Ok(()) };
        match *setting {
            RadioSetting::Range(range) => radio.range = range,
            RadioSetting::Speed(speed) => radio.speed = speed,
            RadioSetting::Remember(remember) => radio.remember = remember,
        }
        radio.validate()
    });
}

pub fn show_settings(InMut(ui): InMut<Ui>, frame: Res<CurrentFrame>, mut actions: Actions) {
    section(ui, "Radio", false, |ui| {
        note(
            ui,
            "With a radio, nobody draws links. Each agent reaches whoever stands within its range. These settings hold for the whole run.",
        );
        buttons::command(ui, &mut actions, Command::Radio);
        let Some(radio) = &frame.scene.setup.rules.radio else { return };
        let Radio { mut range, mut speed, mut remember, ranges: _, routes: _ } = **radio;
        if field(ui, "Speed, per round", distance(&mut speed).speed(0.1)).changed() {
            actions.send(RadioSetting::Speed(speed));
        }
        if field(ui, "Usual range", distance(&mut range))
            .on_hover_text("For agents that have none of their own")
            .changed()
        {
            actions.send(RadioSetting::Range(range));
        }
        checkbox(ui, &mut remember, "Memory of senders that have left");
        if remember != radio.remember {
            actions.send(RadioSetting::Remember(remember));
        }
    });
}

/// Shows nothing without a radio.
pub fn show_robot(ui: &mut Ui, frame: &CurrentFrame, actions: &mut Actions, agent: AgentIndex) {
    let Some(fleet) = frame.state.fleet() else { return };
    let mut range = fleet.range_of(agent);
    if field(ui, "Its range", distance(&mut range)).changed() {
        actions.send(EditNetwork::Tune(Edit::SetRange(frame.network().name(agent).clone(), range)));
    }
    ui.horizontal_wrapped(|ui| {
        buttons::command(ui, actions, Command::DrawRoute);
        if actions.states.can(Command::StandStill) {
            buttons::command(ui, actions, Command::StandStill);
        }
    });
}
