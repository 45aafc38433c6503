//! A chart of curves that stands by itself, with both axes named and every curve in its key.

use emath::{Align2, Pos2, Rect, vec2};

use super::axes::{Axes, key_sheet, round_up, titled, usual_height};
use crate::files::table::{csv_of, figure_cell, text_cell};
use crate::picture::{Figure, Pen, Picture, Shape, Sheet, TextAlternative, TextStyle, Theme};
use crate::words::three_places;

#[derive(Default)]
pub struct LineChart {
    pub x_title: &'static str,
    pub y_title: &'static str,
    pub curves: Vec<Curve>,
    /// The rounds in which the scene is edited.
    pub edits: Vec<f64>,
    /// What the bands and the dots stand for.
    pub remark: String,
    /// With this, the y axis is logarithmic, and spans at most so many powers of ten.
    pub decades: Option<u8>,
}

pub struct Curve {
    /// A curve without a label is left out of the key.
    pub label: String,
    pub pen: Pen,
    pub points: Vec<CurvePoint>,
}

#[derive(Clone, Copy)]
pub struct CurvePoint {
    pub x: f64,
    /// A point without a value is a cross at the top.
    pub y: Option<f64>,
    /// The least and the greatest value of the band around the curve.
    pub band: Option<(f64, f64)>,
    pub dot: Option<Dot>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Dot {
    Full,
    Hollow,
}

impl CurvePoint {
    pub fn at(x: impl Into<f64>, y: impl Into<f64>) -> Self {
        Self { x: x.into(), y: Some(y.into()), band: None, dot: None }
    }
}

fn edit_pen(theme: &Theme) -> Pen {
    Pen::new(1.0, theme.muted).dashed(2.0, 3.0)
}

impl LineChart {
    pub const USUAL_DECADES: u8 = 6;

    /// Returns a height that suits this width, with room for the whole key.
    pub fn height_for(&self, width: f32) -> f32 {
        usual_height(width) + self.key(Figure::theme(), width - 8.0).top
    }

    fn key(&self, theme: &'static Theme, width: f32) -> Sheet {
        let named = self.curves.iter().filter(|curve| !curve.label.is_empty());
        let edit_entry = (!self.edits.is_empty()).then(|| ("Edit".to_owned(), edit_pen(theme)));
        let mut key = key_sheet(theme, width, named.map(|it| (it.label.clone(), it.pen)).chain(edit_entry));
        if !self.remark.is_empty() {
            key.write(0.0, 0.0, TextStyle::new(12.0, theme.muted), &self.remark);
        }
        key
    }

    pub fn draw(&self, picture: &mut Picture, mut rect: Rect, theme: &'static Theme) {
        let key = self.key(theme, rect.width());
        let top_of_key = rect.bottom() - key.top.min(0.75 * rect.height());
        key.fit_into(picture, rect.with_min_y(top_of_key), 1.0);
        rect.max.y = top_of_key - 4.0;

        let axes = self.axes(titled(picture, rect, theme, [&[self.x_title], &[self.y_title]]));
        axes.draw(picture, theme);
        for &round in &self.edits {
            axes.upright(picture, round, edit_pen(theme));
        }
        for curve in &self.curves {
            curve.draw_band(picture, &axes);
        }
        for curve in &self.curves {
            curve.draw(picture, &axes, theme);
        }
    }

    fn axes(&self, room: Rect) -> Axes {
        let points = || self.curves.iter().flat_map(|curve| &curve.points);
        let first = points().map(|point| point.x).reduce(f64::min).unwrap_or(0.0);
        let last = points().map(|point| point.x).fold(first, f64::max);
        // Dots must not be cut by the frame.
        let margin = match points().any(|point| point.dot.is_some()) {
            true if last > first => 0.03 * (last - first),
            true => 0.1 * first.abs().max(1.0),
            false => 0.0,
        };
        let values = || points().filter_map(|point| point.y);
        let highest = values().chain(points().filter_map(|point| Some(point.band?.1))).fold(0.01, f64::max);
        // The crosses of points without a value get a row of their own.
        let headroom = if points().any(|point| point.y.is_none()) { 1.12 } else { 1.0 };
        let axes = Axes::new(room, (first - margin, last + margin), (0.0, round_up(headroom * highest)));
        let Some(decades) = self.decades else { return axes };
        let least = values().filter(|&value| value > 0.0).fold(highest, f64::min);
        axes.logarithmic(least, headroom * highest, decades)
    }

