//! What a scene says of itself, in a bar under the canvas, where there is no side panel to say it. On the first
//! screen, the bar also offers the first lesson.

use bevy::prelude::*;
use bevy_egui::egui::{Align, Label, Layout, RichText, Ui, vec2};

use super::offers::AnswerLessonOffer;
use crate::app::action::Actions;
use crate::app::current_frame::CurrentFrame;
use crate::app::scene_state::InitSceneResource;
use crate::app::ui::access::naming;
use crate::app::ui::buttons::highlighted;
use crate::app::workspace::Workspace;
use crate::picture::text::plain;
use crate::words::shorten;

pub fn plugin(app: &mut App) {
    app.init_scene_resource::<IsInstructionHidden>();
}

#[derive(Resource, Default)]
pub struct IsInstructionHidden(pub bool);

pub fn show(InMut(ui): InMut<Ui>, frame: Res<CurrentFrame>, mut is_hidden: ResMut<IsInstructionHidden>) {
    ui.allocate_ui_with_layout(vec2(ui.available_width(), 0.0), Layout::right_to_left(Align::Min), |ui| {
        is_hidden.0 = ui.button("Hide").on_hover_text("Give this room to the network").clicked();
        ui.vertical(|ui| ui.add(Label::new(shorten(&plain(&frame.scene.description), 400)).wrap()));
    });
}

pub fn show_welcome(InMut(ui): InMut<Ui>, frame: Res<CurrentFrame>, workspace: Res<Workspace>, mut actions: Actions) {
    ui.add(Label::new(RichText::new(&frame.scene.description).size(17.0)).wrap());
    ui.horizontal(|ui| {
        if ui.add(highlighted(ui, "Start lesson 1")).clicked() {
            actions.send(AnswerLessonOffer { is_taken: true });
        }
        let has_panel = workspace.has_room_for_side_panel(ui.ctx().viewport_rect().size());
        let declines = ui.button(if has_panel { "Show the tools" } else { "Not now" });
        naming::describe(&declines, "Leave the first screen, for the tools and the side panel");
        if declines.clicked() {
            actions.send(AnswerLessonOffer { is_taken: false });
        }
    });
}
