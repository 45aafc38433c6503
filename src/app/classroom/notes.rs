//! The lecturer's notes of the open page, and the panel that shows them where there is only one screen.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align, Button, Layout, RichText, Ui, vec2};

use crate::app::action::{Actions, CommandRules, CommandStates};
use crate::app::command::Command;
use crate::app::platform::Screens;
use crate::app::present::{PlayingScript, ScriptPlayer};
use crate::app::ui::buttons::command_with;
use crate::app::ui::widgets::strong;
use crate::app::workspace::Workspace;
use crate::picture::text::plain;

pub fn plugin(app: &mut App) {
    app.add_observer(run_command).add_systems(CommandRules, state_rules);
}

fn run_command(command: On<Command>, mut workspace: ResMut<Workspace>, mut screens: ResMut<Screens>) {
    match *command {
        Command::Notes if workspace.is_presenting && screens.has_second && !workspace.shows_notes => {
            screens.is_second_wanted = !screens.is_second_wanted;
        }
        Command::Notes => workspace.shows_notes = !workspace.shows_notes,
        Command::SwapScreens => screens.are_swapped = !screens.are_swapped,
        // Notes that were open for preparing must not come before the room.
        Command::Present => workspace.shows_notes = false,
        _ => {}
    }
}

fn state_rules(
    player: Res<ScriptPlayer>,
    workspace: Res<Workspace>,
    screens: Res<Screens>,
    mut states: ResMut<CommandStates>,
) {
    states.require(Command::Notes, player.playing.is_some() && !workspace.is_embedded);
    states.set_on(Command::Notes, workspace.shows_notes);
    states.require(Command::SwapScreens, workspace.is_presenting && screens.has_second);
}

/// Writes the notes of the page that is shown, or that is being played towards.
pub(super) fn write(ui: &mut Ui, playing: &PlayingScript, size: f32) {
    let show = &playing.position.show;
    let notes = show.pages().get(playing.page() - 1).map(|page| show.notes_of(page)).unwrap_or_default();
    if notes.trim().is_empty() {
        ui.weak("This page has no notes.");
    }
    for paragraph in notes.lines() {
        ui.add(egui::Label::new(RichText::new(plain(paragraph)).size(size)).wrap());
    }
}

pub fn show(InMut(ui): InMut<Ui>, player: Res<ScriptPlayer>, mut actions: Actions) {
    let Some(playing) = &player.playing else { return };
    ui.allocate_ui_with_layout(vec2(ui.available_width(), 26.0), Layout::right_to_left(Align::Center), |ui| {
        command_with(ui, &mut actions, Command::Notes, Button::new("Hide"));
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.label(strong("Notes", 15.0)));
    });
    egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| write(ui, playing, 13.5));
}
