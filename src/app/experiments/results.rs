//! A study's trials, as a table and a chart.

use std::cmp::Reverse;
use std::sync::Arc;

use bevy_egui::egui::{self, Button, RichText, Sense, TextStyle, Ui};

use super::requests::{ChartKind, OpenTrial, StudyAction};
use super::study_run::{ArmBounds, StudyRun, bounds_of_first_trial};
use super::table;
use crate::app::action::Actions;
use crate::app::cached::Cached;
use crate::app::current_frame::CurrentFrame;
use crate::app::platform::Workers;
use crate::app::ui::access::naming;
use crate::app::ui::widgets::{figure, formula, note};
use crate::experiment::{Study, Timing, Trial, Varying};
use crate::limits::MAX_ROUNDS;
use crate::picture::{StudyChart, Theme};
use crate::scene::Setup;
use crate::simulation::Projection;
use crate::words::{count, grouped, quoted, shorten};

const CHARTS: [(ChartKind, &str); 4] = [
    (ChartKind::Sweep, "By the parameter"),
    (ChartKind::Histogram, "Rounds to learn"),
    (ChartKind::Bounds, "Against the bounds"),
    (ChartKind::Error, "Error by round"),
];

/// With more rows than this, the table of the user's worlds would push their chart out of sight.
const MOST_ROWS_ABOVE_THE_CHART: usize = 3;

#[derive(Default)]
pub struct ResultsView {
    /// The key is the study's number and the arm's index.
    bounds: Cached<(u64, usize), ArmBounds>,
    /// The round from which all is learned with the scene's own seed, if it ever is. The key is the study's number.
    watched: Cached<u64, Option<u32>>,
    /// The number of the study whose table stands in place of its chart.
    table_of: Option<u64>,
}

fn pick_arm(ui: &mut Ui, labels: &[&str], arm: &mut usize) {
    // Unlike a button, a list does not go to the next row by itself.
    if ui.available_size_before_wrap().x < 300.0 {
        ui.end_row();
    }
    let list = egui::ComboBox::from_id_salt("arm").selected_text(shorten(labels[*arm], 32)).height(400.0);
    let list = list.show_ui(ui, |ui| {
        for (index, label) in labels.iter().enumerate() {
            ui.selectable_value(arm, index, shorten(label, 60));
        }
    });
    naming::name(&list.response, "Batch");
}

pub fn trial_buttons(ui: &mut Ui, run: &StudyRun, actions: &mut Actions) {
    let (trials, timing) = (&run.trials[run.arm], run.study.arms[run.arm].batch.timing);
    // Of equals, the earliest is taken, so that the order of arrival does not matter.
    let time = |trial: &Trial| timing.of(trial).unwrap_or(u32::MAX);
    let slowest = trials.iter().max_by_key(|trial| (time(trial), Reverse(trial.index)));
    let fastest = trials.iter().min_by_key(|trial| (time(trial), trial.index));
    for (label, trial) in [("Open the slowest trial", slowest), ("Open the fastest", fastest)] {
        if ui.add_enabled(trial.is_some(), Button::new(label)).clicked()
            && let Some(trial) = trial
        {
            actions.send(OpenTrial { arm: run.arm, trial: trial.clone() });
        }
    }
}

