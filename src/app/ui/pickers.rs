//! Controls that choose agents, an attack or a kind of network.

use bevy_egui::egui::{self, ComboBox, DragValue, Ui};

use super::access::naming;
use super::widgets::{choice, field, note, probability};
use crate::limits::MAX_ROUNDS;
use crate::network::{AgentIndex, Network, Recipe, Topology};
use crate::protocol::{Attack, Name};
use crate::words::{count, short};

/// A list of agents to pick from, with a search field once it is long. Returns the pick.
pub fn pick_agent(
    ui: &mut Ui,
    id: &str,
    shown: &str,
    network: &Network,
    admits: impl Fn(AgentIndex) -> bool,
) -> Option<Name> {
    const LISTED: usize = 60;
    let mut picked = None;
    let list = ComboBox::from_id_salt(id)
        .selected_text(short(shown))
        .width(70.0)
        .close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
    let response = list.show_ui(ui, |ui| {
        let mut search: String = ui.data(|data| data.get_temp(ui.id())).unwrap_or_default();
        if network.len() > 20 {
            let field = ui.add(egui::TextEdit::singleline(&mut search).hint_text("Search").desired_width(120.0));
            naming::name(&field, "Search");
            ui.data_mut(|data| data.insert_temp(ui.id(), search.clone()));
        }
        let mut matches = (0..network.len())
            .filter(|&agent| admits(agent) && (network.len() <= 20 || network.name(agent).contains(&search)));
        for name in matches.by_ref().take(LISTED).map(|agent| network.name(agent)) {
            if ui.selectable_label(**name == *shown, short(name)).clicked() {
                picked = Some(name.clone());
                ui.close();
            }
        }
        if let more @ 1.. = matches.count() {
            note(ui, format!("and {}", count(more, "other")));
        }
    });
    naming::name(&response.response, id);
    picked
}

/// A list of names that can be added to and taken from. Returns whether it changed.
pub fn pick_agents(
    ui: &mut Ui,
    id: &str,
    names: &mut Vec<Name>,
    network: &Network,
    admits: impl Fn(AgentIndex) -> bool,
) -> bool {
    let before = names.len();
    ui.horizontal_wrapped(|ui| {
        for name in names.clone() {
            if ui.button(format!("{} ×", short(&name))).on_hover_text("Take out").clicked() {
                names.retain(|other| *other != name);
            }
        }
        let picked =
            pick_agent(ui, id, "Add…", network, |agent| admits(agent) && !names.contains(network.name(agent)));
        names.extend(picked);
    });
    names.len() != before
}

/// Returns whether it changed.
pub fn edit_attack(ui: &mut Ui, id: &str, attack: &mut Attack, network: &Network, round: u32) -> bool {
    let before = attack.clone();
    let victim = network.name(network.legitimate().next().unwrap_or(0)).clone();
    let accomplices = network.malicious().take(3).map(|liar| network.name(liar).clone()).collect();
    let kinds = [
        Attack::Invert,
        Attack::Praise,
        Attack::Smear,
        Attack::Random,
        Attack::Frame(victim),
        Attack::Shield(accomplices),
        Attack::Sleeper((round + 30).min(MAX_ROUNDS)),
        Attack::Intermittent(0.4),
    ];
    ui.horizontal(|ui| {
        let label = ui.label("Attack");
        let list = ComboBox::from_id_salt(id).selected_text(attack.label()).height(300.0).show_ui(ui, |ui| {
            for kind in kinds {
                let is_chosen = kind.label() == attack.label();
                if ui.selectable_label(is_chosen, kind.label()).on_hover_text(kind.describe()).clicked() && !is_chosen {
                    *attack = kind;
                }
            }
        });
        list.response.labelled_by(label.id);
        match attack {
            Attack::Frame(victim) => {
                if let Some(picked) = pick_agent(ui, &format!("{id}: victim"), victim, network, |_| true) {
                    *victim = picked;
                }
            }
            Attack::Sleeper(wakes) => {
                field(ui, "until", DragValue::new(wakes).range(0..=MAX_ROUNDS).clamp_existing_to_range(false));
            }
            Attack::Intermittent(chance) => {
                field(ui, "p", probability(chance));
            }
            Attack::Invert | Attack::Praise | Attack::Smear | Attack::Random | Attack::Shield(_) => {}
        }
    });
    if let Attack::Shield(names) = attack {
        pick_agents(ui, &format!("{id}: accomplices"), names, network, |agent| !network.is_legitimate(agent));
    }
    note(ui, attack.describe());
    *attack != before
}

pub fn edit_recipe(ui: &mut Ui, recipe: &mut Recipe) {
    choice(ui, &mut recipe.topology, &[(Topology::Cyclic, "Cyclic"), (Topology::ErdosRenyi, "Erdős–Rényi")]);
    edit_numbers(ui, recipe);
    field(ui, "Chance of each liar's link (attach)", probability(&mut recipe.attach));
}

pub fn edit_numbers(ui: &mut Ui, recipe: &mut Recipe) {
    field(ui, "Honest agents", DragValue::new(&mut recipe.legitimate).range(1..=crate::limits::MAX_AGENTS));
    field(ui, "Liars", DragValue::new(&mut recipe.malicious).range(0..=crate::limits::MAX_AGENTS));
}
