//! Writes the scene and starts exports, once the safeguard has approved.

use std::path::{Path, PathBuf};

use bevy::prelude::*;

use super::as_left::OpenWork;
use super::course::{CarriedCourse, place_in_course};
use super::open_file::OpenFile;
use super::requests::{Approved, AskForPath, Attempt, PathRefused, Pending, Purpose, SaveScene};
use super::unsaved::Autosave;
use crate::app::action::Actions;
use crate::app::authoring::Writer;
use crate::app::command::Command;
use crate::app::document::OpenDocument;
use crate::app::platform::ABILITIES;
use crate::app::platform::paths::{self, FileStamp};
use crate::app::record::Exporter;
use crate::app::settings::Settings;
use crate::error::{Error, Result};
use crate::files::file_name;
use crate::scene::{CourseStart, Scene, attachments_in_words};

pub fn plugin(app: &mut App) {
    app.add_observer(run_command)
        .add_observer(save)
        .add_observer(write)
        .add_observer(mark_saved)
        .add_observer(use_file)
        .add_observer(export);
}

/// From now on the open scene belongs in this file, or in none.
#[derive(Event)]
pub struct UseFile {
    pub path: Option<PathBuf>,
    /// The version that the scene was read from or written to.
    pub version: Option<FileStamp>,
}

/// All that is open has been written.
#[derive(Event)]
struct Saved;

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

fn scene_to_save(work: &OpenWork) -> Scene {
    work.finished_lesson().unwrap_or_else(|| {
        let left = work.as_left();
        Scene { bookmark: Some(Box::new(left.bookmark())), ..left.scene_to_write() }
    })
}

fn write(approved: On<Approved>, work: OpenWork, mut actions: Actions) {
    let Pending::Save { path, then } = &approved.0 else { return };
    let scene = scene_to_save(&work);
    let file = match write_scene(&scene, path) {
        Ok(file) => file,
        Err(error) => {
            return actions.send(PathRefused {
                purpose: Purpose::Save { then: then.clone() },
                path: path.clone(),
                error,
            });
        }
    };
    actions.send(Saved);
    actions.send(file);
    let left_out = files_left_out(&scene);
    let beside = attachments_in_words(scene.attachments().map(|(_, kind)| kind)).filter(|_| left_out.is_none());
    let beside = beside.map(|how_many| format!(", with {how_many} beside it")).unwrap_or_default();
    actions.tell(format!("Saved {}{beside}.{}", file_name(path), scene.how_it_opens()));
    if let Some(left_out) = left_out {
        actions.warn(left_out);
    }
    if let Some(waiting) = then {
        actions.send(Attempt::clone(waiting));
    }
}

/// Returns a sentence on the clips and pictures that saving has not put beside the scene.
fn files_left_out(scene: &Scene) -> Option<String> {
    if ABILITIES.has_folders {
        return scene.missing_attachments();
    }
    let how_many = attachments_in_words(scene.attachments().map(|(_, kind)| kind))?;
    Some(format!("The file names {how_many}, which a browser cannot save with it."))
}

fn mark_saved(_: On<Saved>, mut document: ResMut<OpenDocument>, mut writer: ResMut<Writer>) {
    document.set_saved(true);
    writer.saved_caption = writer.caption.clone();
}

fn write_scene(scene: &Scene, path: &Path) -> Result<UseFile> {
    scene.write(path)?;
    Ok(UseFile { path: Some(paths::absolute(path)?), version: FileStamp::of(path) })
}

fn use_file(new: On<UseFile>, mut file: ResMut<OpenFile>, mut settings: ResMut<Settings>, autosave: Res<Autosave>) {
    if let Some(path) = &new.path {
        settings.remember_file(path);
    }
    autosave.watch(new.path.as_deref(), new.version);
    *file = OpenFile { path: new.path.clone(), known_version: new.version, has_conflict: false, may_lack_scene: false };
}

fn export(
    approved: On<Approved>,
    work: OpenWork,
    course: Res<CarriedCourse>,
    mut exporter: Exporter,
    mut actions: Actions,
) {
    let Pending::Export(export, path) = &approved.0 else { return };
    let course_start = || CourseStart {
        scene: scene_to_save(&work),
        place: place_in_course(&work.document, &work.file),
        carried: course.0.clone(),
    };
    let started = if work.file.is_at(path) {
        Err(Error::new("That is the scene's own file. Choose another name."))
    } else {
        exporter.start(*export, path, course_start)
    };
    if let Err(error) = started {
        actions.send(PathRefused { purpose: Purpose::Export(*export), path: path.clone(), error });
    }
}
