//! Handles the pointer on the canvas. Presses are tested against the last frame's picture, since that is what the user
//! has aimed at.

use std::sync::Arc;

use bevy::prelude::*;
use bevy_egui::egui::{self, PointerButton, Pos2, Rect, Response, Vec2};

use super::camera::MoveCamera;
use super::gesture::{DrawnRadio, Gesture, Intent, KeyGesture, Prospect, RouteDraft, Surface};
use crate::app::action::{Actions, CancelDrag};
use crate::app::command::Tool;
use crate::app::dialog::OpenDialog;
use crate::app::frame::{Egui, FrameSet, WindowFrame};
use crate::app::platform::keep_finger;
use crate::app::scene_state::InitSceneResource;
use crate::app::ui::pointing_device::Scrolling;
use crate::network::{AgentIndex, Edit, Link, Network};
use crate::picture::{Geometry, LinkDrag, RankedMark, ValueTag};
use crate::protocol::Name;

/// The corner of the canvas where the buttons of the tools may lie.
pub(super) const TOOL_CORNER: Vec2 = Vec2::new(116.0, 280.0);

pub fn plugin(app: &mut App) {
    app.init_resource::<DrawnCanvas>()
        .init_scene_resource::<ActiveGesture>()
        .add_observer(cancel_drag)
        .add_systems(WindowFrame, (follow_scrolling, follow_pointer).chain().in_set(FrameSet::Pointer));
}

/// The canvas has one id on the workbench and in presenter mode, and so keeps the focus from one to the other.
pub fn canvas_id() -> egui::Id {
    egui::Id::new("canvas")
}

/// The canvas as it was last drawn.
#[derive(Resource, Default)]
pub struct DrawnCanvas(pub(super) Option<Drawing>);

pub(super) struct Drawing {
    pub legend: Rect,
    #[cfg(test)]
    pub leaves_out_a_chart: bool,
    pub present: DrawnWorld,
    pub other: Option<DrawnWorld>,
    pub ranked: Vec<RankedMark>,
    pub cards: Vec<(Edit, Rect)>,
    pub values: Vec<ValueTag>,
    /// This is false while the truth is hidden, and while the presenter points.
    pub is_editable: bool,
    /// A click on an agent answers a question, in place of selecting it.
    pub awaits_a_guess: bool,
    /// The primary button belongs to the presenter's laser, spotlight or pen.
    pub is_annotated: bool,
}

pub(super) struct DrawnWorld {
    pub network: Arc<Network>,
    pub geometry: Geometry,
    pub radio: Option<DrawnRadio>,
}

impl DrawnWorld {
    pub fn surface(&self) -> Surface<'_> {
        Surface { network: &self.network, geometry: &self.geometry, radio: self.radio.as_ref() }
    }
}

impl Drawing {
    /// Returns whether picking an agent selects it.
    pub fn selects(&self) -> bool {
        self.is_editable && !self.awaits_a_guess
    }

    pub fn other_world_at(&self, point: Pos2) -> Option<&DrawnWorld> {
        self.other.as_ref().filter(|other| other.geometry.viewport.contains(point))
    }

    pub fn ranked_edit_at(&self, point: Pos2) -> Option<&Edit> {
        let card = self.cards.iter().find(|(_, card)| card.expand(3.0).contains(point));
        let mark = self.ranked.iter().find(|mark| mark.is_at(point, &self.present.geometry));
        card.map(|(edit, _)| edit).or(mark.map(|mark| &mark.edit))
    }

    /// Returns the tag of a reading or a claim under the point. Only a click is meant for a tag: a drag from there may
    /// be a near miss of the agent's rim.
    pub fn value_at(&self, point: Pos2) -> Option<&ValueTag> {
        self.values.iter().find(|tag| tag.bubble.rect.shrink2(Vec2::new(3.0, 0.0)).contains(point))
    }

    fn press_or_guess(&self, tool: Tool, point: Pos2) -> Gesture {
        const NEAR_MISS: f32 = 12.0;
        let gesture = if self.is_editable { self.press(tool, point) } else { Gesture::pan(point) };
        match self.present.geometry.agent_at(point, NEAR_MISS).filter(|_| self.awaits_a_guess) {
            Some(agent) => gesture.with_click(Intent::Guess(self.present.network.name(agent).clone())),
            None => gesture,
        }
    }

