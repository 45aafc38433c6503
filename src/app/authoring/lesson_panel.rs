//! The panel in which a lesson is written, beside the canvas.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align, Button, Layout, RichText, TextEdit, Ui, vec2};

use super::open_script::{ChangeScript, OpenScript};
use super::step_words::opening_words;
use super::writer::{SetField, Writer, WriterAction};
use super::{puzzle_form, question_form};
use crate::app::action::Actions;
use crate::app::command::Command;
use crate::app::current_frame::CurrentFrame;
use crate::app::record::exports;
use crate::app::ui::buttons;
use crate::app::ui::buttons::highlighted;
use crate::app::ui::buttons::menu;
use crate::app::ui::widgets::{card, checkbox, note, section, strong, typed_text};
use crate::scene::{Extra, Prediction, Step};
use crate::show::{Page, PageEdit, ScriptEdit, Show};
use crate::view::ViewChange;
use crate::words::grouped;

pub fn show(
    InMut(ui): InMut<Ui>,
    frame: Res<CurrentFrame>,
    script: Res<OpenScript>,
    mut writer: ResMut<Writer>,
    mut actions: Actions,
) {
    ui.horizontal(|ui| {
        ui.label(strong("Write a lesson", 16.0));
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if ui.button("Close").clicked() {
                actions.run(Command::WriteLesson);
            }
            buttons::command(ui, &mut actions, Command::Undo);
        });
    });
    egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        // Clear of the scroll bar.
        ui.set_width((ui.available_width() - 6.0).max(1.0));
        let mut title = frame.scene.title.clone();
        if typed_text(ui, "Title", &mut title, false, |text| TextEdit::singleline(text)) {
            actions.send(SetField::Title(title));
        }
        new_page(ui, &frame, &mut writer, &mut actions);
        match &script.show {
            Some(show) if show.steps.is_empty() => {}
            Some(show) => pages(ui, &frame, show, &mut writer, &mut actions),
            None => note(ui, "Preparing the pages…"),
        }
        section(ui, "What follows", false, |ui| {
            note(
                ui,
                "To make a course, name the next scene: a file beside this one, or a built-in one such as lesson-4.",
            );
            let mut next = frame.scene.next.clone();
            if typed_text(ui, "Next scene", &mut next, false, |text| TextEdit::singleline(text).hint_text("part-2.ron"))
            {
                actions.send(SetField::Next(next));
            }
            buttons::command(ui, &mut actions, Command::NextScene);
        });
        section(ui, "Puzzle", frame.scene.puzzle.is_some(), |ui| puzzle_form::show(ui, &frame, &mut actions));
    });
}

fn new_page(ui: &mut Ui, frame: &CurrentFrame, writer: &mut Writer, actions: &mut Actions) {
    typed_text(ui, "Caption of the next page", &mut writer.caption, false, |text| {
        TextEdit::multiline(text)
            .desired_rows(3)
            .hint_text("Arrange the canvas as the class should see it, and say what to notice or predict.")
    });
    ui.horizontal(|ui| {
        if ui.add(highlighted(ui, "Add page")).on_hover_text("Keep this round, network and view as a page").clicked() {
            actions.send(WriterAction::AddPage);
        }
        let was_shown = frame.view.extras.contains(&Extra::Assumptions);
        let mut is_shown = was_shown;
        checkbox(ui, &mut is_shown, "With the assumptions");
        if is_shown != was_shown {
            actions.send(ViewChange::switch(Extra::Assumptions, is_shown));
        }
    });
}

fn pages(ui: &mut Ui, frame: &CurrentFrame, show: &Show, writer: &mut Writer, actions: &mut Actions) {
    ui.separator();
    ui.horizontal(|ui| {
        if ui.button("Try it").on_hover_text("Play the lesson here, from the selected page on").clicked() {
            actions.send(WriterAction::Try);
        }
        buttons::command(ui, actions, Command::Save);
        menu(ui, "Export", |ui| exports::class_items(ui, true, actions));
    });
    let pages = show.pages();
    for (number, page) in pages.iter().enumerate() {
        if writer.selected_page == Some(number) {
            card(ui, frame.theme, frame.theme.control_active, |ui| {
                ui.push_id(number, |ui| selected_page(ui, show, &pages, number, writer, actions));
            });
            continue;
        }
        let words = format!("{}. {}", number + 1, opening_words(&show.stage_of(page).caption, 58));
        let text = match problem_of(show, page) {
            Some(_) => RichText::new(format!("⚠ {words}")).color(frame.theme.attention),
            None => RichText::new(words),
        };
        if ui.add(Button::new(text).right_text("").wrap().min_size(vec2(ui.available_width(), 0.0))).clicked() {
            actions.send(WriterAction::ShowPage(number));
        }
    }
    buttons::command(ui, actions, Command::EditScript);
}

