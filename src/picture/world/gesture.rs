//! The handles that a link is dragged by, a link in mid-drag, and the note that says what dropping it will do.

use emath::{Align2, Pos2, Rect, Vec2, vec2};

use crate::network::AgentIndex;
use crate::picture::{Geometry, Pen, Picture, Shape, TextStyle, Theme, text};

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

/// Returns a place for the note near the end of a drag, where it hides least of the agents and of the drag itself.
fn place_callout(size: Vec2, geometry: &Geometry, within: Rect, [start, end]: [Pos2; 2]) -> Rect {
    let centres = within.shrink2(0.5 * size + Vec2::splat(6.0));
    let cost = |rect: &Rect| {
        let hides = |at: &Pos2| rect.distance_to_pos(*at) < 1.4 * geometry.radius;
        let agents = geometry.centres.iter().filter(|at| hides(at)).count().min(8);
        let of_drag = (0..8).filter(|&step| rect.contains(start.lerp(end, step as f32 / 8.0))).count();
        60.0 * (agents + of_drag) as f32
            + rect.distance_to_pos(end).max(42.0)
            + if rect.distance_to_pos(end) < 36.0 { 1000.0 } else { 0.0 }
    };
    let ways = [(0.0, -1.0), (0.0, 1.0), (1.0, 0.0), (-1.0, 0.0), (1.0, -1.0), (-1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)];
    let mut places = Vec::new();
    for gap in [42.0, 90.0, 140.0, 200.0] {
        for way in ways {
            let centre = end + Vec2::from(way) * (0.5 * size + Vec2::splat(gap));
            places.push(Rect::from_center_size(centre.min(centres.max).max(centres.min), size));
        }
    }
    places.into_iter().min_by_key(|rect| cost(rect) as u32).unwrap_or(within)
}

/// A heading and further lines in a box, for a drag from one point to another.
pub fn callout(
    picture: &mut Picture,
    theme: &Theme,
    geometry: &Geometry,
    within: Rect,
    drag: [Pos2; 2],
    lines: &[String],
) {
    let styles = std::iter::once(TextStyle::bold(14.0, theme.text))
        .chain(std::iter::repeat(TextStyle::new(14.0, theme.attention)));
    let room = (within.width() - 40.0).clamp(60.0, 380.0);
    let wrapped = lines
        .iter()
        .zip(styles)
        .flat_map(|(line, style)| text::wrap(line, style, room).into_iter().map(move |it| (it, style)));
    let wrapped: Vec<(String, TextStyle)> = wrapped.collect();
    let width = wrapped.iter().map(|(line, style)| style.width(line)).fold(0.0, f32::max);
    let size = vec2(width + 26.0, wrapped.len() as f32 * 20.0 + 16.0);
    let rect = place_callout(size, geometry, within, drag);
    picture.card(rect, 8.0, theme.panel, theme.attention);
    for (index, (line, style)) in wrapped.into_iter().enumerate() {
        picture.text(rect.min + vec2(13.0, 18.0 + index as f32 * 20.0), Align2::LEFT_CENTER, style, line);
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
