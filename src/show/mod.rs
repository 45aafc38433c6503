//! Scripts on a clock. Lessons and videos both read from here.
//!
//! A *show* is a compiled script, which knows what is on screen at any second. It is a list of *cues*, each a stretch
//! of time in which one thing happens. A *stage* is the state that the steps so far have set: the scene, the round,
//! the view and the caption. A *shot* is one instant of a show. A *take* is what the recorder writes down in one go.

mod annotating;
mod compile;
mod compiler;
mod editing;
mod pages;
mod puzzle;
mod recorder;
mod renderer;
mod resuming;
mod shot;
mod slow_results;
#[cfg(test)]
mod tests;
mod transition;
mod view_steps;
mod voice;

use std::sync::Arc;

use annotating::ScriptedAnnotations;
pub use editing::{EditedScript, PageEdit, ScriptEdit, Splice};
pub use pages::Page;
pub use puzzle::{Outcome, PuzzleStanding, judge};
pub use recorder::{Annotating, Recorder, RecorderSample};
pub use renderer::ShowRenderer;
pub use resuming::{steps_between_views, view_after_steps};
pub use shot::Shot;
pub use voice::Utterance;

use emath::Rect;

use crate::compose::{Demonstration, Moment};
use crate::error::{Error, Result, all_of};
use crate::media::Bitmap;
use crate::picture::{CameraTween, TitleCard, frame_around};
use crate::scene::{Comparison, Scene, Step};
use crate::view::ShownQuestion;
use crate::view::{View, ViewChange};
use crate::words::reading_seconds;
use slow_results::SlowResults;

/// One step of the playhead by hand takes this long, in the window and in a take.
pub const STEP_SECONDS: f64 = 0.4;
/// A run plays this many rounds a second until a script or the user says otherwise.
pub const DEFAULT_SPEED: f64 = 4.0;
/// Messages are animated only up to this many rounds a second. At higher speeds they would only flicker.
const ANIMATED_UP_TO: f64 = 5.0;

/// Returns the round to show for a playhead position, and how far its animation has come. A playhead between two rounds
/// shows the later one.
pub fn round_and_progress(position: f64, speed: f64) -> (u32, f32) {
    let round = (position - 1e-9).ceil().max(0.0);
    (round as u32, if speed <= ANIMATED_UP_TO { (1.0 - (round - position)) as f32 } else { 1.0 })
}

fn hundredths(value: f64) -> f64 {
    (value * 100.0).round() / 100.0
}

/// Returns whether the step edits the run or moves an agent. A `Place` only says where an agent will appear.
fn changes_scene(step: &Step) -> bool {
    step.is_gesture() || matches!(step, Step::Set(_) | Step::TakeBack(_) | Step::Rename(..))
}

/// The state that a script's steps have set so far.
#[derive(Clone)]
pub struct Stage {
    pub scene: Arc<Scene>,
    pub view: View,
    pub caption: Arc<str>,
    /// The question and the annotations last only until the page ends.
    pub question: Option<ShownQuestion>,
    pub annotations: ScriptedAnnotations,
    /// The picture that stands in place of the network. It stays until a step has something else to show.
    pub picture: Option<Arc<Bitmap>>,
    pub round: u32,
    pub speed: f64,
    /// The camera, which may still be on its way to the view's framing.
    pub camera: CameraTween,
    /// When the followed phase began, on the show's clock.
    pub phase_since: f64,
}

impl Stage {
    /// Returns the scene and the view as they are before the script's first step.
    pub fn of(scene: Arc<Scene>) -> Self {
        Self {
            scene,
            view: View::default(),
            caption: "".into(),
            question: None,
            annotations: ScriptedAnnotations::default(),
            picture: None,
            round: 0,
            speed: DEFAULT_SPEED,
            camera: CameraTween::still(Rect::ZERO),
            phase_since: f64::NEG_INFINITY,
        }
    }

    /// Takes away what lasts only until a page ends.
    fn turn_page(&mut self) {
        self.question = None;
        self.picture = None;
        self.annotations = ScriptedAnnotations::default();
    }
}

