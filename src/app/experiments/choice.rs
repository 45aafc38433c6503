//! The form in which a study is chosen.

use std::sync::Arc;

use bevy_egui::egui::{self, DragValue, TextEdit, Ui};
use strum::VariantArray;

use super::requests::ChartKind;
use super::study_run::USUAL_EFFORT;
use super::worlds::ChosenWorlds;
use crate::app::action::Actions;
use crate::app::current_frame::CurrentFrame;
use crate::app::ui::buttons::highlighted;
use crate::app::ui::pickers::edit_recipe;
use crate::app::ui::widgets::{checkbox, field, note, section};
use crate::error::{Error, Result};
use crate::experiment::{Effort, NamedWorld, PaperStudy, Parameter, Study};
use crate::files::table::parse_number;
use crate::limits::MAX_ROUNDS;
use crate::network::{Recipe, Topology};
use crate::scene::Comparison;
use crate::words::quoted;

pub struct StudyForm {
    effort: Effort,
    under_each_rule: bool,
    parameter: Parameter,
    values: String,
    recipe: Recipe,
}

fn usual_values(parameter: Parameter) -> String {
    parameter.usual_values().iter().map(f64::to_string).collect::<Vec<_>>().join("  ")
}

impl Default for StudyForm {
    fn default() -> Self {
        let parameter = Parameter::Gap;
        Self {
            effort: USUAL_EFFORT,
            under_each_rule: false,
            parameter,
            values: usual_values(parameter),
            recipe: Recipe::paper(Topology::ErdosRenyi, 40),
        }
    }
}

impl StudyForm {
    /// Returns the study that the user starts, and the chart that suits it.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        frame: &CurrentFrame,
        chosen: &mut ChosenWorlds,
        actions: &mut Actions,
    ) -> Option<(Result<Study>, ChartKind)> {
        let mut started = None;
        section(ui, "Was that luck?", true, |ui| {
            note(ui, "The scene on the canvas, with fresh hints each time.");
            let has_beside = frame.view.beside.is_some();
            let label = if chosen.has_any(&frame.scene, has_beside) { "these worlds" } else { "this scene" };
            if ui.add(highlighted(ui, format!("Run trials of {label}"))).clicked() {
                let study = Study::of_worlds(&self.worlds(frame, chosen), self.under_each_rule, self.effort);
                started = Some((study, ChartKind::Histogram));
            }
            ui.horizontal_wrapped(|ui| {
                field(ui, "Trials", DragValue::new(&mut self.effort.trials).range(1..=100_000).speed(10));
                field(ui, "Rounds", DragValue::new(&mut self.effort.rounds).range(1..=MAX_ROUNDS).speed(10));
            });
            checkbox(ui, &mut self.under_each_rule, "Under each of the three rules");
            chosen.show(ui, &frame.scene, has_beside, actions);
        });
        section(ui, "Sweep one parameter", false, |ui| {
            self.sweep_fields(ui);
            if ui.button("Run the sweep").clicked() {
                started = Some((self.sweep(frame, chosen), ChartKind::Sweep));
            }
        });
        section(ui, "The paper's studies", true, |ui| {
            for &study in PaperStudy::VARIANTS {
                if ui.button(study.title()).clicked() {
                    let chart = if study == PaperStudy::Aggregate { ChartKind::Histogram } else { ChartKind::Error };
                    started = Some((study.study(), chart));
                }
            }
        });
        started
    }

    fn sweep_fields(&mut self, ui: &mut Ui) {
        let label = ui.weak("Parameter");
        let list = egui::ComboBox::from_id_salt("parameter")
            .selected_text(self.parameter.label())
            .height(400.0)
            .show_ui(ui, |ui| {
                for &parameter in Parameter::VARIANTS {
                    if ui.selectable_value(&mut self.parameter, parameter, parameter.label()).clicked() {
                        self.values = usual_values(parameter);
                    }
                }
            });
        list.response.labelled_by(label.id);
        field(ui, "Values", TextEdit::singleline(&mut self.values).desired_width(f32::INFINITY));
        if self.parameter.is_of_scene() {
            note(ui, "Of the scene on the canvas, with all that is ticked above.");
            if let Some(scope) = self.parameter.scope() {
                note(ui, scope);
            }
        } else {
            edit_recipe(ui, &mut self.recipe);
        }
    }

    fn sweep(&self, frame: &CurrentFrame, chosen: &ChosenWorlds) -> Result<Study> {
        let mut values = Vec::new();
        for word in self.values.split([' ', ';']).map(|word| word.trim_matches(',')).filter(|word| !word.is_empty()) {
            let refusal = || Error::new(format!("{} is not a number. Put spaces between the values.", quoted(word)));
            values.push(parse_number(word).ok_or_else(refusal)?);
        }
        if !self.parameter.is_of_scene() {
            return Study::sweep_of_recipe(self.parameter, &values, self.recipe, self.effort);
        }
        let mut worlds = self.worlds(frame, chosen);
        if self.under_each_rule {
            worlds = worlds.iter().flat_map(NamedWorld::under_each_rule).collect();
        }
        Study::sweep_of_worlds(self.parameter, &values, &worlds, self.effort)
    }

    fn worlds(&self, frame: &CurrentFrame, chosen: &ChosenWorlds) -> Vec<NamedWorld> {
        let mut beside: Option<Comparison> = frame.view.beside.clone();
        // The worlds must not be named after their rules if each is tried under all.
        if let Some(beside) = beside.as_mut().filter(|_| self.under_each_rule) {
            Arc::make_mut(&mut beside.world).setup.rules.evidence_rule = frame.scene.setup.rules.evidence_rule;
        }
        chosen.worlds(&frame.scene, beside.as_ref())
    }
}
