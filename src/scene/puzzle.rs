//! A goal for the user to reach within a budget of edits.

use serde::{Deserialize, Serialize};

use crate::protocol::Name;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Puzzle {
    pub goal: Goal,
    pub allowed: Allowed,
    /// How many of the allowed edits may be made.
    pub budget: usize,
    #[serde(default)]
    pub hint: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Goal {
    /// Some liar is trusted by everybody for good, although the legitimate agents still all reach each other.
    HideLiar,
    /// This particular liar is trusted by everybody for good, although the legitimate agents still all reach each
    /// other.
    Hide(Name),
    /// Assumption 1 holds.
    RestoreLearning,
    /// t_max is below this round.
    BeatTMax(u32),
    /// Liars lie this many times while an honest agent believes them, by [`Goal::LAST_ROUND_FOR_LIES`].
    BeBelieved(u32),
}

impl Goal {
    pub const LAST_ROUND_FOR_LIES: u32 = 1000;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Allowed {
    Cuts,
    Links,
    /// In a radio world, agents may be moved or given routes. The budget counts the agents, not the edits.
    Moves,
    /// Liars may be given other attacks. The budget counts the liars, not the edits.
    Attacks,
}

impl Allowed {
    /// Returns the heading under which an attempt's edits are counted.
    pub fn label(self) -> &'static str {
        match self {
            Self::Cuts => "Cuts",
            Self::Links => "New links",
            Self::Moves => "Robots moved",
            Self::Attacks => "Liars changed",
        }
    }
}
