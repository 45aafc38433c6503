//! A scene that is ready to open, and where it came from.

use std::path::PathBuf;
use std::sync::Arc;

use bevy::prelude::Event;
use bevy_egui::egui::Ui;
use emath::Rect;

use crate::app::action::Actions;
use crate::app::notices::{AbandonedKey, SetAsideKey};
use crate::app::platform::RecoveryFile;
use crate::app::platform::paths::FileStamp;
use crate::compose::area_in_view;
use crate::error::{Error, Result};
use crate::network::{Recipe, Topology};
use crate::pausable::AtOnce;
use crate::progress::Progress;
use crate::scene::builtin::{self, Category};
use crate::scene::{Bookmark, Course, CoursePart, LinkedScene, Scene, SceneLink, Setup, Step};
use crate::show::{Show, view_after_steps};
use crate::view::{View, ViewChange};

#[derive(Clone, Debug, PartialEq)]
pub enum SceneSource {
    /// Made in the window, as a blank scene or a trial is, or unpacked from a link.
    Nowhere,
    Builtin(&'static str),
    /// The scene was read from this file, in this version.
    File(PathBuf, Option<FileStamp>),
    /// The scene is inside an interactive page, which saving must not replace.
    Carried(CoursePart),
    Imported,
    /// The scene is unsaved work that was abandoned or discarded.
    Recovered {
        key: AbandonedKey,
        /// Work that was discarded has none.
        file: Option<RecoveryFile>,
        /// The file that the work belongs in, if any.
        path: Option<PathBuf>,
        /// Whether its script is a recording that was cut off.
        has_take: bool,
    },
    /// Edits that a lesson's page had replaced, brought back.
    SetAside(SetAsideKey),
}

impl SceneSource {
    pub fn is_unsaved_work(&self) -> bool {
        matches!(self, Self::Imported | Self::Recovered { .. } | Self::SetAside(_))
    }
}

#[derive(Clone)]
pub struct LoadedScene {
    pub scene: Scene,
    pub source: SceneSource,
    /// The address that it was opened by, if any.
    pub link: Option<String>,
    /// Its script, ready to play, if it opens as a lesson or at a page.
    pub show: Option<Result<Arc<Show>>>,
    /// With none, the scene opens at its start.
    pub bookmark: Option<Bookmark>,
    /// The caption that was typed for a lesson's next page. It is kept even where the bookmark is not followed.
    pub next_caption: String,
    /// What the bookmark's steps do to the view that its page has, or to the plain one.
    pub view_changes: Vec<ViewChange>,
    /// The area that was in view. With none, that is the page's own, or else the agents have yet to be laid out.
    pub camera: Option<Rect>,
}

/// Opens it, after a question if that would lose work. The safeguard in `open_and_save` observes this.
#[derive(Event)]
pub struct OpenScene(pub LoadedScene);

impl LoadedScene {
    pub fn new(mut scene: Scene, source: SceneSource) -> Self {
        let bookmark = scene.bookmark.take().map(|bookmark| *bookmark);
        if scene.script.first().is_some_and(|step| !matches!(step, Step::Set(_))) {
            // The script gets its own copy of the network, so that edits made in the window cannot trip it up.
            // One that begins with `Set` has its copy already.
            scene = scene.clone().with_script(&scene, &scene.script);
        }
        let next_caption = bookmark.as_ref().map(|bookmark| bookmark.next_caption.clone()).unwrap_or_default();
        Self { scene, source, link: None, show: None, bookmark, next_caption, view_changes: Vec::new(), camera: None }
    }

    /// Does the slow work that opening the scene where it was left takes.
    pub async fn prepared(mut self, progress: &Progress) -> Self {
        let plays_script = match &self.bookmark {
            Some(bookmark) => bookmark.page.is_some() && !self.scene.script.is_empty(),
            None => self.scene.lesson,
        };
        if plays_script {
            self.show = Some(Show::of_script(&self.scene, None, progress).await.map(Arc::new));
        }
        self.work_out_view(progress).await;
        self
    }

    /// Like [`Self::prepared`], for a file that the user opens, which an earlier release may have saved.
    pub async fn prepared_as_left(self, progress: &Progress) -> Self {
        let mut loaded = self.prepared(progress).await;
        if loaded.bookmark.is_none() {
            loaded.bookmark = loaded.likely_bookmark();
            if loaded.bookmark.as_ref().is_some_and(|bookmark| bookmark.page.is_none()) {
                loaded.show = None;
            }
        }
        loaded
    }

