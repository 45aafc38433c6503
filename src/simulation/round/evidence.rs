//! Each legitimate agent's evidence on its senders, and its verdicts on them.

use bevy::ecs::prelude::*;

use crate::protocol::{Evidence, Verdicts};
use crate::simulation::agents::{AgentRole, CurrentRun, InColumn, ObservedLinks, Population};
use crate::simulation::checkpoint::Saved;
use crate::simulation::registry::{Registry, RoundSet};

pub fn plugin(registry: &mut Registry) {
    registry.save::<AgentEvidence>();
    registry.on_equip(carry_evidence_over);
    registry.in_round(RoundSet::Update, judge_senders);
}

#[derive(Component, Clone, PartialEq)]
pub struct AgentEvidence(pub Evidence);

impl Saved for AgentEvidence {
    fn heap_bytes(&self) -> usize {
        self.0.bytes()
    }
}

/// An agent's verdicts on its senders. They follow from the evidence, so no checkpoint holds them.
#[derive(Component, Default)]
pub struct AgentVerdicts(pub Verdicts);

/// A link that stays keeps its evidence, and a new one starts from 0.
fn carry_evidence_over(
    agents: Query<(Entity, &AgentRole, &ObservedLinks), Changed<ObservedLinks>>,
    evidence: Query<&AgentEvidence>,
    mut commands: Commands,
) {
    for (entity, AgentRole(role), links) in &agents {
        let old = evidence.get(entity).ok();
        if role.is_legitimate() {
            let old_beta = old.map_or(&[][..], |old| old.0.beta());
            let beta = links.old_positions.iter().map(|position| position.map_or(0.0, |link| old_beta[link]));
            commands.entity(entity).insert((AgentEvidence(Evidence::new(beta)), AgentVerdicts::default()));
        } else if old.is_some() {
            commands.entity(entity).remove::<(AgentEvidence, AgentVerdicts)>();
        }
    }
}

/// Verdicts soon settle, so an agent's are worked out again only when one changes, or after edits.
pub fn judge_senders(
    mut agents: Query<(&InColumn, &mut AgentEvidence, &mut AgentVerdicts)>,
    run: Res<CurrentRun>,
    population: Res<Population>,
) {
    for (&InColumn(column), mut evidence, mut verdicts) in &mut agents {
        if evidence.0.take_new_verdict() || verdicts.is_changed() || population.is_changed() {
            verdicts.0.judge(column, run.roster.senders_of(column), &evidence.0);
        }
    }
}
