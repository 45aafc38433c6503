//! Paints the frame's worlds, and adds what the pointer is over or holds. The workbench and presenter mode both use it.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{self, CursorIcon, Pos2, Rect, Response, Sense, Ui};

use super::arranging::Arranging;
use super::details::{self, ContextMenu};
use super::gesture::{Gesture, Grip, Prospect, Surface};
use super::pointer::{ActiveGesture, Drawing, DrawnCanvas, DrawnWorld};
use super::steering::{DrawnRadio, RadioGrip};
use super::typing::TextField;
use crate::app::action::Actions;
use crate::app::analysis_cache::Analysis;
use crate::app::command::{Command, Tool};
use crate::app::current_frame::CurrentFrame;
use crate::app::ui::paint::paint;
use crate::app::workspace::Workspace;
use crate::network::{AgentIndex, Edit};
use crate::picture::{
    CanvasLayout, Geometry, Pen, Picture, Regions, ScreenTransform, Shape, ShownWorld, Slide, SlideTargets, callout,
    draw_corner, ease, end_handle, link_handle,
};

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
    active: ResMut<'w, ActiveGesture>,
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
        let response = ui.interact(area.whole(), ui.id().with("canvas"), Sense::CLICK | Sense::DRAG);
        response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Image, true, "Canvas"));
        let drawing = self.lay_out(ui, frame, &slide.world, area, response.id);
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
        self.draw_gesture(&mut picture, frame, &slide.world, surface);
        self.draw_route_draft(&mut picture, frame, &slide.world, surface, pointer);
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
        if drawing.is_editable && !is_drawing_route && (!is_over_other || response.context_menu_opened()) {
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
        self.drawn.0 = Some(drawing);
        let hint = if self.workspace.pointer.is_some() {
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

    fn lay_out(
        &mut self,
        ui: &Ui,
        frame: &CurrentFrame,
        world: &ShownWorld<'_>,
        area: CanvasArea,
        widget: egui::Id,
    ) -> Drawing {
        let geometry = self.place_agents(ui, frame, world, area);
        let layout = &area.regions.canvas;
        let other = frame.split.as_ref().zip(layout.other).map(|(split, viewport)| DrawnWorld {
            network: split.state.network().clone(),
            geometry: split.geometry(world, &geometry, viewport),
            radio: None,
        });
        Drawing {
            widget,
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
        let mut places = self.arranging.places(&frame.scene.placement, network);
        frame.displace(&mut places);
        let at_rest = area.geometry(world, &places, transform);
        let Some((agent, at)) = self.carry(ui, Surface { network, geometry: &at_rest, radio: None }) else {
            return at_rest;
        };
        places[agent] = transform.scene_from_screen(at_rest.viewport.clamp(at));
        area.geometry(world, &places, transform)
    }

    /// The agent that is away from its place, and where to draw it. It springs back while it is held over another,
    /// and when it is let go without being moved.
    fn carry(&mut self, ui: &Ui, surface: Surface<'_>) -> Option<(AgentIndex, Pos2)> {
        let ActiveGesture { gesture, carried, route: _ } = &mut *self.active;
        let held = gesture.as_ref().and_then(|gesture| gesture.carried(surface.network));
        let is_linking = gesture.as_ref().is_some_and(|gesture| gesture.link_drag(surface).is_some());
        // An agent that is just picked up or put down needs no easing.
        let seconds = if carried.is_some() { SPRING_SECONDS } else { 0.0 };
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
        let drag = self.active.gesture.as_ref().and_then(|gesture| gesture.link_drag(surface));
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

    fn draw_gesture(
        &mut self,
        picture: &mut Picture,
        frame: &CurrentFrame,
        world: &ShownWorld<'_>,
        surface: Surface<'_>,
    ) {
        let Some(gesture) = &self.active.gesture else { return };
        if let Some((drag, _)) = gesture.link_drag(surface) {
            drag.draw(picture, surface.geometry, frame.theme);
        } else if gesture.is_slicing() {
            picture.line([gesture.start, gesture.pointer], Pen::new(2.0, frame.theme.attention).dashed(6.0, 4.0));
        }
        let Some(prospect) = gesture.prospect(surface) else { return };
        self.draw_note(picture, frame, world, surface, prospect, [gesture.start, gesture.pointer]);
    }

    fn draw_route_draft(
        &mut self,
        picture: &mut Picture,
        frame: &CurrentFrame,
        world: &ShownWorld<'_>,
        surface: Surface<'_>,
        pointer: Option<Pos2>,
    ) {
        let Some(route) = &self.active.route else { return };
        let Some(end) = route.loose_end(surface) else { return };
        if let Some(pointer) = pointer {
            route.draw_next_leg(picture, frame.theme, surface, pointer);
        }
        let prospect = Prospect { headline: route.instruction(), edits: Vec::from_iter(route.edit(surface)) };
        self.draw_note(picture, frame, world, surface, prospect, [end, pointer.unwrap_or(end)]);
    }

    /// Says what the end of a gesture will do. The note keeps clear of the line between the `ends`.
    fn draw_note(
        &mut self,
        picture: &mut Picture,
        frame: &CurrentFrame,
        world: &ShownWorld<'_>,
        surface: Surface<'_>,
        prospect: Prospect,
        ends: [Pos2; 2],
    ) {
        let mut lines = vec![prospect.headline];
        if !prospect.edits.is_empty()
            && let Some(consequences) = self.analysis.consequences(frame, &prospect.edits)
        {
            lines.extend_from_slice(&consequences);
        }
        if let Some(preview) = frame.preview.as_ref().filter(|preview| preview.edits == prospect.edits) {
            lines.push(preview.sentence().into());
        }
        picture.add(Shape::Clip(None));
        callout(picture, world, surface.geometry, ends, &lines);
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
