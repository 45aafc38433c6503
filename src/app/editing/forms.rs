//! The forms that inject liars, add and cut links, add agents, and generate a network.

use bevy::prelude::*;
use bevy_egui::egui::{Button, DragValue, TextEdit, Ui};

use super::network_edits::EditNetwork;
use crate::app::action::Actions;
use crate::app::canvas::Select;
use crate::app::command::Command;
use crate::app::current_frame::CurrentFrame;
use crate::app::ui::buttons;
use crate::app::ui::buttons::highlighted;
use crate::app::ui::pickers::{edit_attack, edit_numbers, edit_recipe, pick_agent, pick_agents};
use crate::app::ui::widgets::{checkbox, choice, field, note, probability, section};
use crate::network::radio::Field;
use crate::network::{Agent, Edit, Network, Observers, Recipe, Topology};
use crate::protocol::{Attack, Name, Role};
use crate::scene::Extra;
use crate::view::Selection;

#[derive(Clone, Copy, PartialEq)]
enum Observed {
    Nobody,
    Chosen,
    Each,
    Everybody,
}

pub struct Forms {
    liars: usize,
    attack: Attack,
    observed: Observed,
    chosen: Vec<Name>,
    attach: f64,
    sender: Option<Name>,
    receiver: Option<Name>,
    name: String,
    recipe: Recipe,
    /// Whether to generate a field in place of the recipe's topology, and whether its robots patrol.
    is_field: bool,
    patrols: bool,
}

impl Default for Forms {
    fn default() -> Self {
        Self {
            liars: 1,
            attack: Attack::Invert,
            observed: Observed::Nobody,
            chosen: Vec::new(),
            attach: Recipe::PAPER_ATTACH,
            sender: None,
            receiver: None,
            name: String::new(),
            recipe: Recipe::paper(Topology::Cyclic, 6),
            is_field: false,
            patrols: false,
        }
    }
}

pub fn show(InMut(ui): InMut<Ui>, frame: Res<CurrentFrame>, mut forms: Local<Forms>, mut actions: Actions) {
    note(ui, format!("Edits take effect in round {}, where the playhead is.", frame.state.round));
    section(ui, "Inject liars (malicious agents)", true, |ui| forms.inject(ui, &frame, &mut actions));
    section(ui, "Links and agents", false, |ui| {
        forms.links(ui, &frame, &mut actions);
        forms.agents(ui, &frame, &mut actions);
    });
    section(ui, "Generate a network", false, |ui| forms.generate(ui, &mut actions));
}

impl Forms {
    fn generate(&mut self, ui: &mut Ui, actions: &mut Actions) {
        choice(ui, &mut self.is_field, &[(false, "Drawn links"), (true, "Robots in a field")]);
        if self.is_field {
            edit_numbers(ui, &mut self.recipe);
            checkbox(ui, &mut self.patrols, "They all patrol");
        } else {
            edit_recipe(ui, &mut self.recipe);
        }
        if ui.button("Generate").on_hover_text("Replaces the network; undo brings it back").clicked() {
            let Recipe { legitimate, malicious, .. } = self.recipe;
            actions.send(match self.is_field {
                true => EditNetwork::GenerateField(Field { legitimate, malicious, patrols: self.patrols }),
                false => EditNetwork::Generate(self.recipe),
            });
        }
    }

