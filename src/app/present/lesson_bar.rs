//! A lesson's caption and its buttons, under the canvas.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align, Button, Layout, RichText, Sense, Ui, vec2};

use super::lesson::Lesson;
use super::script_player::{LessonAction, ScriptPlayer};
use crate::app::action::Actions;
use crate::app::command::Command;
use crate::app::document::OpenDocument;
use crate::app::ui::buttons::{self, command_with};
use crate::app::ui::widgets::figure;
use crate::app::view::FrameView;
use crate::app::workspace::Workspace;
use crate::picture::TextStyle;

pub fn show(
    InMut(ui): InMut<Ui>,
    view: Res<FrameView>,
    player: Res<ScriptPlayer>,
    document: Res<OpenDocument>,
    workspace: Res<Workspace>,
    mut actions: Actions,
) {
    let Some(lesson) = &player.lesson else { return };
    let is_large = ui.ctx().content_rect().height() > 900.0;
    let is_narrow = ui.available_width() < 460.0;
    let height = if is_large || is_narrow { 60.0 } else { 48.0 };
    let style = TextStyle::new(if is_large { 21.0 } else { 17.0 }, view.theme.text);
    figure(ui, height, Sense::hover(), lesson.caption(), |picture, rect, _| {
        picture.paragraph(rect, style, lesson.caption());
    });
    let can_bring_back = actions.states.can(Command::BringBackEdits);
    if can_bring_back && is_narrow {
        buttons::command(ui, &mut actions, Command::BringBackEdits);
    }
    ui.allocate_ui_with_layout(vec2(ui.available_width(), 26.0), Layout::right_to_left(Align::Center), |ui| {
        if !lesson.is_over() || document.next_scene().is_some() {
            command_with(ui, &mut actions, Command::Forward, forward_button(lesson));
        }
        buttons::command(ui, &mut actions, Command::Backward);
        ui.weak(format!("{} of {}", lesson.page(), lesson.page_count()));
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            // Within a course's page there is no menu that would lead back.
            if !workspace.is_embedded
                && ui.button("Leave").on_hover_text("Stop the script, and keep the network to explore").clicked()
            {
                actions.send(LessonAction::End);
            }
            if can_bring_back && !is_narrow {
                buttons::command(ui, &mut actions, Command::BringBackEdits);
            }
            ui.add(egui::Label::new(RichText::new(&view.scene.title).weak()).truncate());
        });
    });
}

fn forward_button(lesson: &Lesson) -> Button<'static> {
    let label = if lesson.is_over() {
        "Next lesson"
    } else if lesson.is_waiting() {
        "Next"
    } else {
        "Skip"
    };
    Button::new(label).selected(lesson.is_waiting()).min_size(vec2(84.0, 0.0))
}
