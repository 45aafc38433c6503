//! The scene's edits as a list, in which they can be moved in time and deleted.

use std::ops::Range;
use std::sync::Arc;

use bevy::prelude::*;
use bevy_egui::egui::{self, DragValue, RichText, Ui};

use super::open_document::OpenDocument;
use crate::app::action::Actions;
use crate::app::command::Command;
use crate::app::current_frame::CurrentFrame;
use crate::app::ui::access::{inner_scroll_area, naming};
use crate::app::ui::buttons;
use crate::app::ui::widgets::{draft, keep_draft, note, section};
use crate::limits::MAX_ROUNDS;
use crate::network::Edit;
use crate::scene::{self, Setup};
use crate::words::count;

pub fn plugin(app: &mut App) {
    app.add_observer(move_edits).add_observer(remove_edits);
}

/// `events` are places in the setup's list of them.
#[derive(Event)]
pub struct MoveEdits {
    pub events: Range<usize>,
    pub to_round: u32,
}

#[derive(Event)]
struct RemoveEdits(Range<usize>);

pub fn describe(events: &[Arc<scene::Event>]) -> String {
    Edit::describe_all(&events.iter().map(|event| event.edit.clone()).collect::<Vec<_>>())
}

fn move_edits(moved: On<MoveEdits>, mut document: ResMut<OpenDocument>, mut actions: Actions) {
    document.try_adjust(&mut actions, "Move edits in time", |scene| {
        Setup::check_round(moved.to_round)?;
        if moved.events.end <= scene.setup.events.len() {
            scene.setup.move_events(moved.events.clone(), moved.to_round);
        }
        Ok(())
    });
}

fn remove_edits(removed: On<RemoveEdits>, mut document: ResMut<OpenDocument>, mut actions: Actions) {
    let Some(events) = document.scene().setup.events.get(removed.0.clone()) else { return };
    let name = format!("Take out \"{}\"", describe(events));
    document.try_change(&mut actions, &name, |scene| {
        scene.setup.remove_events(removed.0.clone());
        Ok(())
    });
}

/// The side panel's section.
pub fn show(InMut(ui): InMut<Ui>, frame: Res<CurrentFrame>, mut actions: Actions) {
    section(ui, "Edits", true, |ui| {
        match frame.scene.setup.events.len() {
            0 => note(ui, "None yet. Each edit gets a marker on the plot, which can be dragged in time."),
            all => rows(ui, &frame, &mut actions, 0..all),
        }
        buttons::command(ui, &mut actions, Command::Fold);
    });
}

pub fn rows(ui: &mut Ui, frame: &CurrentFrame, actions: &mut Actions, events: Range<usize>) {
    let list = egui::ScrollArea::vertical().id_salt("edits").max_height(260.0);
    let rows_in_sight = |ui: &mut Ui, rows: Range<usize>| {
        for index in events.clone().skip(rows.start).take(rows.len()) {
            ui.horizontal(|ui| row(ui, frame, actions, index));
        }
    };
    inner_scroll_area(ui, |ui| list.show_rows(ui, 25.0, events.len(), rows_in_sight));
    if events.len() > 1 && ui.button(format!("Delete all {}", count(events.len(), "edit"))).clicked() {
        actions.send(RemoveEdits(events));
    }
}

fn row(ui: &mut Ui, frame: &CurrentFrame, actions: &mut Actions, index: usize) {
    let setup = &frame.scene.setup;
    let event = &setup.events[index];
    ui.spacing_mut().button_padding.x = 6.0;
    if let Some(to_round) = edit_round(ui, index, event) {
        actions.send(MoveEdits { events: index..index + 1, to_round });
    }
    let delete = ui.button("Delete");
    naming::describe(&delete, &event.edit.to_string());
    if delete.clicked() {
        actions.send(RemoveEdits(index..index + 1));
    }
    if !event.suspended {
        ui.add(egui::Label::new(event.edit.to_string()).truncate());
        return;
    }
    let words = RichText::new(format!("⚠ {}", event.edit)).color(frame.theme.attention);
    ui.add(egui::Label::new(words).truncate()).on_hover_ui(|ui| {
        let failure = setup.clone().reconcile().into_iter().find(|(failed, _)| *failed == index);
        let reason = failure.map(|(_, error)| error.to_string()).unwrap_or_default();
        ui.label(format!("This edit cannot be made. {reason}"));
    });
}

/// Gives the new round only when the drag or the typing ends, since the list is sorted by it.
fn edit_round(ui: &mut Ui, index: usize, event: &scene::Event) -> Option<u32> {
    let round = event.round;
    let id = ui.id().with(("round", index));
    let mut wanted = draft(ui, id).unwrap_or(round);
    let response = ui.add(DragValue::new(&mut wanted).range(0..=MAX_ROUNDS).speed(0.2).prefix("Round "));
    naming::name(&response, &format!("When to make the edit: {}", event.edit));
    let is_held = response.dragged() || response.has_focus();
    keep_draft(ui, id, is_held.then_some(wanted));
    (!is_held && wanted != round).then_some(wanted)
}
