//! The open scene as the user would leave it now. Save, a link and the copy for recovery are all made from this.

use std::sync::Arc;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use emath::Rect;

use super::open_file::OpenFile;
use crate::app::authoring::{OpenScript, Writer};
use crate::app::canvas::CanvasCamera;
use crate::app::document::OpenDocument;
use crate::app::playback::Playback;
use crate::app::present::{PageEditsDisplaced, ScriptPlayer, ScriptPosition};
use crate::app::record::Take;
use crate::app::settings::Settings;
use crate::app::viewing::{Viewing, first_view};
use crate::app::workspace::Workspace;
use crate::compose::area_in_view;
use crate::scene::{Bookmark, Changes, Comparison, Framing, Scene, Setup};
use crate::show::{Stage, steps_between_views};
use crate::view::{Ghost, View};

#[derive(SystemParam)]
pub struct OpenWork<'w> {
    pub document: Res<'w, OpenDocument>,
    pub file: Res<'w, OpenFile>,
    pub player: Res<'w, ScriptPlayer>,
    pub playback: Res<'w, Playback>,
    viewing: Res<'w, Viewing>,
    camera: Res<'w, CanvasCamera>,
    workspace: Res<'w, Workspace>,
    settings: Res<'w, Settings>,
    script: Res<'w, OpenScript>,
    writer: Res<'w, Writer>,
}

impl OpenWork<'_> {
    /// Whether the user has changed something that is not saved.
    pub fn has_changes(&self) -> bool {
        self.document.is_modified() || self.writer.has_unsaved_caption()
    }

    /// Whether the window has the only copy of something.
    pub fn is_unsaved(&self) -> bool {
        self.has_changes() || self.file.may_lack_scene
    }

    /// Returns the scene as a lesson that begins by itself, if the user is writing one and all of the work is in its
    /// pages. Such a lesson is saved for others to play, so it gets no bookmark.
    pub fn finished_lesson(&self) -> Option<Scene> {
        // There is such a show only once the lesson panel or the editor has been open.
        let show = self.script.show.as_ref()?;
        let scene = self.as_left().scene_to_write();
        let is_finished = self.script.has_staged(&scene) && self.writer.caption.trim().is_empty();
        // The canvas may still show a page that has been deleted.
        (scene.lesson && scene.script_edited && is_finished).then(|| show.without_stray_edits(scene))
    }

    pub fn as_left(&self) -> AsLeft {
        let scene = self.document.scene();
        let has_caption = !self.writer.caption.trim().is_empty();
        AsLeft {
            scene: scene.clone(),
            take: None,
            next_scene: self.document.next_scene().map(String::from),
            standpoint: Standpoint {
                script: self.player.playing.as_ref().map(|playing| playing.position.clone()),
                round: self.playback.round(),
                view: View::clone(&self.viewing),
                plain_view: first_view(&self.settings),
                camera: self.camera.to,
                puzzle_start: scene.puzzle.as_ref().map(|_| self.document.puzzle_start.clone()),
                // The panel also sets up puzzles, which must not open with it in front of those who are to solve them.
                is_writing: has_caption || (self.workspace.shows_lesson_panel && scene.lesson),
                next_caption: if has_caption { self.writer.caption.clone() } else { String::new() },
            },
        }
    }
}

/// This is cheap to make and to compare. The slow work is in [`Self::scene_to_write`] and [`Self::bookmark`].
#[derive(Clone)]
pub struct AsLeft {
    pub scene: Arc<Scene>,
    /// A recording that is still on, and is to be the scene's script.
    pub take: Option<Arc<Take>>,
    /// A built-in lesson is followed by the next one, which a copy of it must name.
    next_scene: Option<String>,
    pub standpoint: Standpoint,
}

/// All that a bookmark is made from.
#[derive(Clone, PartialEq)]
pub struct Standpoint {
    pub script: Option<ScriptPosition>,
    round: u32,
    view: View,
    /// The view with which a scene opens.
    plain_view: View,
    camera: Rect,
    puzzle_start: Option<Setup>,
    is_writing: bool,
    next_caption: String,
}

impl AsLeft {
    pub fn beside(&self) -> Option<&Comparison> {
        self.standpoint.view.beside.as_ref()
    }

