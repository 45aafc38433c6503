//! Where the settings and unsaved work are kept from one start to the next.

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use bevy::prelude::Resource;
use etcetera::BaseStrategy;
use tempfile::TempDir;

use crate::error::{Error, Result};
use crate::files;

const SETTINGS_FILE: &str = "settings.ron";
/// This lies within the folder for recovery.
const ATTACHMENT_FOLDER: &str = "attachments";
const ATTACHMENTS_ARE_KEPT_FOR: Duration = Duration::from_secs(30 * 24 * 3600);

#[derive(Clone)]
pub struct Folders {
    pub settings: PathBuf,
    pub recovery: PathBuf,
}

/// Without folders, as for a user who has no home, nothing is kept.
#[derive(Resource, Clone)]
pub struct Storage {
    folders: Option<Folders>,
    /// Without folders, clips and pictures are kept here until the program ends.
    temporary: Arc<OnceLock<Option<TempDir>>>,
}

impl Storage {
    pub const RISK_IF_IT_FAILS: &str = "Unsaved work cannot be kept safe from a crash, so save often.";

    pub fn of_user() -> Self {
        Self::in_folders(etcetera::choose_base_strategy().ok().map(|base| Folders {
            settings: base.config_dir().join("trustscope"),
            recovery: base.data_dir().join("trustscope").join("recovery"),
        }))
    }

    pub fn in_folders(folders: Option<Folders>) -> Self {
        // This is done only now, when no undo history needs any of them.
        if let Some(folders) = &folders {
            remove_old_attachments(&folders.recovery);
        }
        Self { folders, temporary: Arc::default() }
    }

    /// Returns the folder that holds new clips and pictures, until a save puts them beside their scene.
    pub fn attachment_folder(&self) -> Result<PathBuf> {
        if let Some(folders) = &self.folders {
            return Ok(folders.recovery.join(ATTACHMENT_FOLDER));
        }
        let temporary = self.temporary.get_or_init(|| TempDir::new().ok()).as_ref();
        temporary.map(|folder| folder.path().into()).ok_or_else(|| Error::new("There is no folder to keep it in."))
    }

    pub fn read_settings(&self) -> Option<String> {
        files::read_text(&self.folders.as_ref()?.settings.join(SETTINGS_FILE)).ok()
    }

    pub fn write_settings(&self, text: String) -> Result<()> {
        let Some(folders) = &self.folders else { return Ok(()) };
        fs::create_dir_all(&folders.settings)?;
        files::write_own_file(&folders.settings.join(SETTINGS_FILE), text)
    }

    /// The recovery files whose program is no longer running, oldest first.
    pub fn abandoned_files(&self) -> Vec<RecoveryFile> {
        let Some(Ok(entries)) = self.folders.as_ref().map(|folders| fs::read_dir(&folders.recovery)) else {
            return Vec::new();
        };
        let mut found: Vec<_> = entries.flatten().filter_map(|entry| RecoveryFile::abandoned(entry.path())).collect();
        found.sort_by_key(|file| file.saved_at);
        found
    }

    /// None where nothing is kept.
    pub fn create_recovery_file(&self) -> Result<Option<HeldRecoveryFile>> {
        static CREATED: AtomicU64 = AtomicU64::new(0);
        let Some(folders) = &self.folders else { return Ok(None) };
        fs::create_dir_all(&folders.recovery)?;
        let now = SystemTime::now();
        let micros = now.duration_since(UNIX_EPOCH).unwrap_or_default().as_micros();
        let name = format!("{micros}-{}-{}.ron", std::process::id(), CREATED.fetch_add(1, Relaxed));
        let file = RecoveryFile { path: folders.recovery.join(name), saved_at: now };
        let lock = File::create(file.lock_path())?;
        // Where files cannot be locked, the work is kept all the same.
        let _ = lock.try_lock();
        Ok(Some(HeldRecoveryFile { file, lock }))
    }
}

/// Removes the old ones that no unsaved work names. If in doubt it keeps a file, which costs only space.
fn remove_old_attachments(recovery: &Path) {
    let files_in = |folder: &Path| fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let age_of = |path: &Path| path.metadata().ok()?.modified().ok()?.elapsed().ok();
    let is_old = |path: &PathBuf| age_of(path).is_some_and(|age| age > ATTACHMENTS_ARE_KEPT_FOR);
    let old: Vec<PathBuf> = files_in(&recovery.join(ATTACHMENT_FOLDER)).filter(is_old).collect();
    if old.is_empty() {
        return;
    }
    let unsaved = files_in(recovery).filter(|path| files::extension(path) == "ron").map(fs::read_to_string);
    let Ok(unsaved) = unsaved.collect::<std::io::Result<String>>() else { return };
    for path in old.iter().filter(|path| !unsaved.contains(&files::file_name(path))) {
        let _ = fs::remove_file(path);
    }
}

/// A copy of unsaved work.
#[derive(Clone, Debug, PartialEq)]
pub struct RecoveryFile {
    path: PathBuf,
    saved_at: SystemTime,
}

impl RecoveryFile {
    /// Returns the recovery file at this path, unless a running program holds its lock. The system releases the lock
    /// however that program ends.
    fn abandoned(path: PathBuf) -> Option<Self> {
        if files::extension(&path) != "ron" {
            return None;
        }
        let file = Self { saved_at: path.metadata().ok()?.modified().ok()?, path };
        let is_held =
            File::open(file.lock_path()).is_ok_and(|lock| matches!(lock.try_lock(), Err(TryLockError::WouldBlock)));
        (!is_held).then_some(file)
    }

    fn lock_path(&self) -> PathBuf {
        self.path.with_extension("lock")
    }

    pub fn age(&self) -> Duration {
        self.saved_at.elapsed().unwrap_or_default()
    }

    /// An error of `parse` gets this file's name.
    pub fn read<T>(&self, parse: impl FnOnce(&str) -> Result<T>) -> Result<T> {
        parse(&files::read_text(&self.path)?).map_err(|error: Error| error.in_file(&self.path))
    }

    pub fn discard(&self) {
        // A file that cannot be removed is offered again, which loses nothing.
        let _ = fs::remove_file(&self.path);
        let _ = fs::remove_file(self.lock_path());
    }
}

/// A recovery file of this run, which no other run offers while this is alive.
pub struct HeldRecoveryFile {
    file: RecoveryFile,
    lock: File,
}

impl HeldRecoveryFile {
    pub fn write(&self, text: &str) -> Result<()> {
        files::write_own_file(&self.file.path, text)
    }

    pub fn discard(self) {
        drop(self.lock);
        self.file.discard();
    }
}
