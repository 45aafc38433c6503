//! Plays a script in the window, a page at a time.

use std::sync::Arc;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::playing_script::{PlayingScript, ScriptPosition};
use crate::app::action::{Actions, CommandRules, CommandStates};
use crate::app::canvas::{PointCamera, Typing};
use crate::app::command::Command;
use crate::app::document::{OpenDocument, SWAPPING_STEP, SceneChanged};
use crate::app::follow::TogglePlay;
use crate::app::frame::{Egui, FrameSet, WindowFrame};
use crate::app::platform::{Clock, Job, Workers};
use crate::app::playback::{Playback, PlayheadTaken};
use crate::app::scene_state::InitSceneResource;
use crate::app::settings::Settings;
use crate::app::viewing::{Viewing, first_view};
use crate::app::workspace::Workspace;
use crate::compose::OpenPage;
use crate::error::Result;
use crate::progress::Progress;
use crate::scene::{Bookmark, Comparison, Scene};
use crate::show::{Shot, Show, Stage};
use crate::view::{ShownQuestion, View, ViewChange};

/// The name of the undo steps that a script makes.
const SCRIPT_STEP: &str = "Step of the script";

pub fn plugin(app: &mut App) {
    app.init_scene_resource::<ScriptPlayer>()
        .add_observer(apply)
        .add_observer(run_command)
        .add_observer(hold)
        .add_observer(end_if_rewritten)
        .add_systems(CommandRules, state_rules)
        .add_systems(
            WindowFrame,
            (
                collect_script.in_set(FrameSet::Collect),
                advance.in_set(FrameSet::Script),
                redraw_while_running.in_set(FrameSet::Finish),
            ),
        );
}

#[derive(Resource, Default)]
pub struct ScriptPlayer {
    /// The script that is open, whether it was written as a lesson or as a video.
    pub playing: Option<PlayingScript>,
    compiling: Option<Job<Result<Show>>>,
}

impl ScriptPlayer {
    /// Whether a lesson is playing, rather than the script of a video or none.
    pub fn is_teaching(&self) -> bool {
        self.playing.as_ref().is_some_and(|playing| playing.position.show.is_lesson)
    }

    pub fn shot(&self) -> Option<Shot<'_>> {
        self.playing.as_ref().map(|playing| playing.position.shot())
    }

    pub fn open_page(&self) -> Option<OpenPage> {
        self.playing.as_ref().map(PlayingScript::open_page)
    }

    /// Returns the question that the script is showing, without any response to it.
    pub fn question(&self) -> Option<&ShownQuestion> {
        self.shot()?.cue.stage.question.as_ref()
    }

    pub fn is_running(&self) -> bool {
        self.playing.as_ref().is_some_and(PlayingScript::is_running)
    }

    pub fn caption(&self) -> Option<&str> {
        self.playing.as_ref().map(PlayingScript::caption)
    }

    /// Returns the user's edits of the page and own pinned runs, if there are any, for when another scene follows.
    pub fn own_work(&self, document: &OpenDocument, round: u32) -> Option<PageEditsDisplaced> {
        let playing = self.playing.as_ref()?;
        let has_own_pins = playing.position.shot().cue.stage.scene.pinned_runs != document.scene().pinned_runs;
        (playing.was_edited(document) || has_own_pins).then(|| PageEditsDisplaced::new(playing, document, round))
    }
}

/// A page key has gone past a script's end, or before its start. `open_and_save` opens the scene that lies there, if
/// any.
#[derive(Event)]
pub struct LeaveScript {
    pub is_forward: bool,
}

/// No script is open any longer.
#[derive(Event)]
pub(super) struct ScriptClosed;

#[derive(Event)]
pub enum ScriptAction {
    /// Compiles the open scene's script, and then begins it.
    Prepare,
    Begin(Arc<Show>),
    /// Goes to this cue, and holds there.
    ReturnTo(usize),
    /// Opens this show at the bookmark's page, and holds there. The open scene is the one that was left on that page.
    Resume(Arc<Show>, Box<Bookmark>),
    /// Goes to this page, counted from 1.
    ShowPage(usize),
    /// Goes to the last page of this lesson, unless a question has kept it from opening.
    ShowLastPageOf(Arc<Show>),
    /// Puts the scene and the view as they are at one point of the script, and leaves no script open.
    Visit {
        show: Arc<Show>,
        stage: Box<Stage>,
        /// Whether what the canvas has now is the user's work, to be put aside.
        keeps_edits: bool,
    },
    /// The network stays, to be explored.
    End,
}

