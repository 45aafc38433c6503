//! A scene that is ready to open, and where it came from.

use std::path::PathBuf;
use std::sync::{Arc, LazyLock};

use bevy::prelude::Event;
use bevy_egui::egui::Ui;

use crate::app::action::Actions;
use crate::app::notices::SetAsideKey;
use crate::app::platform::RecoveryFile;
use crate::app::platform::paths::FileStamp;
use crate::error::Result;
use crate::network::{Recipe, Topology};
use crate::pausable::AtOnce;
use crate::progress::Progress;
use crate::scene::builtin::{self, Category};
use crate::scene::{LinkedScene, Scene, SceneLink, Step};
use crate::show::Show;

#[derive(Clone, Debug, PartialEq)]
pub enum SceneSource {
    /// Made in the window, as a blank scene or a trial is, or unpacked from a link.
    Nowhere,
    Builtin(&'static str),
    /// The scene was read from this file, in this version.
    File(PathBuf, Option<FileStamp>),
    Imported,
    /// The scene is unsaved work from a recovery file. The path is that of the file that it belongs in, if any.
    Recovered(RecoveryFile, Option<PathBuf>),
    /// Edits that a lesson's page had replaced, brought back.
    SetAside(SetAsideKey),
}

impl SceneSource {
    pub fn is_unsaved_work(&self) -> bool {
        matches!(self, Self::Imported | Self::Recovered(..) | Self::SetAside(_))
    }
}

#[derive(Clone)]
pub struct LoadedScene {
    pub scene: Scene,
    pub source: SceneSource,
    /// Its script, ready to play, if it opens as a lesson.
    pub lesson: Option<Result<Arc<Show>>>,
    pub place: Option<LinkedPlace>,
}

/// The place in a scene at which a link opens it.
#[derive(Clone, Copy)]
pub enum LinkedPlace {
    /// A page of the lesson, counted from 1.
    Page(usize),
    /// Paused, and with no lesson running.
    Round(u32),
}

/// Opens it, after a question if that would lose work. The safeguard in `open_and_save` observes this.
#[derive(Event)]
pub struct OpenScene(pub LoadedScene);

impl LoadedScene {
    pub fn new(mut scene: Scene, source: SceneSource) -> Self {
        if scene.script.first().is_some_and(|step| !matches!(step, Step::Set(_))) {
            // The script gets its own copy of the network, so that edits made in the window cannot trip it up.
            // One that begins with `Set` has its copy already.
            scene = scene.clone().with_script(&scene, &scene.script);
        }
        Self { scene, source, lesson: None, place: None }
    }

    pub async fn with_lesson(mut self, progress: &Progress) -> Self {
        if self.scene.lesson {
            self.lesson = Some(Show::of_script(&self.scene, None, progress).await.map(Arc::new));
        }
        self
    }

    pub fn builtin(name: &str) -> Result<Self> {
        Ok(Self::of_builtin(name, builtin::scene(name)?).at_once())
    }

    pub async fn of_builtin(name: &str, scene: Scene) -> Self {
        let source = builtin::find(name).map_or(SceneSource::Nowhere, |found| SceneSource::Builtin(found.name));
        Self::new(scene, source).with_lesson(&Progress::default()).await
    }

    pub async fn of_link(address: &str, progress: &Progress) -> Result<Self> {
        let SceneLink { scene, page, round } = SceneLink::parse(address)?;
        let mut loaded = match scene {
            LinkedScene::Builtin(name) => Self::of_builtin(&name, builtin::scene(&name)?).await,
            LinkedScene::Packed(scene) => Self::new(*scene, SceneSource::Nowhere).with_lesson(progress).await,
        };
        loaded.place = page.map(LinkedPlace::Page).or(round.map(LinkedPlace::Round));
        Ok(loaded)
    }

    pub fn blank() -> Result<Self> {
        let three = Recipe { topology: Topology::Cyclic, legitimate: 3, malicious: 0, attach: Recipe::PAPER_ATTACH };
        let mut scene = Scene::of_network("Untitled", three.generate(1)?);
        // Hints are noisy, so with most seeds an honest sender is ignored at first, which would puzzle a newcomer.
        scene.setup.rules.seed = 3;
        Ok(Self::new(scene, SceneSource::Nowhere))
    }
}

impl Actions<'_, '_> {
    pub fn open_or_report(&mut self, loaded: Result<LoadedScene>) {
        match loaded {
            Ok(loaded) => self.send(OpenScene(loaded)),
            Err(error) => self.report(&error),
        }
    }
}

/// A button for each built-in scene of the category.
pub fn builtin_buttons(ui: &mut Ui, actions: &mut Actions, category: Category) {
    static TITLES: LazyLock<Vec<String>> = LazyLock::new(|| {
        builtin::ALL.iter().map(|it| it.scene().map_or(it.name.into(), |scene| scene.title)).collect()
    });
    for (scene, title) in builtin::ALL.iter().zip(&*TITLES) {
        if scene.category == category && ui.button(title).clicked() {
            actions.open_or_report(LoadedScene::builtin(scene.name));
        }
    }
}
