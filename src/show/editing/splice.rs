//! Puts a new take into a script.

use std::sync::Arc;

use super::EditedScript;
use crate::scene::{Scene, Step};
use crate::show::{Show, Stage, transition};
use crate::view::ViewChange;

/// A script that is split in two at one time, so that a take can go between the halves.
#[derive(Clone)]
pub struct Splice {
    /// The take begins on this stage.
    pub stage: Stage,
    opening: Arc<Scene>,
    before: Vec<Step>,
    after: Vec<Step>,
}

impl Show {
    pub fn splice_at(&self, time: f64, keeps_the_rest: bool) -> Splice {
        let mut split = self.split_at(time);
        let rest = split.steps.split_off(split.place);
        let after = if keeps_the_rest { rest } else { Vec::new() };
        Splice { stage: split.stage, opening: self.opening.clone(), before: split.steps, after }
    }
}

impl Splice {
    /// Puts the take between the halves. `reached` is the stage at the take's end. The take's edits stay, but the rest
    /// of the script gets its own view back.
    pub fn close(self, take: Vec<Step>, reached: Stage) -> EditedScript {
        let restoring_steps = if self.after.is_empty() { Vec::new() } else { self.restoring_steps(&reached) };
        let touched = self.before.len()..self.before.len() + take.len();
        EditedScript {
            opening: self.opening,
            steps: [self.before, take, restoring_steps, self.after].concat(),
            touched,
            report: None,
        }
    }

    fn restoring_steps(&self, reached: &Stage) -> Vec<Step> {
        let mut view = self.stage.view.clone();
        if !self.stage.scene.has_same_run(&reached.scene) {
            view.apply(ViewChange::Ranking(None));
            view.apply(ViewChange::Ghost(reached.view.ghost.clone()));
        }
        // No caption is restored: the take's own lasts until the script has another.
        let mut steps = transition::cut(reached, &Stage { view, speed: self.stage.speed, ..reached.clone() });

        // The rest of the script must make its edits in the same rounds as before, so the playhead may have to go back.
        let goes_by_the_round = |step: &&Step| {
            matches!(
                step,
                Step::PlayTo(_)
                    | Step::PlayUntilLearned
                    | Step::Play(_)
                    | Step::Edit(..)
                    | Step::Edits(..)
                    | Step::Follow(..)
            )
        };
        let can_play_on = match self.after.iter().find(goes_by_the_round) {
            Some(Step::PlayTo(round)) => *round >= reached.round,
            Some(Step::PlayUntilLearned) | None => true,
            Some(_) => reached.round == self.stage.round,
        };
        if !can_play_on {
            steps.push(Step::Rewind(self.stage.round));
        }
        steps
    }
}
