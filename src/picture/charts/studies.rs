//! Charts of many trials.

use emath::{Align2, Pos2, Rect, vec2};

use super::axes::{Axes, round_step, round_up, series_pen};
use crate::analysis::Bounds;
use crate::experiment::{Deciles, ErrorBand, ErrorsAtShare, Timing, Trial, exceedance};
use crate::picture::{Pen, Picture, Shape, TextStyle, Theme};
use crate::protocol::agreement::ByMethod;
use crate::words::superscript;

pub struct Curve<'a> {
    pub label: &'a str,
    pub rounds: &'a [ErrorBand],
}

/// Names both axes, and returns the room between the names.
fn titled(picture: &mut Picture, rect: Rect, theme: &Theme, [x, y]: [&[&str]; 2]) -> Rect {
    let style = TextStyle::new(12.5, theme.muted);
    picture.formula(rect.left_top(), Align2::LEFT_TOP, style, y);
    picture.formula(rect.center_bottom(), Align2::CENTER_BOTTOM, style, x);
    rect.shrink2(vec2(0.0, 18.0))
}

/// Mean squared error by round. With `bands`, each curve has its range over agents.
pub fn error_curves(picture: &mut Picture, rect: Rect, theme: &Theme, curves: &[Curve<'_>], bands: bool) {
    let last = |curve: &Curve<'_>| curve.rounds.len().saturating_sub(1) as u32;
    let highest = curves
        .iter()
        .flat_map(|curve| curve.rounds)
        .map(|it| if bands { it.most } else { it.mean })
        .fold(0.01, f32::max);
    let room = titled(
        picture,
        rect,
        theme,
        [&["Round"], &[if bands { "Mean squared error, with its range over agents" } else { "Mean squared error" }]],
    );
    let axes =
        Axes::new(room, (0.0, curves.iter().map(last).max().unwrap_or(0).into()), (0.0, round_up(highest.into())));
    axes.draw(picture, theme);
    let pen = |index| series_pen(&theme.series, index);
    for (index, curve) in curves.iter().enumerate().filter(|(_, curve)| !curve.rounds.is_empty()) {
        let at =
            |round: u32, part: fn(&ErrorBand) -> f32| axes.at(round.into(), part(&curve.rounds[round as usize]).into());
        if bands {
            let column = |round| [at(round, |it| it.most).x, at(round, |it| it.most).y, at(round, |it| it.least).y];
            picture.add(Shape::Band {
                columns: axes.steps(last(curve)).map(column).collect(),
                fill: pen(index).colour.gamma_multiply(0.18),
            });
        }
        picture.line(axes.steps(last(curve)).map(|round| at(round, |it| it.mean)), pen(index));
    }
    axes.key(picture, theme, curves.iter().enumerate().map(|(index, curve)| (curve.label, pen(index))));
}

/// Each method's median error against the share of liars, in a band from the first decile to the last.
pub fn errors_by_share(picture: &mut Picture, rect: Rect, theme: &Theme, results: &[ErrorsAtShare]) {
    let room = titled(picture, rect, theme, [&["Liars, in % of all agents"], &["Largest distance from the target"]]);
    let axes = Axes::new(room, (0.0, 80.0), (0.0, 100.0));
    axes.draw(picture, theme);
    let pens = ByMethod::of(|method| (method, series_pen(&theme.series, 3 - method as usize))).0;
    for (method, pen) in pens {
        let point = |at: &ErrorsAtShare, part: fn(Deciles) -> f64| axes.at(at.percent(), part(at.errors[method]));
        let column = |at| [point(at, |it| it.high).x, point(at, |it| it.high).y, point(at, |it| it.low).y];
        picture
            .add(Shape::Band { columns: results.iter().map(column).collect(), fill: pen.colour.gamma_multiply(0.18) });
        picture.line(results.iter().map(|at| point(at, |it| it.median)), pen);
        for at in results {
            picture.disc(point(at, |it| it.median), 3.0, pen.colour);
        }
    }
    axes.key(picture, theme, pens.into_iter().map(|(method, pen)| (method.label(), pen)));
}

/// How many trials took each number of rounds.
pub struct Histogram {
    axes: Axes,
    bin_width: u32,
    /// How many trials each bin has, and the position of the slowest among all.
    bins: Vec<(u32, usize)>,
}

impl Histogram {
    pub fn draw(
        picture: &mut Picture,
        rect: Rect,
        theme: &Theme,
        trials: &[Trial],
        timing: Timing,
        marked: Option<(u32, &str)>,
    ) -> Self {
        let slowest =
            trials.iter().filter_map(|trial| timing.of(trial)).chain(marked.map(|it| it.0)).max().unwrap_or(0);
        let end = round_up(f64::from(slowest + 1).max(20.0));
        let bin_width = round_step(end / 90.0).max(1.0) as u32;
        let mut bins = vec![(0, 0); (end as u32 / bin_width) as usize + 1];
        for (position, trial) in trials.iter().enumerate() {
            let Some(time) = timing.of(trial) else { continue };
            let (count, slowest) = &mut bins[(time / bin_width) as usize];
            if *count == 0 || timing.of(&trials[*slowest]) < Some(time) {
                *slowest = position;
            }
            *count += 1;
        }
        let tallest = bins.iter().map(|bin| bin.0).max().unwrap_or(0).max(10);
        let name_of_time: &[&str] = match timing {
            Timing::TMax => &["Estimated rounds to learn (t", "max", ")"],
            Timing::RightFrom => &["Round from which all is learned"],
        };
        let room = titled(picture, rect, theme, [name_of_time, &["Trials"]]);
        let axes = Axes::new(room, (0.0, end), (0.0, round_up(tallest.into())));
        axes.draw(picture, theme);
        for (bin, &(count, _)) in (0..).zip(&bins).filter(|(_, bin)| bin.0 > 0) {
            let (top, foot) =
                (axes.at((bin * bin_width).into(), count.into()), axes.at(((bin + 1) * bin_width).into(), 0.0));
            // A lone slow trial must stay in sight beside a tall peak.
            let bar = Rect::from_min_max(Pos2 { y: top.y.min(foot.y - 3.0), ..top }, foot - vec2(0.7, 0.0));
            picture.fill(bar, 1.0, theme.trust);
        }
        if let Some((round, label)) = marked {
            axes.upright(picture, round.into(), Pen::new(1.5, theme.text).dashed(4.0, 3.0));
            let align = if f64::from(round) > 0.6 * end { Align2::RIGHT_TOP } else { Align2::LEFT_TOP };
            picture.tag(
                axes.at(round.into(), axes.y.1) - align.to_sign() * 3.0,
                align,
                TextStyle::new(12.5, theme.text),
                label,
                theme.panel,
            );
        }
        Self { axes, bin_width, bins }
    }

    /// The position of the slowest trial in the bar under `point`.
    pub fn trial_at(&self, point: Pos2) -> Option<usize> {
        let bin = self.bins.get(self.axes.x_at(point.x) as usize / self.bin_width as usize)?;
        (bin.0 > 0 && self.axes.inner.expand(4.0).contains(point)).then_some(bin.1)
    }
}

/// The observed Pr(T_max > t) against the paper's bound and the tighter one, on a logarithmic scale.
pub fn exceedance_chart(
    picture: &mut Picture,
    rect: Rect,
    theme: &Theme,
    trials: &[Trial],
    timing: Timing,
    bounds: Option<&[Bounds; 2]>,
) {
    const DECADES: i64 = 4;
    let slowest = trials.iter().map(|trial| timing.of(trial).unwrap_or(trial.rounds_run)).max().unwrap_or(0).max(20);
    let tight_end = bounds.and_then(|[_, tight]| tight.t_max_with(0.999)).map_or(0.0, |rounds| rounds.value());
    let end = round_up(tight_end.clamp(1.2 * f64::from(slowest), 12.0 * f64::from(slowest)));
    let axes = Axes::new(
        titled(picture, rect, theme, [&["Round t"], &["Chance that not all is learned by then, Pr(T", "max", " > t)"]]),
        (0.0, end),
        (-DECADES as f64, 0.0),
    );
    for decade in -DECADES..=0 {
        axes.rule(picture, decade as f64, Pen::new(1.0, theme.grid));
        let label = if decade == 0 { "1".into() } else { format!("10{}", superscript(decade)) };
        picture.text(
            axes.at(0.0, decade as f64) - vec2(7.0, 0.0),
            Align2::RIGHT_CENTER,
            TextStyle::new(11.5, theme.muted),
            label,
        );
    }
    axes.draw_x(picture, theme);
    let mut curve = |last: u32, chance: &dyn Fn(u32) -> f64, pen| {
        let points = axes.steps(last).map(|t| axes.at(t.into(), chance(t).max(1e-30).log10()));
        let mut points: Vec<_> = points.collect();
        points.truncate(
            points.iter().position(|point| point.y >= axes.inner.bottom()).map_or(usize::MAX, |floor| floor + 1),
        );
        picture.line(points, pen);
    };
    let pens = [0, 1, 2].map(|index| series_pen(&theme.series, index));
    for (bound, pen) in bounds.into_iter().flatten().zip(&pens[1..]) {
        curve(end as u32, &|t| bound.t_max_exceeds(t.into()).value(), *pen);
    }
    let observed = exceedance(trials, timing, slowest);
    curve(slowest, &|t| observed[t as usize], pens[0]);
    let names = [if timing == Timing::TMax { "Estimated" } else { "Observed" }, "The paper's bound", "Tighter bound"];
    let lowered = Axes { inner: axes.inner.with_min_y(axes.inner.top() + 8.0), ..axes };
    lowered.key(picture, theme, names.into_iter().zip(pens).take(if bounds.is_some() { 3 } else { 1 }));
}
