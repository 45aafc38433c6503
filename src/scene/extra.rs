//! The charts and marks that a picture shows only when they are asked for.

use serde::{Deserialize, Serialize};
use strum::VariantArray;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, VariantArray)]
pub enum Extra {
    Plot,
    Assumptions,
    Matrix,
    /// Each agent's opinions, beside it.
    Strips,
    /// α and β of the selected link.
    Evidence,
    /// The two distributions of α.
    Distributions,
    /// The sources of the selected opinion.
    Trace,
    /// The links whose loss would break Assumption 1.
    CriticalLinks,
    /// Who hears the subject, and how far the news about it must travel.
    Hops,
    /// The rounds from which all is right, on the plot.
    Milestones,
    /// How the selected agent gets its estimate.
    Sum,
    /// All that a calm picture leaves out: the full legend, the three extras above, and every other figure.
    Details,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExtraKind {
    /// It stands beside the network, by itself or as a part of another chart, and may mark on it what it speaks of.
    Chart,
    /// It is drawn on the network, and the View menu has a command for it.
    Mark,
    /// It is a mark that tells which edit breaks or mends what, so lessons and puzzles withhold it.
    RevealingMark,
}

impl Extra {
    pub fn label(self) -> &'static str {
        self.description().0
    }

    pub fn kind(self) -> ExtraKind {
        self.description().1
    }

    pub fn is_mark(self) -> bool {
        self.kind() != ExtraKind::Chart
    }

    fn description(self) -> (&'static str, ExtraKind) {
        match self {
            Self::Plot => ("Plot", ExtraKind::Chart),
            Self::Assumptions => ("Assumptions", ExtraKind::Chart),
            Self::Matrix => ("Matrix", ExtraKind::Chart),
            Self::Strips => ("Opinion strips", ExtraKind::Mark),
            Self::Evidence => ("Evidence", ExtraKind::Chart),
            Self::Distributions => ("Distributions", ExtraKind::Chart),
            Self::Trace => ("Trace", ExtraKind::Chart),
            Self::CriticalLinks => ("Critical links", ExtraKind::RevealingMark),
            Self::Hops => ("Hops", ExtraKind::Mark),
            Self::Milestones => ("Milestones", ExtraKind::Chart),
            Self::Sum => ("Sum of an estimate", ExtraKind::Chart),
            Self::Details => ("Details", ExtraKind::Mark),
        }
    }
}
