//! The canvas on the workbench, with its tools, its legend and a hint.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Button, Rect, Ui, vec2};
use strum::VariantArray;

use super::pointer::TOOL_CORNER;
use super::widget::{CanvasArea, CanvasWidget};
use crate::app::action::Actions;
use crate::app::command::{Command, Tool};
use crate::app::current_frame::CurrentFrame;
use crate::app::notices::NoticeRoom;
use crate::app::ui::buttons::{self, command_with};
use crate::app::ui::paint::paint;
use crate::app::workspace::Workspace;
use crate::picture::{CanvasLayout, Legend, Picture, RunKind, TextStyle};
use crate::scene::Ranked;
use crate::words::grouped;

/// Kept free of agents, for the hint and for notices.
const TOP_STRIP: f32 = 24.0;
/// Notices up to this height fit into the top strip and the camera's margin. Higher ones push the network down.
const ONE_NOTICE: f32 = 28.0;

pub fn show(
    InMut(ui): InMut<Ui>,
    frame: Res<CurrentFrame>,
    notices: Res<NoticeRoom>,
    workspace: Res<Workspace>,
    mut canvas: CanvasWidget,
    mut actions: Actions,
) {
    let whole = ui.available_rect_before_wrap();
    let theme = frame.theme;
    let world = frame.shown_world();
    let legend = Legend::new(&world, whole.width() - 28.0);
    let viewport = whole.with_max_y((whole.bottom() - legend.height - 4.0).max(whole.top() + 1.0));
    let has_room_for_tools = viewport.height() > 180.0 && viewport.width() > 420.0;
    let has_tools = frame.disguise.is_none() && has_room_for_tools && !workspace.is_embedded;
    let camera_room = viewport
        .with_min_x(viewport.left() + if has_tools { 104.0 } else { 0.0 })
        .with_min_y(viewport.top() + TOP_STRIP + (notices.height - ONE_NOTICE).clamp(0.0, 0.4 * viewport.height()));
    let tool_corner = if has_tools { Rect::from_min_size(whole.min, TOOL_CORNER) } else { Rect::NOTHING };
    let beside_tools = camera_room.with_min_x(camera_room.left() + if has_tools { 12.0 } else { 0.0 });
    let is_upright = ui.ctx().content_rect().aspect_ratio() < 1.0;
    let layout = CanvasLayout::new(beside_tools, &world, frame.split.as_ref(), is_upright, Rect::NOTHING);
    let area = match layout.has_headings() {
        // With no heading, the network may reach under the tools and the hint.
        false => CanvasArea { whole: viewport, viewport, camera_room, other: None, cards: &[] },
        true => CanvasArea { whole: viewport, ..CanvasArea::of(&layout) },
    };
    let hint = canvas.show(ui, &frame, &mut actions, area, |picture, network, geometry, other| {
        network.draw(picture, geometry, vec![whole.with_max_y(camera_room.top()), tool_corner]);
        layout.draw(picture, network, frame.split.as_ref(), other);
        Legend::new(network, whole.width() - 28.0).draw(picture, whole.left_bottom() + vec2(14.0, -4.0));
    });

    let mut picture = Picture::default();

    let text = links_left_out(&canvas).unwrap_or_else(|| hint.into());
    let style = TextStyle::new(12.0, theme.muted);
    if has_tools && notices.height == 0.0 && style.width(&text) < camera_room.width() - 20.0 {
        let corner = whole.right_top() + vec2(-8.0, 6.0);
        picture.tag(corner, Align2::RIGHT_TOP, style, &text, theme.canvas.gamma_multiply(0.8));
    }
    if frame.title_card.is_some() {
        frame.draw_title_card(&mut picture, whole);
    } else if has_tools {
        tools(ui, whole, &frame, &mut actions);
    } else if workspace.is_embedded && actions.states.can(Command::Undo) {
        // An embedded view has no menu, so Undo gets a button on the canvas.
        let corner = egui::UiBuilder::new().max_rect(whole.shrink(8.0));
        ui.scope_builder(corner, |ui| buttons::command(ui, &mut actions, Command::Undo));
    }
    paint(&ui.painter().with_clip_rect(whole), picture);
}

/// Returns a note on how many links are drawn, if some are left out. The note matters more than the hint, except during
/// a gesture, when this returns none.
fn links_left_out(canvas: &CanvasWidget) -> Option<String> {
    let geometry = canvas.geometry()?;
    if geometry.routes.len() >= geometry.links_in_view || canvas.is_holding() {
        return None;
    }
    let shown = grouped(geometry.routes.len());
    Some(format!(
        "Showing {shown} of {} links · Select an agent to see all of its own",
        grouped(geometry.links_in_view)
    ))
}

fn tools(ui: &mut Ui, canvas: Rect, frame: &CurrentFrame, actions: &mut Actions) {
    let button = |command: Command| Button::new(command.describe().label).min_size(vec2(102.0, 26.0));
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
