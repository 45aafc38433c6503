//! Observations that are replayed from measurements.

use bevy::ecs::prelude::*;

use super::drawn::draw_observations;
use super::evidence::AgentEvidence;
use crate::simulation::agents::{CurrentRun, InColumn};
use crate::simulation::registry::{Registry, RoundSet};

pub fn plugin(registry: &mut Registry) {
    registry.in_round(RoundSet::Observe, replay_measurements.after(draw_observations));
}

/// A link that was not measured in this round keeps its evidence.
fn replay_measurements(mut agents: Query<(&InColumn, &mut AgentEvidence)>, run: Res<CurrentRun>) {
    let Some(measurements) = &run.setup.rules.measurements else { return };
    let roster = &run.roster;
    for (&InColumn(column), mut evidence) in &mut agents {
        for (link, &sender) in roster.senders_of(column).iter().enumerate() {
            if let Some(alpha) = measurements.alpha(roster.name(column), roster.name(sender), run.round) {
                evidence.0.add(link, alpha, run.setup.rules.evidence_rule);
            }
        }
    }
}
