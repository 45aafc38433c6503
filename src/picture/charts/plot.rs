//! The error or the count of wrong opinions over time, which is also the timeline.

use std::ops::Range;

use emath::{Align2, Pos2, Rect, pos2, vec2};

use super::axes::{Axes, round_up};
use super::contacts::ContactStrip;
use super::line_chart::{Curve, CurvePoint, LineChart};
use crate::limits::MAX_ROUNDS;
use crate::picture::shapes::sheet::enlarged;
use crate::picture::world::geometry::line_crosses;
use crate::picture::{ComparedRuns, Pen, Picture, RunKind, Shape, TextAlternative, TextStyle, Theme};
use crate::scene::{Measure, Setup};
use crate::simulation::{History, Metrics, Milestones};
use crate::words::{grouped, shorten};

/// The height of the title's row, and of each row of the key.
const ROW: f32 = 17.0;
/// A plot of at least this height has rows for its key under its axis. In a lower one, the key follows the title.
const TALL: f32 = 190.0;
const KEY_ROWS: u8 = 2;

#[derive(Clone)]
pub struct Plot<'a> {
    pub history: &'a History,
    /// The milestones as they stand some way past the last round of `history`.
    pub milestones: Milestones,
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
    pub shows_milestones: bool,
    /// The count of wrong opinions, in a sentence that stands in place of the title.
    pub score: Option<String>,
    /// When the selected link exists, in a radio world.
    pub contacts: Option<&'a ContactStrip>,
    pub text_scale: f32,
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
    /// Returns the axes as they are drawn in `rect`.
    pub fn axes(&self, rect: Rect) -> Axes {
        let axes = self.axes_before_scaling(Rect::from_min_size(Pos2::ZERO, rect.size() / self.text_scale));
        Axes { inner: (axes.inner * self.text_scale).translate(rect.min.to_vec2()), ..axes }
    }

    fn axes_before_scaling(&self, mut rect: Rect) -> Axes {
        if rect.height() >= TALL {
            rect.max.y -= ROW * f32::from(KEY_ROWS);
            rect.min.y += 8.0;
        }
        rect.min.y += ROW;
        if self.setup.has_radio() {
            rect.min += vec2(ContactStrip::INDENT, ContactStrip::HEIGHT);
        }
        let histories = self.compared.runs.iter().map(|run| &run.history).chain([self.history]);
        let highest = match self.measure {
            Measure::Error => histories.map(History::highest_error).fold(0.05, f32::max).into(),
            // From 5 up, the ticks are whole numbers.
            Measure::WrongOpinions => histories.map(History::most_wrong).fold(5, u32::max).into(),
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

    /// Returns the plot as a chart for print. `title` names the present run, unless it has a name beside another.
    pub fn as_chart(&self, title: &str, theme: &Theme) -> LineChart {
        let has_others = !self.compared.runs.is_empty();
        let has_band = self.measure == Measure::Error && !has_others;
        let points = |history: &History| -> Vec<CurvePoint> {
            let rounds = self.last_drawn_of(history).into_iter().flat_map(|last| 0..=last);
            let point = |round: u32| {
                let metrics = history.get(round)?;
                Some(CurvePoint {
                    band: has_band.then(|| self.band(metrics).into()),
                    ..CurvePoint::at(round, self.value(metrics))
                })
            };
            rounds.filter_map(point).collect()
        };
        let label = match (&self.compared.name_of_present, title.trim()) {
            (Some(name), _) => name,
            (None, "") => "This run",
            (None, title) => title,
        };
        let mut curves =
            vec![Curve { label: label.into(), pen: Pen::new(2.0, theme.text), points: points(self.history) }];
        for run in &self.compared.runs {
            curves.push(Curve { label: run.name.clone(), pen: run.pen(theme), points: points(&run.history) });
        }
        let edited_rounds = self.setup.active_events().map(|event| event.round);
        let mut edits: Vec<f64> =
            edited_rounds.filter(|&round| round > 0 && self.is_drawn(round)).map(f64::from).collect();
        edits.dedup();
        LineChart {
            x_title: "Round",
            y_title: if self.measure == Measure::Error { "Mean squared error" } else { "Wrong opinions" },
            curves,
            edits,
            remark: if has_band { "The band is the range over agents.".into() } else { String::new() },
            decades: None,
        }
    }

    /// Returns a line on the axes, one on each curve as far as it is drawn, and the remarks.
    pub fn in_words(&self, theme: &Theme) -> Vec<String> {
        let TextAlternative { summary, details } = self.as_chart("", theme).description();
        let mut lines = [vec![summary], details].concat();
        lines.extend(self.learned_from().map(|round| format!("All learned from round {}.", grouped(round))));
        lines.extend(self.shown_remark().map(|remark| format!("{remark}.")));
        lines
    }

    pub fn draw(&self, picture: &mut Picture, rect: Rect, theme: &Theme) {
        enlarged(picture, rect, self.text_scale, |picture, rect| self.draw_before_scaling(picture, rect, theme));
    }

    fn draw_before_scaling(&self, picture: &mut Picture, rect: Rect, theme: &Theme) {
        let axes = self.axes_before_scaling(rect);
        axes.draw(picture, theme);
        let last = self.last_drawn();
        let band = last.into_iter().flat_map(|last| axes.steps(last)).filter_map(|round| {
            let [bottom, top] = self.band(self.history.get(round)?).map(|value| axes.at(round.into(), value));
            Some([top.x, top.y, bottom.y])
        });
        let shade = if self.measure == Measure::Error { theme.text } else { theme.arc };
        picture.add(Shape::Band { columns: band.collect(), fill: shade.gamma_multiply(0.18) });

        let mut curves = Vec::new();
        for run in &self.compared.runs {
            let points = match run.kind {
                // A preview is about the future, so it is drawn beyond the playhead even where other curves are not.
                RunKind::Preview(from) => self.curve(&axes, &run.history, from.saturating_sub(1), self.span),
                _ => self.curve(&axes, &run.history, 0, self.last_drawn_of(&run.history).unwrap_or(0)),
            };
            picture.line(points.iter().copied(), run.pen(theme));
            curves.push(points);
        }
        let points = self.curve(&axes, self.history, 0, last.unwrap_or(0));
        let past = points.partition_point(|point| point.x <= axes.at(self.playhead, 0.0).x + 0.01);
        picture.line(points[past.saturating_sub(1)..].iter().copied(), Pen::new(2.0, theme.text.gamma_multiply(0.65)));
        picture.line(points[..past].iter().copied(), Pen::new(2.2, theme.text));

        if let Some(strip) = self.contacts {
            strip.draw(picture, &axes, rect.left(), last.unwrap_or(0), theme);
            let top = axes.at(self.playhead, axes.y.1);
            picture.line([top, top - vec2(0.0, ContactStrip::HEIGHT + 7.0)], Pen::new(2.0, theme.text));
        }
        self.draw_events(picture, &axes, theme);
        axes.upright(picture, self.playhead, Pen::new(2.0, theme.trust));
        picture.disc(axes.at(self.playhead, 0.0), 4.0, theme.trust);
        // In round 0 there is no curve yet, and the playhead's foot would be taken for the value.
        if let [only] = points[..] {
            picture.disc(only, 4.0, theme.text);
        }
        self.draw_title_and_key(picture, rect, theme);
        curves.push(points);
        self.draw_findings(picture, &axes, theme, &curves);
    }

    /// Returns the points of a curve from round `first` to round `last`, or to the end of the history if that is
    /// sooner.
    fn curve(&self, axes: &Axes, history: &History, first: u32, last: u32) -> Vec<Pos2> {
        let last = last.min(history.len().saturating_sub(1));
        let rounds = std::iter::once(first).chain(axes.steps(last).filter(|&round| round > first));
        rounds.filter_map(|round| Some(axes.at(round.into(), self.value(history.get(round)?)))).collect()
    }

    /// The title and the key lie outside the axes, so that they never hide a curve.
    fn draw_title_and_key(&self, picture: &mut Picture, rect: Rect, theme: &Theme) {
        let plain = TextStyle::new(12.0, theme.muted);
        let (style, title) = match (self.measure, &self.score) {
            (Measure::WrongOpinions, Some(score)) => (TextStyle::bold(14.5, theme.text), score.as_str()),
            (Measure::WrongOpinions, None) => (plain, "Wrong opinions"),
            (Measure::Error, _) if rect.width() > 900.0 => (plain, "Mean squared error, with its range over agents"),
            (Measure::Error, _) => (plain, "Mean squared error"),
        };
        let titled = picture.text_within(rect.left_top() + vec2(6.0, 0.5 * ROW), style, title, rect.width() - 6.0);

        let mut rows = if rect.height() >= TALL {
            (0..KEY_ROWS).map(|row| rect.left_bottom() + vec2(6.0, -ROW * (f32::from(row) + 0.5))).collect()
        } else {
            vec![titled.right_center() + vec2(16.0, 0.0)]
        };
        const SAMPLE: f32 = 24.0;
        let mut left = rows.pop().unwrap_or_default();
        for (name, pen) in self.key(theme) {
            if left.x + SAMPLE + plain.width(&name) > rect.right() && left.x > rect.left() + 6.0 {
                left = rows.pop().unwrap_or(left);
            }
            let room = rect.right() - left.x - SAMPLE;
            if room >= plain.width(&name).min(70.0) {
                picture.line([left, left + vec2(SAMPLE - 5.0, 0.0)], pen);
                left.x = picture.text_within(left + vec2(SAMPLE, 0.0), plain, &name, room).right() + 14.0;
            }
        }
    }

    /// Returns the name and the pen of each curve that needs a name, the most important first.
    fn key(&self, theme: &Theme) -> Vec<(String, Pen)> {
        let mut runs: Vec<_> = self.compared.runs.iter().collect();
        runs.sort_by_key(|run| match run.kind {
            RunKind::Preview(_) => 0,
            RunKind::Beside => 1,
            RunKind::Pinned(_) => 2,
            RunKind::Ghost => 3,
        });
        let mut key = Vec::new();
        for run in runs {
            key.push((
                shorten(&run.name, if matches!(run.kind, RunKind::Pinned(_)) { 24 } else { 60 }),
                run.pen(theme),
            ));
            if let (RunKind::Beside, Some(name)) = (run.kind, &self.compared.name_of_present) {
                key.push((shorten(name, 60), Pen::new(2.2, theme.text)));
            }
        }
        key
    }

    /// The remark is about the playhead's network, but stands at the curve's end. So it is left out if a later edit may
    /// have made it untrue there.
    fn shown_remark(&self) -> Option<&String> {
        let is_edited_later =
            self.shows_future && self.setup.events.iter().any(|event| f64::from(event.round) > self.playhead.ceil());
        self.remark.as_ref().filter(|_| self.shows_milestones && !is_edited_later)
    }

    /// Draws the remark and the milestones, each on a patch, so that the playhead passes behind them.
    fn draw_findings(&self, picture: &mut Picture, axes: &Axes, theme: &Theme, curves: &[Vec<Pos2>]) {
        let inner = axes.inner;
        let mut taken = Vec::new();
        if let Some(remark) = self.shown_remark() {
            let style = TextStyle::new(12.0, theme.attention);
            let highest = Align2::RIGHT_TOP.anchor_size(inner.right_top(), Picture::tag_size(style, remark));
            let places = (0..).map(|step| highest.translate(vec2(0.0, 3.0 * step as f32)));
            if let Some(rect) = first_clear_of(curves, places.take_while(|rect| inner.contains_rect(*rect))) {
                taken.push(picture.tag(rect.center(), Align2::CENTER_CENTER, style, remark, self.background));
            }
        }
        let milestones = self.shown_milestones();
        // A label's patch would cut the tip off an edit's marker.
        let markers = if milestones.is_empty() { Vec::new() } else { self.markers(axes) };
        for (events, at) in markers {
            if self.shows_future || f64::from(self.setup.events[events.start].round) <= self.playhead.ceil() {
                taken.push(Rect::from_center_size(at, vec2(12.0, 12.0)));
            }
        }
        for milestone in &milestones {
            axes.upright(picture, milestone.round.into(), Pen::new(1.0, theme.muted).dashed(2.0, 3.0));
        }
        for milestone in &milestones {
            self.label_milestone(picture, axes, TextStyle::new(12.0, theme.muted), milestone, curves, &mut taken);
        }
    }

    /// Returns the round from which the plot says that all is learned, if it says so.
    pub fn learned_from(&self) -> Option<u32> {
        self.if_shown(self.milestones.right_from)
    }

    /// Returns a milestone of the run, if milestones are asked for, and if this one lasts and has been drawn.
    fn if_shown(&self, milestone: Option<u32>) -> Option<u32> {
        let drawn = milestone.filter(|&round| self.shows_milestones && self.is_drawn(round))?;
        self.milestones.if_lasting(Some(drawn), self.setup.last_change_by(MAX_ROUNDS))
    }

    fn is_drawn(&self, round: u32) -> bool {
        Some(round) <= self.last_drawn()
    }

    /// Returns the milestones that the drawn rounds have reached, the most important first.
    fn shown_milestones(&self) -> Vec<Milestone> {
        let t_f = self.if_shown(self.milestones.t_f);
        let data_end = self.setup.rules.measurements.as_ref().and_then(|data| data.last_round());
        let all = [
            (self.learned_from(), "All learned from round", "Learned from", None),
            (t_f, "Every sender judged rightly from round", "Senders right from", Some("f")),
            (data_end.filter(|&round| self.is_drawn(round)), "Data ends at round", "Data ends at", None),
        ];
        let milestone = |(round, words, few_words, subscript): (Option<u32>, _, _, _)| {
            Some(Milestone { round: round?, words, few_words, subscript })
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
        curves: &[Vec<Pos2>],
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
            let beside = [x + 1.0, x - 1.0 - size.x];
            // In a narrow plot, even the fewest words may have to lie across the line.
            let across = (parts == [&*brief]).then(|| (x - 0.5 * size.x).min(inner.right() - size.x).max(inner.left()));
            let corners = beside
                .into_iter()
                .chain(across)
                .flat_map(|left| (0..4u8).map(move |row| pos2(left, inner.top() + 1.0 + 18.5 * f32::from(row))));
            let is_free =
                |rect: &Rect| inner.contains_rect(*rect) && !taken.iter().any(|other| other.intersects(*rect));
            let free = corners.map(|corner| Rect::from_min_size(corner, size)).filter(is_free);
            if let Some(rect) = first_clear_of(curves, free) {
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
fn first_clear_of(curves: &[Vec<Pos2>], mut places: impl Iterator<Item = Rect>) -> Option<Rect> {
    places.find(|place| !curves.iter().any(|points| line_crosses(points, place.expand(1.5))))
}
