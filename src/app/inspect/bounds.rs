//! The finite-time results: the paper's bound, the tighter one, and this run, side by side.

use bevy::prelude::*;
use bevy_egui::egui::{DragValue, Grid, RichText, TextStyle, Ui};

use crate::analysis::{Bounds, Magnitude, UNPROVEN_FOR_MOVEMENT};
use crate::app::analysis_cache::Analysis;
use crate::app::current_frame::CurrentFrame;
use crate::app::playback::Engine;
use crate::app::ui::widgets::{field, formula, note, section};
use crate::limits::MAX_ROUNDS;
use crate::simulation::Milestones;
use crate::words::figure_or;

/// What the user asks the bounds for.
pub struct BoundsQuery {
    confidence_percent: f64,
    t: u32,
}

impl Default for BoundsQuery {
    fn default() -> Self {
        Self { confidence_percent: 95.0, t: 200 }
    }
}

pub fn show(
    InMut(ui): InMut<Ui>,
    frame: Res<CurrentFrame>,
    engine: Res<Engine>,
    mut analysis: Analysis,
    mut query: Local<BoundsQuery>,
) {
    let milestones = engine.history.milestones();
    section(ui, "How long will it take?", false, |ui| contents(ui, &frame, milestones, &mut analysis, &mut query));
}

fn contents(
    ui: &mut Ui,
    frame: &CurrentFrame,
    milestones: Milestones,
    analysis: &mut Analysis,
    query: &mut BoundsQuery,
) {
    if let Some(reason) = frame.secrets.outcome {
        return note(ui, reason);
    }
    if frame.state.fleet().is_some_and(|fleet| fleet.has_movement()) {
        return note(ui, UNPROVEN_FOR_MOVEMENT);
    }
    let Some((reach, overview)) = analysis.reach(frame).zip(frame.overview()) else {
        return note(ui, "Analysing…");
    };
    let setup = &frame.scene.setup;
    ui.label(format!("Most hops: {}  ·  Longest settling: {}", figure_or(reach.hops, "∞"), reach.settling));
    let assumptions = &overview.forecast.assumptions;
    let bounds = match Bounds::of(frame.network(), &overview.subgraph, assumptions, &setup.rules.observations, reach) {
        Ok(bounds) => bounds,
        Err(reason) => return note(ui, reason),
    };
    ui.horizontal(|ui| {
        let confidence = DragValue::new(&mut query.confidence_percent).range(1.0..=99.999).speed(0.1).suffix("%");
        field(ui, "Confidence", confidence);
        field(ui, "t", DragValue::new(&mut query.t).range(1..=1_000_000_000));
    });
    let grid = Grid::new("bounds").min_col_width(30.0).min_row_height(0.0).spacing([10.0, 5.0]);
    grid.show(ui, |ui| table(ui, milestones, setup.last_change_by(MAX_ROUNDS), &bounds, query));
    note(ui, "The tighter bound uses the true range of the hints and the exact settling time.");
    if setup.last_edit() > Some(0) {
        note(
            ui,
            "Both are for this round's network as if it had been there from round 0, whereas this run is edited on the way.",
        );
    }
}

fn table(ui: &mut Ui, milestones: Milestones, last_change: u32, bounds: &[Bounds; 2], query: &BoundsQuery) {
    let right_from = milestones.if_lasting(milestones.right_from, last_change);
    let t_f = milestones.if_lasting(milestones.t_f, last_change);
    let lag = right_from.zip(t_f).map(|(right_from, t_f)| right_from.saturating_sub(t_f));
    let confidence = query.confidence_percent / 100.0;
    let time = f64::from(query.t);
    for heading in ["", "Paper", "Tighter", "This run"] {
        ui.label(RichText::new(heading).small().weak());
    }
    ui.end_row();
    let mut row = |name: &[&str], meaning: &str, bound: &dyn Fn(&Bounds) -> Option<Magnitude>, run: &str| {
        ui.label(formula(ui, TextStyle::Small, name)).on_hover_text(meaning);
        for kind in bounds {
            ui.label(RichText::new(bound(kind).map_or("–".into(), |value| value.to_string())).small());
        }
        ui.label(RichText::new(run).small());
        ui.end_row();
    };
    row(
        &["All learned by"],
        "Rounds until every opinion is right for good, with this confidence",
        &|it| it.t_max_with(confidence),
        &figure_or(right_from, "–"),
    );
    // In a large network, t_max needs more rounds with nothing wrong than the run has been followed for.
    let without_t_max = if right_from.is_some() { "not yet" } else { "–" };
    row(
        &["Estimate (t", "max", ")"],
        "The paper's estimate of when all is learned: the first round, from the last edit or waking on, that starts as \
         many rounds with nothing wrong as there are agents. It is known once the run has gone on for that long.",
        &|_| None,
        &figure_or(milestones.t_max.filter(|_| milestones.has_final_t_max(last_change)), without_t_max),
    );
    row(
        &["Every sender\njudged rightly"],
        "Rounds until every sender is judged rightly for good, with this confidence",
        &|it| Some(it.t_f_with(confidence)),
        &figure_or(t_f, "–"),
    );
    row(
        &["Lag (T", "max", " − T", "f", ")"],
        "The most that hearsay can lag behind",
        &|it| it.lag,
        &figure_or(lag, "–"),
    );
    row(&["Factor (h)"], "The paper's factor: its bound on the lag is h, rounded up, times the hops", &|it| it.h, "–");
    row(
        &["p", "c", "(t)"],
        "Bounds the chance that every sender is judged rightly from round t + 1, and no sooner",
        &|it| Some(it.p_c(time)),
        "–",
    );
    row(
        &["p", "e", "(t)"],
        "Bounds the chance that a sender is misjudged in round t or later",
        &|it| Some(it.p_e(time)),
        "–",
    );
    row(
        &["Pr(T", "max", " = t)"],
        "Bounds the chance that all is learned from round t, and no sooner",
        &|it| Some(it.t_max_equals(time)),
        "–",
    );
    row(
        &["Pr(T", "max", " > t)"],
        "Bounds the chance that not all is learned by round t",
        &|it| Some(it.t_max_exceeds(time)),
        "–",
    );
}
