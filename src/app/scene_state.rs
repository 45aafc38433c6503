//! What belongs to the open scene. Opening another replaces all of it, so that nothing can be forgotten.

use bevy::prelude::*;

/// For each resource of the scene, the function that makes it anew.
#[derive(Resource, Default)]
struct SceneResources(Vec<fn(&mut World)>);

pub trait InitSceneResource {
    /// Like `init_resource`, and again whenever a scene is opened.
    fn init_scene_resource<R: Resource + FromWorld>(&mut self) -> &mut Self;
}

impl InitSceneResource for App {
    fn init_scene_resource<R: Resource + FromWorld>(&mut self) -> &mut Self {
        self.world_mut().get_resource_or_init::<SceneResources>().0.push(renew::<R>);
        self.init_resource::<R>()
    }
}

fn renew<R: Resource + FromWorld>(world: &mut World) {
    let fresh = R::from_world(world);
    world.insert_resource(fresh);
}

pub fn renew_all(world: &mut World) {
    for renew in world.resource::<SceneResources>().0.clone() {
        renew(world);
    }
}
