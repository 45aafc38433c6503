//! The algorithm beside the canvas, in place of the side panel.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align, Button, CursorIcon, Layout, Rect, Sense, Ui};

use super::phases::ShowPhase;
use crate::app::action::Actions;
use crate::app::canvas::Select;
use crate::app::command::Command;
use crate::app::current_frame::CurrentFrame;
use crate::app::ui::access::naming;
use crate::app::ui::buttons::command_with;
use crate::app::ui::paint::paint;
use crate::app::ui::widgets::{note, strong};
use crate::picture::{AlgorithmTargets, Picture, draw_algorithm};
use crate::view::Selection;
use crate::words::short;

pub fn show(InMut(ui): InMut<Ui>, frame: Res<CurrentFrame>, mut actions: Actions) {
    let Some(followed) = &frame.followed else { return };
    let shown_world = frame.shown_world();
    let whom = if frame.disguise.is_some() { "you".into() } else { short(shown_world.name(followed.agent)) };
    ui.horizontal(|ui| {
        ui.label(strong(format!("Following {whom}"), 17.0));
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            command_with(ui, &mut actions, Command::Follow, Button::new("Stop following"));
        });
    });
    note(ui, "Step and Back go by phases. Click a column for its sum.");
    let mut picture = Picture::default();
    let targets = draw_algorithm(&mut picture, ui.available_rect_before_wrap(), &shown_world, true);
    paint(ui.painter(), picture);
    take_clicks(ui, &frame, &targets, &mut actions);
}

/// A click on a phase shows it, and one on a column writes out that subject's sum.
pub fn take_clicks(ui: &Ui, frame: &CurrentFrame, targets: &AlgorithmTargets, actions: &mut Actions) {
    let Some(followed) = &frame.followed else { return };
    let is_clicked = |rect: Rect, label: String, help: &str| {
        let response =
            ui.interact(rect, ui.id().with(&label), Sense::click()).on_hover_cursor(CursorIcon::PointingHand);
        response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Button, true, &label));
        naming::describe(&response, help);
        response.clicked()
    };
    for &(phase, rect) in &targets.phases {
        if phase != followed.phase && is_clicked(rect, format!("{phase:?}"), "Go to this phase of the round") {
            actions.send(ShowPhase(phase));
        }
    }
    let network = frame.network();
    for &(subject, rect) in &targets.subjects {
        if is_clicked(rect, format!("Opinion of {}", frame.shown_world().name(subject)), "Write out its sum") {
            actions
                .send(Select(Selection::Opinion(network.name(followed.agent).clone(), network.name(subject).clone())));
        }
    }
}
