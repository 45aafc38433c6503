//! Opening, saving, reloading and recovering, so that no work is lost on the way.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::keeper::{FileStamp, Orphan, Unsaved};
use super::notices::WayBack;
use super::safeguard::{Attempt, Loss, Pending};
use super::{Engine, Job, Playback, Purpose, Studio};
use crate::app::system_dialog::Choice;
use crate::error::{Error, Result};
use crate::exchange::{self, Opened, Source};
use crate::files;
use crate::network::{Recipe, Topology};
use crate::picture::ViewOptions;
use crate::progress::Progress;
use crate::scene::{Document, Measurements, Scene, Step, builtin};
use crate::show::Show;

/// Where a scene came from.
#[derive(Clone, Debug, PartialEq)]
pub enum Home {
    Nowhere,
    Builtin(&'static str),
    /// With the version that was read.
    File(PathBuf, Option<FileStamp>),
    Imported,
    /// With the file that it belongs in, if any.
    Recovered(Orphan, Option<PathBuf>),
    /// By its key.
    SetAside(u64),
}

/// Something read and ready to open.
pub enum Loaded {
    Scene { scene: Box<Scene>, home: Home, lesson: Option<Result<Arc<Show>>> },
    Network(Arc<Source>),
}

impl Loaded {
    pub fn scene(mut scene: Scene, home: Home) -> Self {
        if scene.script.first().is_some_and(|step| !matches!(step, Step::Set(_))) {
            // Edits made in the window must not trip up the script.
            scene = scene.clone().with_script(&scene, &scene.script);
        }
        Self::Scene { scene: Box::new(scene), home, lesson: None }
    }

    fn with_lesson(mut self, progress: &Progress) -> Self {
        if let Self::Scene { scene, lesson, .. } = &mut self
            && scene.lesson
        {
            *lesson = Some(Show::of_script(scene, None, progress).map(Arc::new));
        }
        self
    }

    pub fn builtin(name: &str, progress: &Progress) -> Result<Self> {
        Ok(Self::of_builtin(name, builtin::scene(name)?, progress))
    }

    fn of_builtin(name: &str, scene: Scene, progress: &Progress) -> Self {
        let home = builtin::find(name).map_or(Home::Nowhere, |found| Home::Builtin(found.name));
        Self::scene(scene, home).with_lesson(progress)
    }

    /// A built-in scene's name or a path.
    pub fn named_by(argument: &Path, progress: &Progress) -> Result<Self> {
        if let Some(scene) = Scene::named_by(argument)? {
            return Ok(Self::of_builtin(&argument.to_string_lossy(), scene, progress));
        }
        // Taken first, so that a change made during the reading is noticed.
        let stamp = FileStamp::of(argument);
        Ok(match exchange::open(argument)? {
            Opened::Scene(scene) => {
                Self::scene(scene, Home::File(std::path::absolute(argument)?, stamp)).with_lesson(progress)
            }
            Opened::Network(source) => Self::Network(Arc::new(source)),
        })
    }

    pub fn blank() -> Result<Self> {
        let three = Recipe { topology: Topology::Cyclic, legitimate: 3, malicious: 0, attach: Recipe::PAPER_ATTACH };
        Ok(Self::scene(Scene::of_network("Untitled", three.generate(1)?), Home::Nowhere))
    }
}

/// What reading a file brought.
pub enum Arrival {
    Open(Loaded),
    /// The open scene, as another program has saved it.
    Reloaded(Box<Scene>, Option<FileStamp>),
    Measurements(Measurements),
}

const READING: &str = "Reading the file";

pub enum Dialog {
    Path {
        purpose: Purpose,
        text: String,
        error: Option<Error>,
    },
    /// The system's dialog is open. `text` is what ours would suggest.
    SystemPath {
        purpose: Purpose,
        text: String,
        job: Option<Job<Choice>>,
    },
    Question(Loss, Attempt),
    Import(Arc<Source>),
    Help,
}

impl Studio {
    pub fn open_builtin(&mut self, name: &str) {
        match Loaded::builtin(name, &Progress::default()) {
            Ok(loaded) => self.take(loaded),
            Err(error) => self.report(&error),
        }
    }