/// The script has gone on from its own network, and the user's edits are no longer the open scene.
#[derive(Event, Clone)]
pub struct PageEditsDisplaced {
    pub scene: Arc<Scene>,
    pub round: u32,
    pub position: ScriptPosition,
    /// Whether they were made on that page, rather than before the script was opened.
    pub is_from_page: bool,
    /// What follows this scene in its course.
    pub next_scene: Option<String>,
    /// The world that the user had put beside the page's. It may hold edits too.
    pub beside: Option<Comparison>,
}

impl PageEditsDisplaced {
    fn new(playing: &PlayingScript, document: &OpenDocument, round: u32) -> Self {
        let next_scene = document.next_scene().map(String::from);
        Self {
            scene: document.scene().clone(),
            round,
            position: playing.position.clone(),
            is_from_page: playing.own_revision.is_some(),
            next_scene,
            beside: None,
        }
    }
}

/// All that a script puts in place: the scene, the playhead and the view.
#[derive(SystemParam)]
struct Scripted<'w, 's> {
    player: ResMut<'w, ScriptPlayer>,
    document: ResMut<'w, OpenDocument>,
    playback: ResMut<'w, Playback>,
    viewing: Res<'w, Viewing>,
    typing: ResMut<'w, Typing>,
    workspace: ResMut<'w, Workspace>,
    clock: Res<'w, Clock>,
    actions: Actions<'w, 's>,
}

impl Scripted<'_, '_> {
    fn begin(&mut self, show: Arc<Show>) {
        self.open(PlayingScript::new(show, &self.document), 0);
    }

    fn open(&mut self, playing: PlayingScript, cue: usize) {
        let show = playing.position.show.clone();
        // One warning has named the missing files when the scene was opened.
        let scene = self.document.scene();
        let missing: Vec<_> = scene.attachments().filter(|(file, _)| !file.is_found()).collect();
        for notice in show.notices.iter().filter(|it| !missing.iter().any(|(file, _)| it.starts_with(file.name()))) {
            self.actions.tell(notice);
        }
        self.workspace.uncover_canvas();
        self.player.playing = Some(playing);
        self.enter_cue(cue);
        self.actions.send(PointCamera::AtOnce(show.cues[cue].stage.camera.to));
    }

    fn resume(&mut self, show: Arc<Show>, bookmark: &Bookmark) {
        let page = bookmark.page.unwrap_or(1);
        let Some((cue, elapsed)) = show.find_cue(page, bookmark.second) else {
            self.begin(show);
            return self.warn_of_missing(page);
        };
        let as_left = Scene::clone(self.document.scene());
        let was_saved = !self.document.is_modified();
        let mut playing = PlayingScript::new(show.clone(), &self.document);
        // Recovered work counts as unsaved, but of a built-in lesson only the edits are.
        playing.is_reproducible |= show.builtin_name().is_some();
        if bookmark.edited {
            // These edits are put back below, so they need not be put aside.
            playing.own_revision = Some(self.document.revision());
        }
        self.open(playing, cue);
        if let Some(playing) = &mut self.player.playing {
            playing.position.elapsed = elapsed;
            playing.is_paused = !playing.is_waiting();
        }
        if bookmark.edited {
            // They are an undo step on top of the page, as they were when they were made.
            self.document.change("Your edits of this page", as_left);
            if was_saved {
                self.document.mark_safe_to_leave();
            }
        }
    }

    fn show_page(&mut self, page: usize) {
        match self.player.playing.as_ref().and_then(|playing| playing.position.show.find_cue(page, None)) {
            Some((stop, _)) => self.enter_cue(stop),
            None => self.warn_of_missing(page),
        }
    }

    fn warn_of_missing(&mut self, page: usize) {
        self.actions.warn(format!("This scene has no page {page}."));
    }

    fn end(&mut self, settings: &Settings) {
        self.player.compiling = None;
        if self.player.playing.is_some() {
            let View { extras, measure, .. } = first_view(settings);
            let plain = View { highlight: Vec::new(), extras, measure, ..View::clone(&self.viewing) };
            self.actions.change_view(self.viewing.changes_to(&plain));
            self.close();
        }
    }

