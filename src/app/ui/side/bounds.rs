//! The finite-time results: the paper's bound, the tighter one, and this run, side by side.

use bevy_egui::egui::{DragValue, Grid, RichText, Ui};

use crate::analysis::{Bounds, Magnitude};
use crate::app::studio::{Sight, Studio};
use crate::app::ui::widgets::{field, note};
use crate::words::figure_or;

pub fn show(ui: &mut Ui, studio: &mut Studio, sight: &Sight) {
    if let Some(reason) = studio.outcome_withheld() {
        return note(ui, reason);
    }
    let Some((reach, overview)) = studio.reach(sight).zip(sight.overview.as_ref()) else {
        return note(ui, "Analysing…");
    };
    let setup = &sight.scene.setup;
    ui.label(format!("Most hops: {}  ·  Longest settling: {}", figure_or(reach.hops, "∞"), reach.settling));
    let bounds = match Bounds::of(
        sight.state.network(),
        &overview.subgraph,
        &overview.forecast.assumptions,
        &setup.observations,
        reach,
    ) {
        Ok(bounds) => bounds,
        Err(reason) => return note(ui, reason),
    };
    let (mut percent, mut t) = ui.data(|data| data.get_temp(ui.id())).unwrap_or((95.0, 200u32));
    ui.horizontal(|ui| {
        field(ui, "Confidence", DragValue::new(&mut percent).range(1.0..=99.999).speed(0.1).suffix("%"));
        field(ui, "t", DragValue::new(&mut t).range(1..=1_000_000_000));
    });
    ui.data_mut(|data| data.insert_temp(ui.id(), (percent, t)));

    let milestones = sight.history.milestones();
    let lag = milestones.t_max.zip(milestones.t_f).map(|(t_max, t_f)| t_max.saturating_sub(t_f));
    let (confidence, time) = (percent / 100.0, f64::from(t));
    Grid::new("bounds").min_col_width(30.0).min_row_height(0.0).spacing([10.0, 5.0]).show(ui, |ui| {
        ["", "Paper", "Tighter", "This run"]
            .into_iter()
            .for_each(|heading| _ = ui.label(RichText::new(heading).small().weak()));
        ui.end_row();
        let mut row = |name: &str, meaning: &str, bound: &dyn Fn(&Bounds) -> Option<Magnitude>, run: Option<u32>| {
            ui.label(RichText::new(name).small()).on_hover_text(meaning);
            bounds
                .iter()
                .for_each(|it| _ = ui.label(RichText::new(bound(it).map_or("–".into(), |it| it.to_string())).small()));
            ui.label(RichText::new(figure_or(run, "–")).small());
            ui.end_row();
        };
        row(
            "T_max by",
            "Rounds until every opinion is right for good, with this confidence",
            &|it| it.t_max_with(confidence),
            milestones.t_max,
        );
        row(
            "T_f by",
            "Rounds until every sender is judged rightly for good, with this confidence",
            &|it| Some(it.t_f_with(confidence)),
            milestones.t_f,
        );
        row("T_max − T_f", "The most that hearsay can lag behind", &|it| it.lag, lag);
        row("h", "The paper's factor: its bound on the lag is h, rounded up, times the hops", &|it| it.h, None);
        row("p_c(t)", "Bounds the chance that T_f is t + 1", &|it| Some(it.p_c(time)), None);
        row("p_e(t)", "Bounds the chance that T_f is above t", &|it| Some(it.p_e(time)), None);
        row("Pr(T_max = t)", "The proposition's first bound", &|it| Some(it.t_max_equals(time)), None);
        row("Pr(T_max > t)", "The proposition's second bound", &|it| Some(it.t_max_exceeds(time)), None);
    });
    note(ui, "The tighter bound uses the true width of α and the exact settling time.");
    if setup.last_edit() > Some(0) {
        note(
            ui,
            "Both are for this round's network as if it had been there from round 0, whereas this run is edited on the way.",
        );
    }
}