    /// A scene, a network, or measured observations for the open scene.
    pub fn open_path(&mut self, path: PathBuf) {
        let scene = self.scene().clone();
        self.loading = Some(self.workers.spawn(READING, move |progress| match Measurements::is_in(&path) {
            true => Measurements::read(&path, &scene.setup).map(Arrival::Measurements),
            false => Loaded::named_by(&path, progress).map(Arrival::Open),
        }));
    }

    pub(super) fn load_observations(&mut self, path: PathBuf) {
        let scene = self.scene().clone();
        let read = move |_: &Progress| Measurements::read(&path, &scene.setup).map(Arrival::Measurements);
        self.loading = Some(self.workers.spawn(READING, read));
    }

    pub fn reload(&mut self) {
        self.has_conflict = false;
        let Some(path) = self.path.clone() else { return };
        self.loading = Some(self.workers.spawn(READING, move |_| {
            let stamp = FileStamp::of(&path);
            Ok(Arrival::Reloaded(Box::new(Scene::read(&path)?), stamp))
        }));
    }

    pub(super) fn collect_files(&mut self) {
        match Job::finished(&mut self.loading) {
            Some(Ok(Arrival::Open(loaded))) => self.take(loaded),
            Some(Ok(Arrival::Reloaded(scene, stamp))) => self.take_reloaded(*scene, stamp),
            Some(Ok(Arrival::Measurements(data))) => {
                self.tell(format!(
                    "Replaying measured observations. They end at round {}.",
                    data.last_round().unwrap_or(0)
                ));
                self.change("Load measured observations", |scene| {
                    scene.setup.measurements = Some(Arc::new(data));
                    Ok(())
                });
            }
            Some(Err(error)) => self.report(&error),
            None => {}
        }
        if self.keeper.file_has_changed() {
            if self.document.is_modified() || self.recorder.is_some() {
                self.has_conflict = true
            } else {
                self.reload()
            }
        }
    }

    /// An undo step, so that even a reload loses nothing.
    fn take_reloaded(&mut self, scene: Scene, stamp: Option<FileStamp>) {
        let had_changes = self.document.is_modified();
        self.on_disk = stamp;
        let Loaded::Scene { mut scene, .. } = Loaded::scene(scene, Home::Nowhere) else { return };
        let before = self.scene().clone();
        if scene.placement.automatic.is_empty() {
            scene.placement.automatic = before.placement.automatic.clone();
        }
        self.puzzle_start = scene.setup.clone();
        self.end_lesson();
        self.document.change("Reload from disk", *scene);
        self.note_saved();
        self.notices.clear();
        self.follow_change(&before, true);
        self.ensure_layout();
        if had_changes {
            self.offer(
                "The file was reloaded, in place of your changes.".into(),
                WayBack::Undo(self.document.revision()),
            );
        } else {
            self.tell("The file changed on disk, and was reloaded.");
        }
        if self.scene().lesson {
            self.play_script();
        }
    }

    /// Opens it, after a preview if it is an import, and after a question if that would lose changes.
    pub fn take(&mut self, loaded: Loaded) {
        match loaded {
            Loaded::Network(source) => self.dialog = Some(Dialog::Import(source)),
            scene => self.attempt(Pending::Open(scene)),
        }
    }

