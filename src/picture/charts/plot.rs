//! The error or the count of wrong opinions over time, which is also the timeline.

use std::ops::Range;

use emath::{Align2, Pos2, Rect, pos2, vec2};

use super::axes::{Axes, round_up};
use super::compared_runs::{NamedCurve, crosses, label_curves};
use crate::picture::{ComparedRuns, Pen, Picture, RunKind, Shape, TextStyle, Theme};
use crate::scene::{Measure, Setup};
use crate::simulation::{History, Metrics};
use crate::words::{grouped, shorten};

pub struct Plot<'a> {
    pub history: &'a History,
    pub setup: &'a Setup,
    pub compared: &'a ComparedRuns,
    pub measure: Measure,
    /// The last round on the axis.
    pub span: u32,
    pub playhead: f64,
    /// Whether rounds after the playhead are drawn. A lesson keeps them to itself.
    pub shows_future: bool,
    /// The colour that it is drawn on.
    pub background: ecolor::Color32,
    /// Why the error may stay above 0.
    pub remark: Option<String>,
}

struct Milestone {
    round: u32,
    /// The words before the round's number. `few_words` replaces them where there is little room.
    words: &'static str,
    few_words: &'static str,
    /// The subscript of t in the paper's symbol for this milestone, if it has one.
    subscript: Option<&'static str>,
}

