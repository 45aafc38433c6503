//! Observations that are drawn at random, as they are unless the setup has measured ones.

use bevy::ecs::prelude::*;

use super::attacks::Looks;
use super::evidence::AgentEvidence;
use crate::protocol::LinkLuck;
use crate::simulation::agents::{CurrentRun, InColumn, ObservedLinks};
use crate::simulation::registry::{Registry, RoundSet};

pub fn plugin(registry: &mut Registry) {
    registry.on_equip(find_link_luck);
    registry.in_round(RoundSet::Observe, draw_observations);
}

#[derive(Component)]
pub struct DrawnObservations(LinkLuck);

fn find_link_luck(
    mut agents: Query<(Entity, &InColumn, Option<&mut DrawnObservations>), Changed<ObservedLinks>>,
    run: Res<CurrentRun>,
    mut commands: Commands,
) {
    let roster = &run.roster;
    for (entity, &InColumn(column), drawn) in &mut agents {
        let draws = roster.is_legitimate(column) && run.setup.rules.measurements.is_none();
        let observer = roster.identity[column as usize];
        let streams = roster.senders_of(column).iter().map(|&sender| run.luck_of(sender).with(observer));
        match drawn {
            Some(mut drawn) if draws => drawn.0.set_streams(streams),
            Some(_) => {
                commands.entity(entity).remove::<DrawnObservations>();
            }
            None if draws => {
                let mut luck = LinkLuck::default();
                luck.set_streams(streams);
                commands.entity(entity).insert(DrawnObservations(luck));
            }
            None => {}
        }
    }
}

pub fn draw_observations(
    mut agents: Query<(&InColumn, &mut DrawnObservations, &mut AgentEvidence)>,
    run: Res<CurrentRun>,
    looks: Res<Looks>,
) {
    for (&InColumn(column), mut drawn, mut evidence) in &mut agents {
        if looks.is_changed() || drawn.is_changed() {
            let senders = run.roster.senders_of(column).iter();
            drawn.0.set_looks(&run.setup.rules.observations, senders.map(|&sender| looks.0[sender as usize]));
        }
        let rules = &run.setup.rules;
        evidence.0.add_drawn(&drawn.0, &rules.observations, rules.evidence_rule, run.round, run.simd);
    }
}
