//! Who is wrong about whom, and which assumptions fail, in a few sentences.

use crate::network::AgentIndex;
use crate::picture::ShownWorld;
use crate::picture::slide::header::in_one_line;
use crate::picture::world::shown_world::Viewpoint;
use crate::protocol::trusts;
use crate::words::{count, grouped, two_places};

/// If more agents than this are misjudged, they are counted and not named.
const MOST_SUBJECTS: usize = 20;
const MOST_CLAUSES: usize = 3;
/// A longer row of opinions is given by its range.
const MOST_FIGURES: usize = 8;

/// Some subjects of one kind, whom the same honest agents misjudge.
struct Mistake {
    observers: Vec<AgentIndex>,
    subjects: Vec<AgentIndex>,
    is_about_liars: bool,
    /// Whether the picture marks these subjects as liars whom no honest agent hears.
    is_about_the_unheard: bool,
}

impl ShownWorld<'_> {
    /// Returns what the colours and the tags say, as sentences.
    pub(super) fn opinions_in_words(&self, counts_wrong_opinions: bool) -> Vec<String> {
        if let Some(disguise) = self.disguise {
            return vec![self.own_trust_in_words(disguise.only_known_to)];
        }
        let mut sentences = Vec::new();
        if let Some(task) = self.agreement() {
            let method = self.view.method;
            sentences.push(format!("{}: {}.", method.label(), task.outcome(method)));
        }
        if self.viewpoint() != Viewpoint::Nobody {
            sentences.push(self.wrong_opinions_in_words(counts_wrong_opinions));
        }
        sentences.extend(self.figures_in_words());
        sentences
    }

    /// Returns a sentence for each assumption that fails, or one for all if they hold. Returns nothing where they are
    /// withheld.
    pub(super) fn assumptions_in_words(&self) -> Vec<String> {
        let Some(assumptions) = self.shown_assumptions() else { return Vec::new() };
        let findings = assumptions.findings(self.network());
        if findings.iter().all(|finding| finding.holds) {
            return vec![format!("{}.", in_one_line(&findings, assumptions.lap).1)];
        }
        findings.iter().filter(|finding| !finding.holds).map(|finding| format!("{}.", finding.sentence())).collect()
    }

    fn own_trust_in_words(&self, own: AgentIndex) -> String {
        let others = (0..self.network().len()).filter(|&agent| agent != own);
        let (trusted, distrusted): (Vec<_>, Vec<_>) = others.partition(|&it| trusts(self.written_opinion(own, it)));
        format!("The truth is hidden. You trust {}, and distrust {}.", self.listed(trusted), self.listed(distrusted))
    }

    fn wrong_opinions_in_words(&self, counts_them: bool) -> String {
        let all = grouped(self.state.opinion_count());
        let heading = match self.state.metrics.wrong {
            0 if counts_them => return format!("All {all} opinions are right."),
            1 if counts_them => format!("1 of {all} opinions is wrong"),
            wrong if counts_them => format!("{} of {all} opinions are wrong", grouped(wrong)),
            _ => "Not all opinions are right".into(),
        };
        let subjects = self.misjudged_in_view();
        if !subjects.is_empty() {
            return format!("{heading}: {}.", self.mistakes_in_words(&subjects));
        }
        let none_in_view = match self.viewpoint() {
            Viewpoint::By(agent) if !self.network().is_legitimate(agent) => format!("{} lies.", self.called(agent)),
            Viewpoint::By(agent) => format!("{} is right about everyone.", self.called(agent)),
            Viewpoint::Of(subject) => format!("Every honest agent is right about {}.", self.called(subject)),
            Viewpoint::All | Viewpoint::Nobody => "No opinion is wrong.".into(),
        };
        if counts_them { format!("{heading}. {none_in_view}") } else { none_in_view }
    }

    /// Returns the agents of whom the viewpoint shows a wrong opinion.
    fn misjudged_in_view(&self) -> Vec<AgentIndex> {
        let is_misjudged = |&subject: &AgentIndex| match self.viewpoint() {
            Viewpoint::Of(only) => subject == only && !self.misjudging(subject).is_empty(),
            Viewpoint::All | Viewpoint::By(_) | Viewpoint::Nobody => self.wrong_share(subject) > 0.0,
        };
        (0..self.network().len()).filter(is_misjudged).collect()
    }

    /// Returns the honest agents whose opinion of `subject` is wrong, of those whose opinions the viewpoint shows.
    pub(super) fn misjudging(&self, subject: AgentIndex) -> Vec<AgentIndex> {
        let observers = match self.viewpoint() {
            Viewpoint::By(observer) => vec![observer],
            Viewpoint::Of(only) if only != subject => Vec::new(),
            Viewpoint::All | Viewpoint::Of(_) => self.network().legitimate().collect(),
            Viewpoint::Nobody => Vec::new(),
        };
        observers.into_iter().filter(|&observer| self.is_shown_wrong(observer, subject)).collect()
    }

    fn mistakes_in_words(&self, subjects: &[AgentIndex]) -> String {
        if subjects.len() <= MOST_SUBJECTS || matches!(self.viewpoint(), Viewpoint::By(_)) {
            let mistakes = self.mistakes_about(subjects);
            if mistakes.len() <= MOST_CLAUSES {
                return mistakes.iter().map(|mistake| self.mistake_in_words(mistake)).collect::<Vec<_>>().join("; ");
            }
        }
        let honest = subjects.iter().filter(|&&subject| self.network().is_legitimate(subject)).count();
        let mut clauses = Vec::new();
        for (number, noun, verb) in
            [(subjects.len() - honest, "liar", "trusted"), (honest, "honest agent", "distrusted")]
        {
            if number > 0 {
                clauses.push(format!(
                    "{} {} {verb} by someone",
                    count(number, noun),
                    if number == 1 { "is" } else { "are" }
                ));
            }
        }
        clauses.join(", and ")
    }

    fn mistakes_about(&self, subjects: &[AgentIndex]) -> Vec<Mistake> {
        let mut mistakes: Vec<Mistake> = Vec::new();
        for &subject in subjects {
            let observers = self.misjudging(subject);
            let is_about_liars = !self.network().is_legitimate(subject);
            let is_about_the_unheard = self.is_marked_unheard(subject);
            let is_alike = |other: &&mut Mistake| {
                (&other.observers, other.is_about_liars, other.is_about_the_unheard)
                    == (&observers, is_about_liars, is_about_the_unheard)
            };
            match mistakes.iter_mut().find(is_alike) {
                Some(alike) => alike.subjects.push(subject),
                None => {
                    mistakes.push(Mistake { observers, subjects: vec![subject], is_about_liars, is_about_the_unheard })
                }
            }
        }
        mistakes
    }

    fn mistake_in_words(&self, mistake: &Mistake) -> String {
        let verb = if mistake.is_about_liars { "trust" } else { "distrust" };
        let whom = self.listed(mistake.subjects.iter().copied());
        let cause = if mistake.is_about_the_unheard { ", whom no honest agent hears" } else { "" };
        format!("{} {whom}{cause}", self.honest_agents_do(&mistake.observers, verb))
    }

    /// Returns "A trusts", "A and B trust" or "12 honest agents trust".
    pub(super) fn honest_agents_do(&self, agents: &[AgentIndex], verb: &str) -> String {
        match agents {
            [only] => format!("{} {verb}s", self.called(*only)),
            few if few.len() <= 4 => format!("{} {verb}", self.listed(few.iter().copied())),
            all if all.len() == self.state.legitimate_count() => format!("all honest agents {verb}"),
            many => format!("{} {verb}", count(many.len(), "honest agent")),
        }
    }

    /// Returns the numbers that the view of one observer, or of one subject, writes beside the agents.
    fn figures_in_words(&self) -> Option<String> {
        let network = self.network();
        let figures: Vec<(AgentIndex, f32)> = match self.viewpoint() {
            Viewpoint::All | Viewpoint::Nobody => return None,
            Viewpoint::By(observer) => {
                let others = (0..network.len()).filter(|&agent| agent != observer);
                others.map(|subject| (subject, self.written_opinion(observer, subject))).collect()
            }
            Viewpoint::Of(subject) => {
                let judges = network.legitimate().filter(|&agent| agent != subject);
                judges.map(|judge| (judge, self.written_opinion(judge, subject))).collect()
            }
        };
        self.row_in_words(&figures).map(|row| format!("{}: {row}.", self.heading()))
    }

    /// Returns "A 0.62, B 0.58", or the range if there are many. Returns none for an empty row.
    pub(super) fn row_in_words(&self, figures: &[(AgentIndex, f32)]) -> Option<String> {
        let opinions = || figures.iter().map(|&(_, opinion)| opinion);
        let (lowest, highest) = (opinions().reduce(f32::min)?, opinions().reduce(f32::max)?);
        if figures.len() > MOST_FIGURES {
            return Some(format!("from {} to {}", two_places(lowest), two_places(highest)));
        }
        let named = figures.iter().map(|&(agent, opinion)| format!("{} {}", self.called(agent), two_places(opinion)));
        Some(named.collect::<Vec<_>>().join(", "))
    }
}
