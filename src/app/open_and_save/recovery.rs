//! Unsaved work that an earlier run left behind, and the form in which it is kept.

use std::path::{Path, PathBuf};

use bevy::prelude::*;

use crate::app::action::Actions;
use crate::app::document::{LoadedScene, OpenScene, SceneSource};
use crate::app::platform::{RecoveryFile, Storage};
use crate::error::Result;
use crate::scene::Scene;

/// A recovery file is a scene, below a comment that holds the path of its file as JSON.
const PATH_COMMENT: &str = "// Unsaved changes to ";

pub fn plugin(app: &mut App) {
    let files = app.world().resource::<Storage>().abandoned_files();
    let named = |file: RecoveryFile| Abandoned { title: file.read(|text| Ok(title_in(text))).ok().flatten(), file };
    app.insert_resource(AbandonedWork(files.into_iter().map(named).collect())).add_observer(apply);
}

/// Oldest first.
#[derive(Resource, Deref, DerefMut)]
pub struct AbandonedWork(Vec<Abandoned>);

pub struct Abandoned {
    pub file: RecoveryFile,
    /// The title of the scene in the file.
    pub title: Option<String>,
}

/// What to do with the newest piece of abandoned work.
#[derive(Event)]
pub enum RecoveryAction {
    /// Opens the work. Its recovery file stays until this run of the program has written its own copy.
    Recover,
    Discard,
}

pub(super) fn to_text(scene: &Scene, path: Option<&Path>) -> Result<String> {
    // A path that is not Unicode is left out, and the work is kept all the same.
    let path = serde_json::to_string(&path).unwrap_or_else(|_| "null".into());
    Ok(format!("{PATH_COMMENT}{path}\n{}", scene.to_ron()?))
}

fn parse(text: &str) -> Result<(Scene, Option<PathBuf>)> {
    let path = text.lines().next().and_then(|line| serde_json::from_str(line.strip_prefix(PATH_COMMENT)?).ok());
    Ok((Scene::parse(text)?, path))
}

/// Finds the scene's title by searching for its line, since a large scene is slow to parse, and most work is never
/// recovered.
fn title_in(text: &str) -> Option<String> {
    let quoted = text.lines().find_map(|line| line.trim().strip_prefix("title: ")?.strip_suffix(','))?;
    ron::from_str(quoted).ok().filter(|title: &String| !title.trim().is_empty())
}

fn apply(action: On<RecoveryAction>, mut abandoned: ResMut<AbandonedWork>, mut actions: Actions) {
    let Some(file) = abandoned.last().map(|newest| newest.file.clone()) else { return };
    match *action {
        RecoveryAction::Recover => match file.read(parse) {
            Ok((scene, path)) => actions.send(OpenScene(LoadedScene::new(scene, SceneSource::Recovered(file, path)))),
            Err(error) => {
                abandoned.pop();
                actions.report(&error);
            }
        },
        RecoveryAction::Discard => {
            abandoned.pop();
            file.discard();
        }
    }
}
