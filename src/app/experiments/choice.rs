//! The form in which a study is chosen.

use std::sync::Arc;

use bevy_egui::egui::{self, Button, DragValue, TextEdit, Ui};
use strum::VariantArray;

use super::results::Chart;
use super::study_run::USUAL_TRIALS;
use crate::app::ui::pickers::edit_recipe;
use crate::app::ui::widgets::{field, note, section};
use crate::error::{Error, Result};
use crate::experiment::{PaperStudy, Parameter, Study};
use crate::files::table::parse_number;
use crate::network::{Recipe, Topology};
use crate::scene::Scene;
use crate::words::quoted;

pub struct StudyForm {
    trials: u32,
    parameter: Parameter,
    values: String,
    recipe: Recipe,
}

fn usual_values(parameter: Parameter) -> String {
    parameter.usual_values().iter().map(f64::to_string).collect::<Vec<_>>().join("  ")
}

impl Default for StudyForm {
    fn default() -> Self {
        let parameter = Parameter::Attach;
        Self {
            trials: USUAL_TRIALS,
            parameter,
            values: usual_values(parameter),
            recipe: Recipe::paper(Topology::ErdosRenyi, 40),
        }
    }
}

impl StudyForm {
    /// Returns the study that the user starts, and the chart that suits it.
    pub fn show(&mut self, ui: &mut Ui, scene: &Arc<Scene>) -> Option<(Result<Study>, Chart)> {
        let mut started = None;
        section(ui, "Was that luck?", true, |ui| {
            note(ui, "The scene on the canvas, with fresh hints each time.");
            field(ui, "Trials", DragValue::new(&mut self.trials).range(1..=100_000).speed(10));
            if ui.add(Button::new("Run trials of this scene").selected(true)).clicked() {
                started = Some((Ok(Study::of_scene(scene, self.trials)), Chart::Histogram));
            }
        });
        section(ui, "The paper's studies", true, |ui| {
            for &study in PaperStudy::VARIANTS {
                if ui.button(study.title()).clicked() {
                    let chart = if study == PaperStudy::Aggregate { Chart::Histogram } else { Chart::Error };
                    started = Some((study.study(), chart));
                }
            }
        });
        section(ui, "Sweep one parameter", false, |ui| {
            self.sweep_fields(ui);
            if ui.button("Run the sweep").clicked() {
                started = Some((self.sweep(scene), Chart::Error));
            }
        });
        started
    }

    fn sweep_fields(&mut self, ui: &mut Ui) {
        egui::ComboBox::from_id_salt("parameter").selected_text(self.parameter.label()).show_ui(ui, |ui| {
            for &parameter in Parameter::VARIANTS {
                if ui.selectable_value(&mut self.parameter, parameter, parameter.label()).clicked() {
                    self.values = usual_values(parameter);
                }
            }
        });
        field(ui, "Values", TextEdit::singleline(&mut self.values).desired_width(f32::INFINITY));
        if self.parameter.is_of_scene() {
            note(ui, "Of the scene on the canvas.");
        } else {
            edit_recipe(ui, &mut self.recipe);
        }
    }

    fn sweep(&self, scene: &Arc<Scene>) -> Result<Study> {
        let mut values = Vec::new();
        for word in self.values.split([' ', ';']).map(|word| word.trim_matches(',')).filter(|word| !word.is_empty()) {
            let refusal = || Error::new(format!("{} is not a number. Put spaces between the values.", quoted(word)));
            values.push(parse_number(word).ok_or_else(refusal)?);
        }
        Study::sweep(self.parameter, &values, self.recipe, scene, self.trials)
    }
}
