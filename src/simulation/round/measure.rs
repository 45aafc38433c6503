//! The round's figures. Only here are beliefs compared with roles.

use bevy::ecs::prelude::*;
use rayon::prelude::*;

use super::attacks::HasWaking;
use super::evidence::AgentVerdicts;
use super::opinions::Opinions;
use crate::protocol::{Score, any_wrong};
use crate::simulation::agents::{CurrentRun, InColumn, Population};
use crate::simulation::history::{Correctness, Metrics};
use crate::simulation::registry::{Registry, RoundSet};

pub fn plugin(registry: &mut Registry) {
    registry.init_resource::<Measured>();
    registry.in_round(RoundSet::Measure, (check_verdicts, measure_opinions).chain());
}

#[derive(Resource, Default)]
pub struct Measured {
    /// Whether the round should work out `metrics`. Trials need only `correctness`.
    pub wants_metrics: bool,
    pub correctness: Correctness,
    pub metrics: Metrics,
}

fn check_verdicts(
    changed: Query<(&InColumn, &AgentVerdicts), Changed<AgentVerdicts>>,
    run: Res<CurrentRun>,
    population: Res<Population>,
    mut misjudges: Local<Vec<bool>>,
    mut measured: ResMut<Measured>,
) {
    // `misjudges` goes by column. When the columns may have moved, all agents give their verdicts anew.
    if population.is_changed() {
        *misjudges = vec![false; run.roster.len()];
    } else if changed.is_empty() {
        return;
    }
    for (&InColumn(column), AgentVerdicts(verdicts)) in &changed {
        let truth = run.roster.senders_of(column).iter().map(|&sender| run.roster.is_legitimate(sender));
        misjudges[column as usize] = !truth.eq(verdicts.by_link().iter().copied());
    }
    measured.correctness.verdicts_right = !misjudges.contains(&true);
}

fn measure_opinions(
    agents: Query<(&InColumn, &Opinions)>,
    run: Res<CurrentRun>,
    has_waking: Res<HasWaking>,
    mut measured: ResMut<Measured>,
) {
    let roster = &*run.roster;
    measured.correctness.rounds_for_t_max = roster.len() as u16 + run.lap;
    measured.correctness.edited = run.has_edits() || has_waking.0;
    if !measured.wants_metrics {
        let rows = agents.iter().map(|(_, opinions)| &opinions.0);
        measured.correctness.opinions_right = !any_wrong(rows, &roster.truth, run.simd);
        return;
    }
    // The rows are sorted by column, so that the sum rounds alike however the entities are stored.
    let mut rows: Vec<_> = agents.iter().collect();
    rows.sort_unstable_by_key(|(column, _)| column.0);
    let score = |(_, opinions): (&InColumn, &Opinions)| Score::of(&opinions.0, &roster.truth, run.simd);
    let scores: Vec<Score> = if roster.is_large() {
        rows.into_par_iter().map(score).collect()
    } else {
        rows.into_iter().map(score).collect()
    };
    let errors = scores.iter().map(|score| score.error);
    let Correctness { verdicts_right, rounds_for_t_max, edited, .. } = measured.correctness;
    measured.metrics = Metrics {
        mse: errors.clone().map(f64::from).sum::<f64>() / scores.len() as f64,
        error_min: errors.clone().fold(f32::INFINITY, f32::min),
        error_max: errors.fold(0.0, f32::max),
        wrong: scores.iter().map(|score| score.wrong).sum(),
        rounds_for_t_max,
        verdicts_right,
        edited,
    };
    measured.correctness.opinions_right = measured.metrics.wrong == 0;
}