    /// Tells where a lesson was left that was saved with edits but without a bookmark: on the first page that has just
    /// those edits, or else outside the lesson. A lesson that the user wrote is meant to begin at its start.
    fn likely_bookmark(&self) -> Option<Bookmark> {
        let (scene, Some(Ok(show))) = (&self.scene, &self.show) else { return None };
        let last_edit = scene.setup.events.last()?.round;
        if scene.script_edited || !show.begins_before(scene) {
            return None;
        }
        Some(show.first_page_with(scene).map_or(Bookmark::at_round(last_edit), Bookmark::at_page))
    }

    async fn work_out_view(&mut self, progress: &Progress) {
        let Some(bookmark) = &self.bookmark else { return };
        let mut scene = &self.scene;
        let mut view_before = &View::default();
        if let (Some(Ok(show)), Some(page)) = (&self.show, bookmark.page)
            && let Some((cue, _)) = show.find_cue(page, bookmark.second)
        {
            let stage = &show.cues[cue].stage;
            view_before = &stage.view;
            if !bookmark.edited {
                scene = &stage.scene;
            }
        }
        // A ranking can take minutes, so it is made anew once the scene is open.
        let mut steps = bookmark.view.clone();
        steps.retain(|step| !matches!(step, Step::Rank(..)));
        // This fails only if the reading is cancelled.
        let Ok(view) = view_after_steps(view_before, &steps, scene, progress).await else { return };
        let has_places =
            scene.setup.has_radio() || scene.setup.all_names().all(|name| scene.placement.get(name).is_some());
        if view.framing != view_before.framing || (self.show.is_none() && has_places) {
            self.camera = Some(area_in_view(scene, &view, bookmark.round.unwrap_or(0)));
        }
        self.view_changes = view_before.changes_to(&view);
        // The window's own view may differ from the plain one in its plot, which follows the reader's settings.
        for step in steps {
            match step {
                Step::PlotOf(measure) => self.view_changes.push(ViewChange::PlotOf(measure)),
                Step::Hide(extra) => self.view_changes.push(ViewChange::Hide(extra)),
                _ => {}
            }
        }
    }

    /// Returns the setup that the scene's puzzle was given with, before any edit of the attempt.
    pub fn puzzle_start(&self) -> Setup {
        let changes = self.bookmark.as_ref().and_then(|bookmark| bookmark.puzzle_start.as_ref());
        // Changes that were written by hand may not fit the network.
        let given = changes.and_then(|changes| self.scene.world_with(changes).ok());
        Setup { events: Default::default(), ..given.map_or_else(|| self.scene.setup.clone(), |world| world.setup) }
    }

    pub fn builtin(name: &str) -> Result<Self> {
        Ok(Self::of_builtin(name, builtin::scene(name)?).prepared(&Progress::default()).at_once())
    }

    pub fn of_builtin(name: &str, scene: Scene) -> Self {
        Self::new(scene, builtin::find(name).map_or(SceneSource::Nowhere, |found| SceneSource::Builtin(found.name)))
    }

    pub fn of_part(part: CoursePart) -> Result<Self> {
        Ok(Self::new(part.scene()?, SceneSource::Carried(part)))
    }

    /// `course` is what the page at that address carries, if that is known.
    pub async fn of_link(address: &str, course: Option<Arc<Course>>, progress: &Progress) -> Result<Self> {
        let SceneLink { scene, bookmark } = SceneLink::parse(address)?;
        let mut loaded = match scene {
            LinkedScene::Builtin(name) => Self::of_builtin(&name, builtin::scene(&name)?),
            LinkedScene::Packed(scene) => Self::new(*scene, SceneSource::Nowhere),
            LinkedScene::Part(number) => {
                let elsewhere =
                    || Error::new("This link's scene is inside an interactive page. Open that page's file.");
                Self::of_part(CoursePart::numbered(course.ok_or_else(elsewhere)?, number)?)?
            }
        };
        loaded.link = Some(address.trim().into());
        loaded.bookmark = bookmark.or(loaded.bookmark);
        Ok(loaded.prepared(progress).await)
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
    for (scene, parsed) in builtin::with_scenes() {
        if scene.category == category && ui.button(&parsed.title).clicked() {
            actions.open_or_report(LoadedScene::builtin(scene.name));
        }
    }
}
