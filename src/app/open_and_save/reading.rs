//! Reads files in the background, and reloads the scene's own when another program has changed it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bevy::prelude::*;
use bevy_egui::egui::Ui;

use super::import::ImportDialog;
use super::linking::OwnPage;
use super::open_file::OpenFile;
use super::unsaved::{Autosave, FileChange};
use crate::app::action::{Action, Actions};
use crate::app::canvas::PlaceAgents;
use crate::app::command::Command;
use crate::app::dialog::OpenDialog;
use crate::app::document::{LoadedScene, OpenDocument, OpenScene, SceneSource};
use crate::app::experiments::AddWorld;
use crate::app::frame::{FrameSet, ProgressTicker, WindowFrame};
use crate::app::notices::{self, Notices, WayBack};
use crate::app::platform::paths::{self, FileStamp};
use crate::app::platform::{Clipboard, Job, Workers};
use crate::app::present::ScriptAction;
use crate::app::record::Recording;
use crate::app::scene_state::InitSceneResource;
use crate::app::settings::Settings;
use crate::error::{Error, Result};
use crate::exchange::{self, NetworkFile, Opened};
use crate::experiment::NamedWorld;
use crate::files::file_name;
use crate::progress::Progress;
use crate::scene::{Measurements, Scene, SceneLink};
use crate::words::list;

pub fn plugin(app: &mut App) {
    app.init_scene_resource::<Reading>()
        .add_observer(start_reading)
        .add_observer(use_result)
        .add_observer(open_loaded)
        .add_observer(paste_from_clipboard)
        .add_observer(open_pasted)
        .add_observer(use_reloaded)
        .add_systems(WindowFrame, (collect_result, notice_changed_file).chain().in_set(FrameSet::Load));
}

/// What a file that can be opened holds.
#[derive(Clone)]
pub enum Loaded {
    Scene(Box<LoadedScene>),
    Network(Arc<NetworkFile>),
}

impl From<LoadedScene> for Loaded {
    fn from(scene: LoadedScene) -> Self {
        Self::Scene(Box::new(scene))
    }
}

impl Loaded {
    /// A built-in scene's name or a path.
    pub async fn named_by(argument: &Path, progress: &Progress) -> Result<Self> {
        if let Some(scene) = Scene::named_by(argument)? {
            return Ok(LoadedScene::of_builtin(&argument.to_string_lossy(), scene).prepared(progress).await.into());
        }
        // Taken first, so that a change made during the reading is noticed.
        let version = FileStamp::of(argument);
        Ok(match exchange::open(argument)? {
            Opened::Scene(scene) => {
                let source = SceneSource::File(paths::absolute(argument)?, version);
                LoadedScene::new(*scene, source).prepared_as_left(progress).await.into()
            }
            Opened::InteractivePage(first) => {
                LoadedScene::of_part(first).map_err(|error| error.in_file(argument))?.prepared(progress).await.into()
            }
            Opened::Network(file) => Self::Network(Arc::new(file)),
        })
    }
}

/// Opens a scene, and previews a network.
#[derive(Event)]
pub struct OpenLoaded(pub Loaded);

#[derive(Event, Clone)]
pub enum ReadFile {
    /// A scene, a network, or measured observations for the open scene.
    Any(PathBuf),
    /// Files that were dropped together. A table of edges and one of nodes are read as one, and otherwise the first.
    Dropped(Vec<PathBuf>),
    Observations(PathBuf),
    /// A scene for trials to compare with the open one.
    OtherWorld(PathBuf),
    /// An address that names a scene, or holds one.
    Link(String),
    OwnFileAgain,
}

#[derive(Event, Clone)]
enum LoadResult {
    Open(Loaded),
    Measurements(Arc<Measurements>),
    /// A table of edges, with the path of its table of nodes.
    Tables(Arc<NetworkFile>, PathBuf),
    /// The first of several files, and a sentence that names the others.
    OnlyFirst(Box<LoadResult>, String),
}

/// The open scene, as another program has saved it.
#[derive(Event)]
struct Reloaded {
    scene: Scene,
    version: Option<FileStamp>,
}

/// Sends the action that a reading has ended with.
type Sequel = Box<dyn FnOnce(&mut Actions) + Send>;

/// The job that is reading a file. It is dropped when another scene opens, since what it reads was meant for the scene
/// before.
#[derive(Resource, Default)]
pub struct Reading(Option<Job<Result<Sequel>>>);

impl Reading {
    pub fn is_under_way(&self) -> bool {
        self.0.is_some()
    }

