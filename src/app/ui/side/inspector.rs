//! What is selected, in detail.

use bevy_egui::egui::{Button, Sense, Ui};

use super::opinion;
use crate::app::command::Command;
use crate::app::studio::{Sight, Studio};
use crate::app::ui::widgets::{self, bar, command_with, edit_attack, note, pick_agent};
use crate::network::{AgentIndex, Link};
use crate::picture::{Disguise, Selection, evidence};
use crate::protocol::{Role, is_trusted};
use crate::words::{short, shorten, signed};

/// Longer lists are cut short, with a count of the rest.
const LISTED: usize = 12;

pub fn show(ui: &mut Ui, studio: &mut Studio, sight: &Sight) {
    let (network, selection) = (sight.state.network(), &sight.options.selection);
    match (selection, selection.observer(network), selection.subject(network), selection.link(network)) {
        (_, _, _, Some(link)) => self::link(ui, studio, sight, link),
        (Selection::Agent(_), Some(agent), ..) => self::agent(ui, studio, sight, agent),
        (Selection::Opinion(..), Some(observer), Some(subject), _) if network.is_legitimate(observer) => {
            opinion::show(ui, studio, sight, observer, subject)
        }
        _ if studio.lesson.is_some() || sight.scene.puzzle.is_some() || sight.scene.description.is_empty() => {
            note(ui, "Click an agent, a link or a cell to ask why.");
        }
        _ => {
            // A paragraph each, since the description may be written in the other direction.
            note(ui, shorten(&sight.scene.description, 400));
            note(ui, "Click an agent, a link or a cell to ask why.");
        }
    }
}

/// Names that lead somewhere when clicked.
fn names(
    ui: &mut Ui,
    studio: &mut Studio,
    sight: &Sight,
    label: &str,
    agents: &[AgentIndex],
    leads_to: impl Fn(AgentIndex) -> Selection,
) {
    let row = bevy_egui::egui::Layout::left_to_right(bevy_egui::egui::Align::Center).with_main_wrap(true);
    ui.allocate_ui_with_layout([ui.available_width(), 16.0].into(), row, |ui| {
        ui.weak(label);
        for &agent in agents.iter().take(LISTED) {
            if ui.link(short(sight.state.network().name(agent))).clicked() {
                studio.options.selection = leads_to(agent);
            }
        }
        match agents.len() {
            0 => _ = ui.label("nobody"),
            1..=LISTED => {}
            all => _ = ui.weak(format!("and {} more", all - LISTED)),
        }
    });
}

