//! What the canvas does for each of its keys.

use bevy::prelude::{On, Res, ResMut};
use bevy_egui::egui::{Pos2, Rect, Vec2};

use super::meaning::Direction;
use super::neighbours::{agent_towards, links_of};
use super::{CanvasKey, KeyCursor};
use crate::app::action::Actions;
use crate::app::canvas::camera::{CanvasCamera, PointCamera};
use crate::app::canvas::gesture::{Intent, KeyGesture, Surface};
use crate::app::canvas::pointer::{ActiveGesture, Drawing, DrawnCanvas};
use crate::app::canvas::topic::SelectQuietly;
use crate::app::current_frame::CurrentFrame;
use crate::app::viewing::Viewing;
use crate::network::layout::SPACING;
use crate::network::{AgentIndex, Edit, Link};
use crate::picture::ShownWorld;
use crate::view::Selection;

/// An arrow moves a place or a range by this much of the scene, and by five times as much with Shift.
const STEP: f32 = 10.0;

pub fn respond(
    key: On<CanvasKey>,
    mut cursor: ResMut<KeyCursor>,
    mut active: ResMut<ActiveGesture>,
    (drawn, viewing, camera): (Res<DrawnCanvas>, Res<Viewing>, Res<CanvasCamera>),
    frame: Option<Res<CurrentFrame>>,
    mut actions: Actions,
) {
    let Some((drawing, frame)) = drawn.0.as_ref().zip(frame) else { return };
    if !std::sync::Arc::ptr_eq(&drawing.present.network, frame.network()) {
        return;
    }
    let mut responder = Responder {
        at: cursor.at(&viewing, drawing),
        cursor: &mut cursor,
        active: &mut active,
        drawing,
        surface: drawing.present.surface(),
        world: frame.shown_world(),
        area_in_view: camera.to,
        actions: &mut actions,
    };
    if !matches!(*key, CanvasKey::Typed(_)) {
        responder.cursor.remark = None;
    }
    responder.respond_to(&key);
}

struct Responder<'a, 'w, 's> {
    /// The agent or the link that the keys were at before this one.
    at: Selection,
    cursor: &'a mut KeyCursor,
    active: &'a mut ActiveGesture,
    drawing: &'a Drawing,
    surface: Surface<'a>,
    world: ShownWorld<'a>,
    area_in_view: Rect,
    actions: &'a mut Actions<'w, 's>,
}

