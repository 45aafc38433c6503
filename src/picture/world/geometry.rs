//! Where agents and links lie on the screen, for drawing and for pointing alike.

use emath::{Pos2, Rect};

use crate::network::layout::{FEW_LINKS, SPACING};
use crate::network::{AgentIndex, Link, Network};
use crate::picture::ScreenTransform;

/// More links than this would be a blot, so an even sample stands for them.
const MOST_LINKS: usize = 900;

/// A diamond's corner lies this many radii out, which gives it a circle's weight.
pub const DIAMOND: f32 = 1.27;

/// A link from rim to rim, as a quadratic curve.
#[derive(Clone, Copy, Debug)]
pub struct Arrow {
    pub link: Link,
    pub from: Pos2,
    control: Pos2,
    pub to: Pos2,
    is_bent: bool,
    /// It touches an agent in focus.
    pub is_focused: bool,
}

impl Arrow {
    pub fn at(&self, along: f32) -> Pos2 {
        self.from.lerp(self.control, along).lerp(self.control.lerp(self.to, along), along)
    }

    pub fn points(&self) -> Vec<Pos2> {
        let steps = if self.is_bent { 16 } else { 1 };
        (0..=steps).map(|step| self.at(step as f32 / steps as f32)).collect()
    }

    /// The point that lies this far in from the receiver's end, or from the sender's, but not beyond a third of the
    /// way.
    pub fn near_end(&self, at_head: bool, distance: f32) -> Pos2 {
        let share = (distance / self.from.distance(self.to).max(1.0)).min(1.0 / 3.0);
        self.at(if at_head { 1.0 - share } else { share })
    }

    pub(in crate::picture) fn crosses(&self, rect: Rect) -> bool {
        Rect::from_points(&[self.from, self.control, self.to]).intersects(rect) && line_crosses(&self.points(), rect)
    }

    pub(in crate::picture) fn distance(&self, point: Pos2) -> f32 {
        distance_to_line(&self.points(), point)
    }
}

/// Returns whether any part of the line through these points lies in the rectangle.
pub fn line_crosses(line: &[Pos2], rect: Rect) -> bool {
    let corners = [rect.left_top(), rect.right_top(), rect.right_bottom(), rect.left_bottom()];
    line.windows(2).any(|ends| {
        let sides = corners.map(|corner| (ends[1] - ends[0]).rot90().dot(corner - ends[0]));
        let is_all_on_one_side = sides.iter().all(|&side| side > 0.0) || sides.iter().all(|&side| side < 0.0);
        Rect::from_two_pos(ends[0], ends[1]).intersects(rect) && !is_all_on_one_side
    })
}

fn distance_to_line(line: &[Pos2], point: Pos2) -> f32 {
    line.windows(2).map(|ends| nearest_on(ends[0], ends[1], point).distance(point)).fold(f32::INFINITY, f32::min)
}

fn nearest_on(from: Pos2, to: Pos2, point: Pos2) -> Pos2 {
    from.lerp(to, ((point - from).dot(to - from) / from.distance_sq(to).max(1e-6)).clamp(0.0, 1.0))
}

/// Where the agents stand in the scene, and what follows from that for the whole picture.
pub struct Standing<'a> {
    pub places: &'a [Pos2],
    /// The usual distance from an agent to the nearest one, which decides the size of all.
    pub spacing: f32,
    /// Links do not bend round agents that move, since they would flip from side to side.
    pub is_moving: bool,
}

impl<'a> Standing<'a> {
    pub fn still(places: &'a [Pos2]) -> Self {
        Self { places, spacing: usual_spacing(places), is_moving: false }
    }
}

pub struct Geometry {
    pub transform: ScreenTransform,
    pub viewport: Rect,
    /// The part of the viewport in which labels and notes may lie, since no button covers it.
    pub uncovered: Rect,
    pub centres: Vec<Pos2>,
    pub radius: f32,
    /// The usual distance from an agent to the nearest one.
    pub spacing: f32,
    pub arrows: Vec<Arrow>,
    /// How many links are in view, drawn or not.
    pub links_in_view: usize,
    is_diamond: Vec<bool>,
    is_moving: bool,
}

