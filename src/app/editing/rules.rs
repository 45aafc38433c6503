//! The settings of a run: seed, initial opinion, observations, and the rule by which senders are judged.

use std::ops::RangeInclusive;

use bevy::prelude::*;
use bevy_egui::egui::{ComboBox, DragValue, Sense, Slider, SliderClamping, TextEdit, Ui};

use crate::app::action::Actions;
use crate::app::command::Command;
use crate::app::current_frame::CurrentFrame;
use crate::app::document::OpenDocument;
use crate::app::ui::access::naming;
use crate::app::ui::buttons;
use crate::app::ui::widgets::{draft, field, figure, keep_draft, note, probability, section};
use crate::picture::distributions;
use crate::protocol::{Distribution, EvidenceRule, ObservationModel, derive_seed};
use crate::scene::Rules;

pub fn plugin(app: &mut App) {
    app.add_observer(apply);
}

#[derive(Event, Clone)]
enum SetRule {
    Seed(u64),
    InitialOpinion(f32),
    Title(String),
    Observations(ObservationModel),
    Judging(EvidenceRule),
    DropMeasurements,
}

fn apply(rule: On<SetRule>, mut document: ResMut<OpenDocument>, mut actions: Actions) {
    let step = match *rule {
        SetRule::Seed(_) => "Change the seed",
        SetRule::InitialOpinion(_) => "Change the initial opinion",
        SetRule::Title(_) => "Change the title",
        SetRule::Observations(_) => "Change the hints",
        SetRule::Judging(_) => "Change the rule",
        SetRule::DropMeasurements => "Drop the measured hints",
    };
    document.try_adjust(&mut actions, step, |scene| {
        match rule.event().clone() {
            SetRule::Seed(seed) => scene.setup.rules.seed = seed,
            SetRule::InitialOpinion(opinion) => scene.setup.rules.initial_opinion = opinion,
            SetRule::Title(title) => scene.title = title,
            SetRule::Observations(model) => scene.setup.rules.observations = model,
            SetRule::Judging(rule) => scene.setup.rules.evidence_rule = rule,
            SetRule::DropMeasurements => scene.setup.rules.measurements = None,
        }
        scene.setup.rules.evidence_rule.validate()?;
        scene.setup.rules.observations.validate()
    });
}

pub fn show(InMut(ui): InMut<Ui>, frame: Res<CurrentFrame>, mut actions: Actions) {
    // Each rule needs a control here. `app/agreement` and `app/radio` have their own, and luck names follow from renaming.
    let Rules {
        seed: _,
        initial_opinion: _,
        observations: _,
        evidence_rule: _,
        measurements: _,
        agreement: _,
        luck_names: _,
        radio: _,
    } = frame.scene.setup.rules;
    section(ui, "Seed and initial opinion", false, |ui| start(ui, &frame, &mut actions));
    section(ui, "Hints (α)", false, |ui| observations(ui, &frame, &mut actions));
    section(ui, "Rule for judging senders", false, |ui| {
        judging(ui, frame.scene.setup.rules.evidence_rule, &mut actions)
    });
}

fn judging(ui: &mut Ui, present: EvidenceRule, actions: &mut Actions) {
    let mut rule = present;
    for usual in EvidenceRule::USUAL {
        let is_chosen = usual.is_same_kind_as(present);
        if ui.radio(is_chosen, usual.label()).clicked() && !is_chosen {
            rule = usual;
        }
    }
    // The fields have no range, so that a value outside it is refused with the reason, and not changed in silence.
    let parameter = |value| DragValue::new(value).speed(0.001).max_decimals(4).update_while_editing(false);
    match &mut rule {
        EvidenceRule::Sum => note(ui, "The paper's rule. A sender is ignored while the sum of hint − ½ is below 0."),
        EvidenceRule::Forgetting(kept) => {
            field(ui, "Share kept at each hint (λ)", parameter(kept));
            note(ui, "Beyond the paper. It catches a sleeper sooner, but now and then ignores an honest sender.");
        }
        EvidenceRule::Relative(width) => {
            field(ui, "Width of the first bar (ξ)", parameter(width));
            note(
                ui,
                "Beyond the paper. Each sender has a bar around its mean hint, which narrows with time. It is ignored \
                 while that lies wholly below another's, so the best is always believed.",
            );
        }
    }
    if rule != present {
        actions.send(SetRule::Judging(rule));
    }
}