impl Plot<'_> {
    pub fn axes(&self, rect: Rect) -> Axes {
        let histories = self.compared.runs.iter().map(|run| &run.history).chain([self.history]);
        let highest = match self.measure {
            Measure::Error => histories.map(History::highest_error).fold(0.05, f32::max).into(),
            // From 5 up, the ticks are whole numbers. The top is left to the labels.
            Measure::WrongOpinions => 1.3 * f64::from(histories.map(History::most_wrong).fold(4, u32::max)),
        };
        Axes::new(rect, (0.0, self.span.max(1).into()), (0.0, round_up(highest)))
    }

    fn value(&self, metrics: &Metrics) -> f64 {
        match self.measure {
            Measure::Error => metrics.mse,
            Measure::WrongOpinions => metrics.wrong.into(),
        }
    }

    /// The bottom and the top of the shaded area.
    fn band(&self, metrics: &Metrics) -> [f64; 2] {
        match self.measure {
            Measure::Error => [metrics.error_min.into(), metrics.error_max.into()],
            Measure::WrongOpinions => [0.0, metrics.wrong.into()],
        }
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
        let last = self.last_drawn();
        let band = last.into_iter().flat_map(|last| axes.steps(last)).filter_map(|round| {
            let [bottom, top] = self.band(self.history.get(round)?).map(|value| axes.at(round.into(), value));
            Some([top.x, top.y, bottom.y])
        });
        let shade = if self.measure == Measure::Error { theme.text } else { theme.arc };
        picture.add(Shape::Band { columns: band.collect(), fill: shade.gamma_multiply(0.18) });

        let mut key = Vec::new();
        let mut curves = Vec::new();
        for run in &self.compared.runs {
            let points = match run.kind {
                // A preview is about the future, so it is drawn beyond the playhead even where other curves are not.
                RunKind::Preview(from) => self.curve(&axes, &run.history, from.saturating_sub(1), self.span),
                _ => self.curve(&axes, &run.history, 0, self.last_drawn_of(&run.history).unwrap_or(0)),
            };
            picture.line(points.iter().copied(), run.pen(theme));
            if !run.is_labelled_on_its_curve() {
                key.push((shorten(&run.name, 24), run.pen(theme)));
            }
            curves.push(points);
        }
        let points = self.curve(&axes, self.history, 0, last.unwrap_or(0));
        let past = points.partition_point(|point| point.x <= axes.at(self.playhead, 0.0).x + 0.01);
        picture.line(points[past.saturating_sub(1)..].iter().copied(), Pen::new(2.0, theme.text.gamma_multiply(0.65)));
        picture.line(points[..past].iter().copied(), Pen::new(2.2, theme.text));

        self.draw_events(picture, &axes, theme);
        axes.upright(picture, self.playhead, Pen::new(2.0, theme.trust));
        picture.disc(axes.at(self.playhead, 0.0), 4.0, theme.trust);
        // The words come last, each on a patch, so that the playhead passes behind them.
        let mut taken = vec![self.draw_key(picture, &axes, theme, &key)];
        let mut named = Vec::new();
        for (run, points) in self.compared.runs.iter().zip(&curves).filter(|(run, _)| run.is_labelled_on_its_curve()) {
            named.push(NamedCurve { name: &run.name, points, pen: run.pen(theme) });
        }
        if let Some(name) = &self.compared.name_of_present {
            named.push(NamedCurve { name, points: &points, pen: Pen::new(2.2, theme.text) });
        }
        let all: Vec<&[Pos2]> = curves.iter().chain([&points]).map(Vec::as_slice).collect();
        label_curves(picture, axes.inner, self.background, &named, &all, &mut taken);
        // A heading or a note tells how the labelled runs end.
        if named.is_empty() {
            self.draw_findings(picture, &axes, theme, &all, taken);
        }
    }

    /// Returns the points of a curve from round `first` to round `last`, or to the end of the history if that is
    /// sooner.
    fn curve(&self, axes: &Axes, history: &History, first: u32, last: u32) -> Vec<Pos2> {
        let last = last.min(history.len().saturating_sub(1));
        let rounds = std::iter::once(first).chain(axes.steps(last).filter(|&round| round > first));
        rounds.filter_map(|round| Some(axes.at(round.into(), self.value(history.get(round)?)))).collect()
    }

    /// Draws the plot's title and its key, and returns the space that they take.
    fn draw_key(&self, picture: &mut Picture, axes: &Axes, theme: &Theme, key: &[(String, Pen)]) -> Rect {
        let style = TextStyle::new(12.0, theme.muted);
        let inner = axes.inner;
        let patch = self.background;
        let title = match self.measure {
            Measure::WrongOpinions => "Wrong opinions",
            Measure::Error if inner.width() > 900.0 && self.compared.runs.is_empty() => {
                "Mean squared error, with its range over agents"
            }
            Measure::Error => "Mean squared error",
        };
        let mut taken = picture.tag(inner.right_top() + vec2(-3.0, 6.0), Align2::RIGHT_TOP, style, title, patch);
        for (name, pen) in key.iter().rev() {
            let named = picture.tag(taken.left_top() - vec2(6.0, 0.0), Align2::RIGHT_TOP, style, name, patch);
            picture.line([named.left_center() - vec2(20.0, 0.0), named.left_center()], *pen);
            taken.min.x = named.left() - 20.0;
        }
        taken
    }

    /// The remark and the milestones. `taken` begins with the key.
    fn draw_findings(
        &self,
        picture: &mut Picture,
        axes: &Axes,
        theme: &Theme,
        curves: &[&[Pos2]],
        mut taken: Vec<Rect>,
    ) {
        let style = TextStyle::new(12.0, theme.muted);
        let inner = axes.inner;
        let patch = self.background;
        // The remark is about the playhead's network, but stands at the curve's end. So it is left out if a later edit
        // may have made it untrue there.
        let is_edited_later =
            self.shows_future && self.setup.events.iter().any(|event| f64::from(event.round) > self.playhead.ceil());
        let remark = self.remark.as_ref().filter(|_| !is_edited_later);
        if let (Some(remark), Some(last)) = (remark, self.last_drawn().and_then(|last| self.history.get(last))) {
            let above = (axes.at(0.0, self.band(last)[1]).y - 3.0).max(taken[0].bottom() + 18.0).min(inner.bottom());
            let style = TextStyle::new(12.0, theme.attention);
            let usual = Align2::RIGHT_BOTTOM.anchor_size(pos2(inner.right(), above), Picture::tag_size(style, remark));
            // In a low plot there may be no room between the key and the curve, and the remark goes below the curve.
            let lower = (0..).map(|step| usual.translate(vec2(0.0, 3.0 * step as f32)));
            let rect =
                first_clear_of(curves, lower.take_while(|rect| rect.bottom() <= inner.bottom())).unwrap_or(usual);
            taken.push(picture.tag(rect.center(), Align2::CENTER_CENTER, style, remark, patch));
        }
        let milestones = self.milestones();
        for milestone in &milestones {
            let x = axes.at(milestone.round.into(), 0.0).x;
            let top =
                if x > taken[0].left() { taken.iter().map(Rect::bottom).fold(0.0, f32::max) } else { inner.top() };
            picture.line([pos2(x, inner.bottom()), pos2(x, top)], Pen::new(1.0, theme.muted).dashed(2.0, 3.0));
        }
        for milestone in &milestones {
            self.label_milestone(picture, axes, style, milestone, curves, &mut taken);
        }
    }

    /// Returns the milestones that the drawn rounds have reached, the most important first.
    fn milestones(&self) -> Vec<Milestone> {
        let reached = self.history.milestones();
        let data_end = self.setup.rules.measurements.as_ref().and_then(|data| data.last_round());
        let all = [
            (reached.t_max, "All learned from round", "Learned from", Some("max")),
            (reached.t_f, "All verdicts right from round", "Verdicts right from", Some("f")),
            (data_end, "Data ends at round", "Data ends at", None),
        ];
        let is_drawn = |round: &u32| Some(*round) <= self.last_drawn();
        let milestone = |(round, words, few_words, subscript): (Option<u32>, _, _, _)| {
            Some(Milestone { round: round.filter(is_drawn)?, words, few_words, subscript })
        };
        all.into_iter().filter_map(milestone).collect()
    }

    /// Labels a milestone in the longest wording that finds room beside its line.
    fn label_milestone(
        &self,
        picture: &mut Picture,
        axes: &Axes,
        style: TextStyle,
        milestone: &Milestone,
        curves: &[&[Pos2]],
        taken: &mut Vec<Rect>,
    ) {
        let inner = axes.inner;
        let x = axes.at(milestone.round.into(), 0.0).x;
        let plain = format!("{} {}", milestone.words, grouped(milestone.round));
        let before_symbol = format!("{plain} (t");
        let brief = format!("{} {}", milestone.few_words, grouped(milestone.round));
        let with_symbol = milestone.subscript.map(|subscript| vec![&*before_symbol, subscript, ")"]);
        for parts in with_symbol.into_iter().chain([vec![&*plain], vec![&*brief]]) {
            let size = vec2(style.formula_width(&parts) + 10.0, 18.0);
            // To the right first, where the curve is lower.
            let corners = [x + 1.0, x - 1.0 - size.x]
                .into_iter()
                .flat_map(|left| (0..4u8).map(move |row| pos2(left, inner.top() + 6.0 + 18.5 * f32::from(row))));
            let is_free =
                |rect: &Rect| inner.contains_rect(*rect) && !taken.iter().any(|other| other.intersects(*rect));
            let free: Vec<Rect> = corners.map(|corner| Rect::from_min_size(corner, size)).filter(is_free).collect();
            if let Some(rect) = first_clear_of(curves, free.iter().copied()).or(free.first().copied()) {
                picture.fill(rect, 0.0, self.background);
                picture.formula(rect.center(), Align2::CENTER_CENTER, style, &parts);
                return taken.push(rect);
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

/// Returns the first of these places in which a label would hide no part of a curve.
fn first_clear_of(curves: &[&[Pos2]], mut places: impl Iterator<Item = Rect>) -> Option<Rect> {
    places.find(|place| !curves.iter().any(|points| crosses(points, place.expand(1.5))))
}
