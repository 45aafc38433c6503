//! The bar under the canvas, for a lesson, a puzzle or a recording.

use bevy_egui::egui::{self, Align, Button, Layout, RichText, Sense, Ui, vec2};

use super::widgets::{self, command_with, strong};
use crate::app::command::Command;
use crate::app::studio::{Sight, Studio};
use crate::picture::TextStyle;
use crate::scene::Allowed;
use crate::show::{Outcome, PuzzleStanding};

#[derive(Default)]
pub struct Bars {
    /// The hint that was asked for.
    hint: Option<String>,
    caption: String,
}

pub fn is_needed(studio: &Studio) -> bool {
    studio.lesson.is_some() || studio.recorder.is_some() || studio.scene().puzzle.is_some()
}

/// How an attempt at the puzzle stands, in a line.
pub fn standing(sight: &Sight, verdict: &PuzzleStanding) -> String {
    let Some(puzzle) = &sight.scene.puzzle else { return String::new() };
    let noun = if puzzle.allowed == Allowed::Cuts { "Cuts" } else { "New links" };
    let solved = if verdict.outcome == Outcome::Solved { "✓ Solved. " } else { "" };
    format!("{solved}{} {noun}: {} of {}.", verdict.reason, verdict.edits_used, puzzle.budget)
}

impl Bars {
    pub fn show(&mut self, ui: &mut Ui, studio: &mut Studio, sight: &Sight) {
        if let Some((_, began)) = studio.recorder {
            self.recording(ui, studio, sight, began);
        } else if studio.lesson.is_some() {
            lesson(ui, studio, sight);
        } else {
            self.puzzle(ui, studio, sight);
        }
        ui.painter().hline(ui.clip_rect().x_range(), ui.min_rect().bottom() + 7.0, (1.0, sight.theme.grid));
    }

    fn recording(&mut self, ui: &mut Ui, studio: &mut Studio, sight: &Sight, began: f64) {
        ui.horizontal(|ui| {
            let seconds = (studio.now - began) as u64;
            ui.label(
                strong(format!("● Recording {}:{:02}", seconds / 60, seconds % 60), 14.0).color(sight.theme.attention),
            );
            command_with(ui, studio, Command::Record, Button::new("Stop").selected(true));
            let field = egui::TextEdit::singleline(&mut self.caption)
                .hint_text("Type a caption, and press Enter to show it from now on");
            let typed = widgets::field(ui, "Caption", field.desired_width(f32::INFINITY));
            if typed.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter)) {
                let caption = std::mem::take(&mut self.caption);
                studio.record_caption(&caption);
                studio.tell(if caption.is_empty() { "Caption cleared.".into() } else { format!("Caption: {caption}") });
            }
        });
    }

    fn puzzle(&mut self, ui: &mut Ui, studio: &mut Studio, sight: &Sight) {
        let Some(puzzle) = &sight.scene.puzzle else { return };
        ui.label(RichText::new(crate::words::shorten(&sight.scene.description, 400)).size(16.0));
        ui.horizontal_wrapped(|ui| {
            if !puzzle.hint.is_empty()
                && ui.add(Button::new("Hint").selected(self.hint.as_ref() == Some(&puzzle.hint))).clicked()
            {
                self.hint = Some(puzzle.hint.clone()).filter(|hint| self.hint.as_ref() != Some(hint));
            }
            widgets::command(ui, studio, Command::Undo);
            if let Some(verdict) = studio.puzzle_verdict() {
                let colour = match verdict.outcome {
                    Outcome::Solved => sight.theme.series[0],
                    Outcome::Open => sight.theme.text,
                    Outcome::Foul => sight.theme.attention,
                };
                ui.label(strong(standing(sight, &verdict), 13.5).color(colour));
            }
        });
        if self.hint.as_ref() == Some(&puzzle.hint) {
            ui.weak(crate::words::shorten(&puzzle.hint, 400));
        }
    }
}

fn lesson(ui: &mut Ui, studio: &mut Studio, sight: &Sight) {
    let Some(lesson) = &studio.lesson else { return };
    let ((page, pages), is_waiting) = (lesson.page(), lesson.is_waiting());
    let caption = studio.caption().unwrap_or("").to_owned();
    let is_large = ui.ctx().content_rect().height() > 900.0;
    widgets::figure(ui, if is_large { 60.0 } else { 48.0 }, Sense::hover(), &caption, |picture, rect, _| {
        picture.paragraph(rect, TextStyle::new(if is_large { 21.0 } else { 17.0 }, sight.theme.text), &caption);
    });
    ui.allocate_ui_with_layout(vec2(ui.available_width(), 26.0), Layout::right_to_left(Align::Center), |ui| {
        let is_over = is_waiting && page == pages;
        if !is_over || studio.next_lesson().is_some() {
            let label = if is_over {
                "Next lesson"
            } else if is_waiting {
                "Next"
            } else {
                "Skip"
            };
            command_with(
                ui,
                studio,
                Command::Forward,
                Button::new(label).selected(is_waiting).min_size(vec2(84.0, 0.0)),
            );
        }
        widgets::command(ui, studio, Command::Backward);
        ui.weak(format!("{page} of {pages}"));
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            if ui.button("Leave").on_hover_text("Stop the script, and keep the network to explore").clicked() {
                studio.end_lesson();
            }
            if let Some(key) = studio.edits_aside_here()
                && ui.button("Bring back my edits").clicked()
            {
                studio.bring_back(key);
            }
            ui.add(egui::Label::new(RichText::new(&sight.scene.title).weak()).truncate());
        });
    });
}
