//! How hints add up to evidence, and how a verdict follows from that: the paper's rule, and two that go beyond it.

use serde::{Deserialize, Serialize};

use super::evidence::{add_observation, evidence_in, is_trusted};
use crate::error::{Result, ensure};

/// Whatever depends on how senders are judged matches on this, be it a number, a sentence or a guarantee. So the
/// compiler points to all of it when a variant is added.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum EvidenceRule {
    /// The paper's rule: β is the sum of α − ½, and a sender is believed unless that is below 0.
    #[default]
    Sum,
    /// Like `Sum`, but only this share of β (λ) is kept whenever a hint is added.
    Forgetting(f64),
    /// A sender is ignored if its [`Bar`] lies wholly below that of another. The number (ξ) is the width of a bar after
    /// one hint.
    Relative(f64),
}

/// All that an agent keeps of the hints about one sender.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tally {
    pub beta: f64,
    /// How many hints there have been. Only a rule that compares senders counts them.
    pub hints: u32,
}

/// The range in which a sender's true mean of α − ½ is taken to lie. It narrows as hints come in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bar {
    pub mean: f64,
    /// How far the bar reaches to either side.
    pub reach: f64,
}

impl Bar {
    pub fn low(self) -> f64 {
        self.mean - self.reach
    }

    pub fn high(self) -> f64 {
        self.mean + self.reach
    }
}

/// What an agent makes of one of its senders.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Verdict {
    pub is_believed: bool,
    pub tally: Tally,
    pub grounds: Grounds,
}

/// What has decided a verdict.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Grounds {
    /// Whether β is below 0.
    Sign,
    /// Senders are compared, and this one has no bar yet.
    NoHint,
    /// Whether the sender's bar ends below the yardstick, which is the highest start of any sender's bar.
    Compared { bar: Bar, yardstick: f64 },
}

impl Verdict {
    /// Returns by how much β would have to change, at the least, for the verdict to turn.
    pub fn margin(&self) -> f64 {
        match self.grounds {
            Grounds::Sign | Grounds::NoHint => self.tally.beta.abs(),
            Grounds::Compared { bar, yardstick } => (bar.high() - yardstick).abs() * f64::from(self.tally.hints),
        }
    }
}

impl EvidenceRule {
    /// Each rule, with the parameter that it has until the user gives another.
    pub const USUAL: [Self; 3] = [Self::Sum, Self::Forgetting(0.97), Self::Relative(0.12)];

    pub fn validate(self) -> Result<()> {
        match self {
            Self::Sum => Ok(()),
            Self::Forgetting(kept) => ensure(kept > 0.0 && kept <= 1.0, || {
                format!("λ is the share of old evidence that is kept, so it must be above 0 and at most 1, not {kept}.")
            }),
            Self::Relative(width) => ensure(width > 0.0 && width.is_finite(), || {
                format!("ξ is the width of a sender's first bar, so it must be a number above 0, not {width}.")
            }),
        }
    }

    pub fn is_same_kind_as(self, other: Self) -> bool {
        std::mem::discriminant(&self) == std::mem::discriminant(&other)
    }

    /// Returns whether a verdict on one sender depends on the hints about the others.
    pub fn compares_senders(self) -> bool {
        match self {
            Self::Sum | Self::Forgetting(_) => false,
            Self::Relative(_) => true,
        }
    }

