//! The whole window with no display, for tests and benchmarks.

use std::sync::Arc;

use bevy::prelude::*;
use bevy_egui::egui;

use super::canvas::DrawnCanvas;
use super::document::{LoadedScene, SceneSource};
use super::open_and_save::Loaded;
use super::platform::{Folders, Platform, Sound, Storage, Workers};
use super::{Launch, add_features, frame};
use crate::picture::Geometry;
use crate::scene::Scene;

pub struct Headless(pub(super) App);

impl Headless {
    /// Opens the scene paused, in a window that remembers nothing from one start to the next.
    pub fn of_scene(scene: Scene) -> Self {
        Self::open(LoadedScene::new(scene, SceneSource::Nowhere).into(), None)
    }

    pub(super) fn open(loaded: Loaded, folders: Option<Folders>) -> Self {
        Self::with_workers(loaded, folders, Workers::new(Arc::new(|| {})))
    }

    pub(super) fn with_workers(loaded: Loaded, folders: Option<Folders>, workers: Workers) -> Self {
        let platform =
            Platform { workers, storage: Storage::in_folders(folders), sound: Sound(None), has_file_dialog: false };
        let launch = Launch { scene: Some(loaded), paused: true, present: false };
        let mut app = App::new();
        add_features(&mut app, platform, launch).expect("the welcome scene is built in");
        Self(app)
    }

    /// Call within a pass of egui.
    pub fn frame(&mut self, context: &egui::Context) {
        frame::run(self.0.world_mut(), context);
    }

    /// Whether work on other threads is still to show.
    pub fn is_busy(&self) -> bool {
        self.0.world().resource::<Workers>().is_busy()
    }

    /// The network as it was last drawn.
    pub fn geometry(&self) -> Option<&Geometry> {
        self.0.world().resource::<DrawnCanvas>().geometry()
    }

    /// Returns whether the preview of an edit has its whole curve and its ending, or none while nothing is previewed.
    #[cfg(feature = "bench")]
    pub fn is_preview_complete(&self) -> Option<bool> {
        let world = self.0.world();
        let frame = world.resource::<super::current_frame::CurrentFrame>();
        let curve = frame.compared.runs.iter().find(|run| matches!(run.kind, crate::picture::RunKind::Preview(_)))?;
        let reaches_the_end = curve.history.len() > world.resource::<super::playback::Playback>().span;
        Some(reaches_the_end && frame.preview.as_ref()?.ending.is_some())
    }

    #[cfg(feature = "bench")]
    pub fn open_script_editor(&mut self) {
        super::action::run_now(self.0.world_mut(), super::command::Command::EditScript);
    }

    #[cfg(feature = "bench")]
    pub fn change_script(&mut self, edit: crate::show::ScriptEdit) {
        super::action::send_now(self.0.world_mut(), super::authoring::ChangeScript(edit));
    }

    #[cfg(feature = "bench")]
    pub fn undo(&mut self) {
        super::action::run_now(self.0.world_mut(), super::command::Command::Undo);
    }

    #[cfg(feature = "bench")]
    pub fn playback(&mut self) -> Mut<'_, super::playback::Playback> {
        self.0.world_mut().resource_mut()
    }
}
