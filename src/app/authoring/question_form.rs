//! The controls for a question. Whatever they are set to, the question is a valid one.

use bevy_egui::egui::{Button, DragValue, TextEdit, Ui};

use crate::app::ui::pickers::pick_agents;
use crate::app::ui::widgets::{choice, field, typed_text};
use crate::limits::MAX_ROUNDS;
use crate::network::Network;
use crate::scene::{Choice, MOST_CHOICES, Prediction, RightAnswer};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Choice,
    Agent,
    Round,
}

/// Returns a question to begin writing from.
pub fn blank() -> Prediction {
    let choices = ["Yes", "No"].map(|text| Choice { text: text.into(), why_not: String::new() });
    Prediction { question: String::new(), choices: choices.into(), right: RightAnswer::Choice(1), why: String::new() }
}

pub fn show(ui: &mut Ui, prediction: &mut Prediction, network: &Network) {
    typed_text(ui, "Question", &mut prediction.question, false, |text| TextEdit::multiline(text).desired_rows(2));
    let mut kind = match prediction.right {
        RightAnswer::Choice(_) => Kind::Choice,
        RightAnswer::Agents(_) => Kind::Agent,
        RightAnswer::Round(_) => Kind::Round,
    };
    if choice(ui, &mut kind, &[(Kind::Choice, "A choice"), (Kind::Agent, "An agent"), (Kind::Round, "A round")]) {
        let some_agent = network.name(network.malicious().next().unwrap_or(0)).clone();
        (prediction.choices, prediction.right) = match kind {
            Kind::Choice => (blank().choices, RightAnswer::Choice(1)),
            Kind::Agent => (Vec::new(), RightAnswer::Agents(vec![some_agent])),
            Kind::Round => (Vec::new(), RightAnswer::Round(10)),
        };
    }
    match &mut prediction.right {
        RightAnswer::Choice(right) => return choices(ui, &mut prediction.choices, right),
        RightAnswer::Agents(right) => {
            let mut picked = right.clone();
            pick_agents(ui, "Right agents", &mut picked, network, |_| true);
            if !picked.is_empty() {
                *right = picked;
            }
        }
        RightAnswer::Round(right) => {
            field(
                ui,
                "Right round",
                DragValue::new(right).range(0..=MAX_ROUNDS).speed(0.2).update_while_editing(false),
            );
        }
    }
    typed_text(ui, "Why", &mut prediction.why, false, |text| TextEdit::multiline(text).desired_rows(2));
}

fn choices(ui: &mut Ui, choices: &mut Vec<Choice>, right: &mut usize) {
    let mut removed = None;
    for (choice, number) in choices.iter_mut().zip(1..) {
        typed_text(ui, &format!("Choice {number}"), &mut choice.text, false, |text| TextEdit::singleline(text));
        ui.horizontal(|ui| {
            ui.radio_value(right, number, format!("{number} is right"));
            if *right != number && ui.small_button(format!("Remove {number}")).clicked() {
                removed = Some(number);
            }
        });
        if *right != number {
            typed_text(ui, &format!("Why not {number}"), &mut choice.why_not, false, |text| {
                TextEdit::multiline(text).desired_rows(1).hint_text("Why it is tempting, and wrong")
            });
        }
    }
    if let Some(number) = removed {
        choices.remove(number - 1);
        *right -= usize::from(number < *right);
    }
    if ui.add_enabled(choices.len() < MOST_CHOICES, Button::new("Add a choice")).clicked() {
        choices.push(Choice::default());
    }
}
