//! The playhead, its speed, and how far the plot reaches.

use bevy::prelude::Resource;

use crate::compose::Moment;
use crate::limits::MAX_ROUNDS;
use crate::picture::round_up;
use crate::scene::Setup;
use crate::show::{DEFAULT_SPEED, STEP_SECONDS, round_and_progress};
use crate::simulation::{History, LOOK_AHEAD, SeekTarget};

const SHORTEST_SPAN: u32 = 60;

#[derive(Resource)]
pub struct Playback {
    /// In rounds. See [`round_and_progress`].
    pub position: f64,
    pub is_playing: bool,
    /// A followed agent goes from phase to phase by itself, in place of rounds that play.
    pub is_playing_phases: bool,
    /// Rounds a second; infinite for as fast as possible.
    pub speed: f64,
    /// The last round on the plot.
    pub span: u32,
    /// While a script is open, the plot reaches this round, as it does in the script's video.
    pub script_end: Option<u32>,
    /// While the playhead is dragged, the plot holds still under it.
    pub is_scrubbing: bool,
    /// While the future of an edit is shown, play holds, so that the edit falls into the round that it was shown for.
    pub is_previewing: bool,
    /// The round from which all is learned in the world beside this one. The plot reaches that far too.
    pub learned_beside: Option<u32>,
    /// Counts the times that the playhead was put somewhere, rather than played there.
    pub seeks: u64,
    /// Counts the times that the user stepped one round on.
    pub single_steps: u64,
    /// A single step, which is animated too, ends here.
    stepping_to: Option<u32>,
    /// The round on screen, while play has asked for a later one.
    trailing: Option<u32>,
    /// After a seek or an edit, play holds until its round is on screen.
    is_held: bool,
}

impl Default for Playback {
    fn default() -> Self {
        Self {
            position: 0.0,
            is_playing: false,
            is_playing_phases: false,
            speed: DEFAULT_SPEED,
            span: 0,
            script_end: None,
            is_scrubbing: false,
            is_previewing: false,
            learned_beside: None,
            seeks: 0,
            single_steps: 0,
            stepping_to: None,
            trailing: None,
            is_held: false,
        }
    }
}

fn span_for(rounds: u32) -> u32 {
    (round_up(f64::from(rounds.max(Moment::SHORTEST_PLOT))) as u32).min(MAX_ROUNDS)
}

impl Playback {
    pub const SLOWEST: f64 = 0.5;
    /// Above this comes "as fast as possible".
    pub const FASTEST: f64 = 2048.0;
    /// How many rounds a frame may ask for when there is no limit on speed.
    const BURST: u32 = 2000;

    /// Where a pause stops and an edit goes. During play it is the round on screen.
    pub fn round(&self) -> u32 {
        self.trailing.unwrap_or_else(|| self.wanted())
    }

    pub fn playhead(&self) -> f64 {
        self.trailing.map_or(self.position, f64::from)
    }

    fn wanted(&self) -> u32 {
        round_and_progress(self.position, self.speed).0
    }

    fn is_running(&self) -> bool {
        self.is_playing && !self.is_scrubbing && !self.is_previewing && !self.is_held
    }

    pub fn progress(&self) -> f32 {
        round_and_progress(self.playhead(), if self.stepping_to.is_some() { 0.0 } else { self.speed }).1
    }

    pub fn is_moving(&self) -> bool {
        self.is_playing || self.stepping_to.is_some()
    }

    pub fn set_speed(&mut self, speed: f64) {
        self.speed = if speed > Self::FASTEST { f64::INFINITY } else { speed.max(Self::SLOWEST) };
    }

    /// Returns how many seconds a phase lasts, which is three at the usual speed.
    pub fn seconds_a_phase(&self) -> f64 {
        (3.0 * DEFAULT_SPEED / self.speed).clamp(0.5, 12.0)
    }

    pub fn pause(&mut self) {
        self.position = self.round().into();
        self.is_playing = false;
        self.is_playing_phases = false;
        self.stepping_to = None;
        self.trailing = None;
    }

    pub fn seek(&mut self, round: u32) {
        self.position = round.min(MAX_ROUNDS).into();
        self.stepping_to = None;
        self.trailing = None;
        self.is_held = true;
        self.seeks += 1;
    }

    pub fn rewind(&mut self) {
        self.seek(0);
        self.span = 0;
    }

    pub fn step(&mut self) {
        self.pause();
        if self.round() < MAX_ROUNDS {
            self.stepping_to = Some(self.round() + 1);
            self.position += 1e-3;
            self.single_steps += 1;
        }
    }

