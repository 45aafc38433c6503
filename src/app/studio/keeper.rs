//! A thread that keeps unsaved work and settings on disk, and watches the open file, while the window sleeps.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use super::{Folders, Settings, Workers};
use crate::error::{Error, Result};
use crate::files;
use crate::scene::Scene;

const INTERVAL: Duration = Duration::from_millis(400);
/// A recovery file is a scene, below a comment that holds the path of its file as JSON.
const PATH_COMMENT: &str = "// Unsaved changes to ";

/// Unsaved work whose program is no longer running.
pub struct Orphan {
    file: PathBuf,
    pub saved_at: SystemTime,
}

impl Orphan {
    /// Oldest first. A running program holds its file's lock, and the system lets go of it however that ends.
    pub fn find_all(folders: &Folders) -> Vec<Self> {
        let files = fs::read_dir(&folders.recovery).into_iter().flatten().flatten().map(|entry| entry.path());
        let is_abandoned =
            |file: &PathBuf| File::open(file.with_extension("lock")).ok().is_none_or(|lock| lock.try_lock().is_ok());
        let orphan = |file: PathBuf| Some(Self { saved_at: file.metadata().ok()?.modified().ok()?, file });
        let mut orphans: Vec<_> =
            files.filter(|file| files::extension(file) == "ron").filter(is_abandoned).filter_map(orphan).collect();
        orphans.sort_by_key(|orphan| orphan.saved_at);
        orphans
    }

    pub fn read(&self) -> Result<(Scene, Option<PathBuf>)> {
        let text = files::read_text(&self.file)?;
        let path = text.lines().next().and_then(|line| serde_json::from_str(line.strip_prefix(PATH_COMMENT)?).ok());
        Ok((Scene::parse(&text).map_err(|error| error.in_file(&self.file))?, path))
    }

    pub fn discard(&self) {
        // One that cannot be removed is offered again, which loses nothing.
        let _ = (fs::remove_file(&self.file), fs::remove_file(self.file.with_extension("lock")));
    }
}

type Stamp = Option<(SystemTime, u64)>;
type Unsaved = Option<(Arc<Scene>, Option<PathBuf>)>;

fn stamp(path: &Path) -> Stamp {
    fs::metadata(path).and_then(|found| Ok((found.modified()?, found.len()))).ok()
}

/// What the thread is to do next, and what it has found.
#[derive(Default)]
struct Desk {
    unsaved: Option<Unsaved>,
    settings: Option<Settings>,
    adopted: Vec<Orphan>,
    watched: Option<(PathBuf, Stamp)>,
    file_has_changed: bool,
    failure: Option<Error>,
}

pub struct Keeper {
    desk: Arc<Mutex<Desk>>,
    thread: Option<(mpsc::Sender<()>, std::thread::JoinHandle<()>)>,
    kept: Unsaved,
    kept_settings: Option<Settings>,
    adopted: Vec<Orphan>,
}

struct Clerk {
    folders: Option<Folders>,
    /// This run's recovery file, and the lock that marks it as in use.
    own: Option<(Orphan, File)>,
    has_failed: bool,
}

impl Clerk {
    fn store(&mut self, unsaved: Unsaved) -> Result<()> {
        let (Some((scene, path)), Some(folders)) = (unsaved, &self.folders) else {
            self.own.take().map(|(file, _lock)| file).iter().for_each(Orphan::discard);
            return Ok(());
        };
        let (own, _) = match &self.own {
            Some(own) => own,
            None => {
                fs::create_dir_all(&folders.recovery)?;
                let now = SystemTime::now();
                let name = format!(
                    "{}-{}.ron",
                    now.duration_since(UNIX_EPOCH).unwrap_or_default().as_micros(),
                    std::process::id()
                );
                let file = folders.recovery.join(name);
                let lock = File::create(file.with_extension("lock"))?;
                // Where files cannot be locked, the work is kept all the same.
                let _ = lock.try_lock();
                self.own.insert((Orphan { file, saved_at: now }, lock))
            }
        };
        let path = serde_json::to_string(&path).unwrap_or_else(|_| "null".into());
        files::write_file(&own.file, format!("{PATH_COMMENT}{path}\n{}", scene.to_ron()?))
    }

    /// Returns whether the window has something to show.
    fn attend(&mut self, desk: &Mutex<Desk>) -> bool {
        let Ok((unsaved, settings, adopted)) =
            desk.lock().map(|mut it| (it.unsaved.take(), it.settings.take(), std::mem::take(&mut it.adopted)))
        else {
            return false;
        };
        let stored = unsaved.map_or(Ok(()), |unsaved| self.store(unsaved));
        adopted.iter().filter(|_| stored.is_ok()).for_each(Orphan::discard);
        if let Some((settings, folders)) = settings.zip(self.folders.as_ref()) {
            // Forgetting a theme is not worth an interruption in front of a class.
            let _ = settings.save(folders);
        }
        let Ok(mut desk) = desk.lock() else { return false };
        if let Some(error) = stored.err().filter(|_| !std::mem::replace(&mut self.has_failed, true)) {
            desk.failure =
                Some(Error::new(format!("Unsaved work cannot be kept safe from a crash, so save often. {error}")));
        }
        if let Some((path, known)) = &mut desk.watched
            && let now @ Some(_) = stamp(path)
        {
            desk.file_has_changed |= std::mem::replace(known, now) != now;
        }
        desk.file_has_changed || desk.failure.is_some()
    }
}

impl Keeper {
    pub fn start(folders: Option<Folders>, workers: Workers) -> Self {
        let desk = Arc::<Mutex<Desk>>::default();
        let (running, ended) = mpsc::channel();
        let shared = desk.clone();
        let thread = std::thread::spawn(move || {
            let mut clerk = Clerk { folders, own: None, has_failed: false };
            while ended.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
                if clerk.attend(&shared) {
                    workers.wake();
                }
            }
            clerk.attend(&shared);
        });
        Self { desk, thread: Some((running, thread)), kept: None, kept_settings: None, adopted: Vec::new() }
    }

    /// Hands over what has changed. Returns a failure to keep earlier work, once.
    pub fn keep(&mut self, unsaved: Option<&Arc<Scene>>, path: Option<&Path>, settings: &Settings) -> Option<Error> {
        let mut desk = self.desk.lock().ok()?;
        if unsaved.map(Arc::as_ptr) != self.kept.as_ref().map(|(scene, _)| Arc::as_ptr(scene)) {
            self.kept = unsaved.map(|scene| (scene.clone(), path.map(Path::to_owned)));
            desk.unsaved = Some(self.kept.clone());
            desk.adopted.append(&mut self.adopted);
        }
        if self.kept_settings.as_ref() != Some(settings) {
            desk.settings = Some(self.kept_settings.insert(settings.clone()).clone());
        }
        desk.failure.take()
    }

    /// Removes its file once the work is in this run's own.
    pub fn adopt(&mut self, orphan: Orphan) {
        self.adopted.push(orphan);
    }

    /// Takes the file as it is now for the known state.
    pub fn watch(&self, path: Option<PathBuf>) {
        if let Ok(mut desk) = self.desk.lock() {
            (desk.watched, desk.file_has_changed) = (path.map(|path| (path.clone(), stamp(&path))), false);
        }
    }

    pub fn file_has_changed(&self) -> bool {
        self.desk.lock().is_ok_and(|mut desk| std::mem::take(&mut desk.file_has_changed))
    }
}

impl Drop for Keeper {
    fn drop(&mut self) {
        if let Some((running, thread)) = self.thread.take() {
            drop(running);
            let _ = thread.join();
        }
    }
}
