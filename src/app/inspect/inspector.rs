//! What is selected, in detail.

use std::ops::Range;

use bevy::prelude::*;
use bevy_egui::egui::{self, Align, Button, Layout, Sense, Ui};

use super::{evidence, opinion};
use crate::app::action::Actions;
use crate::app::analysis_cache::Analysis;
use crate::app::canvas::Select;
use crate::app::command::Command;
use crate::app::current_frame::CurrentFrame;
use crate::app::editing::EditNetwork;
use crate::app::radio;
use crate::app::ui::access::{inner_scroll_area, naming};
use crate::app::ui::buttons::{self, command_with};
use crate::app::ui::pickers::{edit_attack, pick_agent};
use crate::app::ui::widgets::{collapsing, figure, note, opinion_bar};
use crate::network::{AgentIndex, Edit, Link, Network};
use crate::picture::distributions;
use crate::picture::explanation;
use crate::picture::text::plain;
use crate::protocol::{Attack, Role};
use crate::scene::Extra;
use crate::view::Selection;
use crate::words::{short, shorten};

/// Longer lists are cut short, with a count of the rest.
const LISTED: usize = 12;

pub fn show(InMut(ui): InMut<Ui>, frame: Res<CurrentFrame>, mut analysis: Analysis, mut actions: Actions) {
    if frame.view.shows(Extra::Distributions) && frame.page.is_none() {
        figure(ui, 130.0, Sense::hover(), "Distributions", |picture, rect, _| {
            distributions(picture, rect, frame.theme, &frame.scene.setup.rules.observations)
        });
    }
    let network = frame.network();
    let selection = &frame.view.selection;
    if let Some(link) = frame.state.link_of(selection) {
        return show_link(ui, &frame, &mut analysis, &mut actions, link);
    }
    match (selection, selection.observer(network), selection.subject(network)) {
        (Selection::Agent(_), Some(agent), _) => show_agent(ui, &frame, &mut actions, agent),
        (Selection::Opinion(..), Some(observer), Some(subject)) if network.is_legitimate(observer) => {
            opinion::show(ui, &frame, &mut analysis, &mut actions, observer, subject);
        }
        (Selection::Opinion(observer, subject), ..) => opinion::show_absent(ui, &frame, observer, subject),
        _ => invite(ui, &frame),
    }
}

fn invite(ui: &mut Ui, frame: &CurrentFrame) {
    // A lesson has its captions, and a puzzle's bar shows its description.
    if frame.page.is_none() && frame.scene.puzzle.is_none() && !frame.scene.description.is_empty() {
        // A paragraph of its own, since it may be written in the other direction.
        note(ui, shorten(&plain(&frame.scene.description), 400));
    }
    note(ui, "Click an agent or a link to ask why.");
}

fn show_agent(ui: &mut Ui, frame: &CurrentFrame, actions: &mut Actions, agent: AgentIndex) {
    let network = frame.network();
    let is_legitimate = network.is_legitimate(agent);
    ui.heading(format!("{} is {}", short(network.name(agent)), if is_legitimate { "honest" } else { "a liar" }));
    opinion_bar(ui, frame.theme, "Mean opinion of it", false, frame.state.reputation(agent));
    match network.agent(agent).role.attack() {
        Some(attack) => attack_and_observers(ui, frame, actions, agent, attack.clone()),
        None => neighbours(ui, frame, actions, agent),
    }
    radio::panel::show_robot(ui, frame, actions, agent);
    collapsing(ui, "What it sends", |ui| messages(ui, frame, actions, agent));
    ui.horizontal_wrapped(|ui| {
        if is_legitimate {
            command_with(ui, actions, Command::Follow, Button::new("Follow"));
        }
        let turn = if is_legitimate { "Turn into a liar" } else { "Turn honest" };
        command_with(ui, actions, Command::Turn, Button::new(turn));
        buttons::command(ui, actions, Command::Delete);
    });
}

fn select_link(network: &Network, link: Link) -> Select {
    let (sender, receiver) = network.link_names(link);
    Select(Selection::Link(sender, receiver))
}

fn select_opinion(network: &Network, observer: AgentIndex, subject: AgentIndex) -> Select {
    Select(Selection::Opinion(network.name(observer).clone(), network.name(subject).clone()))
}

