//! Which worlds a study compares with the scene on the canvas: the one beside it, pinned runs, and other scenes.

use std::collections::HashSet;
use std::sync::Arc;

use bevy::prelude::*;
use bevy_egui::egui::Ui;

use crate::app::action::Actions;
use crate::app::ui::buttons::menu;
use crate::app::ui::widgets::checkbox;
use crate::experiment::NamedWorld;
use crate::scene::builtin::{self, Category};
use crate::scene::difference::titles;
use crate::scene::{Comparison, Scene};
use crate::words::shorten;

pub fn plugin(app: &mut App) {
    app.init_resource::<ChosenWorlds>().add_observer(add);
}

/// Asks for a scene's file to compare with. `open_and_save` observes this, and answers with [`AddWorld`].
#[derive(Event)]
pub struct AskForWorld;

#[derive(Event, Clone)]
pub struct AddWorld(pub NamedWorld);

#[derive(Resource, Default)]
pub struct ChosenWorlds {
    leaves_out_beside: bool,
    /// The names of the pinned runs that are ticked.
    pinned: HashSet<String>,
    /// Other scenes, each with whether it is ticked. They outlive the scene on the canvas.
    added: Vec<(NamedWorld, bool)>,
}

fn add(request: On<AddWorld>, mut chosen: ResMut<ChosenWorlds>) {
    chosen.added.retain(|(world, _)| world.name != request.0.name);
    chosen.added.push((request.0.clone(), true));
}

/// Returns the scene, and after it the world beside it, if there is one that differs.
pub fn worlds_showing(scene: &Arc<Scene>, beside: Option<&Comparison>) -> Vec<NamedWorld> {
    let mut present = NamedWorld { name: shorten(&scene.title, 40), scene: scene.clone() };
    let Some(beside) = beside.filter(|beside| !beside.world.has_same_run(scene)) else { return vec![present] };
    let mut other = NamedWorld { name: beside.names.other.clone().unwrap_or_default(), scene: beside.world.clone() };
    if other.name.is_empty() {
        let titles = titles(&scene.setup, &beside.world.setup);
        present.name = titles.present;
        other.name = titles.other;
    }
    vec![present, other]
}

impl ChosenWorlds {
    pub fn show(&mut self, ui: &mut Ui, scene: &Scene, has_beside: bool, actions: &mut Actions) {
        if has_beside {
            let mut is_ticked = !self.leaves_out_beside;
            checkbox(ui, &mut is_ticked, "With the world beside it");
            self.leaves_out_beside = !is_ticked;
        }
        for run in &scene.pinned_runs {
            let mut is_ticked = self.pinned.contains(&run.name);
            checkbox(ui, &mut is_ticked, &format!("With pinned: {}", shorten(&run.name, 40)));
            if is_ticked {
                self.pinned.insert(run.name.clone());
            } else {
                self.pinned.remove(&run.name);
            }
        }
        for (world, is_ticked) in &mut self.added {
            checkbox(ui, is_ticked, &format!("With: {}", world.name));
        }
        menu(ui, "Compare with another scene", |ui| {
            if ui.button("From a file…").clicked() {
                actions.send(AskForWorld);
            }
            ui.separator();
            for (_, example) in builtin::with_scenes().filter(|(found, _)| found.category == Category::Example) {
                if ui.button(&example.title).clicked() {
                    actions.send(AddWorld(NamedWorld { name: example.title.clone(), scene: example.clone().into() }));
                }
            }
        });
    }

    /// Returns whether any world is ticked.
    pub fn has_any(&self, scene: &Scene, has_beside: bool) -> bool {
        (has_beside && !self.leaves_out_beside)
            || scene.pinned_runs.iter().any(|run| self.pinned.contains(&run.name))
            || self.added.iter().any(|(_, is_ticked)| *is_ticked)
    }

    /// Returns the scene and the worlds that are ticked.
    pub fn worlds(&self, scene: &Arc<Scene>, beside: Option<&Comparison>) -> Vec<NamedWorld> {
        let mut worlds = worlds_showing(scene, beside.filter(|_| !self.leaves_out_beside));
        for run in scene.pinned_runs.iter().filter(|run| self.pinned.contains(&run.name)) {
            // A pinned run may be the very world that stands beside the scene.
            if !worlds[1..].iter().any(|world| world.name == run.name && world.scene.has_same_run(&run.world)) {
                worlds.push(NamedWorld { name: run.name.clone(), scene: run.world.clone() });
            }
        }
        worlds.extend(self.added.iter().filter(|(_, is_ticked)| *is_ticked).map(|(world, _)| world.clone()));
        worlds
    }
}
