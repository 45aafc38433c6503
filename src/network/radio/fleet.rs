//! The agents of a radio world, with the ranges and routes that the edits so far have given them.

use std::sync::Arc;

use super::hearing::{Hearing, RadioRange};
use super::route::{Point, Route};
use super::settings::Radio;
use crate::network::{AgentIndex, Edit, Link, Network};
use crate::protocol::Name;

/// A route, and when an agent set out on it.
#[derive(Clone, Debug, PartialEq)]
pub struct Patrol {
    pub route: Route,
    /// In this round, the agent is on the route's first point.
    since: u32,
}

impl Patrol {
    #[inline]
    pub fn travelled_by(&self, round: u32, speed: f64) -> f64 {
        speed * f64::from(round.saturating_sub(self.since))
    }

    fn place_in(&self, round: u32, speed: f64) -> Point {
        self.route.place_after(self.travelled_by(round, speed))
    }
}

/// What an agent has in a radio world, beside its name and its role.
#[derive(Clone, Debug, PartialEq)]
pub struct Robot {
    pub range: RadioRange,
    pub patrol: Patrol,
    /// Where the agent was in the round before its patrol began, if it was there already. It glides from there.
    came_from: Option<Point>,
}

/// A fleet holds from one round with edits to the next. It tells where everybody is in each of those rounds, and so who
/// hears whom.
#[derive(Clone, Debug, PartialEq)]
pub struct Fleet {
    radio: Arc<Radio>,
    /// This network has no links.
    agents: Arc<Network>,
    robots: Vec<Robot>,
}

impl Fleet {
    /// Returns the fleet before the edits of round 0.
    pub fn new(radio: Arc<Radio>, agents: Arc<Network>) -> Self {
        let robots = agents.agents().map(|agent| Self::robot_as_listed(&radio, &agent.name, 0)).collect();
        Self { radio, agents, robots }
    }

    fn robot_as_listed(radio: &Radio, name: &Name, since: u32) -> Robot {
        Robot {
            range: RadioRange::new(radio.ranges.get(name).copied().unwrap_or(radio.range)),
            // An agent that joins may get its route from the edit that follows.
            patrol: Patrol { route: radio.routes.get(name).cloned().unwrap_or_default(), since },
            came_from: None,
        }
    }

    /// Makes an edit of this round. Its range or route must be valid. One that names no agent here changes nothing.
    pub fn apply(&mut self, round: u32, edit: &Edit) {
        match edit {
            Edit::SetRange(name, range) => {
                if let Some(agent) = self.agents.find(name) {
                    self.robots[agent].range = RadioRange::new(*range);
                }
            }
            Edit::SetRoute(name, route) => {
                if let Some(agent) = self.agents.find(name) {
                    let robot = &mut self.robots[agent];
                    if robot.patrol.since < round {
                        robot.came_from = Some(robot.patrol.place_in(round - 1, self.radio.speed));
                    }
                    robot.patrol = Patrol { route: route.clone(), since: round };
                }
            }
            Edit::AddAgent(agent) => {
                if Arc::make_mut(&mut self.agents).apply(edit).is_ok() {
                    self.robots.push(Self::robot_as_listed(&self.radio, &agent.name, round));
                }
            }
            Edit::RemoveAgent(name) => {
                if let Some(agent) = self.agents.find(name)
                    && Arc::make_mut(&mut self.agents).apply(edit).is_ok()
                {
                    self.robots.remove(agent);
                }
            }
            Edit::SetRole(..) => drop(Arc::make_mut(&mut self.agents).apply(edit)),
            Edit::AddLink(..) | Edit::RemoveLink(..) => {}
        }
    }

    /// Returns the fleet as it would be after these edits of this round.
    pub fn edited(&self, round: u32, edits: &[Edit]) -> Self {
        let mut fleet = self.clone();
        for edit in edits {
            fleet.apply(round, edit);
        }
        fleet
    }

    pub fn radio(&self) -> &Radio {
        &self.radio
    }

    /// Returns the agents without any links. They have the same indices as in [`Self::network_in`].
    pub fn agents(&self) -> &Arc<Network> {
        &self.agents
    }

    pub fn robots(&self) -> &[Robot] {
        &self.robots
    }

    pub fn range_of(&self, agent: AgentIndex) -> f64 {
        self.robots[agent].range.distance()
    }

    pub fn moves(&self, agent: AgentIndex) -> bool {
        self.radio.speed > 0.0 && self.robots[agent].patrol.route.length() > 0.0
    }

    pub fn has_movement(&self) -> bool {
        (0..self.robots.len()).any(|agent| self.moves(agent))
    }

    pub fn place_of(&self, agent: AgentIndex, round: u32) -> Point {
        self.robots[agent].patrol.place_in(round, self.radio.speed)
    }

    /// Returns where to draw an agent that has come this `share` of the way from its place of the round before.
    pub fn place_on_the_way(&self, agent: AgentIndex, round: u32, share: f64) -> Point {
        let Robot { patrol, came_from, .. } = &self.robots[agent];
        let place = self.place_of(agent, round);
        let before = if round > patrol.since { Some(self.place_of(agent, round - 1)) } else { *came_from };
        before.filter(|_| share < 1.0).map_or(place, |before| before.towards(place, share))
    }

    /// Returns the agent's route, written from where it is in this round. Setting that route changes nothing.
    pub fn route_from(&self, agent: AgentIndex, round: u32) -> Route {
        let patrol = &self.robots[agent].patrol;
        patrol.route.restarted_after(patrol.travelled_by(round, self.radio.speed))
    }

    /// Returns a radio under which the agents begin round 0 as they are in this round.
    pub fn radio_starting_in(&self, round: u32) -> Radio {
        let mut radio = Radio { ranges: Default::default(), routes: Default::default(), ..*self.radio };
        for agent in 0..self.robots.len() {
            let name = self.agents.name(agent);
            radio.routes.insert(name.clone(), self.route_from(agent, round));
            if self.range_of(agent) != radio.range {
                radio.ranges.insert(name.clone(), self.range_of(agent));
            }
        }
        radio
    }

    pub fn has_link(&self, (sender, receiver): Link, round: u32) -> bool {
        let range = self.robots[sender].range;
        sender != receiver && range.reaches(self.place_of(sender, round), self.place_of(receiver, round))
    }

    /// Returns a grid that suits this fleet. It has not listened yet.
    pub fn hearing(&self) -> Hearing {
        let places: Vec<Point> = self.robots.iter().flat_map(|robot| robot.patrol.route.points()).collect();
        let mut ranges: Vec<f64> = self.robots.iter().map(|robot| robot.range.distance()).collect();
        ranges.sort_unstable_by(f64::total_cmp);
        Hearing::new(self.robots.len(), &places, ranges[ranges.len() / 2])
    }

    /// Has `hearing` find all links of this round.
    pub fn listen(&self, hearing: &mut Hearing, round: u32) {
        let everybody: Vec<AgentIndex> = (0..self.robots.len()).collect();
        let agents: Vec<_> = everybody.iter().map(|&it| (self.place_of(it, round), self.robots[it].range)).collect();
        hearing.listen(&agents, &everybody);
    }

    /// Returns the agents with the links of this round. A round that is past the limit on links has none. No run goes
    /// on into such a round: see `Setup::check_link_limit`.
    pub fn network_in(&self, round: u32) -> Network {
        let mut hearing = self.hearing();
        self.listen(&mut hearing, round);

        let links_into = |receiver| hearing.senders_of(receiver).iter().map(move |&sender| (sender as usize, receiver));
        self.agents.with_links((0..self.robots.len()).flat_map(links_into))
    }
}
