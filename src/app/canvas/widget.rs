//! Paints the frame's worlds, and adds what the pointer is over or holds. The workbench and presenter mode both use it.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::accesskit::Action;
use bevy_egui::egui::{CursorIcon, Pos2, Rect, Response, Sense, Ui, vec2};

use super::arranging::Arranging;
use super::by_keys::{KEYS_IN_BRIEF, KeyCursor};
use super::details::{self, ContextMenu};
use super::gesture::{DrawnRadio, Gesture, Grip, RadioGrip, Surface};
use super::in_progress::InProgress;
use super::pointer::{ActiveGesture, Drawing, DrawnCanvas, DrawnWorld, canvas_id};
use super::typing::TextField;
use crate::app::action::Actions;
use crate::app::analysis_cache::Analysis;
use crate::app::command::{Command, Tool};
use crate::app::current_frame::CurrentFrame;
use crate::app::platform::Assistance;
use crate::app::settings::Motion;
use crate::app::ui::access::{Focus, FocusControl, naming};
use crate::app::ui::paint::paint;
use crate::app::workspace::Workspace;
use crate::network::{AgentIndex, Edit};
use crate::picture::{
    CanvasLayout, Geometry, Pen, Picture, Regions, ScreenTransform, Shape, ShownWorld, Slide, SlideTargets,
    draw_corner, ease, end_handle, link_handle,
};
use crate::view::Selection;

const SPRING_SECONDS: f32 = 0.16;

pub fn plugin(app: &mut App) {
    app.init_resource::<Pointing>();
}

/// What the pointer is over in one panel, for the others to mark.
#[derive(Resource, Default)]
pub struct Pointing {
    /// The agent under the pointer on the canvas.
    pub agent: Option<AgentIndex>,
    /// The cell under the pointer in the matrix, as observer and subject.
    pub opinion: Option<(AgentIndex, AgentIndex)>,
    pub at_repair: bool,
    /// The ranked edit under the pointer, on the canvas or in the side panel.
    pub ranked_edit: Option<Edit>,
}

#[derive(SystemParam)]
pub struct CanvasWidget<'w, 's> {
    arranging: Res<'w, Arranging>,
    tool: Res<'w, Tool>,
    workspace: Res<'w, Workspace>,
    analysis: Analysis<'w>,
    assistance: Res<'w, Assistance>,
    focus: Res<'w, Focus>,
    motion: Motion<'w>,
    active: ResMut<'w, ActiveGesture>,
    cursor: ResMut<'w, KeyCursor>,
    pointing: ResMut<'w, Pointing>,
    drawn: ResMut<'w, DrawnCanvas>,
    text_field: TextField<'w>,
    menu: Local<'s, ContextMenu>,
}

/// Where the canvas lies on the screen.
#[derive(Clone, Copy)]
pub struct CanvasArea<'a> {
    pub regions: &'a Regions,
    /// The tools take this much room to the left of the slide. A world that is panned may reach under them.
    pub tools_width: f32,
}

impl CanvasArea<'_> {
    fn with_tools(self, rect: Rect) -> Rect {
        rect.with_min_x(rect.left() - self.tools_width)
    }

    /// The canvas takes gestures anywhere in this area.
    fn whole(self) -> Rect {
        self.with_tools(self.regions.canvas.whole)
    }

    fn geometry(self, world: &ShownWorld<'_>, places: &[Pos2], transform: ScreenTransform) -> Geometry {
        let CanvasLayout { present, other, .. } = self.regions.canvas;
        let viewport = if other.is_none() { self.with_tools(present) } else { present };
        let mut geometry = world.geometry(places, transform, viewport);
        geometry.uncovered = present;
        geometry
    }
}

impl CanvasWidget<'_, '_> {
    pub fn is_holding(&self) -> bool {
        self.active.is_holding()
    }

    pub fn has_focus(&self) -> bool {
        self.focus.control == Some(canvas_id())
    }

    pub fn geometry(&self) -> Option<&Geometry> {
        self.drawn.geometry()
    }