impl ResultsView {
    /// Shows the figures and the chart of the study with this number, down to `bottom` if they fit.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        frame: &CurrentFrame,
        (number, run): (u64, &StudyRun),
        workers: &Workers,
        actions: &mut Actions,
        bottom: f32,
    ) {
        let theme = frame.theme;
        let outdated = run.study.outdated_scene(&frame.scene);
        if let Some(studied) = outdated {
            let words = if studied.title == frame.scene.title {
                "The scene has been changed since these trials.".into()
            } else {
                format!("These trials are of {}, not of the scene on the canvas.", quoted(&studied.title))
            };
            ui.add(egui::Label::new(RichText::new(words).color(theme.attention)).wrap());
        }
        let labels = labels_of_arms(&run.study, outdated.is_some());
        let (mut chart, mut arm) = (run.chart, run.arm);
        let has_table_apart = run.study.scene.is_some() && labels.len() > MOST_ROWS_ABOVE_THE_CHART;
        if !has_table_apart {
            table::show(ui, theme, run, &labels, &mut arm);
            explain_timing(ui, theme, &run.study, run.arm);
        }
        table::differences(ui, theme, run);
        ui.separator();

        let mut shows_table = has_table_apart && self.table_of == Some(number);
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 3.0;
            for (kind, label) in CHARTS.into_iter().filter(|it| it.0 != ChartKind::Sweep || run.study.swept.is_some()) {
                if ui.add(Button::new(label).selected(kind == run.chart && !shows_table)).clicked() {
                    chart = kind;
                    shows_table = false;
                }
            }
            if has_table_apart {
                shows_table |= ui.add(Button::new("Table").selected(shows_table)).clicked();
                pick_arm(ui, &labels, &mut arm);
            }
        });
        self.table_of = shows_table.then_some(number);
        if shows_table {
            table::show(ui, theme, run, &labels, &mut arm);
            explain_timing(ui, theme, &run.study, run.arm);
        } else {
            self.show_chart(ui, frame, (number, run), workers, actions, bottom);
        }
        if (chart, arm) != (run.chart, run.arm) {
            actions.send(StudyAction::Choose(chart, arm));
        }
    }

    /// Shows the chart of the study with this number, which reaches down to `bottom` if that leaves it enough room.
    fn show_chart(
        &mut self,
        ui: &mut Ui,
        frame: &CurrentFrame,
        (number, run): (u64, &StudyRun),
        workers: &Workers,
        actions: &mut Actions,
        bottom: f32,
    ) {
        let theme = frame.theme;
        let (trials, batch) = (&run.trials[run.arm], &run.study.arms[run.arm].batch);
        let bounds = if run.chart == ChartKind::Bounds { self.bounds(number, run, workers) } else { None };
        let marks_the_run = run.chart == ChartKind::Histogram && run.study.outdated_scene(&frame.scene).is_none();
        let watched = if marks_the_run { self.watched(number, run, workers) } else { None };
        if let Some(remark) = remark(run, bounds.as_deref()) {
            note(ui, remark);
        }
        if watched == Some(None) {
            let words = format!(
                "The run on the canvas did not learn everything, and neither did {} of these {}. They have no bar.",
                grouped(batch.timing.unfinished(trials)),
                count(trials.len(), "trial")
            );
            ui.add(egui::Label::new(RichText::new(words).color(theme.attention)).wrap());
        }
        let mut chart = run.chart(theme, bounds.as_deref().and_then(|it| it.as_ref().ok()));
        // A screen can do with less than print, and the foot of the chart should be in sight.
        let least_height = 0.8 * chart.height_for(ui.available_width().min(320.0));
        let height = (bottom - ui.cursor().top() - 4.0).max(least_height);
        let words = chart.description().to_string();
        figure(ui, height, Sense::CLICK, "Chart", |picture, rect, response| {
            naming::describe(response, &words);
            let StudyChart::Histograms(histograms) = &mut chart else { return chart.draw(picture, rect, theme) };
            histograms.marked =
                watched.flatten().map(|round| (round, format!("The run on the canvas: {}", grouped(round))));
            let drawn = histograms.draw(picture, rect, theme);
            if let Some((row, trial)) = response.hover_pos().and_then(|pointer| drawn.trial_at(pointer)) {
                let pointed_at = response.clone().on_hover_cursor(egui::CursorIcon::PointingHand);
                if pointed_at.on_hover_text_at_pointer(describe(trial, batch.timing)).clicked() {
                    actions.send(OpenTrial { arm: run.study.shown_with(run.arm).start + row, trial: trial.clone() });
                }
            }
        });
    }

    fn bounds(&mut self, number: u64, run: &StudyRun, workers: &Workers) -> Option<Arc<ArmBounds>> {
        let batch = run.study.arms[run.arm].batch.clone();
        self.bounds.get((number, run.arm), false, workers, async move |_| bounds_of_first_trial(&batch).await)
    }

    /// Returns the time of the studied scene's own run, if the trials are of that scene as it was.
    fn watched(&mut self, number: u64, run: &StudyRun, workers: &Workers) -> Option<Option<u32>> {
        let arm = &run.study.arms[run.arm];
        let scene = run.study.only_scene()?.clone();
        let rounds = arm.batch.rounds;
        let time = async move |_: &_| Projection::curve_of(&scene.setup, rounds).await.history.milestones().right_from;
        self.watched.get(number, false, workers, time).as_deref().copied()
    }
}

