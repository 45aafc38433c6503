//! The column of tools beside the canvas, and the hint above it.

use bevy_egui::egui::{self, Align2, Button, Rect, Ui};
use strum::VariantArray;

use super::pointer::TOOL_CORNER;
use super::widget::CanvasWidget;
use crate::app::action::Actions;
use crate::app::command::{Command, Tool};
use crate::app::current_frame::CurrentFrame;
use crate::app::ui::buttons::command_with;
use crate::picture::{Picture, RunKind, TextStyle, Theme};
use crate::scene::Ranked;
use crate::words::grouped;

/// The column takes this much from the left of the slide, whose own margin is the gap between them.
pub const WIDTH: f32 = TOOL_CORNER.x - 4.0;

/// Writes what the pointer can do next at the right of `room`, if it fits there.
pub fn draw_hint(picture: &mut Picture, room: Rect, theme: &Theme, canvas: &CanvasWidget, hint: &str) {
    let text = links_left_out(canvas).filter(|_| !canvas.has_focus()).unwrap_or_else(|| hint.into());
    let style = TextStyle::new(12.0, theme.muted);
    if style.width(&text) < room.width() {
        picture.text(room.right_center(), Align2::RIGHT_CENTER, style, text);
    }
}

/// Returns a note on how many links are drawn, if some are left out. The note matters more than the hint, except during
/// a gesture, when this returns none.
fn links_left_out(canvas: &CanvasWidget) -> Option<String> {
    let geometry = canvas.geometry()?;
    if geometry.arrows.len() >= geometry.links_in_view || canvas.is_holding() {
        return None;
    }
    let (shown, all) = (grouped(geometry.arrows.len()), grouped(geometry.links_in_view));
    Some(format!("Showing {shown} of {all} links · Select an agent to see all of its own"))
}

pub fn show(ui: &mut Ui, canvas: Rect, frame: &CurrentFrame, actions: &mut Actions) {
    let button = |command: Command| {
        Button::new(if command == Command::SwapWorlds { "Edit the other" } else { command.describe().label })
            .min_size(egui::vec2(102.0, 26.0))
    };
    ui.scope_builder(egui::UiBuilder::new().max_rect(canvas.shrink(12.0)), |ui| {
        for command in Tool::VARIANTS.iter().copied().map(Command::Use) {
            command_with(ui, actions, command, button(command));
        }
        ui.add_space(8.0);
        // These show only once there is something to compare, or to close.
        let has_other_run = !frame.compared.runs.iter().all(|run| matches!(run.kind, RunKind::Preview(_)));
        let can_compare = (has_other_run || !frame.scene.setup.events.is_empty()) && frame.followed.is_none();
        let can_move_edits = actions.states.can(Command::EditFromTheStart) && frame.page.is_none();
        for (command, is_useful) in [
            (Command::SideBySide, can_compare),
            (Command::SwapWorlds, actions.states.can(Command::SwapWorlds) && frame.page.is_none()),
            (Command::EditFromTheStart, can_move_edits),
            (Command::Rank(Ranked::Links), false),
            (Command::Rank(Ranked::Cuts), false),
        ] {
            let is_offered = is_useful || actions.states.is_on(command);
            if is_offered && ui.available_height() >= 60.0 {
                command_with(ui, actions, command, button(command));
            }
        }
    });
}
