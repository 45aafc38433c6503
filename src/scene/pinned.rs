//! Runs that are kept with a scene, to compare it with.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Changes, Scene};
use crate::error::Result;

/// The window pins no more than this.
pub const MOST_PINNED: usize = 4;
/// The most pinned runs in a scene. It exceeds [`MOST_PINNED`], because undo brings unpinned runs back beside newer
/// ones.
pub const MOST_PINNED_IN_A_SCENE: usize = 32;

#[derive(Clone, Debug, PartialEq)]
pub struct PinnedRun {
    pub name: String,
    /// See [`Scene::world`].
    pub world: Arc<Scene>,
}

/// A pinned run is saved as what sets it apart from the scene.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SavedPinnedRun {
    pub name: String,
    #[serde(default)]
    pub changes: Changes,
}

impl SavedPinnedRun {
    pub fn of(run: &PinnedRun, scene: &Scene) -> Self {
        Self { name: run.name.clone(), changes: Changes::between(scene, &run.world) }
    }

    pub fn into_run(self, scene: &Scene) -> Result<PinnedRun> {
        self.changes.validate()?;
        Ok(PinnedRun { name: self.name, world: Arc::new(scene.world_with(&self.changes)?) })
    }
}

impl Scene {
    /// Returns this scene's world: its run and its agents' places, with no title, script, puzzle or pinned runs.
    pub fn world(&self) -> Self {
        Self { placement: self.placement.clone(), ..Self::new("", self.setup.clone()) }
    }

    pub fn world_with(&self, changes: &Changes) -> Result<Self> {
        let mut world = self.world();
        changes.apply(&mut world)?;
        Ok(world)
    }

    /// The world in which the edits of the last edited round were never made. None where there are no edits.
    pub fn world_before_last_edits(&self) -> Option<Self> {
        let round = self.setup.last_edit()?;
        let mut world = self.world();
        world.setup.events.retain(|event| event.round < round);
        Some(world)
    }

    pub fn has_same_run(&self, other: &Self) -> bool {
        std::ptr::eq(self, other) || self.setup.first_difference(&other.setup).is_none()
    }
}