    /// Does `work` in the background, in place of any other reading. Its action is sent, or its error reported.
    pub(super) fn start<A: Action>(
        &mut self,
        workers: &Workers,
        work: impl AsyncFnOnce(&Progress) -> Result<A> + Send + 'static,
    ) {
        self.0 = Some(workers.spawn("Reading the file", async move |progress| {
            let action = work(progress).await?;
            let sequel: Sequel = Box::new(move |actions| actions.send(action));
            Ok(sequel)
        }));
    }
}

fn start_reading(
    request: On<ReadFile>,
    mut reading: ResMut<Reading>,
    mut file: ResMut<OpenFile>,
    document: Res<OpenDocument>,
    page: Res<OwnPage>,
    workers: Res<Workers>,
) {
    let scene = document.scene().clone();
    match request.event().clone() {
        ReadFile::Any(path) => reading.start(&workers, async move |progress| read_any(&path, &scene, progress).await),
        ReadFile::Dropped(paths) => {
            reading.start(&workers, async move |progress| read_dropped(&paths, &scene, progress).await);
        }
        ReadFile::Observations(path) => reading.start(&workers, async move |_| read_observations(&path, &scene)),
        ReadFile::OtherWorld(path) => reading.start(&workers, async move |_| read_world(&path)),
        ReadFile::Link(address) => {
            let course = page.course.clone().filter(|_| page.is_at(&address));
            reading.start(&workers, async move |progress| {
                Ok(OpenScene(LoadedScene::of_link(&address, course, progress).await?))
            });
        }
        ReadFile::OwnFileAgain => {
            file.has_conflict = false;
            let Some(path) = file.path.clone() else { return };
            reading.start(&workers, async move |_| {
                let version = FileStamp::of(&path);
                Ok(Reloaded { scene: Scene::read(&path)?, version })
            });
        }
    }
}

fn read_observations(path: &Path, scene: &Scene) -> Result<LoadResult> {
    Ok(LoadResult::Measurements(Arc::new(Measurements::read(path, &scene.setup)?)))
}

fn read_world(path: &Path) -> Result<AddWorld> {
    let scene = match exchange::open(path)? {
        Opened::Scene(scene) => *scene,
        Opened::InteractivePage(first) => first.scene()?,
        Opened::Network(_) => {
            return Err(Error::new("This is no scene yet. Open it, import it and save it first.").in_file(path));
        }
    };
    // Files that were saved from one scene often share its title.
    let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    Ok(AddWorld(NamedWorld { name, scene: scene.into() }))
}

async fn read_any(path: &Path, open_scene: &Scene, progress: &Progress) -> Result<LoadResult> {
    if Measurements::is_in(path) {
        return read_observations(path, open_scene);
    }
    Loaded::named_by(path, progress).await.map(LoadResult::Open)
}

async fn read_dropped(paths: &[PathBuf], open_scene: &Scene, progress: &Progress) -> Result<LoadResult> {
    let (path, others) = paths.split_first().ok_or_else(|| Error::new("No file was dropped."))?;
    let first = read_any(path, open_scene, progress).await?;
    if others.is_empty() {
        return Ok(first);
    }
    if let (LoadResult::Open(Loaded::Network(one)), [second]) = (&first, others)
        && let Ok(Opened::Network(other)) = exchange::open(second)
        && let Some(tables) = as_pair(one, &Arc::new(other))
    {
        return Ok(tables);
    }
    let names = list(others.iter().map(|path| file_name(path)), 3);
    let left_out = format!("Only {} was opened, and not {names}. Drop one file at a time.", file_name(path));
    Ok(LoadResult::OnlyFirst(Box::new(first), left_out))
}

/// Returns the two as tables that are read together, if just one of them is a table of nodes.
fn as_pair(one: &Arc<NetworkFile>, other: &Arc<NetworkFile>) -> Option<LoadResult> {
    let (edges, nodes) = match (one.is_table_of_nodes(), other.is_table_of_nodes()) {
        (false, true) => (one, other),
        (true, false) => (other, one),
        _ => return None,
    };
    // A pasted table has no path by which it could be read again.
    (!nodes.is_pasted()).then(|| LoadResult::Tables(edges.clone(), nodes.path().into()))
}

fn collect_result(mut reading: ResMut<Reading>, mut actions: Actions) {
    match Job::finished(&mut reading.0) {
        Some(Ok(sequel)) => sequel(&mut actions),
        Some(Err(error)) => actions.report(&error),
        None => {}
    }
}

