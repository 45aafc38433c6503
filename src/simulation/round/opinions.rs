//! Each legitimate agent's opinion of every agent: how it starts, is sent and is updated.

use bevy::ecs::prelude::*;
use rayon::prelude::*;

use super::evidence::{AgentVerdicts, judge_senders};
use super::messages::Messages;
use crate::protocol::{Row, Update};
use crate::simulation::agents::{AgentRole, CurrentRun, InColumn, Population};
use crate::simulation::checkpoint::Saved;
use crate::simulation::registry::{Registry, RoundSet};

pub fn plugin(registry: &mut Registry) {
    registry.save::<Opinions>();
    registry.on_equip((start_opinions, move_columns).run_if(resource_changed::<Population>));
    registry.in_round(RoundSet::Send, send_opinions);
    registry.in_round(RoundSet::Update, update_opinions.after(judge_senders));
}

#[derive(Component, Clone, PartialEq)]
pub struct Opinions(pub Row);

impl Saved for Opinions {
    fn heap_bytes(&self) -> usize {
        self.0.bytes()
    }
}

fn start_opinions(
    agents: Query<(Entity, &AgentRole, Has<Opinions>), Changed<AgentRole>>,
    run: Res<CurrentRun>,
    mut commands: Commands,
) {
    let initial = Opinions(Row::filled(run.roster.len(), run.setup.rules.initial_opinion));
    for (entity, AgentRole(role), had_opinions) in &agents {
        if role.is_legitimate() {
            commands.entity(entity).insert(initial.clone());
        } else if had_opinions {
            commands.entity(entity).remove::<Opinions>();
        }
    }
}

/// Opinions of those who left are dropped, and newcomers get the initial one.
fn move_columns(mut agents: Query<&mut Opinions>, run: Res<CurrentRun>, population: Res<Population>) {
    let Some(old_columns) = &population.old_columns else { return };
    for mut opinions in &mut agents {
        let before: &[f32] = &opinions.0;
        let kept = |column: usize| old_columns[column].map(|old| before[old as usize]);
        opinions.0 = Row::from_fn(old_columns.len(), |column| kept(column).unwrap_or(run.setup.rules.initial_opinion));
    }
}

/// The opinions trade places with the agent's previous message, whose memory `update_opinions` uses again.
fn send_opinions(mut agents: Query<(&InColumn, &mut Opinions)>, mut messages: ResMut<Messages>) {
    for (&InColumn(column), mut opinions) in &mut agents {
        std::mem::swap(&mut opinions.0, &mut messages.0[column as usize]);
    }
}

fn update_opinions(
    mut agents: Query<(&InColumn, &AgentVerdicts, &mut Opinions)>,
    run: Res<CurrentRun>,
    messages: Res<Messages>,
) {
    let roster = &*run.roster;
    if run.round == 0 {
        for (_, _, mut opinions) in &mut agents {
            opinions.0.overwrite_with(roster.len(), |_| run.setup.rules.initial_opinion);
        }
        return;
    }
    let mut updates = Vec::with_capacity(agents.iter().len());
    for (&InColumn(column), AgentVerdicts(verdicts), opinions) in &mut agents {
        updates.push(Update::new(&mut opinions.into_inner().0, roster.len(), roster.senders_of(column), verdicts));
    }
    if roster.is_large() {
        let parts = Update::split_columns(updates, rayon::current_num_threads());
        parts.into_par_iter().for_each(|mut part| Update::run_by_strip(&mut part, &messages.0, run.simd));
    } else {
        Update::run_by_agent(&mut updates, &messages.0, run.simd);
    }
}
