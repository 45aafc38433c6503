//! Goes from a scene to the one that follows it, and back.

use std::path::{Path, PathBuf};

use bevy::prelude::*;

use super::open_file::OpenFile;
use super::reading::Loaded;
use crate::app::action::Actions;
use crate::app::document::{LoadedScene, OpenDocument, OpenScene};
use crate::app::platform::{ABILITIES, paths};
use crate::app::present::{LeaveScript, ScriptAction};
use crate::error::{Error, Result, ensure};
use crate::pausable::AtOnce;
use crate::scene::builtin;
use crate::words::quoted;

pub fn plugin(app: &mut App) {
    app.init_resource::<Finished>().add_observer(leave);
}

#[derive(Clone, PartialEq)]
enum CourseScene {
    Builtin(&'static str),
    File(PathBuf),
}

/// Each scene that the user has paged to the end of, with the scene that came next. A page key leads back only into
/// these scenes, since the last page of an unfinished one would give its answers away.
#[derive(Resource, Default)]
struct Finished(Vec<(CourseScene, CourseScene)>);

impl CourseScene {
    fn of_open_scene(document: &OpenDocument, file: &OpenFile) -> Option<Self> {
        file.path.clone().map(Self::File).or(document.builtin.map(Self::Builtin))
    }

    fn named(name: &str, file: &OpenFile) -> Result<Self> {
        if let Some(found) = builtin::find(name) {
            return Ok(Self::Builtin(found.name));
        }
        ensure(ABILITIES.has_folders, || {
            format!("The next scene is the file {}. Open it with File → Open.", quoted(name))
        })?;
        let folder = file.path.as_deref().and_then(Path::parent);
        ensure(
            folder.is_some() || Path::new(name).is_absolute(),
            || "Save this scene first, since the next is looked for beside it.",
        )?;
        let mut path = folder.unwrap_or(Path::new("")).join(name);
        if crate::files::extension(&path) != "ron" {
            path.add_extension("ron");
        }
        ensure(paths::is_file(&path), || "The next scene is not there.").map_err(|error| error.in_file(&path))?;
        Ok(Self::File(paths::absolute(&path)?))
    }

    fn load(&self) -> Result<LoadedScene> {
        match self {
            Self::Builtin(name) => LoadedScene::builtin(name),
            Self::File(path) => match Loaded::named_by(path, &Default::default()).at_once()? {
                Loaded::Scene(scene) => Ok(*scene),
                Loaded::Network(_) => Err(Error::new("The next in a course must be a scene.").in_file(path)),
            },
        }
    }
}

fn leave(
    request: On<LeaveScript>,
    mut finished: ResMut<Finished>,
    mut document: ResMut<OpenDocument>,
    file: Res<OpenFile>,
    mut actions: Actions,
) {
    let here = CourseScene::of_open_scene(&document, &file);
    let target = if request.is_forward {
        let Some(name) = document.next_scene() else { return };
        CourseScene::named(name, &file)
    } else {
        let came_from = finished.0.iter().rfind(|(_, to)| Some(to) == here.as_ref());
        let Some((from, _)) = came_from else { return actions.send(ScriptAction::ShowPage(1)) };
        Ok(from.clone())
    };
    let (loaded, target) = match target.and_then(|scene| Ok((scene.load()?, scene))) {
        Ok(found) => found,
        Err(error) => return actions.report(&error),
    };
    if request.is_forward {
        finished.0.extend(here.map(|here| (here, target)));
    }
    if request.edits.is_some() {
        document.mark_safe_to_leave();
    }
    let lesson = loaded.lesson.clone().and_then(Result::ok);
    actions.send(OpenScene(loaded));
    // Sent second, since opening a scene clears the notices.
    if let Some(edits) = request.edits.clone() {
        actions.send(edits);
    }
    if let Some(show) = lesson.filter(|_| !request.is_forward) {
        actions.send(ScriptAction::ShowLastPageOf(show));
    }
}
