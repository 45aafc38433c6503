//! What a lesson or a puzzle keeps to itself. Whatever could give an answer away asks here.

use super::Studio;

/// Each gives the reason to show in place of what is withheld.
impl Studio {
    /// How the run will go: guarantees, bounds, trials, and the pages to come. A lesson frees these on its last page.
    pub fn outcome_withheld(&self) -> Option<&'static str> {
        let has_answers_to_come = self.is_in_lesson() && self.lesson.as_ref().is_some_and(|lesson| !lesson.is_over());
        has_answers_to_come.then_some(
            "This would give an answer away. It comes back on the lesson's last page, or when you leave the lesson.",
        )
    }

    /// Which edit breaks or mends what: the repair, the critical links, and the note on a drag.
    pub fn solution_withheld(&self) -> Option<&'static str> {
        let in_puzzle = self.scene().puzzle.is_some().then_some("In a puzzle, that is for you to work out.");
        in_puzzle.or(self.outcome_withheld())
    }
}
