//! Keeps unsaved work and the settings on disk, and watches the open file, even while the window sleeps.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use bevy::prelude::*;

use super::open_file::OpenFile;
use super::recovery;
use super::set_aside::SetAsideWork;
use crate::app::document::OpenDocument;
use crate::app::frame::{FrameSet, WindowFrame};
use crate::app::notices::SetAsideKey;
use crate::app::platform::paths::FileStamp;
use crate::app::platform::{HeldRecoveryFile, RecoveryFile, Repeating, Storage, Workers};
use crate::app::settings::Settings;
use crate::error::{Error, Result};
use crate::scene::Scene;

const INTERVAL: Duration = Duration::from_millis(400);

pub fn plugin(app: &mut App) {
    app.init_resource::<Autosave>().add_systems(WindowFrame, hand_over.in_set(FrameSet::Finish));
}

/// Names one piece of unsaved work. Each piece has a recovery file of its own.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum WorkKey {
    OpenScene,
    SetAside(SetAsideKey),
}

/// A scene whose present state is not saved in any file.
#[derive(Clone)]
struct Unsaved {
    key: WorkKey,
    scene: Arc<Scene>,
    /// The file that it belongs in, if any.
    path: Option<PathBuf>,
}

impl PartialEq for Unsaved {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key && Arc::ptr_eq(&self.scene, &other.scene)
    }
}

/// What the worker is to write next.
#[derive(Default)]
struct Orders {
    unsaved: Option<Vec<Unsaved>>,
    /// Recovery files whose work is in `unsaved` now, so they can be removed once that is written.
    superseded: Vec<RecoveryFile>,
    settings: Option<Settings>,
}

/// What the window and the worker share.
#[derive(Default)]
struct AutosaveState {
    orders: Orders,
    /// The watched file, with the version in which it was last seen.
    watched: Option<(PathBuf, Option<FileStamp>)>,
    has_file_changed: bool,
}

fn lock(state: &Mutex<AutosaveState>) -> MutexGuard<'_, AutosaveState> {
    state.lock().unwrap_or_else(PoisonError::into_inner)
}

#[derive(Resource)]
pub struct Autosave {
    state: Arc<Mutex<AutosaveState>>,
    /// What was last handed to the worker.
    unsaved: Vec<Unsaved>,
    settings: Option<Settings>,
    taken_over: Vec<RecoveryFile>,
    _worker: Repeating,
}

impl FromWorld for Autosave {
    fn from_world(world: &mut World) -> Self {
        let state = Arc::<Mutex<AutosaveState>>::default();
        let workers = world.resource::<Workers>();
        let mut worker = AutosaveWorker {
            state: state.clone(),
            storage: world.resource::<Storage>().clone(),
            workers: workers.clone(),
            files: HashMap::new(),
            has_failed: false,
        };
        let repeating = workers.repeat("Keeping a copy of unsaved work", INTERVAL, move || {
            worker.carry_out_orders();
            worker.check_watched_file()
        });
        Self { state, unsaved: Vec::new(), settings: None, taken_over: Vec::new(), _worker: repeating }
    }
}

impl Autosave {
    /// Removes an earlier run's file, once its work is in one of this run's own.
    pub fn take_over(&mut self, file: RecoveryFile) {
        self.taken_over.push(file);
    }

    /// Watches for the file to differ from `known`, or from how it is now.
    pub fn watch(&self, path: Option<&Path>, known: Option<FileStamp>) {
        let mut state = lock(&self.state);
        state.watched = path.map(|path| (path.to_owned(), known.or_else(|| FileStamp::of(path))));
        state.has_file_changed = false;
    }

    /// Whether the watched file has changed since this was last asked.
    pub fn take_file_change(&self) -> bool {
        std::mem::take(&mut lock(&self.state).has_file_changed)
    }
}

