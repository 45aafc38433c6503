//! The whole state between two rounds: the roster, and the components that features have asked to save.

use std::sync::Arc;

use bevy::ecs::prelude::*;

use super::agents::{CurrentRun, Population, by_column};
use super::roster::Roster;

/// State that a checkpoint must save, because it lasts from round to round and cannot be rebuilt from the roster and
/// the setup.
pub trait Saved: Clone {
    /// Returns the bytes that the value holds on the heap, which count towards the seekable run's memory budget.
    fn heap_bytes(&self) -> usize;
}

/// One saved component of every agent, or one resource.
trait Part: Send + Sync {
    fn restore(&self, world: &mut World, entities: &[Entity]);
    fn bytes(&self) -> usize;
}

struct SavedResource<R>(R);

impl<R: Resource + Saved> Part for SavedResource<R> {
    fn restore(&self, world: &mut World, _: &[Entity]) {
        world.insert_resource(self.0.clone());
    }

    fn bytes(&self) -> usize {
        self.0.heap_bytes()
    }
}

impl<C: Component + Saved> Part for Vec<Option<C>> {
    fn restore(&self, world: &mut World, entities: &[Entity]) {
        for (saved, &entity) in self.iter().zip(entities) {
            match saved {
                Some(component) => world.entity_mut(entity).insert(component.clone()),
                None => world.entity_mut(entity).remove::<C>(),
            };
        }
    }

    fn bytes(&self) -> usize {
        size_of_val(self.as_slice()) + self.iter().flatten().map(C::heap_bytes).sum::<usize>()
    }
}

type TakePart = fn(&World) -> Box<dyn Part>;

/// The components that a checkpoint holds.
#[derive(Resource, Default)]
pub struct SavedComponents(Vec<TakePart>);

impl SavedComponents {
    pub fn add_resource<R: Resource + Saved>(&mut self) {
        self.0.push(|world| Box::new(SavedResource(world.resource::<R>().clone())));
    }

    pub fn add<C: Component + Saved>(&mut self) {
        self.0.push(|world| Box::new(by_column::<C>(world)));
    }
}

pub struct Checkpoint {
    pub next_round: u32,
    pub roster: Arc<Roster>,
    parts: Vec<Box<dyn Part>>,
}

impl Checkpoint {
    pub fn take(world: &World) -> Self {
        let run = world.resource::<CurrentRun>();
        let parts = world.resource::<SavedComponents>().0.iter().map(|take| take(world)).collect();
        Self { next_round: run.round, roster: run.roster.clone(), parts }
    }

    /// Puts the saved components and resources back. The agents of the checkpoint's roster must have been spawned.
    pub fn restore_components(&self, world: &mut World) {
        let entities = world.resource::<Population>().entities.clone();
        for part in &self.parts {
            part.restore(world, &entities);
        }
    }

    /// What it occupies, apart from its roster.
    pub fn bytes(&self) -> usize {
        self.parts.iter().map(|part| part.bytes()).sum()
    }
}
