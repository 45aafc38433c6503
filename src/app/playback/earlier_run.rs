//! What the engine had worked out before the last change, kept so that the ghost's curve needs no second run.

use std::sync::Arc;

use bevy::prelude::*;

use super::engine::Engine;
use crate::app::document::SceneChanged;
use crate::scene::Scene;
use crate::simulation::History;

#[derive(Resource, Default)]
pub struct EarlierRun(Option<(Arc<Scene>, History)>);

impl EarlierRun {
    /// Returns the rounds that are known of this world, if it is the earlier one.
    pub fn history_of(&self, world: &Scene) -> Option<&History> {
        let (scene, history) = self.0.as_ref()?;
        scene.has_same_run(world).then_some(history)
    }

    /// Call this before the engine hears of the change, while it still has the earlier run.
    pub(super) fn follow(&mut self, change: &SceneChanged, engine: &Engine) {
        if change.starts_another_run {
            self.0 = Some((change.before.clone(), engine.history_of(&change.before)));
        } else if let (Some((old, new)), Some((scene, _))) = (&change.renamed, &mut self.0) {
            // This fails only if the ghost cannot be renamed either, and so the two still match.
            let _ = Arc::make_mut(scene).rename_in_run(old, new);
        }
    }
}