/// Gives the worker whatever has changed.
fn hand_over(
    mut autosave: ResMut<Autosave>,
    document: Res<OpenDocument>,
    file: Res<OpenFile>,
    set_aside: Res<SetAsideWork>,
    settings: Res<Settings>,
) {
    let mut unsaved = Vec::new();
    for work in set_aside.iter() {
        unsaved.push(Unsaved { key: WorkKey::SetAside(work.key), scene: work.scene.clone(), path: None });
    }
    if document.is_modified() {
        unsaved.push(Unsaved { key: WorkKey::OpenScene, scene: document.scene().clone(), path: file.path.clone() });
    }
    let autosave = &mut *autosave;
    let orders = &mut lock(&autosave.state).orders;
    if unsaved != autosave.unsaved {
        orders.unsaved = Some(unsaved.clone());
        orders.superseded.append(&mut autosave.taken_over);
        autosave.unsaved = unsaved;
    }
    if autosave.settings.as_ref() != Some(&settings) {
        orders.settings = Some(settings.clone());
        autosave.settings = Some(settings.clone());
    }
}

struct AutosaveWorker {
    state: Arc<Mutex<AutosaveState>>,
    storage: Storage,
    workers: Workers,
    files: HashMap<WorkKey, OwnFile>,
    has_failed: bool,
}

struct OwnFile {
    file: HeldRecoveryFile,
    is_for: Option<Unsaved>,
    /// Kept while the writing fails, since a large scene's text is slow to make again.
    unwritten: Option<String>,
}

impl AutosaveWorker {
    fn carry_out_orders(&mut self) {
        let orders = std::mem::take(&mut lock(&self.state).orders);
        if let Some(unsaved) = orders.unsaved {
            match self.store(&unsaved) {
                Ok(()) => {
                    for file in orders.superseded {
                        file.discard();
                    }
                }
                Err(error) => {
                    self.warn_once(&error);
                    // The failed write is tried again, unless there is newer work by then.
                    let next = &mut lock(&self.state).orders;
                    next.unsaved.get_or_insert(unsaved);
                    next.superseded.extend(orders.superseded);
                }
            }
        }
        if let Some(settings) = orders.settings {
            // A failure is ignored: losing a setting such as the theme is not worth an error in front of a class.
            let _ = settings.save(&self.storage);
        }
    }

    fn warn_once(&mut self, error: &Error) {
        if !self.has_failed {
            self.has_failed = true;
            let warning = format!("Unsaved work cannot be kept safe from a crash, so save often. {error}");
            self.workers.report(Error::new(warning));
        }
    }

    /// Writes before it removes, so that work which moves from one key to another is always on disk.
    fn store(&mut self, all: &[Unsaved]) -> Result<()> {
        for unsaved in all {
            let own = match self.files.entry(unsaved.key) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(slot) => {
                    let Some(file) = self.storage.create_recovery_file()? else { return Ok(()) };
                    slot.insert(OwnFile { file, is_for: None, unwritten: None })
                }
            };
            if own.is_for.as_ref() != Some(unsaved) {
                own.unwritten = Some(recovery::to_text(&unsaved.scene, unsaved.path.as_deref())?);
                own.is_for = Some(unsaved.clone());
            }
            if let Some(text) = &own.unwritten {
                own.file.write(text)?;
                own.unwritten = None;
            }
        }
        for (_, own) in self.files.extract_if(|key, _| all.iter().all(|unsaved| unsaved.key != *key)) {
            own.file.discard();
        }
        Ok(())
    }

    /// Returns whether there is a change that the window has not seen.
    fn check_watched_file(&self) -> bool {
        let state = &mut *lock(&self.state);
        // An editor may remove the file for a moment while it saves, which is no change yet.
        if let Some((path, last_seen)) = &mut state.watched
            && let Some(version) = FileStamp::of(path)
            && *last_seen != Some(version)
        {
            *last_seen = Some(version);
            state.has_file_changed = true;
        }
        state.has_file_changed
    }
}
