//! Other runs on the plot, and the labels that stand right on their curves.

use emath::{Align2, Pos2, Rect, pos2, vec2};

use super::axes::series_pen;
use crate::picture::{Pen, Picture, Split, TextStyle, Theme};
use crate::simulation::History;
use crate::words::shorten;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RunKind {
    /// The run from before the last change.
    Ghost,
    /// The pinned run with this index.
    Pinned(usize),
    /// The world that stands beside the present one.
    Beside,
    /// What a drop in this round would give.
    Preview(u32),
}

#[derive(Clone)]
pub struct ComparedRun {
    pub name: String,
    pub history: History,
    pub kind: RunKind,
}

#[derive(Clone, Default)]
pub struct ComparedRuns {
    pub runs: Vec<ComparedRun>,
    /// The name of the present world's curve, while another world stands beside it.
    pub name_of_present: Option<String>,
}

impl ComparedRuns {
    /// Adds the curve of the world beside the present one, and names both worlds' curves.
    pub fn add_world(&mut self, split: &Split, history: History) {
        let names = split.curve_names();
        self.name_of_present = Some(names.present);
        self.runs.push(ComparedRun { name: names.other, history, kind: RunKind::Beside });
    }
}

impl ComparedRun {
    pub fn ghost(history: History) -> Self {
        Self { name: "Before the change".into(), history, kind: RunKind::Ghost }
    }

    pub fn preview(history: History, round: u32) -> Self {
        Self { name: "With this change".into(), history, kind: RunKind::Preview(round) }
    }

    pub(in crate::picture) fn pen(&self, theme: &Theme) -> Pen {
        match self.kind {
            RunKind::Ghost => Pen::new(1.5, theme.muted).dashed(4.0, 4.0),
            RunKind::Pinned(index) => Pen { width: 1.7, ..series_pen(&[2, 4, 1, 0].map(|it| theme.series[it]), index) },
            RunKind::Beside => Pen::new(2.2, theme.difference()).dashed(7.0, 5.0),
            RunKind::Preview(_) => Pen::new(2.4, theme.attention).dashed(3.0, 4.0),
        }
    }

    /// Returns whether the run's name stands right on its curve. Other runs are named in the plot's key.
    pub(in crate::picture) fn is_labelled_on_its_curve(&self) -> bool {
        matches!(self.kind, RunKind::Beside | RunKind::Preview(_))
    }
}

/// A curve as it lies on the screen.
pub(in crate::picture) struct NamedCurve<'a> {
    pub name: &'a str,
    pub points: &'a [Pos2],
    pub pen: Pen,
}

/// Labels each curve where that covers least, and where the curves are far enough apart to tell which is meant.
/// `all` are the points of every curve on the plot.
pub(in crate::picture) fn label_curves(
    picture: &mut Picture,
    within: Rect,
    background: ecolor::Color32,
    named: &[NamedCurve<'_>],
    all: &[&[Pos2]],
    taken: &mut Vec<Rect>,
) {
    const SAMPLE: f32 = 24.0;
    // The lowest first, so that labels which must be stacked lie in the order of their curves.
    let mut named: Vec<_> = named.iter().collect();
    named.sort_by_key(|curve| curve.points.last().map(|end| -end.y as i32));
    for curve in named {
        let style = TextStyle::new(12.5, curve.pen.colour);
        let name = shorten(curve.name, if within.width() < 500.0 { 24 } else { 44 });
        let size = vec2(style.width(&name) + SAMPLE + 6.0, 16.0);
        let Some(rect) = best_place(curve.points, size, within, all, taken) else { continue };
        picture.fill(rect, 0.0, background.gamma_multiply(0.85));
        picture.line([rect.left_center() + vec2(2.0, 0.0), rect.left_center() + vec2(SAMPLE - 4.0, 0.0)], curve.pen);
        picture.text(rect.left_center() + vec2(SAMPLE, 0.0), Align2::LEFT_CENTER, style, name);
        taken.push(rect);
    }
}

fn best_place(own: &[Pos2], size: emath::Vec2, within: Rect, all: &[&[Pos2]], taken: &[Rect]) -> Option<Rect> {
    let mut best: Option<(f32, Rect)> = None;
    let mut consider = |rect: Rect, cost: f32| {
        if within.expand(1.0).contains_rect(rect) && !taken.iter().any(|other| other.intersects(rect)) {
            let cost = cost + 100.0 * all.iter().filter(|points| crosses(points, rect.expand(1.5))).count() as f32;
            if best.is_none_or(|(least, _)| cost < least) {
                best = Some((cost, rect));
            }
        }
    };
    // From the end backwards, so that the end wins a tie.
    for (steps_back, &point) in own.iter().rev().step_by(own.len() / 40 + 1).enumerate() {
        let others = all.iter().filter(|points| !std::ptr::eq(**points, own));
        let gap = others.filter_map(|points| Some((height_at(points, point.x)? - point.y).abs())).fold(12.0, f32::min);
        let cost = 5.0 * (12.0 - gap) + 0.1 * steps_back as f32;
        // Places higher above the curve cost more: there, only the label's sample of the line tells which curve it
        // names.
        for rows in [1.0, 2.0] {
            let rect = Align2::RIGHT_BOTTOM.anchor_size(point - vec2(0.0, rows * (size.y + 0.5) + 1.0), size);
            consider(rect, 0.4 * cost + 10.0 + 10.0 * rows + 0.5 * steps_back as f32);
        }
        if steps_back == 0 {
            // Beyond the end of a curve that is still growing.
            for rows in [0.0, 1.0, -1.0, 2.0] {
                let y = point.y.min(within.bottom() - 0.5 * size.y) - rows * (size.y + 0.5);
                consider(Align2::LEFT_CENTER.anchor_size(pos2(point.x + 6.0, y), size), 3.0 * f32::abs(rows) - 20.0);
            }
        }
        for (align, offset) in [
            (Align2::RIGHT_BOTTOM, vec2(0.0, -3.0)),
            (Align2::LEFT_BOTTOM, vec2(4.0, -3.0)),
            (Align2::RIGHT_TOP, vec2(-4.0, 3.0)),
        ] {
            consider(align.anchor_size(point + offset, size), cost);
        }
    }
    best.map(|(_, rect)| rect)
}

/// None beyond the curve's ends.
fn height_at(points: &[Pos2], x: f32) -> Option<f32> {
    let next = points.get(points.partition_point(|point| point.x < x - 0.01))?;
    (x >= points[0].x).then_some(next.y)
}

pub(super) fn crosses(points: &[Pos2], rect: Rect) -> bool {
    let from = points.partition_point(|point| point.x < rect.left()).saturating_sub(1);
    let mut near = points[from..].windows(2).take_while(|ends| ends[0].x <= rect.right());
    near.any(|ends| (0..=4).any(|step| rect.contains(ends[0].lerp(ends[1], step as f32 / 4.0))))
}
