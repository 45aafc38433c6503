//! All that a viewer has chosen about how to look at a scene. None of it changes the run.
//!
//! Keys, menus, script steps and the recorder all speak in [`ViewChange`]s, so whatever can be seen can be recorded.

mod change;
mod question;

use std::collections::BTreeSet;
use std::sync::Arc;

pub use change::ViewChange;
#[cfg(test)]
pub use change::ViewChangeKind;
pub use question::{QuestionState, Response, ShownQuestion, Tally};

use crate::experiment::Ranking;
use crate::network::{AgentIndex, Link, Network};
use crate::protocol::Name;
use crate::protocol::agreement::Method;
pub use crate::scene::Selection;
use crate::scene::{Colouring, Comparison, Extra, Framing, Measure, Phase, PinnedRun, Scene};
use crate::simulation::RoundState;

#[derive(Clone, Debug, PartialEq)]
pub struct View {
    pub framing: Framing,
    pub selection: Selection,
    /// The colouring and the charts stay about this while something else is selected. Read it by [`Self::topic`].
    pub kept_topic: Selection,
    pub colouring: Colouring,
    pub highlight: Vec<Name>,
    pub extras: BTreeSet<Extra>,
    /// While the truth is hidden, this agent's knowledge is all that shows.
    pub only_known_to: Option<Name>,
    pub following: Option<Following>,
    /// The estimates of this method stand beside the agents.
    pub method: Method,
    /// This world stands beside the present one.
    pub beside: Option<Comparison>,
    pub ranking: Option<Arc<Ranking>>,
    pub measure: Measure,
    /// The plot shows the run up to this round, wherever the playhead is. With none, its curves end at the playhead.
    /// While it is set, a script's changes of the run leave a ghost, as the user's always do.
    pub plot_ahead: Option<u32>,
    pub ghost: Option<Ghost>,
    /// A script may show other pinned runs than those that the scene has by now.
    pub pinned_runs: Option<Vec<PinnedRun>>,
}

/// The viewer follows this agent through this phase of the playhead's round.
#[derive(Clone, Debug, PartialEq)]
pub struct Following {
    pub agent: Name,
    pub phase: Phase,
}

impl Following {
    /// A phase takes this long to come in.
    const SECONDS: f64 = 1.2;

    /// Returns how far a phase has come, from 0 to 1, this long after it began.
    pub fn progress_after(seconds: f64) -> f32 {
        (seconds / Self::SECONDS).clamp(0.0, 1.0) as f32
    }
}

/// The world from before the last change, whose curve stays on the plot as a dashed line.
#[derive(Clone, Debug)]
pub struct Ghost(pub Arc<Scene>);

impl PartialEq for Ghost {
    fn eq(&self, other: &Self) -> bool {
        self.0.has_same_run(&other.0)
    }
}

impl Default for View {
    fn default() -> Self {
        Self {
            framing: Framing::Fit,
            selection: Selection::Nothing,
            kept_topic: Selection::Nothing,
            colouring: Colouring::All,
            highlight: Vec::new(),
            extras: [Extra::Plot].into(),
            only_known_to: None,
            following: None,
            method: Method::default(),
            beside: None,
            ranking: None,
            measure: Measure::Error,
            plot_ahead: None,
            ghost: None,
            pinned_runs: None,
        }
    }
}

impl View {
    pub fn hides_truth(&self) -> bool {
        self.only_known_to.is_some()
    }

    /// Whether the extra is switched on, and the truth is not hidden.
    pub fn shows(&self, extra: Extra) -> bool {
        !self.hides_truth() && self.extras.contains(&extra)
    }

    /// The legend and the followed round have details to show even while the truth is hidden.
    pub fn shows_details(&self) -> bool {
        self.extras.contains(&Extra::Details)
    }

    /// Whether the extra is shown by itself, or as one of the details.
    pub fn shows_alone_or_as_detail(&self, extra: Extra) -> bool {
        self.shows(extra) || self.shows(Extra::Details)
    }

    /// Returns what the colouring and the charts are about: the selection, unless an earlier one is kept.
    pub fn topic(&self) -> &Selection {
        if self.kept_topic == Selection::Nothing { &self.selection } else { &self.kept_topic }
    }

    /// Returns the topic once the user has chosen this colouring. Another colouring turns to the selected agent, and
    /// "What all think" to whatever is selected. An opinion that is being explained stays in any colouring.
    pub fn topic_if_coloured_by(&self, colouring: Colouring) -> &Selection {
        let turns_to_selection = colouring != self.colouring
            && (colouring == Colouring::All || matches!(self.selection, Selection::Agent(_)));
        let explains_opinion = matches!(self.kept_topic, Selection::Opinion(..));
        if turns_to_selection && !explains_opinion { &self.selection } else { self.topic() }
    }

    /// Returns the link whose evidence a slide charts, if it has that chart.
    pub fn charted_link(&self, state: &RoundState) -> Option<Link> {
        self.link_in_question(state).filter(|_| self.shows(Extra::Evidence))
    }

    /// Returns the link that is the topic, or else the selected one.
    pub fn link_in_question(&self, state: &RoundState) -> Option<Link> {
        state.link_of(self.topic()).or(state.link_of(&self.selection))
    }

    /// Comparisons, rankings and estimates are not shown while an agent is followed or the truth is hidden.
    pub fn shows_the_whole_run(&self) -> bool {
        !self.hides_truth() && self.following.is_none()
    }

    pub fn shown_comparison(&self) -> Option<&Comparison> {
        self.beside.as_ref().filter(|_| self.shows_the_whole_run())
    }

    pub fn shown_ranking(&self) -> Option<&Ranking> {
        self.ranking.as_deref().filter(|_| self.shows_the_whole_run())
    }

    pub fn shown_pinned_runs<'a>(&'a self, scene: &'a Scene) -> &'a [PinnedRun] {
        self.pinned_runs.as_ref().unwrap_or(&scene.pinned_runs)
    }

    /// Returns the observer and the subject whose opinion a slide explains.
    pub fn explained(&self, network: &Network) -> Option<(AgentIndex, AgentIndex)> {
        let topic = self.topic();
        if !matches!(topic, Selection::Opinion(..)) || !self.shows_the_whole_run() {
            return None;
        }
        let observer = topic.observer(network).filter(|&agent| network.is_legitimate(agent))?;
        Some((observer, topic.subject(network)?))
    }
}