    /// Returns edits that a script has displaced, under the view of their page, or else the plain one.
    pub fn of_displaced(edits: &PageEditsDisplaced) -> Self {
        let stage = &edits.position.shot().cue.stage;
        let (script, view, camera) = if edits.is_from_page {
            (Some(edits.position.clone()), stage.view.clone(), stage.camera.to)
        } else {
            (None, View::default(), area_in_view(&edits.scene, &View::default(), edits.round))
        };
        Self {
            scene: edits.scene.clone(),
            take: None,
            next_scene: edits.next_scene.clone(),
            standpoint: Standpoint {
                script,
                round: edits.round,
                view: View { beside: edits.beside.clone().or(view.beside.clone()), ..view },
                plain_view: View::default(),
                camera,
                puzzle_start: None,
                is_writing: false,
                next_caption: String::new(),
            },
        }
    }

    pub fn round(&self) -> u32 {
        self.standpoint.round
    }

    /// Returns whether [`Self::scene_to_write`] gives the same for both.
    pub fn has_same_scene(&self, other: &Self) -> bool {
        let show = |left: &Self| left.standpoint.script.as_ref().map(|position| Arc::as_ptr(&position.show));
        Arc::ptr_eq(&self.scene, &other.scene) && self.take == other.take && show(self) == show(other)
    }

    /// Returns the scene to write, without its bookmark.
    pub fn scene_to_write(&self) -> Scene {
        let mut scene = match (&self.take, &self.standpoint.script) {
            (Some(take), _) => Take::clone(take).in_scene(&self.scene),
            // The script must begin as it did, whatever the user has changed on this page.
            (None, Some(position)) => position.show.scene_to_keep(&Stage::of(self.scene.clone())),
            (None, None) => Scene::clone(&self.scene),
        };
        if let Some(next) = self.next_scene.clone().filter(|_| scene.next.trim().is_empty()) {
            scene.next = next;
        }
        scene
    }

    pub fn bookmark(&self) -> Bookmark {
        let Standpoint { script, round, view: _, plain_view, camera: _, puzzle_start, is_writing, next_caption } =
            &self.standpoint;
        let mut bookmark = Bookmark {
            puzzle_start: puzzle_start.as_ref().and_then(|given| self.changes_back_to(given)),
            writing: *is_writing,
            next_caption: next_caption.clone(),
            ..Bookmark::at_round(*round)
        };
        let Some(position) = script else {
            let fitted = View { framing: Framing::Fit, ..self.standpoint.view.clone() };
            let view = self.view_to_keep(plain_view, area_in_view(&self.scene, &fitted, *round));
            bookmark.view = steps_between_views(plain_view, &view, &self.scene);
            return bookmark;
        };
        let cue = position.shot().cue;
        bookmark.page = Some(position.page());
        bookmark.second = (!position.show.stops_at(position.cue)).then_some(cue.start + position.elapsed);
        bookmark.edited = !Changes::are_none_between(&cue.stage.scene, &self.scene);
        bookmark.round = bookmark.round.filter(|&round| round != cue.stage.round);
        let view = self.view_to_keep(&cue.stage.view, cue.stage.camera.to);
        bookmark.view = steps_between_views(&cue.stage.view, &view, &self.scene);
        bookmark
    }

    /// Returns the user's view, with those parts as they are in `usual` that the window works out by itself.
    fn view_to_keep(&self, usual: &View, usual_area: Rect) -> View {
        let mut view = self.standpoint.view.clone();
        view.plot_ahead = usual.plot_ahead;
        view.pinned_runs.clone_from(&usual.pinned_runs);
        view.framing = if self.standpoint.camera == usual_area {
            usual.framing.clone()
        } else {
            Framing::of_area(self.standpoint.camera, view.hides_truth())
        };
        // A file must not carry along a whole network, or measurements, that the user has replaced.
        let is_unrelated = |earlier: &Setup| {
            let setup = &self.scene.setup;
            earlier.start.fingerprint() != setup.start.fingerprint()
                || earlier.rules.measurements != setup.rules.measurements
        };
        // In a puzzle, the earlier run may be a solution that its author has tried and undone.
        let must_go = |ghost: &Ghost| self.scene.puzzle.is_some() || is_unrelated(&ghost.0.setup);
        if view.ghost != usual.ghost && view.ghost.as_ref().is_some_and(must_go) {
            view.ghost = None;
        }
        view
    }

    /// Returns what leads from the attempt's rules and starting network to those of the puzzle, if they differ.
    fn changes_back_to(&self, given: &Setup) -> Option<Changes> {
        let changes = Changes { events: None, ..Changes::between(&self.scene, &Scene::new("", given.clone())) };
        (changes != Changes::default()).then_some(changes)
    }
}
