//! All that a viewer has chosen about how to look at a scene. None of it changes the run.
//!
//! Keys, menus, script steps and the recorder all speak in [`ViewChange`]s, so whatever can be seen can be recorded.

mod change;
mod selection;

use std::collections::BTreeSet;
use std::sync::Arc;

pub use change::ViewChange;
#[cfg(test)]
pub use change::ViewChangeKind;
pub use selection::Selection;

use crate::experiment::Ranking;
use crate::network::{AgentIndex, Network};
use crate::protocol::Name;
use crate::protocol::agreement::Method;
use crate::scene::{Colouring, Comparison, Extra, Framing, Measure, Phase, PinnedRun, Scene};

#[derive(Clone, Debug, PartialEq)]
pub struct View {
    pub framing: Framing,
    pub selection: Selection,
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
        if !matches!(self.selection, Selection::Opinion(..)) || !self.shows_the_whole_run() {
            return None;
        }
        let observer = self.selection.observer(network).filter(|&agent| network.is_legitimate(agent))?;
        Some((observer, self.selection.subject(network)?))
    }
}