/// How one step of the script went, and when.
pub struct PlayedStep {
    pub before: Stage,
    pub start: f64,
    pub seconds: f64,
    /// If the step could not be done as it asks, this says why.
    pub problem: Option<String>,
}

impl PlayedStep {
    pub fn end(&self) -> f64 {
        self.start + self.seconds
    }
}

#[derive(Clone)]
pub enum Motion {
    Hold,
    /// A lesson stops here.
    Wait,
    /// The picture holds still until a clip is over. The cue counts as part of the step before it.
    WaitForVoice,
    Title(TitleCard),
    Play {
        to: u32,
    },
    Sweep {
        to: u32,
    },
    Demonstration(Demonstration),
}

/// A stretch of time in which one thing happens.
#[derive(Clone)]
pub struct Cue {
    pub stage: Stage,
    pub motion: Motion,
    /// The index of the step that it comes from. The hold at the end has the index after the last step's.
    pub step: usize,
    pub start: f64,
    pub seconds: f64,
}

pub struct Show {
    /// There is always at least one cue, and the last holds still on the closing state.
    pub cues: Vec<Cue>,
    /// Each notice tells the user of a step that could not be done as it asks.
    pub notices: Vec<String>,
    /// Whether these are the steps of a lesson's own script.
    pub is_lesson: bool,
    /// The latest round that is ever shown.
    pub last_round: u32,
    /// The plot reaches at least this far, so that its end does not give away the answer to a question about a round.
    room_for_guesses: u32,
    /// Whether any step shows a caption. If so, every frame keeps room for one.
    has_captions: bool,
    /// The scene after the `Set`s at the script's start, which only prepare it.
    opening: Arc<Scene>,
    /// The steps that follow those `Set`s.
    pub steps: Vec<Step>,
    /// There is one for each of `steps`.
    pub played: Vec<PlayedStep>,
    /// There is one for each `Say`, in order.
    pub voice: Vec<Utterance>,
    /// Each error names a clip or a picture that cannot be used.
    unusable_attachments: Vec<Error>,
    slow_results: SlowResults,
}

impl Show {
    pub fn seconds(&self) -> f64 {
        self.cues.last().map_or(0.0, |cue| cue.start + cue.seconds)
    }

    /// Fails if a clip or a picture is missing or unreadable. The window plays such a show, but nothing exports it.
    pub fn check_attachments(&self) -> Result<()> {
        all_of(self.unusable_attachments.iter().cloned().map(Err))
    }