    fn visit(&mut self, show: Arc<Show>, stage: &Stage, keeps_edits: bool) {
        let mut playing = PlayingScript::new(show, &self.document);
        if !keeps_edits {
            playing.own_revision = Some(self.document.revision());
        }
        self.player.playing = Some(playing);
        self.set_stage(0, Some(stage));
        self.close();
    }

    fn close(&mut self) {
        self.player.playing = None;
        self.actions.send(ViewChange::PinnedRuns(None));
        self.actions.send(ScriptClosed);
        self.playback.script_end = None;
        self.playback.pause();
        // A script may play at a speed that the slider does not have.
        let speed = self.playback.speed;
        self.playback.set_speed(speed);
    }

    /// What the user has changed on the present page, if anything.
    fn page_edits(&self) -> Option<PageEditsDisplaced> {
        let playing = self.player.playing.as_ref()?;
        let beside = self
            .viewing
            .beside
            .clone()
            .filter(|_| self.viewing.beside != playing.position.shot().cue.stage.view.beside);
        // Right after the two worlds have swapped roles, all of the user's edits may be in the other one.
        let has_edits_beside = beside.is_some() && self.document.undo_name() == Some(SWAPPING_STEP);
        (playing.was_edited(&self.document) || has_edits_beside).then(|| PageEditsDisplaced {
            beside,
            ..PageEditsDisplaced::new(playing, &self.document, self.playback.round())
        })
    }

    fn enter_cue(&mut self, cue: usize) {
        self.set_stage(cue, None);
    }

    /// Puts the scene, the playhead and the view exactly where the script has them: at the cue, or else as in `other`.
    fn set_stage(&mut self, cue: usize, other: Option<&Stage>) {
        if let Some(edits) = self.page_edits() {
            self.actions.send(edits);
        }
        let Some(playing) = &mut self.player.playing else { return };
        playing.withholds_nothing &= playing.position.show.page_of_cue(cue) == playing.page();
        playing.position.cue = cue;
        playing.position.elapsed = 0.0;
        playing.is_paused = false;
        let show = playing.position.show.clone();
        let stage = other.unwrap_or(&show.cues[cue].stage);
        self.playback.span_script(show.plot_end(&stage.view, stage.round.into()));

        let before = self.document.scene().clone();
        if before.setup != stage.scene.setup || before.placement != stage.scene.placement {
            let scene = Scene {
                title: before.title.clone(),
                pinned_runs: before.pinned_runs.clone(),
                ..show.scene_to_keep(stage)
            };
            self.document.change(SCRIPT_STEP, scene);
            if playing.is_reproducible
                && before.title == stage.scene.title
                && before.pinned_runs == stage.scene.pinned_runs
            {
                self.document.mark_safe_to_leave();
            }
        }
        playing.own_revision = Some(self.document.revision());

        self.playback.pause();
        self.playback.seek(stage.round);
        self.playback.speed = stage.speed;

        self.actions.change_view(stage.view.as_changes());
        // Hiding the truth moves every agent, and a camera that glided there would show where they came from.
        let may_glide = self.viewing.only_known_to == stage.view.only_known_to;
        let area = stage.camera.to;
        self.actions.send(if may_glide { PointCamera::Smoothly(area) } else { PointCamera::AtOnce(area) });
        self.typing.cancel();
        self.workspace.shows_experiments = false;
        self.workspace.cover = None;
    }

    fn page_forward(&mut self) {
        if let Some(cue) = self.player.playing.as_ref().and_then(PlayingScript::next_cue) {
            self.enter_cue(cue);
        } else {
            self.leave(true);
        }
    }

    fn page_back(&mut self) {
        match self.player.playing.as_ref().and_then(PlayingScript::previous_cue) {
            Some(cue) => self.enter_cue(cue),
            None => self.leave(false),
        }
    }

    fn leave(&mut self, is_forward: bool) {
        self.actions.send(LeaveScript { is_forward });
    }

    fn turn_page(&mut self, is_forward: bool) {
        if self.workspace.is_blank {
            self.workspace.is_blank = false;
        } else if self.workspace.cover.is_some() {
            self.workspace.cover = None;
        } else if self.workspace.shows_experiments {
            self.workspace.shows_experiments = false;
        } else if self.player.playing.is_none() {
            self.actions.run(if is_forward { Command::Step } else { Command::Back });
        } else if is_forward {
            self.page_forward();
        } else {
            self.page_back();
        }
    }

