//! "Why?" for one opinion: this round's sum, and the trace to its sources.

use bevy_egui::egui::{Button, Ui};

use super::inspector::evidence_chart;
use crate::analysis::Forecast;
use crate::app::studio::{Sight, Studio};
use crate::app::ui::widgets::{bar, note, strong};
use crate::network::AgentIndex;
use crate::picture::Selection;
use crate::simulation::{Basis, Origin, Trace};
use crate::words::{count, short, signed};

const LISTED: usize = 10;

pub fn show(ui: &mut Ui, studio: &mut Studio, sight: &Sight, observer: AgentIndex, subject: AgentIndex) {
    let (state, network) = (&sight.state, sight.state.network());
    let (who, whom) = (short(network.name(observer)), short(network.name(subject)));
    let opinion = state.opinion(observer, subject).unwrap_or_default();
    ui.heading(format!("Why does {who} rate {whom} at {opinion:.2}?"));
    match state.basis(observer, subject) {
        Basis::Initial => note(ui, "In round 0, every opinion is the initial one."),
        Basis::Itself => note(ui, "Every agent trusts itself."),
        Basis::Observed(beta) => {
            let side = if opinion > 0.5 { "not below" } else { "below" };
            note(
                ui,
                format!(
                    "{who} observes {whom}, and ignores what others say of it. Its evidence (β) is {}, which is {side} 0.",
                    signed(beta)
                ),
            );
            evidence_chart(ui, studio, sight, (subject, observer));
        }
        Basis::Hearsay(terms) => {
            note(ui, format!("{who} cannot observe {whom}, so it averages what those it trusts said last round."));
            hearsay(ui, studio, sight, &terms, subject, opinion);
        }
    }
    let overview = sight.overview.as_ref().filter(|_| studio.outcome_withheld().is_none());
    if let Some(overview) = overview.filter(|it| !it.forecast.is_guaranteed(observer, subject)) {
        ui.colored_label(
            sight.theme.attention,
            format!("Not guaranteed. {}", Forecast::doubt(network, &overview.subgraph, observer, subject)),
        );
    }
    if ui.add(Button::new("Trace to its sources").selected(studio.shows_trace)).clicked() {
        studio.shows_trace ^= true;
        studio.take_over_from_lesson();
        studio.playback.pause();
    }
    match studio.trace(sight).as_deref() {
        Some(Ok(trace)) => shares(ui, sight, trace),
        Some(Err(error)) => note(ui, error.to_string()),
        None if studio.shows_trace => note(ui, "Tracing…"),
        None => {}
    }
}

fn hearsay(
    ui: &mut Ui,
    studio: &mut Studio,
    sight: &Sight,
    terms: &[(AgentIndex, f32)],
    subject: AgentIndex,
    opinion: f32,
) {
    let network = sight.state.network();
    let term = |ui: &mut Ui, studio: &mut Studio, index: usize| {
        let (sender, said) = terms[index];
        let name = network.name(sender);
        let label = format!("{} {}", short(name), if index == 0 { "itself" } else { "said" });
        if bar(ui, sight.theme, &label, true, said, sight.theme.belief(said), &format!("{said:.2}")) {
            studio.take_over_from_lesson();
            studio.playback.pause();
            // A legitimate sender's message is its opinion of the round before.
            if network.is_legitimate(sender) {
                studio.playback.seek(sight.state.round - 1);
                studio.options.selection = Selection::Opinion(name.clone(), network.name(subject).clone());
            } else {
                studio.options.selection = Selection::Agent(name.clone());
            }
        }
    };
    (0..terms.len().min(LISTED)).for_each(|index| term(ui, studio, index));
    if terms.len() > LISTED {
        ui.collapsing(count(terms.len() - LISTED, "more term"), |ui| {
            (LISTED..terms.len().min(500)).for_each(|index| term(ui, studio, index))
        });
    }
    let sum = match terms.len() {
        ..=5 => terms.iter().map(|(_, said)| format!("{said:.2}")).collect::<Vec<_>>().join(" + "),
        _ => format!("{:.2} in all", terms.iter().map(|(_, said)| said).sum::<f32>()),
    };
    ui.label(strong(format!("({sum}) / {} = {opinion:.2}", terms.len()), 13.5));
}

fn shares(ui: &mut Ui, sight: &Sight, trace: &Trace) {
    let theme = sight.theme;
    note(
        ui,
        format!(
            "Each source's share of the opinion in round {}, coloured by what it said. The canvas shows the paths.",
            trace.round
        ),
    );
    for share in trace.shares.iter().take(LISTED) {
        let said = (share.contribution / share.weight) as f32;
        let name = if matches!(share.origin, Origin::Lie(_)) {
            format!("◆ {}", share.origin)
        } else {
            share.origin.to_string()
        };
        let percent = if share.weight < 0.005 { "< 1%".into() } else { format!("{:.0}%", 100.0 * share.weight) };
        bar(ui, theme, &name, false, share.weight as f32, theme.belief(said), &percent);
    }
    if let Some(rest) = trace.shares.get(LISTED..).filter(|rest| !rest.is_empty()) {
        note(
            ui,
            format!(
                "{}: {:.1}%",
                count(rest.len(), "other source"),
                100.0 * rest.iter().map(|share| share.weight).sum::<f64>()
            ),
        );
    }
    let of_kind = |kind: fn(&Origin) -> bool| {
        trace.shares.iter().filter(|it| kind(&it.origin)).fold(0.0, |sum, it| sum + it.contribution)
    };
    let (initial, lies) = (of_kind(|it| *it == Origin::Initial), of_kind(|it| matches!(it, Origin::Lie(_))));
    let verdicts = of_kind(|it| matches!(it, Origin::Observation(_)));
    ui.label(strong(
        format!("{initial:.2} initial + {verdicts:.2} verdicts + {lies:.2} lies = {:.2}", trace.opinion),
        12.5,
    ));
}
