//! What a radio world adds to the picture: agents that glide, and the circles and routes that matter.

use std::f32::consts::TAU;

use emath::{Align2, Pos2, Vec2};

use super::geometry::{Geometry, line_crosses, usual_spacing};
use super::labels::Labels;
use super::shown_world::ShownWorld;
use crate::network::layout::SPACING;
use crate::network::radio::{Fleet, Point};
use crate::network::{AgentIndex, Edit, Network};
use crate::picture::shapes::picture::{Pen, Picture, TextStyle};
use crate::picture::shapes::theme::Theme;
use crate::scene::Selection;
use crate::words::amount;

/// With more hidden liars than this, their circles would hide the network, and none is drawn unasked.
const MOST_HIDDEN: usize = 12;
/// Up to this many routes are always drawn, and so are the circles of as many liars that are hidden only at times.
const A_FEW: usize = 3;

/// A radio world as it would be if a gesture ended now.
pub struct HeldFleet {
    pub fleet: Fleet,
    pub network: Network,
    /// The agent whose place, range or route is held.
    pub agent: AgentIndex,
    pub holds_range: bool,
}

impl HeldFleet {
    /// Returns none unless the edit is of a range or a route.
    pub fn after(edit: &Edit, fleet: &Fleet, round: u32) -> Option<Self> {
        let agent = fleet.agents().find(edit.robot_name()?)?;
        let fleet = fleet.edited(round, std::slice::from_ref(edit));
        Some(Self { network: fleet.network_in(round), fleet, agent, holds_range: matches!(edit, Edit::SetRange(..)) })
    }
}

/// An agent's range, on the screen.
#[derive(Clone, Copy, Debug)]
pub struct Circle {
    pub agent: AgentIndex,
    pub centre: Pos2,
    pub radius: f32,
}

impl Circle {
    /// Returns where the handle may stand, the best place first. That of a range too short to see stands beside its
    /// agent.
    fn handle_places(self, geometry: &Geometry) -> impl Iterator<Item = Pos2> {
        let radius = self.radius.max(geometry.outer_ring(self.agent) + 12.0);
        let turns = (0..24u8).map(|step| f32::from(step.div_ceil(2)) / 24.0 * if step % 2 == 0 { 1.0 } else { -1.0 });
        let places = turns.map(move |turn| self.centre + Vec2::angled(turn * TAU) * radius);
        places.filter(|&at| geometry.uncovered.shrink(12.0).contains(at) && geometry.agent_at(at, 14.0).is_none())
    }

    /// Returns none if no free part of the circle is in view.
    pub fn handle(self, geometry: &Geometry) -> Option<Pos2> {
        let links: Vec<_> = geometry.arrows.iter().filter(|_| geometry.is_sparse()).map(|it| it.points()).collect();
        let has_room_for_label = |at: &Pos2| {
            let room = emath::Rect::from_center_size(*at, Vec2::new(220.0, 50.0));
            geometry.uncovered.contains_rect(room) && !links.iter().any(|link| line_crosses(link, room))
        };
        self.handle_places(geometry).find(has_room_for_label).or_else(|| self.handle_places(geometry).next())
    }

    fn outline(self) -> Vec<Pos2> {
        // With this many corners, no side lies more than a tenth of a point inside the circle.
        let corners = (7.1 * self.radius.sqrt()).clamp(24.0, 1024.0) as u16;
        let at = |corner: u16| self.centre + Vec2::angled(TAU * f32::from(corner) / f32::from(corners)) * self.radius;
        (0..=corners).map(at).collect()
    }
}

/// Draws the square by which a corner of a route is dragged. The one that a press would pick up `is_hot`.
pub fn draw_corner(picture: &mut Picture, theme: &Theme, at: Pos2, is_hot: bool) {
    let square = emath::Rect::from_pos(at).expand(if is_hot { 7.0 } else { 5.5 });
    picture.fill(square, 0.0, theme.text);
    if !is_hot {
        picture.fill(square.shrink(1.6), 0.0, theme.canvas);
    }
}