    fn play_or_pause(&mut self) {
        match &mut self.player.playing {
            Some(playing) if !playing.is_waiting() => playing.is_paused = !playing.is_paused,
            _ => self.actions.send(TogglePlay),
        }
    }
}

fn apply(action: On<ScriptAction>, mut scripted: Scripted, mut settings: ResMut<Settings>, workers: Res<Workers>) {
    match &*action {
        ScriptAction::Prepare => {
            let scene = scripted.document.scene().clone();
            let compile = async move |progress: &Progress| Show::of_script(&scene, None, progress).await;
            scripted.player.compiling = Some(workers.spawn("Preparing the script", compile));
        }
        ScriptAction::Begin(show) => {
            scripted.begin(show.clone());
            settings.was_offered_lesson = true;
        }
        ScriptAction::ReturnTo(cue) => {
            scripted.enter_cue(*cue);
            scripted.actions.send(PlayheadTaken);
        }
        ScriptAction::Resume(show, bookmark) => {
            scripted.resume(show.clone(), bookmark);
            settings.was_offered_lesson = true;
        }
        ScriptAction::ShowPage(page) => scripted.show_page(*page),
        ScriptAction::ShowLastPageOf(show) => {
            let open = scripted.player.playing.as_ref().filter(|playing| Arc::ptr_eq(&playing.position.show, show));
            if let Some(last) = open.map(PlayingScript::last_cue) {
                scripted.enter_cue(last);
            }
        }
        ScriptAction::Visit { show, stage, keeps_edits } => scripted.visit(show.clone(), stage, *keeps_edits),
        ScriptAction::End => scripted.end(&settings),
    }
}

fn run_command(command: On<Command>, mut scripted: Scripted) {
    match *command {
        Command::Forward => scripted.turn_page(true),
        Command::Backward => scripted.turn_page(false),
        Command::PlayPause => scripted.play_or_pause(),
        Command::NextScene => scripted.leave(true),
        Command::PlayScript => scripted.actions.send(ScriptAction::Prepare),
        _ => {}
    }
}

fn state_rules(document: Res<OpenDocument>, player: Res<ScriptPlayer>, mut states: ResMut<CommandStates>) {
    // Undoing a step of the script would leave a caption that no longer fits the picture.
    if player.playing.is_some() && document.undo_name() == Some(SCRIPT_STEP) {
        states.withhold(Command::Undo, Some("You have changed nothing on this page. Previous goes back a page."));
    }
    states.require(Command::NextScene, document.next_scene().is_some());
    states.require(Command::PlayScript, !document.scene().script.is_empty());
}

/// Ends the playing script when a change, such as a redo, has rewritten it. The old script would otherwise write itself
/// over the new one.
fn end_if_rewritten(
    change: On<SceneChanged>,
    document: Res<OpenDocument>,
    player: Res<ScriptPlayer>,
    mut actions: Actions,
) {
    if player.playing.is_some() && change.rewrites(document.scene()) {
        actions.send(ScriptAction::End);
    }
}

/// The script holds until it is asked to go on.
fn hold(_: On<PlayheadTaken>, mut player: ResMut<ScriptPlayer>) {
    if let Some(playing) = &mut player.playing {
        playing.is_paused = !playing.is_waiting();
    }
}

fn collect_script(mut player: ResMut<ScriptPlayer>, mut actions: Actions) {
    match Job::finished(&mut player.compiling) {
        Some(Ok(show)) => actions.send(ScriptAction::Begin(Arc::new(show))),
        Some(Err(error)) => actions.report(&error),
        None => {}
    }
}

fn advance(mut scripted: Scripted) {
    let mut seconds = scripted.clock.elapsed;
    while let Some(playing) = scripted.player.playing.as_mut().filter(|playing| playing.is_running()) {
        playing.position.elapsed += seconds;
        let shot = playing.position.shot();
        scripted.playback.position = shot.position();
        // What is left over belongs to the next cue.
        seconds = shot.elapsed - shot.cue.seconds;
        if seconds < 0.0 {
            break;
        }
        let next = playing.position.cue + 1;
        scripted.enter_cue(next);
    }
}

fn redraw_while_running(player: Res<ScriptPlayer>, egui: Res<Egui>) {
    if player.is_running() {
        egui.request_repaint();
    }
}
