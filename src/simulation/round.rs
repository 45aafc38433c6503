//! The components of an agent, and the systems that make up one round.

use std::sync::Arc;

use bevy::ecs::prelude::*;
use bevy::ecs::schedule::{LogLevel, ScheduleBuildSettings, ScheduleLabel, SingleThreadedExecutor};
use rayon::prelude::*;

use super::roster::{Column, Roster};
use super::{Metrics, population};
use crate::protocol::{Attack, Evidence, Row, Score, Stream, Vectors, is_trusted};
use crate::scene::Setup;

/// Below this many opinions, handing a round to other threads costs more than it saves.
const PARALLEL_FROM: usize = 250_000;

#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
struct Round;

pub fn schedule() -> Schedule {
    let mut schedule = Schedule::new(Round);
    schedule
        .set_executor(SingleThreadedExecutor::new())
        .set_build_settings(ScheduleBuildSettings { ambiguity_detection: LogLevel::Error, ..Default::default() })
        .add_systems((population::apply_edits, plot_attacks, observe, send, update, measure).chain());
    schedule
}

#[derive(Resource)]
pub struct Rules(pub Setup);

#[derive(Resource)]
pub struct Hardware(pub Vectors);

/// The round being run, or the next one between rounds.
#[derive(Resource)]
pub struct Clock {
    pub round: u32,
}

#[derive(Resource)]
pub struct Cast(pub Arc<Roster>);

/// What every agent sent in this round, and how it looked.
#[derive(Resource)]
pub struct Board {
    /// Liars who always say the same share one row, which then stays in the processor's cache.
    pub rows: Vec<Row>,
    /// Each column's row.
    pub row_of: Vec<u32>,
    pub looks_legitimate: Vec<bool>,
    pub looks_changed: bool,
}

#[derive(Resource, Default)]
pub struct Latest(Metrics);

impl Latest {
    pub fn metrics(&self) -> &Metrics {
        &self.0
    }
}

#[derive(Component, Clone, Copy)]
pub struct Identity(pub Column);

/// A legitimate agent's opinion of every agent.
#[derive(Component)]
pub struct Opinions {
    pub values: Row,
    pub score: Score,
}

/// A legitimate agent's evidence on its senders, and whom it therefore listens to.
#[derive(Component)]
pub struct Observations {
    pub evidence: Evidence,
    /// The verdict on each sender, as `trusted` was last built from.
    pub verdicts: Vec<bool>,
    /// The board's rows of itself and its trusted in-neighbours. Empty until the first observation.
    pub trusted: Vec<u32>,
    /// Whether every verdict matches the sender's role. Only `measure` reads it.
    pub is_right: bool,
}

/// A liar whose looks or message depend on the round.
#[derive(Component)]
pub struct Schemer {
    pub attack: Attack,
    pub luck: Stream,
}

fn plot_attacks(schemers: Query<(&Identity, &Schemer)>, cast: Res<Cast>, clock: Res<Clock>, mut board: ResMut<Board>) {
    for (&Identity(column), schemer) in &schemers {
        let looks_legitimate = !schemer.attack.is_active(schemer.luck, clock.round);
        board.looks_changed |= board.looks_legitimate[column as usize] != looks_legitimate;
        board.looks_legitimate[column as usize] = looks_legitimate;
        let row = board.row_of[column as usize] as usize;
        compose_lie(&mut board.rows[row], &cast.0, &schemer.attack, schemer.luck, clock.round);
    }
}

pub fn compose_lie(message: &mut Row, roster: &Roster, attack: &Attack, luck: Stream, round: u32) {
    for (slot, subject) in message.iter_mut().zip(0..) {
        *slot = attack.says(luck, round, roster.target(subject));
    }
}

