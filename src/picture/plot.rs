//! The error over time, which is also the timeline.

use std::ops::Range;

use emath::{Align2, Pos2, Rect, pos2, vec2};

use super::chart::{Axes, round_up, series_pen};
use super::{Pen, Picture, Shape, TextStyle, Theme};
use crate::scene::Setup;
use crate::simulation::History;
use crate::words::{grouped, shorten};

/// Another run, to compare with.
pub struct ComparedRun<'a> {
    pub name: &'a str,
    pub history: &'a History,
    /// The run from before the last change, as against a pinned one.
    pub is_ghost: bool,
}

#[derive(Clone)]
pub struct Plot<'a> {
    pub history: &'a History,
    pub setup: &'a Setup,
    pub compared: &'a [ComparedRun<'a>],
    /// The last round on the axis.
    pub span: u32,
    pub playhead: f64,
    /// Whether rounds after the playhead are drawn. A lesson keeps them to itself.
    pub shows_future: bool,
    /// Why the error may stay above 0.
    pub remark: Option<String>,
}

impl Plot<'_> {
    pub fn axes(&self, rect: Rect) -> Axes {
        let highest = self
            .compared
            .iter()
            .map(|run| run.history)
            .chain([self.history])
            .map(History::highest_error)
            .fold(0.05, f32::max);
        Axes::new(rect, (0.0, self.span.max(1).into()), (0.0, round_up(highest.into())))
    }

    /// The events of each round on the axis, with their marker's place.
    pub fn markers(&self, axes: &Axes) -> Vec<(Range<usize>, Pos2)> {
        let mut start = 0;
        let rounds =
            self.setup.events.chunk_by(|a, b| a.round == b.round).take_while(|events| events[0].round <= self.span);
        let mut markers = Vec::new();
        for events in rounds {
            markers.push((start..start + events.len(), axes.at(events[0].round.into(), axes.y.1)));
            start += events.len();
        }
        markers
    }

    fn last_drawn(&self) -> Option<u32> {
        self.last_drawn_of(self.history)
    }

    fn last_drawn_of(&self, history: &History) -> Option<u32> {
        let limit = if self.shows_future { self.span } else { self.playhead.ceil() as u32 };
        Some(history.len().checked_sub(1)?.min(limit).min(self.span))
    }

    pub fn draw(&self, picture: &mut Picture, rect: Rect, theme: &Theme) {
        let axes = self.axes(rect);
        axes.draw(picture, theme);
        let curve = |history: &History, last: u32| -> Vec<Pos2> {
            axes.steps(last).filter_map(|round| Some(axes.at(round.into(), history.get(round)?.mse))).collect()
        };
        let last = self.last_drawn();
        let band = last.into_iter().flat_map(|last| axes.steps(last)).filter_map(|round| {
            let metrics = self.history.get(round)?;
            let [top, bottom] = [metrics.error_max, metrics.error_min].map(|error| axes.at(round.into(), error.into()));
            Some([top.x, top.y, bottom.y])
        });
        picture.add(Shape::Band { columns: band.collect(), fill: theme.text.gamma_multiply(0.18) });

        let mut key = Vec::new();
        for (index, run) in self.compared.iter().enumerate() {
            let pen = match run.is_ghost {
                true => Pen::new(1.5, theme.muted).dashed(4.0, 4.0),
                false => Pen { width: 1.7, ..series_pen(&[2, 3, 4, 1].map(|it| theme.series[it]), index) },
            };
            picture.line(curve(run.history, self.last_drawn_of(run.history).unwrap_or(0)), pen);
            key.push((shorten(run.name, 24), pen));
        }
        let points = last.map(|last| curve(self.history, last)).unwrap_or_default();
        let past = points.partition_point(|point| point.x <= axes.at(self.playhead, 0.0).x + 0.01);
        picture.line(points[past.saturating_sub(1)..].iter().copied(), Pen::new(2.0, theme.text.gamma_multiply(0.65)));
        picture.line(points[..past].iter().copied(), Pen::new(2.2, theme.text));

        self.draw_events(picture, &axes, theme);
        axes.upright(picture, self.playhead, Pen::new(2.0, theme.trust));
        picture.disc(axes.at(self.playhead, 0.0), 4.0, theme.trust);
        self.draw_words(picture, &axes, theme, &key);
    }

    fn draw_words(&self, picture: &mut Picture, axes: &Axes, theme: &Theme, key: &[(String, Pen)]) {
        let style = TextStyle::new(12.0, theme.muted);
        let (inner, patch) = (axes.inner, theme.panel.gamma_multiply(0.75));
        let title = if inner.width() > 700.0 && key.is_empty() {
            "Mean squared error, with its range over agents"
        } else {
            "Mean squared error"
        };
        let mut taken = picture.tag(inner.right_top() + vec2(-3.0, 6.0), Align2::RIGHT_TOP, style, title, patch);
        for (name, pen) in key.iter().rev() {
            let named = picture.tag(taken.left_top() - vec2(6.0, 0.0), Align2::RIGHT_TOP, style, name, patch);
            picture.line([named.left_center() - vec2(20.0, 0.0), named.left_center()], *pen);
            taken.min.x = named.left() - 20.0;
        }
        let mut taken = vec![taken];
        if let (Some(remark), Some(last)) = (&self.remark, self.last_drawn().and_then(|last| self.history.get(last))) {
            let above = (axes.at(0.0, last.error_max.into()).y - 3.0).max(taken[0].bottom() + 18.0).min(inner.bottom());
            taken.push(picture.tag(
                pos2(inner.right(), above),
                Align2::RIGHT_BOTTOM,
                TextStyle::new(12.0, theme.attention),
                remark,
                patch,
            ));
        }
        let milestones = self.history.milestones();
        let data_end = self.setup.measurements.as_ref().and_then(|data| data.last_round());
        for (name, round) in [("t_max", milestones.t_max), ("t_f", milestones.t_f), ("Data ends at", data_end)] {
            let Some(round) = round.filter(|&round| Some(round) <= self.last_drawn()) else { continue };
            let (text, x) = (format!("{name} {}", grouped(round)), axes.at(round.into(), 0.0).x);
            let top = if x > taken[0].left() { taken[0].bottom() } else { inner.top() };
            picture.line([pos2(x, inner.bottom()), pos2(x, top)], Pen::new(1.0, theme.muted).dashed(2.0, 3.0));
            let size = vec2(style.width(&text) + 10.0, 18.0);
            let places = (0..4).flat_map(|row| {
                [x + 1.0, x - 1.0 - size.x].map(|left| pos2(left, inner.top() + 8.0 + 19.0 * row as f32))
            });
            let is_free =
                |rect: &Rect| inner.contains_rect(*rect) && !taken.iter().any(|other| other.intersects(*rect));
            if let Some(rect) = places.map(|corner| Rect::from_min_size(corner, size)).find(is_free) {
                taken.push(picture.tag(rect.min, Align2::LEFT_TOP, style, &text, patch));
            }
        }
    }

    fn draw_events(&self, picture: &mut Picture, axes: &Axes, theme: &Theme) {
        let mut previous = f32::NEG_INFINITY;
        for (events, at) in self.markers(axes) {
            let events = &self.setup.events[events];
            let is_suspended = events.iter().any(|event| event.suspended);
            if (at.x - previous < 2.0 && !is_suspended)
                || (!self.shows_future && f64::from(events[0].round) > self.playhead.ceil())
            {
                continue;
            }
            previous = at.x;
            let colour = if is_suspended { theme.attention } else { theme.text };
            axes.upright(picture, events[0].round.into(), Pen::new(1.0, colour.gamma_multiply(0.3)));
            if is_suspended {
                picture.text(at, Align2::CENTER_CENTER, TextStyle::bold(13.0, colour), "⚠");
            } else {
                picture.add(Shape::Polygon {
                    points: vec![at + vec2(-6.0, -5.0), at + vec2(6.0, -5.0), at + vec2(0.0, 6.0)],
                    fill: colour,
                });
            }
        }
    }
}
