//! Puts a scene in place of the open one, once the safeguard has approved.

use bevy::prelude::*;

use super::autosave::Autosave;
use super::recovery::AbandonedWork;
use super::requests::{Approved, Pending};
use super::saving::UseFile;
use super::set_aside::ResumeSetAside;
use crate::app::action::Actions;
use crate::app::canvas::PlaceAgents;
use crate::app::command::Command;
use crate::app::document::{LinkedPlace, LoadedScene, ReplaceDocument, SceneSource};
use crate::app::playback::Transport;
use crate::app::present::ScriptAction;
use crate::app::workspace::Workspace;

pub fn plugin(app: &mut App) {
    app.add_observer(open_blank).add_observer(open).add_observer(adopt_source);
}

#[derive(Event)]
struct AdoptSource(SceneSource);

fn open_blank(command: On<Command>, mut actions: Actions) {
    if *command == Command::New {
        actions.open_or_report(LoadedScene::blank());
    }
}

fn open(approved: On<Approved>, mut workspace: ResMut<Workspace>, mut actions: Actions) {
    let Pending::Open(loaded) = &approved.0 else { return };
    workspace.shows_experiments = false;
    workspace.shows_script_editor = false;
    workspace.shows_lesson_panel = false;

    actions.send(ReplaceDocument(LoadedScene::clone(loaded)));
    actions.send(PlaceAgents);
    if loaded.scene.puzzle.is_none() && matches!(loaded.source, SceneSource::Builtin(_) | SceneSource::File(..)) {
        actions.send(Transport::Play);
    }
    // In round 0, work that began later would seem to be lost.
    if let (SceneSource::Recovered(..), Some(last_edit)) = (&loaded.source, loaded.scene.setup.events.last()) {
        actions.send(Transport::Seek(last_edit.round));
    }
    let is_at_a_round = matches!(loaded.place, Some(LinkedPlace::Round(_)));
    match loaded.lesson.as_ref().filter(|_| !is_at_a_round) {
        Some(Ok(show)) => actions.send(ScriptAction::Begin(show.clone())),
        Some(Err(error)) => actions.report(error),
        None => {}
    }
    match loaded.place {
        Some(LinkedPlace::Page(page)) => actions.send(ScriptAction::ShowPage(page)),
        Some(LinkedPlace::Round(round)) => {
            actions.send(Transport::Pause);
            actions.send(Transport::Seek(round));
        }
        None => {}
    }
    actions.send(AdoptSource(loaded.source.clone()));
}

fn adopt_source(
    source: On<AdoptSource>,
    mut abandoned: ResMut<AbandonedWork>,
    mut autosave: ResMut<Autosave>,
    mut actions: Actions,
) {
    let mut file = UseFile { path: None, version: None };
    match source.0.clone() {
        SceneSource::File(path, version) => file = UseFile { path: Some(path), version },
        SceneSource::Recovered(recovery_file, path) => {
            abandoned.retain(|other| other.file != recovery_file);
            autosave.take_over(recovery_file);
            file.path = path;
        }
        SceneSource::SetAside(key) => actions.send(ResumeSetAside(key)),
        SceneSource::Nowhere | SceneSource::Builtin(_) | SceneSource::Imported => {}
    }
    actions.send(file);
}
