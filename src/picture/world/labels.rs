//! Finds room on the canvas for names, remarks and strips.

use emath::{Align2, Pos2, Rect, Vec2, vec2};

use super::geometry::line_crosses;
use crate::network::{AgentIndex, Link};
use crate::picture::{Arrow, Geometry, Picture, TextStyle, Theme};

/// A place that costs this much covers another label or a name, or is cut off, and is not taken.
const TOO_COSTLY: usize = 100;

pub(in crate::picture) struct Labels<'a> {
    pub geometry: &'a Geometry,
    pub taken: Vec<Rect>,
    /// A link that is being made, and is avoided like those that are there.
    coming: Option<Arrow>,
    /// Circles and routes, which are avoided like links.
    lines: Vec<Vec<Pos2>>,
}

impl<'a> Labels<'a> {
    pub fn new(geometry: &'a Geometry, taken: Vec<Rect>) -> Self {
        Self { geometry, taken, coming: None, lines: Vec::new() }
    }

    pub fn avoid_coming_link(&mut self, link: Link) {
        let mut arrow = self.geometry.arrow(link, false);
        arrow.is_focused = true;
        self.coming = Some(arrow);
    }

    pub fn avoid_line(&mut self, line: Vec<Pos2>) {
        self.lines.push(line);
    }

    /// Takes the place beside one of these handles at which a box of this size covers least.
    pub fn claim_near(&mut self, handles: &[Pos2], size: Vec2) -> Option<Rect> {
        const SIDES: [Align2; 8] = [
            Align2::LEFT_CENTER,
            Align2::CENTER_TOP,
            Align2::CENTER_BOTTOM,
            Align2::RIGHT_CENTER,
            Align2::LEFT_TOP,
            Align2::LEFT_BOTTOM,
            Align2::RIGHT_TOP,
            Align2::RIGHT_BOTTOM,
        ];
        let places =
            handles.iter().flat_map(|&handle| SIDES.map(|side| side.anchor_size(handle - 8.0 * side.to_sign(), size)));
        let best =
            places.min_by_key(|&rect| self.cost(rect, None)).filter(|&rect| self.cost(rect, None) < TOO_COSTLY)?;
        self.taken.push(best);
        Some(best)
    }

    /// Writes beside an agent, unless there is no room. `extra` moves it farther out.
    pub fn write(
        &mut self,
        picture: &mut Picture,
        theme: &Theme,
        agent: AgentIndex,
        style: TextStyle,
        text: &str,
        extra: f32,
    ) {
        if let Some(rect) = self.claim_beside(agent, Picture::tag_size(style, text), extra) {
            picture.tag(rect.center(), Align2::CENTER_CENTER, style, text, theme.label_patch());
        }
    }

    /// Takes the side or the corner of an agent at which a box of this size covers least.
    pub fn claim_beside(&mut self, agent: AgentIndex, size: Vec2, extra: f32) -> Option<Rect> {
        let centre = self.geometry.centres[agent];
        let away = self.geometry.reach(agent) + 1.15 * self.geometry.ring_gap() + 1.0 + extra;
        let slant = 0.72 * away;
        let slide = 0.3 * size;
        let places = [
            (Align2::CENTER_TOP, vec2(0.0, away)),
            (Align2::CENTER_BOTTOM, vec2(0.0, -away)),
            (Align2::LEFT_CENTER, vec2(away, 0.0)),
            (Align2::RIGHT_CENTER, vec2(-away, 0.0)),
            (Align2::CENTER_TOP, vec2(slide.x, away)),
            (Align2::CENTER_TOP, vec2(-slide.x, away)),
            (Align2::CENTER_BOTTOM, vec2(slide.x, -away)),
            (Align2::CENTER_BOTTOM, vec2(-slide.x, -away)),
            (Align2::LEFT_CENTER, vec2(away, slide.y)),
            (Align2::LEFT_CENTER, vec2(away, -slide.y)),
            (Align2::RIGHT_CENTER, vec2(-away, slide.y)),
            (Align2::RIGHT_CENTER, vec2(-away, -slide.y)),
            (Align2::LEFT_TOP, vec2(slant, slant)),
            (Align2::RIGHT_TOP, vec2(-slant, slant)),
            (Align2::LEFT_BOTTOM, vec2(slant, -slant)),
            (Align2::RIGHT_BOTTOM, vec2(-slant, -slant)),
        ];
        let mut best: Option<(usize, Rect)> = None;
        for (align, offset) in places {
            let rect = align.anchor_size(centre + offset, size);
            let cost = self.cost(rect, Some(agent));
            if best.is_none_or(|(least, _)| cost < least) {
                best = Some((cost, rect));
            }
            if cost == 0 {
                break;
            }
        }
        let (_, rect) = best.filter(|(cost, _)| *cost < TOO_COSTLY)?;
        self.taken.push(rect);
        Some(rect)
    }

