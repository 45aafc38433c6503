//! The canvas's tooltip and its right-click menu.

use bevy_egui::egui::{Pos2, Ui};

use crate::app::command::Command;
use crate::app::gesture::{Grip, Intent};
use crate::app::studio::{Sight, Studio};
use crate::app::ui::menus::item;
use crate::app::ui::widgets::strong;
use crate::network::layout::Layout;
use crate::picture::Selection;
use crate::protocol::is_trusted;
use crate::scene::Colouring;
use crate::words::{count, short, shorten, signed};

pub fn tooltip(ui: &mut Ui, sight: &Sight, grip: Grip) {
    let (state, network) = (&sight.state, sight.state.network());
    ui.style_mut().wrap_mode = Some(bevy_egui::egui::TextWrapMode::Extend);
    ui.spacing_mut().item_spacing.y = 2.0;
    match grip {
        Grip::Body(agent) | Grip::Rim(agent) => {
            ui.label(strong(format!("{}, {}", shorten(network.name(agent), 60), network.agent(agent).role), 13.5));
            ui.label(format!("Mean opinion of it: {:.2}", state.reputation(agent)));
            if let wrong @ 1.. = state.misjudged_by(agent) {
                ui.colored_label(sight.theme.attention, format!("Misjudged by {}", count(wrong as usize, "agent")));
            }
            ui.weak(format!("Hears {}, sends to {}", network.senders(agent).count(), network.receivers(agent).count()));
        }
        Grip::Link { link, .. } => {
            let (sender, receiver) = (short(network.name(link.0)), short(network.name(link.1)));
            ui.label(strong(format!("{sender} → {receiver}"), 13.5));
            ui.label(match state.beta(link) {
                Some(beta) => format!(
                    "{receiver} {} {sender}: evidence (β) {}",
                    if is_trusted(beta) { "believes" } else { "ignores" },
                    signed(beta)
                ),
                None => format!("{receiver} is malicious, and keeps no evidence"),
            });
        }
        Grip::Background => {}
    }
}

/// `target` is selected too, so the commands act on it.
pub fn menu(ui: &mut Ui, studio: &mut Studio, sight: &Sight, target: &Selection, place: Pos2) {
    let network = sight.state.network();
    ui.style_mut().wrap_mode = Some(bevy_egui::egui::TextWrapMode::Extend);
    match target {
        Selection::Agent(name) => {
            let is_legitimate = network.find(name).is_some_and(|agent| network.is_legitimate(agent));
            item(ui, studio, Command::Colour(Colouring::BySelected), &format!("Show what {} believes", short(name)));
            item(
                ui,
                studio,
                Command::Colour(Colouring::OfSelected),
                &format!("Show what each thinks of {}", short(name)),
            );
            ui.separator();
            item(ui, studio, Command::Turn, if is_legitimate { "Turn malicious" } else { "Turn legitimate" });
            item(ui, studio, Command::Rename, "Rename");
            item(ui, studio, Command::Delete, "Delete agent");
        }
        Selection::Link(..) => {
            item(ui, studio, Command::Reverse, "Reverse link");
            item(ui, studio, Command::Delete, "Cut link");
        }
        Selection::Nothing | Selection::Opinion(..) => {
            for (legitimate, label) in [(true, "Add a legitimate agent here"), (false, "Add a malicious agent here")] {
                if ui.button(label).clicked() {
                    Intent::add(network, legitimate, place).into_iter().for_each(|intent| studio.fulfil(intent));
                }
            }
            ui.separator();
            for command in [Command::Fit, Command::Arrange(Layout::Ring), Command::Arrange(Layout::Force)] {
                item(ui, studio, command, command.describe().label);
            }
        }
    }
}
