//! Finds a place among the steps for a time, and joins steps that were split.

use super::{LEAST_SECONDS, hundredths};
use crate::scene::{MAX_SECONDS, Step};
use crate::show::{Motion, Show, Stage};

pub(super) struct SplitScript {
    pub steps: Vec<Step>,
    /// The index of the first step after the split.
    pub place: usize,
    /// The stage at the split.
    pub stage: Stage,
    /// The time of the split, which may differ from the one that was asked for.
    pub time: f64,
    /// The index of the step that was added, if the split is within a step or a wait for the voice.
    added: Option<usize>,
}

impl SplitScript {
    /// Returns the index that the step at `place` has after the split.
    pub fn new_place(&self, place: usize) -> usize {
        place + usize::from(self.added.is_some_and(|added| place >= added))
    }

    /// Returns `place` as the show counts it, which does not know of a step that the split has added.
    pub fn place_in_show(&self) -> usize {
        self.place - usize::from(self.added.is_some())
    }

    pub fn is_within_a_step(&self) -> bool {
        self.added.is_some()
    }
}

impl Show {
    /// Splits the script at this time. A pause or a stretch of play becomes two steps, and the first part of a wait for
    /// the voice becomes a pause. Within a `Wait`, the split moves to its beginning, and within any other step to the
    /// nearer end.
    pub(super) fn split_at(&self, time: f64) -> SplitScript {
        let shot = self.at(time.max(0.0));
        let cue = shot.cue;
        let between_steps = |place: usize, time: f64| {
            let stage = Stage { camera: cue.stage.camera, ..self.stage_before(place).clone() };
            SplitScript { steps: self.steps.clone(), place, stage, time, added: None }
        };
        let within = |halves: [Step; 2], round: u32| {
            let mut steps = self.steps.clone();
            steps.splice(cue.step..=cue.step, halves);
            SplitScript {
                steps,
                place: cue.step + 1,
                stage: Stage { round, ..cue.stage.clone() },
                time,
                added: Some(cue.step + 1),
            }
        };
        let Some(step) = self.steps.get(cue.step) else { return between_steps(self.steps.len(), time) };
        let round = shot.position().round() as u32;
        let elapsed = hundredths(shot.elapsed);
        // A pause would take a picture away.
        let can_pause = (LEAST_SECONDS..=cue.seconds - LEAST_SECONDS).contains(&elapsed) && cue.stage.picture.is_none();
        match cue.motion {
            Motion::WaitForVoice if can_pause => {
                SplitScript { place: cue.step + 2, ..within([step.clone(), Step::Pause(elapsed)], cue.stage.round) }
            }
            Motion::WaitForVoice => between_steps(cue.step + 1, time),
            Motion::Hold if can_pause && matches!(step, Step::Pause(_)) => {
                within([Step::Pause(elapsed), Step::Pause(hundredths(cue.seconds - elapsed))], cue.stage.round)
            }
            Motion::Play { to } if round > cue.stage.round && round < to => {
                let rest = if matches!(step, Step::Play(_)) { Step::PlayTo(to) } else { step.clone() };
                within([Step::PlayTo(round), rest], round)
            }
            Motion::Wait if shot.elapsed < cue.seconds => between_steps(cue.step, self.start_of(cue.step)),
            _ if shot.progress() > 0.5 => between_steps(cue.step + 1, self.played[cue.step].end()),
            _ => between_steps(cue.step, self.start_of(cue.step)),
        }
    }
}

/// From `first` on, makes one step of two pauses in a row, and of two plays.
pub(super) fn join_neighbours(steps: &mut Vec<Step>, first: usize) {
    let mut rest = steps.split_off(first);
    rest.dedup_by(|next, kept| match (kept, next) {
        (Step::Pause(kept), Step::Pause(next)) if *kept + *next <= MAX_SECONDS => {
            *kept = hundredths(*kept + *next);
            true
        }
        (Step::PlayTo(kept), Step::PlayTo(next)) if *next >= *kept => {
            *kept = *next;
            true
        }
        _ => false,
    });
    steps.append(&mut rest);
}
