//! Takes the pointer on the canvas. It goes by the picture of the last frame, which is what the hand has aimed at.

use std::sync::Arc;

use bevy::prelude::*;
use bevy_egui::egui::{self, PointerButton, Pos2, Response, Vec2};

use super::camera::MoveCamera;
use super::gesture::{Gesture, Intent, Surface};
use crate::app::action::{Actions, CancelDrag};
use crate::app::command::Tool;
use crate::app::dialog::OpenDialog;
use crate::app::frame::{Egui, FrameSet, WindowFrame};
use crate::app::scene_state::InitSceneResource;
use crate::network::Network;
use crate::picture::Geometry;
use crate::protocol::Name;

/// The corner of the canvas where the buttons of the tools may lie.
pub(super) const TOOL_CORNER: Vec2 = Vec2::new(116.0, 170.0);

pub fn plugin(app: &mut App) {
    app.init_resource::<DrawnCanvas>()
        .init_scene_resource::<ActiveGesture>()
        .add_observer(cancel_drag)
        .add_systems(WindowFrame, (zoom_by_wheel, follow_pointer).chain().in_set(FrameSet::Pointer));
}

/// The canvas as it was last drawn.
#[derive(Resource, Default)]
pub struct DrawnCanvas(pub(super) Option<Drawing>);

pub(super) struct Drawing {
    pub widget: egui::Id,
    pub network: Arc<Network>,
    pub geometry: Geometry,
    /// Not while the truth is hidden.
    pub is_editable: bool,
}

impl DrawnCanvas {
    pub fn geometry(&self) -> Option<&Geometry> {
        self.0.as_ref().map(|drawing| &drawing.geometry)
    }

    /// With how the pointer stands to it now. None if the last frame did not show it.
    fn on_screen(&self, context: &egui::Context) -> Option<(&Drawing, Response)> {
        let drawing = self.0.as_ref()?;
        Some((drawing, context.read_response(drawing.widget)?))
    }
}

#[derive(Resource, Default)]
pub struct ActiveGesture {
    pub(super) gesture: Option<Gesture>,
    /// The agent that is away from its place, and where the pointer last had it. It outlasts the gesture while the
    /// agent springs back.
    pub(super) carried: Option<(Name, Pos2)>,
}

impl ActiveGesture {
    pub fn is_holding(&self) -> bool {
        self.gesture.is_some()
    }
}

fn cancel_drag(_: On<CancelDrag>, mut active: ResMut<ActiveGesture>) {
    active.gesture = None;
}

fn zoom_by_wheel(egui: Res<Egui>, drawn: Res<DrawnCanvas>, mut actions: Actions) {
    let Some((drawing, response)) = drawn.on_screen(&egui) else { return };
    let Some(pointer) = response.hover_pos() else { return };
    let factor = egui.input(|input| input.zoom_delta() * (input.smooth_scroll_delta().y / 300.0).exp());
    if factor != 1.0 {
        actions.send(MoveCamera::Zoom { factor, about: drawing.geometry.transform.world_from_screen(pointer) });
    }
}

/// Goes through the frame's events in order, since a whole quick drag can fall within one slow frame.
fn follow_pointer(
    egui: Res<Egui>,
    drawn: Res<DrawnCanvas>,
    tool: Res<Tool>,
    dialog: Res<OpenDialog>,
    mut active: ResMut<ActiveGesture>,
    mut actions: Actions,
) {
    let Some((drawing, response)) = drawn.on_screen(&egui) else {
        active.gesture = None;
        return;
    };
    let surface = Surface { network: &drawing.network, geometry: &drawing.geometry };
    for event in egui.input(|input| input.events.clone()) {
        match event {
            egui::Event::PointerButton { pos, button, pressed: true, .. }
                if !dialog.is_open() && is_press_on_canvas(&response, pos) =>
            {
                active.gesture = match button {
                    PointerButton::Primary if drawing.is_editable => Some(Gesture::press(*tool, surface, pos)),
                    PointerButton::Primary | PointerButton::Middle => Some(Gesture::pan(pos)),
                    _ => None,
                };
            }
            egui::Event::PointerMoved(pos) => drag_to(&mut active, pos, surface, &mut actions),
            egui::Event::PointerButton { pos, pressed: false, .. } => {
                drag_to(&mut active, pos, surface, &mut actions);
                release(&mut active, surface, &mut actions);
            }
            _ => {}
        }
    }
    if !egui.input(|input| input.pointer.any_down()) {
        active.gesture = None;
    }
}

fn is_press_on_canvas(canvas: &Response, point: Pos2) -> bool {
    let may_be_on_a_tool = egui::Rect::from_min_size(canvas.rect.min, TOOL_CORNER).contains(point);
    crate::app::ui::widgets::is_press_on(canvas, point) && (!may_be_on_a_tool || canvas.hovered())
}

fn drag_to(active: &mut ActiveGesture, point: Pos2, surface: Surface<'_>, actions: &mut Actions) {
    let Some(gesture) = &mut active.gesture else { return };
    let panned = gesture.move_to(point);
    if panned != Vec2::ZERO {
        actions.send(MoveCamera::Pan(panned / surface.geometry.transform.scale));
    }
}

fn release(active: &mut ActiveGesture, surface: Surface<'_>, actions: &mut Actions) {
    let Some(intent) = active.gesture.take().and_then(|gesture| gesture.release(surface)) else { return };
    if let Intent::Move(..) = intent {
        // It stays where it was dropped.
        active.carried = None;
    }
    actions.send(intent);
}
