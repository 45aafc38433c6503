//! What the side panel holds: the outlook always, and then one tab.

use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};

use super::offers;
use super::panels::Panels;
use crate::app::action::Actions;
use crate::app::command::Command;
use crate::app::current_frame::CurrentFrame;
use crate::app::document::edit_list;
use crate::app::editing::{forms, rules};
use crate::app::inspect::{bounds, hidden_truth, inspector, matrix, outlook, subject};
use crate::app::ui::widgets::choice;
use crate::app::workspace::{ShowAnswer, Workspace};
use crate::app::{agreement, compare, radio};
use crate::view::Selection;

pub fn plugin(app: &mut App) {
    app.init_resource::<Tab>().init_resource::<IsAnswerDue>().add_observer(turn_to_answer);
}

#[derive(Resource, Clone, Copy, Default, PartialEq)]
enum Tab {
    #[default]
    Understand,
    Build,
    Compare,
}

/// This is true from when the user asks about the selection until the panel has been scrolled to the answer.
#[derive(Resource, Default)]
struct IsAnswerDue(bool);

fn turn_to_answer(_: On<ShowAnswer>, mut tab: ResMut<Tab>, mut is_due: ResMut<IsAnswerDue>) {
    is_due.0 = true;
    *tab = Tab::Understand;
}

/// Scrolls to the answer about an opinion if there is too little room for it. In a low panel, it would begin out of
/// sight.
fn scroll_to_answer(InMut(ui): InMut<Ui>, frame: Res<CurrentFrame>, mut is_due: ResMut<IsAnswerDue>) {
    const ROOM_FOR_AN_ANSWER: f32 = 220.0;
    // The view has the question a frame after it was asked.
    if is_due.0 && matches!(frame.view.selection, Selection::Opinion(..)) {
        is_due.0 = false;
        if ui.clip_rect().bottom() - ui.cursor().top() < ROOM_FOR_AN_ANSWER {
            ui.scroll_to_cursor(Some(egui::Align::TOP));
        }
    }
}

/// Shows a button that closes the panel, if the window is too small to have room for the panel. Presenter mode has no
/// such button.
fn show_close_button(InMut(ui): InMut<Ui>, workspace: Res<Workspace>, mut actions: Actions) {
    if workspace.is_presenting || workspace.has_room_for_side_panel(ui.ctx().viewport_rect().size()) {
        return;
    }
    egui::Frame::new().inner_margin(egui::Margin { left: 16, right: 16, top: 6, bottom: 0 }).show(ui, |ui| {
        if ui.button("Close the panel").clicked() {
            actions.run(Command::SidePanel);
        }
    });
}

pub fn show(ui: &mut Ui, panels: &mut Panels) {
    panels.show_as(ui, "Side", show_close_button);
    egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        egui::Frame::new().inner_margin(egui::Margin::symmetric(16, 10)).show(ui, |ui| {
            ui.set_width(ui.available_width());
            contents(ui, panels);
        });
    });
}

fn contents(ui: &mut Ui, panels: &mut Panels) {
    panels.show(ui, offers::show);
    let frame = panels.read::<CurrentFrame>();
    if frame.disguise.is_some() {
        return panels.show(ui, hidden_truth::show);
    }
    if !frame.secrets.hides_outlook {
        panels.show(ui, outlook::show);
        ui.separator();
    }
    panels.show(ui, show_tabs);
    match *panels.read::<Tab>() {
        Tab::Understand => {
            panels.show(ui, agreement::panel::show_selected);
            panels.show(ui, scroll_to_answer);
            panels.show(ui, inspector::show);
            panels.show(ui, matrix::show);
            panels.show(ui, subject::show);
            panels.show(ui, bounds::show);
        }
        Tab::Build => {
            panels.show(ui, forms::show);
            panels.show(ui, radio::panel::show_settings);
            panels.show(ui, rules::show);
            panels.show(ui, agreement::panel::show_switch);
        }
        Tab::Compare => {
            panels.show(ui, compare::panel::show);
            panels.show(ui, edit_list::show);
        }
    }
}

fn show_tabs(
    InMut(ui): InMut<Ui>,
    frame: Res<CurrentFrame>,
    mut tab: ResMut<Tab>,
    mut last_selection: Local<Selection>,
) {
    // What a script selects is what its caption speaks of.
    if frame.page.is_some() && *last_selection != frame.view.selection {
        *tab = Tab::Understand;
    }
    *last_selection = frame.view.selection.clone();
    choice(ui, &mut *tab, &[(Tab::Understand, "Understand"), (Tab::Build, "Build"), (Tab::Compare, "Compare")]);
    ui.add_space(2.0);
}
