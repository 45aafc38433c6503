//! The drags of a radio world: of an agent, of the edge of a circle, and of a corner of a route.

use std::sync::Arc;

use bevy_egui::egui::{Pos2, Vec2};

use crate::network::radio::{Fleet, Point, Route};
use crate::network::{AgentIndex, Edit};
use crate::picture::{Circle, Geometry, ShownWorld};
use crate::protocol::Name;
use crate::words::{amount, short};

/// A press may miss a circle's edge by this many points, and a handle by a little more.
const EDGE_SLACK: f32 = 11.0;
const HANDLE_SLACK: f32 = 16.0;

/// A radio world as it was last drawn, with what can be taken hold of beside its agents.
pub struct DrawnRadio {
    pub fleet: Arc<Fleet>,
    pub round: u32,
    circles: Vec<Circle>,
    /// The selected agent, whose circle has a handle and whose route has these corners.
    steered: Option<AgentIndex>,
    corners: Vec<Point>,
}

/// A part of a radio world that is neither an agent nor a link.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RadioGrip {
    Edge(AgentIndex),
    Corner(AgentIndex, Point),
}

impl RadioGrip {
    pub fn agent(self) -> AgentIndex {
        let (Self::Edge(agent) | Self::Corner(agent, _)) = self;
        agent
    }
}

impl DrawnRadio {
    /// Returns none without a radio, and while the truth is hidden.
    pub fn of(world: &ShownWorld<'_>, geometry: &Geometry) -> Option<Self> {
        Some(Self {
            fleet: world.state.fleet().filter(|_| world.disguise.is_none())?.clone(),
            round: world.state.round,
            circles: world.circles(geometry),
            steered: world.steered(),
            corners: world.corners(geometry),
        })
    }

    /// Returns the handle under the point, or else the nearest edge of a circle.
    pub fn grip(&self, geometry: &Geometry, point: Pos2) -> Option<RadioGrip> {
        let mut near = Vec::new();
        if let Some(agent) = self.steered {
            let corners = self.corners.iter().map(|&it| (RadioGrip::Corner(agent, it), geometry.screen_from(it)));
            let handle = self.circle_of(agent).and_then(|circle| circle.handle(geometry));
            for (grip, at) in corners.chain(handle.map(|at| (RadioGrip::Edge(agent), at))) {
                near.push((at.distance(point) - HANDLE_SLACK, grip));
            }
        }
        if near.iter().all(|(miss, _)| *miss > 0.0) {
            let miss = |circle: &Circle| (circle.centre.distance(point) - circle.radius).abs() - EDGE_SLACK;
            near.extend(self.circles.iter().map(|circle| (miss(circle), RadioGrip::Edge(circle.agent))));
        }
        near.into_iter().filter(|(miss, _)| *miss <= 0.0).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, grip)| grip)
    }

    pub fn circle_of(&self, agent: AgentIndex) -> Option<Circle> {
        self.circles.iter().copied().find(|circle| circle.agent == agent)
    }
}

/// What a drag holds. Each vector is the offset from the pointer to that thing, on the screen.
#[derive(Clone, Debug, PartialEq)]
pub enum SteeringHold {
    Agent(Name, Vec2),
    Range(Name),
    Corner(Name, Point, Vec2),
}

impl SteeringHold {
    /// Returns the edit that a release at this point would make, with a headline for it. Each route is written from
    /// where the agent is in this round, so that nobody jumps.
    pub fn edit(&self, radio: &DrawnRadio, geometry: &Geometry, pointer: Pos2) -> Option<(Edit, String)> {
        let (Self::Agent(name, _) | Self::Range(name) | Self::Corner(name, ..)) = self;
        let agent = radio.fleet.agents().find(name)?;
        let route = radio.fleet.route_from(agent, radio.round);
        let dropped_at = |offset: Vec2| geometry.point_under(geometry.viewport.clamp(pointer + offset));
        Some(match *self {
            Self::Agent(_, offset) => (
                Edit::SetRoute(name.clone(), route.starting_at(dropped_at(offset))),
                format!("Release to move {}", short(name)),
            ),
            Self::Range(_) => {
                let range = route.start().distance(geometry.point_under(pointer)).round();
                (
                    Edit::SetRange(name.clone(), range),
                    format!("Release to give {} the range {}", short(name), amount(range)),
                )
            }
            Self::Corner(_, corner, offset) => {
                let mut points: Vec<Point> = route.points().collect();
                // The first point is the agent itself, which may have reached the corner since the press.
                match points.iter().skip(1).position(|&point| point == corner) {
                    Some(index) => points[index + 1] = dropped_at(offset),
                    None => points.insert(1, dropped_at(offset)),
                }
                (Edit::SetRoute(name.clone(), Route::through(&points)), "Release to move this corner".into())
            }
        })
    }
}