fn agent(ui: &mut Ui, studio: &mut Studio, sight: &Sight, agent: AgentIndex) {
    let (state, network, theme) = (&sight.state, sight.state.network(), sight.theme);
    let name = network.name(agent);
    let opinion_of = |subject| Selection::Opinion(name.clone(), network.name(subject).clone());
    ui.heading(format!("{} is {}", short(name), if network.is_legitimate(agent) { "legitimate" } else { "malicious" }));
    bar(
        ui,
        theme,
        "Mean opinion of it",
        false,
        state.reputation(agent),
        theme.belief(state.reputation(agent)),
        &format!("{:.2}", state.reputation(agent)),
    );
    if let Some(mut attack) = network.agent(agent).role.attack().cloned() {
        if edit_attack(ui, "Its attack", &mut attack, network, state.round) {
            studio.set_role(name, Role::Malicious(attack));
        }
        let mut observers: Vec<_> = network.receivers(agent).filter(|&other| network.is_legitimate(other)).collect();
        observers.sort_unstable();
        names(ui, studio, sight, "Observed by", &observers, |other| {
            Selection::Link(name.clone(), network.name(other).clone())
        });
    } else {
        let trusted = state.trusted_in(agent);
        let ignored: Vec<_> = network.senders(agent).filter(|sender| !trusted.contains(sender)).collect();
        let link_from = |sender| Selection::Link(network.name(sender).clone(), name.clone());
        names(ui, studio, sight, "Trusted in-neighbours", &trusted, link_from);
        names(ui, studio, sight, "Ignores", &ignored, link_from);
        names(ui, studio, sight, "Trusted out-neighbours", &state.trusted_out(agent), opinion_of);
        ui.horizontal(|ui| {
            ui.weak("Ask why it rates");
            pick_agent(ui, "Subject", "…", network, |_| true)
                .into_iter()
                .for_each(|subject| studio.options.selection = Selection::Opinion(name.clone(), subject));
        });
    }
    ui.collapsing("What it sends", |ui| {
        ui.spacing_mut().interact_size.y = 18.0;
        bevy_egui::egui::ScrollArea::vertical().max_height(170.0).min_scrolled_height(170.0).show_rows(
            ui,
            18.0,
            network.len(),
            |ui, subjects| {
                for subject in subjects {
                    let (said, label) = (state.sent(agent, subject), format!("About {}", short(network.name(subject))));
                    if bar(
                        ui,
                        theme,
                        &label,
                        network.is_legitimate(agent),
                        said,
                        theme.belief(said),
                        &format!("{said:.2}"),
                    ) {
                        studio.options.selection = opinion_of(subject);
                    }
                }
            },
        );
    });
    ui.horizontal(|ui| {
        command_with(
            ui,
            studio,
            Command::Turn,
            Button::new(if network.is_legitimate(agent) { "Turn malicious" } else { "Turn legitimate" }),
        );
        widgets::command(ui, studio, Command::Delete);
    });
}

pub fn evidence_chart(ui: &mut Ui, studio: &mut Studio, sight: &Sight, link: Link) {
    let log = studio.link_log(sight, link);
    widgets::figure(ui, 256.0, Sense::hover(), "Observations and evidence", |picture, rect, _| {
        log.iter().for_each(|log| evidence(picture, rect, sight.theme, log));
    });
}

fn link(ui: &mut Ui, studio: &mut Studio, sight: &Sight, link: Link) {
    let (sender, receiver) = sight.state.network().link_names(link);
    let (from, to) = (short(&sender), short(&receiver));
    ui.heading(format!("Link {from} → {to}"));
    match sight.state.beta(link) {
        Some(beta) => {
            let verdict = if is_trusted(beta) { "is not below 0, so it believes" } else { "is below 0, so it ignores" };
            ui.label(format!("{to}'s evidence, {}, {verdict} {from}.", signed(beta)));
            evidence_chart(ui, studio, sight, link);
        }
        None => note(
            ui,
            format!(
                "{to} is malicious, so this link changes no opinion. It matters to {from}, which must decide whether to go on sending."
            ),
        ),
    }
    ui.horizontal(|ui| {
        widgets::command(ui, studio, Command::Reverse);
        command_with(ui, studio, Command::Delete, Button::new("Cut link"));
    });
}

/// All that the panel shows while the truth is hidden.
pub fn knower(ui: &mut Ui, studio: &mut Studio, sight: &Sight, disguise: &Disguise) {
    let (state, theme) = (&sight.state, sight.theme);
    ui.heading("Who is lying?");
    ui.label("You are one legitimate agent, and this is all that you know: your evidence on those who send to you, and your opinion of everybody.");
    let mut others: Vec<_> = (0..state.network().len()).filter(|&agent| agent != disguise.knower).collect();
    others.sort_by_key(|&agent| (disguise.aliases[agent].len(), &disguise.aliases[agent]));
    command_with(ui, studio, Command::HideTruth, Button::new("Reveal the truth"));
    for agent in others.into_iter().take(40) {
        let opinion = state.opinion(disguise.knower, agent).unwrap_or_default();
        let how = if state.beta((agent, disguise.knower)).is_some() { "observed" } else { "by hearsay" };
        bar(
            ui,
            theme,
            &format!("{}, {how}", disguise.aliases[agent]),
            false,
            opinion,
            theme.belief(opinion),
            &format!("{opinion:.2}"),
        );
    }
}
