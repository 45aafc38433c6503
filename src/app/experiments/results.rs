//! A study's trials, as a table and a chart.

use std::cmp::Reverse;
use std::sync::Arc;

use bevy::prelude::Event;
use bevy_egui::egui::{self, Button, Grid, Rect, Response, RichText, Sense, TextStyle, Ui};

use super::study_run::{OpenTrial, StudyAction, StudyRun};
use crate::analysis::{Bounds, Overview, Reach};
use crate::app::action::Actions;
use crate::app::cached::Cached;
use crate::app::current_frame::CurrentFrame;
use crate::app::platform::Workers;
use crate::app::ui::widgets::{choice, figure, formula, note, strong};
use crate::experiment::{Batch, Study, Summary, Timing, Trial, Varying, mean_curve};
use crate::limits::MAX_ROUNDS;
use crate::picture::{Curve, Histogram, Picture, Theme, error_curves, exceedance_chart};
use crate::protocol::derive_seed;
use crate::scene::Setup;
use crate::simulation::Projection;
use crate::words::{count, grouped, quoted};

/// What the table of a study needs, with short labels.
const TABLE_WIDTH: f32 = 570.0;

/// Asks to export the trials of the arm with this index. `open_and_save` observes this, and asks for a path.
#[derive(Event)]
pub struct ExportTrials(pub usize);

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Chart {
    #[default]
    Histogram,
    Bounds,
    Error,
}

const CHARTS: [(Chart, &str); 3] =
    [(Chart::Histogram, "Rounds to learn"), (Chart::Bounds, "Against the bounds"), (Chart::Error, "Error by round")];

/// The paper's bounds and the tighter ones, or why there are none.
type ArmBounds = Result<[Bounds; 2], &'static str>;

#[derive(Default)]
pub struct ResultsView {
    chart: Chart,
    arm: usize,
    /// The key is the study's number and the arm's index.
    bounds: Cached<(u64, usize), ArmBounds>,
    /// The round from which all is learned with the scene's own seed, if it ever is. The key is the study's number.
    watched: Cached<u64, Option<u32>>,
}

impl ResultsView {
    pub fn start_with(&mut self, chart: Chart) {
        self.chart = chart;
        self.arm = 0;
    }

