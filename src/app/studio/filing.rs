//! Opening, saving, reloading and recovering, so that no work is lost on the way.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Engine, Export, Job, Playback, Studio};
use crate::error::{Error, Result};
use crate::exchange::{self, Opened, Source};
use crate::files;
use crate::network::{Recipe, Topology};
use crate::picture::Look;
use crate::progress::Progress;
use crate::scene::{Document, Measurements, Scene, Step, builtin};
use crate::show::Show;

/// Where a scene came from.
#[derive(Clone, Debug, PartialEq)]
pub enum Home {
    Nowhere,
    Builtin(&'static str),
    File(PathBuf),
    /// Recovered or imported, and so on no disk as it is. With the file that it belongs in, if any.
    Unsaved(Option<PathBuf>),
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
            scene = scene.clone().telling(&scene, &scene.script);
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
        Ok(match exchange::open(argument)? {
            Opened::Scene(scene) => {
                Self::scene(scene, Home::File(std::path::absolute(argument)?)).with_lesson(progress)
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
    Reloaded(Box<Scene>),
    Measurements(Measurements),
}

/// What waits until unsaved changes are dealt with.
pub enum Pending {
    Open(Loaded),
    Quit,
}

/// What a path is being asked for.
pub enum Purpose {
    Open,
    Observations,
    Save(Option<Pending>),
    Export(Export),
}

pub enum Dialog {
    Path { purpose: Purpose, text: String, error: Option<Error> },
    Unsaved(Pending),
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
        self.loading = Some(self.workers.spawn(move |progress| match Measurements::is_in(&path) {
            true => Measurements::read(&path, &scene.setup).map(Arrival::Measurements),
            false => Loaded::named_by(&path, progress).map(Arrival::Open),
        }));
    }

    pub fn reload(&mut self) {
        self.has_conflict = false;
        let Some(path) = self.path.clone() else { return };
        self.loading =
            Some(self.workers.spawn(move |_| Scene::read(&path).map(|scene| Arrival::Reloaded(Box::new(scene)))));
    }

    pub(super) fn collect_files(&mut self) {
        match Job::finished(&mut self.loading) {
            Some(Ok(Arrival::Open(loaded))) => self.take(loaded),
            Some(Ok(Arrival::Reloaded(scene))) => self.take_reloaded(*scene),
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
    fn take_reloaded(&mut self, scene: Scene) {
        let Loaded::Scene { mut scene, .. } = Loaded::scene(scene, Home::Nowhere) else { return };
        let before = self.scene().clone();
        if scene.placement.automatic.is_empty() {
            scene.placement.automatic = before.placement.automatic.clone();
        }
        self.puzzle_start = scene.setup.clone();
        self.end_lesson();
        self.document.change("Reload from disk", *scene);
        self.document.set_saved(true);
        self.notices.clear();
        self.follow_change(&before, true);
        self.ensure_layout();
        self.tell("The file changed on disk, and was reloaded.");
        if self.scene().lesson {
            self.play_script();
        }
    }

    /// Opens it, after a preview if it is an import, and after a question if that would lose changes.
    pub fn take(&mut self, loaded: Loaded) {
        match loaded {
            Loaded::Network(source) => self.dialog = Some(Dialog::Import(source)),
            scene => self.once_safe(Pending::Open(scene)),
        }
    }

    pub(super) fn once_safe(&mut self, pending: Pending) {
        if self.recorder.is_some() {
            self.toggle_recording();
        }
        if self.document.is_modified() { self.dialog = Some(Dialog::Unsaved(pending)) } else { self.proceed(pending) }
    }

    /// Goes ahead, whatever is unsaved.
    pub fn proceed(&mut self, pending: Pending) {
        let Pending::Open(loaded) = pending else {
            self.exporting.take().into_iter().for_each(Job::stop);
            self.has_quit = true;
            return self.keep();
        };
        let Loaded::Scene { scene, home, lesson } = loaded else { return self.take(loaded) };
        self.puzzle_start = scene.setup.clone();
        let plays = scene.puzzle.is_none() && !matches!(home, Home::Nowhere | Home::Unsaved(_));
        self.document = Document::new(*scene);
        self.document.set_saved(!matches!(home, Home::Unsaved(_)));
        self.builtin = if let Home::Builtin(name) = home { Some(name) } else { None };
        self.set_path(if let Home::File(path) | Home::Unsaved(Some(path)) = home { Some(path) } else { None });
        (self.engine, self.insight, self.look, self.playback) =
            (Engine::new(self.settings.timeline_mib), Default::default(), Look::default(), Playback::default());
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
        self.drive();
    }

    fn set_path(&mut self, path: Option<PathBuf>) {
        path.iter().for_each(|path| self.settings.remember_file(path));
        self.keeper.watch(path.clone());
        (self.path, self.has_conflict) = (path, false);
    }

    pub fn save(&mut self, then: Option<Pending>) {
        match self.path.clone() {
            Some(path) => match self.save_to(&path) {
                Ok(()) => then.into_iter().for_each(|pending| self.proceed(pending)),
                Err(error) => self.report(&error),
            },
            None => self.ask_for_path(Purpose::Save(then)),
        }
    }

    fn save_to(&mut self, path: &Path) -> Result<()> {
        self.scene().write(path)?;
        self.document.set_saved(true);
        self.set_path(Some(std::path::absolute(path)?));
        self.tell(format!("Saved {}.", files::file_name(path)));
        Ok(())
    }

    pub fn ask_for_path(&mut self, purpose: Purpose) {
        let near = self
            .path
            .iter()
            .chain(&self.settings.recent)
            .find_map(|path| path.parent().filter(|folder| folder.is_dir()));
        let folder = near.map(Path::to_owned).or_else(|| std::env::current_dir().ok()).unwrap_or_default();
        let title = self.scene().title.to_lowercase();
        let words: Vec<_> =
            title.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).take(6).collect();
        let stem = self.path.as_ref().and_then(|path| path.file_stem()).map(|stem| stem.to_string_lossy().into_owned());
        let stem = stem.unwrap_or_else(|| {
            if words.is_empty() { "scene".into() } else { words.join("-").chars().take(50).collect() }
        });
        let name = match &purpose {
            Purpose::Open | Purpose::Observations => String::new(),
            Purpose::Save(_) => format!("{stem}.ron"),
            Purpose::Export(export) => format!("{stem}{}", export.ending()),
        };
        self.dialog =
            Some(Dialog::Path { purpose, text: folder.join(name).to_string_lossy().into_owned(), error: None });
    }

    /// Does what the path was asked for. On failure the dialog comes back, with the cause.
    pub fn use_path(&mut self, purpose: Purpose, path: PathBuf) {
        let outcome = match &purpose {
            Purpose::Open | Purpose::Observations if !path.exists() => {
                Err(Error::new("There is no such file.").in_file(&path))
            }
            Purpose::Open => return self.open_path(path),
            Purpose::Observations => {
                let scene = self.scene().clone();
                self.loading = Some(
                    self.workers.spawn(move |_| Measurements::read(&path, &scene.setup).map(Arrival::Measurements)),
                );
                return;
            }
            Purpose::Save(_) => self.save_to(&path),
            Purpose::Export(export) => self.export(*export, &path),
        };
        match (outcome, purpose) {
            (Err(error), purpose) => {
                self.dialog =
                    Some(Dialog::Path { purpose, text: path.to_string_lossy().into_owned(), error: Some(error) })
            }
            (Ok(()), Purpose::Save(Some(pending))) => self.proceed(pending),
            (Ok(()), _) => {}
        }
    }

    /// Opens the newest work that a crash left behind. Its file stays until this run has its own copy.
    pub fn recover(&mut self) {
        let Some(orphan) = self.orphans.pop() else { return };
        match orphan.read() {
            Ok((scene, path)) => {
                self.take(Loaded::scene(scene, Home::Unsaved(path)));
                if self.dialog.is_none() {
                    self.keeper.adopt(orphan);
                }
            }
            Err(error) => self.report(&error),
        }
    }

    pub(super) fn keep(&mut self) {
        let unsaved = (self.document.is_modified() && !self.has_quit).then(|| self.document.scene());
        if let Some(error) = self.keeper.keep(unsaved, self.path.as_deref(), &self.settings) {
            self.report(&error);
        }
    }
}
