//! Each agent's range, route and place. They follow from the setup and the round, so no checkpoint holds them.

use std::sync::Arc;

use bevy::ecs::prelude::*;

use crate::network::radio::{Fleet, Leg, Patrol, Point, RadioRange};
use crate::simulation::agents::{CurrentRun, InColumn};

/// The fleet of the latest round. It counts as changed after edits, and after the agents are spawned anew.
#[derive(Resource, Default)]
pub struct CurrentFleet(pub Option<Arc<Fleet>>);

#[derive(Component)]
pub struct AgentRange(pub RadioRange);

#[derive(Component)]
pub struct AgentPatrol {
    patrol: Patrol,
    /// The leg that the agent was last on, which spares a search in most rounds.
    leg: Leg,
}

#[derive(Component, Default)]
pub struct AgentPlace(pub Point);

/// Gives every agent the range and the route that the edits so far have left it with.
pub fn equip_robots(
    agents: Query<(Entity, &InColumn)>,
    mut run: ResMut<CurrentRun>,
    mut current: ResMut<CurrentFleet>,
    mut commands: Commands,
) {
    let Some(fleet) = run.setup.fleet_at(run.round) else { return };
    for (entity, &InColumn(column)) in &agents {
        let robot = &fleet.robots()[run.roster.agent_at[column as usize]];
        commands.entity(entity).insert((
            AgentRange(robot.range),
            AgentPatrol { patrol: robot.patrol.clone(), leg: Leg::default() },
            AgentPlace::default(),
        ));
    }
    run.lap = fleet.lap().map_or(0, |lap| lap.rounds as u16);
    current.0 = Some(Arc::new(fleet));
}

/// While nothing moves and nothing is edited, a round is no more work than with drawn links.
pub fn may_have_other_links(run: Res<CurrentRun>, fleet: Res<CurrentFleet>) -> bool {
    run.lap > 0 || fleet.is_changed()
}

pub fn move_robots(mut agents: Query<(&mut AgentPatrol, &mut AgentPlace)>, run: Res<CurrentRun>) {
    let Some(radio) = &run.setup.rules.radio else { return };
    for (on_patrol, mut place) in &mut agents {
        let AgentPatrol { patrol, leg } = on_patrol.into_inner();
        place.0 = patrol.route.place_after_leg(patrol.travelled_by(run.round, radio.speed), leg);
    }
}
