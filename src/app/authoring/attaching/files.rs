//! Clips and pictures from the user's files.

use std::path::{Path, PathBuf};

use bevy::prelude::*;
use bevy_egui::egui::Ui;

use super::{Attach, StepKey, Target, attach_next};
use crate::app::action::Actions;
use crate::app::authoring::OpenScript;
use crate::app::authoring::editor::Editor;
use crate::app::authoring::step_words::opening_words;
use crate::app::document::OpenDocument;
use crate::app::frame::{Egui, FrameSet, ProgressTicker, WindowFrame};
use crate::app::notices;
use crate::app::platform::{Clock, Job, Storage, Workers};
use crate::app::scene_state::InitSceneResource;
use crate::app::settings::Settings;
use crate::app::workspace::Workspace;
use crate::error::{Error, Result};
use crate::files::file_name;
use crate::media::sound::Trim;
use crate::media::{Attachment, AttachmentKind};
use crate::scene::{Scene, Step};
use crate::show::Show;
use crate::words::count;

/// The window learns where the pointer is only after a drop, and waits this many seconds for that.
const SECONDS_FOR_POINTER: f64 = 0.2;

pub fn plugin(app: &mut App) {
    app.init_scene_resource::<Incoming>()
        .init_scene_resource::<StepUnderPointer>()
        .add_observer(note_drop)
        .add_observer(take_in)
        .add_systems(WindowFrame, (place_drop, collect).chain().after(FrameSet::Collect).before(attach_next));
}

/// Asks the user for a file.
#[derive(Event, Clone)]
pub struct AskForAttachment(pub AttachmentKind, pub Target);

#[derive(Event, Clone)]
pub struct TakeInFile(pub PathBuf, pub AttachmentKind, pub Target);

/// Clips and pictures that were dropped on the window together.
#[derive(Event)]
pub struct DroppedOnEditor(pub Vec<(PathBuf, AttachmentKind)>);

/// The strip and the list of steps set this in each frame.
#[derive(Resource, Default)]
pub struct StepUnderPointer(pub Option<usize>);

#[derive(Resource, Default)]
pub struct Incoming {
    dropped: Vec<(PathBuf, AttachmentKind)>,
    dropped_at: f64,
    /// The files that are still to be read. They take turns, so that they are added in order.
    queue: Vec<TakeInFile>,
    reading: Option<Job<Result<Attach>>>,
}

fn note_drop(
    drop: On<DroppedOnEditor>,
    mut incoming: ResMut<Incoming>,
    workspace: Res<Workspace>,
    (storage, clock): (Res<Storage>, Res<Clock>),
    mut actions: Actions,
) {
    if let Err(error) = storage.attachment_folder() {
        return actions.report(&error);
    }
    if !workspace.is_editing_script() {
        return actions
            .tell("Clips and pictures go into a script. Choose Record… → Edit the script, and drop them there.");
    }
    incoming.dropped.extend_from_slice(&drop.0);
    incoming.dropped_at = clock.now;
}

/// A drop is meant for the step under the pointer, or else for the one at the playhead.
fn place_drop(
    mut incoming: ResMut<Incoming>,
    mut under_pointer: ResMut<StepUnderPointer>,
    (script, editor): (Res<OpenScript>, Res<Editor>),
    (clock, egui): (Res<Clock>, Res<Egui>),
    mut actions: Actions,
) {
    let under_pointer = under_pointer.0.take();
    if incoming.dropped.is_empty() {
        return;
    }
    let is_early = clock.now < incoming.dropped_at + SECONDS_FOR_POINTER;
    let Some(show) = script.show.as_ref().filter(|_| !is_early && !script.is_compiling()) else {
        return egui.request_repaint();
    };
    let under_pointer = under_pointer.filter(|&step| step < show.steps.len());
    let step = under_pointer.unwrap_or(show.at(editor.time).cue.step);

    let mut dropped = std::mem::take(&mut incoming.dropped);
    dropped.sort_by_key(|(path, _)| order_of(path));
    let (clips, pictures): (Vec<_>, Vec<_>) = dropped.into_iter().partition(|(_, kind)| *kind == AttachmentKind::Clip);
    let mut captions = steps_for_clips(show, step).into_iter();
    for (path, kind) in clips {
        match captions.next() {
            Some(place) => actions.send(TakeInFile(path, kind, Target::Step(StepKey::of(show, place)))),
            None => {
                actions.warn(format!("There is no caption here for {}. Drop a clip on its caption.", file_name(&path)))
            }
        }
    }

    // A picture replaces another only if it is dropped on that very step.
    let (takes_picture, time) = match show.steps.get(step) {
        Some(Step::Title(.., None)) => (true, show.times_of(step).end),
        Some(Step::Title(..) | Step::Picture(..)) => (under_pointer.is_some(), show.times_of(step).end),
        _ => (false, under_pointer.map_or(editor.time, |step| show.start_of(step))),
    };
    let mut pictures = pictures.into_iter();
    if takes_picture && let Some((path, kind)) = pictures.next() {
        actions.send(TakeInFile(path, kind, Target::Step(StepKey::of(show, step))));
    }
    // Each is inserted in front of the one before it.
    for (path, kind) in pictures.rev() {
        actions.send(TakeInFile(path, kind, Target::NewStep(time)));
    }
}