    /// Returns one row for each point of each curve.
    pub fn csv(&self) -> String {
        let mut rows = Vec::new();
        for curve in &self.curves {
            for point in &curve.points {
                let figures = [Some(point.x), point.y, point.band.map(|it| it.0), point.band.map(|it| it.1)];
                let cells = figures.map(figure_cell);
                rows.push([&[text_cell(&curve.label)][..], &cells].concat());
            }
        }
        csv_of(&["curve", self.x_title, self.y_title, "low", "high"], rows)
    }

    pub fn description(&self) -> TextAlternative {
        let summary = format!("A chart. Across: {}. Up: {}.", self.x_title, self.y_title);
        TextAlternative {
            summary,
            details: self.curves.iter().filter_map(|curve| curve.in_words(self.x_title)).collect(),
        }
    }
}

impl Curve {
    /// Returns where the curve begins, peaks, reaches its last value and ends. Returns none for a curve without a label
    /// or without values.
    fn in_words(&self, x_title: &str) -> Option<String> {
        let points: Vec<(f64, f64)> = self.points.iter().filter_map(|point| Some((point.x, point.y?))).collect();
        let &last = points.last().filter(|_| !self.label.is_empty())?;
        let peak = points.iter().copied().reduce(|highest, point| if point.1 > highest.1 { point } else { highest })?;
        let level_from = points.iter().rev().take_while(|point| point.1 == last.1).last().copied()?;
        let mut told = vec![points[0], peak, level_from, last];
        told.dedup();
        let figure = |number: f64| if number.fract() == 0.0 { number.to_string() } else { three_places(number) };
        let told: Vec<String> =
            told.into_iter().map(|(x, y)| format!("{x_title} {}: {}.", figure(x), figure(y))).collect();
        Some(format!("{}. {}", self.label, told.join(" ")))
    }

    /// Returns the points, but no more of them than can be told apart, with the last among them.
    fn thinned(&self, axes: &Axes) -> Vec<CurvePoint> {
        let stride = self.points.len() / (3.0 * axes.inner.width()).max(8.0) as usize + 1;
        let last = self.points.last().filter(|_| !(self.points.len() - 1).is_multiple_of(stride));
        self.points.iter().step_by(stride).chain(last).copied().collect()
    }

    fn draw_band(&self, picture: &mut Picture, axes: &Axes) {
        for stretch in self.thinned(axes).split(|point| point.band.is_none()).filter(|it| it.len() > 1) {
            let column = |point: &CurvePoint| {
                let (low, high) = point.band?;
                let top = axes.at(point.x, high);
                Some([top.x, top.y, axes.at(point.x, low).y])
            };
            let columns = stretch.iter().filter_map(column).collect();
            picture.add(Shape::Band { columns, fill: self.pen.colour.gamma_multiply(0.18) });
        }
    }

    fn draw(&self, picture: &mut Picture, axes: &Axes, theme: &Theme) {
        let points = self.thinned(axes);
        // A logarithmic axis has no place for 0, so a curve leaves by its foot and does not run along it.
        let is_out_of_sight = |point: &CurvePoint| point.y.is_some_and(|y| y < axes.y.0);
        let is_joined = |one: &CurvePoint, next: &CurvePoint| {
            one.y.is_some() && next.y.is_some() && !(is_out_of_sight(one) && is_out_of_sight(next))
        };
        let place = |point: &CurvePoint| Some(axes.at(point.x, point.y?));
        for stretch in points.chunk_by(is_joined) {
            picture.line(stretch.iter().filter_map(place).collect::<Vec<Pos2>>(), self.pen);
        }
        for point in &points {
            match (place(point), point.dot) {
                (None, _) => {
                    let at = axes.at(point.x, axes.y.1) + vec2(0.0, 7.0);
                    picture.text(at, Align2::CENTER_CENTER, TextStyle::bold(15.0, self.pen.colour), "×");
                }
                (Some(at), Some(dot)) => {
                    picture.disc(at, 4.0, self.pen.colour);
                    if dot == Dot::Hollow {
                        picture.disc(at, 2.5, theme.canvas);
                    }
                }
                (Some(_), None) => {}
            }
        }
    }
}
