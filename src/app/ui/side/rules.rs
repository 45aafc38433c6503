//! The settings of a run: seed, initial opinion and observations.

use bevy_egui::egui::{ComboBox, DragValue, Sense, Slider, TextEdit, Ui};

use crate::app::command::Command;
use crate::app::studio::{Sight, Studio};
use crate::app::ui::widgets::{self, field, figure, note, probability, section};
use crate::picture::distributions;
use crate::protocol::{Distribution, ObservationModel, derive_seed};
use crate::scene::Scene;

fn set(studio: &mut Studio, name: &str, change: impl FnOnce(&mut Scene)) {
    studio.adjust(name, |scene| {
        change(scene);
        scene.setup.observations.validate()
    });
}

pub fn show(ui: &mut Ui, studio: &mut Studio, sight: &Sight) {
    let setup = &sight.scene.setup;
    section(ui, "Seed and initial opinion", false, None, |ui| {
        ui.horizontal(|ui| {
            seed(ui, studio, setup.seed);
            if ui.button("New luck").clicked() {
                set(studio, "Change the seed", |scene| scene.setup.seed = derive_seed(scene.setup.seed, 1) % 1_000_000);
            }
        });
        let mut opinion = setup.initial_opinion;
        if field(
            ui,
            "Initial opinion",
            Slider::new(&mut opinion, 0.0..=1.0).clamping(bevy_egui::egui::SliderClamping::Edits),
        )
        .changed()
            && opinion.is_finite()
        {
            set(studio, "Change the initial opinion", |scene| scene.setup.initial_opinion = opinion);
        }
        let mut title = sight.scene.title.clone();
        if field(ui, "Title", TextEdit::singleline(&mut title).desired_width(f32::INFINITY)).changed() {
            set(studio, "Change the title", |scene| scene.title = title);
        }
    });
    section(ui, "Observations (α)", false, None, |ui| {
        if let Some(last) = setup.measurements.as_ref().and_then(|data| data.last_round()) {
            note(
                ui,
                format!(
                    "Measured observations replace the drawn ones. They end at round {last}; after it, the evidence stays as it is."
                ),
            );
            if ui.button("Draw observations again").clicked() {
                set(studio, "Drop the measured observations", |scene| scene.setup.measurements = None);
            }
        }
        let mut model = setup.observations;
        distribution(ui, "Legitimate", &mut model.legitimate);
        distribution(ui, "Malicious", &mut model.malicious);
        figure(ui, 120.0, Sense::hover(), "Distributions", |picture, rect, _| {
            distributions(picture, rect, sight.theme, &setup.observations)
        });
        if ui.button("Use the paper's ranges").clicked() {
            model = ObservationModel::default();
        }
        if model != setup.observations {
            set(studio, "Change the observations", |scene| scene.setup.observations = model);
        }
        widgets::command(ui, studio, Command::LoadObservations);
    });
}

/// A text field, since a number field would round a long seed.
fn seed(ui: &mut Ui, studio: &mut Studio, seed: u64) {
    let id = ui.id().with("seed being typed");
    let mut text: String = ui.data(|data| data.get_temp(id)).unwrap_or_else(|| seed.to_string());
    let response = field(ui, "Seed", TextEdit::singleline(&mut text).desired_width(130.0));
    match text.trim().parse() {
        Ok(seed) if response.changed() => set(studio, "Change the seed", |scene| scene.setup.seed = seed),
        Err(_) if response.lost_focus() => studio.tell("A seed is a whole number, from 0."),
        _ => {}
    }
    // Asked first: egui holds its lock while the closure runs.
    let is_typing = response.has_focus();
    ui.data_mut(|data| if is_typing { _ = data.insert_temp(id, text) } else { data.remove::<String>(id) });
}

fn distribution(ui: &mut Ui, kind: &str, distribution: &mut Distribution) {
    // A change of family keeps the mean.
    let mean = (distribution.mean().clamp(0.01, 0.99) * 100.0).round() / 100.0;
    let reach = mean.min(1.0 - mean).min(0.2);
    let families = [
        ("Uniform", Distribution::Uniform(mean - reach, mean + reach)),
        ("Bernoulli", Distribution::Bernoulli(mean)),
        ("Beta", Distribution::Beta(10.0 * mean, 10.0 * (1.0 - mean))),
        ("Clipped normal", Distribution::Normal(mean, 0.15)),
    ];
    let family = std::mem::discriminant(distribution);
    let is_chosen = |other: &Distribution| std::mem::discriminant(other) == family;
    ui.horizontal(|ui| {
        let label = ui.label(format!("{kind} senders"));
        let shown = families.iter().find(|(_, other)| is_chosen(other)).map_or("", |(name, _)| name);
        let list = ComboBox::from_id_salt(kind).selected_text(shown).show_ui(ui, |ui| {
            for (name, other) in families {
                if ui.selectable_label(is_chosen(&other), name).clicked() && !is_chosen(&other) {
                    *distribution = other;
                }
            }
        });
        list.response.labelled_by(label.id);
    });
    ui.horizontal(|ui| {
        let mut number = |name, value, range, speed| {
            _ = field(
                ui,
                name,
                DragValue::new(value).range(range).speed(speed).max_decimals(3).clamp_existing_to_range(false),
            )
        };
        match distribution {
            Distribution::Uniform(low, high) => {
                let (least, most) = (*low, *high);
                number("From", low, 0.0..=most, 0.003);
                number("to", high, least..=1.0, 0.003);
            }
            Distribution::Beta(a, b) => {
                number("Shape a", a, 0.01..=1000.0, 0.05);
                number("b", b, 0.01..=1000.0, 0.05);
            }
            Distribution::Normal(mean, deviation) => {
                number("Mean", mean, 0.0..=1.0, 0.003);
                number("Deviation", deviation, 0.001..=10.0, 0.003);
            }
            Distribution::Bernoulli(chance) => _ = field(ui, "Chance of 1", probability(chance)),
        }
    });
}
