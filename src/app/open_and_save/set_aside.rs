//! Work that had to make way, and waits to be brought back. A clicker cannot answer a question, so a lesson asks none.

use std::sync::Arc;

use bevy::prelude::*;
use bevy_egui::egui::Ui;

use crate::app::action::{Actions, CommandRules, CommandStates};
use crate::app::command::Command;
use crate::app::document::{self, LoadedScene, OpenDocument, OpenScene, SceneSource};
use crate::app::frame::{FrameSet, WindowFrame};
use crate::app::notices::{Notices, SetAsideKey, WayBack};
use crate::app::playback::Playback;
use crate::app::present::{PageEditsDisplaced, ScriptAction, ScriptPlayer, ScriptPosition};
use crate::app::ui::buttons::menu;
use crate::picture::text::plain;
use crate::scene::Scene;
use crate::words::shorten;

pub fn plugin(app: &mut App) {
    app.init_resource::<SetAsideWork>()
        .add_observer(keep_page_edits)
        .add_observer(run_command)
        .add_observer(bring_back)
        .add_observer(restore_edits)
        .add_observer(resume)
        .add_systems(CommandRules, state_rules)
        .add_systems(WindowFrame, withdraw_stale_offers.in_set(FrameSet::View).after(document::withdraw_stale_undo));
}

pub struct SetAside {
    pub key: SetAsideKey,
    pub scene: Arc<Scene>,
    label: String,
    round: u32,
    /// Where the script stood.
    page: ScriptPosition,
}

impl SetAside {
    fn page_of_open_script(&self, player: &ScriptPlayer) -> Option<&ScriptPosition> {
        let open = &player.playing.as_ref()?.position.show;
        Arc::ptr_eq(&self.page.show, open).then_some(&self.page)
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
    fn add(&mut self, label: String, scene: Arc<Scene>, round: u32, page: ScriptPosition) -> SetAsideKey {
        self.pieces.retain(|work| work.scene != scene);
        self.last_key += 1;
        let key = SetAsideKey(self.last_key);
        self.pieces.push(SetAside { key, scene, label, round, page });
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
        self.pieces.iter().rfind(|work| work.page_of_open_script(player).is_some()).map(|work| work.key)
    }

    /// Newest first. Nothing shows while there is none.
    pub fn show_menu(&self, ui: &mut Ui, actions: &mut Actions) {
        if self.is_empty() {
            return;
        }
        menu(ui, "Bring back", |ui| {
            for work in self.iter().rev() {
                if ui.button(&work.label).clicked() {
                    actions.send(WayBack::BringBack(work.key));
                }
            }
        });
    }
}

/// This work has become the open scene. So it is taken off the list of work put aside, and the playhead goes to its
/// round.
#[derive(Event)]
pub struct ResumeSetAside(pub SetAsideKey);

/// Puts a page's edits onto the page, which is showing again.
#[derive(Event)]
struct RestoreEdits(SetAside);

fn keep_page_edits(edits: On<PageEditsDisplaced>, mut set_aside: ResMut<SetAsideWork>, mut actions: Actions) {
    let label = format!("{}, page {}", shorten(&plain(&edits.scene.title), 40), edits.page);
    let key = set_aside.add(label, edits.scene.clone(), edits.round, edits.position.clone());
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
    let Some(page) = work.page_of_open_script(&player) else {
        // It stays aside until it has opened, since the safeguard may yet be told to cancel.
        return actions.send(OpenScene(LoadedScene::new(Scene::clone(&work.scene), SceneSource::SetAside(key))));
    };
    actions.send(ScriptAction::ReturnTo(page.cue));
    if let Some(work) = set_aside.remove(key) {
        actions.send(RestoreEdits(work));
    }
}

fn restore_edits(restored: On<RestoreEdits>, mut document: ResMut<OpenDocument>, mut playback: ResMut<Playback>) {
    let pinned_runs = document.scene().pinned_runs.clone();
    document.change("Bring back your edits", Scene { pinned_runs, ..Scene::clone(&restored.0.scene) });
    playback.seek(restored.0.round);
}

fn resume(resumed: On<ResumeSetAside>, mut set_aside: ResMut<SetAsideWork>, mut playback: ResMut<Playback>) {
    if let Some(work) = set_aside.remove(resumed.0) {
        playback.seek(work.round);
    }
}

fn withdraw_stale_offers(set_aside: Res<SetAsideWork>, mut notices: ResMut<Notices>) {
    notices.withdraw(|way_back| matches!(way_back, WayBack::BringBack(key) if set_aside.find(key).is_none()));
}
