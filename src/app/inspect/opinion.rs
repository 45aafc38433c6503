//! "Why?" for one opinion: this round's sum, and the trace to its sources.

use bevy_egui::egui::{Button, Ui};

use super::evidence;
use crate::analysis::Forecast;
use crate::app::action::Actions;
use crate::app::analysis_cache::{Analysis, ToggleTracing};
use crate::app::canvas::Select;
use crate::app::playback::Transport;
use crate::app::ui::widgets::{bar, note, opinion_bar, strong};
use crate::app::view::FrameView;
use crate::network::AgentIndex;
use crate::picture::Selection;
use crate::protocol::is_trusted;
use crate::simulation::{Basis, Origin, Trace};
use crate::words::{count, short, signed};

const LISTED: usize = 10;

pub fn show(
    ui: &mut Ui,
    view: &FrameView,
    analysis: &mut Analysis,
    actions: &mut Actions,
    observer: AgentIndex,
    subject: AgentIndex,
) {
    let state = &view.state;
    let network = view.network();
    let who = short(network.name(observer));
    let whom = short(network.name(subject));
    let opinion = state.opinion(observer, subject).unwrap_or_default();
    ui.heading(format!("Why does {who} rate {whom} at {opinion:.2}?"));
    match state.basis(observer, subject) {
        Basis::Initial => note(ui, "In round 0, every opinion is the initial one."),
        Basis::Itself => note(ui, "Every agent trusts itself."),
        Basis::Observed(beta) => {
            let side = if is_trusted(beta) { "not below" } else { "below" };
            note(
                ui,
                format!(
                    "{who} observes {whom}, and ignores what others say of it. Its evidence (β) is {}, which is {side} 0.",
                    signed(beta)
                ),
            );
            evidence::chart(ui, view, analysis, (subject, observer));
        }
        Basis::Hearsay(terms) => {
            note(ui, format!("{who} cannot observe {whom}, so it averages what those it trusts said last round."));
            hearsay(ui, view, actions, &terms, subject, opinion);
        }
    }
    if view.secrets.outcome.is_none()
        && let Some(overview) = &view.overview
        && !overview.forecast.is_guaranteed(observer, subject)
    {
        let doubt = Forecast::doubt(network, &overview.subgraph, observer, subject);
        ui.colored_label(view.theme.attention, format!("Not guaranteed. {doubt}"));
    }
    if ui.add(Button::new("Trace to its sources").selected(analysis.is_tracing())).clicked() {
        actions.send(ToggleTracing);
        actions.send(Transport::TakeOver);
    }
    match analysis.trace(view).as_deref() {
        Some(Ok(trace)) => shares(ui, view, trace),
        Some(Err(error)) => note(ui, error.to_string()),
        None if analysis.is_tracing() => note(ui, "Tracing…"),
        None => {}
    }
}

/// Shows where a term came from. A legitimate sender's message is its opinion of the round before.
fn follow_term(view: &FrameView, actions: &mut Actions, sender: AgentIndex, subject: AgentIndex) {
    let network = view.network();
    let name = network.name(sender).clone();
    actions.send(Transport::TakeOver);
    if network.is_legitimate(sender) {
        actions.send(Transport::Seek(view.state.round - 1));
        actions.send(Select(Selection::Opinion(name, network.name(subject).clone())));
    } else {
        actions.send(Select(Selection::Agent(name)));
    }
}

/// The first term is the observer's own.
fn hearsay(
    ui: &mut Ui,
    view: &FrameView,
    actions: &mut Actions,
    terms: &[(AgentIndex, f32)],
    subject: AgentIndex,
    opinion: f32,
) {
    let mut show_terms = |ui: &mut Ui, range: std::ops::Range<usize>| {
        for index in range {
            let (sender, said) = terms[index];
            let label =
                format!("{} {}", short(view.network().name(sender)), if index == 0 { "itself" } else { "said" });
            if opinion_bar(ui, view.theme, &label, true, said) {
                follow_term(view, actions, sender, subject);
            }
        }
    };
    show_terms(ui, 0..terms.len().min(LISTED));
    if terms.len() > LISTED {
        ui.collapsing(count(terms.len() - LISTED, "more term"), |ui| show_terms(ui, LISTED..terms.len().min(500)));
    }
    let sum = match terms.len() {
        ..=5 => terms.iter().map(|(_, said)| format!("{said:.2}")).collect::<Vec<_>>().join(" + "),
        _ => format!("{:.2} in all", terms.iter().map(|(_, said)| said).sum::<f32>()),
    };
    ui.label(strong(format!("({sum}) / {} = {opinion:.2}", terms.len()), 13.5));
}

fn shares(ui: &mut Ui, view: &FrameView, trace: &Trace) {
    let theme = view.theme;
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
    let initial = of_kind(|it| *it == Origin::Initial);
    let lies = of_kind(|it| matches!(it, Origin::Lie(_)));
    let verdicts = of_kind(|it| matches!(it, Origin::Observation(_)));
    ui.label(strong(
        format!("{initial:.2} initial + {verdicts:.2} verdicts + {lies:.2} lies = {:.2}", trace.opinion),
        12.5,
    ));
}