    /// Whether a box in this place would hide a part of a link.
    pub fn hides_link(&self, rect: Rect) -> bool {
        self.geometry.is_sparse() && self.geometry.arrows.iter().any(|arrow| arrow.crosses(rect))
    }

    /// Takes a place on a link for a box of this size, or else one beside its sender.
    pub fn claim_on(&mut self, arrow: &Arrow, size: Vec2) -> Option<Rect> {
        let places = [0.5, 0.4, 0.6, 0.3, 0.2].map(|along| Rect::from_center_size(arrow.at(along), size));
        let best = places.into_iter().min_by_key(|&rect| self.cost(rect, None))?;
        if self.cost(best, None) >= TOO_COSTLY {
            return self.claim_beside(arrow.link.0, size, 0.0);
        }
        self.taken.push(best);
        Some(best)
    }

    /// Whether a box of this size on the link would leave its head and some of its line to be seen.
    pub fn leaves_link_visible(&self, arrow: &Arrow, size: Vec2) -> bool {
        let way = arrow.to - arrow.from;
        let hidden = (size / way.normalized().abs().max(Vec2::splat(1e-3))).min_elem();
        way.length() > hidden + 2.0 * self.geometry.head_size()
    }

    fn cost(&self, rect: Rect, owner: Option<AgentIndex>) -> usize {
        let geometry = self.geometry;
        let mut agents = 0;
        // A label that is as close to another agent as to its own would be read as the other's.
        let mut rivals = 0;
        let own_gap = owner.map_or(0.0, |agent| rect.distance_to_pos(geometry.centres[agent]) - geometry.reach(agent));
        for agent in (0..geometry.centres.len()).filter(|&agent| Some(agent) != owner) {
            let distance = rect.distance_to_pos(geometry.centres[agent]);
            if distance < geometry.reach(agent) {
                agents += 1;
            } else if distance < geometry.outer_ring(agent).max(geometry.reach(agent) + own_gap + 4.0) {
                rivals += 1;
            }
        }
        // A link that only grazes the box crowds it too.
        let crosses = |arrow: &&Arrow| arrow.crosses(rect.expand(3.0));
        // A number that lies on a link in focus would be read as that link's.
        let weight = |arrow: &Arrow| if arrow.is_focused { 4 } else { 1 };
        let arrows = geometry.arrows.iter().chain(&self.coming);
        let links = if geometry.is_sparse() { arrows.filter(crosses).map(weight).sum() } else { 0 };
        let links = links + self.lines.iter().filter(|line| line_crosses(line, rect)).count();
        let labels = self.taken.iter().filter(|other| other.intersects(rect)).count();
        // Two labels that touch are read as one.
        rivals += self.taken.iter().filter(|other| other.expand(5.0).intersects(rect)).count();
        // A large agent has its name on it, and counts as a label. In a crowd, anything covers some small ones.
        let hides_a_name = agents > 0 && geometry.radius >= 8.0;
        let is_cut_off = !geometry.uncovered.contains_rect(rect);
        (2 * links + rivals + 6 * agents).min(TOO_COSTLY - 1)
            + TOO_COSTLY * (labels + usize::from(hides_a_name || is_cut_off))
    }
}