fn remark(run: &StudyRun, bounds: Option<&ArmBounds>) -> Option<&'static str> {
    let is_generated = matches!(run.study.arms[run.arm].batch.varying, Varying::NetworkAndObservations(_));
    Some(match (run.chart, bounds) {
        (ChartKind::Sweep | ChartKind::Error, _) => return None,
        (ChartKind::Histogram, _) => "Click a bar to open its slowest trial on the canvas.",
        (ChartKind::Bounds, Some(Err(reason))) => reason,
        (ChartKind::Bounds, _) if is_generated => "The bounds are those of the first trial's network.",
        (ChartKind::Bounds, _) => {
            "The share of trials must stay under both bounds. The paper's is often 1 for longer than the chart reaches."
        }
    })
}

fn describe(trial: &Trial, timing: Timing) -> String {
    let finding = match timing {
        Timing::TMax => "the paper's estimate is round",
        Timing::RightFrom => "all learned from round",
    };
    format!("Trial {}: {finding} {}", trial.index + 1, timing.of(trial).unwrap_or_default())
}

/// The only arm of a study of the user's scene is "This scene" for just as long as that is true.
fn labels_of_arms(study: &Study, is_outdated: bool) -> Vec<&str> {
    let mut labels: Vec<&str> = study.arms.iter().map(|arm| &*arm.label_on_screen).collect();
    if is_outdated && study.only_scene().is_some() {
        labels[0] = "Earlier scene";
    }
    labels
}

/// Says what the table's rounds are, and which late changes of the scene they include.
fn explain_timing(ui: &mut Ui, theme: &Theme, study: &Study, arm: usize) {
    let batch = &study.arms[arm].batch;
    let last_round = grouped(batch.rounds);
    match batch.timing {
        Timing::TMax => {
            let rest = ": the first round that starts as many rounds with nothing wrong as there are agents.";
            let sentence = formula(ui, TextStyle::Small, &["A trial's time is the paper's estimate t", "max", rest]);
            ui.scope(|ui| {
                ui.visuals_mut().override_text_color = Some(ui.visuals().weak_text_color());
                ui.add(egui::Label::new(sentence).wrap());
            });
        }
        Timing::RightFrom => {
            note(ui, format!("A trial's time is the round from which no opinion is wrong, up to round {last_round}."));
        }
    }
    if let Varying::Observations(scene) = &batch.varying
        && let Some(sentence) = late_changes(&scene.setup, batch.rounds)
    {
        let whose = if study.arms.len() > 1 { format!("{}: ", study.arms[arm].label_on_screen) } else { String::new() };
        ui.add(egui::Label::new(RichText::new(whose + &sentence).small().color(theme.attention)).wrap());
    }
}

fn late_changes(setup: &Setup, last_round: u32) -> Option<String> {
    let change_in = |round: u32| {
        let is_edit = setup.edits_in(round).next().is_some();
        format!("{} in round {}", if is_edit { "The scene is edited" } else { "A sleeper wakes" }, grouped(round))
    };
    let last_reached = setup.last_change_by(last_round);
    let last_of_all = setup.last_change_by(MAX_ROUNDS);
    let mut sentences = Vec::new();
    if last_reached > 0 {
        sentences.push(format!("{}, in every trial. Times count from round 0.", change_in(last_reached)));
    }
    if last_of_all > last_round {
        sentences.push(format!("{}, which no trial reaches.", change_in(last_of_all)));
    }
    (!sentences.is_empty()).then(|| sentences.join(" "))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::network::Edit;
    use crate::protocol::{Attack, Role};

    #[test]
    fn a_change_that_no_trial_reaches_does_not_hide_one_that_all_have() {
        let mut setup = Setup::new(crate::testing::network_of("a>b b>a m>a"));
        setup.add_edits(60, &[Edit::SetRole("m".into(), Role::Malicious(Attack::Sleeper(5000)))]).unwrap();
        let said = late_changes(&setup, 200).unwrap();
        assert!(
            said.contains("edited in round 60, in every") && said.contains("wakes in round 5,000, which no"),
            "{said}"
        );
    }
}
