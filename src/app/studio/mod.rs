//! All that the window knows and does, apart from drawing.

mod actions;
mod editing;
mod engine;
mod exports;
mod filing;
mod insight;
mod keeper;
mod lab;
mod lesson;
mod notices;
mod paths;
mod playback;
mod safeguard;
mod secrets;
mod set_aside;
mod settings;
mod viewing;
mod workers;

use std::path::PathBuf;
use std::sync::Arc;

pub use exports::{Export, VideoChoices};
pub use filing::{Dialog, Home, Loaded};
pub use insight::Overview;
pub use lab::Lab;
pub use notices::WayBack;
pub use paths::Purpose;
pub use playback::Playback;
pub use safeguard::{Attempt, Loss};
pub use settings::{Folders, Settings};
pub use workers::{Cached, Job, Workers};

use super::Launch;
use super::gesture::Tool;
use crate::analysis::Forecast;
use crate::error::Result;
use crate::picture::{CameraTween, Disguise, Marks, NetworkView, Theme, ViewOptions};
use crate::progress::Progress;
use crate::protocol::Name;
use crate::scene::{Document, Scene, Setup};
use crate::show::{Recorder, RecorderSample, Show};
use crate::simulation::{History, RoundState};
use crate::video::Written;
use engine::Engine;
use insight::Insight;
use keeper::{FileStamp, Keeper, Orphan};
pub use lesson::Lesson;
use notices::Notice;
use set_aside::SetAside;

/// A run kept for comparison.
pub struct PinnedRun {
    pub name: String,
    pub scene: Arc<Scene>,
    pub history: History,
    /// Whether its scene is on disk or built in.
    is_saved: bool,
}

/// One frame's consistent view of the state, which panels read while they send changes.
pub struct Sight {
    pub scene: Arc<Scene>,
    pub state: Arc<RoundState>,
    pub history: History,
    pub options: ViewOptions,
    pub disguise: Option<Disguise>,
    pub theme: &'static Theme,
    /// None while a large network is being analysed.
    pub overview: Option<Arc<Overview>>,
    pub phase: f32,
    is_lesson: bool,
}

impl Sight {
    /// What the pictures may mark as going wrong. See [`ViewOptions::shows_forecast`].
    pub fn forecast(&self) -> Option<&Forecast> {
        self.overview
            .as_ref()
            .filter(|_| self.options.shows_forecast(self.is_lesson))
            .map(|overview| &overview.forecast)
    }

    pub fn view<'a>(&'a self, marks: Marks<'a>) -> NetworkView<'a> {
        let marks = Marks { assumptions: self.forecast().map(|forecast| &forecast.assumptions), ..marks };
        NetworkView {
            state: &self.state,
            options: &self.options,
            theme: self.theme,
            disguise: self.disguise.as_ref(),
            phase: self.phase,
            marks,
        }
    }
}

pub struct Studio {
    /// Seconds since the window opened.
    pub now: f64,
    pub document: Document,
    pub path: Option<PathBuf>,
    /// The version of that file that was last read or written here.
    on_disk: Option<FileStamp>,
    /// The name of the built-in scene that is open.
    builtin: Option<&'static str>,
    pub playback: Playback,
    pub engine: Engine,
    pub insight: Insight,

    pub options: ViewOptions,
    pub camera: CameraTween,
    pub tool: Tool,
    pub shows_critical: bool,
    pub shows_trace: bool,
    /// None leaves it to the window's width.
    pub shows_side_panel: Option<bool>,
    pub is_wide: bool,
    pub shows_video_window: bool,
    pub shows_experiments: bool,
    pub presenting: bool,
    pub presents_side_panel: bool,
    pub is_blank: bool,
    /// The agent whose name is being typed.
    pub renaming: Option<Name>,

    /// The run from before the last change.
    pub ghost: Option<History>,
    pub pinned: Vec<PinnedRun>,
    pub lesson: Option<Lesson>,
    /// The puzzle's setup as it was opened.
    puzzle_start: Setup,
    pub recorder: Option<(Recorder, f64)>,
    pub lab: Option<Lab>,

    pub settings: Settings,
    pub dialog: Option<Dialog>,
    pub notices: Vec<Notice>,
    /// Unsaved work that an earlier run left behind.
    pub orphans: Vec<Orphan>,
    /// The open file was changed by another program, while there were changes here too.
    pub has_conflict: bool,
    pub set_aside: Vec<SetAside>,
    set_aside_count: u64,
    /// Until it turns out that there is none.
    pub has_system_dialog: bool,
    pub quits_after_export: bool,
    pub has_quit: bool,

    pub workers: Workers,
    keeper: Keeper,
    pub loading: Option<Job<Result<filing::Arrival>>>,
    pub exporting: Option<Job<Result<Written>>>,
    compiling: Option<Job<Result<Show>>>,
    arranging: Option<viewing::Arranging>,
}

