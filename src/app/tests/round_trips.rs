//! The ways by which work leaves one window and comes to another: a file, an interactive page, a crash, and a link.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use tempfile::TempDir;

use super::open_and_save::folders;
use super::*;
use crate::app::notices::WayBack;
use crate::app::open_and_save::{AbandonedWork, Loss, PathChosen, Purpose, ReadFile};
use crate::app::record::{Export, Recording};
use crate::protocol::Name;
use crate::scene::{Framing, Setup};

/// What a round trip must give back.
#[derive(Debug, PartialEq)]
pub struct OnScreen {
    title: String,
    pub setup: Setup,
    places: Vec<(Name, Option<Pos2>)>,
    pinned_runs: Vec<(String, Setup)>,
    page: Option<usize>,
    is_waiting: Option<bool>,
    round: u32,
    /// A lesson's caption, or a puzzle's task with the verdict on the attempt.
    caption: Option<String>,
    /// The worlds that it refers to are left out, since their copies have other places for agents that are gone.
    view: View,
    beside: Option<Setup>,
    ranking: Option<(crate::scene::Ranked, u32)>,
    camera: Framing,
}

/// A window whose workers wait to be asked, with the folder that holds its settings and its recovery files.
pub struct Session {
    pub window: Window,
    pub home: TempDir,
}

impl Window {
    pub(super) fn on_screen(&self) -> OnScreen {
        let scene = self.scene();
        let playing = self.get::<ScriptPlayer>().playing.as_ref();
        let view = self.view();
        OnScreen {
            title: scene.title.clone(),
            setup: scene.setup.clone(),
            places: scene.setup.all_names().map(|name| (name.clone(), scene.placement.get(name))).collect(),
            pinned_runs: scene.pinned_runs.iter().map(|run| (run.name.clone(), run.world.setup.clone())).collect(),
            page: playing.map(PlayingScript::page),
            is_waiting: playing.map(PlayingScript::is_waiting),
            round: self.round(),
            caption: self.frame().caption.as_deref().map(String::from),
            view: View {
                framing: Framing::Fit,
                beside: None,
                ranking: None,
                ghost: None,
                plot_ahead: None,
                pinned_runs: None,
                ..view.clone()
            },
            beside: view.beside.as_ref().map(|other| other.world.setup.clone()),
            ranking: view.ranking.as_ref().map(|ranking| (ranking.ranked, ranking.round)),
            camera: Framing::of_area(self.get::<CanvasCamera>().to, false),
        }
    }

    /// Saves over whatever is there.
    pub(super) fn save_as(&mut self, path: &Path) {
        let accepted = vec![Loss::ExistingFile(path.into()), Loss::ChangedFile(path.into())];
        self.act(PathChosen { purpose: Purpose::Save { then: None }, path: path.into(), accepted });
        self.settle();
    }
}

impl Session {
    pub fn open(name_or_path: impl AsRef<Path>) -> Self {
        let loaded = Loaded::named_by(name_or_path.as_ref(), &Default::default()).at_once().unwrap();
        Self::at_home(loaded, tempfile::tempdir().unwrap())
    }

    pub fn at_home(loaded: Loaded, home: TempDir) -> Self {
        let mut app = Headless::with_workers(loaded, folders(home.path()), Workers::holding());
        let mut settings = app.0.world_mut().resource_mut::<Settings>();
        settings.was_offered_lesson = true;
        settings.site = Some(super::links::SITE.into());
        Self { window: Window::around(app), home }
    }

    /// Starts another window of the same user, with a blank scene.
    fn another(&self, home: TempDir) -> Self {
        let mut other = Self::at_home(LoadedScene::blank().unwrap().into(), home);
        *other.window.get_mut::<Settings>() = self.window.get::<Settings>().clone();
        other
    }

    pub fn saved_and_opened(&mut self, path: &Path) -> Self {
        self.window.save_as(path);
        let mut other = self.another(tempfile::tempdir().unwrap());
        other.window.act(ReadFile::Any(path.into()));
        other.window.settle();
        other
    }

    /// Returns none if no interactive page was written.
    pub fn exported_and_opened(&mut self) -> Option<Self> {
        let program = self.home.path().join("trustscope.html");
        fs::write(&program, crate::testing::page_program()).unwrap();
        self.window.get_mut::<Settings>().page_program = Some(program);
        let home = tempfile::tempdir().unwrap();
        let page = home.path().join("page.html");
        self.window.export(Export::InteractivePage, &page);
        let mut other = page.exists().then(|| self.another(home))?;
        other.window.act(ReadFile::Any(page));
        other.window.settle();
        Some(other)
    }

    /// Returns none if the scene is too large for a link.
    pub fn linked(&mut self) -> Option<Self> {
        let link = self.window.copy_link()?;
        let mut other = self.another(tempfile::tempdir().unwrap());
        other.window.act(ReadFile::Link(link));
        other.window.settle();
        Some(other)
    }

    /// Returns the recovery files in the order in which they were made, once the window has had a second to write them.
    pub fn recovery_files(&mut self) -> Vec<PathBuf> {
        for _ in 0..10 {
            self.window.harness.step();
            self.window.get::<Workers>().do_held_work();
        }
        let entries = fs::read_dir(self.home.path().join("recovery")).into_iter().flatten().flatten();
        let mut files: Vec<_> = entries.map(|entry| entry.path()).collect();
        files.retain(|path| crate::files::extension(path) == "ron");
        files.sort();
        files
    }

    /// Starts another window on what the disk would hold if this one were killed now.
    pub fn killed_and_restarted(&mut self) -> Self {
        let home = tempfile::tempdir().unwrap();
        let folder = home.path().join("recovery");
        fs::create_dir(&folder).unwrap();
        // The files get ages that differ, so that they are listed in the same order every time.
        let mut time = SystemTime::now() - Duration::from_secs(3 * 3600 + 1800);
        for (number, file) in self.recovery_files().iter().enumerate() {
            let copy = folder.join(format!("0-{number:04}.ron"));
            fs::copy(file, &copy).unwrap();
            time += Duration::from_secs(1);
            fs::File::options().write(true).open(copy).unwrap().set_modified(time).unwrap();
        }
        self.another(home)
    }

    /// Returns a window that has recovered what this one shows after a kill, if any piece of the work gives that.
    pub fn killed_and_recovered(&mut self) -> Result<Self, String> {
        let mut found = Vec::new();
        let mut wanted = self.window.on_screen();
        let is_recording = self.window.get::<Recording>().is_on();
        // A recording replaces the script, and so comes back without that script's page.
        if is_recording && wanted.page.is_some() {
            wanted = OnScreen { page: None, is_waiting: None, caption: None, ..wanted };
        }
        for (index, file) in self.recovery_files().iter().enumerate().rev() {
            if Scene::read(file).unwrap().setup != wanted.setup {
                continue;
            }
            let mut other = self.killed_and_restarted();
            let work = &other.window.get::<AbandonedWork>()[index];
            let (key, is_take) = (work.key, work.name.ends_with("(a recording)"));
            other.window.act(WayBack::Recover(key));
            other.window.settle();
            if other.window.on_screen() == wanted && is_take == is_recording {
                return Ok(other);
            }
            found.push(other.window.on_screen());
        }
        Err(format!("wanted {wanted:?},\nand found {found:?}"))
    }
}
