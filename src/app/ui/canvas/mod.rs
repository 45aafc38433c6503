//! The network as a widget: gestures in, the picture out.

mod details;
mod renaming;

use bevy_egui::egui::{
    self, Align2, Button, CursorIcon, Event, PointerButton, Pos2, Rect, Response, Sense, Ui, pos2, vec2,
};

use super::paint::paint;
use super::widgets::{command_with, is_uncovered};
use crate::app::command::Command;
use crate::app::gesture::{Gesture, Grip, Surface, Tool};
use crate::app::studio::{Sight, Studio};
use crate::network::AgentIndex;
use crate::picture::{
    Geometry, Legend, Marks, NetworkView, Pen, Picture, ScreenTransform, Selection, Slide, TextStyle, callout, ease,
    end_handle, link_handle,
};
use crate::protocol::Name;
use crate::words::grouped;

/// What the pointer is over in one view, for the others to mark.
#[derive(Default)]
pub struct Pointing {
    /// On the canvas.
    pub agent: Option<AgentIndex>,
    /// In the matrix: observer and subject.
    pub opinion: Option<(AgentIndex, AgentIndex)>,
    pub at_repair: bool,
}

#[derive(Default)]
pub struct Canvas {
    /// As last drawn.
    pub geometry: Option<Geometry>,
    pub pointing: Pointing,
    gesture: Option<Gesture>,
    /// The agent that was last carried, and where the pointer had it.
    carried: Option<(Name, Pos2)>,
    name_field: renaming::NameField,
    /// What was right-clicked, and where in the scene.
    menu: (Selection, Pos2),
    hint: &'static str,
}

impl Canvas {
    pub fn is_holding(&self) -> bool {
        self.gesture.is_some()
    }

    pub fn let_go(&mut self) {
        self.gesture = None;
    }

    /// The canvas with its tools, legend and hint.
    pub fn workbench(&mut self, ui: &mut Ui, studio: &mut Studio, sight: &Sight) {
        let (whole, theme) = (ui.available_rect_before_wrap(), sight.theme);

        let legend = Legend::new(&sight.view(Marks::default()), whole.width() - 28.0);
        let viewport = whole.with_max_y((whole.bottom() - legend.height - 8.0).max(whole.top() + 1.0));
        let has_tools = sight.disguise.is_none() && viewport.height() > 180.0 && viewport.width() > 300.0;
        let stage = viewport
            .with_min_x(viewport.left() + if has_tools { 104.0 } else { 0.0 })
            .with_min_y(viewport.top() + 10.0);
        self.show(ui, studio, sight, viewport, stage, |picture, view, geometry| {
            view.draw(picture, geometry, Vec::new())
        });

        let mut picture = Picture::default();
        legend.draw(&mut picture, pos2(whole.left() + 14.0, viewport.bottom() + 2.0));
        if let Some(geometry) = self.geometry.as_ref().filter(|_| has_tools) {
            let text = match geometry.routes.len() < geometry.links_in_view && !self.is_holding() {
                true => format!(
                    "Showing {} of {} links · Select an agent to see all of its own",
                    grouped(geometry.routes.len()),
                    grouped(geometry.links_in_view)
                ),
                false => self.hint.into(),
            };
            let style = TextStyle::new(12.0, theme.muted);
            if style.width(&text) < stage.width() - 20.0 {
                picture.tag(
                    whole.right_top() + vec2(-8.0, 6.0),
                    Align2::RIGHT_TOP,
                    style,
                    &text,
                    theme.canvas.gamma_multiply(0.8),
                );
            }
        }
        if let Some((lines, opacity)) = studio.lesson.as_ref().and_then(|lesson| lesson.shot().title()) {
            Slide::title_card(&mut picture, whole, theme, lines, opacity);
        } else if has_tools {
            ui.scope_builder(egui::UiBuilder::new().max_rect(whole.shrink(12.0)), |ui| {
                for tool in [Tool::Select, Tool::Link, Tool::Cut, Tool::Legitimate, Tool::Malicious] {
                    let label = Command::Use(tool).describe().label;
                    command_with(ui, studio, Command::Use(tool), Button::new(label).min_size(vec2(102.0, 26.0)));
                }
            });
        }
        paint(&ui.painter().with_clip_rect(whole), picture);
    }