    pub fn at(&self, time: f64) -> Shot<'_> {
        let cue = &self.cues[self.cue_at(time)];
        Shot { show: self, cue, elapsed: time - cue.start }
    }

    fn cue_at(&self, time: f64) -> usize {
        self.cues.partition_point(|cue| cue.start <= time).saturating_sub(1)
    }

    /// Returns the last round on the plot: the one that the view asks for, or else the script's last.
    pub fn plot_end(&self, view: &View, playhead: f64) -> u32 {
        let asked_for = view.plot_ahead.filter(|&end| f64::from(end) >= playhead);
        asked_for.unwrap_or(self.last_round.max(self.room_for_guesses)).max(Moment::SHORTEST_PLOT)
    }

    /// Returns when this step begins. For the index after the last step's, it returns when that step has ended.
    pub fn start_of(&self, step: usize) -> f64 {
        self.played.get(step).map_or_else(|| self.played.last().map_or(0.0, PlayedStep::end), |played| played.start)
    }

    pub fn stage_before(&self, step: usize) -> &Stage {
        self.played.get(step).map_or(&self.cues[self.cues.len() - 1].stage, |played| &played.before)
    }

    /// Returns the first later step that sets a caption.
    fn next_caption(&self, step: usize) -> Option<usize> {
        (step + 1..self.steps.len()).find(|&later| matches!(self.steps[later], Step::Caption(_)))
    }

    /// Returns when a step begins and ends. A caption lasts until the next caption, and a `Say` as long as its clip.
    pub fn times_of(&self, step: usize) -> std::ops::Range<f64> {
        let played = &self.played[step];
        match &self.steps[step] {
            Step::Caption(text) if !text.is_empty() => {
                played.start..self.next_caption(step).map_or(self.seconds(), |next| self.start_of(next))
            }
            _ => self.utterance_of(step).map_or(played.start..played.end(), |utterance| utterance.times.clone()),
        }
    }

    /// Puts this world beside the present one from start to end, in place of any that the script chooses.
    pub fn compare_throughout(&mut self, comparison: &Comparison) {
        let widened = |area: Rect, scene: &Scene| area.union(frame_around(comparison.places(&scene.placement)));
        for Cue { stage, .. } in &mut self.cues {
            stage.view.apply(ViewChange::Beside(Some(comparison.clone())));
            stage.camera = stage.camera.map(|area| widened(area, &stage.scene));
        }
    }

    /// Returns each caption with its start and its end.
    pub fn captions(&self) -> Vec<(f64, f64, &str)> {
        self.spans_of(|stage| &*stage.caption)
    }

    /// Like [`Self::captions`], with a question added for as long as it is open. One that is spoken follows the voice.
    pub fn subtitles(&self) -> Vec<(f64, f64, String)> {
        let mut subtitles =
            self.spans_of(|stage| match stage.question.as_ref().filter(|question| question.is_open()) {
                Some(open) => format!("{}\n{}", stage.caption, open.prediction.question).trim_start().to_owned(),
                None => stage.caption.to_string(),
            });
        for (start, end, text) in &mut subtitles {
            let spoken = self.while_spoken(*start..*end, reading_seconds(text));
            *start = spoken.start;
            *end = spoken.end;
        }
        subtitles
    }

    /// Returns the start and the end of each stretch in which `text_of` gives one text that is not blank.
    fn spans_of<'a, Text: AsRef<str>>(&'a self, text_of: impl Fn(&'a Stage) -> Text) -> Vec<(f64, f64, Text)> {
        let mut spans: Vec<(f64, f64, Text)> = Vec::new();
        for cue in &self.cues {
            let (end, text) = (cue.start + cue.seconds, text_of(&cue.stage));
            match spans.last_mut() {
                Some((_, last_end, last_text)) if last_text.as_ref() == text.as_ref() => *last_end = end,
                _ => spans.push((cue.start, end, text)),
            }
        }
        spans.retain(|(start, end, text)| end > start && !text.as_ref().trim().is_empty());
        spans
    }

    /// Returns all of the user's words that may be seen: captions, title cards and names.
    pub fn texts(&self) -> Vec<&str> {
        let mut texts: Vec<&str> = Vec::new();
        for cue in &self.cues {
            texts.push(&cue.stage.caption);
            texts.extend(cue.stage.question.iter().flat_map(|question| question.prediction.texts()));
            if let Some(comparison) = &cue.stage.view.beside {
                texts.extend(comparison.names.present.iter().chain(&comparison.names.other).map(String::as_str));
            }
            texts.extend(cue.stage.view.pinned_runs.iter().flatten().map(|run| run.name.as_str()));
            if let Motion::Title(card) = &cue.motion {
                texts.extend([card.heading.as_str(), &card.second_line]);
            }
        }
        for scene in self.scenes() {
            texts.extend(scene.setup.all_names().map(|name| &**name));
            texts.extend(scene.pinned_runs.iter().map(|run| run.name.as_str()));
        }
        texts
    }

    /// Returns each state that the script takes the scene through.
    pub fn scenes(&self) -> impl Iterator<Item = &Scene> {
        self.cues.chunk_by(|a, b| Arc::ptr_eq(&a.stage.scene, &b.stage.scene)).map(|cues| &*cues[0].stage.scene)
    }

    /// Returns a stage's scene in a form that can be saved, with a script that still begins at the opening.
    pub fn scene_to_keep(&self, stage: &Stage) -> Scene {
        Scene::clone(&stage.scene).with_script(&self.opening, &self.steps)
    }
}
