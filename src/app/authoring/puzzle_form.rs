//! A puzzle's task, goal, budget and clue.

use bevy_egui::egui::{DragValue, TextEdit, Ui};

use super::writer::SetField;
use crate::app::action::Actions;
use crate::app::command::Command;
use crate::app::current_frame::CurrentFrame;
use crate::app::ui::buttons;
use crate::app::ui::pickers::pick_agent;
use crate::app::ui::widgets::{choice, field, note, typed_text};
use crate::limits::MAX_ROUNDS;
use crate::network::Network;
use crate::scene::{Allowed, Goal, Puzzle};

pub fn show(ui: &mut Ui, frame: &CurrentFrame, actions: &mut Actions) {
    let allowed: &[Allowed] = if frame.scene.setup.has_radio() {
        &[Allowed::Moves, Allowed::Attacks]
    } else {
        &[Allowed::Links, Allowed::Cuts, Allowed::Attacks]
    };
    let mut task = frame.scene.description.clone();
    let Some(mut puzzle) = frame.scene.puzzle.clone() else {
        note(
            ui,
            "Students must reach a goal with a few cuts, new links, moves or other attacks. They start from the network with all your edits made.",
        );
        if frame.scene.lesson {
            note(ui, "To end a lesson with a puzzle, make that in a scene of its own, and name it under What follows.");
        }
        if ui.button("Make this a puzzle").clicked() {
            let puzzle = Puzzle { goal: Goal::RestoreLearning, allowed: allowed[0], budget: 1, hint: String::new() };
            if task.trim().is_empty() {
                task = "Let everybody learn the truth.".into();
            }
            actions.send(SetField::Puzzle(Some(puzzle), task));
        }
        return;
    };
    typed_text(ui, "Task", &mut task, false, |text| TextEdit::multiline(text).desired_rows(2));
    goal(ui, &mut puzzle.goal, frame.network());
    ui.vertical(|ui| {
        field(
            ui,
            "Budget",
            DragValue::new(&mut puzzle.budget).range(0..=1000).speed(0.05).clamp_existing_to_range(false),
        );
        choice(ui, &mut puzzle.allowed, &Vec::from_iter(allowed.iter().map(|&kind| (kind, kind.label()))));
    });
    typed_text(ui, "Clue", &mut puzzle.hint, false, |text| TextEdit::multiline(text).desired_rows(2));
    if frame.scene.puzzle.as_ref() != Some(&puzzle) || task != frame.scene.description {
        actions.send(SetField::Puzzle(Some(puzzle), task.clone()));
    }
    if !frame.scene.setup.events.is_empty() {
        ui.colored_label(
            frame.theme.attention,
            "Your edits count as an attempt. Undo them before you save, or start from them.",
        );
    }
    ui.horizontal_wrapped(|ui| {
        if ui
            .button("Start from here")
            .on_hover_text("Make the network with all your edits the puzzle's start")
            .clicked()
        {
            actions.send(SetField::PuzzleStart);
        }
        buttons::command(ui, actions, Command::Save);
        if ui.button("Remove the puzzle").clicked() {
            actions.send(SetField::Puzzle(None, task));
        }
    });
}

fn goal(ui: &mut Ui, goal: &mut Goal, network: &Network) {
    let mut goals = vec![("Restore Assumption 1", Goal::RestoreLearning), ("Hide any liar", Goal::HideLiar)];
    goals.extend(network.malicious().next().map(|liar| ("Hide one liar", Goal::Hide(network.name(liar).clone()))));
    goals.push(("Learn all before a round", Goal::BeatTMax(30)));
    goals.push(("Get lies believed", Goal::BeBelieved(100)));
    ui.weak("Goal");
    for (label, option) in goals {
        let is_chosen = std::mem::discriminant(goal) == std::mem::discriminant(&option);
        if ui.radio(is_chosen, label).clicked() && !is_chosen {
            *goal = option;
        }
    }
    match goal {
        Goal::Hide(liar) => {
            if let Some(picked) = pick_agent(ui, "Liar", liar, network, |agent| !network.is_legitimate(agent)) {
                *liar = picked;
            }
        }
        Goal::BeatTMax(round) => {
            field(
                ui,
                "Before round",
                DragValue::new(round).range(1..=MAX_ROUNDS).speed(0.2).clamp_existing_to_range(false),
            );
        }
        Goal::BeBelieved(lies) => {
            field(ui, "At least", DragValue::new(lies).range(1..=MAX_ROUNDS).clamp_existing_to_range(false));
        }
        Goal::RestoreLearning | Goal::HideLiar => {}
    }
}