impl Geometry {
    /// The links of agents in `focus` are always drawn. With `only_focus`, no others are, and all agents are circles.
    pub fn new(
        network: &Network,
        Standing { places, spacing, is_moving }: Standing<'_>,
        transform: ScreenTransform,
        viewport: Rect,
        focus: &[AgentIndex],
        only_focus: bool,
    ) -> Self {
        let spacing = spacing * transform.scale;
        let largest = (viewport.size().min_elem() / 17.0).clamp(14.0, 32.0);
        let mut geometry = Self {
            transform,
            viewport,
            uncovered: viewport,
            centres: places.iter().map(|&place| transform.screen_from_scene(place)).collect(),
            radius: (0.4 * spacing - 0.8).min(6.0 + 0.15 * spacing).clamp(1.0, largest),
            spacing,
            arrows: Vec::new(),
            links_in_view: 0,
            is_moving,
            is_diamond: (0..network.len()).map(|agent| !only_focus && !network.is_legitimate(agent)).collect(),
        };
        let in_view: Vec<bool> = geometry.centres.iter().map(|&centre| viewport.contains(centre)).collect();
        let is_focused = |(sender, receiver): Link| focus.contains(&sender) || focus.contains(&receiver);
        let is_few = network.link_count() <= FEW_LINKS;
        let wanted =
            |&link: &Link| if only_focus { is_focused(link) } else { is_few || in_view[link.0] || in_view[link.1] };
        geometry.links_in_view = network.links().filter(wanted).count();
        // Chosen by their ends, so that the sample holds still while links come and go.
        let share = (MOST_LINKS << 16) / geometry.links_in_view.max(1);
        let is_sampled = |(sender, receiver): Link| {
            ((sender << 14 | receiver) as u32).wrapping_mul(0x9e37_79b1) as usize >> 16 < share
        };
        let drawn = network.links().filter(wanted).filter(|&link| is_sampled(link) || is_focused(link));
        let arrow = |link: Link| {
            let is_mutual = (geometry.is_sparse() || is_focused(link)) && network.has_link((link.1, link.0));
            Arrow { is_focused: is_focused(link), ..geometry.arrow(link, is_mutual) }
        };
        geometry.arrows = drawn.map(arrow).collect();
        geometry
    }

    pub fn is_sparse(&self) -> bool {
        self.links_in_view <= FEW_LINKS
    }

    pub fn is_diamond(&self, agent: AgentIndex) -> bool {
        self.is_diamond[agent]
    }

    /// How far the agent reaches from its centre, at most.
    pub fn reach(&self, agent: AgentIndex) -> f32 {
        self.radius * if self.is_diamond[agent] { DIAMOND } else { 1.0 }
    }

    /// The space between an agent and a ring around it, and between one ring and the next.
    pub fn ring_gap(&self) -> f32 {
        (0.24 * self.radius).max(2.5)
    }

    /// How far the glow of an agent that is pointed out reaches beyond it.
    pub fn glow_width(&self) -> f32 {
        (0.67 * self.radius).max(7.0)
    }

    /// The radius of the outermost ring that the agent can wear.
    pub fn outer_ring(&self, agent: AgentIndex) -> f32 {
        self.reach(agent) + 1.8 * self.ring_gap()
    }

    /// How far the agent's shape reaches from its centre, on the way to `towards`.
    pub fn edge(&self, agent: AgentIndex, towards: Pos2) -> f32 {
        let way = (towards - self.centres[agent]).normalized();
        if self.is_diamond[agent] { self.reach(agent) / (way.x.abs() + way.y.abs()).max(1.0) } else { self.radius }
    }

    /// The point just outside the agent's rim, on the way to `towards`.
    pub fn rim(&self, agent: AgentIndex, towards: Pos2) -> Pos2 {
        let way = (towards - self.centres[agent]).normalized();
        self.centres[agent] + way * (self.edge(agent, towards) + 0.2 * self.radius)
    }

    /// The length of an arrowhead.
    pub fn head_size(&self) -> f32 {
        (0.56 * self.radius).clamp(5.5, 14.0)
    }

    /// Returns the bend for a link, which is `wanted` unless an agent is in the way. In that case it is the least bend
    /// that clears all agents, or else the one that leaves most room.
    fn bend_around_agents(&self, link: Link, wanted: f32) -> f32 {
        let (from, to) = (self.centres[link.0], self.centres[link.1]);
        let clearance = 1.5 * self.radius;
        let is_between = |centre: &Pos2| {
            let nearest = nearest_on(from, to, *centre);
            nearest.distance(from).min(nearest.distance(to)) > self.radius
        };
        let between: Vec<Pos2> = self.centres.iter().copied().filter(is_between).collect();
        let room_with = |bend: f32| {
            let control = from.lerp(to, 0.5) + (to - from).normalized().rot90() * bend;
            let points = Arrow { link, from, control, to, is_bent: bend != 0.0, is_focused: false }.points();
            let distance = |&centre: &Pos2| distance_to_line(&points, centre);
            between.iter().map(distance).fold(clearance, f32::min)
        };
        let mut best = (room_with(wanted), wanted);
        for radii in [2.0, -2.0, 3.0, -3.0, 4.0, -4.0, 5.5, -5.5, 7.0, -7.0, 9.0, -9.0] {
            if best.0 >= clearance {
                break;
            }
            let bend = radii * self.radius;
            // Opposite links must keep to their own sides.
            if wanted == 0.0 || bend > 0.0 {
                let room = room_with(bend);
                if room > best.0 {
                    best = (room, bend);
                }
            }
        }
        best.1
    }

