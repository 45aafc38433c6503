//! The run from before the last change, which stays on the plot as a dashed curve.

use std::sync::Arc;

use bevy::prelude::*;

use super::engine::Engine;
use crate::app::document::SceneChanged;
use crate::app::scene_state::InitSceneResource;
use crate::scene::Scene;
use crate::simulation::History;

pub fn plugin(app: &mut App) {
    app.init_scene_resource::<Ghost>().add_observer(clear);
}

#[derive(Resource, Default)]
pub struct Ghost(pub Option<EarlierRun>);

pub struct EarlierRun {
    pub scene: Arc<Scene>,
    pub history: History,
}

impl Ghost {
    /// Call before the engine hears of the change, while it still has the earlier run.
    pub(super) fn follow(&mut self, change: &SceneChanged, engine: &Engine) {
        if change.starts_another_run {
            self.0 = Some(EarlierRun { scene: change.before.clone(), history: engine.history.clone() });
        } else if let Some(earlier) = &mut self.0 {
            change.rename_in(&mut earlier.scene);
        }
    }
}

#[derive(Event)]
pub struct ClearGhost;

fn clear(_: On<ClearGhost>, mut ghost: ResMut<Ghost>) {
    ghost.0 = None;
}
