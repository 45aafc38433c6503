//! A script as a performance: what is on stage at any second. Lessons and videos both read from it.

mod compile;
mod demonstration;
mod editing;
mod other_runs;
mod pages;
mod puzzle;
mod recorder;
mod renderer;
mod slow_results;
#[cfg(test)]
mod tests;
mod transition;

use std::sync::Arc;

pub use demonstration::Demonstration;
pub use editing::{EditedScript, PageEdit, ScriptEdit, Splice};
pub use pages::Page;
pub use puzzle::{Outcome, PuzzleStanding, judge};
pub use recorder::{Recorder, RecorderSample, framing_of};
pub use renderer::{Part, ShowRenderer};

use emath::Rect;

use crate::picture::{CameraTween, Following, View, ease, frame_around};
use crate::scene::{Comparison, Framing, Scene, Step};
use slow_results::SlowResults;

/// Rounds per second, until a script or the user says otherwise.
pub const DEFAULT_SPEED: f64 = 4.0;
/// Above this many rounds a second, messages would only flicker.
const ANIMATED_UP_TO: f64 = 5.0;

/// A playhead between two rounds shows the later one on its way in. Returns that round, and how far it has come.
pub fn round_and_progress(position: f64, speed: f64) -> (u32, f32) {
    let round = (position - 1e-9).ceil().max(0.0);
    (round as u32, if speed <= ANIMATED_UP_TO { (1.0 - (round - position)) as f32 } else { 1.0 })
}

fn hundredths(value: f64) -> f64 {
    (value * 100.0).round() / 100.0
}

/// How many seconds a caption takes to read.
fn reading_seconds(caption: &str) -> f64 {
    const CHARACTERS_A_SECOND: f64 = 17.0;
    (caption.chars().count() as f64 / CHARACTERS_A_SECOND).min(20.0)
}

/// All that the steps so far have set.
#[derive(Clone)]
pub struct Stage {
    pub scene: Arc<Scene>,
    pub view: View,
    pub caption: Arc<str>,
    pub round: u32,
    pub speed: f64,
    pub framing: Framing,
    /// On its way to the framing.
    pub camera: CameraTween,
    /// When the followed phase began, on the show's clock.
    pub phase_since: f64,
    /// The run from before the last change, for a picture of the window. A script leaves none.
    pub ghost: Option<Arc<Scene>>,
}

impl Stage {
    /// Before the first step.
    pub fn of(scene: Arc<Scene>) -> Self {
        Self {
            scene,
            view: View::default(),
            caption: "".into(),
            round: 0,
            speed: DEFAULT_SPEED,
            framing: Framing::Fit,
            camera: CameraTween::still(Rect::ZERO),
            phase_since: f64::NEG_INFINITY,
            ghost: None,
        }
    }
}

/// What became of one step.
pub struct PlayedStep {
    pub before: Stage,
    pub start: f64,
    pub seconds: f64,
    /// Why it was not done as it asks.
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
    Title(String, String),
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
    /// Its place among the show's steps. That of the closing hold lies after the last.
    pub step: usize,
    pub start: f64,
    pub seconds: f64,
}

/// One instant of a show.
#[derive(Clone, Copy)]
pub struct Shot<'a> {
    pub cue: &'a Cue,
    /// Seconds into the cue.
    pub elapsed: f64,
}

impl<'a> Shot<'a> {
    pub fn progress(&self) -> f32 {
        (self.elapsed / self.cue.seconds.max(1e-9)).min(1.0) as f32
    }

    pub fn position(&self) -> f64 {
        let from = f64::from(self.cue.stage.round);
        match self.cue.motion {
            Motion::Play { to } => (from + self.elapsed * self.cue.stage.speed).min(to.into()),
            Motion::Sweep { to } => emath::lerp(from..=to.into(), f64::from(ease(self.progress()))).round(),
            _ => from,
        }
    }

    /// The round on screen, and how far it has come, or its followed phase.
    pub fn round_and_progress(&self) -> (u32, f32) {
        let stage = &self.cue.stage;
        let (round, progress) = round_and_progress(self.position(), stage.speed);
        match stage.view.following {
            Some(_) => (round, Following::progress_after(self.cue.start + self.elapsed - stage.phase_since)),
            None => (round, progress),
        }
    }

    pub fn act(&self) -> Option<(&'a Demonstration, f32)> {
        if let Motion::Demonstration(act) = &self.cue.motion { Some((act, self.progress())) } else { None }
    }

