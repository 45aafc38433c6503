//! The file that the open scene belongs in.

use std::path::{Path, PathBuf};

use bevy::prelude::*;

use crate::app::platform::paths::FileStamp;
use crate::app::scene_state::InitSceneResource;
use crate::files::identity;

pub fn plugin(app: &mut App) {
    app.init_scene_resource::<OpenFile>().add_observer(keep_own_changes);
}

#[derive(Resource, Default)]
pub struct OpenFile {
    pub path: Option<PathBuf>,
    /// The version that was last read or written here.
    pub(super) known_version: Option<FileStamp>,
    /// Another program has changed the file, while there were changes here too.
    pub has_conflict: bool,
    /// Another program has deleted the file, or has put something in it that has not been read since.
    pub(super) may_lack_scene: bool,
}

impl OpenFile {
    /// Whether `path` is this file, by whichever name.
    pub(super) fn is_at(&self, path: &Path) -> bool {
        self.path.as_deref().is_some_and(|own| identity(own) == identity(path))
    }
}

/// The answer to a conflict that leaves the file unread. Saving still asks before it replaces the file.
#[derive(Event)]
pub struct KeepOwnChanges;

fn keep_own_changes(_: On<KeepOwnChanges>, mut file: ResMut<OpenFile>) {
    file.has_conflict = false;
}
