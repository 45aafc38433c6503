//! The open scene, with its edits and undo.

mod changes;
pub mod edit_list;
mod loading;
mod open_document;

use bevy::prelude::*;

pub use loading::{LoadedScene, OpenScene, SceneSource, builtin_buttons};
pub use open_document::{AgentsAdded, OpenDocument, SceneChanged};

use super::action::{Actions, CommandRules, CommandStates};
use super::command::Command;
use super::frame::{Egui, FrameSet, WindowFrame};
use super::notices::{Notices, WayBack};
use super::scene_state;

/// The name of the undo step that makes a recording the scene's script.
pub const RECORDING_STEP: &str = "Record";

/// The name of the undo step that makes the world beside the present one the one that is edited.
pub const SWAPPING_STEP: &str = "Edit the other world";

pub fn plugin(app: &mut App) {
    app.add_plugins(edit_list::plugin)
        .add_observer(replace_document)
        .add_observer(run_command)
        .add_observer(undo_or_redo_from_notice)
        .add_systems(CommandRules, state_rules)
        .add_systems(WindowFrame, withdraw_stale_undo.in_set(FrameSet::View))
        .add_systems(WindowFrame, end_adjusting.after(FrameSet::Draw).before(FrameSet::Finish));
}

/// Replaces the open scene without asking about unsaved work, so it is sent only after the safeguard has approved. All
/// other code sends [`OpenScene`].
#[derive(Event)]
pub struct ReplaceDocument(pub LoadedScene);

fn replace_document(new: On<ReplaceDocument>, mut commands: Commands) {
    commands.insert_resource(OpenDocument::new(&new.0));
    commands.queue(scene_state::renew_all);
}

fn run_command(command: On<Command>, mut document: ResMut<OpenDocument>, mut actions: Actions) {
    let before = document.scene().clone();
    match *command {
        Command::Undo => {
            document.undo();
            // Nothing on the canvas shows that a script has gone, and the next edit would put it out of reach.
            if document.redo_name() == Some(RECORDING_STEP) {
                actions.offer("Undo has taken back the whole recording.", WayBack::Redo(document.revision()));
            }
        }
        Command::Redo => document.redo(),
        _ => return,
    }
    // Undo is no new step: the run that it takes back must not stay on the plot as the one from before a change.
    document.announce_change(&mut actions, &before, *command == Command::Redo);
}

fn state_rules(document: Res<OpenDocument>, mut states: ResMut<CommandStates>) {
    states.require(Command::Undo, document.undo_name().is_some());
    states.require(Command::Redo, document.redo_name().is_some());
}

fn undo_or_redo_from_notice(way_back: On<WayBack>, mut actions: Actions) {
    match *way_back {
        WayBack::Undo(_) => actions.run(Command::Undo),
        WayBack::Redo(_) => actions.run(Command::Redo),
        WayBack::BringBack(_)
        | WayBack::Recover(_)
        | WayBack::StartLesson
        | WayBack::SaveAgain
        | WayBack::SwitchRadioOff
        | WayBack::SendFile => {}
    }
}

pub fn withdraw_stale_undo(document: Res<OpenDocument>, mut notices: ResMut<Notices>) {
    notices.withdraw(|way_back| matches!(way_back, WayBack::Undo(revision) | WayBack::Redo(revision) if revision != document.revision()));
}

/// One drag of a slider or one stretch of typing is one undo step.
fn end_adjusting(egui: Res<Egui>, mut document: ResMut<OpenDocument>) {
    if !egui.input(|input| input.pointer.any_down()) && !egui.text_edit_focused() {
        document.finish_gesture();
    }
}
