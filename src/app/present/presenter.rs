//! What presenter mode adds to a slide: the keys of a remote control, and the blank screen.

use bevy::prelude::*;
use bevy_egui::egui::{Color32, Sense, Ui};

use super::script_player::ScriptPlayer;
use crate::app::action::{Actions, CommandRules, CommandStates};
use crate::app::command::{Clicker, Command};
use crate::app::workspace::Workspace;

pub fn plugin(app: &mut App) {
    app.add_systems(CommandRules, listen_to_clicker);
}

fn listen_to_clicker(workspace: Res<Workspace>, player: Res<ScriptPlayer>, mut states: ResMut<CommandStates>) {
    states.clicker = workspace.is_presenting.then_some(Clicker { has_pages: player.playing.is_some() });
}

/// A black screen, which a click ends.
pub fn show_blank(InMut(ui): InMut<Ui>, mut actions: Actions) {
    ui.painter().rect_filled(ui.max_rect(), 0.0, Color32::BLACK);
    if ui.interact(ui.max_rect(), ui.id().with("blank"), Sense::CLICK).clicked() {
        actions.run(Command::Blank);
    }
}
