//! Places and ranges for agents that join a radio world without a gesture that says where.

use emath::{Pos2, Rect, vec2};

use super::fleet::Fleet;
use super::route::{Point, Route};
use crate::network::layout::{SPACING, sunflower};
use crate::network::{Agent, Edit};

impl Fleet {
    /// Returns the edits that add these agents in free spots near the middle, with the usual range.
    pub fn adding(&self, newcomers: &[Agent], round: u32) -> Vec<Edit> {
        newcomers.iter().zip(self.free_spots(round)).flat_map(|(agent, spot)| Edit::joining_at(agent, spot)).collect()
    }

    /// Returns the edits that add these agents where every honest agent hears them, all along its route.
    pub fn adding_within_hearing(&self, newcomers: &[Agent], round: u32) -> Vec<Edit> {
        let listeners = self.area_of(self.agents().legitimate());
        let corners = [listeners.left_top(), listeners.right_top(), listeners.left_bottom(), listeners.right_bottom()];
        let mut edits = Vec::new();
        for (agent, spot) in newcomers.iter().zip(self.free_spots(round)) {
            let farthest = corners.into_iter().map(|corner| Point::near(corner).distance(spot)).fold(0.0, f64::max);
            edits.extend(Edit::joining_at(agent, spot));
            edits.push(Edit::SetRange(agent.name.clone(), farthest.ceil() + 1.0));
        }
        edits
    }

    /// Returns the edits that add these agents to the right of all routes, with a range that reaches none of them.
    pub fn adding_out_of_hearing(&self, newcomers: &[Agent]) -> Vec<Edit> {
        let area = self.area_of(0..self.robots().len());
        let rows = newcomers.len().isqrt().max(1);
        let mut edits = Vec::new();
        for (index, agent) in newcomers.iter().enumerate() {
            let slot = vec2(1.25 + (index / rows) as f32, (index % rows) as f32 - (rows - 1) as f32 / 2.0);
            edits.extend(Edit::joining_at(agent, Point::near(area.right_center() + slot * SPACING)));
            edits.push(Edit::SetRange(agent.name.clone(), (0.75 * SPACING).into()));
        }
        edits
    }

    /// Returns the smallest rectangle that holds these agents' routes.
    fn area_of(&self, agents: impl Iterator<Item = usize>) -> Rect {
        let points = agents.flat_map(|agent| self.robots()[agent].patrol.route.points());
        Rect::from_points(&Vec::from_iter(points.map(Point::on_canvas)))
    }

    /// Returns spots that are clear of the agents and of each other, from the middle outwards.
    fn free_spots(&self, round: u32) -> impl Iterator<Item = Point> {
        let middle = self.area_of(0..self.robots().len()).center();
        let taken: Vec<Pos2> = (0..self.robots().len()).map(|agent| self.place_of(agent, round).on_canvas()).collect();
        let is_free = move |spot: &Pos2| taken.iter().all(|place| place.distance(*spot) > 0.6 * SPACING);
        (0..).map(move |index| (middle + sunflower(index)).round()).filter(is_free).map(Point::near)
    }
}

impl Edit {
    /// Returns the edits by which an agent joins a radio world, and stands at this place.
    pub fn joining_at(agent: &Agent, place: Point) -> [Self; 2] {
        [Self::AddAgent(agent.clone()), Self::SetRoute(agent.name.clone(), Route::standing_at(place))]
    }
}