    fn inject(&mut self, ui: &mut Ui, frame: &CurrentFrame, actions: &mut Actions) {
        let network = frame.network();
        field(ui, "How many", DragValue::new(&mut self.liars).range(1..=crate::limits::MAX_AGENTS).speed(0.2));
        edit_attack(ui, "Injected attack", &mut self.attack, network, frame.state.round);
        ui.label("Heard (observed) by");
        let choices: &[_] = match frame.scene.setup.has_radio() {
            true => &[(Observed::Nobody, "Nobody"), (Observed::Everybody, "Everybody")],
            false => &[(Observed::Nobody, "Nobody"), (Observed::Chosen, "Chosen"), (Observed::Each, "Each at random")],
        };
        if choices.iter().all(|(observed, _)| *observed != self.observed) {
            self.observed = Observed::Nobody;
        }
        choice(ui, &mut self.observed, choices);
        self.chosen.retain(|name| network.find(name).is_some());
        let observers = match self.observed {
            Observed::Nobody => Observers::Chosen(Vec::new()),
            Observed::Everybody => Observers::Each(1.0),
            Observed::Chosen => {
                pick_agents(ui, "Who hears", &mut self.chosen, network, |agent| network.is_legitimate(agent));
                Observers::Chosen(self.chosen.clone())
            }
            Observed::Each => {
                field(ui, "With probability", probability(&mut self.attach));
                Observers::Each(self.attach)
            }
        };
        if ui.add(highlighted(ui, "Inject")).clicked() {
            actions.send(EditNetwork::Inject { liars: self.liars, attack: self.attack.clone(), observers });
        }
    }

    fn links(&mut self, ui: &mut Ui, frame: &CurrentFrame, actions: &mut Actions) {
        let network = frame.network();
        ui.horizontal_wrapped(|ui| {
            pick_end(ui, "Sender", &mut self.sender, network);
            ui.label("→");
            pick_end(ui, "Receiver", &mut self.receiver, network);
        });
        let ends = self.sender.clone().zip(self.receiver.clone());
        let exists = ends.as_ref().is_some_and(|(sender, receiver)| network.find_link(sender, receiver).is_some());
        ui.horizontal(|ui| {
            let adds = ui.add_enabled(ends.is_some() && !exists, Button::new("Add link")).clicked();
            let removes = ui.add_enabled(exists, Button::new("Remove link")).clicked();
            // In a radio world, a link that is out of range can be selected too, to see when it comes.
            let can_come =
                frame.scene.setup.has_radio() && ends.as_ref().is_some_and(|(sender, receiver)| sender != receiver);
            let selects = ui.add_enabled(exists || can_come, Button::new("Select it")).clicked();
            let Some((sender, receiver)) = ends else { return };
            if adds {
                actions.send(EditNetwork::Make(vec![Edit::AddLink(sender, receiver)]));
            } else if removes {
                actions.send(EditNetwork::Make(vec![Edit::RemoveLink(sender, receiver)]));
            } else if selects {
                actions.send(Select(Selection::Link(sender, receiver)));
            }
        });
        buttons::command(ui, actions, Command::Toggle(Extra::CriticalLinks));
    }

    fn agents(&mut self, ui: &mut Ui, frame: &CurrentFrame, actions: &mut Actions) {
        let network = frame.network();
        let free = network.free_names(true).next().unwrap_or_default();
        ui.horizontal(|ui| {
            field(ui, "Name", TextEdit::singleline(&mut self.name).hint_text(&*free).desired_width(70.0));
            if ui.button("Add honest agent").clicked() {
                let name = if self.name.trim().is_empty() { free } else { self.name.trim().into() };
                let agent = Agent::new(name, Role::Legitimate);
                let edits = match frame.state.fleet() {
                    Some(fleet) => fleet.adding(&[agent], frame.state.round),
                    None => vec![Edit::AddAgent(agent)],
                };
                // A name that is refused stays, to be corrected.
                if network.edited(&edits).is_ok() {
                    self.name.clear();
                }
                actions.send(EditNetwork::Make(edits));
            }
        });
        ui.horizontal_wrapped(|ui| {
            let shown = if let Selection::Agent(name) = &frame.view.selection { name } else { "Agent" };
            if let Some(name) = pick_agent(ui, "Agent", shown, network, |_| true) {
                actions.send(Select(Selection::Agent(name)));
            }
            buttons::command(ui, actions, Command::Turn);
            buttons::command(ui, actions, Command::Delete);
        });
    }
}

fn pick_end(ui: &mut Ui, label: &str, end: &mut Option<Name>, network: &Network) {
    if end.as_ref().is_some_and(|name| network.find(name).is_none()) {
        *end = None;
    }
    if let Some(picked) = pick_agent(ui, label, end.as_deref().unwrap_or(label), network, |_| true) {
        *end = Some(picked);
    }
}
