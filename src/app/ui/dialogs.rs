//! Questions that must be answered before anything else is done.

use bevy_egui::egui::Context;

use super::modal::{default_button, modal};
use super::{help, import, path_dialog};
use crate::app::studio::{Attempt, Dialog, Job, Loss, Purpose, Studio};
use crate::app::system_dialog::Choice;

#[derive(Default)]
pub struct Dialogs {
    /// The kind of dialog that the rest is about.
    shown: Option<std::mem::Discriminant<Dialog>>,
    path: path_dialog::PathDialog,
    import: import::Preview,
}

impl Dialogs {
    /// A dialog is taken out while it is shown, and put back unless it was answered.
    pub fn show(&mut self, context: &Context, studio: &mut Studio) {
        let kind = studio.dialog.as_ref().map(std::mem::discriminant);
        if kind != self.shown {
            *self = Self { shown: kind, ..Self::default() };
        }
        match studio.dialog.take() {
            None => {}
            Some(Dialog::Help) => {
                let (closes, backs_out) = modal(context, "Gestures and shortcuts", 860.0, help::show);
                studio.dialog = (!closes && !backs_out).then_some(Dialog::Help);
            }
            Some(Dialog::Path { purpose, text, error }) => self.path.show(context, studio, purpose, text, error),
            Some(Dialog::Import(source)) => self.import.show(context, studio, source),
            Some(Dialog::SystemPath { purpose, text, job }) => wait_for_system(context, studio, purpose, text, job),
            Some(Dialog::Question(loss, attempt)) => ask(context, studio, loss, attempt),
        }
    }
}

fn ask(context: &Context, studio: &mut Studio, loss: Loss, attempt: Attempt) {
    let question = loss.question();
    let [(safe_label, safe), (other_label, other)] = question.answers;
    let mut answer = None;
    let (cancels, backs_out) = modal(context, question.title, 380.0, |ui| {
        ui.label(&question.text);
        let buttons = ui.horizontal_wrapped(|ui| {
            if default_button(ui, safe_label, true) {
                answer = Some(safe);
            }
            if ui.button(other_label).clicked() {
                answer = Some(other);
            }
            ui.button("Cancel")
        });
        buttons.inner.clicked()
    });
    if let Some(answer) = answer {
        studio.answer(answer, loss, attempt);
    } else if !cancels && !backs_out {
        studio.dialog = Some(Dialog::Question(loss, attempt));
    }
}

/// Holds the window still meanwhile, and is the way out if the system's dialog never shows.
fn wait_for_system(
    context: &Context,
    studio: &mut Studio,
    purpose: Purpose,
    text: String,
    mut job: Option<Job<Choice>>,
) {
    let choice = Job::finished(&mut job);
    if job.is_none() {
        return studio.use_choice(purpose, text, choice.unwrap_or(Choice::NoDialog));
    }
    let has_escaped = context.input(|input| input.key_pressed(bevy_egui::egui::Key::Escape));
    let ((cancels, types), _) = modal(context, "The system's dialog is open", 380.0, |ui| {
        ui.label("Choose the file there. It may be behind this window.");
        ui.horizontal(|ui| (default_button(ui, "Cancel", true), ui.button("Type a path instead").clicked())).inner
    });
    // A click beside it does not cancel: that is how a hand brings a window forward.
    if types {
        studio.dialog = Some(Dialog::Path { purpose, text, error: None });
    } else if !cancels && !has_escaped {
        studio.dialog = Some(Dialog::SystemPath { purpose, text, job });
    }
}
