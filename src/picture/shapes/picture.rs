//! The few shapes that every picture is made of. Lengths are in points.

use std::sync::Arc;

use ecolor::Color32;
use emath::{Align2, Pos2, Rect, TSTransform, Vec2, pos2, vec2};

use super::{formula_lines, text};
use crate::media::Bitmap;
use crate::words::shorten;

/// Between a symbol and its subscript.
const FORMULA_GAP: f32 = 0.3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pen {
    pub width: f32,
    pub colour: Color32,
    /// The lengths of a dash and of a gap.
    pub dash: Option<(f32, f32)>,
}

impl Pen {
    pub fn new(width: f32, colour: Color32) -> Self {
        Self { width, colour, dash: None }
    }

    pub fn dashed(self, dash: f32, gap: f32) -> Self {
        Self { dash: Some((dash, gap)), ..self }
    }
}

/// How text is set.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TextStyle {
    pub size: f32,
    pub bold: bool,
    pub colour: Color32,
}

impl TextStyle {
    pub fn new(size: f32, colour: Color32) -> Self {
        Self { size, bold: false, colour }
    }

    pub fn bold(size: f32, colour: Color32) -> Self {
        Self { size, bold: true, colour }
    }

    pub fn width(self, line: &str) -> f32 {
        text::shaped(line, self.bold).width * self.size
    }

    pub fn line_height(self) -> f32 {
        self.size * 1.35
    }

    /// Returns this style, made smaller if the line would not fit into `width` otherwise.
    pub fn shrunk_to_fit(self, line: &str, width: f32) -> Self {
        let fitting = (2.0 * self.size * width / self.width(line)).floor() / 2.0;
        Self { size: self.size.min(fitting).max(1.0), ..self }
    }

    pub(super) fn of_subscript(self) -> Self {
        Self { size: (1.5 * self.size).round() / 2.0, ..self }
    }

    /// See [`Picture::formula`].
    pub fn formula_width(self, parts: &[&str]) -> f32 {
        let styles = [self, self.of_subscript()].into_iter().cycle();
        parts.iter().zip(styles).map(|(part, style)| style.width(part) + FORMULA_GAP).sum()
    }

