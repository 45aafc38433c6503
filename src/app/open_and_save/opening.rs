//! Puts a scene in place of the open one, as it was left, once the safeguard has approved.

use bevy::prelude::*;

use super::open_file::OpenFile;
use super::requests::{Approved, Pending, SceneClosing, SceneOpened};
use super::saving::UseFile;
use crate::app::action::Actions;
use crate::app::authoring::{ScriptEdited, Writer};
use crate::app::canvas::{FitCamera, PlaceAgents, PointCamera};
use crate::app::command::Command;
use crate::app::compare::StartRanking;
use crate::app::document::{LoadedScene, OpenDocument, ReplaceDocument, SceneSource};
use crate::app::frame::{FrameSet, WindowFrame};
use crate::app::notices::{Notices, WayBack};
use crate::app::platform::ABILITIES;
use crate::app::playback::Transport;
use crate::app::present::{ScriptAction, ScriptPlayer};
use crate::app::workspace::Workspace;
use crate::scene::{Bookmark, FOLDER_LACKS, Step};

pub fn plugin(app: &mut App) {
    app.add_observer(open_blank)
        .add_observer(open)
        .add_observer(restore_caption)
        .add_observer(adopt_source)
        .add_observer(take_offer)
        .add_observer(withdraw_warning_of_missing_files)
        .add_systems(WindowFrame, withdraw_stale_offers.after(FrameSet::View).before(FrameSet::Draw));
}

/// Puts back the caption that was typed for a lesson's next page.
#[derive(Event)]
struct RestoreCaption {
    text: String,
    is_saved: bool,
}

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

    actions.send(SceneClosing);
    actions.send(ReplaceDocument(LoadedScene::clone(loaded)));
    actions.send(PlaceAgents);
    if let Some(Err(error)) = &loaded.show {
        actions.report(error);
    }
    if let Some(missing) = loaded.scene.missing_attachments() {
        let advice = if ABILITIES.can_make_videos {
            "To find what is missing, choose Record… → Edit the script."
        } else {
            "An interactive page that is exported on the desktop brings its pictures along."
        };
        actions.warn(format!("{missing} {advice}"));
    }
    actions.send(RestoreCaption { text: loaded.next_caption.clone(), is_saved: !loaded.source.is_unsaved_work() });
    let can_write = !workspace.is_presenting && !workspace.is_embedded;
    match &loaded.bookmark {
        Some(bookmark) => go_to_bookmark(loaded, bookmark, bookmark.writing && can_write, &mut actions),
        None => go_to_start(loaded, &mut actions),
    }
    actions.send(SceneOpened(loaded.source.clone()));
}

fn go_to_start(loaded: &LoadedScene, actions: &mut Actions) {
    let is_ready_made =
        matches!(loaded.source, SceneSource::Builtin(_) | SceneSource::File(..) | SceneSource::Carried(_));
    if loaded.scene.puzzle.is_none() && is_ready_made {
        actions.send(Transport::Play);
    }
    if let Some(Ok(show)) = &loaded.show {
        actions.send(ScriptAction::Begin(show.clone()));
    }
}

fn go_to_bookmark(loaded: &LoadedScene, bookmark: &Bookmark, is_writing: bool, actions: &mut Actions) {
    if is_writing {
        // This comes first, since opening the panel ends a script.
        actions.run(Command::WriteLesson);
    }
    // A link that leads past the lesson was made for its readers to see just that.
    let is_link = matches!(loaded.source, SceneSource::Builtin(_) | SceneSource::Nowhere);
    match (&loaded.show, bookmark.page) {
        (Some(Ok(show)), _) => actions.send(ScriptAction::Resume(show.clone(), Box::new(bookmark.clone()))),
        (Some(Err(_)), _) => {}
        (None, Some(page)) => actions.send(ScriptAction::ShowPage(page)),
        (None, None) if loaded.scene.lesson && !is_link && !is_writing => {
            actions.offer("This is the scene as it was left, outside its lesson.", WayBack::StartLesson);
        }
        (None, None) => {}
    }
    if let Some(round) = bookmark.round {
        actions.send(Transport::Seek(round));
    }
    actions.change_view(loaded.view_changes.clone());
    match loaded.camera {
        Some(area) => actions.send(PointCamera::AtOnce(area)),
        None if loaded.show.is_none() => actions.send(FitCamera::AtOnce),
        None => {}
    }
    for step in &bookmark.view {
        if let &Step::Rank(ranked, round) = step {
            actions.send(StartRanking { ranked, round });
        }
    }
}

fn restore_caption(caption: On<RestoreCaption>, mut writer: ResMut<Writer>) {
    writer.caption.clone_from(&caption.text);
    if caption.is_saved {
        writer.saved_caption.clone_from(&caption.text);
    }
}

fn adopt_source(opened: On<SceneOpened>, mut actions: Actions) {
    let mut file = UseFile { path: None, version: None };
    match opened.0.clone() {
        SceneSource::File(path, version) => file = UseFile { path: Some(path), version },
        SceneSource::Recovered { key: _, file: _, path, has_take } => {
            file.path = path;
            if has_take {
                actions.announce("Your recording is back. Lessons → Play the script shows it.".into());
            }
        }
        SceneSource::Nowhere
        | SceneSource::Builtin(_)
        | SceneSource::Carried(_)
        | SceneSource::Imported
        | SceneSource::SetAside(_) => {}
    }
    actions.send(file);
}

fn take_offer(way_back: On<WayBack>, mut actions: Actions) {
    if *way_back == WayBack::StartLesson {
        actions.run(Command::PlayScript);
    } else if *way_back == WayBack::SaveAgain {
        actions.run(Command::Save);
    }
}

fn withdraw_warning_of_missing_files(_: On<ScriptEdited>, document: Res<OpenDocument>, mut notices: ResMut<Notices>) {
    if document.scene().missing_attachments().is_none() {
        notices.withdraw_those_that_begin_with(FOLDER_LACKS);
    }
}

fn withdraw_stale_offers(player: Res<ScriptPlayer>, file: Res<OpenFile>, mut notices: ResMut<Notices>) {
    notices.withdraw(|way_back| way_back == WayBack::StartLesson && player.playing.is_some());
    notices.withdraw(|way_back| way_back == WayBack::SaveAgain && !file.may_lack_scene);
}
