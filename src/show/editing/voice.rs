//! The changes of a script that concern its clips and pictures.

use std::ops::Range;

use super::{EditedScript, LEAST_SECONDS, hundredths};
use crate::media::Attachment;
use crate::media::sound::Trim;
use crate::scene::{MAX_SECONDS, Step};
use crate::show::{Show, Utterance};

impl Show {
    /// Gives the step at `place` this clip or picture, in place of any that it has. A caption gets a `Say` after it.
    pub(super) fn with_attachment(&self, place: usize, attachment: Attachment, trim: Trim) -> EditedScript {
        let mut steps = self.steps.clone();
        let own = self.voice_of(place).unwrap_or(place);
        match &mut steps[own] {
            Step::Title(.., picture) => *picture = Some(attachment),
            Step::Picture(picture, _) => *picture = attachment,
            say @ Step::Say(..) => *say = Step::Say(attachment, trim),
            _ => steps.insert(place + 1, Step::Say(attachment, trim)),
        }
        self.script(steps, place..place + 1)
    }

    /// Gives each step whose file has one of these names the attachment that was found for it. Trims stay as they are.
    pub(super) fn with_found(&self, found: &[(String, Attachment)], touched: Range<usize>) -> EditedScript {
        let mut steps = self.steps.clone();
        for attachment in steps.iter_mut().filter_map(Step::attachment_mut) {
            if let Some((_, replacement)) = found.iter().find(|(name, _)| name == attachment.name()) {
                *attachment = replacement.clone();
            }
        }
        self.script(steps, touched)
    }

    /// Adds the `Say` that comes right after the last of these steps, if that is its caption. So a voice is moved and
    /// deleted together with its words.
    pub(super) fn with_own_voice(&self, steps: Range<usize>) -> Range<usize> {
        let has_voice_next = !steps.is_empty() && self.voice_of(steps.end - 1) == Some(steps.end);
        steps.start..steps.end + usize::from(has_voice_next)
    }

    /// Returns the place of the `Say` that begins at this time, or of its caption if that begins then too.
    pub(super) fn sentence_beginning_at(&self, time: f64) -> Option<usize> {
        let begins_then = |step: &usize| (self.start_of(*step) - time).abs() < LEAST_SECONDS;
        let say = self.voice.iter().map(|utterance| utterance.step).find(begins_then)?;
        Some(self.caption_spoken_by(say).filter(begins_then).unwrap_or(say))
    }

    pub(super) fn caption_beginning_at(&self, time: f64) -> Option<usize> {
        let begins_then = |step: usize| (self.start_of(step) - time).abs() < LEAST_SECONDS;
        (0..self.steps.len()).find(|&step| begins_then(step) && self.is_caption_with_words(step))
    }

    /// Returns the step that says only these seconds of the utterance, which are on the show's clock. They may reach
    /// into what has been trimmed away. It returns none if the clip cannot be read.
    pub fn trimmed_to(&self, utterance: &Utterance, times: Range<f64>) -> Option<Step> {
        let (part, (clip, _)) = utterance.sound.as_ref().zip(self.steps[utterance.step].attachment())?;
        let in_clip = |time: f64| hundredths(part.heard.start + time - utterance.times.start);
        let from = in_clip(times.start).min(hundredths(part.heard.end - LEAST_SECONDS)).max(0.0);
        let to = in_clip(times.end).max(hundredths(from + LEAST_SECONDS));
        let is_to_the_end = to >= hundredths(part.clip.seconds);
        Some(Step::Say(clip.clone(), Trim { from, to: (!is_to_the_end).then_some(to) }))
    }

    /// Makes a spoken caption last this long, by the pause at its end. It never ends before its voice does.
    pub(super) fn with_spoken_caption_lasting(&self, place: usize, seconds: f64) -> EditedScript {
        let mut steps = self.steps.clone();
        let next = self.next_caption(place).unwrap_or(steps.len());
        let last = (place..next).rfind(|&step| !matches!(steps[step], Step::Pause(_))).unwrap_or(place);
        let steps_end = self.played[last].end();
        let voice_end = self.utterance_going_on(next, steps_end).map_or(steps_end, |it| it.times.end);
        // The last caption stays on during the closing hold, which follows the pause.
        let closing_hold = self.cues.last().filter(|_| next == steps.len()).map_or(0.0, |cue| cue.seconds);
        let end = self.start_of(place) + seconds - closing_hold;
        let mut pause = (end > voice_end + 0.01).then(|| hundredths(end - steps_end));
        // A pause would take a picture away, so the picture gets the time instead.
        if let Step::Picture(_, own) = &mut steps[last] {
            *own = hundredths(end - self.start_of(last)).clamp(LEAST_SECONDS, MAX_SECONDS);
            pause = None;
        }
        steps.splice(last + 1..next, pause.map(Step::Pause));
        self.script(steps, place..place + 1)
    }
}
