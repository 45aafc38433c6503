//! The Experiments view: choose a study on the left, and watch its trials come in on the right.

use bevy_egui::egui::{self, Button, CentralPanel, DragValue, Frame, Grid, Panel, Sense, TextEdit, Ui};

use super::widgets::{self, choice, field, note, section, strong};
use crate::app::command::Command;
use crate::app::studio::{Export, Lab, Purpose, Sight, Studio};
use crate::error::{Error, Result};
use crate::experiment::{PaperStudy, Parameter, Study, Summary, Trial, Varying, mean_curve};
use crate::files::table::parse_number;
use crate::network::{Recipe, Topology};
use crate::picture::{Curve, Histogram, error_curves, exceedance_chart};
use crate::words::{grouped, quoted};

#[derive(Clone, Copy, PartialEq)]
enum Chart {
    Histogram,
    Bounds,
    Error,
}

pub struct Experiments {
    trials: u32,
    parameter: Parameter,
    values: String,
    recipe: Recipe,
    chart: Chart,
    arm: usize,
}

fn usual_values(parameter: Parameter) -> String {
    parameter.usual_values().iter().map(f64::to_string).collect::<Vec<_>>().join("  ")
}

impl Default for Experiments {
    fn default() -> Self {
        let (parameter, recipe) = (Parameter::Attach, Recipe::paper(Topology::ErdosRenyi, 40));
        Self { trials: 1000, parameter, values: usual_values(parameter), recipe, chart: Chart::Histogram, arm: 0 }
    }
}

