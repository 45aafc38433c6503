//! How a script's edit of a range or a route is acted out: the edit grows, as it does under a user's pointer.

use crate::network::Edit;
use crate::network::radio::{Fleet, Point, Route};
use crate::protocol::Name;

#[derive(Clone, Debug, PartialEq)]
pub enum Steering {
    /// The edge of the agent's circle is dragged. `centre` is where the agent stands.
    Range { agent: Name, centre: Point, from: f64, to: f64 },
    /// The agent is dragged, or a corner of its route. Each point goes to the one at the same position in the list.
    Drag { agent: Name, from: Vec<Point>, to: Vec<Point> },
    /// A new route is drawn, from corner to corner.
    Draw { agent: Name, corners: Vec<Point> },
}

impl Steering {
    /// Returns none for an edit of another kind. `fleet` is the one that the edit finds.
    pub fn of(edit: &Edit, fleet: &Fleet, round: u32) -> Option<Self> {
        let agent = edit.robot_name()?.clone();
        let index = fleet.agents().find(&agent)?;
        let here = fleet.place_of(index, round);
        match edit {
            Edit::SetRange(_, to) => Some(Self::Range { agent, centre: here, from: fleet.range_of(index), to: *to }),
            Edit::SetRoute(_, route) => {
                let old = fleet.route_from(index, round);
                let to: Vec<Point> = route.points().collect();
                if old.points().len() == to.len() {
                    Some(Self::Drag { agent, from: old.points().collect(), to })
                } else if route.start() != here {
                    Some(Self::Drag { agent, from: route.starting_at(here).points().collect(), to })
                } else {
                    Some(Self::Draw { agent, corners: to })
                }
            }
            _ => None,
        }
    }

    /// Returns the edit as far as it has come, from 0 to 1, and where the pointer is then.
    pub fn so_far(&self, share: f64) -> (Edit, Point) {
        match self {
            Self::Range { agent, centre, from, to } => {
                let range = if share < 1.0 { from + (to - from) * share } else { *to };
                (Edit::SetRange(agent.clone(), range), Point::new(centre.x - range, centre.y))
            }
            Self::Drag { agent, from, to } => {
                let on_the_way =
                    |(from, to): (&Point, &Point)| if share < 1.0 { from.towards(*to, share) } else { *to };
                let points: Vec<Point> = from.iter().zip(to).map(on_the_way).collect();
                let held = from.iter().zip(to).position(|(from, to)| from != to).unwrap_or(0);
                (Edit::SetRoute(agent.clone(), Route::through(&points)), points[held])
            }
            Self::Draw { agent, corners } => {
                let legs = share * (corners.len() - 1) as f64;
                let mut points = corners[..=legs as usize].to_vec();
                if let Some(&next) = corners.get(points.len()) {
                    points.push(points[points.len() - 1].towards(next, legs.fract()));
                }
                (Edit::SetRoute(agent.clone(), Route::through(&points)), points[points.len() - 1])
            }
        }
    }
}
