//! One instant of a show.

use std::sync::Arc;

use super::{Cue, Motion, Show, round_and_progress};
use crate::compose::{Demonstration, Moment, OpenPage};
use crate::picture::{Annotations, TitleCard, ease};
use crate::view::Following;

#[derive(Clone, Copy)]
pub struct Shot<'a> {
    pub show: &'a Show,
    pub cue: &'a Cue,
    /// The seconds since the cue began.
    pub elapsed: f64,
}

impl Shot<'_> {
    /// Returns how far the cue has come, from 0 to 1.
    pub fn progress(&self) -> f32 {
        (self.elapsed / self.cue.seconds.max(1e-9)).min(1.0) as f32
    }

    /// Returns the time on the show's clock.
    pub fn time(&self) -> f64 {
        self.cue.start + self.elapsed
    }

    /// Returns where the playhead is, in rounds.
    pub fn position(&self) -> f64 {
        let from = f64::from(self.cue.stage.round);
        match self.cue.motion {
            Motion::Play { to } => (from + self.elapsed * self.cue.stage.speed).min(to.into()),
            Motion::Sweep { to } => emath::lerp(from..=to.into(), f64::from(ease(self.progress()))).round(),
            Motion::Hold | Motion::Wait | Motion::WaitForVoice | Motion::Title(..) | Motion::Demonstration(_) => from,
        }
    }

    pub fn page(&self) -> OpenPage {
        OpenPage {
            scene: self.cue.stage.scene.clone(),
            view: self.cue.stage.view.clone(),
            is_lesson: self.show.is_lesson,
            may_tell_outcome: self.show.cues.last().is_some_and(|last| std::ptr::eq(last, self.cue)),
        }
    }

    /// Returns what the script shows at this instant.
    pub fn moment(&self) -> Moment {
        let stage = &self.cue.stage;
        let time = self.time();
        let (round, progress_of_round) = round_and_progress(self.position(), stage.speed);
        Moment {
            scene: stage.scene.clone(),
            view: stage.view.clone(),
            round,
            playhead: self.position(),
            progress: match stage.view.following {
                Some(_) => Following::progress_after(time - stage.phase_since),
                None => progress_of_round,
            },
            plot_end: self.show.plot_end(&stage.view, self.position()),
            has_plot: true,
            area: stage.camera.at(time),
            caption: self.caption(),
            question: stage.question.clone(),
            annotations: self.annotations(),
            title_card: self.title_card(),
            bitmap: stage.picture.clone(),
            demonstration: self.demonstration(),
            proposal: None,
            page: Some(self.page()),
        }
    }

    pub fn annotations(&self) -> Annotations {
        self.cue.stage.annotations.at(self.time())
    }

    /// Returns none only if the whole show has no caption.
    pub fn caption(&self) -> Option<Arc<str>> {
        self.show.has_captions.then(|| self.cue.stage.caption.clone())
    }

    /// Returns the gesture that is being shown, and how far it has come.
    pub fn demonstration(&self) -> Option<(Demonstration, f32)> {
        let Motion::Demonstration(demonstration) = &self.cue.motion else { return None };
        Some((demonstration.clone(), demonstration.progress(self.elapsed, self.cue.seconds)))
    }

    pub fn title_card(&self) -> Option<TitleCard> {
        const FADE_SECONDS: f64 = 0.3;
        let Motion::Title(card) = &self.cue.motion else { return None };
        let fading_in = if self.cue.start > 0.0 { self.elapsed / FADE_SECONDS } else { 1.0 };
        let fading_out = (self.cue.seconds - self.elapsed) / FADE_SECONDS;
        let opacity = fading_in.min(fading_out).clamp(0.0, 1.0) as f32;
        Some(TitleCard { opacity, ..card.clone() })
    }
}
