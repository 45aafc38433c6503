//! The side panel's sections for comparing, and the progress of slow comparisons.

use bevy::prelude::*;
use bevy_egui::egui::{self, Button, TextEdit, Ui};

use super::pins::{ChangePin, PinChange};
use super::projections::Projections;
use super::ranking::RankingJob;
use super::split::{ShowBeside, WorldBeside};
use crate::app::action::Actions;
use crate::app::canvas::{MakeRankedEdit, Pointing};
use crate::app::command::Command;
use crate::app::current_frame::CurrentFrame;
use crate::app::notices;
use crate::app::settings::Settings;
use crate::app::ui::buttons;
use crate::app::ui::widgets::{note, section};
use crate::scene::{Comparison, Ranked};
use crate::view::ViewChange;

pub fn show(
    InMut(ui): InMut<Ui>,
    frame: Res<CurrentFrame>,
    mut projections: Projections,
    mut pointing: ResMut<Pointing>,
    mut actions: Actions,
) {
    section(ui, "Other runs", true, |ui| {
        note(
            ui,
            "Change something, and see the run with it and without it. Both have the same luck. Pinned runs are saved with the scene.",
        );
        ui.horizontal_wrapped(|ui| {
            buttons::command(ui, &mut actions, Command::SideBySide);
            buttons::command(ui, &mut actions, Command::Pin);
            if frame.view.ghost.is_some()
                && ui.button("Clear the ghost").on_hover_text("The dashed curve from before the last change").clicked()
            {
                actions.send(ViewChange::Ghost(None));
            }
        });
        for (index, run) in frame.scene.pinned_runs.iter().enumerate() {
            ui.horizontal(|ui| pinned_run(ui, &frame, index, &mut actions));
            if frame.secrets.outcome.is_none() {
                note(ui, projections.of(&run.world, None).ending.map_or("…".into(), |ending| ending.sentence()));
            }
        }
    });
    section(ui, "Which edit matters most?", true, |ui| ranking(ui, &frame, &mut pointing, &mut actions));
}

fn pinned_run(ui: &mut Ui, frame: &CurrentFrame, index: usize, actions: &mut Actions) {
    let run = &frame.scene.pinned_runs[index];
    let beside = frame.view.shown_comparison();
    let is_beside =
        beside.is_some_and(|it| it.names.other.as_ref() == Some(&run.name) && it.world.has_same_run(&run.world));
    let comparison = |name: &str| Some(Comparison::new(&frame.scene, &run.world, Some(name.into())));
    let mut name = run.name.clone();
    ui.spacing_mut().button_padding.x = 6.0;
    ui.spacing_mut().item_spacing.x = 4.0;
    let width = (ui.available_width() - 180.0).max(40.0);
    let field = ui.add(TextEdit::singleline(&mut name).desired_width(width).char_limit(40));
    field.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::TextEdit, true, "Name of the run"));
    if field.changed() {
        if is_beside {
            actions.send(ShowBeside(comparison(&name)));
        }
        actions.send(ChangePin { index, change: PinChange::Rename(name) });
    }
    if ui.add(Button::new("Beside").selected(is_beside)).on_hover_text("Show this run beside the present one").clicked()
    {
        actions.send(ShowBeside(if is_beside { None } else { comparison(&run.name) }));
    }
    if ui.button("Return").on_hover_text("Make this run the scene again").clicked() {
        actions.send(ChangePin { index, change: PinChange::Return });
    }
    if ui.button("Unpin").clicked() {
        actions.send(ChangePin { index, change: PinChange::Unpin });
    }
}

/// The canvas has the same edits. These buttons are the way to them by keyboard.
fn ranking(ui: &mut Ui, frame: &CurrentFrame, pointing: &mut Pointing, actions: &mut Actions) {
    ui.horizontal(|ui| {
        buttons::command(ui, actions, Command::Rank(Ranked::Links));
        buttons::command(ui, actions, Command::Rank(Ranked::Cuts));
    });
    let Some(ranking) = frame.view.shown_ranking() else { return };
    for ranked in &ranking.best {
        ui.horizontal_wrapped(|ui| {
            let button = ui.button(ranked.edit.to_string());
            if button.hovered() || button.has_focus() {
                pointing.ranked_edit = Some(ranked.edit.clone());
            }
            if button.clicked() {
                actions.send(MakeRankedEdit(ranked.edit.clone()));
            }
            note(ui, ranking.effect(&ranked.sample));
        });
    }
}

/// Shows, among the notices, the progress of a ranking and of the other world's run.
pub fn show_progress(
    InMut(ui): InMut<Ui>,
    ranking: Res<RankingJob>,
    other: Res<WorldBeside>,
    settings: Res<Settings>,
    mut actions: Actions,
) {
    let theme = settings.theme.theme();
    let mut line = |text: &str, share: f32, cancel: Command| {
        if notices::progress_line(ui, theme, text, share) {
            actions.run(cancel);
        }
    };
    if let Some((ranked, share)) = ranking.progress() {
        line(if ranked == Ranked::Links { "Trying links" } else { "Trying cuts" }, share, Command::Rank(ranked));
    }
    if let Some(share) = other.seeking() {
        line("Running the other world", share, Command::SideBySide);
    }
}
