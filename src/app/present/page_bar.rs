//! A lesson's caption and its buttons, under the canvas.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align, Button, Layout, RichText, Sense, Ui, vec2};

use super::playing_script::PlayingScript;
use super::script_player::{ScriptAction, ScriptPlayer};
use crate::app::action::Actions;
use crate::app::command::Command;
use crate::app::current_frame::CurrentFrame;
use crate::app::document::OpenDocument;
use crate::app::playback::Transport;
use crate::app::ui::access::naming;
use crate::app::ui::buttons::{self, command_with};
use crate::app::ui::widgets::figure;
use crate::app::workspace::Workspace;
use crate::picture::TextStyle;
use crate::picture::text::plain;
use crate::scene::Extra;
use crate::view::ViewChange;

const FORWARD_WIDTH: f32 = 84.0;

pub fn show(
    InMut(ui): InMut<Ui>,
    frame: Res<CurrentFrame>,
    player: Res<ScriptPlayer>,
    document: Res<OpenDocument>,
    workspace: Res<Workspace>,
    mut actions: Actions,
) {
    let Some(playing) = &player.playing else { return };
    let is_large = ui.ctx().content_rect().height() > 900.0;
    let is_narrow = ui.available_width() < 460.0;
    let height = match (is_narrow, is_large) {
        (true, _) => 84.0,
        (false, true) => 60.0,
        (false, false) => 48.0,
    };
    let style = TextStyle::new(if is_large { 21.0 } else { 17.0 }, frame.theme.text);
    let words = plain(playing.caption());
    let caption = figure(ui, height, Sense::hover(), "", |picture, rect, _| {
        picture.paragraph(rect, style, playing.caption());
    });
    caption.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Label, true, &words));
    naming::amend(&caption, |node| node.clear_label());
    // A caption that speaks of the side panel brings its button along, since there may be no menu to find it in.
    let offers_panel = playing.caption().to_lowercase().contains("side panel")
        || (workspace.is_embedded && actions.states.is_on(Command::SidePanel));
    let mut offered = Vec::new();
    offered.extend(offers_panel.then_some(Command::SidePanel));
    offered.extend(actions.states.can(Command::BringBackEdits).then_some(Command::BringBackEdits));
    let show_offered = |ui: &mut Ui, actions: &mut Actions| {
        for &command in &offered {
            buttons::command(ui, actions, command);
        }
    };
    let needs_own_row = !offered.is_empty() && ui.available_width() < 360.0 + 100.0 * offered.len() as f32;
    if needs_own_row {
        ui.horizontal(|ui| show_offered(ui, &mut actions));
    }
    ui.allocate_ui_with_layout(vec2(ui.available_width(), 26.0), Layout::right_to_left(Align::Center), |ui| {
        if !playing.is_over() || document.next_scene().is_some() {
            let button = forward_button(ui, playing);
            command_with(ui, &mut actions, Command::Forward, button);
        } else {
            // Previous must not move under a pointer that is clicking through the lesson.
            ui.add_enabled(false, Button::new("The end").min_size(vec2(FORWARD_WIDTH, 0.0)));
        }
        buttons::command(ui, &mut actions, Command::Backward);
        ui.weak(format!("{} of {}", playing.page(), playing.page_count()));
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            // Within a course's page there is no menu that would lead back.
            if !workspace.is_embedded
                && ui.button("Leave").on_hover_text("Stop the script, and keep the network to explore").clicked()
            {
                actions.send(ScriptAction::End);
            }
            trace_button(ui, &frame, &mut actions);
            if !needs_own_row {
                show_offered(ui, &mut actions);
            }
            ui.add(egui::Label::new(RichText::new(plain(&frame.scene.title)).weak()).truncate());
        });
    });
}

/// Shows the button that traces an opinion to its sources, while a slide explains one.
pub fn trace_button(ui: &mut Ui, frame: &CurrentFrame, actions: &mut Actions) {
    if frame.view.explained(frame.network()).is_none() {
        return;
    }
    let is_shown = frame.view.shows(Extra::Trace);
    if ui.add(Button::new("Trace").selected(is_shown)).on_hover_text("Trace this opinion to its sources").clicked() {
        actions.send(Transport::TakeOver);
        actions.send(ViewChange::switch(Extra::Trace, !is_shown));
    }
}

fn forward_button(ui: &Ui, playing: &PlayingScript) -> Button<'static> {
    let label = if playing.is_over() {
        "Next lesson"
    } else if playing.is_waiting() {
        "Next"
    } else {
        "Skip"
    };
    buttons::highlighted_if(ui, playing.is_waiting(), label).min_size(vec2(FORWARD_WIDTH, 0.0))
}
