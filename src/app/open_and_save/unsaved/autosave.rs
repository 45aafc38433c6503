//! Keeps unsaved work and the settings on disk, and watches the open file, even while the window sleeps.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use bevy::prelude::*;

use super::recovery_text;
use super::set_aside::SetAsideWork;
use crate::app::document::SceneSource;
use crate::app::frame::{FrameSet, WindowFrame};
use crate::app::notices::SetAsideKey;
use crate::app::open_and_save::as_left::{AsLeft, OpenWork};
use crate::app::open_and_save::quitting::HasQuit;
use crate::app::open_and_save::requests::SceneOpened;
use crate::app::platform::paths::FileStamp;
use crate::app::platform::{Clock, HeldRecoveryFile, RecoveryFile, Repeating, Storage, Workers};
use crate::app::record::{Recording, Take};
use crate::app::settings::Settings;
use crate::error::{Error, Result};

const INTERVAL: Duration = Duration::from_millis(400);
/// A recording grows in every frame, so it is copied only this often, in seconds.
const TAKE_INTERVAL: f64 = 0.5;
/// While rounds play and nothing else changes, the round is kept only this often, in seconds, to spare the disk.
const PLAYING_INTERVAL: f64 = 5.0;

pub fn plugin(app: &mut App) {
    app.init_resource::<Autosave>()
        .add_observer(take_over)
        .add_systems(WindowFrame, hand_over.in_set(FrameSet::Finish));
}

/// Names one piece of unsaved work. Each piece has a recovery file of its own.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum WorkKey {
    OpenScene,
    /// The open scene with the script that a recording is about to replace.
    BeforeTake,
    SetAside(SetAsideKey),
}

/// A scene whose present state is not saved in any file.
#[derive(Clone)]
struct Unsaved {
    key: WorkKey,
    left: AsLeft,
    /// The file that it belongs in, if any.
    path: Option<PathBuf>,
}

impl Unsaved {
    fn has_same_scene(&self, other: &Self) -> bool {
        self.key == other.key && self.left.has_same_scene(&other.left)
    }
}

impl PartialEq for Unsaved {
    fn eq(&self, other: &Self) -> bool {
        self.has_same_scene(other) && self.left.standpoint == other.left.standpoint
    }
}

/// What another program has done to the open file.
#[derive(Clone, Copy, PartialEq)]
pub enum FileChange {
    Written,
    Gone,
}

struct WatchedFile {
    path: PathBuf,
    /// None while there is no such file, or it is empty.
    last_seen: Option<FileStamp>,
    /// An editor may remove or empty the file for a moment while it saves, so it counts as gone only at the second look.
    was_missed_once: bool,
}

impl WatchedFile {
    fn look(&mut self) -> Option<FileChange> {
        let found = FileStamp::of(&self.path).filter(|stamp| !stamp.is_empty());
        let is_first_miss = found.is_none() && !self.was_missed_once;
        self.was_missed_once = found.is_none();
        if found == self.last_seen || is_first_miss {
            return None;
        }
        self.last_seen = found;
        Some(if found.is_some() { FileChange::Written } else { FileChange::Gone })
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
    watched: Option<WatchedFile>,
    file_change: Option<FileChange>,
}

fn lock(state: &Mutex<AutosaveState>) -> MutexGuard<'_, AutosaveState> {
    state.lock().unwrap_or_else(PoisonError::into_inner)
}

#[derive(Resource)]
pub struct Autosave {
    state: Arc<Mutex<AutosaveState>>,
    /// What was last handed to the worker.
    unsaved: Vec<Unsaved>,
    /// When that was, on the window's clock.
    handed_over_at: f64,
    settings: Option<Settings>,
    /// Recovery files of earlier runs whose work is the open scene now.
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
        Self {
            state,
            unsaved: Vec::new(),
            handed_over_at: 0.0,
            settings: None,
            taken_over: Vec::new(),
            _worker: repeating,
        }
    }
}

impl Autosave {
    /// Watches for the file to differ from `known`, or from how it is now.
    pub fn watch(&self, path: Option<&Path>, known: Option<FileStamp>) {
        let mut state = lock(&self.state);
        state.watched = path.map(|path| WatchedFile {
            path: path.to_owned(),
            last_seen: known.or_else(|| FileStamp::of(path)).filter(|stamp| !stamp.is_empty()),
            was_missed_once: false,
        });
        state.file_change = None;
    }

    /// Returns how the watched file has changed since this was last asked.
    pub fn take_file_change(&self) -> Option<FileChange> {
        lock(&self.state).file_change.take()
    }

    fn last_take(&self) -> Option<Arc<Take>> {
        self.unsaved.iter().find_map(|unsaved| unsaved.left.take.clone())
    }

    fn has_same_scenes(&self, unsaved: &[Unsaved]) -> bool {
        self.unsaved.len() == unsaved.len()
            && self.unsaved.iter().zip(unsaved).all(|(old, new)| old.has_same_scene(new))
    }
}

