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
pub fn carry_evidence_over(
    agents: Query<(Entity, &AgentRole, &ObservedLinks), Changed<ObservedLinks>>,
    mut judges: Query<(&mut AgentEvidence, &mut AgentVerdicts)>,
    mut spare: Local<Evidence>,
    mut commands: Commands,
) {
    for (entity, AgentRole(role), links) in &agents {
        match judges.get_mut(entity) {
            // In a radio world this happens to many agents in every round, so it allocates nothing.
            Ok((mut evidence, mut verdicts)) if role.is_legitimate() => {
                spare.carry_over(&evidence.0, &links.old_positions);
                std::mem::swap(&mut evidence.0, &mut spare);
                verdicts.set_changed();
            }
            Ok(_) => {
                commands.entity(entity).remove::<(AgentEvidence, AgentVerdicts)>();
            }
            Err(_) if role.is_legitimate() => {
                let evidence = AgentEvidence(Evidence::new(links.old_positions.iter().map(|_| 0.0)));
                commands.entity(entity).insert((evidence, AgentVerdicts::default()));
            }
            Err(_) => {}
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
            verdicts.0.judge(column, run.roster.senders_of(column), &evidence.0, run.setup.rules.evidence_rule);
        }
    }
}