    /// From the middle of a line down to its baseline: half the height of a capital.
    pub fn baseline_drop(self) -> f32 {
        self.size * 0.364
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Box {
        rect: Rect,
        corner: f32,
        fill: Color32,
    },
    Disc {
        centre: Pos2,
        radius: f32,
        fill: Color32,
    },
    /// Convex.
    Polygon {
        points: Vec<Pos2>,
        fill: Color32,
    },
    Line {
        points: Vec<Pos2>,
        pen: Pen,
    },
    /// The area between two curves, as x, top and bottom.
    Band {
        columns: Vec<[f32; 3]>,
        fill: Color32,
    },
    /// Rectangles that meet with no seam.
    Tiles(Vec<(Rect, Color32)>),
    /// A picture of the user's, stretched over `rect`.
    Bitmap {
        rect: Rect,
        bitmap: Arc<Bitmap>,
        opacity: f32,
    },
    /// One line. `at` is halfway up its capitals, at the side that `align` names.
    Text {
        at: Pos2,
        align: emath::Align,
        style: TextStyle,
        text: String,
    },
    /// Clips the shapes that follow to this rectangle, until the next `Clip`. None ends the clipping.
    Clip(Option<Rect>),
}

impl Shape {
    fn transform(&mut self, by: TSTransform) {
        let scale = by.scaling;
        match self {
            Self::Box { rect, corner, .. } => {
                *rect = by * *rect;
                *corner *= scale;
            }
            Self::Disc { centre, radius, .. } => {
                *centre = by * *centre;
                *radius *= scale;
            }
            Self::Polygon { points, .. } => *points = points.iter().map(|&point| by * point).collect(),
            Self::Line { points, pen } => {
                *points = points.iter().map(|&point| by * point).collect();
                pen.width *= scale;
                pen.dash = pen.dash.map(|(dash, gap)| (dash * scale, gap * scale));
            }
            Self::Band { columns, .. } => {
                for [x, top, bottom] in columns {
                    *x = *x * scale + by.translation.x;
                    *top = *top * scale + by.translation.y;
                    *bottom = *bottom * scale + by.translation.y;
                }
            }
            Self::Tiles(tiles) => {
                for (rect, _) in tiles {
                    *rect = by * *rect;
                }
            }
            Self::Bitmap { rect, .. } => *rect = by * *rect,
            Self::Text { at, style, .. } => {
                *at = by * *at;
                style.size *= scale;
            }
            Self::Clip(rect) => *rect = rect.map(|rect| by * rect),
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Picture {
    pub shapes: Vec<Shape>,
}

impl Picture {
    pub fn add(&mut self, shape: Shape) {
        self.shapes.push(shape);
    }

    /// Adds another picture, scaled and moved.
    pub fn place(&mut self, other: Self, by: TSTransform) {
        for mut shape in other.shapes {
            shape.transform(by);
            self.add(shape);
        }
    }

    /// Each line of text, with its bounds.
    pub fn texts(&self) -> impl Iterator<Item = (&str, Rect)> {
        self.shapes.iter().filter_map(|shape| {
            let Shape::Text { at, align, style, text } = shape else { return None };
            let size = vec2(style.width(text), style.size);
            Some((text.as_str(), Align2([*align, emath::Align::Center]).anchor_size(*at, size)))
        })
    }

    pub fn fill(&mut self, rect: Rect, corner: f32, fill: Color32) {
        if rect.is_positive() {
            self.add(Shape::Box { rect, corner, fill });
        }
    }

    /// Draws the bitmap in the middle of `room`, as large as fits without changing its shape.
    pub fn bitmap(&mut self, room: Rect, bitmap: &Arc<Bitmap>, opacity: f32) {
        if room.is_positive() {
            let rect = Rect::from_center_size(room.center(), bitmap.size() * (room.size() / bitmap.size()).min_elem());
            self.add(Shape::Bitmap { rect, bitmap: bitmap.clone(), opacity });
        }
    }

    /// A box with a border.
    pub fn card(&mut self, rect: Rect, corner: f32, fill: Color32, border: Color32) {
        self.fill(rect, corner, border);
        self.fill(rect.shrink(1.0), (corner - 1.0).max(0.0), fill);
    }

    pub fn outline(&mut self, rect: Rect, pen: Pen) {
        let corners = [rect.center_top(), rect.right_top(), rect.right_bottom(), rect.left_bottom(), rect.left_top()];
        self.line(corners.into_iter().chain([rect.center_top()]), pen);
    }

    pub fn disc(&mut self, centre: Pos2, radius: f32, fill: Color32) {
        self.add(Shape::Disc { centre, radius, fill });
    }

    pub fn diamond(&mut self, centre: Pos2, reach: f32, fill: Color32) {
        let points = [Vec2::UP, Vec2::RIGHT, Vec2::DOWN, Vec2::LEFT].map(|way| centre + way * reach);
        self.add(Shape::Polygon { points: points.into(), fill });
    }

    pub fn ring(&mut self, centre: Pos2, radius: f32, pen: Pen) {
        self.arc(centre, radius, 1.0, pen);
    }

    /// This share of a ring, clockwise from the top.
    pub fn arc(&mut self, centre: Pos2, radius: f32, share: f32, pen: Pen) {
        let steps = ((radius * 1.5).clamp(12.0, 64.0) * share).ceil() as usize;
        let point =
            |step| centre + Vec2::angled(std::f32::consts::TAU * (share * step as f32 / steps as f32 - 0.25)) * radius;
        self.line((0..=steps).map(point), pen);
    }

    pub fn line(&mut self, points: impl IntoIterator<Item = Pos2>, pen: Pen) {
        let points: Vec<Pos2> = points.into_iter().collect();
        if points.len() > 1 {
            self.add(Shape::Line { points, pen });
        }
    }

    /// A line whose head ends exactly at its last point.
    pub fn arrow(&mut self, mut points: Vec<Pos2>, pen: Pen, head: f32) {
        let Some(&tip) = points.last() else { return };
        while points.len() > 1 && points[points.len() - 1].distance(tip) < head {
            points.pop();
        }
        let way = (tip - points[points.len() - 1]).normalized();
        let (base, wing) = (tip - way * head, way.rot90() * head * 0.48);
        points.push(base + way * 0.3);
        self.line(points, pen);
        self.add(Shape::Polygon { points: vec![tip, base - wing, base + wing], fill: pen.colour });
    }

    /// Sets one line, and returns the space that it takes.
    pub fn text(&mut self, at: Pos2, align: Align2, style: TextStyle, text: impl Into<String>) -> Rect {
        let text = text.into();
        let rect = align.anchor_size(at, vec2(style.width(&text), style.line_height()));
        self.add(Shape::Text { at: pos2(at.x, rect.center().y), align: align.x(), style, text });
        rect
    }

    /// Sets one line from `left` on: smaller if it is too wide, and cut short if it is still too wide then.
    pub fn text_within(&mut self, left: Pos2, style: TextStyle, text: &str, width: f32) -> Rect {
        let mut line = shorten(text, 200);
        let size = style.shrunk_to_fit(&line, width).size.max(style.size.min(11.0));
        let style = TextStyle { size, ..style };
        while style.width(&line) > width && line.chars().count() > 2 {
            line = shorten(&line, line.chars().count() - 1);
        }
        self.text(left, Align2::LEFT_CENTER, style, line)
    }

    /// Like [`Self::text`], with every second part as a subscript: `["All learned (t", "max", ")"]`.
    pub fn formula(&mut self, at: Pos2, align: Align2, style: TextStyle, parts: &[&str]) -> Rect {
        let rect = align.anchor_size(at, vec2(style.formula_width(parts), style.line_height()));
        let kinds = [(style, 0.0), (style.of_subscript(), 0.3 * style.size)].into_iter().cycle();
        let mut left = rect.left_center();
        for (part, (style, drop)) in parts.iter().zip(kinds) {
            left.x = self.text(left + vec2(0.0, drop), Align2::LEFT_CENTER, style, *part).right() + FORMULA_GAP;
        }
        rect
    }

    /// A label on a patch of the background's colour, so that it reads over lines.
    pub fn tag(&mut self, at: Pos2, align: Align2, style: TextStyle, text: &str, patch: Color32) -> Rect {
        let rect = align.anchor_size(at, Self::tag_size(style, text));
        // Square, since the window draws a faint rim around round corners.
        self.fill(rect, 0.0, patch);
        self.text(rect.center(), Align2::CENTER_CENTER, style, text);
        rect
    }

    pub fn tag_size(style: TextStyle, text: &str) -> Vec2 {
        vec2(style.width(text) + 10.0, style.line_height() + 2.0)
    }

    /// Centres wrapped text in `rect`, at a smaller size if it would not fit. Formulas between dollar signs are
    /// drawn with their Greek letters, subscripts and superscripts.
    pub fn paragraph(&mut self, rect: Rect, mut style: TextStyle, text: &str) {
        let mut lines = formula_lines::wrap(text, style, rect.width());
        while lines.len() as f32 * style.line_height() > rect.height() && style.size > 9.0 {
            style.size *= 0.93;
            lines = formula_lines::wrap(text, style, rect.width());
        }
        // Two lines of even length read better than one with a stray word under it.
        if lines.len() == 2 {
            let even = formula_lines::wrap(
                text,
                style,
                (0.6 * lines.iter().map(|line| line.width(style)).sum::<f32>()).min(rect.width()),
            );
            lines = if even.len() == 2 { even } else { lines };
        }
        let room = ((rect.height() / style.line_height()) as usize).max(1);
        if lines.len() > room {
            lines.truncate(room);
            lines[room - 1].add_ellipsis();
        }
        let top = rect.center().y - lines.len() as f32 * style.line_height() / 2.0;
        for (index, line) in lines.into_iter().enumerate() {
            line.draw(self, pos2(rect.center().x, top + index as f32 * style.line_height()), style);
        }
    }
}
