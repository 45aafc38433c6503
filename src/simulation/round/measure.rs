//! The round's figures. Only here are beliefs compared with roles.

use bevy::ecs::prelude::*;
use rayon::prelude::*;

use super::evidence::AgentVerdicts;
use super::opinions::Opinions;
use crate::protocol::Score;
use crate::simulation::agents::{CurrentRun, InColumn, Population};
use crate::simulation::history::Metrics;
use crate::simulation::registry::{Registry, RoundSet};

pub fn plugin(registry: &mut Registry) {
    registry.init_resource::<LatestMetrics>();
    registry.in_round(RoundSet::Measure, (measure_opinions, check_verdicts).chain());
}

#[derive(Resource, Default)]
pub struct LatestMetrics(pub Metrics);

fn measure_opinions(
    agents: Query<&Opinions>,
    run: Res<CurrentRun>,
    population: Res<Population>,
    mut latest: ResMut<LatestMetrics>,
) {
    let roster = &*run.roster;
    // In the order of columns, so that the sum rounds alike however the entities are stored.
    let rows = agents.iter_many(&population.entities);
    let score = |opinions: &Opinions| Score::of(&opinions.0, &roster.truth, run.simd);
    let scores: Vec<Score> = if roster.is_large() {
        rows.collect::<Vec<_>>().into_par_iter().map(score).collect()
    } else {
        rows.map(score).collect()
    };
    let errors = scores.iter().map(|score| score.error);
    latest.0 = Metrics {
        mse: errors.clone().map(f64::from).sum::<f64>() / scores.len() as f64,
        error_min: errors.clone().fold(f32::INFINITY, f32::min),
        error_max: errors.fold(0.0, f32::max),
        wrong: scores.iter().map(|score| score.wrong).sum(),
        agents: roster.len() as u16,
        edited: run.has_edits(),
        ..latest.0
    };
}

fn check_verdicts(
    agents: Query<(&InColumn, &AgentVerdicts)>,
    changed: Query<(), Changed<AgentVerdicts>>,
    run: Res<CurrentRun>,
    mut latest: ResMut<LatestMetrics>,
) {
    if changed.is_empty() {
        return;
    }
    latest.0.verdicts_right = agents.iter().all(|(&InColumn(column), AgentVerdicts(verdicts))| {
        let truth = run.roster.senders_of(column).iter().map(|&sender| run.roster.is_legitimate(sender));
        truth.eq(verdicts.by_link().iter().copied())
    });
}
