//! A study's figures, with a row for each arm, and the differences between the arms in words.

use bevy_egui::egui::{self, Button, Grid, Ui};

use super::study_run::StudyRun;
use crate::app::ui::widgets::note;
use crate::experiment::{Summary, Trial, late_share, median};
use crate::picture::Theme;
use crate::words::{count, figure_or, grouped, shorten};

/// What the figures of the table need, without the column of late rounds.
const FIGURES_WIDTH: f32 = 540.0;
const LATE_WIDTH: f32 = 110.0;

fn percent(share: f64) -> String {
    match 100.0 * share {
        0.0 => "0%".into(),
        ..0.1 => "under 0.1%".into(),
        percent => format!("{percent:.1}%"),
    }
}

/// Shows the table, or where that is too wide its main figures. `chosen` is the index of the arm that is picked.
pub fn show(ui: &mut Ui, theme: &Theme, run: &StudyRun, labels: &[&str], chosen: &mut usize) {
    let arms = || run.study.arms.iter().zip(&run.trials);
    let late_shares: Vec<Option<f64>> = arms().map(|(arm, trials)| late_share(trials, &arm.batch)).collect();
    let has_late = has_late_errors(run);
    let longest_label = labels.iter().map(|label| label.chars().count()).max().unwrap_or(0);
    let label_room = ui.available_width() - FIGURES_WIDTH - if has_late { LATE_WIDTH } else { 0.0 };
    let is_table = label_room >= 30.0 + 7.0 * longest_label.min(34) as f32;
    let mut pick = |ui: &mut Ui, index: usize| {
        let button = Button::selectable(*chosen == index, shorten(labels[index], 80));
        if ui.add(if is_table { button.truncate() } else { button.wrap() }).clicked() {
            *chosen = index;
        }
    };

    let table = |ui: &mut Ui| {
        let late_heading = has_late.then_some("Wrong late");
        let headings = ["", "Trials", "Did not finish", "Median", "Mean (95%)", "Std", "Range"];
        for heading in headings.into_iter().chain(late_heading) {
            ui.weak(heading);
        }
        ui.end_row();
        for (index, (arm, trials)) in arms().enumerate() {
            let timing = arm.batch.timing;
            let summary = Summary::of(trials, timing);
            let unfinished = timing.unfinished(trials);
            ui.scope(|ui| {
                ui.set_max_width(label_room);
                pick(ui, index);
            });
            ui.label(format!("{} of {}", grouped(trials.len()), grouped(arm.batch.trials)));
            ui.colored_label(if unfinished > 0 { theme.attention } else { theme.text }, grouped(unfinished));
            ui.label(figure_or(median(trials, timing), "–"));
            ui.label(summary.map_or("–".into(), |it| format!("{:.1} ± {:.1}", it.mean, it.margin())));
            ui.label(summary.map_or("–".into(), |it| format!("{:.1}", it.std)));
            ui.label(summary.map_or("–".into(), |it| format!("{} to {}", grouped(it.min), grouped(it.max))));
            if has_late {
                ui.label(late_shares[index].map_or("–".into(), percent));
            }
            ui.end_row();
        }
    };
    if is_table {
        Grid::new("arms").spacing([14.0, 2.0]).show(ui, table);
    } else {
        for (index, (arm, trials)) in arms().enumerate() {
            ui.horizontal_wrapped(|ui| {
                pick(ui, index);
                if let Some(it) = Summary::of(trials, arm.batch.timing) {
                    ui.label(format!("{:.1} ± {:.1} rounds", it.mean, it.margin()));
                }
                ui.weak(count(trials.len(), "trial"));
                if let unfinished @ 1.. = arm.batch.timing.unfinished(trials) {
                    ui.colored_label(theme.attention, format!("{} did not finish", grouped(unfinished)));
                }
                if let Some(share) = late_shares[index].filter(|_| has_late) {
                    ui.weak(format!("wrong late: {}", percent(share)));
                }
            });
        }
    }
    if has_late {
        let first = grouped(run.study.arms[0].batch.first_late_round());
        note(ui, format!("Wrong late is the share of the rounds from {first} on in which some opinion is wrong."));
    }
}

/// Trials that never learn are wrong in their late rounds too, which their count says already.
fn has_late_errors(run: &StudyRun) -> bool {
    run.trials.iter().flatten().any(Trial::has_relapsed)
}

/// Tells the differences between the arms that are shown with the picked one.
pub fn differences(ui: &mut Ui, theme: &Theme, run: &StudyRun) {
    let begun = run.study.shown_with(run.arm).filter(|&arm| !run.trials[arm].is_empty());
    let sentences: Vec<String> = begun.filter_map(|arm| run.study.difference_in_words(arm, &run.trials)).collect();
    if sentences.is_empty() {
        return;
    }
    for sentence in sentences {
        ui.add(egui::Label::new(sentence).wrap());
    }
    if let Some(warning) = run.study.warning_of_unequal_starts(run.arm) {
        ui.add(egui::Label::new(egui::RichText::new(warning).color(theme.attention)).wrap());
    }
    note(ui, "Means over trials with the same luck, with their 95% intervals.");
}
