//! Other runs on the plot: the ghost from before the last change, and those that the user has pinned.

use std::sync::Arc;

use bevy::prelude::*;
use bevy_egui::egui::{self, TextEdit, Ui};

use super::engine::Engine;
use crate::app::action::{Actions, CommandRules, CommandStates};
use crate::app::command::Command;
use crate::app::document::OpenDocument;
use crate::app::scene_state::InitSceneResource;
use crate::app::ui::buttons;
use crate::app::ui::widgets::{note, section};
use crate::app::view::FrameView;
use crate::picture::ComparedRun;
use crate::scene::Scene;
use crate::simulation::History;
use crate::words::{grouped, short};

const MOST_PINNED: usize = 4;

pub fn plugin(app: &mut App) {
    app.init_scene_resource::<ComparedRuns>()
        .add_observer(pin)
        .add_observer(change_pin)
        .add_observer(clear_ghost)
        .add_systems(CommandRules, state_rules);
}

#[derive(Resource, Default)]
pub struct ComparedRuns {
    /// The run from before the last change.
    pub ghost: Option<History>,
    pub pinned: Vec<PinnedRun>,
}

pub struct PinnedRun {
    pub name: String,
    pub scene: Arc<Scene>,
    history: History,
    /// Whether its scene is on disk or built in.
    is_saved: bool,
}

impl PinnedRun {
    /// Whether dropping it would lose work, since neither a file nor the open scene holds it.
    pub fn is_only_copy(&self, open: &Scene) -> bool {
        !self.is_saved && self.scene.setup != open.setup
    }
}

impl ComparedRuns {
    pub fn for_plot(&self) -> Vec<ComparedRun<'_>> {
        let pinned =
            self.pinned.iter().map(|run| ComparedRun { name: &run.name, history: &run.history, is_ghost: false });
        let ghost = self.ghost.iter().map(|history| ComparedRun { name: "Before the change", history, is_ghost: true });
        pinned.chain(ghost).collect()
    }

    /// The file now holds this scene, and so no other.
    pub fn note_saved(&mut self, saved: &Arc<Scene>) {
        for run in &mut self.pinned {
            run.is_saved = run.scene == *saved;
        }
    }
}

#[derive(Event)]
pub struct ClearGhost;

#[derive(Event)]
pub struct RunUnpinned(pub PinnedRun);

#[derive(Event)]
struct ChangePin {
    index: usize,
    change: PinChange,
}

enum PinChange {
    Rename(String),
    /// Makes it the scene again.
    Return,
    Unpin,
}

fn pin(command: On<Command>, mut runs: ResMut<ComparedRuns>, document: Res<OpenDocument>, engine: Res<Engine>) {
    if *command != Command::Pin {
        return;
    }
    let is_free = |name: &String| runs.pinned.iter().all(|run| run.name != *name);
    let name = (1..).map(|number| format!("Run {number}")).find(is_free).unwrap_or_default();
    let scene = document.scene().clone();
    runs.pinned.push(PinnedRun { name, scene, history: engine.history.clone(), is_saved: !document.is_modified() });
    runs.ghost = None;
}

fn state_rules(runs: Res<ComparedRuns>, mut states: ResMut<CommandStates>) {
    states.require(Command::Pin, runs.pinned.len() < MOST_PINNED);
}

fn change_pin(
    request: On<ChangePin>,
    mut runs: ResMut<ComparedRuns>,
    mut document: ResMut<OpenDocument>,
    mut actions: Actions,
) {
    let Some(run) = runs.pinned.get_mut(request.index) else { return };
    match &request.change {
        PinChange::Rename(name) => run.name.clone_from(name),
        PinChange::Return => {
            document.try_change(&mut actions, &format!("Return to {}", short(&run.name)), |scene| {
                scene.keep_network_for_script();
                scene.setup = run.scene.setup.clone();
                scene.placement = run.scene.placement.clone();
                Ok(())
            });
        }
        PinChange::Unpin => actions.send(RunUnpinned(runs.pinned.remove(request.index))),
    }
}

fn clear_ghost(_: On<ClearGhost>, mut runs: ResMut<ComparedRuns>) {
    runs.ghost = None;
}

/// The side panel's section.
pub fn show(InMut(ui): InMut<Ui>, view: Res<FrameView>, runs: Res<ComparedRuns>, mut actions: Actions) {
    section(ui, "Pinned runs", true, None, |ui| {
        note(
            ui,
            "Pin a run, go back in time and change something: both futures lie on the plot, with the same luck in each.",
        );
        for (index, run) in runs.pinned.iter().enumerate() {
            if let Some(change) = ui.horizontal(|ui| row(ui, &view, run)).inner {
                actions.send(ChangePin { index, change });
            }
        }
        ui.horizontal_wrapped(|ui| {
            buttons::command(ui, &mut actions, Command::Pin);
            if runs.ghost.is_some()
                && ui.button("Clear the ghost").on_hover_text("The dashed curve from before the last change").clicked()
            {
                actions.send(ClearGhost);
            }
        });
    });
}

fn row(ui: &mut Ui, view: &FrameView, run: &PinnedRun) -> Option<PinChange> {
    let mut change = None;
    let mut name = run.name.clone();
    ui.spacing_mut().button_padding.x = 6.0;
    let field = ui.add(TextEdit::singleline(&mut name).desired_width(76.0).char_limit(40));
    field.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::TextEdit, true, "Name of the run"));
    if field.changed() {
        change = Some(PinChange::Rename(name));
    }
    if ui.button("Return").on_hover_text("Make this run the scene again").clicked() {
        change = Some(PinChange::Return);
    }
    if ui.button("Unpin").clicked() {
        change = Some(PinChange::Unpin);
    }
    if view.secrets.outcome.is_none() {
        let learned = run.history.milestones().t_max;
        note(ui, learned.map_or("Not all learned".into(), |round| format!("Learned from {}", grouped(round))));
    }
    change
}
