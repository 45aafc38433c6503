//! What takes long in compiling a script, kept so that a change of its other steps shows at once.

use std::sync::Arc;

use crate::experiment::Ranking;
use crate::scene::{Ranked, Setup};

#[derive(Default)]
pub struct SlowResults {
    /// For each round in which a `PlayUntilLearned` begins, the round from which all is learned.
    pub learned: BySetup<u32, Option<u32>>,
    pub rankings: BySetup<(Ranked, u32), Arc<Ranking>>,
}

/// The answers to questions about several runs.
pub struct BySetup<Question, Answer>(Vec<(Setup, Question, Answer)>);

impl<Question, Answer> Default for BySetup<Question, Answer> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<Question: PartialEq, Answer: Clone> BySetup<Question, Answer> {
    pub fn get(&self, setup: &Setup, question: &Question) -> Option<Answer> {
        let found =
            self.0.iter().find(|(known, asked, _)| asked == question && known.first_difference(setup).is_none());
        found.map(|(_, _, answer)| answer.clone())
    }

    pub fn keep(&mut self, setup: &Setup, question: Question, answer: Answer) {
        self.0.push((setup.clone(), question, answer));
    }
}