    /// Takes gestures anywhere in `viewport`, and fits the camera's area into `stage`.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        studio: &mut Studio,
        sight: &Sight,
        viewport: Rect,
        stage: Rect,
        draw: impl FnOnce(&mut Picture, &NetworkView<'_>, &Geometry),
    ) {
        let response = ui.interact(viewport, ui.id().with("canvas"), Sense::CLICK | Sense::DRAG);
        response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Image, true, "Canvas"));
        let network = &**sight.state.network();
        let transform = |studio: &Studio| ScreenTransform::fit(studio.camera.at(studio.now), stage);
        if let Some(pointer) = response.hover_pos() {
            let factor = ui.input(|input| input.zoom_delta() * (input.smooth_scroll_delta().y / 300.0).exp());
            if factor != 1.0 {
                studio.zoom(factor, transform(studio).world_from_screen(pointer));
            }
        }
        let lesson = studio
            .lesson
            .as_ref()
            .and_then(|lesson| lesson.shot().act())
            .map(|(act, progress)| (act.clone(), progress));
        let mut places = studio.places(network);
        if let Some((act, progress)) = &lesson {
            act.displace(network, &mut places, *progress);
        }
        let plain = sight.view(Marks::default());
        let mut geometry = plain.geometry(&places, transform(studio), viewport);
        let dropped = self.follow_pointer(ui, &response, studio, sight, &geometry);
        let carried =
            self.carry(ui, Surface { network, geometry: &geometry }, studio.scene().placement == sight.scene.placement);
        if carried.is_some() || dropped || transform(studio) != geometry.transform {
            places = studio.places(network);
            carried
                .into_iter()
                .for_each(|(agent, at)| places[agent] = transform(studio).world_from_screen(viewport.clamp(at)));
            geometry = plain.geometry(&places, transform(studio), viewport);
        }

        let surface = Surface { network, geometry: &geometry };
        let is_free = self.gesture.is_none() && sight.disguise.is_none() && !response.context_menu_opened();
        let hover = response.hover_pos().filter(|_| is_free);
        let grip = hover.map_or(Grip::Background, |pointer| surface.grip(pointer));
        self.hint = Gesture::hint(self.gesture.as_ref(), studio.tool, grip);
        self.pointing.agent = if let Grip::Body(agent) | Grip::Rim(agent) = grip { Some(agent) } else { None };
        let drag = self.gesture.as_ref().and_then(|gesture| gesture.link_drag(surface));
        let in_matrix = self.pointing.opinion.take().into_iter().flat_map(|(observer, subject)| [observer, subject]);
        let hovered: Vec<_> = in_matrix
            .chain(self.pointing.agent)
            .chain(drag.and_then(|(drag, _)| drag.over))
            .filter(|&it| it < network.len())
            .collect();

        let spread = studio.spread(sight);
        let critical = studio.shows_critical.then(|| studio.critical_links(sight)).flatten();
        let proposed = std::mem::take(&mut self.pointing.at_repair).then(|| studio.repair(sight)).flatten();
        let trace = studio.trace(sight);
        let view = sight.view(Marks {
            spread: spread.as_ref().map(|spread| (&spread.subject, &spread.chain[..])),
            critical: critical.as_ref().map_or(&[], |links| links),
            proposed: proposed.as_ref().map_or(&[], |links| links),
            flow: trace.as_deref().and_then(|trace| trace.as_ref().ok()).map(|trace| &trace.flow),
            hovered_agents: &hovered,
            hovered_link: if let Grip::Link { link, .. } = grip { Some(link) } else { None },
            held_link: drag.and_then(|(_, held)| held).or_else(|| lesson.as_ref()?.0.held_link(network)),
            ..Marks::default()
        });
        let mut picture = Picture::default();
        draw(&mut picture, &view, &geometry);
        picture.add(crate::picture::Shape::Clip(Some(viewport)));
        lesson.iter().for_each(|(act, progress)| act.draw(&mut picture, &view, &geometry, *progress));
        self.draw_gesture(&mut picture, studio, sight, surface);
        if let Some(pointer) = hover.filter(|_| studio.tool != Tool::Cut && studio.renaming.is_none()) {
            draw_handles(&mut picture, sight, surface, grip, pointer);
        }
        paint(ui.painter(), picture);

        if response.hovered() || self.is_holding() {
            ui.ctx().set_cursor_icon(match (studio.tool, grip) {
                _ if self.is_holding() => CursorIcon::Grabbing,
                (Tool::Select, Grip::Background) => CursorIcon::Default,
                (Tool::Select, Grip::Body(_) | Grip::Link { .. }) => CursorIcon::Grab,
                _ => CursorIcon::Crosshair,
            });
        }
        if sight.disguise.is_none() {
            if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.secondary_clicked()) {
                self.menu = (surface.selection(surface.grip(pointer)), geometry.transform.world_from_screen(pointer));
                studio.options.selection = self.menu.0.clone();
            }
            response.context_menu(|ui| details::menu(ui, studio, sight, &self.menu.0, self.menu.1));
            if response.double_clicked() && self.pointing.agent.is_some() {
                studio.run(Command::Rename);
            }
            if let Some(pointer) = hover
                && grip != Grip::Background
                && !studio.presenting
                && studio.renaming.is_none()
            {
                // It keeps clear of the handles.
                let (middle, reach) = match self.pointing.agent {
                    Some(agent) => (geometry.centres[agent], geometry.outer_ring(agent) + 6.0),
                    None => (pointer, 12.0),
                };
                let mut tooltip = egui::Tooltip::for_enabled(&response);
                tooltip.popup = tooltip.popup.anchor(Rect::from_pos(middle).expand(reach));
                tooltip.show(|ui| details::tooltip(ui, sight, grip));
            }
        }
        self.name_field.show(ui.ctx(), studio, sight, &geometry);
        self.geometry = Some(geometry);
    }

    /// The agent that is away from its place, and where to draw it. It springs back while it is held over another,
    /// and when it is let go without being moved.
    fn carry(&mut self, ui: &Ui, surface: Surface<'_>, stays_put: bool) -> Option<(AgentIndex, Pos2)> {
        const SPRING_SECONDS: f32 = 0.16;
        let held = self.gesture.as_ref().and_then(|gesture| gesture.carried(surface.network));
        let is_linking = self.gesture.as_ref().is_some_and(|gesture| gesture.link_drag(surface).is_some());
        let follows_pointer = held.is_some() && !is_linking;
        let seconds = if self.carried.is_some() && stays_put { SPRING_SECONDS } else { 0.0 };
        let away = ui.ctx().animate_bool_with_time(ui.id().with("spring"), follows_pointer, seconds);
        match held {
            Some((agent, at)) => self.carried = Some((surface.network.name(agent).clone(), at)),
            None if away == 0.0 => self.carried = None,
            None => {}
        }
        let (name, at) = self.carried.as_ref()?;
        let agent = surface.network.find(name)?;
        Some((agent, surface.geometry.centres[agent].lerp(*at, ease(away))))
    }

    /// Goes through the frame's events in order, since a whole quick drag can fall within one slow frame.
    /// Returns whether a gesture has ended.
    fn follow_pointer(
        &mut self,
        ui: &Ui,
        response: &Response,
        studio: &mut Studio,
        sight: &Sight,
        geometry: &Geometry,
    ) -> bool {
        let surface = Surface { network: sight.state.network(), geometry };
        let is_ours = |point: Pos2| {
            let in_tools = point.x < geometry.viewport.left() + 116.0 && point.y < geometry.viewport.top() + 170.0;
            response.rect.contains(point) && is_uncovered(ui, point) && (!in_tools || response.hovered())
        };
        let is_blocked = studio.dialog.is_some();
        let mut has_ended = false;
        for event in ui.input(|input| input.events.clone()) {
            match event {
                Event::PointerButton { pos, button, pressed: true, .. } if !is_blocked && is_ours(pos) => {
                    self.gesture = match button {
                        PointerButton::Primary if sight.disguise.is_none() => {
                            Some(Gesture::press(studio.tool, surface, pos))
                        }
                        PointerButton::Primary | PointerButton::Middle => Some(Gesture::pan(pos)),
                        _ => None,
                    };
                }
                Event::PointerMoved(pos) | Event::PointerButton { pos, pressed: false, .. } => {
                    let Some(gesture) = &mut self.gesture else { continue };
                    studio.pan(gesture.move_to(pos) / geometry.transform.scale);
                    if matches!(event, Event::PointerButton { .. }) {
                        self.gesture
                            .take()
                            .and_then(|gesture| gesture.release(surface))
                            .into_iter()
                            .for_each(|intent| studio.fulfil(intent));
                        has_ended = true;
                    }
                }

                _ => {}
            }
        }
        self.gesture.take_if(|_| !ui.input(|input| input.pointer.any_down()));
        has_ended
    }

    fn draw_gesture(&self, picture: &mut Picture, studio: &mut Studio, sight: &Sight, surface: Surface<'_>) {
        let Some(gesture) = &self.gesture else { return };
        if let Some((drag, _)) = gesture.link_drag(surface) {
            drag.draw(picture, surface.geometry, sight.theme);
        } else if gesture.is_slicing() {
            picture.line([gesture.start, gesture.pointer], Pen::new(2.0, sight.theme.attention).dashed(6.0, 4.0));
        }
        if let Some(prospect) = gesture.prospect(surface) {
            let consequences =
                (!prospect.edits.is_empty()).then(|| studio.consequences(sight, &prospect.edits)).flatten();
            let lines: Vec<_> = std::iter::once(prospect.headline)
                .chain(consequences.iter().flat_map(|it| it.iter().cloned()))
                .collect();
            callout(picture, sight.theme, surface.geometry.viewport, gesture.pointer, &lines);
        }
    }
}

/// What a drag from here, or from close by, would pick up.
fn draw_handles(picture: &mut Picture, sight: &Sight, surface: Surface<'_>, grip: Grip, pointer: Pos2) {
    match grip {
        Grip::Body(agent) | Grip::Rim(agent) => {
            link_handle(picture, sight.theme, surface.geometry, agent, pointer, grip == Grip::Rim(agent));
        }
        Grip::Link { at_head, .. } => {
            let Some(route) = surface.geometry.link_at(pointer) else { return };
            for end in [true, false] {
                end_handle(picture, sight.theme, surface.end_handle(route, end), end == at_head);
            }
        }
        Grip::Background => {}
    }
}