fn use_result(
    result: On<LoadResult>,
    mut document: ResMut<OpenDocument>,
    settings: Res<Settings>,
    mut actions: Actions,
) {
    match result.event().clone() {
        LoadResult::Open(loaded) => actions.send(OpenLoaded(loaded)),
        LoadResult::Tables(edges, nodes) => {
            actions.open_dialog(ImportDialog::new(edges, settings.theme.theme()).with_nodes(nodes));
        }
        LoadResult::OnlyFirst(first, others) => {
            actions.send(*first);
            // Sent second, since opening a scene clears the notices.
            actions.warn(others);
        }
        LoadResult::Measurements(data) => {
            let last_round = data.last_round().unwrap_or(0);
            actions.tell(format!("Replaying measured hints. They end at round {last_round}."));
            document.try_change(&mut actions, "Load measured hints", |scene| {
                scene.setup.rules.measurements = Some(data);
                Ok(())
            });
        }
    }
}

/// Text that was pasted outside any field.
#[derive(Event)]
pub struct PasteTable(pub String);

fn paste_from_clipboard(command: On<Command>, mut clipboard: Clipboard, mut actions: Actions) {
    if *command == Command::PasteTable {
        actions.send(PasteTable(clipboard.text().unwrap_or_default()));
    }
}

fn open_pasted(pasted: On<PasteTable>, mut actions: Actions) {
    if SceneLink::is_in(&pasted.0) {
        return actions.send(ReadFile::Link(pasted.0.clone()));
    }
    match NetworkFile::pasted(pasted.0.clone()) {
        _ if pasted.0.trim().is_empty() => actions.tell("There is no text to paste. Copy a table's cells first."),
        Ok(file) => actions.send(OpenLoaded(Loaded::Network(Arc::new(file)))),
        Err(error) => actions.report(&error),
    }
}

fn open_loaded(request: On<OpenLoaded>, settings: Res<Settings>, dialog: Res<OpenDialog>, mut actions: Actions) {
    match request.0.clone() {
        Loaded::Scene(scene) => actions.send(OpenScene(*scene)),
        Loaded::Network(file) => {
            // A table that is dropped on the dialog of another may be its other half.
            match dialog.get::<ImportDialog>().and_then(|open| as_pair(&open.file, &file)) {
                Some(tables) => actions.send(tables),
                None => actions.open_dialog(ImportDialog::new(file, settings.theme.theme())),
            }
        }
    }
}

fn notice_changed_file(
    autosave: Res<Autosave>,
    document: Res<OpenDocument>,
    recording: Res<Recording>,
    mut file: ResMut<OpenFile>,
    mut actions: Actions,
) {
    let (Some(change), Some(name)) = (autosave.take_file_change(), file.path.as_deref().map(file_name)) else { return };
    file.may_lack_scene = true;
    if change == FileChange::Gone {
        file.has_conflict = false;
        actions.offer(
            format!("{name} has been deleted, moved or emptied, so this may be the only copy."),
            WayBack::SaveAgain,
        );
    } else if document.is_modified() || recording.is_on() {
        file.has_conflict = true;
    } else {
        actions.send(ReadFile::OwnFileAgain);
    }
}

/// Puts the reloaded scene in place as an undo step, so that even a reload loses nothing.
fn use_reloaded(
    reloaded: On<Reloaded>,
    mut document: ResMut<OpenDocument>,
    mut file: ResMut<OpenFile>,
    mut notices: ResMut<Notices>,
    mut actions: Actions,
) {
    let before = document.scene().clone();
    let had_changes = document.is_modified();
    let loaded = LoadedScene::new(reloaded.scene.clone(), SceneSource::Nowhere);
    document.puzzle_start = loaded.puzzle_start();
    let mut scene = loaded.scene;
    if scene.placement.automatic.is_empty() {
        scene.placement.automatic = before.placement.automatic.clone();
    }
    document.change("Reload from disk", scene);
    document.set_saved(true);
    file.known_version = reloaded.version;
    file.may_lack_scene = false;
    notices.clear();

    actions.send(ScriptAction::End);
    document.announce_change(&mut actions, &before, true);
    actions.send(PlaceAgents);
    if had_changes {
        actions.offer("The file was reloaded, in place of your changes.", WayBack::Undo(document.revision()));
    } else {
        actions.tell("The file changed on disk, and was reloaded.");
    }
    if document.scene().lesson {
        actions.send(ScriptAction::Prepare);
    }
}

/// Shows, among the notices, that a file is being read.
pub fn show_progress(
    InMut(ui): InMut<Ui>,
    mut reading: ResMut<Reading>,
    settings: Res<Settings>,
    mut ticker: ProgressTicker,
) {
    let Some(job) = &reading.0 else { return };
    ticker.tick();
    if notices::progress_line(ui, settings.theme.theme(), "Opening the file", job.progress.fraction()) {
        reading.0 = None;
    }
}