impl ShownWorld<'_> {
    /// Returns the fleet as it is drawn. While the truth is hidden there is none, since places would give names away.
    pub fn fleet(&self) -> Option<&Fleet> {
        let fleet = self.state.fleet().filter(|_| self.disguise.is_none())?;
        Some(self.held_fleet().map_or(fleet, |held| &held.fleet))
    }

    fn held_fleet(&self) -> Option<&HeldFleet> {
        self.hand.held_fleet.filter(|_| self.disguise.is_none())
    }

    /// Returns the network whose links are drawn. During a gesture, those are the links that its end would leave.
    pub(super) fn network_on_screen(&self) -> &Network {
        self.held_fleet().map_or(self.network(), |held| &held.network)
    }

    /// Returns where each agent is drawn, and the spacing that decides their size.
    pub(super) fn robot_places(&self) -> Option<(Vec<Pos2>, f32)> {
        let fleet = self.fleet()?;
        let glide = if self.held_fleet().is_some() { 1.0 } else { self.glide };
        let place = |agent| fleet.place_on_the_way(agent, self.state.round, glide).on_canvas();
        // The size must hold still while agents move. It is modest, so that there is room for a link at close range.
        let robots = self.state.fleet()?.robots().iter();
        let starts: Vec<Pos2> = robots.map(|robot| robot.patrol.route.start().on_canvas()).collect();
        Some(((0..starts.len()).map(place).collect(), usual_spacing(&starts).min(0.85 * SPACING)))
    }

    /// Returns the agent whose circle and route have handles and labels.
    pub fn steered(&self) -> Option<AgentIndex> {
        self.fleet().filter(|_| self.followed.is_none())?;
        let selected = match &self.view.selection {
            Selection::Agent(name) => self.network().find(name),
            _ => None,
        };
        self.held_fleet().map(|held| held.agent).or(selected)
    }

    /// Returns the agents that the pointer is on, or that a script points out.
    fn pointed_at(&self) -> impl Iterator<Item = AgentIndex> {
        let highlighted = self.view.highlight.iter().filter_map(|name| self.network().find(name));
        self.hand.hovered_agents.iter().copied().chain(highlighted).take(MOST_HIDDEN)
    }

    fn hidden_liars(&self) -> &[AgentIndex] {
        let Some(assumptions) = self.marks.assumptions else { return &[] };
        match (assumptions.unobserved_at_times.len(), assumptions.unobserved.len()) {
            (1..=A_FEW, _) => &assumptions.unobserved_at_times,
            (_, ..=MOST_HIDDEN) => &assumptions.unobserved,
            _ => &[],
        }
    }

    /// Returns the circles that matter: those of the selected agent or the selected link's sender, of the agents that
    /// are pointed at, and of hidden liars.
    pub fn circles(&self, geometry: &Geometry) -> Vec<Circle> {
        let Some(fleet) = self.fleet().filter(|_| self.followed.is_none()) else { return Vec::new() };
        let mut agents: Vec<AgentIndex> = self.steered().into_iter().chain(self.pointed_at()).collect();
        agents.extend(self.view.link_in_question(self.state).map(|(sender, _)| sender));
        agents.extend(self.hidden_liars());
        agents.sort_unstable();
        agents.dedup();
        let circle = |agent: AgentIndex| {
            let centre = *geometry.centres.get(agent)?;
            // A circle that holds the whole view looks the same however large it is.
            let largest = centre.distance(geometry.viewport.center()) + geometry.viewport.size().length();
            let radius = (fleet.range_of(agent) as f32 * geometry.transform.scale).min(largest);
            Some(Circle { agent, centre, radius })
        };
        agents.into_iter().filter_map(circle).collect()
    }

    /// Returns the routes that matter, as closed lines on the screen.
    fn routes(&self, geometry: &Geometry) -> Vec<(AgentIndex, Vec<Pos2>)> {
        let Some(fleet) = self.fleet() else { return Vec::new() };
        let route_of = |agent: AgentIndex| &fleet.robots()[agent].patrol.route;
        let mut agents: Vec<_> = (0..fleet.robots().len()).filter(|&agent| route_of(agent).length() > 0.0).collect();
        if agents.len() > A_FEW {
            let singled_out: Vec<_> = self.steered().into_iter().chain(self.pointed_at()).collect();
            agents.retain(|agent| singled_out.contains(agent));
        }
        let line = |agent: AgentIndex| {
            let mut line: Vec<Pos2> = route_of(agent).corners().map(|corner| geometry.screen_from(corner)).collect();
            // The way back of a route with two corners would fill the gaps between the dashes of the way there.
            if line.len() > 2 {
                line.push(line[0]);
            }
            (agent, line)
        };
        agents.into_iter().map(line).collect()
    }

    /// Returns the corners that can be dragged, which are those of the steered agent's route that no agent stands on.
    pub fn corners(&self, geometry: &Geometry) -> Vec<Point> {
        let Some((fleet, agent)) = self.fleet().zip(self.steered()) else { return Vec::new() };
        let corners = fleet.robots()[agent].patrol.route.corners();
        corners.filter(|&corner| geometry.agent_at(geometry.screen_from(corner), 0.0).is_none()).collect()
    }

    /// Draws the circles and the routes, which lie under all else, and has the labels keep off them.
    pub(super) fn draw_circles_and_routes(&self, picture: &mut Picture, labels: &mut Labels<'_>) {
        let (theme, geometry) = (self.theme, labels.geometry);
        for circle in self.circles(geometry).into_iter().filter(|circle| circle.radius > 0.0) {
            let colour = theme.verdict(self.network().is_legitimate(circle.agent));
            picture.disc(circle.centre, circle.radius, colour.gamma_multiply(0.07));
            picture.line(circle.outline(), Pen::new(1.4, colour.gamma_multiply(0.65)));
            labels.avoid_line(circle.outline());
        }
        for (agent, line) in self.routes(geometry) {
            let colour = if Some(agent) == self.steered() { theme.muted } else { theme.inert };
            picture.line(line.iter().copied(), Pen::new(1.4, colour).dashed(3.0, 4.0));
            labels.avoid_line(line);
        }
    }

    /// Draws the steered agent's handles, with the figure of its range and the name of its route.
    pub(super) fn draw_radio_handles(&self, picture: &mut Picture, labels: &mut Labels<'_>) {
        let Some((fleet, agent)) = self.fleet().zip(self.steered()) else { return };
        let (theme, geometry) = (self.theme, labels.geometry);
        let style = TextStyle::new(self.text_size(13.0, 13.0), theme.muted);
        let mut write_beside = |picture: &mut Picture, places: &[Pos2], text: &str| {
            if let Some(rect) = labels.claim_near(places, Picture::tag_size(style, text)) {
                picture.tag(rect.center(), Align2::CENTER_CENTER, style, text, theme.label_patch());
            }
        };
        let circle = self.circles(geometry).into_iter().find(|circle| circle.agent == agent);
        // While the range is held, the pointer is its handle, and the note tells its figure.
        let is_held = self.held_fleet().is_some_and(|held| held.holds_range);
        if let Some(handle) = circle.filter(|_| !is_held).and_then(|circle| circle.handle(geometry)) {
            picture.disc(handle, 6.0, theme.text);
            write_beside(picture, &[handle], &format!("Range {}", amount(fleet.range_of(agent).round())));
        }
        let corners: Vec<Pos2> = self.corners(geometry).into_iter().map(|it| geometry.screen_from(it)).collect();
        for &corner in &corners {
            draw_corner(picture, theme, corner, false);
        }
        write_beside(picture, &corners[..corners.len().min(4)], &format!("{}'s route", self.short_name(agent)));
    }
}

impl Geometry {
    pub fn screen_from(&self, point: Point) -> Pos2 {
        self.transform.screen_from_scene(point.on_canvas())
    }

    /// Returns the place in the scene that lies under a point of the screen, in whole units.
    pub fn point_under(&self, at: Pos2) -> Point {
        Point::near(self.transform.scene_from_screen(at).round())
    }
}
