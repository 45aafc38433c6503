//! A route while its corners are being clicked.

use bevy_egui::egui::{Pos2, Vec2};

use super::Surface;
use crate::network::Edit;
use crate::network::radio::{Point, Route};
use crate::picture::{Pen, Picture, Theme};
use crate::protocol::Name;
use crate::words::{coordinates, short};

/// A click this near to the last corner, or to the agent, ends the route.
const ENDING_SLACK: f32 = 14.0;

/// A route that is being drawn. It changes the scene only when it ends.
pub struct RouteDraft {
    agent: Name,
    /// The corners so far. The route also passes through where the agent is.
    corners: Vec<Point>,
}

impl RouteDraft {
    pub fn new(agent: Name) -> Self {
        Self { agent, corners: Vec::new() }
    }

    /// Whether its agent is still there, in a radio world.
    pub fn can_go_on(&self, surface: Surface<'_>) -> bool {
        surface.radio.is_some() && surface.network.find(&self.agent).is_some()
    }

    /// Returns the edit that ending now would make. There is none before the first corner.
    pub fn edit(&self, surface: Surface<'_>) -> Option<Edit> {
        let radio = surface.radio.filter(|_| !self.corners.is_empty())?;
        let here = radio.fleet.place_of(surface.network.find(&self.agent)?, radio.round);
        let mut points = [&[here], &self.corners[..]].concat();
        points.dedup();
        Some(Edit::SetRoute(self.agent.clone(), Route::through(&points)))
    }

    /// Returns where the last corner is on the screen, or the agent before there is one.
    pub fn loose_end(&self, surface: Surface<'_>) -> Option<Pos2> {
        let last = self.corners.last().map(|&corner| surface.geometry.screen_from(corner));
        last.or_else(|| Some(surface.geometry.centres[surface.network.find(&self.agent)?]))
    }

    pub fn ends_at(&self, surface: Surface<'_>, point: Pos2) -> bool {
        let is_on_agent = surface.geometry.agent_at(point, ENDING_SLACK) == surface.network.find(&self.agent);
        is_on_agent || self.loose_end(surface).is_some_and(|end| end.distance(point) <= ENDING_SLACK)
    }

    pub fn add_corner(&mut self, surface: Surface<'_>, point: Pos2) {
        self.corners.push(surface.geometry.point_under(point));
    }

    /// The arrows move the last corner. The first sets out from the agent.
    pub fn move_last_corner(&mut self, surface: Surface<'_>, step: Vec2) {
        let Some(end) = self.loose_end(surface) else { return };
        self.corners.pop();
        self.corners.push(Point::near(surface.geometry.point_under(end).on_canvas() + step));
    }

    /// Leaves the last corner where it is, and gives the arrows a new one.
    pub fn begin_next_corner(&mut self) {
        self.corners.extend(self.corners.last().copied());
    }

    pub fn instruction_for_keys(&self) -> String {
        match self.corners.last().map(|corner| corner.on_canvas()) {
            None => format!("Arrows lead {} to the first corner of its route", short(&self.agent)),
            Some(place) => {
                format!("Corner {} at {}. Space begins another", self.corners.len(), coordinates(place.x, place.y))
            }
        }
    }

    /// Says what to do next. Presenter mode and phones have no other hint.
    pub fn instruction(&self) -> String {
        match self.corners.len() {
            0 => format!("Click the corners of {}'s route", short(&self.agent)),
            _ => format!("Click more corners, or {} to finish", short(&self.agent)),
        }
    }

    /// Draws the leg that a click would add.
    pub fn draw_next_leg(&self, picture: &mut Picture, theme: &Theme, surface: Surface<'_>, pointer: Pos2) {
        if let Some(end) = self.loose_end(surface) {
            picture.line([end, pointer], Pen::new(1.6, theme.attention).dashed(3.0, 4.0));
        }
    }
}