fn start(ui: &mut Ui, frame: &CurrentFrame, actions: &mut Actions) {
    let setup = &frame.scene.setup;
    ui.horizontal(|ui| {
        seed(ui, actions, setup.rules.seed);
        if ui.button("New luck").clicked() {
            actions.send(SetRule::Seed(derive_seed(setup.rules.seed, 1) % 1_000_000));
        }
    });
    let mut opinion = setup.rules.initial_opinion;
    ui.horizontal(|ui| {
        // The number that a slider brings along would have no name for a screen reader.
        let slider = Slider::new(&mut opinion, 0.0..=1.0).clamping(SliderClamping::Edits).show_value(false);
        field(ui, "Initial opinion", slider);
        let number = DragValue::new(&mut opinion).range(0.0..=1.0).speed(0.005).min_decimals(2);
        naming::name(&ui.add(number.clamp_existing_to_range(false)), "Initial opinion, as a number");
    });
    if opinion != setup.rules.initial_opinion && opinion.is_finite() {
        actions.send(SetRule::InitialOpinion(opinion));
    }
    let mut title = frame.scene.title.clone();
    if field(ui, "Title", TextEdit::singleline(&mut title).desired_width(f32::INFINITY)).changed() {
        actions.send(SetRule::Title(title));
    }
}

fn observations(ui: &mut Ui, frame: &CurrentFrame, actions: &mut Actions) {
    let setup = &frame.scene.setup;
    if let Some(last) = setup.rules.measurements.as_ref().and_then(|data| data.last_round()) {
        note(
            ui,
            format!("Measured hints replace the drawn ones. They end at round {last}; after it, no hints arrive."),
        );
        if ui.button("Draw hints again").clicked() {
            actions.send(SetRule::DropMeasurements);
        }
    }
    let mut model = setup.rules.observations;
    distribution(ui, "Honest agents", &mut model.legitimate);
    distribution(ui, "Liars", &mut model.malicious);
    figure(ui, 120.0, Sense::hover(), "Distributions", |picture, rect, _| {
        distributions(picture, rect, frame.theme, &setup.rules.observations)
    });
    if ui.button("Use the paper's ranges").clicked() {
        model = ObservationModel::default();
    }
    if model != setup.rules.observations {
        actions.send(SetRule::Observations(model));
    }
    buttons::command(ui, actions, Command::LoadObservations);
}

/// A text field, since a number field would round a long seed.
fn seed(ui: &mut Ui, actions: &mut Actions, seed: u64) {
    let id = ui.id().with("seed being typed");
    let mut text = draft(ui, id).unwrap_or_else(|| seed.to_string());
    let response = field(ui, "Seed", TextEdit::singleline(&mut text).desired_width(130.0));
    match text.trim().parse() {
        Ok(seed) if response.changed() => actions.send(SetRule::Seed(seed)),
        Err(_) if response.lost_focus() => actions.tell("A seed is a whole number, from 0."),
        _ => {}
    }
    keep_draft(ui, id, response.has_focus().then_some(text));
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
        let label = ui.label(kind);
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
    ui.horizontal(|ui| parameters(ui, distribution));
}

fn parameters(ui: &mut Ui, distribution: &mut Distribution) {
    match distribution {
        Distribution::Uniform(low, high) => {
            number(ui, "From", low, 0.0..=*high, 0.003);
            number(ui, "to", high, *low..=1.0, 0.003);
        }
        Distribution::Beta(a, b) => {
            number(ui, "Shape a", a, 0.01..=1000.0, 0.05);
            number(ui, "b", b, 0.01..=1000.0, 0.05);
        }
        Distribution::Normal(mean, deviation) => {
            number(ui, "Mean", mean, 0.0..=1.0, 0.003);
            number(ui, "Deviation", deviation, 0.001..=10.0, 0.003);
        }
        Distribution::Bernoulli(chance) => {
            field(ui, "Chance of 1", probability(chance));
        }
    }
}

fn number(ui: &mut Ui, label: &str, value: &mut f64, range: RangeInclusive<f64>, speed: f64) {
    field(ui, label, DragValue::new(value).range(range).speed(speed).max_decimals(3).clamp_existing_to_range(false));
}