    fn press(&self, tool: Tool, point: Pos2) -> Gesture {
        if let Some(other) = self.other_world_at(point) {
            Gesture::press_other_world(other.surface(), point)
        } else if let Some(edit) = self.ranked_edit_at(point) {
            Gesture::pan(point).with_click(Intent::RankedEdit(edit.clone()))
        } else if self.present.geometry.viewport.contains(point) {
            let gesture = Gesture::press(tool, self.present.surface(), point);
            match self.value_at(point).filter(|_| tool == Tool::Select) {
                Some(tag) => {
                    gesture.with_click(Intent::ChangeValue(self.present.network.name(tag.bubble.agent).clone()))
                }
                None => gesture,
            }
        } else {
            Gesture::pan(point)
        }
    }
}

impl DrawnCanvas {
    /// Returns the geometry of the present world, as it was last drawn.
    pub fn geometry(&self) -> Option<&Geometry> {
        self.0.as_ref().map(|drawing| &drawing.present.geometry)
    }

    #[cfg(test)]
    pub fn other_geometry(&self) -> Option<&Geometry> {
        Some(&self.0.as_ref()?.other.as_ref()?.geometry)
    }

    #[cfg(test)]
    pub fn leaves_out_a_chart(&self) -> bool {
        self.0.as_ref().is_some_and(|drawing| drawing.leaves_out_a_chart)
    }

    /// Returns the legend's place, which notices take while they show.
    pub fn legend(&self) -> Option<Rect> {
        self.0.as_ref().map(|drawing| drawing.legend)
    }

    /// Returns the last drawing, and egui's present response for its widget. Returns none if the last frame did not
    /// show the canvas.
    pub(super) fn on_screen(&self, context: &egui::Context) -> Option<(&Drawing, Response)> {
        let drawing = self.0.as_ref()?;
        Some((drawing, context.read_response(canvas_id())?))
    }
}

#[derive(Resource, Default)]
pub struct ActiveGesture {
    pub(super) gesture: Option<Gesture>,
    pub(super) by_keys: Option<KeyGesture>,
    /// The agent that is away from its place, and where the pointer last had it. It outlasts the gesture while the
    /// agent springs back.
    pub(super) carried: Option<(Name, Pos2)>,
    /// A route is drawn by many clicks, so it outlasts each press.
    pub(super) route: Option<RouteDraft>,
}

impl ActiveGesture {
    pub fn is_holding(&self) -> bool {
        self.gesture.is_some() || self.by_keys.is_some()
    }

    /// Returns the link that the pointer or the keys hold, and the one that it was taken from.
    pub(super) fn link_drag(&self, surface: Surface<'_>) -> Option<(LinkDrag, Option<Link>)> {
        match &self.gesture {
            Some(gesture) => gesture.link_drag(surface),
            None => self.by_keys.as_ref()?.link_drag(surface),
        }
    }

    /// Returns the agent that the pointer or the keys hold, and where they have it on the screen.
    pub(super) fn held_agent(&self, surface: Surface<'_>) -> Option<(AgentIndex, Pos2)> {
        match &self.gesture {
            Some(gesture) => gesture.carried(surface.network),
            None => self.by_keys.as_ref()?.carried(surface),
        }
    }

    /// Returns what the end of the gesture would do, and where on the screen it began and is now.
    pub(super) fn prospect(&self, surface: Surface<'_>) -> Option<(Prospect, [Pos2; 2])> {
        match &self.gesture {
            Some(gesture) => Some((gesture.prospect(surface)?, [gesture.start, gesture.pointer])),
            None => self.by_keys.as_ref().and_then(|gesture| gesture.prospect(surface).zip(gesture.ends(surface))),
        }
    }

    fn cancel(&mut self) {
        self.gesture = None;
        self.by_keys = None;
        self.route = None;
    }

    pub fn is_drawing_route(&self) -> bool {
        self.route.is_some()
    }

    /// Ends the route that is being drawn, and makes its edit if it has a corner.
    fn end_route(&mut self, surface: Surface<'_>, actions: &mut Actions) {
        if let Some(edit) = self.route.take().and_then(|route| route.edit(surface)) {
            actions.send(Intent::Edit(vec![edit]));
        }
    }

