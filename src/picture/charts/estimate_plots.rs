//! Every estimate over time, with the target and the liars' claim: by the chosen method, or by all four on one scale.

use std::collections::BTreeMap;

use emath::{Align2, Pos2, Rect, Vec2, pos2, vec2};
use strum::VariantArray;

use super::axes::key_sheet;
use crate::picture::shapes::sheet::Sheet;
use crate::picture::{Axes, EstimateSum, Pen, Picture, Plot, RunKind, Shape, ShownWorld, TextStyle, Theme, text};
use crate::protocol::Stream;
use crate::protocol::agreement::{ByMethod, Method, VALUES};
use crate::simulation::{AgreementRound, EstimateSample, History};
use crate::words::{grouped, shorten, tenths};

const ROW: f32 = 17.0;
const PADDING: f32 = 6.0;
/// Curves cannot be read in a plot that is smaller than this, with its title.
const LEAST_CELL: Vec2 = vec2(165.0, 105.0);

pub struct EstimatePlots<'a> {
    pub world: &'a ShownWorld<'a>,
    /// The main plot, whose rounds, playhead and other runs the small plots share.
    pub plot: &'a Plot<'a>,
    /// Whether each method has a plot, if there is room for that.
    pub shows_all_methods: bool,
    /// Whether the selected agent's sum is written out.
    pub has_sum: bool,
}

pub(in crate::picture) fn outcome_style(
    task: AgreementRound<'_>,
    method: Method,
    theme: &Theme,
    size: f32,
) -> TextStyle {
    let colour = if !task.has_started() {
        theme.muted
    } else if task.standing(method).is_right() {
        theme.verdict_text(true)
    } else {
        theme.attention
    };
    TextStyle::new(size, colour)
}

fn target_pen(theme: &Theme) -> Pen {
    Pen::new(1.4, theme.text).dashed(2.0, 3.0)
}

fn selected_pen(theme: &Theme) -> Pen {
    Pen::new(1.8, theme.text)
}

fn claim_pen(theme: &Theme) -> Pen {
    Pen::new(1.4, theme.distrust).dashed(6.0, 4.0)
}

