//! Which chart shows what of many trials. The window, its exports and the report all draw these.

use emath::Rect;

use super::axes::{round_up, series_pen, usual_height};
use super::histograms::Histograms;
use super::line_chart::{Curve, CurvePoint, Dot, LineChart};
use crate::analysis::Bounds;
use crate::experiment::{ErrorBand, ErrorsAtShare, Study, Summary, Timing, Trial, exceedance};
use crate::picture::{Picture, TextAlternative, Theme};
use crate::protocol::agreement::ByMethod;

pub enum StudyChart<'a> {
    Lines(LineChart),
    Histograms(Histograms<'a>),
}

impl StudyChart<'_> {
    pub fn draw(&self, picture: &mut Picture, rect: Rect, theme: &'static Theme) {
        match self {
            Self::Lines(chart) => chart.draw(picture, rect, theme),
            Self::Histograms(chart) => drop(chart.draw(picture, rect, theme)),
        }
    }

    /// Returns a height that suits this width.
    pub fn height_for(&self, width: f32) -> f32 {
        match self {
            Self::Lines(chart) => chart.height_for(width),
            Self::Histograms(chart) => chart.least_height().max(usual_height(width)),
        }
    }

    pub fn make_logarithmic(&mut self) {
        match self {
            Self::Lines(chart) => chart.decades = chart.decades.or(Some(LineChart::USUAL_DECADES)),
            Self::Histograms(chart) => chart.is_logarithmic = true,
        }
    }

    pub fn description(&self) -> TextAlternative {
        match self {
            Self::Lines(chart) => chart.description(),
            Self::Histograms(chart) => chart.description(),
        }
    }

    /// Returns the numbers that the chart draws.
    pub fn csv(&self) -> String {
        match self {
            Self::Lines(chart) => chart.csv(),
            Self::Histograms(chart) => chart.csv(),
        }
    }
}

/// Mean squared error by round. With `has_bands`, each curve has its range over agents.
pub fn error_curves(theme: &Theme, curves: &[(&str, Vec<ErrorBand>)], has_bands: bool) -> LineChart {
    let curve = |(index, (label, rounds)): (usize, &(&str, Vec<ErrorBand>))| {
        let point = |(round, error): (u32, &ErrorBand)| CurvePoint {
            band: has_bands.then_some((error.least.into(), error.most.into())),
            ..CurvePoint::at(round, error.mean)
        };
        Curve {
            label: (*label).into(),
            pen: series_pen(&theme.series, index),
            points: (0..).zip(rounds).map(point).collect(),
        }
    };
    LineChart {
        x_title: "Round",
        y_title: "Mean squared error",
        curves: curves.iter().enumerate().map(curve).collect(),
        remark: if has_bands { "A band is the range over agents.".into() } else { String::new() },
        ..LineChart::default()
    }
}

/// Each method's median error against the share of liars, in a band from the first decile to the last.
pub fn errors_by_share(theme: &Theme, results: &[ErrorsAtShare]) -> LineChart {
    let curves = ByMethod::of(|method| {
        let point = |at: &ErrorsAtShare| CurvePoint {
            band: Some((at.errors[method].low, at.errors[method].high)),
            dot: Some(Dot::Full),
            ..CurvePoint::at(at.percent(), at.errors[method].median)
        };
        let pen = series_pen(&theme.series, 3 - method as usize);
        Curve { label: method.label().into(), pen, points: results.iter().map(point).collect() }
    });
    LineChart {
        x_title: "Liars, in % of all agents",
        y_title: "Largest distance from the target",
        curves: curves.0.into(),
        remark: "Medians, with the middle 80% of trials.".into(),
        ..LineChart::default()
    }
}

/// The mean time to learn against the swept parameter, with a curve for each world.
pub fn sweep_chart(theme: &Theme, study: &Study, trials: &[Vec<Trial>]) -> LineChart {
    let curve = |(index, label): (usize, &String)| Curve {
        label: label.clone(),
        pen: series_pen(&theme.series, index),
        points: Vec::new(),
    };
    let mut curves: Vec<Curve> = study.worlds.iter().enumerate().map(curve).collect();
    for (arm, trials) in study.arms.iter().zip(trials).filter(|(_, trials)| !trials.is_empty()) {
        let Some(x) = arm.value else { continue };
        let summary = Summary::of(trials, arm.batch.timing);
        curves[arm.world].points.push(CurvePoint {
            x,
            y: summary.map(|it| it.mean),
            band: summary.map(|it| ((it.mean - it.margin()).max(0.0), it.mean + it.margin())),
            dot: Some(if arm.batch.timing.unfinished(trials) > 0 { Dot::Hollow } else { Dot::Full }),
        });
    }
    let points = || curves.iter().flat_map(|curve| &curve.points);
    let mut remark = String::from("A band is the mean's 95% interval.");
    if points().any(|point| point.y.is_some() && point.dot == Some(Dot::Hollow)) {
        remark += " A hollow dot leaves out trials that did not finish.";
    }
    if points().any(|point| point.y.is_none()) {
        remark += " At ×, none finished.";
    }
    let is_estimate = study.arms.iter().any(|arm| arm.batch.timing == Timing::TMax);
    LineChart {
        x_title: study.swept.map_or("", |parameter| parameter.label()),
        y_title: if is_estimate {
            "Mean estimate of the rounds to learn"
        } else {
            "Mean round from which all is learned"
        },
        curves,
        remark,
        ..LineChart::default()
    }
}

/// The observed Pr(T_max > t) against the paper's bound and the tighter one, on a logarithmic scale.
pub fn exceedance_chart(theme: &Theme, trials: &[Trial], timing: Timing, bounds: Option<&[Bounds; 2]>) -> LineChart {
    let slowest = trials.iter().map(|trial| timing.of(trial).unwrap_or(trial.rounds_run)).max().unwrap_or(0).max(20);
    let tight_end = bounds.and_then(|[_, tight]| tight.t_max_with(0.999)).map_or(0.0, |rounds| rounds.value());
    let end = round_up(tight_end.clamp(1.2 * f64::from(slowest), 12.0 * f64::from(slowest))) as u32;
    let observed = (0u32..).zip(exceedance(trials, timing, slowest)).map(|(round, share)| CurvePoint::at(round, share));
    let mut curves = vec![Curve {
        label: if timing == Timing::TMax { "Estimated" } else { "Observed" }.into(),
        pen: series_pen(&theme.series, 0),
        points: observed.collect(),
    }];
    for (bound, label) in bounds.into_iter().flatten().zip(["The paper's bound", "Tighter bound"]) {
        // A bound is smooth, and slow to work out for every one of thousands of rounds.
        let rounds = (0..=end).step_by(end as usize / 500 + 1);
        let points = rounds.map(|round| CurvePoint::at(round, bound.t_max_exceeds(round.into()).value())).collect();
        curves.push(Curve { label: label.into(), pen: series_pen(&theme.series, curves.len()), points });
    }
    LineChart {
        x_title: "Round",
        y_title: "Chance that not all is learned by then",
        curves,
        decades: Some(4),
        ..LineChart::default()
    }
}
