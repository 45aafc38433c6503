//! Decides what a lesson or a puzzle keeps to itself. Frames, panels and commands all go by it.

use std::collections::BTreeSet;

use super::OpenPage;
use crate::protocol::Name;
use crate::scene::{Colouring, Extra, ExtraKind, Scene};
use crate::simulation::Ending;
use crate::view::View;

const ANSWER_TO_COME: &str =
    "This would give an answer away. It comes back on the lesson's last page, or when you leave the lesson.";
const TASK_OF_PUZZLE: &str = "In a puzzle, that is for you to work out.";

pub struct Secrets {
    /// While how the run will go is secret, this is the reason to show in place of guarantees, bounds and trials.
    pub outcome: Option<&'static str>,
    /// While it is secret which edit breaks or mends what, this is the reason to show in place of the repair, the
    /// critical links, rankings and what a drag will do.
    pub solution: Option<&'static str>,
    /// Whether pictures leave out the marks on agents that break an assumption, and on opinions without a guarantee.
    pub hides_forecast: bool,
    /// Whether the plot ends at the playhead, even if the view asks for more. A lesson made from a take does ask.
    pub hides_future: bool,
    /// Whether the side panel leaves out "Will they learn?".
    pub hides_outlook: bool,
    /// Whether it is secret how two compared worlds end, until the playhead gets there.
    hides_endings: bool,
    /// What a lesson's own page shows is no secret: the hops of this subject, and these extras.
    page_subject: Option<Name>,
    page_extras: BTreeSet<Extra>,
}

impl Secrets {
    pub fn of(scene: &Scene, view: &View, page: Option<&OpenPage>) -> Self {
        let lesson_page = page.filter(|page| page.is_lesson);
        let outcome = lesson_page.is_some_and(|page| !page.may_tell_outcome).then_some(ANSWER_TO_COME);
        let shows_assumptions = view.shows(Extra::Assumptions);
        let hides_forecast = lesson_page.is_some() && !shows_assumptions;
        // A lesson may tell how its own two worlds end, but not how the user's do while answers are still to come.
        let compares_as_the_page_does =
            page.is_some_and(|page| page.view.beside == view.beside && page.scene.has_same_run(scene));
        let page_with_hops = page.filter(|page| {
            page.view.colouring == Colouring::OfSelected && page.view.shows_alone_or_as_detail(Extra::Hops)
        });
        Self {
            outcome,
            solution: if scene.puzzle.is_some() { Some(TASK_OF_PUZZLE) } else { outcome },
            hides_forecast,
            hides_future: lesson_page.is_some(),
            hides_outlook: page.is_some() && !shows_assumptions,
            hides_endings: hides_forecast || (outcome.is_some() && !compares_as_the_page_does),
            page_subject: page_with_hops.and_then(|page| page.view.topic().subject_name()).cloned(),
            page_extras: lesson_page.map(|page| page.view.extras.clone()).unwrap_or_default(),
        }
    }

    /// Hops tell who can learn about this subject, so they are a part of the outcome.
    pub fn hides_hops_of(&self, subject: &Name) -> bool {
        self.outcome.is_some() && self.page_subject.as_ref() != Some(subject)
    }

    /// Returns the reason why this extra may not be shown, if there is one.
    pub fn withholds(&self, extra: Extra) -> Option<&'static str> {
        self.solution.filter(|_| extra.kind() == ExtraKind::RevealingMark && !self.page_extras.contains(&extra))
    }

    /// An ending that is secret may still be told once the playhead has reached it.
    pub(super) fn ending_to_tell(&self, ending: Option<Ending>, round: u32) -> Option<Ending> {
        ending.filter(|ending| !self.hides_endings || matches!(ending, Ending::Learned(from) if *from <= round))
    }
}