impl EstimatePlots<'_> {
    /// Returns the places where a click chooses each method.
    pub fn draw(&self, picture: &mut Picture, mut rect: Rect) -> Vec<(Method, Rect)> {
        let Some(task) = self.world.agreement() else { return Vec::new() };
        if self.has_sum {
            let sum = EstimateSum::sheet(self.world, rect.width() - 2.0 * PADDING);
            let top = (rect.bottom() - sum.top).max(rect.top() + 2.0 * ROW + 2.0 * PADDING);
            sum.fit_into(picture, rect.with_min_y(top).shrink2(vec2(PADDING, 0.0)), 1.0);
            rect.max.y = top;
        }
        let key = self.key(task, rect.width() - 2.0 * PADDING);
        if rect.height() - key.top >= LEAST_CELL.y {
            rect.max.y -= key.top;
            key.fit_into(picture, Rect::from_min_size(rect.left_bottom() + vec2(PADDING, 0.0), rect.size()), 1.0);
        }
        let fits = |&columns: &usize| {
            rect.width() >= LEAST_CELL.x * columns as f32 && rect.height() >= LEAST_CELL.y * (4 / columns) as f32
        };
        let arrangements = if rect.aspect_ratio() > 2.2 { [4, 2] } else { [2, 4] };
        match arrangements.into_iter().find(fits).filter(|_| self.shows_all_methods) {
            Some(columns) => self.draw_all_methods(picture, rect, task, columns),
            None => self.draw_chosen_method(picture, rect, task),
        }
    }

    /// Draws one plot, with a dot for each method under the end of its title.
    fn draw_chosen_method(&self, picture: &mut Picture, rect: Rect, task: AgreementRound<'_>) -> Vec<(Method, Rect)> {
        const TAB: Vec2 = vec2(20.0, 20.0);
        let (theme, chosen) = (self.world.theme, self.world.view.method);
        let inner = rect.shrink(PADDING);
        let title = picture.text_within(
            inner.left_top() + vec2(0.0, 0.5 * ROW),
            TextStyle::bold(14.5, theme.text),
            chosen.label(),
            inner.width(),
        );
        let row = Rect::from_min_size(title.left_bottom(), vec2(inner.width(), TAB.y));
        let tabs_left = row.right() - TAB.x * Method::VARIANTS.len() as f32;
        let outcome = outcome_style(task, chosen, theme, 14.0);
        picture.text_within(row.left_center(), outcome, &task.outcome(chosen), tabs_left - row.left() - 4.0);
        let mut tabs = Vec::new();
        for (index, &method) in Method::VARIANTS.iter().enumerate() {
            let tab = Rect::from_min_size(pos2(tabs_left + TAB.x * index as f32, row.top()), TAB);
            let (radius, colour) = if method == chosen { (4.5, theme.text) } else { (3.0, theme.muted) };
            picture.disc(tab.center(), radius, colour);
            tabs.push((method, tab));
        }
        if rect.height() >= LEAST_CELL.y {
            self.draw_curves(picture, inner.with_min_y(row.bottom() + 10.0), chosen);
        }
        tabs
    }

    fn draw_all_methods(
        &self,
        picture: &mut Picture,
        rect: Rect,
        task: AgreementRound<'_>,
        columns: usize,
    ) -> Vec<(Method, Rect)> {
        let size = vec2(rect.width() / columns as f32, rect.height() / (4 / columns) as f32);
        let room = (size.x - 3.0 * PADDING).max(30.0);
        let fitting = TextStyle::bold(14.5, self.world.theme.text).shrunk_to_fit(Method::Ledger.label(), room);
        let style = TextStyle { size: fitting.size.max(12.0), ..fitting };
        let titles = ByMethod::of(|method| text::wrap(method.label(), style, room)).0;
        let title_rows = titles.iter().map(Vec::len).max().unwrap_or(1).min(2);
        let mut cells = Vec::new();
        for (index, (method, title)) in Method::VARIANTS.iter().copied().zip(titles).enumerate() {
            let corner = rect.min + size * vec2((index % columns) as f32, (index / columns) as f32);
            let cell = Rect::from_min_size(corner, size).shrink(1.5);
            if method == self.world.view.method {
                picture.card(cell, 7.0, self.world.theme.card, self.world.theme.control_active);
            }
            let inner = cell.shrink(PADDING);
            let row = |row: usize| inner.left_top() + vec2(0.0, ROW * (row as f32 + 0.5));
            // A short title stays next to its outcome.
            for (number, line) in (title_rows.saturating_sub(title.len())..title_rows).zip(&title) {
                picture.text_within(row(number), style, line, inner.width());
            }
            let outcome = outcome_style(task, method, self.world.theme, style.size - 0.5);
            picture.text_within(row(title_rows), outcome, &task.outcome(method), inner.width());
            self.draw_curves(picture, inner.with_min_y(row(title_rows + 1).y), method);
            cells.push((method, cell));
        }
        cells
    }

    fn key(&self, task: AgreementRound<'_>, width: f32) -> Sheet {
        let theme = self.world.theme;
        let mut key = vec![(format!("True mean {}", tenths(task.target())), target_pen(theme))];
        if self.is_claim_heard() {
            key.push(("Liars' claim".into(), claim_pen(theme)));
        }
        key.extend(self.other_runs().map(|run| (shorten(&run.name, 28), run.pen(theme))));
        key_sheet(theme, width, key.into_iter())
    }

    fn is_claim_heard(&self) -> bool {
        let network = self.world.network();
        network.malicious().any(|liar| network.receivers(liar).any(|agent| network.is_legitimate(agent)))
    }

    /// The ghost is left out, since nearly every change of a reading would leave one.
    fn other_runs(&self) -> impl Iterator<Item = &crate::picture::ComparedRun> {
        let runs = self.plot.compared.runs.iter();
        runs.filter(|run| run.kind != RunKind::Ghost && !run.history.estimates().up_to(0).is_empty())
    }

    fn draw_curves(&self, picture: &mut Picture, rect: Rect, method: Method) {
        let theme = self.world.theme;
        let inner = Rect::from_min_max(rect.min + vec2(27.0, 2.0), rect.max - vec2(4.0, 15.0));
        if !inner.is_positive() {
            return;
        }
        let axes = Axes::within(inner, (0.0, self.plot.span.max(1).into()), VALUES.into_inner());
        self.draw_scales(picture, &axes);
        let last = if self.plot.shows_future { self.plot.span } else { self.world.state.round };
        let samples = samples(self.plot.history, &axes, last, method);
        let curve = |samples: &[&EstimateSample], value: &dyn Fn(&EstimateSample) -> f64| -> Vec<Pos2> {
            samples.iter().map(|sample| axes.at(sample.round.into(), value(sample))).collect()
        };
        let range = |samples: &[&EstimateSample]| {
            [curve(samples, &|it| it.standings[method].max), curve(samples, &|it| it.standings[method].min)]
        };
        if samples.iter().any(|sample| sample.has_more) {
            let [top, bottom] = range(&samples);
            let columns = top.iter().zip(bottom).map(|(top, bottom)| [top.x, top.y, bottom.y]).collect();
            picture.add(Shape::Band { columns, fill: theme.trust.gamma_multiply(0.25) });
        }
        // Another run has only its highest and its lowest estimate.
        for run in self.other_runs() {
            let last = if matches!(run.kind, RunKind::Preview(_)) { self.plot.span } else { last };
            let mut samples = self::samples(&run.history, &axes, last, method);
            if let RunKind::Preview(from) = run.kind {
                samples.retain(|sample| sample.round + 1 >= from);
            }
            for points in range(&samples) {
                picture.line(points, Pen { width: 1.4, ..run.pen(theme) });
            }
        }
        self.draw_estimates(picture, &axes, &samples, method);

        // The claim and the target are drawn to the end of the axis, so that they show before anything has been played.
        let to_the_end = |points: Vec<Pos2>| corners(&points, inner.right());
        if self.is_claim_heard() {
            picture.line(to_the_end(curve(&samples, &|it| it.claim)), claim_pen(theme));
        }
        picture.line(to_the_end(curve(&samples, &|it| it.target)), target_pen(theme));
        for (events, at) in self.plot.markers(&axes).into_iter().take(40) {
            if (1..=last).contains(&self.plot.setup.events[events.start].round) {
                let points = vec![at + vec2(-4.0, -8.0), at + vec2(4.0, -8.0), at + vec2(0.0, -1.0)];
                picture.add(Shape::Polygon { points, fill: theme.text });
            }
        }
        if self.plot.shows_future {
            axes.upright(picture, self.plot.playhead, Pen::new(1.0, theme.muted));
        }
    }

    fn draw_scales(&self, picture: &mut Picture, axes: &Axes) {
        let style = TextStyle::new(11.5, self.world.theme.muted);
        for value in [0u8, 50, 100].into_iter().filter(|&value| value != 50 || axes.inner.height() > 40.0) {
            axes.rule(picture, value.into(), Pen::new(1.0, self.world.theme.grid));
            picture.text(axes.at(0.0, value.into()) - vec2(5.0, 0.0), Align2::RIGHT_CENTER, style, value.to_string());
        }
        let end = format!("Round {}", grouped(self.plot.span));
        picture.text(axes.inner.right_bottom() + vec2(0.0, 2.0), Align2::RIGHT_TOP, style, end);
    }

    /// An agent's curve breaks off while it is away or malicious. What lies beyond the playhead is fainter.
    fn draw_estimates(&self, picture: &mut Picture, axes: &Axes, samples: &[&EstimateSample], method: Method) {
        let mut curves: Vec<(Stream, Vec<Pos2>)> = Vec::new();
        // For each agent, its curve and the sample that would continue it.
        let mut open: BTreeMap<Stream, (usize, usize)> = BTreeMap::new();
        for (index, sample) in samples.iter().enumerate() {
            for &(agent, estimates) in &sample.estimates {
                let continued = open.get(&agent).filter(|&&(_, next)| next == index).map(|&(curve, _)| curve);
                let curve = continued.unwrap_or(curves.len());
                if continued.is_none() {
                    curves.push((agent, Vec::new()));
                }
                curves[curve].1.push(axes.at(sample.round.into(), estimates[method].into()));
                open.insert(agent, (curve, index + 1));
            }
        }
        let theme = self.world.theme;
        let selected =
            self.world.selected().first().map(|&agent| self.plot.setup.identity(self.world.network().name(agent)));
        let usual =
            if open.len() > 12 { Pen::new(1.0, theme.trust.gamma_multiply(0.6)) } else { Pen::new(1.3, theme.trust) };
        let now = axes.at(self.world.state.round.into(), 0.0).x + 0.01;
        curves.sort_by_key(|(agent, _)| Some(*agent) == selected);
        for (agent, points) in curves {
            let pen = if Some(agent) == selected { selected_pen(theme) } else { usual };
            let past = points.partition_point(|point| point.x <= now);
            picture.line(
                points[past.saturating_sub(1)..].iter().copied(),
                Pen { colour: pen.colour.gamma_multiply(0.4), ..pen },
            );
            picture.line(points[..past].iter().copied(), pen);
            if let [only] = points[..past] {
                picture.disc(only, 1.8, pen.colour);
            }
        }
    }
}