impl Experiments {
    pub fn show(&mut self, ui: &mut Ui, studio: &mut Studio, sight: &Sight) {
        let panel = Panel::left("studies")
            .resizable(false)
            .show_separator_line(false)
            .exact_size((0.4 * ui.available_width()).min(310.0));
        panel.frame(Frame::new().fill(sight.theme.panel).inner_margin(14)).show(ui, |ui| {
            egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| self.choose(ui, studio, sight));
        });
        CentralPanel::no_frame().frame(Frame::new().inner_margin(18)).show(ui, |ui| {
            let height = ui.available_height();
            egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| match studio.lab.take() {
                Some(mut lab) => {
                    let chosen = self.results(ui, studio, sight, &mut lab, height);
                    studio.lab = Some(lab);
                    chosen.into_iter().for_each(|trial| studio.open_trial(self.arm, &trial));
                }
                None => _ = ui.weak("One run is an anecdote. Choose a study on the left, and its trials appear here."),
            });
        });
    }

    fn start(&mut self, studio: &mut Studio, study: Result<Study>, chart: Chart) {
        (self.chart, self.arm) = (chart, 0);
        studio.start_study(study);
    }

    fn choose(&mut self, ui: &mut Ui, studio: &mut Studio, sight: &Sight) {
        if ui.button("← Back to the network").clicked() {
            studio.run(Command::Experiments);
        }
        section(ui, "Was that luck?", true, None, |ui| {
            note(ui, "The scene on the canvas, with fresh observations each time.");
            field(ui, "Trials", DragValue::new(&mut self.trials).range(1..=100_000).speed(10));
            if ui.add(Button::new("Run trials of this scene").selected(true)).clicked() {
                self.start(studio, Ok(Study::of_scene(&sight.scene, self.trials)), Chart::Histogram);
            }
        });
        section(ui, "The paper's studies", true, None, |ui| {
            for study in PaperStudy::ALL.into_iter().filter(|study| ui.button(study.title()).clicked()) {
                self.start(
                    studio,
                    study.study(),
                    if study == PaperStudy::Aggregate { Chart::Histogram } else { Chart::Error },
                );
            }
        });
        section(ui, "Sweep one parameter", false, None, |ui| {
            egui::ComboBox::from_id_salt("parameter").selected_text(self.parameter.label()).show_ui(ui, |ui| {
                for parameter in Parameter::ALL {
                    if ui.selectable_value(&mut self.parameter, parameter, parameter.label()).clicked() {
                        self.values = usual_values(parameter);
                    }
                }
            });
            field(ui, "Values", TextEdit::singleline(&mut self.values).desired_width(f32::INFINITY));
            if self.parameter.is_of_scene() {
                note(ui, "Of the scene on the canvas.")
            } else {
                widgets::edit_recipe(ui, &mut self.recipe)
            }
            if ui.button("Run the sweep").clicked() {
                let words =
                    self.values.split([' ', ';']).map(|word| word.trim_matches(',')).filter(|word| !word.is_empty());
                let number = |word| {
                    parse_number(word).ok_or_else(|| {
                        Error::new(format!("{} is not a number. Put spaces between the values.", quoted(word)))
                    })
                };
                let values: Result<Vec<f64>> = words.map(number).collect();
                let study = values
                    .and_then(|values| Study::sweep(self.parameter, &values, self.recipe, &sight.scene, self.trials));
                self.start(studio, study, Chart::Error);
            }
        });
    }

    /// Returns the trial that the user wants to open.
    fn results(
        &mut self,
        ui: &mut Ui,
        studio: &mut Studio,
        sight: &Sight,
        lab: &mut Lab,
        height: f32,
    ) -> Option<Trial> {
        let top = ui.cursor().top();
        self.arm = self.arm.min(lab.trials.len() - 1);
        ui.horizontal_wrapped(|ui| {
            ui.label(strong(&lab.study.title, 18.0));
            if let Some(job) = &lab.job {
                ui.add(egui::ProgressBar::new(job.progress.fraction()).desired_width(160.0).show_percentage());
                if ui.button("Cancel").clicked() {
                    lab.job = None;
                }
            }
        });
        self.table(ui, sight, lab);
        let bounds = (self.chart == Chart::Bounds).then(|| lab.bounds(self.arm, &studio.workers)).flatten();
        let trials = &lab.trials[self.arm];
        let mut chosen = None;
        ui.horizontal_wrapped(|ui| {
            let by_time = || trials.iter().map(|trial| (trial.t_max.unwrap_or(u32::MAX), trial));
            let slowest = by_time().max_by_key(|(time, trial)| (*time, std::cmp::Reverse(trial.index)));
            for (label, trial) in [
                ("Open the slowest trial", slowest),
                ("Open the fastest", by_time().min_by_key(|(time, trial)| (*time, trial.index))),
            ] {
                if ui.add_enabled(trial.is_some(), Button::new(label)).clicked() {
                    chosen = trial.map(|(_, trial)| trial.clone());
                }
            }
            if ui.button("Export as CSV…").clicked() {
                studio.ask_for_path(Purpose::Export(Export::Trials(self.arm)));
            }
        });
        ui.separator();
        choice(
            ui,
            &mut self.chart,
            &[
                (Chart::Histogram, "Histogram of t_max"),
                (Chart::Bounds, "Against the bounds"),
                (Chart::Error, "Error by round"),
            ],
        );
        let is_generated = matches!(lab.study.arms[self.arm].batch.varying, Varying::NetworkAndObservations(_));
        let remark = match (self.chart, bounds.as_deref()) {
            (Chart::Histogram, _) => "Click a bar to open its slowest trial on the canvas.",
            (Chart::Error, _) => "The mean of up to 100 trials.",
            (Chart::Bounds, Some(Err(reason))) => reason,
            (Chart::Bounds, _) if is_generated => "The bounds are those of the first trial's network.",
            (Chart::Bounds, _) => {
                "The observed share must stay under both bounds. The paper's is often 1 for longer than the chart reaches."
            }
        };
        note(ui, remark);
        let room = (height - (ui.cursor().top() - top) - 4.0).max(180.0);
        widgets::figure(ui, room, Sense::CLICK, "Chart", |picture, rect, response| match self.chart {
            Chart::Histogram => {
                let histogram = Histogram::draw(picture, rect, sight.theme, trials, None);
                let under_pointer = response
                    .hover_pos()
                    .and_then(|pointer| histogram.trial_at(pointer))
                    .map(|position| &trials[position]);
                if let Some(trial) = under_pointer {
                    let text = format!("Trial {}: t_max {}", trial.index + 1, trial.t_max.unwrap_or(0));
                    response.clone().on_hover_cursor(egui::CursorIcon::PointingHand).on_hover_text_at_pointer(text);
                    chosen = chosen.take().or(response.clicked().then(|| trial.clone()));
                }
            }
            Chart::Bounds => exceedance_chart(
                picture,
                rect,
                sight.theme,
                trials,
                bounds.as_deref().and_then(|bounds| bounds.as_ref().ok()),
            ),
            Chart::Error => {
                let means: Vec<_> = lab.trials.iter().map(|trials| mean_curve(trials)).collect();
                let curves: Vec<_> = lab
                    .study
                    .arms
                    .iter()
                    .zip(&means)
                    .map(|(arm, rounds)| Curve { label: &arm.label, rounds })
                    .collect();
                error_curves(picture, rect, sight.theme, &curves, curves.len() <= 2);
            }
        });
        chosen
    }

    fn table(&mut self, ui: &mut Ui, sight: &Sight, lab: &Lab) {
        Grid::new("arms").spacing([18.0, 2.0]).show(ui, |ui| {
            ["", "Trials", "Did not finish", "Mean t_max (95%)", "Std", "Range"]
                .into_iter()
                .for_each(|heading| _ = ui.weak(heading));
            ui.end_row();
            for (index, (arm, trials)) in lab.study.arms.iter().zip(&lab.trials).enumerate() {
                let summary = Summary::of(trials);
                let unfinished = trials.len() - summary.map_or(0, |it| it.finished);
                ui.selectable_value(&mut self.arm, index, &arm.label);
                ui.label(format!("{} of {}", grouped(trials.len()), grouped(arm.batch.trials)));
                ui.colored_label(
                    if unfinished > 0 { sight.theme.attention } else { sight.theme.text },
                    grouped(unfinished),
                );
                let figures = summary.map(|it| {
                    [
                        format!("{:.1} ± {:.1}", it.mean, it.margin()),
                        format!("{:.1}", it.std),
                        format!("{} to {}", it.min, it.max),
                    ]
                });
                figures
                    .unwrap_or_else(|| ["–"; 3].map(String::from))
                    .into_iter()
                    .for_each(|figure| _ = ui.label(figure));
                ui.end_row();
            }
        });
    }
}
