//! The safeguard's question about one loss.

use bevy_egui::egui::Context;

use super::requests::{AskForPath, Attempt, Loss, Pending, Purpose, SaveScene};
use crate::app::action::Actions;
use crate::app::dialog::{Dialog, DialogState};
use crate::app::platform::Workers;
use crate::app::record::QuitAfterExport;
use crate::app::ui::modal::{default_button, modal};
use crate::files::file_name;
use crate::words::count;

pub struct Question {
    pub loss: Loss,
    pub attempt: Attempt,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Answer {
    Save,
    ChooseAnotherName,
    KeepForNextStart,
    WaitForExport,
    Accept,
}

struct Wording {
    title: &'static str,
    text: String,
    /// The first answer loses no work, and is the one that Enter chooses.
    answers: [(&'static str, Answer); 2],
}

impl Loss {
    fn wording(&self) -> Wording {
        let (title, text, safe, accept) = match self {
            Self::UnsavedChanges => (
                "Save your changes?",
                "This scene has changes that are not saved.".into(),
                ("Save", Answer::Save),
                "Discard",
            ),
            Self::UnsavedAttempt => (
                "Save your changes?",
                "They include an attempt at this puzzle. If you save, it will open with those edits made.".into(),
                ("Save", Answer::Save),
                "Discard",
            ),
            Self::OnlyCopy(path) => (
                "Save the scene again?",
                format!("{} has been deleted, moved or changed, so this may be the only copy.", file_name(path)),
                ("Save", Answer::Save),
                "Discard",
            ),
            Self::SideWork(labels) => (
                "Keep your other work?",
                format!(
                    "You have {} put aside, and not saved:\n• {}\nWhat you keep is offered at the next start.",
                    count(labels.len(), "version"),
                    labels.join("\n• ")
                ),
                ("Keep", Answer::KeepForNextStart),
                "Discard",
            ),
            Self::RunningExport => (
                "An export is still running",
                "If it is stopped now, its file is not written.".into(),
                ("Quit when it is done", Answer::WaitForExport),
                "Stop it",
            ),
            Self::ChangedFile(path) => (
                "The file has changed",
                format!("Another program has changed {}. Saving would replace those changes.", file_name(path)),
                ("Choose another name", Answer::ChooseAnotherName),
                "Replace",
            ),
            Self::ExistingFile(path) => (
                "Replace the file?",
                format!("{} exists already.", file_name(path)),
                ("Choose another name", Answer::ChooseAnotherName),
                "Replace",
            ),
        };
        Wording { title, text, answers: [safe, (accept, Answer::Accept)] }
    }
}

impl Dialog for Question {
    fn show(&mut self, context: &Context, _: &Workers, actions: &mut Actions) -> DialogState {
        let Wording { title, text, answers: [(safe_label, safe), (other_label, other)] } = self.loss.wording();
        let mut answer = None;
        let (cancels, backs_out) = modal(context, title, 380.0, |ui| {
            ui.label(text);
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
            self.act_on(answer, actions);
        }
        DialogState::closed_if(answer.is_some() || cancels || backs_out)
    }
}

impl Question {
    fn act_on(&self, answer: Answer, actions: &mut Actions) {
        let mut attempt = self.attempt.clone();
        match answer {
            Answer::Save => actions.send(SaveScene { then: Some(Box::new(attempt)) }),
            Answer::ChooseAnotherName => match attempt.pending {
                Pending::Save { then, .. } => actions.send(AskForPath(Purpose::Save { then })),
                Pending::Export(export, _) => actions.send(AskForPath(Purpose::Export(export))),
                Pending::Open(_) | Pending::Quit { .. } => {}
            },
            Answer::KeepForNextStart => {
                attempt.pending = Pending::Quit { keeps_side_work: true };
                actions.send(attempt);
            }
            Answer::WaitForExport => actions.send(QuitAfterExport),
            Answer::Accept => {
                attempt.accepted.push(self.loss.clone());
                actions.send(attempt);
            }
        }
    }
}
