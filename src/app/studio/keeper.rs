//! A thread that keeps unsaved work and settings on disk, and watches the open file, while the window sleeps.

use std::collections::hash_map::{Entry, HashMap};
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
#[derive(Clone, Debug, PartialEq)]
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

/// Tells one version of a file from the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FileStamp(SystemTime, u64);

impl FileStamp {
    /// None where there is no such file.
    pub fn of(path: &Path) -> Option<Self> {
        let found = fs::metadata(path).ok()?;
        Some(Self(found.modified().ok()?, found.len()))
    }
}

/// A scene that is on no disk as it is.
#[derive(Clone)]
pub struct Unsaved {
    /// Each key has a recovery file of its own.
    pub key: u64,
    pub scene: Arc<Scene>,
    /// The file that it belongs in, if any.
    pub path: Option<PathBuf>,
}

impl PartialEq for Unsaved {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key && Arc::ptr_eq(&self.scene, &other.scene)
    }
}

/// What the thread is to do next, and what it has found.
#[derive(Default)]
struct Desk {
    unsaved: Option<Vec<Unsaved>>,
    settings: Option<Settings>,
    adopted: Vec<Orphan>,
    watched: Option<(PathBuf, Option<FileStamp>)>,
    file_has_changed: bool,
    failure: Option<Error>,
}

pub struct Keeper {
    desk: Arc<Mutex<Desk>>,
    thread: Option<(mpsc::Sender<()>, std::thread::JoinHandle<()>)>,
    kept: Vec<Unsaved>,
    kept_settings: Option<Settings>,
    adopted: Vec<Orphan>,
}

struct Clerk {
    folders: Option<Folders>,
    /// This run's recovery files, by key.
    own: HashMap<u64, OwnFile>,
    has_failed: bool,
}

struct OwnFile {
    orphan: Orphan,
    /// Marks it as in use.
    lock: File,
    holds: Option<Unsaved>,
}

impl OwnFile {
    fn create(folders: &Folders, key: u64) -> Result<Self> {
        fs::create_dir_all(&folders.recovery)?;
        let now = SystemTime::now();
        let micros = now.duration_since(UNIX_EPOCH).unwrap_or_default().as_micros();
        let file = folders.recovery.join(format!("{micros}-{}-{key}.ron", std::process::id()));
        let lock = File::create(file.with_extension("lock"))?;
        // Where files cannot be locked, the work is kept all the same.
        let _ = lock.try_lock();
        Ok(Self { orphan: Orphan { file, saved_at: now }, lock, holds: None })
    }
}

impl Clerk {
    /// Writes before it removes, so that work which moves from one key to another is always on disk.
    fn store(&mut self, all: &[Unsaved]) -> Result<()> {
        let Some(folders) = &self.folders else { return Ok(()) };
        for unsaved in all {
            let own = match self.own.entry(unsaved.key) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(slot) => slot.insert(OwnFile::create(folders, unsaved.key)?),
            };
            if own.holds.as_ref() != Some(unsaved) {
                let path = serde_json::to_string(&unsaved.path).unwrap_or_else(|_| "null".into());
                files::write_file(&own.orphan.file, format!("{PATH_COMMENT}{path}\n{}", unsaved.scene.to_ron()?))?;
                own.holds = Some(unsaved.clone());
            }
        }
        for (_, own) in self.own.extract_if(|key, _| all.iter().all(|unsaved| unsaved.key != *key)) {
            drop(own.lock);
            own.orphan.discard();
        }
        Ok(())
    }

    /// Returns whether the window has something to show.
    fn attend(&mut self, desk: &Mutex<Desk>) -> bool {
        let Ok((unsaved, settings, adopted)) =
            desk.lock().map(|mut it| (it.unsaved.take(), it.settings.take(), std::mem::take(&mut it.adopted)))
        else {
            return false;
        };
        let stored = unsaved.map_or(Ok(()), |unsaved| self.store(&unsaved));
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
            && let now @ Some(_) = FileStamp::of(path)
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
            let mut clerk = Clerk { folders, own: HashMap::new(), has_failed: false };
            let mut attend = || workers.guard("Keeping a copy of unsaved work", || clerk.attend(&shared));
            while ended.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
                if attend() == Some(true) {
                    workers.wake();
                }
            }
            attend();
        });
        Self { desk, thread: Some((running, thread)), kept: Vec::new(), kept_settings: None, adopted: Vec::new() }
    }

    /// Hands over what has changed. Returns a failure to keep earlier work, once.
    pub fn keep(&mut self, unsaved: Vec<Unsaved>, settings: &Settings) -> Option<Error> {
        let mut desk = self.desk.lock().ok()?;
        if unsaved != self.kept {
            self.kept = unsaved;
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

    /// Watches for the file to differ from `known`, or from how it is now.
    pub fn watch(&self, path: Option<&Path>, known: Option<FileStamp>) {
        if let Ok(mut desk) = self.desk.lock() {
            desk.watched = path.map(|path| (path.to_owned(), known.or_else(|| FileStamp::of(path))));
            desk.file_has_changed = false;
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
