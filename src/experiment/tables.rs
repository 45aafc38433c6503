//! Trials and their summaries as CSV.

use super::{Difference, Study, Summary, Timing, Trial, late_share, median};
use crate::files::table::{csv_of, figure_cell, text_cell};

/// Only whole trials have the last column.
fn trial_headings(timing: Timing) -> Vec<&'static str> {
    let last = (timing == Timing::RightFrom).then_some("right_from");
    ["trial", "seed", "t_f", "t_max", "rounds_run"].into_iter().chain(last).collect()
}

/// The cell of a milestone that was not reached is empty.
fn trial_cells(trial: &Trial, timing: Timing) -> Vec<String> {
    let mut cells =
        vec![(trial.index + 1).to_string(), trial.seed.to_string(), figure_cell(trial.t_f), figure_cell(trial.t_max)];
    cells.push(trial.rounds_run.to_string());
    cells.extend((timing == Timing::RightFrom).then(|| figure_cell(trial.right_from)));
    cells
}

/// Returns the headings of the columns that say which arm a row is of.
fn arm_headings(study: &Study) -> &'static [&'static str] {
    if study.swept.is_some() { &["batch", "world", "value"] } else { &["batch"] }
}

fn arm_cells(study: &Study, arm: usize) -> Vec<String> {
    let arm = &study.arms[arm];
    let mut cells = vec![text_cell(&arm.label_on_screen)];
    if study.swept.is_some() {
        cells.extend([text_cell(&study.worlds[arm.world]), figure_cell(arm.value)]);
    }
    cells
}

/// One row a trial. Where there are several arms, the last columns say which a row is of.
pub fn trials_csv(study: &Study, trials: &[Vec<Trial>]) -> String {
    let timing = study.arms[0].batch.timing;
    let names_arms = study.arms.len() > 1;
    let mut headings = trial_headings(timing);
    let mut rows = Vec::new();
    if names_arms {
        headings.extend(arm_headings(study));
    }
    for (arm, trials) in trials.iter().enumerate() {
        let of_arm = if names_arms { arm_cells(study, arm) } else { Vec::new() };
        let mut in_order: Vec<&Trial> = trials.iter().collect();
        in_order.sort_by_key(|trial| trial.index);
        rows.extend(in_order.into_iter().map(|trial| [trial_cells(trial, timing), of_arm.clone()].concat()));
    }
    csv_of(&headings, rows)
}

/// One row an arm.
pub fn summary_csv(study: &Study, trials: &[Vec<Trial>]) -> String {
    let figures = ["timed_by", "trials", "unfinished", "median", "mean", "std", "min", "max", "late_wrong_share"];
    let comparison = ["against", "pairs", "difference", "low", "high"];
    let mut rows = Vec::new();
    for (index, (arm, own)) in study.arms.iter().zip(trials).enumerate() {
        let timing = arm.batch.timing;
        let summary = Summary::of(own, timing);
        let difference = arm.baseline.map(|baseline| Difference::between(&trials[baseline], own, timing));
        let mut cells = arm_cells(study, index);
        cells.extend([
            if timing == Timing::TMax { "t_max" } else { "right_from" }.into(),
            own.len().to_string(),
            timing.unfinished(own).to_string(),
            figure_cell(median(own, timing)),
            figure_cell(summary.map(|it| it.mean)),
            figure_cell(summary.map(|it| it.std)),
            figure_cell(summary.map(|it| it.min)),
            figure_cell(summary.map(|it| it.max)),
            figure_cell(late_share(own, &arm.batch)),
            figure_cell(arm.baseline.map(|baseline| text_cell(&study.arms[baseline].label_on_screen))),
            figure_cell(difference.map(|it| it.pairs)),
            figure_cell(difference.and_then(|it| it.mean)),
            figure_cell(difference.and_then(|it| it.low)),
            figure_cell(difference.and_then(|it| it.high)),
        ]);
        rows.push(cells);
    }
    csv_of(&[arm_headings(study), &figures, &comparison].concat(), rows)
}
