//! How hints add up to evidence, for the code that repeats, explains or analyses the engine's work.

use super::evidence::{add_observation, evidence_in};

/// Whatever depends on how hints add up matches on this, be it a number, a sentence or a guarantee. So the compiler
/// points to all of it when a variant is added.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum EvidenceRule {
    /// The paper's rule: β is the sum of α − ½.
    #[default]
    Sum,
}

impl EvidenceRule {
    /// Returns β after a round, from β before it. `alpha` is none if the link was not observed in that round.
    pub fn after_round(self, beta: f64, alpha: Option<f64>) -> f64 {
        match self {
            Self::Sum => alpha.map_or(beta, |alpha| add_observation(beta, alpha)),
        }
    }

    /// Returns the β to which a round's hint was added, from β after it. The last bit may differ from the engine's.
    pub fn before_hint(self, beta: f64, alpha: Option<f64>) -> f64 {
        match self {
            Self::Sum => beta - alpha.map_or(0.0, evidence_in),
        }
    }

    /// Returns the sentence to show in place of the paper's guarantees and bounds, if they do not hold for this rule.
    pub fn why_unproven(self) -> Option<&'static str> {
        match self {
            Self::Sum => None,
        }
    }
}
