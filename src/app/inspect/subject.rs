//! How the truth about the selected agent q spreads: D_q, C_q, hops, W and its decay.

use bevy::prelude::*;
use bevy_egui::egui::{Button, Grid, Sense, Ui};

use crate::analysis::{LegitimateSubgraph, Subject};
use crate::app::action::Actions;
use crate::app::analysis_cache::Analysis;
use crate::app::current_frame::CurrentFrame;
use crate::app::ui::widgets::{figure, formula_label, note, section};
use crate::network::{AgentIndex, Network};
use crate::picture::settling;
use crate::scene::{Colouring, Extra};
use crate::view::ViewChange;
use crate::words::{figure_or, list, short, shorten};

/// W is written out up to this many rows.
const SMALL: usize = 7;

pub fn show(InMut(ui): InMut<Ui>, frame: Res<CurrentFrame>, mut analysis: Analysis, mut actions: Actions) {
    section(ui, "How the truth spreads", false, |ui| {
        if let Some(reason) = frame.secrets.outcome {
            return note(ui, reason);
        }
        match frame.view.topic().subject(frame.network()) {
            Some(agent) => contents(ui, &frame, &mut analysis, &mut actions, agent),
            None => note(ui, "Select an agent, to see who hears it and how far the news must travel."),
        }
    });
}

fn contents(ui: &mut Ui, frame: &CurrentFrame, analysis: &mut Analysis, actions: &mut Actions, agent: AgentIndex) {
    let network = frame.network();
    let Some((spread, overview)) = analysis.spread(frame).zip(frame.overview()) else {
        return note(ui, "Analysing…");
    };
    let subject = &spread.subject;
    let name = short(network.name(agent));
    if overview.forecast.assumptions.lap.is_some() {
        note(ui, "The agents move. This is for the links of this round, as if they stayed.");
    }
    let after_symbol = |agents: &[AgentIndex]| format!("): {}", list(network.names(agents), 8));
    formula_label(ui, &[&format!("Know {name} first hand (D"), "q", &after_symbol(&subject.observers)]);
    formula_label(ui, &["Rely on hearsay (C", "q", &after_symbol(&subject.others)]);
    ui.label(format!(
        "Hops: {}  ·  Contraction index: {}",
        figure_or(subject.hops(), "∞"),
        figure_or(subject.contraction_index(), "∞")
    ));
    if let (Some(&first), Some(&last)) = (spread.chain.first(), spread.chain.last()) {
        let names =
            |agents: &[AgentIndex]| network.names(agents).map(|name| short(name)).collect::<Vec<_>>().join(" → ");
        let chain = if spread.chain.len() <= 8 {
            names(&spread.chain)
        } else {
            format!("{} → … → {}", names(&[first]), names(&[last]))
        };
        ui.label(format!("Longest chain: {chain}"));
    }
    let doubtful: Vec<_> =
        subject.others.iter().copied().filter(|&other| !overview.forecast.is_guaranteed(other, agent)).collect();
    if !doubtful.is_empty() {
        let scope = if frame.last_edit_to_come().is_some() { ", without the later edits" } else { "" };
        let names = list(network.names(&doubtful), 6);
        ui.colored_label(frame.theme.attention, format!("{} for {names}{scope}.", overview.forecast.words_for_risk()));
    }
    let is_on_canvas = frame.view.colouring == Colouring::OfSelected && frame.view.shows(Extra::Hops);
    if ui.add(Button::new("Show on the canvas").selected(is_on_canvas)).clicked() {
        actions
            .change_view([ViewChange::ColourBy(Colouring::OfSelected), ViewChange::switch(Extra::Hops, !is_on_canvas)]);
    }
    if (1..=SMALL).contains(&subject.others.len()) {
        note(ui, "The weights (W) with which each row averages the columns, once it believes the right senders:");
        weights(ui, network, &overview.subgraph, &subject.others);
    }
    if !subject.others.is_empty()
        && let Some(decay) = analysis.decay(frame, agent)
    {
        figure(ui, 120.0, Sense::hover(), "Decay", |picture, rect, _| {
            settling(picture, rect, frame.theme, &decay.norms, decay.settling.rounds())
        });
        ui.label(format!("Rounds to fall below ½: {}", decay.settling));
    }
}

fn weights(ui: &mut Ui, network: &Network, subgraph: &LegitimateSubgraph, agents: &[AgentIndex]) {
    Grid::new("weights").min_col_width(26.0).min_row_height(0.0).spacing([6.0, 2.0]).show(ui, |ui| {
        ui.label("");
        for name in network.names(agents) {
            ui.weak(shorten(name, 3));
        }
        ui.end_row();
        for &listener in agents {
            ui.weak(shorten(network.name(listener), 3));
            for &sender in agents {
                match Subject::weight_denominator(subgraph, listener, sender) {
                    None => ui.weak("0"),
                    Some(1) => ui.label("1"),
                    Some(heard) => ui.label(format!("1/{heard}")),
                };
            }
            ui.end_row();
        }
    });
}
