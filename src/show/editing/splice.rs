//! Puts a new take into a script.

use std::sync::Arc;

use super::EditedScript;
use crate::scene::{Scene, Step};
use crate::show::{RecorderSample, Show, Stage, transition};

/// A script that is opened at one time, and waits for a take.
#[derive(Clone)]
pub struct Splice {
    /// The take begins with this.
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
    /// `last` is how the take has ended. Its edits stay, but the rest of the script gets its own view back.
    pub fn close(self, take: Vec<Step>, last: &RecorderSample) -> EditedScript {
        let restoring_steps = if self.after.is_empty() { Vec::new() } else { self.restoring_steps(&take, last) };
        let touched = self.before.len()..self.before.len() + take.len();
        EditedScript {
            opening: self.opening,
            steps: [self.before, take, restoring_steps, self.after].concat(),
            touched,
            report: None,
        }
    }

    fn restoring_steps(&self, take: &[Step], last: &RecorderSample) -> Vec<Step> {
        let mut wanted = Stage { scene: last.scene.clone(), round: last.round, ..self.stage.clone() };
        let mut reached = Stage { view: last.view.clone(), ..wanted.clone() };
        for step in take {
            match step {
                Step::Speed(speed) => reached.speed = *speed,
                Step::Camera(framing) => reached.framing = framing.clone(),
                Step::Caption(text) => wanted.caption = text.as_str().into(),
                _ => {}
            }
        }
        // The take's own caption lasts until the script has another.
        reached.caption = wanted.caption.clone();
        wanted.view.ranking.take_if(|_| !self.stage.scene.has_same_run(&last.scene));
        let mut steps = transition::cut(&reached, &wanted);

        // The rest must make its edits in the rounds that they had.
        let goes_by_the_round = |step: &&Step| {
            matches!(
                step,
                Step::PlayTo(_)
                    | Step::PlayUntilLearned
                    | Step::Play(_)
                    | Step::Edit(_)
                    | Step::Edits(_)
                    | Step::Follow(..)
            )
        };
        let can_play_on = match self.after.iter().find(goes_by_the_round) {
            Some(Step::PlayTo(round)) => *round >= last.round,
            Some(Step::PlayUntilLearned) | None => true,
            Some(_) => last.round == self.stage.round,
        };
        if !can_play_on {
            steps.push(Step::Rewind(self.stage.round));
        }
        steps
    }
}
