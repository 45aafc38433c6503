//! The playhead, its speed, and how far the plot reaches.

use crate::limits::MAX_ROUNDS;
use crate::picture::round_up;
use crate::scene::Setup;
use crate::show::{DEFAULT_SPEED, round_and_phase};
use crate::simulation::{Aim, History};

const SHORTEST_SPAN: u32 = 60;

pub struct Playback {
    /// In rounds. See [`round_and_phase`].
    pub position: f64,
    pub is_playing: bool,
    /// Rounds a second; infinite for as fast as possible.
    pub speed: f64,
    /// The last round on the plot.
    pub span: u32,
    /// While the playhead is dragged, the plot holds still under it.
    pub is_scrubbing: bool,
    pub seeks: u64,
    /// A single step, which is animated too, ends here.
    stepping_to: Option<u32>,
}

impl Default for Playback {
    fn default() -> Self {
        Self {
            position: 0.0,
            is_playing: false,
            speed: DEFAULT_SPEED,
            span: 0,
            is_scrubbing: false,
            seeks: 0,
            stepping_to: None,
        }
    }
}

impl Playback {
    pub const SLOWEST: f64 = 0.5;
    /// Above this comes "as fast as possible".
    pub const FASTEST: f64 = 2048.0;
    const STEP_SECONDS: f64 = 0.4;

    pub fn round(&self) -> u32 {
        round_and_phase(self.position, self.speed).0
    }

    pub fn phase(&self) -> f32 {
        round_and_phase(self.position, if self.stepping_to.is_some() { 0.0 } else { self.speed }).1
    }

    pub fn is_moving(&self) -> bool {
        self.is_playing || self.stepping_to.is_some()
    }

    pub fn set_speed(&mut self, speed: f64) {
        self.speed = if speed > Self::FASTEST { f64::INFINITY } else { speed.max(Self::SLOWEST) };
    }

    pub fn pause(&mut self) {
        (self.is_playing, self.stepping_to, self.position) = (false, None, self.round().into());
    }

    pub fn seek(&mut self, round: u32) {
        (self.position, self.stepping_to) = (round.min(MAX_ROUNDS).into(), None);
        self.seeks += 1;
    }

    pub fn step(&mut self) {
        self.pause();
        if self.round() < MAX_ROUNDS {
            self.stepping_to = Some(self.round() + 1);
            self.position += 1e-3;
            self.seeks += 1;
        }
    }

    /// `shown` is the round that the engine has reached. Play waits for it, so that a slow round slows the run.
    pub fn advance(&mut self, seconds: f64, shown: Option<u32>) {
        let shown = f64::from(shown.unwrap_or(0));
        if let Some(end) = self.stepping_to {
            self.position = (self.position + seconds / Self::STEP_SECONDS).min(end.into());
            self.stepping_to.take_if(|end| self.position == f64::from(*end));
        } else if self.is_playing && !self.is_scrubbing {
            let lead = if self.speed.is_finite() { 1.0 + 0.25 * self.speed } else { 1.0 };
            let wanted = if self.speed.is_finite() { self.position + seconds * self.speed } else { f64::INFINITY };
            // Just after a seek back, the engine may still show a far later round.
            let is_stale = self.speed.is_infinite() && shown > self.position + f64::from(Self::BURST);
            self.position = if is_stale {
                self.position
            } else {
                wanted.min(shown + lead).max(self.position).min(MAX_ROUNDS.into())
            };
            self.is_playing = self.position < MAX_ROUNDS.into();
        }
    }

    /// How many rounds a frame may ask for when there is no limit on speed.
    const BURST: u32 = 2000;

    /// Lengthens the plot to hold the playhead, the edits and t_max. In a lesson, it holds the lesson's rounds.
    pub fn stretch(&mut self, setup: &Setup, history: &History, lesson_end: Option<u32>) {
        let story = lesson_end.unwrap_or_else(|| {
            let marks =
                [setup.events.last().map(|event| event.round + 30), history.milestones().t_max.map(|round| round + 10)];
            marks.into_iter().flatten().fold(SHORTEST_SPAN, u32::max)
        });
        let round = self.round();
        if !self.is_scrubbing
            && (story > self.span
                || round + u32::from(lesson_end.is_none()) > self.span
                || (self.is_playing && round + round / 20 >= self.span))
        {
            self.span = (round_up(f64::from(story.max(round + round / 2).max(10))) as u32).min(MAX_ROUNDS);
        }
    }

    pub fn aim(&self, agents: usize) -> Aim {
        let is_running = self.is_playing && !self.is_scrubbing;
        let round = if is_running && self.speed.is_infinite() { self.round() + Self::BURST } else { self.round() };
        // t_max is known only N rounds after it is reached. For a huge network that is not worth the wait.
        let beyond = if agents <= 2000 { agents as u32 + 200 } else { 0 };
        let horizon = if is_running && self.speed.is_infinite() { 0 } else { self.span + beyond };
        Aim { round, horizon, show_on_the_way: is_running }
    }
}