    /// The chart takes what is left of `height`.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        frame: &CurrentFrame,
        run: &StudyRun,
        workers: &Workers,
        actions: &mut Actions,
        height: f32,
    ) {
        let theme = frame.theme;
        let top = ui.cursor().top();
        self.arm = self.arm.min(run.trials.len() - 1);
        ui.horizontal_wrapped(|ui| heading(ui, run, actions));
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
        if ui.available_width() >= TABLE_WIDTH {
            Grid::new("arms").spacing([18.0, 2.0]).show(ui, |ui| self.table(ui, theme, run, &labels));
        } else {
            self.list(ui, theme, run, &labels);
        }
        let batch = &run.study.arms[self.arm].batch;
        explain_timing(ui, theme, batch);
        let trials = &run.trials[self.arm];
        ui.horizontal_wrapped(|ui| self.buttons(ui, trials, batch.timing, actions));
        ui.separator();
        choice(ui, &mut self.chart, &CHARTS);

        let bounds = if self.chart == Chart::Bounds { self.bounds(run, workers) } else { None };
        let marks_the_run = self.chart == Chart::Histogram && outdated.is_none();
        let watched = if marks_the_run { self.watched(run, workers) } else { None };
        note(ui, self.remark(run, bounds.as_deref()));
        if watched == Some(None) {
            let unfinished = trials.iter().filter(|trial| batch.timing.of(trial).is_none()).count();
            let words = format!(
                "The run on the canvas did not learn everything, and neither did {} of these {}. They have no bar.",
                grouped(unfinished),
                count(trials.len(), "trial")
            );
            ui.add(egui::Label::new(RichText::new(words).color(theme.attention)).wrap());
        }
        let room = (height - (ui.cursor().top() - top) - 4.0).max(180.0);
        figure(ui, room, Sense::CLICK, "Chart", |picture, rect, response| match self.chart {
            Chart::Histogram => {
                if let Some(trial) = histogram(picture, rect, theme, trials, batch.timing, watched.flatten(), response)
                {
                    actions.send(OpenTrial { arm: self.arm, trial: trial.clone() });
                }
            }
            Chart::Bounds => {
                let bounds = bounds.as_deref().and_then(|it| it.as_ref().ok());
                exceedance_chart(picture, rect, theme, trials, batch.timing, bounds);
            }
            Chart::Error => mean_errors(picture, rect, theme, run, &labels),
        });
    }

    fn table(&mut self, ui: &mut Ui, theme: &Theme, run: &StudyRun, labels: &[&str]) {
        for heading in ["", "Trials", "Did not finish", "Mean rounds (95%)", "Std", "Range"] {
            ui.weak(heading);
        }
        ui.end_row();
        for (index, (arm, trials)) in run.study.arms.iter().zip(&run.trials).enumerate() {
            let summary = Summary::of(trials, arm.batch.timing);
            let unfinished = trials.len() - summary.map_or(0, |it| it.finished);
            ui.selectable_value(&mut self.arm, index, labels[index]);
            ui.label(format!("{} of {}", grouped(trials.len()), grouped(arm.batch.trials)));
            ui.colored_label(if unfinished > 0 { theme.attention } else { theme.text }, grouped(unfinished));
            let figures = match summary {
                Some(it) => [
                    format!("{:.1} ± {:.1}", it.mean, it.margin()),
                    format!("{:.1}", it.std),
                    format!("{} to {}", it.min, it.max),
                ],
                None => ["–"; 3].map(String::from),
            };
            for figure in figures {
                ui.label(figure);
            }
            ui.end_row();
        }
    }

    /// The table's main figures, for a phone.
    fn list(&mut self, ui: &mut Ui, theme: &Theme, run: &StudyRun, labels: &[&str]) {
        for (index, (arm, trials)) in run.study.arms.iter().zip(&run.trials).enumerate() {
            let summary = Summary::of(trials, arm.batch.timing);
            let unfinished = trials.len() - summary.map_or(0, |it| it.finished);
            ui.horizontal_wrapped(|ui| {
                ui.selectable_value(&mut self.arm, index, labels[index]);
                if let Some(it) = summary {
                    ui.label(format!("{:.1} ± {:.1} rounds", it.mean, it.margin()));
                }
                ui.weak(count(trials.len(), "trial"));
                if unfinished > 0 {
                    ui.colored_label(theme.attention, format!("{} did not finish", grouped(unfinished)));
                }
            });
        }
    }

    fn buttons(&self, ui: &mut Ui, trials: &[Trial], timing: Timing, actions: &mut Actions) {
        // Of equals, the earliest is taken, so that the order of arrival does not matter.
        let time = |trial: &Trial| timing.of(trial).unwrap_or(u32::MAX);
        let slowest = trials.iter().max_by_key(|trial| (time(trial), Reverse(trial.index)));
        let fastest = trials.iter().min_by_key(|trial| (time(trial), trial.index));
        for (label, trial) in [("Open the slowest trial", slowest), ("Open the fastest", fastest)] {
            if ui.add_enabled(trial.is_some(), Button::new(label)).clicked()
                && let Some(trial) = trial
            {
                actions.send(OpenTrial { arm: self.arm, trial: trial.clone() });
            }
        }
        if ui.button("Export as CSV…").clicked() {
            actions.send(ExportTrials(self.arm));
        }
    }

    fn bounds(&mut self, run: &StudyRun, workers: &Workers) -> Option<Arc<ArmBounds>> {
        let batch = run.study.arms[self.arm].batch.clone();
        self.bounds.get((run.number, self.arm), false, workers, async move |_| bounds_of_first_trial(&batch).await)
    }

    /// Returns the time of the studied scene's own run, if the trials are of that scene as it was.
    fn watched(&mut self, run: &StudyRun, workers: &Workers) -> Option<Option<u32>> {
        let arm = &run.study.arms[self.arm];
        let scene = run.study.scene.clone().filter(|_| arm.label_on_screen == Study::THIS_SCENE)?;
        let rounds = arm.batch.rounds;
        let time = async move |_: &_| Projection::curve_of(&scene.setup, rounds).await.history.milestones().right_from;
        self.watched.get(run.number, false, workers, time).as_deref().copied()
    }

    fn remark(&self, run: &StudyRun, bounds: Option<&ArmBounds>) -> &'static str {
        let is_generated = matches!(run.study.arms[self.arm].batch.varying, Varying::NetworkAndObservations(_));
        match (self.chart, bounds) {
            (Chart::Histogram, _) => "Click a bar to open its slowest trial on the canvas.",
            (Chart::Error, _) => "The mean of up to 100 trials.",
            (Chart::Bounds, Some(Err(reason))) => reason,
            (Chart::Bounds, _) if is_generated => "The bounds are those of the first trial's network.",
            (Chart::Bounds, _) => {
                "The share of trials must stay under both bounds. The paper's is often 1 for longer than the chart reaches."
            }
        }
    }
}