    /// Bends away from its opposite, and around agents in the way.
    pub fn arrow(&self, link: Link, is_mutual: bool) -> Arrow {
        let (from, to) = (self.centres[link.0], self.centres[link.1]);
        let left = (to - from).normalized().rot90();
        let mut bend = if is_mutual { (0.16 * from.distance(to)).min(1.6 * self.radius) } else { 0.0 };
        if self.is_sparse() && self.centres.len() <= 40 && !self.is_moving {
            bend = self.bend_around_agents(link, bend);
        }
        let control = from.lerp(to, 0.5) + left * bend;
        let (from, to) = (self.rim(link.0, control), self.rim(link.1, control));
        let control = if bend == 0.0 { from.lerp(to, 0.5) } else { control };
        Arrow { link, from, control, to, is_bent: bend != 0.0, is_focused: false }
    }

    /// The nearest agent whose shape, widened by `slack`, holds the point.
    pub fn agent_at(&self, point: Pos2, slack: f32) -> Option<AgentIndex> {
        self.agent_near(point, slack, None)
    }

    /// Like [`Self::agent_at`], but it looks past `except`.
    pub fn agent_near(&self, point: Pos2, slack: f32, except: Option<AgentIndex>) -> Option<AgentIndex> {
        let distance = |agent: AgentIndex| self.centres[agent].distance(point);
        let near = (0..self.centres.len())
            .rev()
            .filter(|&agent| Some(agent) != except && distance(agent) <= self.reach(agent) + slack);
        near.min_by(|&a, &b| distance(a).total_cmp(&distance(b)))
    }

    /// Returns the link under the point. In a crowd of links, only those that are drawn in full can be pointed at.
    /// Otherwise the pointer could never reach the background.
    pub fn link_at(&self, point: Pos2) -> Option<&Arrow> {
        const SLACK: f32 = 10.0;
        let near =
            self.clear_arrows().map(|arrow| (arrow.distance(point), arrow)).filter(|(distance, _)| *distance <= SLACK);
        near.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, arrow)| arrow)
    }

    /// The links that can be pointed at and that cross the line between two points.
    pub fn links_across(&self, from: Pos2, to: Pos2) -> impl Iterator<Item = Link> + '_ {
        let parts = |a: Pos2, b: Pos2, c: Pos2, d: Pos2| (b - a).rot90().dot(c - a) * (b - a).rot90().dot(d - a) <= 0.0;
        let crosses = move |ends: &[Pos2]| parts(from, to, ends[0], ends[1]) && parts(ends[0], ends[1], from, to);
        self.clear_arrows().filter(move |arrow| arrow.points().windows(2).any(crosses)).map(|arrow| arrow.link)
    }

    fn clear_arrows(&self) -> impl Iterator<Item = &Arrow> {
        self.arrows.iter().filter(|arrow| self.is_clear(arrow))
    }

    /// Returns whether the link is drawn in full, and not as one faint line of a crowd.
    pub fn is_clear(&self, arrow: &Arrow) -> bool {
        self.is_sparse() || arrow.is_focused || self.is_short(arrow)
    }

    /// Returns whether the link joins close neighbours that are large enough to tell apart.
    fn is_short(&self, arrow: &Arrow) -> bool {
        self.links_in_view <= MOST_LINKS && self.radius >= 4.0 && (arrow.to - arrow.from).length() < 1.1 * self.spacing
    }
}

/// The median, over a sample of agents, of the distance to the nearest other one.
pub(super) fn usual_spacing(places: &[Pos2]) -> f32 {
    let nearest = |place: &Pos2| {
        places.iter().map(|other| other.distance_sq(*place)).filter(|&it| it > 0.0).fold(f32::MAX, f32::min)
    };
    let mut gaps: Vec<f32> = places.iter().step_by(places.len() / 32 + 1).map(nearest).collect();
    gaps.sort_by(f32::total_cmp);
    let median = gaps.get(gaps.len() / 2).filter(|&&gap| gap < f32::MAX).map_or(SPACING, |gap| gap.sqrt());
    // A handful of agents keep their size while one is dragged close to another.
    if places.len() <= 12 { median.max(SPACING) } else { median }
}
