//! A show as the pages of a lesson.

use std::ops::Range;

use super::{Motion, Shot, Show, Stage};
use crate::scene::Step;

pub struct Page {
    /// The steps that lead to this page, with the `Wait` that ends it.
    pub steps: Range<usize>,
    /// The cue at which the page stops.
    pub cue: usize,
    /// An `Answer` step decides this. Without one, a page is an answer if it asks nothing and an earlier page asks.
    pub is_answer: bool,
}

impl Show {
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
            let asks = cue.stage.caption.contains(['?', '？', '؟']);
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
