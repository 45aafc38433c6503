//! Editing without dragging: inject liars, add and cut links, add agents, generate a network.

use bevy_egui::egui::{Button, DragValue, TextEdit, Ui};

use crate::app::command::Command;
use crate::app::studio::{Sight, Studio};
use crate::app::ui::widgets::{
    self, choice, edit_attack, edit_recipe, field, note, pick_agent, pick_agents, probability, section,
};
use crate::network::{Agent, Edit, Observers, Recipe, Topology};
use crate::picture::Selection;
use crate::protocol::{Attack, Name, Role};

#[derive(Clone, Copy, PartialEq)]
enum Observed {
    Nobody,
    Chosen,
    Each,
}

pub struct Forms {
    liars: usize,
    attack: Attack,
    observed: Observed,
    chosen: Vec<Name>,
    attach: f64,
    ends: [Option<Name>; 2],
    name: String,
    recipe: Recipe,
}

impl Default for Forms {
    fn default() -> Self {
        Self {
            liars: 1,
            attack: Attack::Invert,
            observed: Observed::Nobody,
            chosen: Vec::new(),
            attach: Recipe::PAPER_ATTACH,
            ends: [None, None],
            name: String::new(),
            recipe: Recipe::paper(Topology::Cyclic, 6),
        }
    }
}

impl Forms {
    pub fn show(&mut self, ui: &mut Ui, studio: &mut Studio, sight: &Sight) {
        note(ui, format!("Edits take effect in round {}, where the playhead is.", sight.state.round));
        section(ui, "Inject malicious agents", true, None, |ui| self.inject(ui, studio, sight));
        section(ui, "Links and agents", false, None, |ui| {
            self.links(ui, studio, sight);
            self.agents(ui, studio, sight);
        });
        section(ui, "Generate a network", false, None, |ui| {
            edit_recipe(ui, &mut self.recipe);
            if ui.button("Generate").on_hover_text("Replaces the network; undo brings it back").clicked() {
                studio.generate(&self.recipe);
            }
        });
    }

    fn inject(&mut self, ui: &mut Ui, studio: &mut Studio, sight: &Sight) {
        let network = sight.state.network();
        field(ui, "How many", DragValue::new(&mut self.liars).range(1..=crate::limits::MAX_AGENTS).speed(0.2));
        edit_attack(ui, "Injected attack", &mut self.attack, network, sight.state.round);
        ui.label("Observed by");
        choice(
            ui,
            &mut self.observed,
            &[(Observed::Nobody, "Nobody"), (Observed::Chosen, "Chosen"), (Observed::Each, "Each at random")],
        );
        self.chosen.retain(|name| network.find(name).is_some());
        let observers = match self.observed {
            Observed::Nobody => Observers::Chosen(Vec::new()),
            Observed::Chosen => {
                pick_agents(ui, "Observers", &mut self.chosen, network, |agent| network.is_legitimate(agent));
                Observers::Chosen(self.chosen.clone())
            }
            Observed::Each => {
                field(ui, "With probability", probability(&mut self.attach));
                Observers::Each(self.attach)
            }
        };
        if ui.add(Button::new("Inject").selected(true)).clicked() {
            studio.inject(self.liars, &self.attack, &observers);
        }
    }

    fn links(&mut self, ui: &mut Ui, studio: &mut Studio, sight: &Sight) {
        let network = sight.state.network();
        ui.horizontal_wrapped(|ui| {
            for (end, label) in self.ends.iter_mut().zip(["Sender", "Receiver"]) {
                end.take_if(|name| network.find(name).is_none());
                *end = pick_agent(ui, label, end.as_deref().unwrap_or(label), network, |_| true).or(end.take());
                if label == "Sender" {
                    ui.label("→");
                }
            }
        });
        let ends = self.ends[0].clone().zip(self.ends[1].clone());
        let exists = ends.as_ref().is_some_and(|(sender, receiver)| network.find_link(sender, receiver).is_some());
        let pressed = ui.horizontal(|ui| {
            [("Add link", ends.is_some() && !exists), ("Remove link", exists), ("Select it", exists)]
                .map(|(label, can)| ui.add_enabled(can, Button::new(label)).clicked())
        });
        match (ends, pressed.inner) {
            (Some((sender, receiver)), [true, ..]) => _ = studio.edit(&[Edit::AddLink(sender, receiver)]),
            (Some((sender, receiver)), [_, true, _]) => _ = studio.edit(&[Edit::RemoveLink(sender, receiver)]),
            (Some((sender, receiver)), [.., true]) => studio.options.selection = Selection::Link(sender, receiver),
            _ => {}
        }
        widgets::command(ui, studio, Command::ShowCritical);
    }

    fn agents(&mut self, ui: &mut Ui, studio: &mut Studio, sight: &Sight) {
        let network = sight.state.network();
        let free = network.free_names(true).next().unwrap_or_default();
        ui.horizontal(|ui| {
            field(ui, "Name", TextEdit::singleline(&mut self.name).hint_text(&*free).desired_width(70.0));
            if ui.button("Add legitimate agent").clicked() {
                let name = if self.name.trim().is_empty() { free } else { self.name.trim().into() };
                if studio.edit(&[Edit::AddAgent(Agent::new(name, Role::Legitimate))]) {
                    self.name.clear();
                }
            }
        });
        ui.horizontal_wrapped(|ui| {
            let shown = if let Selection::Agent(name) = &sight.options.selection { name } else { "Agent" };
            pick_agent(ui, "Agent", shown, network, |_| true)
                .into_iter()
                .for_each(|name| studio.options.selection = Selection::Agent(name));
            widgets::command(ui, studio, Command::Turn);
            widgets::command(ui, studio, Command::Delete);
        });
    }
}