    /// Draws the slide. Returns what can be clicked on it, and what the pointer can do next, in a few words.
    pub fn show(
        &mut self,
        ui: &Ui,
        frame: &CurrentFrame,
        actions: &mut Actions,
        slide: &Slide<'_>,
        area: CanvasArea,
    ) -> (SlideTargets, &'static str) {
        let response = ui.interact(area.whole(), canvas_id(), Sense::click_and_drag());
        naming::name_painted_control(&response, "Canvas", KEYS_IN_BRIEF);
        // The ring of the focus keeps clear of the tools.
        naming::narrow_to(&response, area.regions.canvas.whole.shrink2(vec2(5.0, 0.0)));
        self.cursor.start_anew_if_disguise_changes(frame.disguise.is_some());
        let has_focus = self.follow_focus(ui, actions);
        let drawing = self.lay_out(ui, frame, &slide.world, area);
        let surface = drawing.present.surface();
        let is_drawing_route = self.active.is_drawing_route();
        let is_free = drawing.is_editable && !self.is_holding() && !is_drawing_route && !response.context_menu_opened();
        let pointer = response.hover_pos();
        let is_over_other = pointer.is_some_and(|pointer| drawing.other_world_at(pointer).is_some());
        let ranked_edit = pointer.filter(|_| is_free).and_then(|pointer| drawing.ranked_edit_at(pointer)).cloned();
        let hover =
            pointer.filter(|&pointer| is_free && ranked_edit.is_none() && surface.geometry.viewport.contains(pointer));
        let value = hover
            .filter(|_| *self.tool == Tool::Select)
            .and_then(|pointer| drawing.value_at(pointer))
            .map(|tag| tag.bubble.rect);
        let grip = hover.map_or(Grip::Background, |pointer| surface.grip(pointer));
        self.pointing.agent = if let Grip::Body(agent) | Grip::Rim(agent) = grip { Some(agent) } else { None };

        let mut picture = Picture::default();
        let targets = self.draw_slide(&mut picture, frame, slide, area.regions, &drawing, grip);
        let ringed = if has_focus { self.cursor.ringed(&slide.world, &drawing) } else { Vec::new() };
        let in_progress =
            InProgress { active: &self.active, cursor: &self.cursor, has_focus, ringed, surface, pointer };
        let note = in_progress.draw(&mut picture, frame, &slide.world, &mut self.analysis);
        if let Some(pointer) = hover
            && *self.tool != Tool::Cut
            && !self.text_field.is_open()
        {
            draw_handles(&mut picture, frame, surface, grip, pointer);
        }
        if let Some(edit) = &ranked_edit {
            light_up_ranked(&mut picture, frame, &drawing, edit);
        }
        if let Some(rect) = value {
            picture.outline(rect, Pen::new(1.0, frame.theme.muted));
        }
        paint(ui.painter(), picture);

        self.set_cursor(&response, grip);
        let at_keys = self.cursor.at(&frame.view, &drawing);
        let opens_menu = std::mem::take(&mut self.cursor.opens_menu);
        if drawing.is_editable && !is_drawing_route && (!is_over_other || opens_menu || response.context_menu_opened())
        {
            if opens_menu {
                self.menu.open_by_keys(at_keys.clone(), self.cursor.last_honest.as_ref(), frame, surface);
            }
            self.menu.show(&response, frame, surface, actions);
            if response.double_clicked() && self.pointing.agent.is_some() && !drawing.awaits_a_guess {
                actions.run(Command::Rename);
            }
        }
        if let Some(pointer) = hover
            && value.is_none()
            && !self.workspace.is_presenting
            && !self.text_field.is_open()
        {
            details::show_tooltip(&response, frame, surface.geometry, grip, pointer);
        }
        self.text_field.show(ui.ctx(), frame, &drawing, actions);
        let hint_for_keys = has_focus.then(|| self.cursor.hint(&at_keys, &self.active, &drawing));
        if has_focus && self.assistance.has_screen_reader() {
            self.point_screen_reader(&response, frame, at_keys, note);
        }
        self.drawn.0 = Some(drawing);
        let hint = if let Some(hint) = hint_for_keys {
            hint
        } else if self.workspace.pointer.is_some() {
            "Z takes the next pointer · Esc puts it away"
        } else if ranked_edit.is_some() {
            ui.ctx().set_cursor_icon(CursorIcon::PointingHand);
            self.pointing.ranked_edit = ranked_edit;
            "Click to make this edit"
        } else if is_drawing_route {
            "Enter finishes · Esc cancels"
        } else if value.is_some() {
            "Click to change this value"
        } else if is_over_other && !self.is_holding() {
            "This world stays as it is · Shift+D edits it instead"
        } else {
            Gesture::hint(self.active.gesture.as_ref(), *self.tool, grip, frame.scene.setup.has_radio())
        };
        (targets, hint)
    }