/// An earlier run's file is removed once its work is in one of this run's own.
fn take_over(opened: On<SceneOpened>, mut autosave: ResMut<Autosave>) {
    if let SceneSource::Recovered { file: Some(file), .. } = &opened.0 {
        autosave.taken_over.push(file.clone());
    }
}

/// Returns all the work that a crash would lose. The piece that is on screen comes last, so that it is the newest.
fn unsaved_work(work: &OpenWork, set_aside: &SetAsideWork, take: Option<Arc<Take>>) -> Vec<Unsaved> {
    let mut unsaved = Vec::new();
    for aside in set_aside.iter() {
        unsaved.push(Unsaved { key: WorkKey::SetAside(aside.key), left: aside.left.clone(), path: None });
    }
    let open_scene = |key, take: Option<Arc<Take>>| {
        let mut left = work.as_left();
        if take.is_some() {
            // The page that is showing belongs to the script that the take replaces.
            left.standpoint.script = None;
        }
        left.take = take;
        Unsaved { key, left, path: work.file.path.clone() }
    };
    // After a crash there is no undo that would give the old script back.
    if take.is_some() && work.is_unsaved() && !work.document.scene().script.is_empty() {
        unsaved.push(open_scene(WorkKey::BeforeTake, None));
    }
    if take.is_some() || work.is_unsaved() {
        unsaved.push(open_scene(WorkKey::OpenScene, take));
    }
    unsaved
}

/// Gives the worker whatever has changed.
fn hand_over(
    mut autosave: ResMut<Autosave>,
    work: OpenWork,
    set_aside: Res<SetAsideWork>,
    recording: Res<Recording>,
    settings: Res<Settings>,
    clock: Res<Clock>,
    has_quit: Res<HasQuit>,
) {
    let has_waited = |since: f64, seconds| has_quit.0 || clock.now - since >= seconds;
    let take = match autosave.last_take() {
        Some(last) if recording.is_on() && !has_waited(last.until, TAKE_INTERVAL) => Some(last),
        _ => recording.take_so_far(clock.now).map(Arc::new),
    };
    let unsaved = unsaved_work(&work, &set_aside, take);
    // In play the bookmark changes in every frame. During a recording, it goes along with the next copy of the take.
    let is_moving = work.playback.is_playing || work.player.is_running() || recording.is_on();
    let can_wait =
        is_moving && autosave.has_same_scenes(&unsaved) && !has_waited(autosave.handed_over_at, PLAYING_INTERVAL);

    let autosave = &mut *autosave;
    let orders = &mut lock(&autosave.state).orders;
    if (unsaved != autosave.unsaved && !can_wait) || !autosave.taken_over.is_empty() {
        orders.unsaved = Some(unsaved.clone());
        orders.superseded.append(&mut autosave.taken_over);
        autosave.unsaved = unsaved;
        autosave.handed_over_at = clock.now;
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
    /// The work that `scene_text` was made from.
    is_for: Option<Unsaved>,
    /// This is kept, since a large scene's text is slow to make again.
    scene_text: String,
    /// Whether the file holds `is_for`.
    is_written: bool,
}

impl OwnFile {
    fn write(&mut self, unsaved: &Unsaved) -> Result<()> {
        if self.is_written && self.is_for.as_ref() == Some(unsaved) {
            return Ok(());
        }
        let Unsaved { key: _, left, path } = unsaved;
        if !self.is_for.as_ref().is_some_and(|earlier| earlier.has_same_scene(unsaved)) {
            let scene = left.scene_to_write();
            self.scene_text = recovery_text::sources_text(&scene) + &scene.to_ron()?;
        }
        self.is_for = Some(unsaved.clone());
        self.is_written = false;
        let header = recovery_text::header_text(path.as_deref(), &left.bookmark(), left.take.is_some())?;
        self.file.write(&(header + &self.scene_text))?;
        self.is_written = true;
        Ok(())
    }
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
            self.workers.report(Error::new(format!("{} {error}", Storage::RISK_IF_IT_FAILS)));
        }
    }

    /// Writes before it removes, so that work which moves from one key to another is always on disk.
    fn store(&mut self, all: &[Unsaved]) -> Result<()> {
        for unsaved in all {
            let own = match self.files.entry(unsaved.key) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(slot) => {
                    let Some(file) = self.storage.create_recovery_file()? else { return Ok(()) };
                    slot.insert(OwnFile { file, is_for: None, scene_text: String::new(), is_written: false })
                }
            };
            own.write(unsaved)?;
        }
        for (_, own) in self.files.extract_if(|key, _| all.iter().all(|unsaved| unsaved.key != *key)) {
            own.file.discard();
        }
        Ok(())
    }

    /// Returns whether there is a change that the window has not seen.
    fn check_watched_file(&self) -> bool {
        let state = &mut *lock(&self.state);
        if let Some(change) = state.watched.as_mut().and_then(WatchedFile::look) {
            state.file_change = Some(change);
        }
        state.file_change.is_some()
    }
}
