//! Gives steps their clips and pictures: from a file that is dropped or chosen, or from the microphone.
//!
//! Each way ends in an [`Attach`], whose file is by then in the program's own folder.

mod files;
mod player;
mod speaking;

use std::collections::VecDeque;

use bevy::prelude::*;

pub use files::{AskForAttachment, DroppedOnEditor, StepUnderPointer, TakeInFile, show_progress};
pub use speaking::Speak;

use super::open_script::{ChangeScript, OpenScript};
use crate::app::action::Actions;
use crate::app::document::OpenDocument;
use crate::app::frame::{FrameSet, WindowFrame};
use crate::app::platform::Workers;
use crate::app::scene_state::InitSceneResource;
use crate::media::Attachment;
use crate::media::sound::Trim;
use crate::scene::Step;
use crate::show::{ScriptEdit, Show};

/// How long a new `Picture` step lasts.
const PICTURE_SECONDS: f64 = 4.0;

pub fn plugin(app: &mut App) {
    app.init_scene_resource::<Waiting>().add_plugins((files::plugin, player::plugin, speaking::plugin));
    app.add_observer(enqueue).add_systems(WindowFrame, attach_next.after(FrameSet::Collect).before(FrameSet::Script));
}

/// Names a step by what it says, since its place may change while a file is being read.
#[derive(Clone)]
pub struct StepKey {
    step: Box<Step>,
    /// How many equal steps come before it.
    occurrence: usize,
}

impl StepKey {
    pub fn of(show: &Show, place: usize) -> Self {
        let step = &show.steps[place];
        Self { step: step.clone().into(), occurrence: show.steps[..place].iter().filter(|&it| it == step).count() }
    }

    fn place_in(&self, show: &Show) -> Option<usize> {
        (0..show.steps.len()).filter(|&place| show.steps[place] == *self.step).nth(self.occurrence)
    }
}

/// What a clip or a picture is meant for.
#[derive(Clone)]
pub enum Target {
    /// A caption or a `Say` takes a clip, and a title or a `Picture` takes a picture.
    Step(StepKey),
    /// A `Picture` step of its own, at this time.
    NewStep(f64),
    /// The file of this step is missing or unreadable.
    Missing(StepKey),
}

#[derive(Event, Clone)]
struct Attach {
    target: Target,
    attachment: Attachment,
    trim: Trim,
    /// Other missing files that were found beside this one, each with its old name.
    also_found: Vec<(String, Attachment)>,
}

impl Attach {
    /// Returns none if the step has been changed or deleted meanwhile.
    fn edit_of(&self, show: &Show) -> Option<ScriptEdit> {
        let attachment = self.attachment.clone();
        Some(match &self.target {
            Target::Step(key) => ScriptEdit::Attach { place: key.place_in(show)?, attachment, trim: self.trim },
            &Target::NewStep(time) => ScriptEdit::Insert { step: Step::Picture(attachment, PICTURE_SECONDS), time },
            Target::Missing(key) => {
                let mut found = vec![(key.step.attachment()?.0.name().to_owned(), attachment)];
                found.extend_from_slice(&self.also_found);
                ScriptEdit::Found { place: key.place_in(show)?, found }
            }
        })
    }
}

/// An edit needs the show of the present script, which may still be compiling after the edit before it.
#[derive(Resource, Default)]
struct Waiting(VecDeque<Attach>);

fn enqueue(attach: On<Attach>, mut waiting: ResMut<Waiting>) {
    waiting.0.push_back(attach.clone());
}

fn attach_next(
    mut waiting: ResMut<Waiting>,
    mut script: ResMut<OpenScript>,
    document: Res<OpenDocument>,
    workers: Res<Workers>,
    mut actions: Actions,
) {
    if !waiting.0.is_empty()
        && let Some(show) = script.current(document.scene(), &workers)
        && let Some(attach) = waiting.0.pop_front()
    {
        match attach.edit_of(&show) {
            Some(edit) => actions.send(ChangeScript(edit)),
            None => {
                actions.warn(format!("{} was not added, since its step has changed.", attach.attachment.file_name()))
            }
        }
    }
}