    /// Returns whether the canvas has the keyboard. Without it, whatever the keys have begun ends.
    fn follow_focus(&mut self, ui: &Ui, actions: &mut Actions) -> bool {
        if ui.input(|input| input.has_accesskit_action_request(canvas_id(), Action::Click)) {
            actions.send(FocusControl(canvas_id()));
        }
        let has_focus = ui.memory(|memory| memory.has_focus(canvas_id()));
        if !has_focus {
            self.cursor.lose_focus();
            self.active.by_keys = None;
        }
        has_focus
    }

    /// Tells a screen reader of the note if there is one, and otherwise of the place that the keys are at.
    fn point_screen_reader(
        &mut self,
        canvas: &Response,
        frame: &CurrentFrame,
        at: Selection,
        note: Option<Vec<String>>,
    ) {
        let Some(note) = note else {
            let item = (format!("{at:?}"), self.cursor.remark());
            return naming::point_at(canvas, item, &self.cursor.in_words(at, frame));
        };
        naming::point_at(canvas, &note, &format!("{}.", note.join(". ")));
    }

    fn lay_out(&mut self, ui: &Ui, frame: &CurrentFrame, world: &ShownWorld<'_>, area: CanvasArea) -> Drawing {
        let geometry = self.place_agents(ui, frame, world, area);
        let layout = &area.regions.canvas;
        let other = frame.split.as_ref().zip(layout.other).map(|(split, viewport)| DrawnWorld {
            network: split.state.network().clone(),
            geometry: split.geometry(world, &geometry, viewport),
            radio: None,
        });
        Drawing {
            legend: area.regions.room_for_notices(),
            #[cfg(test)]
            leaves_out_a_chart: area.regions.leaves_out_a_chart,
            ranked: world.ranked_marks(&geometry),
            values: world.value_tags(&geometry),
            cards: layout.cards.clone(),
            present: DrawnWorld { network: frame.network().clone(), radio: DrawnRadio::of(world, &geometry), geometry },
            other,
            is_editable: frame.disguise.is_none() && self.workspace.pointer.is_none(),
            awaits_a_guess: frame.question.as_ref().is_some_and(|question| question.awaits_an_agent()),
            is_annotated: self.workspace.pointer.is_some(),
        }
    }

    fn place_agents(&mut self, ui: &Ui, frame: &CurrentFrame, world: &ShownWorld<'_>, area: CanvasArea) -> Geometry {
        let network = frame.network();
        let transform = ScreenTransform::fit(frame.area, area.regions.canvas.camera_room());
        // A layout that is still being worked out would make the agents swarm.
        let mut places = match self.motion.is_reduced() {
            true => frame.scene.placement.places(network),
            false => self.arranging.places(&frame.scene.placement, network),
        };
        frame.displace(&mut places);
        let at_rest = area.geometry(world, &places, transform);
        // In a radio world, the frame itself has a held agent where it would go.
        let surface = Surface { network, geometry: &at_rest, radio: None };
        let Some((agent, at)) = self.carry(ui, surface).filter(|_| !frame.scene.setup.has_radio()) else {
            return at_rest;
        };
        places[agent] = transform.scene_from_screen(at_rest.viewport.clamp(at));
        area.geometry(world, &places, transform)
    }

    /// The agent that is away from its place, and where to draw it. It springs back while it is held over another,
    /// and when it is let go without being moved.
    fn carry(&mut self, ui: &Ui, surface: Surface<'_>) -> Option<(AgentIndex, Pos2)> {
        let held = self.active.held_agent(surface);
        let is_linking = self.active.link_drag(surface).is_some();
        let carried = &mut self.active.carried;
        // An agent that is just picked up or put down needs no easing.
        let seconds = if carried.is_some() && !self.motion.is_reduced() { SPRING_SECONDS } else { 0.0 };
        let away = ui.ctx().animate_bool_with_time(ui.id().with("spring"), held.is_some() && !is_linking, seconds);
        match held {
            Some((agent, at)) => *carried = Some((surface.network.name(agent).clone(), at)),
            None if away == 0.0 => *carried = None,
            None => {}
        }
        let (name, at) = carried.as_ref()?;
        let agent = surface.network.find(name)?;
        Some((agent, surface.geometry.centres[agent].lerp(*at, ease(away))))
    }

