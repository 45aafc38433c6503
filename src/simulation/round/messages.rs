//! What the agents send in a round.

use bevy::ecs::prelude::*;

use crate::protocol::Row;
use crate::simulation::agents::Population;
use crate::simulation::registry::Registry;

pub fn plugin(registry: &mut Registry) {
    registry.init_resource::<Messages>();
    registry.on_equip(clear_messages.run_if(resource_changed::<Population>));
}

/// What each agent says about every agent, by the sender's column. A round or an edit writes them afresh, so no
/// checkpoint holds them.
#[derive(Resource, Default)]
pub struct Messages(pub Vec<Row>);

/// Empties every agent's message. A system that writes messages to last for many rounds must run after this one.
pub fn clear_messages(population: Res<Population>, mut messages: ResMut<Messages>) {
    messages.0 = vec![Row::default(); population.entities.len()];
}
