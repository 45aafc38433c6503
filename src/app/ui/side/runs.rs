//! Pinned runs, and the list of edits.

use std::ops::Range;

use bevy_egui::egui::{self, DragValue, RichText, TextEdit, Ui};

use crate::app::command::Command;
use crate::app::studio::{Sight, Studio};
use crate::app::ui::widgets::{self, note, section};
use crate::limits::MAX_ROUNDS;
use crate::words::{count, figure_or};

pub fn show(ui: &mut Ui, studio: &mut Studio, sight: &Sight) {
    section(ui, "Pinned runs", true, None, |ui| {
        note(
            ui,
            "Pin a run, go back in time and change something: both futures lie on the plot, with the same luck in each.",
        );
        let (mut returns_to, mut unpins) = (None, None);
        let shows_outcomes = studio.outcome_withheld().is_none();
        for (index, run) in studio.pinned.iter_mut().enumerate() {
            ui.horizontal(|ui| {
                ui.spacing_mut().button_padding.x = 6.0;
                let name = ui.add(TextEdit::singleline(&mut run.name).desired_width(76.0).char_limit(40));
                name.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::TextEdit, true, "Name of the run"));
                returns_to = returns_to.or(ui
                    .button("Return")
                    .on_hover_text("Make this run the scene again")
                    .clicked()
                    .then_some(index));
                unpins = unpins.or(ui.button("Unpin").clicked().then_some(index));
                ui.weak(format!("t_max {}", figure_or(run.history.milestones().t_max.filter(|_| shows_outcomes), "–")));
            });
        }
        returns_to.into_iter().for_each(|index| studio.return_to(index));
        unpins.into_iter().for_each(|index| studio.unpin(index));
        ui.horizontal_wrapped(|ui| {
            widgets::command(ui, studio, Command::Pin);
            if studio.ghost.is_some()
                && ui.button("Clear the ghost").on_hover_text("The dashed curve from before the last change").clicked()
            {
                studio.ghost = None;
            }
        });
    });
    section(ui, "Edits", true, None, |ui| {
        match sight.scene.setup.events.len() {
            0 => note(ui, "None yet. Each edit gets a marker on the plot, which can be dragged in time."),
            all => edit_list(ui, studio, sight, 0..all),
        }
        widgets::command(ui, studio, Command::Fold);
    });
}

/// Each edit with its round, which can be changed, and a button that deletes it.
pub fn edit_list(ui: &mut Ui, studio: &mut Studio, sight: &Sight, events: Range<usize>) {
    let setup = &sight.scene.setup;
    egui::ScrollArea::vertical().id_salt("edits").max_height(260.0).show_rows(ui, 25.0, events.len(), |ui, rows| {
        for index in events.clone().skip(rows.start).take(rows.len()) {
            let event = &setup.events[index];
            ui.horizontal(|ui| {
                ui.spacing_mut().button_padding.x = 6.0;
                if let Some(round) = edit_round(ui, index, event.round) {
                    studio.move_events(index..index + 1, round);
                }
                if ui.button("Delete").clicked() {
                    studio.remove_events(index..index + 1);
                }
                let words = if event.suspended {
                    RichText::new(format!("⚠ {}", event.edit)).color(sight.theme.attention)
                } else {
                    event.edit.to_string().into()
                };
                let label = ui.add(egui::Label::new(words).truncate());
                if event.suspended {
                    label.on_hover_ui(|ui| {
                        let reason = setup.clone().reconcile().into_iter().find(|(failed, _)| *failed == index);
                        ui.label(format!(
                            "This edit cannot be made. {}",
                            reason.map(|(_, error)| error.to_string()).unwrap_or_default()
                        ));
                    });
                }
            });
        }
    });
    if events.len() > 1 && ui.button(format!("Delete all {}", count(events.len(), "edit"))).clicked() {
        studio.remove_events(events);
    }
}

/// Gives the new round only when the drag or the typing ends, since the list is sorted by it.
fn edit_round(ui: &mut Ui, index: usize, round: u32) -> Option<u32> {
    let id = ui.id().with(("round", index));
    let mut wanted = ui.data(|data| data.get_temp(id)).unwrap_or(round);
    let response = ui.add(DragValue::new(&mut wanted).range(0..=MAX_ROUNDS).speed(0.2).prefix("Round "));
    let is_held = response.dragged() || response.has_focus();
    ui.data_mut(|data| if is_held { _ = data.insert_temp(id, wanted) } else { data.remove::<u32>(id) });
    (!is_held && wanted != round).then_some(wanted)
}