fn heading(ui: &mut Ui, run: &StudyRun, actions: &mut Actions) {
    ui.label(strong(&run.study.title, 18.0));
    if let Some(job) = &run.job {
        ui.add(egui::ProgressBar::new(job.progress.fraction()).desired_width(160.0).show_percentage());
        if ui.button("Cancel").clicked() {
            actions.send(StudyAction::Cancel);
        }
    }
}

/// The only arm of a study of the user's scene is "This scene" for just as long as that is true.
fn labels_of_arms(study: &Study, is_outdated: bool) -> Vec<&str> {
    let mut labels: Vec<&str> = study.arms.iter().map(|arm| &*arm.label_on_screen).collect();
    if is_outdated && labels == [Study::THIS_SCENE] {
        labels[0] = "Earlier scene";
    }
    labels
}

/// Says what the table's rounds are, and which late changes of the scene they include.
fn explain_timing(ui: &mut Ui, theme: &Theme, batch: &Batch) {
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
        ui.add(egui::Label::new(RichText::new(sentence).small().color(theme.attention)).wrap());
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

/// Returns the trial whose bar was clicked.
fn histogram<'a>(
    picture: &mut Picture,
    rect: Rect,
    theme: &Theme,
    trials: &'a [Trial],
    timing: Timing,
    watched: Option<u32>,
    response: &Response,
) -> Option<&'a Trial> {
    let label = watched.map(|round| format!("The run on the canvas: {}", grouped(round)));
    let histogram = Histogram::draw(picture, rect, theme, trials, timing, watched.zip(label.as_deref()));
    let trial = &trials[histogram.trial_at(response.hover_pos()?)?];
    let finding = match timing {
        Timing::TMax => "the paper's estimate is round",
        Timing::RightFrom => "all learned from round",
    };
    let text = format!("Trial {}: {finding} {}", trial.index + 1, timing.of(trial)?);
    response.clone().on_hover_cursor(egui::CursorIcon::PointingHand).on_hover_text_at_pointer(text);
    response.clicked().then_some(trial)
}

fn mean_errors(picture: &mut Picture, rect: Rect, theme: &Theme, run: &StudyRun, labels: &[&str]) {
    let means: Vec<_> = run.trials.iter().map(|trials| mean_curve(trials)).collect();
    let curves: Vec<_> = labels.iter().zip(&means).map(|(&label, rounds)| Curve { label, rounds }).collect();
    error_curves(picture, rect, theme, &curves, curves.len() <= 2);
}

async fn bounds_of_first_trial(batch: &Batch) -> ArmBounds {
    let setup = batch.scene(derive_seed(batch.seed, 0)).map_err(|_| "There is no network to bound.")?.setup;
    if setup.last_edit() > Some(0) {
        return Err("The bounds need a network that stays as it is, and this one is edited on the way.");
    }
    let network = setup.network_at(0);
    let Overview { subgraph, forecast } = setup.overview_at(0).await;
    let reach = Reach::of(&subgraph).await;
    Bounds::of(&network, &subgraph, &forecast.assumptions, &setup.rules.observations, reach)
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
