//! The handles that a link is dragged by, a link in mid-drag, and the note that says what dropping it will do.

use emath::{Align2, Pos2, Rect, Vec2, vec2};

use super::geometry::{DIAMOND, line_crosses};
use crate::network::AgentIndex;
use crate::picture::shapes::sheet::SMALLEST_TEXT;
use crate::picture::{Arrow, Geometry, Pen, Picture, Shape, ShownWorld, TextStyle, Theme, text};

const CALLOUT_PADDING: Vec2 = vec2(11.0, 7.0);
/// What it costs a note to hide one agent.
const HIDDEN_AGENT: u32 = 100_000;
/// A note moves this many points farther from the drag to keep off one link.
const HIDDEN_LINK: u32 = 90;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LinkDrag {
    /// The end that stays.
    pub anchor: AgentIndex,
    pub anchor_sends: bool,
    pub pointer: Pos2,
    /// The agent that the loose end has snapped to.
    pub over: Option<AgentIndex>,
}

impl LinkDrag {
    pub fn draw(&self, picture: &mut Picture, geometry: &Geometry, theme: &Theme) {
        let loose = self.over.map_or(self.pointer, |agent| geometry.rim(agent, geometry.centres[self.anchor]));
        let mut points = vec![geometry.rim(self.anchor, loose), loose];
        if !self.anchor_sends {
            points.reverse();
        }
        if loose.distance(geometry.centres[self.anchor]) > 1.3 * geometry.reach(self.anchor) {
            picture.arrow(points, Pen::new(2.4, theme.attention).dashed(3.0, 4.5), geometry.head_size().max(9.0));
        }
    }
}

/// A knob beside an agent, on the pointer's side, with an arrow that points away.
pub fn link_handle(
    picture: &mut Picture,
    theme: &Theme,
    geometry: &Geometry,
    agent: AgentIndex,
    pointer: Pos2,
    is_hot: bool,
) {
    let centre = geometry.centres[agent];
    let way =
        if pointer.distance(centre) < 0.3 * geometry.radius { Vec2::RIGHT } else { (pointer - centre).normalized() };
    let size = (0.32 * geometry.radius).clamp(6.0, 10.0);
    let at = centre + way * (geometry.edge(agent, centre + way) + 0.8 * size);
    picture.disc(at, size + 1.5, theme.canvas);
    picture.disc(at, size, if is_hot { theme.text } else { theme.muted });
    picture.arrow(vec![at - way * 0.6 * size, at + way * 0.7 * size], Pen::new(0.22 * size, theme.canvas), 0.8 * size);
}

/// A knob on one end of a link. The one that a press would pick up `is_hot`.
pub fn end_handle(picture: &mut Picture, theme: &Theme, at: Pos2, is_hot: bool) {
    picture.disc(at, if is_hot { 8.5 } else { 7.0 }, theme.canvas);
    if is_hot {
        picture.disc(at, 7.0, theme.text);
    } else {
        picture.ring(at, 5.0, Pen::new(2.0, theme.muted));
    }
}

/// Returns the place for the note that hides least, with what it costs. An agent that it hides costs more than any
/// distance from the end of the drag.
fn place_callout(size: Vec2, geometry: &Geometry, [start, end]: [Pos2; 2]) -> (u32, Rect) {
    const STEPS: u8 = 12;
    let within = geometry.uncovered;
    let agents: Vec<Pos2> = geometry.centres.iter().copied().filter(|&at| within.contains(at)).take(300).collect();
    // Among many links, any place hides some.
    let few_arrows = if geometry.arrows.len() <= 30 { &geometry.arrows[..] } else { &[] };
    let links: Vec<Vec<Pos2>> = few_arrows.iter().map(Arrow::points).collect();
    let cost = |rect: Rect| {
        let hidden = agents.iter().filter(|&&at| rect.distance_to_pos(at) < DIAMOND * geometry.radius + 2.0).count();
        let hides_drag = line_crosses(&[start, end], rect.expand(8.0)) || rect.distance_to_pos(end) < 28.0;
        let hidden_links = links.iter().filter(|points| line_crosses(points, rect)).count() as u32;
        HIDDEN_AGENT * (hidden.min(8) as u32 + u32::from(hides_drag))
            + HIDDEN_LINK * hidden_links
            + rect.distance_to_pos(end).max(42.0) as u32
    };
    // The margin leaves room for the ring that the canvas has while the keys are at work on it.
    let centres = within.shrink2((0.5 * size + vec2(10.0, 4.0)).min(0.5 * within.size()));
    let mut best = (u32::MAX, within);
    for row in 0..=STEPS {
        for column in 0..=STEPS {
            let share = vec2(column.into(), row.into()) / f32::from(STEPS);
            let rect = Rect::from_center_size(centres.lerp_inside(share), size);
            let cost = cost(rect);
            if cost < best.0 {
                best = (cost, rect);
            }
        }
    }
    best
}

/// The note of a drag, wrapped to one width and placed.
struct Callout {
    lines: Vec<(String, TextStyle)>,
    rect: Rect,
    cost: u32,
}

/// Draws a heading and further lines in a box, for a drag from one point to another. The box is made narrower, and
/// then its text smaller, if it would otherwise hide an agent.
pub fn callout(picture: &mut Picture, world: &ShownWorld<'_>, geometry: &Geometry, drag: [Pos2; 2], lines: &[String]) {
    let theme = world.theme;
    let lay_out = |(text_size, width): (f32, f32)| {
        let room = (geometry.uncovered.width() - 32.0).clamp(60.0, width);
        let mut wrapped = Vec::new();
        for (index, line) in lines.iter().enumerate() {
            let style = match index {
                0 => TextStyle::bold(text_size, theme.text),
                _ => TextStyle::new(text_size, theme.attention),
            };
            wrapped.extend(text::wrap(line, style, room).into_iter().map(|piece| (piece, style)));
        }
        let widest = wrapped.iter().map(|(line, style)| style.width(line)).fold(0.0, f32::max);
        let height: f32 = wrapped.iter().map(|(_, style)| style.line_height()).sum();
        let (cost, rect) = place_callout(vec2(widest, height) + 2.0 * CALLOUT_PADDING, geometry, drag);
        Callout { lines: wrapped, rect, cost }
    };
    let (usual, small) = (14.0 * world.text_scale, SMALLEST_TEXT * world.text_scale);
    let mut best = lay_out((usual, 27.0 * usual));
    for choice in [(usual, 15.0 * usual), (small, 30.0 * small), (small, 15.0 * small), (small, 10.0 * small)] {
        if best.cost < HIDDEN_AGENT {
            break;
        }
        let other = lay_out(choice);
        if other.cost / HIDDEN_AGENT < best.cost / HIDDEN_AGENT {
            best = other;
        }
    }
    picture.card(best.rect, 8.0, theme.panel, theme.attention);
    let mut corner = best.rect.min + CALLOUT_PADDING;
    for (line, style) in best.lines {
        corner.y = picture.text(corner, Align2::LEFT_TOP, style, line).bottom();
    }
}

/// A mouse pointer with its tip at `tip`.
pub fn pointer(picture: &mut Picture, theme: &Theme, tip: Pos2) {
    for (grown, fill) in [(1.6, theme.canvas), (0.0, theme.text)] {
        let corners = [
            vec2(-0.6 * grown, -1.8 * grown),
            vec2(14.0 + 1.8 * grown, 14.0 + 0.7 * grown),
            vec2(-0.6 * grown, 20.0 + 1.5 * grown),
        ];
        picture.add(Shape::Polygon { points: corners.map(|corner| tip + corner).into(), fill });
    }
}
