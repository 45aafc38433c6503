//! A show as the pages of a lesson.

use std::ops::Range;
use std::sync::Arc;

use super::{Motion, Shot, Show, Stage};
use crate::scene::{Prediction, Step};
use crate::view::{QuestionState, ShownQuestion};

pub struct Page {
    /// The steps that lead to this page, with the `Wait` that ends it.
    pub steps: Range<usize>,
    /// The cue at which the page stops.
    pub cue: usize,
    /// An `Answer` step decides this. Without one, a page is an answer if it resolves a question, or if it asks nothing
    /// and an earlier page asks.
    pub is_answer: bool,
}

/// A question of a lesson, with the pages on which it is asked and answered. They are counted from 1.
pub struct AskedQuestion {
    pub prediction: Arc<Prediction>,
    pub asked_on: usize,
    pub resolved_on: Option<usize>,
}

impl Show {
    /// Returns the questions in the order of asking.
    pub fn questions(&self) -> Vec<AskedQuestion> {
        let mut questions: Vec<AskedQuestion> = Vec::new();
        for (page, number) in self.pages().iter().zip(1..) {
            let Some(shown) = &self.stage_of(page).question else { continue };
            if shown.is_open() {
                questions.push(AskedQuestion {
                    prediction: shown.prediction.clone(),
                    asked_on: number,
                    resolved_on: None,
                });
            } else if let Some(asked) = questions.iter_mut().rfind(|it| it.prediction == shown.prediction) {
                asked.resolved_on = Some(number);
            }
        }
        questions
    }

    /// Leaves a question on the slide while the next page plays, if that page resolves it. The class then watches with
    /// its vote in sight, and the network keeps its place.
    pub(super) fn keep_questions_in_sight(&mut self) {
        for pair in self.pages().windows(2) {
            let [Some(asked), Some(answered)] = [&pair[0], &pair[1]].map(|page| self.stage_of(page).question.clone())
            else {
                continue;
            };
            if asked.is_open() && answered.is_resolved() && asked.prediction == answered.prediction {
                let closed = ShownQuestion::new(asked.prediction, QuestionState::Closed);
                for cue in &mut self.cues[pair[0].cue..pair[1].cue] {
                    cue.stage.question.get_or_insert_with(|| closed.clone());
                }
            }
        }
    }

    /// Returns the texts of all the page's `Notes` steps, each on lines of its own.
    pub fn notes_of(&self, page: &Page) -> String {
        let steps = self.steps[page.steps.clone()].iter();
        steps
            .filter_map(|step| if let Step::Notes(text) = step { Some(text.as_str()) } else { None })
            .collect::<Vec<_>>()
            .join("\n")
    }

    pub fn stops_at(&self, cue: usize) -> bool {
        matches!(self.cues[cue].motion, Motion::Wait) || cue + 1 == self.cues.len()
    }

    pub fn pages(&self) -> Vec<Page> {
        let mut pages: Vec<Page> = Vec::new();
        let mut has_asked = false;
        for (index, cue) in self.cues.iter().enumerate() {
            if !self.stops_at(index) || self.steps.is_empty() {
                continue;
            }
            let steps = pages.last().map_or(0, |page| page.steps.end)..(cue.step + 1).min(self.steps.len());
            let asks = match &cue.stage.question {
                Some(question) => question.is_open(),
                None => cue.stage.caption.contains(['?', '？', '؟']),
            };
            let is_answer = answer_mark(&self.steps[steps.clone()]).unwrap_or(has_asked && !asks);
            has_asked |= asks;
            pages.push(Page { steps, cue: index, is_answer });
        }
        pages
    }

    pub fn stage_of(&self, page: &Page) -> &Stage {
        &self.cues[page.cue].stage
    }

    /// Returns the last instant of the page, when all has come to rest.
    pub fn end_of(&self, page: &Page) -> Shot<'_> {
        let cue = &self.cues[page.cue];
        Shot { show: self, cue, elapsed: cue.seconds }
    }
}

pub(super) fn answer_mark(steps: &[Step]) -> Option<bool> {
    steps.iter().rev().find_map(|step| if let Step::Answer(is_answer) = step { Some(*is_answer) } else { None })
}