/// Sorts by name, with "take 9" before "take 10".
fn order_of(path: &Path) -> Vec<String> {
    let letters: Vec<char> = file_name(path).to_lowercase().chars().collect();
    let parts = letters.chunk_by(|one, next| one.is_ascii_digit() && next.is_ascii_digit());
    parts.map(|part| format!("{:0>20}", String::from_iter(part))).collect()
}

/// Returns the step that takes a clip which is dropped on this one, and the later captions, which take further clips.
fn steps_for_clips(show: &Show, step: usize) -> Vec<usize> {
    let is_clip = matches!(show.steps.get(step), Some(Step::Say(..)));
    let Some(first) = (if is_clip { Some(step) } else { show.caption_at(step) }) else { return Vec::new() };
    [first]
        .into_iter()
        .chain((first + 1..show.steps.len()).filter(|&later| show.is_caption_with_words(later)))
        .collect()
}

fn take_in(file: On<TakeInFile>, mut incoming: ResMut<Incoming>) {
    incoming.queue.push(file.clone());
}

fn collect(
    mut incoming: ResMut<Incoming>,
    document: Res<OpenDocument>,
    (storage, workers): (Res<Storage>, Res<Workers>),
    mut actions: Actions,
) {
    match Job::finished(&mut incoming.reading) {
        Some(Ok(attach)) => {
            if let Some(report) = report_of(&attach) {
                actions.tell(report);
            }
            actions.send(attach);
        }
        Some(Err(error)) => actions.report(&error),
        None => {}
    }
    if incoming.reading.is_none() && !incoming.queue.is_empty() {
        let file = incoming.queue.remove(0);
        let (scene, storage) = (document.scene().clone(), storage.clone());
        incoming.reading = Some(workers.spawn("Reading the file", async move |_| read(file, &scene, &storage)));
    }
}

/// Returns a sentence on what the user may not have expected.
fn report_of(attach: &Attach) -> Option<String> {
    match &attach.target {
        Target::Step(key) => match &*key.step {
            Step::Caption(text) => {
                Some(format!("The clip is now the voice of “{}”.", opening_words(text, 50).trim_end_matches('.')))
            }
            _ => None,
        },
        Target::Missing(_) if !attach.also_found.is_empty() => {
            Some(format!("The same folder had {} too.", count(attach.also_found.len(), "other missing file")))
        }
        Target::Missing(_) | Target::NewStep(_) => None,
    }
}

fn read(TakeInFile(path, kind, target): TakeInFile, scene: &Scene, storage: &Storage) -> Result<Attach> {
    let store = storage.attachment_folder()?;
    let attachment = Attachment::take_in(&path, kind, &store)?;
    // Once the copy has been read, the script compiles within a frame, and the playhead can go to the step.
    match kind {
        AttachmentKind::Clip => drop(attachment.clip()?),
        AttachmentKind::Picture => drop(attachment.bitmap()?),
    }
    let mut also_found: Vec<(String, Attachment)> = Vec::new();
    if let Target::Missing(key) = &target {
        let (sought, _) = key.step.attachment().ok_or_else(|| Error::new("That step has no file."))?;
        for (other, kind) in scene.attachments().filter(|(other, _)| other.name() != sought.name()) {
            if !other.is_found()
                && also_found.iter().all(|(name, _)| name != other.name())
                && let Ok(found) = Attachment::take_in(&path.with_file_name(other.file_name()), kind, &store)
            {
                also_found.push((other.name().into(), found));
            }
        }
    }
    Ok(Attach { target, attachment, trim: Trim::default(), also_found })
}

/// Shows, among the notices, that a file is being read.
pub fn show_progress(
    InMut(ui): InMut<Ui>,
    mut incoming: ResMut<Incoming>,
    settings: Res<Settings>,
    mut ticker: ProgressTicker,
) {
    let Some(job) = &incoming.reading else { return };
    ticker.tick();
    if notices::progress_line(ui, settings.theme.theme(), "Reading the file", job.progress.fraction()) {
        *incoming = Incoming::default();
    }
}
