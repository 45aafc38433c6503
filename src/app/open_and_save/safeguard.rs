//! The one rule for work: nothing that the user made is replaced or dropped without a question or a visible way back.
//!
//! A step that undo cannot take back is sent as an [`Attempt`], and is [`Approved`] here only after a question about
//! each [`Loss`]. A change that undo can take back comes with an Undo button instead: see `document::changes`.

use std::path::Path;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::as_left::OpenWork;
use super::question::Question;
use super::requests::{Approved, Attempt, Loss, Pending};
use super::unsaved::SetAsideWork;
use crate::app::action::Actions;
use crate::app::document::OpenScene;
use crate::app::platform::paths::{self, FileStamp};
use crate::app::record::{Exporting, StopRecording};

pub fn plugin(app: &mut App) {
    app.add_observer(attempt_to_open).add_observer(prepare).add_observer(ask_or_approve);
}

/// An attempt that is ready to be checked for losses. Any recording that it would lose has become part of the scene.
#[derive(Event)]
struct Prepared(Attempt);

fn attempt_to_open(request: On<OpenScene>, mut actions: Actions) {
    actions.send(Attempt::new(Pending::Open(Box::new(request.0.clone()))));
}

fn prepare(attempt: On<Attempt>, mut actions: Actions) {
    if matches!(attempt.pending, Pending::Open(_) | Pending::Quit { .. }) {
        // A stopped recording becomes the scene's script, and so counts as an unsaved change.
        actions.send(StopRecording);
    }
    actions.send(Prepared(attempt.event().clone()));
}

fn ask_or_approve(prepared: On<Prepared>, work: UsersWork, mut actions: Actions) {
    let attempt = prepared.0.clone();
    match work.losses(&attempt.pending).into_iter().find(|loss| !attempt.accepted.contains(loss)) {
        Some(loss) => actions.open_dialog(Question { loss, attempt }),
        None => actions.send(Approved(attempt.pending)),
    }
}

#[derive(SystemParam)]
struct UsersWork<'w> {
    open: OpenWork<'w>,
    set_aside: Res<'w, SetAsideWork>,
    exporting: Res<'w, Exporting>,
}

impl UsersWork<'_> {
    /// Returns what the step would lose, in the order in which the user is asked about it.
    fn losses(&self, pending: &Pending) -> Vec<Loss> {
        let mut losses = Vec::new();
        match pending {
            Pending::Open(_) => losses.extend(self.loss_by_closing()),
            Pending::Quit { keeps_side_work } => {
                if self.exporting.job.is_some() {
                    losses.push(Loss::RunningExport);
                }
                losses.extend(self.loss_by_closing());
                if !self.set_aside.is_empty() && !keeps_side_work {
                    losses.push(Loss::SideWork(self.set_aside.iter().map(|work| work.label.clone()).collect()));
                }
            }
            Pending::Save { path, .. } => losses.extend(self.loss_by_saving(path)),
            // An export refuses the scene's own file, so there is nothing to ask.
            Pending::Export(_, path) if self.open.file.is_at(path) => {}
            Pending::Export(export, path) => losses.extend(export.would_replace(path).map(Loss::ExistingFile)),
        }
        losses
    }

    fn loss_by_closing(&self) -> Option<Loss> {
        let scene = self.open.document.scene();
        if self.open.has_changes() {
            let is_attempt = scene.puzzle.is_some() && !scene.setup.events.is_empty();
            return Some(if is_attempt { Loss::UnsavedAttempt } else { Loss::UnsavedChanges });
        }
        // The file is looked at now, since the watcher may not have noticed yet.
        let path = self.open.file.path.as_ref()?;
        let known = self.open.file.known_version?;
        (FileStamp::of(path) != Some(known)).then(|| Loss::OnlyCopy(path.clone()))
    }

    fn loss_by_saving(&self, path: &Path) -> Option<Loss> {
        if !paths::is_file(path) || FileStamp::of(path).is_some_and(FileStamp::is_empty) {
            return None;
        }
        let known = if self.open.file.is_at(path) { self.open.file.known_version } else { None };
        match known {
            Some(known) if FileStamp::of(path) == Some(known) => None,
            Some(_) => Some(Loss::ChangedFile(path.into())),
            None => Some(Loss::ExistingFile(path.into())),
        }
    }
}