fn problem_of<'a>(show: &'a Show, page: &Page) -> Option<&'a str> {
    show.played[page.steps.clone()].iter().find_map(|played| played.problem.as_deref())
}

fn selected_page(ui: &mut Ui, show: &Show, pages: &[Page], number: usize, writer: &mut Writer, actions: &mut Actions) {
    let page = &pages[number];
    let stage = show.stage_of(page);
    let mut edit = None;
    let mut caption = stage.caption.to_string();
    let label = format!("Page {}, in round {}", number + 1, grouped(stage.round));
    if typed_text(ui, &label, &mut caption, false, |text| TextEdit::multiline(text).desired_rows(2)) {
        edit = Some(PageEdit::Caption(number, caption));
    }
    if let Some(problem) = problem_of(show, page) {
        note(ui, format!("⚠ {problem}"));
    }
    ui.horizontal(|ui| {
        for (label, to) in [("Up", number.checked_sub(1)), ("Down", Some(number + 1).filter(|&to| to < pages.len()))] {
            if ui.add_enabled(to.is_some(), Button::new(label)).clicked() {
                edit = to.map(|to| PageEdit::Move { from: number, to });
                writer.selected_page = to;
            }
        }
        if ui.button("Delete").clicked() {
            edit = Some(PageEdit::Delete(number));
            writer.selected_page = None;
        }
    });
    if ui.button("Update from the canvas").on_hover_text("Let this page show what the canvas shows now").clicked() {
        actions.send(WriterAction::UpdatePage(number));
    }
    let mut is_answer = page.is_answer;
    checkbox(ui, &mut is_answer, "Gives an answer");
    if is_answer != page.is_answer {
        edit = Some(PageEdit::MarkAnswer(number, is_answer));
    }
    let of_teaching = notes_and_question(ui, show, page, number);
    if let Some(edit) = edit.or(of_teaching) {
        actions.send(ChangeScript(ScriptEdit::Pages(edit)));
    }
}

/// Returns what the user has changed of the page's notes, of its question, or of the answer that it shows.
fn notes_and_question(ui: &mut Ui, show: &Show, page: &Page, number: usize) -> Option<PageEdit> {
    let mut edit = None;
    let mut notes = show.notes_of(page);
    if typed_text(ui, "Notes", &mut notes, false, |text| {
        TextEdit::multiline(text).desired_rows(2).hint_text("Only for the lecturer")
    }) {
        edit = Some(PageEdit::Notes(number, notes));
    }
    let questions = show.questions();
    let steps = &show.steps[page.steps.clone()];
    let did_resolve = steps.contains(&Step::Resolve);
    let could_resolve = questions.iter().any(|it| it.asked_on <= number && it.resolved_on.is_none_or(|on| on > number));
    if did_resolve || could_resolve {
        let mut resolves = did_resolve;
        checkbox(ui, &mut resolves, "Resolves the last question");
        if resolves != did_resolve {
            edit = Some(PageEdit::Resolve(number, resolves));
        }
    }
    let asked = questions.iter().rfind(|question| question.asked_on == number + 1);
    let mut asks = asked.is_some();
    // A slide has room for one card, and a new question would hide the answer.
    ui.add_enabled_ui(asks || !did_resolve, |ui| checkbox(ui, &mut asks, "Asks a question"));
    if asks != asked.is_some() {
        edit = Some(PageEdit::Ask(number, asks.then(|| question_form::blank().into())));
    } else if let Some(asked) = asked {
        let stage = show.stage_of(page);
        let mut prediction = Prediction::clone(&asked.prediction);
        question_form::show(ui, &mut prediction, &stage.scene.setup.drawn_network_at(stage.round));
        if prediction != *asked.prediction {
            edit = Some(PageEdit::Ask(number, Some(prediction.into())));
        }
        note(
            ui,
            match asked.resolved_on {
                Some(page) => format!("Page {page} shows the answer."),
                None => "No later page shows the answer yet.".into(),
            },
        );
    }
    edit
}
