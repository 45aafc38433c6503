//! Asks how wide a figure for print is to be, and of what.

use bevy::prelude::*;
use bevy_egui::egui::{Context, DragValue, Ui};

use super::exports::{AskToExport, Export, Pictured};
use crate::app::action::Actions;
use crate::app::dialog::{Dialog, DialogState};
use crate::app::experiments::ExportStudy;
use crate::app::platform::Workers;
use crate::app::ui::modal::{default_button, modal_with_buttons};
use crate::app::ui::widgets::{checkbox, choice, field, note};
use crate::picture::Figure;

pub fn plugin(app: &mut App) {
    app.add_observer(export_study);
}

fn export_study(request: On<ExportStudy>, mut actions: Actions) {
    match *request {
        ExportStudy::Chart(ending) => actions.send(AskToExport(Export::Picture(Pictured::Study, None, ending))),
        ExportStudy::Figure => actions.open_dialog(FigureDialog::of(vec![(Pictured::Study, "The study's chart")])),
        ExportStudy::Table(table) => actions.send(AskToExport(Export::StudyTable(table))),
    }
}

pub struct FigureDialog {
    /// What can be chosen, with its name.
    offered: Vec<(Pictured, &'static str)>,
    chosen: Pictured,
    figure: Figure,
}

impl FigureDialog {
    /// At least one thing must be offered.
    pub fn of(offered: Vec<(Pictured, &'static str)>) -> Self {
        Self { chosen: offered[0].0, offered, figure: Figure::ONE_COLUMN }
    }
}

impl Dialog for FigureDialog {
    fn show(&mut self, context: &Context, _: &Workers, actions: &mut Actions) -> DialogState {
        let body = |ui: &mut Ui| {
            if self.offered.len() > 1 {
                choice(ui, &mut self.chosen, &self.offered);
            }
            field(ui, "Width", DragValue::new(&mut self.figure.millimetres).range(Figure::WIDTHS).suffix(" mm"));
            if matches!(self.chosen, Pictured::Frame(part) if !part.has_line_chart()) {
                self.figure.is_logarithmic = false;
            } else {
                checkbox(ui, &mut self.figure.is_logarithmic, "Logarithmic y axis");
            }
            note(
                ui,
                "It is drawn on white, and at this width no text is smaller than 7 pt. One column is often 89 mm.",
            );
        };
        let ((ending, cancels), backs_out) =
            modal_with_buttons(context, "A figure for print", 420.0, body, |ui, ()| {
                let buttons = ui.horizontal_wrapped(|ui| {
                    let as_svg = default_button(ui, "Export as SVG", true).then_some(".svg");
                    let as_png = ui.button("Export as PNG").clicked().then_some(".png");
                    (as_svg.or(as_png), ui.button("Cancel").clicked())
                });
                buttons.inner
            });
        if let Some(ending) = ending {
            actions.send(AskToExport(Export::Picture(self.chosen, Some(self.figure), ending)));
        }
        DialogState::closed_if(ending.is_some() || cancels || backs_out)
    }
}
