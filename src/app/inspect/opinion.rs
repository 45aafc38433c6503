//! "Why?" for one opinion: this round's sum, and the trace to its sources.

use bevy_egui::egui::{Button, Ui};

use super::evidence;
use crate::analysis::Forecast;
use crate::app::action::Actions;
use crate::app::analysis_cache::Analysis;
use crate::app::canvas::Select;
use crate::app::current_frame::CurrentFrame;
use crate::app::playback::Transport;
use crate::app::ui::widgets::{bar, collapsing, note, opinion_bar, strong};
use crate::network::AgentIndex;
use crate::picture::explanation;
use crate::scene::Extra;
use crate::simulation::{Basis, Trace, is_initial_message};
use crate::view::{Selection, ViewChange};
use crate::words::{count, grouped, short};

const LISTED: usize = 10;

pub fn show(
    ui: &mut Ui,
    frame: &CurrentFrame,
    analysis: &mut Analysis,
    actions: &mut Actions,
    observer: AgentIndex,
    subject: AgentIndex,
) {
    let state = &frame.state;
    let network = frame.network();
    let who = short(network.name(observer));
    let whom = short(network.name(subject));
    let opinion = state.opinion(observer, subject).unwrap_or_default();
    let basis = state.basis(observer, subject);
    ui.heading(explanation::question(&who, &whom, opinion));
    note(ui, explanation::reason(&who, &whom, &basis));
    match basis {
        Basis::Initial | Basis::Itself => {}
        Basis::Observed(_) => evidence::chart(ui, frame, analysis, (subject, observer)),
        Basis::Hearsay(terms) => hearsay(ui, frame, actions, &terms, subject, opinion),
    }
    if frame.secrets.outcome.is_none()
        && let Some(overview) = frame.overview()
        && !overview.forecast.is_guaranteed(observer, subject)
    {
        let doubt = Forecast::doubt(network, &overview.subgraph, observer, subject);
        let scope = if frame.last_edit_to_come().is_some() { " without the later edits" } else { "" };
        ui.colored_label(frame.theme.attention, format!("{}{scope}. {doubt}", overview.forecast.words_for_risk()));
    }
    let is_tracing = frame.view.shows(Extra::Trace);
    if ui.add(Button::new("Trace to its sources").selected(is_tracing)).clicked() {
        actions.send(ViewChange::switch(Extra::Trace, !is_tracing));
        actions.send(Transport::TakeOver);
    }
    match frame.trace.as_deref() {
        Some(Ok(trace)) => shares(ui, frame, trace),
        Some(Err(error)) => note(ui, error.to_string()),
        None if is_tracing => note(ui, "Tracing…"),
        None => {}
    }
}

/// Says why there is no opinion to explain in this round, as after a step back to before one of the two joined.
pub fn show_absent(ui: &mut Ui, frame: &CurrentFrame, observer: &str, subject: &str) {
    let network = frame.network();
    let round = grouped(frame.state.round);
    ui.heading(format!("{} has no opinion of {}", short(observer), short(subject)));
    match [observer, subject].into_iter().find(|name| network.find(name).is_none()) {
        Some(absent) => note(ui, format!("{} is not in the network in round {round}.", short(absent))),
        None => note(ui, format!("It is a liar in round {round}, and only honest agents have opinions.")),
    }
}

/// Shows where a term came from. A legitimate sender's message is its opinion of the round before, if it had one.
fn follow_term(frame: &CurrentFrame, actions: &mut Actions, sender: AgentIndex, subject: AgentIndex) {
    let network = frame.network();
    let round = frame.state.round;
    let (who, whom) = (network.name(sender).clone(), network.name(subject).clone());
    actions.send(Transport::TakeOver);
    if !network.is_legitimate(sender) {
        actions.send(Select(Selection::Agent(who)));
    } else if is_initial_message(&frame.scene.setup, round, &who, &whom) {
        actions.tell(format!(
            "That is the initial opinion. {}'s opinion of {} begins only with the edit of round {}.",
            short(&who),
            short(&whom),
            grouped(round)
        ));
    } else {
        actions.send(Transport::Seek(round - 1));
        actions.send(Select(Selection::Opinion(who, whom)));
    }
}

/// The first term is the observer's own.
fn hearsay(
    ui: &mut Ui,
    frame: &CurrentFrame,
    actions: &mut Actions,
    terms: &[(AgentIndex, f32)],
    subject: AgentIndex,
    opinion: f32,
) {
    let mut show_terms = |ui: &mut Ui, range: std::ops::Range<usize>| {
        for index in range {
            let (sender, said) = terms[index];
            let label =
                format!("{} {}", short(frame.network().name(sender)), if index == 0 { "itself" } else { "said" });
            if opinion_bar(ui, frame.theme, &label, true, said) {
                follow_term(frame, actions, sender, subject);
            }
        }
    };
    show_terms(ui, 0..terms.len().min(LISTED));
    if terms.len() > LISTED {
        collapsing(ui, &count(terms.len() - LISTED, "more term"), |ui| show_terms(ui, LISTED..terms.len().min(500)));
    }
    ui.label(strong(explanation::mean_written_out(terms, 4, opinion), 13.5));
}

fn shares(ui: &mut Ui, frame: &CurrentFrame, trace: &Trace) {
    let theme = frame.theme;
    note(
        ui,
        format!(
            "Each source's share of the opinion in round {}, coloured by what it said. The canvas shows the paths.",
            trace.round
        ),
    );
    for share in explanation::source_shares(trace, LISTED) {
        bar(ui, theme, &share.name, false, share.weight, theme.belief(share.said), &share.percent);
    }
    if let Some(others) = explanation::other_sources(trace, LISTED) {
        note(ui, others);
    }
    ui.label(strong(explanation::sources_added_up(trace), 12.5));
}