    /// Returns the rule as a choice to offer.
    pub fn label(self) -> &'static str {
        match self {
            Self::Sum => "Add it all up",
            Self::Forgetting(_) => "Let old evidence fade",
            Self::Relative(_) => "Compare the senders",
        }
    }

    /// Returns the words that tell a run under this rule from one under another.
    pub fn phrase(self) -> String {
        match self {
            Self::Sum => "adding up".into(),
            Self::Forgetting(kept) => format!("fading, λ = {kept}"),
            Self::Relative(width) => format!("comparing, ξ = {width}"),
        }
    }

    #[inline]
    pub fn with_hint(self, Tally { beta, hints }: Tally, alpha: f64) -> Tally {
        match self {
            Self::Sum => Tally { beta: add_observation(beta, alpha), hints },
            Self::Forgetting(kept) => Tally { beta: add_observation(kept * beta, alpha), hints },
            Self::Relative(_) => Tally { beta: add_observation(beta, alpha), hints: hints + 1 },
        }
    }

    /// Returns the tally to which a hint was added, which has faded already if it does. The last bit may differ from
    /// the engine's.
    pub fn without_hint(self, Tally { beta, hints }: Tally, alpha: f64) -> Tally {
        match self {
            Self::Sum | Self::Forgetting(_) => Tally { beta: beta - evidence_in(alpha), hints },
            Self::Relative(_) => Tally { beta: beta - evidence_in(alpha), hints: hints.saturating_sub(1) },
        }
    }

    fn bar(self, Tally { beta, hints }: Tally) -> Option<Bar> {
        match self {
            Self::Sum | Self::Forgetting(_) => None,
            Self::Relative(_) if hints == 0 => None,
            Self::Relative(width) => {
                let hints = f64::from(hints);
                // Two square roots give the same bits on every system, which a power does not.
                Some(Bar { mean: beta / hints, reach: width / (2.0 * hints.sqrt().sqrt()) })
            }
        }
    }

    /// Returns the highest start of any of these senders' bars, or −∞ if none has a bar.
    pub fn yardstick(self, senders: impl Iterator<Item = Tally>) -> f64 {
        if !self.compares_senders() {
            return f64::NEG_INFINITY;
        }
        senders.filter_map(|tally| self.bar(tally)).map(Bar::low).fold(f64::NEG_INFINITY, f64::max)
    }

    /// `yardstick` is that of all the agent's present senders.
    pub fn verdict(self, tally: Tally, yardstick: f64) -> Verdict {
        let (is_believed, grounds) = match (self, self.bar(tally)) {
            (Self::Sum | Self::Forgetting(_), _) => (is_trusted(tally.beta), Grounds::Sign),
            (Self::Relative(_), None) => (true, Grounds::NoHint),
            (Self::Relative(_), Some(bar)) => (bar.high() >= yardstick, Grounds::Compared { bar, yardstick }),
        };
        Verdict { is_believed, tally, grounds }
    }

    /// Returns the sentence to show in place of the paper's guarantees and bounds, if they do not hold for this rule.
    pub fn why_unproven(self) -> Option<&'static str> {
        match self {
            Self::Sum => None,
            Self::Forgetting(_) => Some("The paper's theorem and bounds do not cover evidence that fades."),
            Self::Relative(_) => Some("The paper's theorem and bounds do not cover comparing the senders."),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sender_is_ignored_only_if_its_bar_lies_wholly_below_another() {
        let rule = EvidenceRule::Relative(0.5);
        // After 16 hints, each bar reaches 0.125 to either side.
        let senders = [(4.0, 16), (0.0, 16), (-0.5, 16), (0.0, 0)].map(|(beta, hints)| Tally { beta, hints });
        let yardstick = rule.yardstick(senders.into_iter());
        assert_eq!(yardstick, 0.125);
        assert_eq!(senders.map(|tally| rule.verdict(tally, yardstick).is_believed), [true, true, false, true]);
        assert!(rule.verdict(senders[2], rule.yardstick(senders[2..].iter().copied())).is_believed);
    }

    #[test]
    fn the_best_senders_verdict_grows_firmer_although_its_bar_narrows() {
        let rule = EvidenceRule::Relative(0.12);
        let margins = [5, 100, 5000].map(|hints| {
            let tally = Tally { beta: 0.05 * f64::from(hints), hints };
            rule.verdict(tally, rule.yardstick([tally].into_iter())).margin()
        });
        assert!(margins.is_sorted(), "{margins:?}");
    }

    #[test]
    fn a_parameter_out_of_range_is_refused_with_its_meaning() {
        for kept in [0.0, -0.5, 1.01, f64::NAN] {
            assert!(EvidenceRule::Forgetting(kept).validate().unwrap_err().to_string().contains("at most 1"));
        }
        for width in [0.0, -1.0, f64::INFINITY, f64::NAN] {
            assert!(EvidenceRule::Relative(width).validate().unwrap_err().to_string().contains("above 0"));
        }
        assert!(EvidenceRule::Forgetting(1.0).validate().is_ok());
    }
}