    fn draw_slide(
        &mut self,
        picture: &mut Picture,
        frame: &CurrentFrame,
        slide: &Slide<'_>,
        regions: &Regions,
        drawing: &Drawing,
        grip: Grip,
    ) -> SlideTargets {
        let surface = drawing.present.surface();
        let drag = self.active.link_drag(surface);
        let mut hovered = Vec::new();
        if let Some((observer, subject)) = self.pointing.opinion.take() {
            hovered.extend([observer, subject]);
        }
        hovered.extend(self.pointing.agent);
        hovered.extend(drag.and_then(|(drag, _)| drag.over));
        hovered.retain(|&agent| agent < surface.network.len());

        let is_at_repair = std::mem::take(&mut self.pointing.at_repair);
        let repair = if is_at_repair { self.analysis.repair(frame) } else { None };

        let mut world = slide.world;
        world.hand.hovered_agents = &hovered;
        world.hand.hovered_link = if let Grip::Link { link, .. } = grip { Some(link) } else { None };
        world.hand.held_link = drag.and_then(|(_, held)| held).or(world.hand.held_link);
        world.hand.repair = repair.as_deref().map_or(&[], Vec::as_slice);
        let other = drawing.other.as_ref().map(|other| &other.geometry);
        let targets = Slide { world, ..slide.clone() }.draw(picture, regions, surface.geometry, other);
        frame.draw_demonstration(picture, &world, surface.geometry);
        picture.add(Shape::Clip(Some(surface.geometry.viewport)));
        targets
    }

    fn set_cursor(&self, canvas: &Response, grip: Grip) {
        if self.is_holding() {
            canvas.ctx.set_cursor_icon(CursorIcon::Grabbing);
        } else if canvas.hovered() {
            canvas.ctx.set_cursor_icon(match (*self.tool, grip) {
                _ if self.active.is_drawing_route() => CursorIcon::Crosshair,
                (Tool::Select, Grip::Background) => CursorIcon::Default,
                (Tool::Select, Grip::Body(_) | Grip::Link { .. } | Grip::Radio(_)) => CursorIcon::Grab,
                _ => CursorIcon::Crosshair,
            });
        }
    }
}

fn light_up_ranked(picture: &mut Picture, frame: &CurrentFrame, drawing: &Drawing, edit: &Edit) {
    let glow = frame.theme.text.gamma_multiply(0.18);
    for mark in drawing.ranked.iter().filter(|mark| mark.edit == *edit) {
        picture.line(mark.arrow.points(), Pen::new(11.0, glow));
    }
    picture.add(Shape::Clip(None));
    for (_, card) in drawing.cards.iter().filter(|(other, _)| other == edit) {
        picture.fill(*card, 6.0, glow);
    }
}

/// What a drag from here, or from close by, would pick up.
fn draw_handles(picture: &mut Picture, frame: &CurrentFrame, surface: Surface<'_>, grip: Grip, pointer: Pos2) {
    match grip {
        Grip::Radio(RadioGrip::Corner(_, corner)) => {
            draw_corner(picture, frame.theme, surface.geometry.screen_from(corner), true)
        }
        Grip::Radio(RadioGrip::Edge(agent)) => {
            let Some(circle) = surface.radio.and_then(|radio| radio.circle_of(agent)) else { return };
            let radius = circle.radius.max(surface.geometry.reach(agent));
            end_handle(picture, frame.theme, circle.centre + (pointer - circle.centre).normalized() * radius, true);
        }
        // No link is drawn or rewired in a radio world.
        _ if surface.radio.is_some() => {}
        Grip::Body(agent) | Grip::Rim(agent) => {
            link_handle(picture, frame.theme, surface.geometry, agent, pointer, grip == Grip::Rim(agent));
        }
        Grip::Link { at_head, .. } => {
            let Some(arrow) = surface.geometry.link_at(pointer) else { return };
            for end in [true, false] {
                end_handle(picture, frame.theme, surface.end_handle(arrow, end), end == at_head);
            }
        }
        Grip::Background => {}
    }
}