    /// The title card's lines and opacity.
    pub fn title(&self) -> Option<([&'a str; 2], f32)> {
        const FADE: f64 = 0.3;
        let Motion::Title(heading, second) = &self.cue.motion else { return None };
        let fading_in = if self.cue.start > 0.0 { self.elapsed / FADE } else { 1.0 };
        Some(([heading, second], fading_in.min((self.cue.seconds - self.elapsed) / FADE).clamp(0.0, 1.0) as f32))
    }
}

pub struct Show {
    /// Never empty, and the last one holds the closing state.
    pub cues: Vec<Cue>,
    /// What could not be done as the script asked.
    pub notices: Vec<String>,
    /// Whether these are the steps of a lesson's own script.
    pub is_lesson: bool,
    /// For a picture of the window: the plot's last round, up to which it shows the future too.
    pub plot_end: Option<u32>,
    /// For a picture of the window: whether that keeps back how two compared worlds end.
    pub hides_endings: bool,
    /// The scene as the story finds it, and the story from there.
    opening: Arc<Scene>,
    pub steps: Vec<Step>,
    /// One for each step.
    pub played: Vec<PlayedStep>,
    slow_results: SlowResults,
}

impl Show {
    pub fn seconds(&self) -> f64 {
        self.cues.last().map_or(0.0, |cue| cue.start + cue.seconds)
    }

    pub fn at(&self, time: f64) -> Shot<'_> {
        let cue = &self.cues[self.cues.partition_point(|cue| cue.start <= time).saturating_sub(1)];
        Shot { cue, elapsed: time - cue.start }
    }

    /// When this step begins, or for the place after the last, when that has ended.
    pub fn start_of(&self, step: usize) -> f64 {
        self.played.get(step).map_or_else(|| self.played.last().map_or(0.0, PlayedStep::end), |played| played.start)
    }

    pub fn stage_before(&self, step: usize) -> &Stage {
        self.played.get(step).map_or(&self.cues[self.cues.len() - 1].stage, |played| &played.before)
    }

    /// The step that replaces the caption which this step sets.
    fn next_caption(&self, step: usize) -> Option<usize> {
        (step + 1..self.steps.len()).find(|&later| matches!(self.steps[later], Step::Caption(_)))
    }

    /// When a step begins and ends. A caption lasts until the next.
    pub fn times_of(&self, step: usize) -> std::ops::Range<f64> {
        let played = &self.played[step];
        match &self.steps[step] {
            Step::Caption(text) if !text.is_empty() => {
                played.start..self.next_caption(step).map_or(self.seconds(), |next| self.start_of(next))
            }
            _ => played.start..played.end(),
        }
    }

    /// Puts this world beside the present one from start to end, in place of any that the script chooses.
    pub fn compare_throughout(&mut self, comparison: &Comparison) {
        let widened = |area: Rect, scene: &Scene| area.union(frame_around(comparison.places(&scene.placement)));
        for Cue { stage, .. } in &mut self.cues {
            stage.view.beside = Some(comparison.clone());
            stage.camera = stage.camera.map(|area| widened(area, &stage.scene));
        }
    }

    /// The latest round that is ever shown.
    pub fn last_round(&self) -> u32 {
        self.cues.iter().map(|cue| cue.stage.round).max().unwrap_or(0)
    }

    /// Each caption with its start and end.
    pub fn captions(&self) -> Vec<(f64, f64, &str)> {
        let spans = self.cues.chunk_by(|a, b| a.stage.caption == b.stage.caption).filter_map(|cues| {
            let (first, last) = (cues.first()?, cues.last()?);
            Some((first.start, last.start + last.seconds, &*first.stage.caption))
        });
        spans.filter(|(start, end, text)| end > start && !text.trim().is_empty()).collect()
    }

    /// All of the user's words that may be seen: captions, title cards and names.
    pub fn texts(&self) -> Vec<&str> {
        let mut texts: Vec<&str> = Vec::new();
        for cue in &self.cues {
            texts.push(&cue.stage.caption);
            if let Some(comparison) = &cue.stage.view.beside {
                texts.extend(comparison.names.present.iter().chain(&comparison.names.other).map(String::as_str));
            }
            if let Motion::Title(heading, second) = &cue.motion {
                texts.extend([heading.as_str(), second]);
            }
        }
        for scene in self.scenes() {
            texts.extend(scene.setup.all_names().map(|name| &**name));
            texts.extend(scene.pinned_runs.iter().map(|run| run.name.as_str()));
        }
        texts
    }

    /// Each state that the script takes the scene through.
    pub fn scenes(&self) -> impl Iterator<Item = &Scene> {
        self.cues.chunk_by(|a, b| Arc::ptr_eq(&a.stage.scene, &b.stage.scene)).map(|cues| &*cues[0].stage.scene)
    }

    /// A stage's scene in the form to keep: its script still tells the story from the start.
    pub fn scene_to_keep(&self, stage: &Stage) -> Scene {
        Scene::clone(&stage.scene).with_script(&self.opening, &self.steps)
    }
}