/// Returns only the corners of a curve that seldom changes, and extends it to `right`. Other points are left out
/// because a dashed line starts its pattern afresh at every point.
fn corners(points: &[Pos2], right: f32) -> Vec<Pos2> {
    let mut corners: Vec<Pos2> = points.first().copied().into_iter().collect();
    for pair in points.windows(2).filter(|pair| pair[0].y != pair[1].y) {
        corners.extend(pair);
    }
    corners.extend(points.last().map(|last| pos2(right, last.y)));
    corners.dedup();
    corners
}

/// Returns the samples to draw. Of the rounds that share a point of the axis, it keeps the lowest, the highest and the
/// last, so that no swing is lost.
fn samples<'a>(history: &'a History, axes: &Axes, last: u32, method: Method) -> Vec<&'a EstimateSample> {
    let point_of = |sample: &EstimateSample| axes.at(sample.round.into(), 0.0).x as i32;
    let mut samples: Vec<&EstimateSample> = Vec::new();
    for shared in history.estimates().up_to(last).chunk_by(|a, b| point_of(a) == point_of(b)) {
        let lowest = shared.iter().min_by(|a, b| a.standings[method].min.total_cmp(&b.standings[method].min));
        let highest = shared.iter().max_by(|a, b| a.standings[method].max.total_cmp(&b.standings[method].max));
        samples.extend([lowest, highest, shared.last()].into_iter().flatten().map(|sample| &**sample));
    }
    samples.sort_by_key(|sample| sample.round);
    samples.dedup_by_key(|sample| sample.round);
    samples
}
