//! Work that had to make way, and waits to be brought back. A clicker cannot answer a question, so a lesson asks none.

use std::sync::Arc;

use bevy::prelude::*;

use crate::app::action::{Actions, CommandRules, CommandStates};
use crate::app::command::Command;
use crate::app::document::{self, LoadedScene, OpenDocument, OpenScene, SceneSource};
use crate::app::frame::{FrameSet, WindowFrame};
use crate::app::notices::{Notices, SetAsideKey, WayBack};
use crate::app::open_and_save::as_left::AsLeft;
use crate::app::open_and_save::requests::SceneOpened;
use crate::app::playback::Playback;
use crate::app::present::{PageEditsDisplaced, ScriptAction, ScriptPlayer};
use crate::picture::text::plain;
use crate::scene::Scene;
use crate::show::Show;
use crate::view::ViewChange;
use crate::words::shorten;

pub fn plugin(app: &mut App) {
    app.init_resource::<SetAsideWork>()
        .add_observer(keep_page_edits)
        .add_observer(run_command)
        .add_observer(bring_back)
        .add_observer(restore_edits)
        .add_observer(forget_once_open)
        .add_systems(CommandRules, state_rules)
        .add_systems(WindowFrame, withdraw_stale_offers.in_set(FrameSet::View).after(document::withdraw_stale_undo));
}

pub struct SetAside {
    pub key: SetAsideKey,
    pub label: String,
    pub left: AsLeft,
    /// The script that has displaced it.
    show: Arc<Show>,
}

impl SetAside {
    fn is_of_open_script(&self, player: &ScriptPlayer) -> bool {
        player.playing.as_ref().is_some_and(|playing| Arc::ptr_eq(&playing.position.show, &self.show))
    }

    /// Returns it as a scene that opens where it was left.
    fn loaded(&self) -> LoadedScene {
        LoadedScene {
            show: self.left.standpoint.script.as_ref().map(|page| Ok(page.show.clone())),
            bookmark: Some(self.left.bookmark()),
            ..LoadedScene::new(self.left.scene_to_write(), SceneSource::SetAside(self.key))
        }
    }
}

/// Oldest first. It outlives the scene.
#[derive(Resource, Default, Deref)]
pub struct SetAsideWork {
    #[deref]
    pieces: Vec<SetAside>,
    last_key: u64,
}

impl SetAsideWork {
    fn add(&mut self, label: String, left: AsLeft, show: Arc<Show>) -> SetAsideKey {
        self.pieces.retain(|work| work.left.scene != left.scene);
        self.last_key += 1;
        let key = SetAsideKey(self.last_key);
        self.pieces.push(SetAside { key, label, left, show });
        key
    }

    fn find(&self, key: SetAsideKey) -> Option<&SetAside> {
        self.pieces.iter().find(|work| work.key == key)
    }

    fn remove(&mut self, key: SetAsideKey) -> Option<SetAside> {
        self.pieces.extract_if(.., |work| work.key == key).next()
    }

    /// The newest edits that were put aside by the script that is open.
    pub fn of_open_script(&self, player: &ScriptPlayer) -> Option<SetAsideKey> {
        self.pieces.iter().rfind(|work| work.is_of_open_script(player)).map(|work| work.key)
    }
}

/// Puts the edits back, once the page that they were made on is showing again or the script has ended.
#[derive(Event)]
struct RestoreEdits(SetAside);

fn keep_page_edits(edits: On<PageEditsDisplaced>, mut set_aside: ResMut<SetAsideWork>, mut actions: Actions) {
    let title = shorten(&plain(&edits.scene.title), 40);
    let label = if edits.is_from_page {
        format!("{title}, page {}", edits.position.page())
    } else {
        format!("{title}, your edits")
    };
    let key = set_aside.add(label, AsLeft::of_displaced(&edits), edits.position.show.clone());
    actions.offer("Your edits are put aside, since this page has its own network.", WayBack::BringBack(key));
}

fn run_command(command: On<Command>, set_aside: Res<SetAsideWork>, player: Res<ScriptPlayer>, mut actions: Actions) {
    if *command == Command::BringBackEdits
        && let Some(key) = set_aside.of_open_script(&player)
    {
        actions.send(WayBack::BringBack(key));
    }
}

fn state_rules(set_aside: Res<SetAsideWork>, player: Res<ScriptPlayer>, mut states: ResMut<CommandStates>) {
    states.require(Command::BringBackEdits, set_aside.of_open_script(&player).is_some());
}

fn bring_back(
    way_back: On<WayBack>,
    mut set_aside: ResMut<SetAsideWork>,
    player: Res<ScriptPlayer>,
    mut actions: Actions,
) {
    let WayBack::BringBack(key) = *way_back else { return };
    let Some(work) = set_aside.find(key) else { return };
    if !work.is_of_open_script(&player) {
        // It stays aside until it has opened, since the safeguard may yet be told to cancel.
        return actions.send(OpenScene(work.loaded()));
    }
    actions.send(match &work.left.standpoint.script {
        Some(page) => ScriptAction::ReturnTo(page.cue),
        None => ScriptAction::End,
    });
    if let Some(work) = set_aside.remove(key) {
        actions.send(RestoreEdits(work));
    }
}

fn restore_edits(
    restored: On<RestoreEdits>,
    mut document: ResMut<OpenDocument>,
    mut playback: ResMut<Playback>,
    mut actions: Actions,
) {
    let pinned_runs = document.scene().pinned_runs.clone();
    document.change("Bring back your edits", Scene { pinned_runs, ..Scene::clone(&restored.0.left.scene) });
    playback.seek(restored.0.left.round());
    if let Some(beside) = restored.0.left.beside() {
        actions.send(ViewChange::Beside(Some(beside.clone())));
    }
}

fn forget_once_open(opened: On<SceneOpened>, mut set_aside: ResMut<SetAsideWork>) {
    if let SceneSource::SetAside(key) = opened.0 {
        set_aside.remove(key);
    }
}

fn withdraw_stale_offers(set_aside: Res<SetAsideWork>, mut notices: ResMut<Notices>) {
    notices.withdraw(|way_back| matches!(way_back, WayBack::BringBack(key) if set_aside.find(key).is_none()));
}