impl Studio {
    /// Without `folders`, nothing is remembered from one start to the next.
    pub fn launch(launch: Launch, folders: Option<Folders>, workers: Workers) -> Result<Self> {
        let welcome = crate::scene::builtin::scene("welcome")?;
        let settings = Settings::load(folders.as_ref());
        let mut studio = Self {
            now: 0.0,
            puzzle_start: welcome.setup.clone(),
            document: Document::new(welcome),
            path: None,
            on_disk: None,
            builtin: None,
            playback: Playback::default(),
            engine: Engine::new(settings.timeline_mib),
            insight: Insight::default(),
            options: ViewOptions::default(),
            camera: CameraTween::still(emath::Rect::ZERO),
            tool: Tool::Select,
            shows_critical: false,
            shows_trace: false,
            shows_side_panel: None,
            is_wide: true,
            shows_video_window: false,
            shows_experiments: false,
            presenting: launch.present,
            presents_side_panel: false,
            is_blank: false,
            renaming: None,
            ghost: None,
            pinned: Vec::new(),
            lesson: None,
            recorder: None,
            lab: None,
            settings,
            dialog: None,
            notices: Vec::new(),
            orphans: folders.as_ref().map(Orphan::find_all).unwrap_or_default(),
            has_conflict: false,
            set_aside: Vec::new(),
            set_aside_count: 0,
            has_system_dialog: false,
            quits_after_export: false,
            has_quit: false,
            keeper: Keeper::start(folders, workers.clone()),
            workers,
            loading: None,
            exporting: None,
            compiling: None,
            arranging: None,
        };
        let is_network = matches!(launch.scene, Some(Loaded::Network(_)));
        if launch.scene.is_none() || is_network {
            studio.take(Loaded::builtin("welcome", &Progress::default())?);
        }
        launch.scene.into_iter().for_each(|scene| studio.take(scene));
        studio.playback.is_playing &= !launch.paused && !is_network;
        Ok(studio)
    }

    pub fn scene(&self) -> &Arc<Scene> {
        self.document.scene()
    }

    /// Moves everything on to the time `now`.
    pub fn update(&mut self, now: f64) {
        // After a sleep or a stall, time goes on from where it was.
        let elapsed = (now - std::mem::replace(&mut self.now, now)).clamp(0.0, 0.25);
        self.drop_stale_notices();
        for failure in self.workers.take_failures() {
            self.report(&failure);
        }
        if self.engine.take_failure() {
            self.take_over_from_lesson();
            self.playback.pause();
        }
        self.collect_files();
        self.collect_export();
        self.collect_layout();
        self.advance_lesson(elapsed);
        if let Some(Err(error)) = self.lab.as_mut().map(Lab::collect) {
            self.report(&error);
        }
        self.playback.advance(elapsed);
        self.drive();
        let take = self.take_for_recorder();
        if let Some((recorder, _)) = &mut self.recorder {
            recorder.observe(now, take);
        }
        self.keep();
    }

    /// Asks the engine for the playhead's round of the present scene.
    pub fn drive(&mut self) {
        let (scene, lesson_end) = (self.document.scene(), self.lesson.as_ref().map(|lesson| lesson.show.last_round()));
        self.playback.stretch(&scene.setup, &self.engine.history, lesson_end);
        self.engine.drive(scene, self.playback.target(scene.setup.start.len()), &self.workers);
        self.playback.follow(self.engine.round);
    }

    fn take_for_recorder(&self) -> RecorderSample {
        RecorderSample {
            scene: self.scene().clone(),
            options: self.options.clone(),
            area: self.camera.to,
            round: self.playback.round(),
            speed: self.playback.is_playing.then_some(self.playback.speed),
            seeks: self.playback.seeks,
        }
    }

    /// None until the first round is computed.
    pub fn sight(&mut self) -> Option<Sight> {
        let (scene, state) = (self.scene().clone(), self.engine.state.clone()?);
        Some(Sight {
            history: self.engine.history.clone(),
            options: self.options.clone(),
            disguise: Disguise::of(&self.options, state.network(), scene.setup.seed),
            theme: self.settings.theme.theme(),
            overview: self.insight.overview(state.network(), scene.setup.observations, &self.workers),
            phase: if state.round == self.playback.round() { self.playback.phase() } else { 1.0 },
            is_lesson: self.is_in_lesson(),
            scene,
            state,
        })
    }

    /// Whether Space would pause.
    pub fn is_playing(&self) -> bool {
        self.playback.is_playing || self.lesson.as_ref().is_some_and(Lesson::is_running)
    }

    /// Whether the picture changes by itself.
    pub fn is_moving(&self) -> bool {
        let is_performing = self.lesson.as_ref().is_some_and(Lesson::is_running);
        self.playback.is_moving() || is_performing || self.camera.is_moving(self.now)
    }

    /// Whether work on other threads is still to show.
    pub fn is_busy(&self) -> bool {
        self.workers.is_busy()
    }

    pub fn window_title(&self) -> String {
        let name = match (&self.path, self.scene().title.trim()) {
            _ if self.options.knower.is_some() => "Who is lying?".into(),
            (Some(path), _) => crate::files::file_name(path),
            (None, "") => "Untitled".into(),
            (None, title) => title.to_owned(),
        };
        format!(
            "{}{} - trustscope",
            if self.document.is_modified() || self.edits_aside_here().is_some() { "*" } else { "" },
            crate::words::shorten(&name, 80)
        )
    }
}
