//! When a show's clips are heard.

use std::ops::Range;

use super::Show;
use crate::media::sound::{ClipPart, Mixer};
use crate::scene::Step;

/// What one `Say` step says, and when.
#[derive(Clone)]
pub struct Utterance {
    pub step: usize,
    /// On the show's clock.
    pub times: Range<f64>,
    /// This is none if the clip cannot be read. The utterance then lasts as long as its caption takes to read.
    pub sound: Option<ClipPart>,
}

impl Show {
    pub fn has_voice(&self) -> bool {
        !self.voice.is_empty()
    }

    /// Returns the show's sound from this time on.
    pub fn sound_from(&self, time: f64, rate: u32) -> Mixer {
        let clips = self.voice.iter().filter_map(|it| Some((it.times.start, it.sound.clone()?)));
        Mixer::new(clips, time, rate)
    }

    pub fn utterance_of(&self, step: usize) -> Option<&Utterance> {
        self.voice.get(self.voice.binary_search_by_key(&step, |utterance| utterance.step).ok()?)
    }

    /// Returns the utterance of the last `Say` before this step, unless that is over at `time`.
    pub(super) fn utterance_going_on(&self, step: usize, time: f64) -> Option<&Utterance> {
        let earlier = &self.voice[..self.voice.partition_point(|utterance| utterance.step < step)];
        earlier.last().filter(|utterance| utterance.times.end > time)
    }

    /// Returns the `Say` step that speaks this caption: the first after it, unless another caption comes sooner.
    pub fn voice_of(&self, caption: usize) -> Option<usize> {
        let next = (caption + 1..self.steps.len()).find(|&later| self.steps[later].waits_for_voice())?;
        matches!((&self.steps[caption], &self.steps[next]), (Step::Caption(_), Step::Say(..))).then_some(next)
    }

    pub fn caption_spoken_by(&self, say: usize) -> Option<usize> {
        self.caption_at(say).filter(|&caption| self.voice_of(caption) == Some(say))
    }

    /// Returns the caption that is shown during this step, or that this step sets. One without words does not count.
    pub fn caption_at(&self, step: usize) -> Option<usize> {
        let last = self.steps.iter().take(step + 1).rposition(|step| matches!(step, Step::Caption(_)))?;
        self.is_caption_with_words(last).then_some(last)
    }

    pub fn is_caption_with_words(&self, step: usize) -> bool {
        matches!(&self.steps[step], Step::Caption(text) if !text.trim().is_empty())
    }

    /// Narrows the times of a subtitle to the clips that begin within them, but leaves it `to_read` seconds.
    pub(super) fn while_spoken(&self, times: Range<f64>, to_read: f64) -> Range<f64> {
        let begun_before = |time: f64| self.voice.partition_point(|utterance| utterance.times.start < time);
        let spoken = &self.voice[begun_before(times.start)..begun_before(times.end)];
        let Some((first, last)) = spoken.first().zip(spoken.last()) else { return times };
        first.times.start..last.times.end.max(first.times.start + to_read).min(times.end)
    }
}