    /// None unless letting go now would change the network.
    pub fn edits_on_release(&self, canvas: &DrawnCanvas) -> Option<Vec<Edit>> {
        let surface = canvas.0.as_ref()?.present.surface();
        if let Some(route) = &self.route {
            return Some(vec![route.edit(surface)?]);
        }
        let (prospect, _) = self.prospect(surface)?;
        Some(prospect.edits).filter(|edits| !edits.is_empty())
    }
}

fn cancel_drag(_: On<CancelDrag>, mut active: ResMut<ActiveGesture>) {
    active.cancel();
}

fn follow_scrolling(egui: Res<Egui>, drawn: Res<DrawnCanvas>, mut actions: Actions) {
    let Some((drawing, response)) = drawn.on_screen(&egui) else { return };
    let fingers = egui.input(|input| input.multi_touch());
    let (pointer, Scrolling { zoom, pan }) = match (fingers, response.hover_pos()) {
        (Some(fingers), _) if response.rect.contains(fingers.start_pos) => {
            (fingers.center_pos, Scrolling { zoom: fingers.zoom_delta, pan: fingers.translation_delta })
        }
        (None, Some(pointer)) => (pointer, Scrolling::read(&egui, 300.0)),
        _ => return,
    };
    let transform = drawing.other_world_at(pointer).unwrap_or(&drawing.present).geometry.transform;
    if zoom != 1.0 {
        actions.send(MoveCamera::Zoom { factor: zoom, about: transform.scene_from_screen(pointer) });
    }
    if pan != Vec2::ZERO {
        actions.send(MoveCamera::Pan(pan / transform.scale));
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
    let Some((drawing, response)) = drawn.on_screen(&egui) else { return active.cancel() };
    let surface = drawing.present.surface();
    active.route.take_if(|route| !route.can_go_on(surface));
    active.by_keys.take_if(|gesture| !drawing.is_editable || gesture.prospect(surface).is_none());
    for event in egui.input(|input| input.events.clone()) {
        match event {
            egui::Event::PointerButton { pos, button, pressed: true, .. }
                if !dialog.is_open() && is_press_on_canvas(&response, pos) =>
            {
                active.gesture = match button {
                    PointerButton::Primary if drawing.is_annotated => None,
                    PointerButton::Primary if active.route.is_some() && surface.geometry.viewport.contains(pos) => {
                        Some(Gesture::pan(pos).with_click(Intent::RouteClick(pos)))
                    }
                    PointerButton::Primary => Some(drawing.press_or_guess(*tool, pos)),
                    PointerButton::Middle => Some(Gesture::pan(pos)),
                    _ => None,
                };
            }
            egui::Event::Touch { phase: egui::TouchPhase::Cancel, .. } => active.gesture = None,
            egui::Event::Key { key: egui::Key::Enter, pressed: true, .. }
                if !dialog.is_open() && !egui.text_edit_focused() =>
            {
                active.end_route(surface, &mut actions)
            }
            egui::Event::PointerMoved(pos) => drag_to(&mut active, pos, surface, &mut actions),
            egui::Event::PointerButton { pos, pressed: false, .. } => {
                drag_to(&mut active, pos, surface, &mut actions);
                release(&mut active, surface, &mut actions);
            }
            _ => {}
        }
    }
    // A second finger makes it a pinch, and a long press opens the menu.
    let is_other_touch = egui.input(|input| input.multi_touch().is_some()) || response.long_touched();
    if is_other_touch || !egui.input(|input| input.pointer.any_down()) {
        active.gesture = None;
    }
    keep_finger(drawing.is_annotated || active.gesture.as_ref().is_some_and(|gesture| !gesture.is_pan()));
}

fn is_press_on_canvas(canvas: &Response, point: Pos2) -> bool {
    let may_be_on_a_tool = Rect::from_min_size(canvas.rect.min, TOOL_CORNER).contains(point);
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
    if let (&Intent::RouteClick(point), Some(route)) = (&intent, &mut active.route) {
        return if route.ends_at(surface, point) {
            active.end_route(surface, actions)
        } else {
            route.add_corner(surface, point)
        };
    }
    if let Intent::Move(..) = intent {
        // A moved agent stays where it was dropped, and does not spring back.
        active.carried = None;
    }
    actions.send(intent);
}
