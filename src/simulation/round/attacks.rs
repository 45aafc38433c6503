//! What liars say, and how they look to their observers.

use bevy::ecs::prelude::*;

use super::messages::{Messages, clear_messages};
use crate::protocol::{Attack, Column, Row};
use crate::simulation::agents::{AgentRole, CurrentRun, InColumn, Population};
use crate::simulation::registry::{Registry, RoundSet};

pub fn plugin(registry: &mut Registry) {
    registry.init_resource::<Looks>();
    registry.init_resource::<HasWaking>();
    registry.on_equip(
        (mark_varying_attacks, write_steady_lies.after(clear_messages)).run_if(resource_changed::<Population>),
    );
    registry.in_round(RoundSet::Attack, vary_attacks);
}

/// By column, whether this round's observations of the agent come from the legitimate distribution.
#[derive(Resource, Default)]
pub struct Looks(pub Vec<bool>);

/// Whether a sleeper wakes in this round.
#[derive(Resource, Default)]
pub struct HasWaking(pub bool);

/// Marks a liar whose looks or message depend on the round.
#[derive(Component)]
struct VaryingAttack;

fn mark_varying_attacks(
    agents: Query<(Entity, &AgentRole, Has<VaryingAttack>), Changed<AgentRole>>,
    mut commands: Commands,
) {
    for (entity, AgentRole(role), is_marked) in &agents {
        if role.attack().is_some_and(Attack::varies) {
            commands.entity(entity).insert(VaryingAttack);
        } else if is_marked {
            commands.entity(entity).remove::<VaryingAttack>();
        }
    }
}

/// Sets every agent's looks, and writes the lies that do not change from round to round. Those lies depend only on
/// which agents are there, and in which roles.
fn write_steady_lies(run: Res<CurrentRun>, mut messages: ResMut<Messages>, mut looks: ResMut<Looks>) {
    let roster = &run.roster;
    looks.0 = roster.columns().map(|column| roster.is_legitimate(column)).collect();
    // Liars who say the same share one row, which then stays in the processor's cache.
    let mut written: Vec<(&Attack, Row)> = Vec::new();
    for (liar, message) in roster.columns().zip(&mut messages.0) {
        let Some(attack) = roster.agent(liar).role.attack().filter(|attack| !attack.varies()) else { continue };
        if let Some((_, lie)) = written.iter().find(|(known, _)| *known == attack) {
            *message = lie.clone();
        } else {
            write_lie(message, liar, attack, &run);
            written.push((attack, message.clone()));
        }
    }
}

fn vary_attacks(
    liars: Query<(&InColumn, &AgentRole), With<VaryingAttack>>,
    run: Res<CurrentRun>,
    mut messages: ResMut<Messages>,
    mut looks: ResMut<Looks>,
    mut has_waking: ResMut<HasWaking>,
) {
    has_waking.0 = false;
    for (&InColumn(liar), AgentRole(role)) in &liars {
        has_waking.0 |= role.waking() == Some(run.round);
        let looks_legitimate = role.looks_legitimate(run.luck_of(liar), run.round);
        // `Looks` is written only when it changes, because any write makes every observer read its senders' looks
        // again.
        if looks.0[liar as usize] != looks_legitimate {
            looks.0[liar as usize] = looks_legitimate;
        }
        if let Some(attack) = role.attack() {
            write_lie(&mut messages.0[liar as usize], liar, attack, &run);
        }
    }
}

fn write_lie(message: &mut Row, liar: Column, attack: &Attack, run: &CurrentRun) {
    let luck = run.luck_of(liar);
    let about = |subject: usize| attack.says(luck, run.round, run.roster.lie_subject(subject as Column));
    message.overwrite_with(run.roster.len(), about);
}