impl Responder<'_, '_, '_> {
    fn respond_to(&mut self, key: &CanvasKey) {
        match *key {
            CanvasKey::Typed(ref text) => self.change_search(|search| search.type_text(text)),
            CanvasKey::PartOfName => {
                self.cursor.search.get_or_insert_default();
            }
            CanvasKey::Erase => self.change_search(|search| search.erase()),
            CanvasKey::CancelSearch => self.cursor.search = None,
            CanvasKey::Arrow { direction, .. } if self.cursor.is_searching() => {
                self.change_search(|search| search.skip(direction.in_a_list()));
            }
            CanvasKey::Arrow { direction, with_shift } => self.follow_arrow(direction, with_shift),
            CanvasKey::Enter => self.enter(),
            CanvasKey::Corner => {
                if let Some(route) = &mut self.active.route {
                    route.begin_next_corner();
                }
            }
            _ if !self.drawing.is_editable => self.cursor.remark = Some("Nothing can be changed at the moment"),
            CanvasKey::Menu => self.cursor.opens_menu = true,
            CanvasKey::Link | CanvasKey::RewireSender | CanvasKey::Cut if self.surface.radio.is_some() => {
                self.actions.send(Intent::RefusedLink);
            }
            CanvasKey::Link
            | CanvasKey::RewireSender
            | CanvasKey::Cut
            | CanvasKey::Move
            | CanvasKey::Range
            | CanvasKey::Add { .. } => match self.gesture_for(key) {
                Ok(gesture) => self.active.by_keys = Some(gesture),
                Err(remark) => self.cursor.remark = Some(remark),
            },
        }
    }

    fn agent_at_cursor(&self) -> Option<AgentIndex> {
        self.at.subject(self.surface.network).filter(|_| matches!(self.at, Selection::Agent(_)))
    }

    fn place_of(&self, agent: AgentIndex) -> Pos2 {
        self.surface.geometry.transform.scene_from_screen(self.surface.geometry.centres[agent]).round()
    }

    /// Returns the gesture that this key begins, or why it begins none.
    fn gesture_for(&self, key: &CanvasKey) -> Result<KeyGesture, &'static str> {
        match (key, self.at.clone(), self.agent_at_cursor()) {
            (&CanvasKey::Add { is_legitimate }, ..) => Ok(KeyGesture::Add { is_legitimate, place: self.free_place() }),
            (CanvasKey::Link, Selection::Agent(anchor), _) => {
                Ok(KeyGesture::Link { anchor, anchor_sends: true, old: None, over: None })
            }
            (CanvasKey::Link | CanvasKey::RewireSender, Selection::Link(sender, receiver), _) => {
                let anchor_sends = *key == CanvasKey::Link;
                let (anchor, old) = if anchor_sends { (sender, receiver) } else { (receiver, sender) };
                Ok(KeyGesture::Link { anchor, anchor_sends, old: Some(old.clone()), over: Some(old) })
            }
            (CanvasKey::Cut, Selection::Link(sender, receiver), _) => Ok(KeyGesture::Cut(sender, receiver)),
            (CanvasKey::Cut, ..) => Err("First go from an agent to one of its links, with Shift and an arrow"),
            (CanvasKey::Move, Selection::Agent(name), Some(agent)) => Ok(KeyGesture::Move(name, self.place_of(agent))),
            (CanvasKey::Range, Selection::Agent(name), Some(agent)) => {
                let radio = self.surface.radio.ok_or("Only robots have a range")?;
                Ok(KeyGesture::Range(name, radio.fleet.range_of(agent).round()))
            }
            _ => Err("First go to an agent, with / and its name"),
        }
    }

    /// Returns a place near the cursor, or near the middle of the view, at which no agent stands.
    fn free_place(&self) -> Pos2 {
        let near = self.agent_at_cursor().map_or(self.area_in_view.center(), |agent| self.place_of(agent));
        let geometry = self.surface.geometry;
        let is_free = |place: &Pos2| {
            let on_screen = geometry.transform.screen_from_scene(*place);
            geometry.uncovered.shrink(geometry.radius).contains(on_screen)
                && geometry.agent_at(on_screen, 1.5 * geometry.radius).is_none()
        };
        let around = (0..8u8).map(|turn| near + SPACING * Vec2::angled(f32::from(turn) * std::f32::consts::FRAC_PI_4));
        around.map(Pos2::round).find(is_free).unwrap_or(near)
    }

    /// The loose end of a link goes along to whoever is found.
    fn change_search(&mut self, change: impl FnOnce(&mut super::Search)) {
        let Some(search) = &mut self.cursor.search else { return };
        change(search);
        if let Some(KeyGesture::Link { anchor, over, .. }) = &mut self.active.by_keys {
            search.left_out = Some(anchor.clone());
            *over = search.found(&self.world).map(|agent| self.surface.network.name(agent).clone());
        }
    }

    fn enter(&mut self) {
        if self.active.by_keys.is_some() {
            self.finish_gesture();
        } else if let Some(search) = &self.cursor.search {
            let Some(agent) = search.found(&self.world) else { return };
            self.cursor.search = None;
            self.go_to_agent(agent);
            self.guess(agent);
        } else if let Some(agent) = self.agent_at_cursor().filter(|_| self.drawing.awaits_a_guess) {
            self.guess(agent);
        } else if !self.active.is_drawing_route() {
            self.respond_to(&CanvasKey::Menu);
        }
    }

    fn guess(&mut self, agent: AgentIndex) {
        if self.drawing.awaits_a_guess {
            self.actions.send(Intent::Guess(self.surface.network.name(agent).clone()));
        }
    }

    fn finish_gesture(&mut self) {
        let Some(intent) = self.active.by_keys.as_ref().and_then(|gesture| gesture.finish(self.surface)) else {
            return;
        };
        self.active.by_keys = None;
        self.active.carried = None;
        self.cursor.search = None;
        // The keys must not be left on a link that is gone.
        let next = match &intent {
            Intent::Add(agent, _) => Some(Selection::Agent(agent.name.clone())),
            Intent::Edit(edits) => match &edits[..] {
                [Edit::RemoveLink(..), Edit::AddLink(sender, receiver)] => {
                    Some(Selection::Link(sender.clone(), receiver.clone()))
                }
                [Edit::RemoveLink(sender, _)] => Some(Selection::Agent(sender.clone())),
                _ => None,
            },
            _ => None,
        };
        self.actions.send(intent);
        if let Some(selection) = next {
            self.actions.send(SelectQuietly(selection));
        }
    }

    fn follow_arrow(&mut self, direction: Direction, with_shift: bool) {
        let step = direction.on_screen() * if with_shift { 5.0 * STEP } else { STEP };
        let network = self.surface.network;
        if let Some(route) = &mut self.active.route {
            route.move_last_corner(self.surface, step);
            let end = route.loose_end(self.surface);
            self.bring_into_view(end);
        } else if self.active.by_keys.is_some() {
            self.steer_gesture(direction, step);
        } else if let Some(link) = self.at.link(network) {
            self.go_on_from_link(link, direction);
        } else if let Some(agent) = self.agent_at_cursor() {
            self.go_on_from_agent(agent, direction, with_shift);
        } else if let Some(&first) = self.world.agents_in_reading_order().first() {
            self.go_to_agent(first);
        }
    }

    fn steer_gesture(&mut self, direction: Direction, step: Vec2) {
        let Some(gesture) = &mut self.active.by_keys else { return };
        gesture.nudge(step);
        let Surface { network, geometry, radio: _ } = self.surface;
        if let KeyGesture::Link { anchor, over, .. } = gesture
            && let Some(from) = network.find(over.as_ref().unwrap_or(anchor))
            && let Some(next) = agent_towards(&geometry.centres, from, direction.on_screen(), network.find(anchor))
        {
            *over = Some(network.name(next).clone());
        }
        let end = gesture.ends(self.surface).map(|[_, end]| end);
        self.bring_into_view(end);
    }

    fn go_on_from_agent(&mut self, agent: AgentIndex, direction: Direction, along_links: bool) {
        if !along_links {
            return match agent_towards(&self.surface.geometry.centres, agent, direction.on_screen(), None) {
                Some(neighbour) => self.go_to_agent(neighbour),
                None => self.cursor.remark = Some("No agent lies that way"),
            };
        }
        let mut links = links_of(&self.world, agent).into_iter();
        let (link, remark) = match direction {
            Direction::Right => (links.find(|link| link.0 == agent), "It sends to nobody"),
            Direction::Left => (links.find(|link| link.1 == agent), "It hears nobody"),
            Direction::Down => (links.next(), "It has no links"),
            Direction::Up => (links.next_back(), "It has no links"),
        };
        self.cursor.walks_links_of = Some(self.surface.network.name(agent).clone());
        match link {
            Some(link) => self.go_to_link(link),
            None => self.cursor.remark = Some(remark),
        }
    }

    fn go_on_from_link(&mut self, link: Link, direction: Direction) {
        match direction {
            Direction::Right => self.go_to_agent(link.1),
            Direction::Left => self.go_to_agent(link.0),
            Direction::Up | Direction::Down => {
                let came_from_receiver = self.cursor.walks_links_of.as_ref() == Some(self.surface.network.name(link.1));
                let links = links_of(&self.world, if came_from_receiver { link.1 } else { link.0 });
                let Some(place) = links.iter().position(|&other| other == link) else { return };
                self.go_to_link(
                    links[(place as isize + direction.in_a_list()).rem_euclid(links.len() as isize) as usize],
                );
            }
        }
    }

    fn go_to_agent(&mut self, agent: AgentIndex) {
        if let Some(left) = self.agent_at_cursor().filter(|&left| self.surface.network.is_legitimate(left)) {
            self.cursor.last_honest = Some(self.surface.network.name(left).clone());
        }
        self.go_to(Selection::Agent(self.surface.network.name(agent).clone()));
        self.bring_into_view(Some(self.surface.geometry.centres[agent]));
    }

    fn go_to_link(&mut self, link: Link) {
        let (sender, receiver) = self.surface.network.link_names(link);
        self.go_to(Selection::Link(sender, receiver));
    }

    fn go_to(&mut self, selection: Selection) {
        if self.drawing.selects() {
            self.actions.send(Intent::Select(selection));
        } else {
            self.cursor.without_selection = selection;
        }
    }

    fn bring_into_view(&mut self, on_screen: Option<Pos2>) {
        let geometry = self.surface.geometry;
        if let Some(point) = on_screen.filter(|&point| !geometry.uncovered.shrink(geometry.radius).contains(point)) {
            let place = geometry.transform.scene_from_screen(point);
            self.actions.send(PointCamera::Smoothly(Rect::from_center_size(place, self.area_in_view.size())));
        }
    }
}