    /// For the safeguard alone, which has asked about what is unsaved.
    pub(super) fn replace_scene(&mut self, loaded: Loaded) {
        let Loaded::Scene { scene, home, lesson } = loaded else { return self.take(loaded) };
        let pins = self.put_pins_aside();
        self.puzzle_start = scene.setup.clone();
        let plays = scene.puzzle.is_none() && matches!(home, Home::Builtin(_) | Home::File(..));
        self.document = Document::new(*scene);
        self.document.set_saved(matches!(home, Home::Nowhere | Home::Builtin(_) | Home::File(..)));
        self.builtin = if let Home::Builtin(name) = home { Some(name) } else { None };
        match &home {
            Home::File(path, stamp) => self.set_path(Some(path.clone()), *stamp),
            Home::Recovered(_, path) => self.set_path(path.clone(), None),
            _ => self.set_path(None, None),
        }
        // What is still being read was meant for the scene before.
        self.loading = None;
        self.renaming = None;
        (self.engine, self.insight, self.options, self.playback) =
            (Engine::new(self.settings.timeline_mib), Default::default(), ViewOptions::default(), Playback::default());
        (self.lesson, self.ghost, self.arranging, self.compiling) = (None, None, None, None);
        (self.shows_experiments, self.shows_trace, self.tool) = (false, false, Default::default());
        self.pinned.clear();
        self.notices.clear();
        self.playback.is_playing = plays;
        self.ensure_layout();
        match lesson {
            Some(Ok(show)) => self.begin_lesson(show),
            Some(Err(error)) => self.report(&error),
            None => {}
        }
        match home {
            Home::Recovered(orphan, _) => {
                self.orphans.retain(|other| *other != orphan);
                self.keeper.adopt(orphan);
            }
            Home::SetAside(key) => self.resume_set_aside(key),
            _ => {}
        }
        if let Some((text, way_back)) = pins {
            self.offer(text, way_back);
        }
        self.drive();
    }

    fn set_path(&mut self, path: Option<PathBuf>, on_disk: Option<FileStamp>) {
        if let Some(path) = &path {
            self.settings.remember_file(path);
        }
        self.keeper.watch(path.as_deref(), on_disk);
        self.path = path;
        self.on_disk = on_disk;
        self.has_conflict = false;
    }

    /// Whether it is the scene's file, by whichever name.
    pub(super) fn is_own_file(&self, path: &Path) -> bool {
        let identity = |path: &Path| std::fs::canonicalize(path).or_else(|_| std::path::absolute(path)).ok();
        self.path.as_deref().is_some_and(|own| identity(own) == identity(path))
    }

    pub fn save(&mut self, then: Option<Attempt>) {
        let then = then.map(Box::new);
        match self.path.clone() {
            Some(path) => self.attempt(Pending::Save(path, then)),
            None => self.ask_for_path(Purpose::Save(then)),
        }
    }

    /// For the safeguard alone, which has asked about the file that is there.
    pub(super) fn write_scene(&mut self, path: &Path) -> Result<()> {
        self.scene().write(path)?;
        self.note_saved();
        self.set_path(Some(std::path::absolute(path)?), FileStamp::of(path));
        self.tell(format!("Saved {}.", files::file_name(path)));
        Ok(())
    }

    /// The file now holds the present state, and so no other.
    fn note_saved(&mut self) {
        self.document.set_saved(true);
        for run in &mut self.pinned {
            run.is_saved = run.scene == *self.document.scene();
        }
    }

    /// Opens the newest work that a crash left behind. Its file stays until this run has its own copy.
    pub fn recover(&mut self) {
        let Some(orphan) = self.orphans.last().cloned() else { return };
        match orphan.read() {
            Ok((scene, path)) => self.take(Loaded::scene(scene, Home::Recovered(orphan, path))),
            Err(error) => {
                self.orphans.pop();
                self.report(&error);
            }
        }
    }

    pub(super) fn keep(&mut self) {
        let aside = self.set_aside.iter().map(|work| Unsaved { key: work.key, scene: work.scene.clone(), path: None });
        let mut unsaved: Vec<Unsaved> = aside.collect();
        if self.document.is_modified() {
            unsaved.push(Unsaved { key: 0, scene: self.scene().clone(), path: self.path.clone() });
        }
        if let Some(error) = self.keeper.keep(unsaved, &self.settings) {
            self.report(&error);
        }
    }
}
