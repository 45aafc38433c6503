//! The task of agreeing on a value, by four methods at once. It reads opinions, and never changes them.
//!
//! A simulation has this plugin only while its setup has the task, so that it costs nothing otherwise.

mod averaging;
mod curves;
mod ledger;
mod state;
#[cfg(test)]
mod tests;

use bevy::ecs::prelude::*;

pub use curves::{EstimateCurves, EstimateSample};
pub use state::{AgreementRound, AgreementState, Dealing, HeardValue};

use super::agents::{AgentRole, CurrentRun, InColumn};
use super::checkpoint::Saved;
use super::registry::{Registry, RoundSet};
use crate::protocol::agreement::ByMethod;
use crate::scene::Agreement;

pub fn plugin(registry: &mut Registry) {
    registry.save::<Estimates>();
    registry.init_resource::<averaging::SentValues>();
    registry.init_resource::<ledger::Ledger>();
    registry.save_resource::<ledger::Ledger>();
    registry.on_equip((take_readings, averaging::list_senders, ledger::carry_totals_over));
    let steps = (averaging::send_values, averaging::average, ledger::deal);
    registry.in_round(RoundSet::Task, steps.chain().run_if(has_started));
}

#[derive(Component, Clone, Copy, PartialEq)]
struct Reading(f64);

#[derive(Component, Clone, Copy, PartialEq)]
struct Estimates(ByMethod<f64>);

impl Saved for Estimates {
    fn heap_bytes(&self) -> usize {
        0
    }
}

fn settings(run: &CurrentRun) -> &Agreement {
    run.setup.rules.agreement.as_ref().expect("only a run with the task has this plugin")
}

fn has_started(run: Res<CurrentRun>) -> bool {
    run.round >= settings(&run).first_round()
}

/// An agent that joins or turns legitimate starts from its reading.
fn take_readings(
    agents: Query<(Entity, &InColumn, &AgentRole), Changed<AgentRole>>,
    run: Res<CurrentRun>,
    mut commands: Commands,
) {
    for (entity, &InColumn(column), AgentRole(role)) in &agents {
        if role.is_legitimate() {
            let reading = settings(&run).reading(run.roster.name(column), &run.setup);
            commands.entity(entity).insert((Reading(reading), Estimates(ByMethod([reading; 4]))));
        } else {
            commands.entity(entity).remove::<(Reading, Estimates)>();
        }
    }
}