fn observe(
    mut agents: Query<(&Identity, &mut Observations)>,
    (rules, cast, clock, hardware): (Res<Rules>, Res<Cast>, Res<Clock>, Res<Hardware>),
    mut board: ResMut<Board>,
) {
    let (setup, roster) = (&rules.0, &*cast.0);
    let looks_changed = std::mem::take(&mut board.looks_changed);
    for (&Identity(column), observations) in &mut agents {
        let Observations { evidence, verdicts, trusted, is_right } = observations.into_inner();
        let senders = &roster.senders[column as usize];
        let changed = if let Some(measurements) = &setup.measurements {
            senders.iter().enumerate().fold(false, |changed, (link, &sender)| {
                let alpha = measurements.alpha(&roster.agent(column).name, &roster.agent(sender).name, clock.round);
                alpha.is_some_and(|alpha| evidence.add(link, alpha)) | changed
            })
        } else {
            if looks_changed {
                evidence.set_looks(senders.iter().map(|&sender| board.looks_legitimate[sender as usize]));
            }
            evidence.observe(&setup.observations, clock.round, hardware.0)
        };
        // Verdicts soon settle, so the list of whom to listen to is rebuilt only when one changes.
        if changed || trusted.is_empty() {
            let (row_of, truth) = (&board.row_of[..], &roster.truth[..]);
            trusted.resize(senders.len() + 1, 0);
            trusted[0] = row_of[column as usize];
            let mut heard = 1;
            *is_right = true;
            // Without branches, which verdicts this noisy would defeat.
            for ((verdict, &beta), &sender) in verdicts.iter_mut().zip(evidence.beta()).zip(senders) {
                *verdict = is_trusted(beta);
                trusted[heard] = row_of[sender as usize];
                heard += usize::from(*verdict);
                *is_right &= *verdict == (truth[sender as usize] == 1.0);
            }
            trusted.truncate(heard);
        }
    }
}

/// Last round's opinions go on the board. They trade places with its old row, which `update` overwrites.
fn send(mut agents: Query<(&Identity, &mut Opinions)>, mut board: ResMut<Board>) {
    let Board { rows, row_of, .. } = &mut *board;
    for (&Identity(column), mut opinions) in &mut agents {
        std::mem::swap(&mut opinions.values, &mut rows[row_of[column as usize] as usize]);
    }
}

fn update(
    mut agents: Query<(&Identity, &Observations, &mut Opinions)>,
    (rules, cast, clock, hardware): (Res<Rules>, Res<Cast>, Res<Clock>, Res<Hardware>),
    board: Res<Board>,
) {
    let (roster, messages, vectors) = (&*cast.0, &board.rows[..], hardware.0);
    let initial = (clock.round == 0).then_some(rules.0.initial_opinion);
    let average = |observations: &Observations, values: &mut Row, strip| {
        vectors.average(values, messages, &observations.trusted, strip)
    };
    let finish = |column: Column, observations: &Observations, values: &mut [f32]| {
        if let Some(initial) = initial {
            return values.fill(initial);
        }
        for (&sender, &verdict) in roster.senders[column as usize].iter().zip(&observations.verdicts) {
            values[sender as usize] = verdict.into();
        }
        values[column as usize] = 1.0;
    };
    let (count, agents) = (agents.iter().len(), agents.iter_mut());
    let agents =
        agents.map(|(identity, observations, opinions)| (identity.0, observations, &mut opinions.into_inner().values));
    if count * roster.len() < PARALLEL_FROM {
        return agents.for_each(|(column, observations, values)| {
            roster.truth.strips().for_each(|strip| average(observations, values, strip));
            finish(column, observations, values);
        });
    }
    agents.collect::<Vec<_>>().par_chunks_mut(count.div_ceil(rayon::current_num_threads())).for_each(|share| {
        for strip in roster.truth.strips() {
            share.iter_mut().for_each(|(_, observations, values)| average(observations, values, strip));
        }
        share.iter_mut().for_each(|(column, observations, values)| finish(*column, observations, values));
    });
}

/// The only system that compares beliefs with roles. It also ends the round.
fn measure(
    mut agents: Query<(&Observations, &mut Opinions)>,
    (rules, cast, hardware): (Res<Rules>, Res<Cast>, Res<Hardware>),
    mut clock: ResMut<Clock>,
    mut latest: ResMut<Latest>,
) {
    let (roster, vectors) = (&*cast.0, hardware.0);
    let score_one = |(_, mut opinions): (&Observations, Mut<Opinions>)| {
        opinions.score = vectors.score(&opinions.values, &roster.truth);
    };
    if agents.iter().len() * roster.len() < PARALLEL_FROM {
        agents.iter_mut().for_each(score_one);
    } else {
        agents.iter_mut().collect::<Vec<_>>().into_par_iter().for_each(score_one);
    }
    let mut metrics = Metrics {
        error_min: f32::INFINITY,
        agents: roster.len() as u16,
        verdicts_right: true,
        edited: rules.0.edits_in(clock.round).next().is_some(),
        ..Metrics::default()
    };
    // Entities are spawned, and so visited, in column order: the sum rounds alike on every run.
    for (observations, Opinions { score, .. }) in &agents {
        metrics.mse += f64::from(score.error);
        metrics.error_min = metrics.error_min.min(score.error);
        metrics.error_max = metrics.error_max.max(score.error);
        metrics.wrong += score.wrong;
        metrics.verdicts_right &= observations.is_right;
    }
    metrics.mse /= agents.iter().len() as f64;
    latest.0 = metrics;
    clock.round += 1;
}
