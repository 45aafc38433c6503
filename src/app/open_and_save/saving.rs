//! Writes the scene and starts exports, once the safeguard has approved.

use std::path::{Path, PathBuf};

use bevy::prelude::*;

use super::autosave::Autosave;
use super::open_file::OpenFile;
use super::requests::{Approved, AskForPath, Attempt, PathRefused, Pending, Purpose, SaveScene};
use crate::app::action::Actions;
use crate::app::command::Command;
use crate::app::document::OpenDocument;
use crate::app::platform::paths::{self, FileStamp};
use crate::app::record::Exporter;
use crate::app::settings::Settings;
use crate::error::{Error, Result};
use crate::files::file_name;

pub fn plugin(app: &mut App) {
    app.add_observer(run_command).add_observer(save).add_observer(write).add_observer(use_file).add_observer(export);
}

/// From now on the open scene belongs in this file, or in none.
#[derive(Event)]
pub struct UseFile {
    pub path: Option<PathBuf>,
    /// The version that the scene was read from or written to.
    pub version: Option<FileStamp>,
}

fn run_command(command: On<Command>, mut actions: Actions) {
    if *command == Command::Save {
        actions.send(SaveScene { then: None });
    }
}

fn save(request: On<SaveScene>, file: Res<OpenFile>, mut actions: Actions) {
    let then = request.then.clone();
    match file.path.clone() {
        Some(path) => actions.send(Attempt::new(Pending::Save { path, then })),
        None => actions.send(AskForPath(Purpose::Save { then })),
    }
}

fn write(approved: On<Approved>, mut document: ResMut<OpenDocument>, mut actions: Actions) {
    let Pending::Save { path, then } = &approved.0 else { return };
    let file = match write_scene(&document, path) {
        Ok(file) => file,
        Err(error) => {
            return actions.send(PathRefused {
                purpose: Purpose::Save { then: then.clone() },
                path: path.clone(),
                error,
            });
        }
    };
    document.set_saved(true);
    actions.send(file);
    actions.tell(format!("Saved {}.", file_name(path)));
    if let Some(waiting) = then {
        actions.send(Attempt::clone(waiting));
    }
}

fn write_scene(document: &OpenDocument, path: &Path) -> Result<UseFile> {
    document.scene().write(path)?;
    Ok(UseFile { path: Some(paths::absolute(path)?), version: FileStamp::of(path) })
}

fn use_file(new: On<UseFile>, mut file: ResMut<OpenFile>, mut settings: ResMut<Settings>, autosave: Res<Autosave>) {
    if let Some(path) = &new.path {
        settings.remember_file(path);
    }
    autosave.watch(new.path.as_deref(), new.version);
    *file = OpenFile { path: new.path.clone(), known_version: new.version, has_conflict: false };
}

fn export(approved: On<Approved>, file: Res<OpenFile>, mut exporter: Exporter, mut actions: Actions) {
    let Pending::Export(export, path) = &approved.0 else { return };
    let started = if file.is_at(path) {
        Err(Error::new("That is the scene's own file. Choose another name."))
    } else {
        exporter.start(*export, path)
    };
    if let Err(error) = started {
        actions.send(PathRefused { purpose: Purpose::Export(*export), path: path.clone(), error });
    }
}