fn attack_and_observers(
    ui: &mut Ui,
    frame: &CurrentFrame,
    actions: &mut Actions,
    liar: AgentIndex,
    mut attack: Attack,
) {
    let network = frame.network();
    if edit_attack(ui, "Its attack", &mut attack, network, frame.state.round) {
        actions.send(EditNetwork::Tune(Edit::SetRole(network.name(liar).clone(), Role::Malicious(attack))));
    }
    let mut observers: Vec<_> = network.receivers(liar).filter(|&other| network.is_legitimate(other)).collect();
    observers.sort_unstable();
    if let Some(observer) =
        names(ui, network, "Honest agents that hear it now:", "In the paper, its observers", &observers)
    {
        actions.send(select_link(network, (liar, observer)));
    }
}

fn neighbours(ui: &mut Ui, frame: &CurrentFrame, actions: &mut Actions, agent: AgentIndex) {
    let network = frame.network();
    let trusted = frame.state.trusted_in(agent);
    let ignored: Vec<_> = network.senders(agent).filter(|sender| !trusted.contains(sender)).collect();
    for (label, meaning, senders) in [
        ("Believes", "The senders that it believes (its trusted in-neighbours)", trusted),
        ("Ignores", "The senders whose hints have made it stop listening to them", ignored),
    ] {
        if let Some(sender) = names(ui, network, label, meaning, &senders) {
            actions.send(select_link(network, (sender, agent)));
        }
    }
    let meaning = "Those that it sends to, and of whom its opinion is at least ½ (its trusted out-neighbours)";
    if let Some(receiver) = names(ui, network, "Sends to and trusts", meaning, &frame.state.trusted_out(agent)) {
        actions.send(select_opinion(network, agent, receiver));
    }
    ui.horizontal(|ui| {
        ui.weak("Explain its opinion of");
        if let Some(subject) = pick_agent(ui, "Subject", "…", network, |_| true) {
            actions.send(Select(Selection::Opinion(network.name(agent).clone(), subject)));
        }
    });
}

/// Returns the agent whose name was clicked.
fn names(ui: &mut Ui, network: &Network, label: &str, meaning: &str, agents: &[AgentIndex]) -> Option<AgentIndex> {
    let mut clicked = None;
    let row = Layout::left_to_right(Align::Center).with_main_wrap(true);
    ui.allocate_ui_with_layout([ui.available_width(), 16.0].into(), row, |ui| {
        ui.weak(label).on_hover_text(meaning);
        for &agent in agents.iter().take(LISTED) {
            let link = ui.link(short(network.name(agent)));
            naming::describe(&link, label);
            if link.clicked() {
                clicked = Some(agent);
            }
        }
        if agents.is_empty() {
            ui.label("none");
        } else if agents.len() > LISTED {
            ui.weak(format!("and {} more", agents.len() - LISTED));
        }
    });
    clicked
}

fn messages(ui: &mut Ui, frame: &CurrentFrame, actions: &mut Actions, agent: AgentIndex) {
    let network = frame.network();
    ui.spacing_mut().interact_size.y = 18.0;
    let list = egui::ScrollArea::vertical().max_height(170.0).min_scrolled_height(170.0);
    let rows = |ui: &mut Ui, subjects: Range<AgentIndex>| {
        for subject in subjects {
            let label = format!("About {}", short(network.name(subject)));
            if opinion_bar(ui, frame.theme, &label, network.is_legitimate(agent), frame.state.sent(agent, subject)) {
                actions.send(select_opinion(network, agent, subject));
            }
        }
    };
    inner_scroll_area(ui, |ui| list.show_rows(ui, 18.0, network.len(), rows));
}

fn show_link(ui: &mut Ui, frame: &CurrentFrame, analysis: &mut Analysis, actions: &mut Actions, link: Link) {
    let from = short(frame.network().name(link.0));
    let to = short(frame.network().name(link.1));
    ui.heading(format!("Link {from} → {to}"));
    match frame.state.verdict(link) {
        Some(verdict) => {
            let decision = if verdict.is_believed { "believes" } else { "ignores" };
            ui.label(format!("{to} {decision} {from}. {}", explanation::grounds(&verdict)));
            evidence::chart(ui, frame, analysis, link);
        }
        None if !frame.network().has_link(link) => {
            ui.label(format!("In this round, {to} is out of {from}'s range."));
            if frame.network().is_legitimate(link.1) {
                evidence::chart(ui, frame, analysis, link);
            }
        }
        None => note(
            ui,
            format!(
                "{to} is a liar, so this link changes no opinion. It matters to {from}, which must decide whether to go on sending."
            ),
        ),
    }
    if frame.scene.setup.has_radio() {
        return note(ui, "The strip above the plot shows in which rounds this link exists.");
    }
    ui.horizontal(|ui| {
        buttons::command(ui, actions, Command::Reverse);
        command_with(ui, actions, Command::Delete, Button::new("Cut link"));
    });
}