    /// Play keeps within reach of the round on screen, so that a slow round slows the run.
    pub fn advance(&mut self, seconds: f64) {
        if let Some(end) = self.stepping_to {
            self.position = (self.position + seconds / STEP_SECONDS).min(end.into());
            if self.position == f64::from(end) {
                self.stepping_to = None;
            }
        } else if self.is_running() {
            if self.speed.is_finite() {
                let reach = (f64::from(self.round()) + 1.0 + 0.25 * self.speed).min(MAX_ROUNDS.into());
                self.position = (self.position + seconds * self.speed).min(reach).max(self.position);
            }
            self.is_playing = self.position < MAX_ROUNDS.into();
        }
    }

    /// Takes note of the round on screen: none while the picture is still of an earlier state of the scene.
    pub fn follow(&mut self, shown: Option<u32>) {
        let wanted = self.wanted();
        match shown {
            None => {
                self.position = self.playhead();
                self.trailing = None;
                self.is_held = true;
            }
            Some(shown) if self.is_held => self.is_held = shown != wanted,
            Some(_) if !self.is_running() => self.trailing = None,
            Some(shown) if shown > wanted => {
                self.position = shown.into();
                self.trailing = None;
            }
            Some(shown) => self.trailing = (shown < wanted).then_some(shown),
        }
    }

    /// Lengthens the plot to hold the playhead, the edits and the round from which all is learned. With a script, it
    /// holds the script's rounds.
    pub fn stretch(&mut self, setup: &Setup, history: &History) {
        let needed = self.script_end.unwrap_or_else(|| {
            let after_edits = setup.events.last().map_or(0, |event| event.round + 30);
            // The plot never shrinks, so it must not follow a run that is only half worked out.
            let learned = history.milestones().right_from.filter(|_| history.len() > self.span + LOOK_AHEAD);
            let after_learning = learned.max(self.learned_beside).map_or(0, |round| round + 10);
            let after_agreeing = setup.rules.agreement.as_ref().map_or(0, |task| task.start.max(after_learning) + 40);
            SHORTEST_SPAN.max(after_edits).max(after_learning).max(after_agreeing)
        });
        let round = self.round();
        // A script may end on the plot's last round.
        let is_at_the_end = round + u32::from(self.script_end.is_none()) > self.span;
        let nears_the_end = self.is_playing && round + round / 20 >= self.span;
        if !self.is_scrubbing && (needed.max(1) > self.span || is_at_the_end || nears_the_end) {
            self.span = span_for(needed.max(round + round / 2));
        }
    }

    /// The plot has the script's rounds again, however far the user has played on.
    pub fn span_script(&mut self, plot_end: u32) {
        self.script_end = Some(plot_end);
        self.span = plot_end;
    }

    /// `horizon` is the last round whose figures the plot wants.
    pub fn seek_target(&self, horizon: u32) -> SeekTarget {
        let is_racing = self.is_running() && self.speed.is_infinite();
        let round = self.wanted() + if is_racing { Self::BURST } else { 0 };
        let horizon = if is_racing { 0 } else { horizon };
        SeekTarget { round, horizon, show_on_the_way: self.is_running() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn playing(speed: f64) -> Playback {
        Playback { is_playing: true, speed, ..Playback::default() }
    }

    #[test]
    fn a_pause_stops_at_the_round_on_screen() {
        for (speed, shown) in [(f64::INFINITY, 1500), (2048.0, 3)] {
            let mut playback = playing(speed);
            playback.advance(0.25);
            playback.follow(Some(shown));
            assert_eq!((playback.round(), playback.playhead()), (shown, shown.into()));
            playback.pause();
            assert_eq!(playback.seek_target(10).round, shown);
        }
    }

    #[test]
    fn play_goes_on_from_a_seek_or_an_edit_only_once_it_shows() {
        for speed in [f64::INFINITY, 2048.0] {
            let mut playback = playing(speed);
            playback.follow(Some(800));
            playback.seek(0);
            playback.follow(Some(800));
            playback.advance(0.25);
            assert_eq!(playback.seek_target(10).round, 0);

            playback.follow(Some(0));
            playback.advance(0.25);
            assert!(playback.seek_target(10).round > 500);
            playback.follow(Some(7));
            playback.follow(None);
            playback.advance(0.25);
            assert_eq!(playback.seek_target(10).round, 7);
        }
    }
}
