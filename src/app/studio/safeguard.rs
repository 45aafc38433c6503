//! The one rule for work: nothing that the user made is replaced or dropped without a question or a visible way back.
//!
//! A step that undo cannot take back is a [`Pending`]. It is done only through [`Studio::attempt`], which first asks
//! about each [`Loss`]. A change that undo can take back is checked by [`dropped_by`], and comes with an Undo button.

use std::collections::HashSet;
use std::path::PathBuf;

use super::keeper::FileStamp;
use super::{Dialog, Export, Job, Loaded, Purpose, Studio};
use crate::files::file_name;
use crate::network::Edit;
use crate::scene::{Scene, Step};
use crate::words::{count, list};

pub enum Pending {
    Open(Loaded),
    Quit,
    /// Writes the scene, and then goes on with what was waiting for that.
    Save(PathBuf, Option<Box<Attempt>>),
    Export(Export, PathBuf),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Loss {
    UnsavedChanges,
    /// This many pinned runs and sets of edits that were put aside.
    SideWork(usize),
    RunningExport,
    /// The scene's own file, which another program has written since it was read.
    ChangedFile(PathBuf),
    ExistingFile(PathBuf),
}

pub struct Attempt {
    pub pending: Pending,
    /// What the user has agreed to lose.
    pub accepted: Vec<Loss>,
}

impl From<Pending> for Attempt {
    fn from(pending: Pending) -> Self {
        Self { pending, accepted: Vec::new() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Save,
    ChooseAnotherName,
    KeepForNextStart,
    WaitForExport,
    Accept,
}

pub struct Question {
    pub title: &'static str,
    pub text: String,
    /// The first loses nothing, and is the one that Enter takes.
    pub answers: [(&'static str, Answer); 2],
}

impl Loss {
    pub fn question(&self) -> Question {
        let (title, text, safe, accept) = match self {
            Self::UnsavedChanges => (
                "Save your changes?",
                "This scene has changes that are not saved.".into(),
                ("Save", Answer::Save),
                "Discard",
            ),
            Self::SideWork(scenes) => (
                "Keep your other work?",
                format!(
                    "You have {} pinned or put aside, and not saved. What you keep is offered at the next start.",
                    count(*scenes, "version")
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
        Question { title, text, answers: [safe, (accept, Answer::Accept)] }
    }
}

impl Studio {
    /// Takes the step, or asks about the first loss that has not been accepted.
    pub fn attempt(&mut self, attempt: impl Into<Attempt>) {
        let attempt = attempt.into();
        if matches!(attempt.pending, Pending::Open(_) | Pending::Quit) {
            // It becomes the scene's script, and so an unsaved change.
            self.stop_recording();
        }
        match self.losses(&attempt.pending).into_iter().find(|loss| !attempt.accepted.contains(loss)) {
            Some(loss) => self.dialog = Some(Dialog::Question(loss, attempt)),
            None => self.proceed(attempt.pending),
        }
    }

    fn losses(&self, pending: &Pending) -> Vec<Loss> {
        let unsaved = self.document.is_modified().then_some(Loss::UnsavedChanges);
        let losses = match pending {
            Pending::Open(_) => vec![unsaved],
            Pending::Quit => {
                let side_work = self.set_aside.len() + self.unsaved_pins().count();
                let export = self.exporting.is_some().then_some(Loss::RunningExport);
                vec![export, unsaved, (side_work > 0).then_some(Loss::SideWork(side_work))]
            }
            Pending::Save(path, _) if !path.is_file() => Vec::new(),
            Pending::Save(path, _) => match self.on_disk.filter(|_| self.is_own_file(path)) {
                Some(known) if FileStamp::of(path) == Some(known) => Vec::new(),
                Some(_) => vec![Some(Loss::ChangedFile(path.clone()))],
                None => vec![Some(Loss::ExistingFile(path.clone()))],
            },
            // An export refuses the scene's own file, so there is nothing to ask.
            Pending::Export(_, path) if self.is_own_file(path) => Vec::new(),
            Pending::Export(export, path) => vec![export.would_replace(path).map(Loss::ExistingFile)],
        };
        losses.into_iter().flatten().collect()
    }

    pub fn answer(&mut self, answer: Answer, loss: Loss, mut attempt: Attempt) {
        match answer {
            Answer::Save => self.save(Some(attempt)),
            Answer::ChooseAnotherName => match attempt.pending {
                Pending::Save(_, then) => self.ask_for_path(Purpose::Save(then)),
                Pending::Export(export, _) => self.ask_for_path(Purpose::Export(export)),
                Pending::Open(_) | Pending::Quit => {}
            },
            // This is the last question before quitting.
            Answer::KeepForNextStart => {
                self.put_pins_aside();
                self.quit();
            }
            Answer::WaitForExport if self.exporting.is_some() => self.quits_after_export = true,
            Answer::WaitForExport | Answer::Accept => {
                attempt.accepted.push(loss);
                self.attempt(attempt);
            }
        }
    }

    fn proceed(&mut self, pending: Pending) {
        match pending {
            Pending::Open(loaded) => self.replace_scene(loaded),
            Pending::Quit => {
                self.set_aside.clear();
                self.quit();
            }
            Pending::Save(path, then) => match (self.write_scene(&path), then) {
                (Err(error), then) => self.refuse_path(Purpose::Save(then), &path, error),
                (Ok(()), Some(next)) => self.attempt(*next),
                (Ok(()), None) => {}
            },
            Pending::Export(export, path) => {
                if let Err(error) = self.start_export(export, &path) {
                    self.refuse_path(Purpose::Export(export), &path, error);
                }
            }
        }
    }

    fn quit(&mut self) {
        self.document.mark_reproducible();
        self.shut_down();
    }

    /// Ctrl+C in the terminal. Nobody can be asked, so all that is unsaved is offered at the next start.
    pub fn interrupt(&mut self) {
        self.stop_recording();
        self.put_pins_aside();
        self.shut_down();
    }

    fn shut_down(&mut self) {
        if let Some(export) = self.exporting.take() {
            Job::stop(export);
        }
        self.has_quit = true;
        self.keep();
    }
}

/// What a change of the scene has taken away, in words.
pub(super) fn dropped_by(before: &Scene, after: &Scene) -> Option<String> {
    // Captions are typed and removed one by one, and the opening `Set` is the program's own.
    let is_action = |step: &&Step| !matches!(step, Step::Caption(_) | Step::Set(_));
    let keeps_script =
        !after.script.is_empty() && before.script.iter().filter(is_action).eq(after.script.iter().filter(is_action));
    let has_other_data = before.setup.measurements != after.setup.measurements;
    let parts = [
        (!before.script.is_empty() && !keeps_script, "the script"),
        (before.puzzle.is_some() && after.puzzle.is_none(), "the puzzle"),
        (before.setup.measurements.is_some() && has_other_data, "the measurements"),
        (loses_edits(before, after), "earlier edits from the timeline"),
    ];
    let dropped: Vec<&str> = parts.into_iter().filter(|(is_dropped, _)| *is_dropped).map(|(_, part)| part).collect();
    (!dropped.is_empty()).then(|| list(dropped, 4))
}

fn loses_edits(before: &Scene, after: &Scene) -> bool {
    let edits = |scene: &Scene| -> HashSet<String> {
        let words = |edit: &Edit| match edit {
            // Tuning an attack replaces the edit that set it.
            Edit::SetRole(name, _) => name.to_string(),
            other => format!("{other:?}"),
        };
        scene.setup.events.iter().map(|event| words(&event.edit)).collect()
    };
    !after.setup.events.starts_with(&before.setup.events) && !edits(before).is_subset(&edits(after))
}
