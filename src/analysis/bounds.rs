//! The paper's finite-time bounds. They are worked out in logarithms, because on rings they are too large for a float.

use std::f64::consts::{LN_2, LN_10};
use std::fmt;

use super::{Assumptions, LegitimateSubgraph, Settling, Subject};
use crate::network::Network;
use crate::pausable::{pause, try_in_parallel};
use crate::protocol::{Attack, ObservationModel, evidence_in};
use crate::words::{grouped, superscript};

/// A number of any size that is not negative, kept as its natural logarithm.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Magnitude(f64);

impl Magnitude {
    pub fn new(value: f64) -> Self {
        Self(value.ln())
    }

    /// Returns the number itself, which is infinite if it is too large for a float.
    pub fn value(self) -> f64 {
        let value = self.0.exp();
        // Whole numbers come back from their logarithms a little off.
        if (value - value.round()).abs() < 1e-12 * value { value.round() } else { value }
    }

    fn plus(self, other: Self) -> Self {
        let (large, small) = (self.0.max(other.0), self.0.min(other.0));
        if small == f64::NEG_INFINITY { Self(large) } else { Self(large + (small - large).exp().ln_1p()) }
    }

    fn capped_at_one(self) -> Self {
        Self(self.0.min(0.0))
    }
}

impl fmt::Display for Magnitude {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let value = self.value();
        if self.0 == f64::NEG_INFINITY {
            out.write_str("0")
        } else if (100.0..1e7).contains(&value) || (value.fract() == 0.0 && (1.0..100.0).contains(&value)) {
            out.write_str(&grouped(value.round() as u64))
        } else if (0.001..100.0).contains(&value) {
            write!(out, "{value:.*}", if value < 1.0 { 3 } else { 1 })
        } else if self.0 < -999.0 * LN_10 {
            write!(out, "< 10{}", superscript(-999))
        } else {
            // The exponent allows for rounding, so that 9.97 is written as 1.0 times the next power of ten.
            let exponent = (self.0 / LN_10 - 0.995f64.log10()).floor();
            write!(out, "{:.1} × 10{}", (self.0 - exponent * LN_10).exp(), superscript(exponent as i64))
        }
    }
}

/// The hops and the settling time of a network, each for the subject that is worst in that respect.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reach {
    /// This is `None` if the truth about some subject never reaches some legitimate agent.
    pub hops: Option<u32>,
    pub settling: Settling,
}

impl Reach {
    pub async fn hops(subgraph: &LegitimateSubgraph) -> Option<u32> {
        // The first subject with infinite hops ends the search.
        let hops_of = async |_: &mut (), agent| Subject::of(subgraph, agent).hops().ok_or(());
        let each = try_in_parallel(subgraph.senders.len(), 256, hops_of).await.ok()?;
        Some(each.into_iter().max().unwrap_or(0))
    }

    pub async fn of(subgraph: &LegitimateSubgraph) -> Self {
        let hops = Self::hops(subgraph).await;
        let mut settling = if hops.is_some() { Settling::After(0) } else { Settling::Never };
        for agent in 0..subgraph.senders.len() {
            pause().await;
            if settling.rounds().is_some() {
                settling = settling.max(Subject::of(subgraph, agent).settling(subgraph).await);
            }
        }
        Self { hops, settling }
    }
}

/// Some links whose verdicts are wrong in round t with probability at most exp(−rate · t) each.
#[derive(Clone, Copy, Debug)]
struct Exponential {
    links: usize,
    rate: f64,
}

/// Bounds on T_f and T_max for a network that satisfies both assumptions and stays as it is.
#[derive(Clone, Debug)]
pub struct Bounds {
    terms: [Exponential; 2],
    /// The bound on T_max − T_f; none where the settling time is unknown.
    pub lag: Option<Magnitude>,
    /// The paper's h; none for the tighter bound, which has no need of it.
    pub h: Option<Magnitude>,
}

impl Bounds {
    /// The paper's bounds and the tighter ones, or why there are none.
    pub fn of(
        network: &Network,
        subgraph: &LegitimateSubgraph,
        assumptions: &Assumptions,
        model: &ObservationModel,
        reach: Reach,
    ) -> Result<[Self; 2], &'static str> {
        if let Some(reason) = assumptions.unproven {
            return Err(reason);
        }
        let attacks = || network.agents().filter_map(|agent| agent.role.attack());
        let Some(hops) = reach.hops.filter(|_| assumptions.connectivity_holds()) else {
            return Err("The bounds need Assumption 1, which fails here.");
        };
        if !assumptions.observations_hold() {
            return Err("The bounds need Assumption 2, which fails here.");
        } else if !attacks().all(Attack::keeps_one_distribution) {
            return Err("The bounds need hints that keep one distribution, and a sleeper's do not.");
        }
        let activity = attacks().map(Attack::activity).fold(1.0, f64::min);
        let (good, bad) = (model.legitimate.span(), model.malicious.span());
        let bad = if activity < 1.0 { (good.0.min(bad.0), good.1.max(bad.1)) } else { bad };
        let links = [subgraph.links().count(), network.malicious().map(|liar| subgraph.receivers[liar].len()).sum()];
        let drifts = [evidence_in(model.legitimate.mean()), -evidence_in(model.attacker_mean(activity))];
        let terms = |widths: [f64; 2]| {
            [0, 1].map(|kind| Exponential {
                links: links[kind],
                rate: 2.0 * (drifts[kind] / widths[kind].max(1e-6)).powi(2),
            })
        };
        let degree = subgraph.members.iter().map(|&agent| network.senders(agent).count() + 1).max().unwrap_or(1);
        let h = paper_h(degree, hops);
        let whole_h = if h.0 < 30.0 { Magnitude::new(h.value().floor() + 1.0) } else { h };
        Ok([
            Self { terms: terms([1.0; 2]), lag: Some(Magnitude(whole_h.0 + f64::from(hops).ln())), h: Some(h) },
            Self {
                terms: terms([good.1 - good.0, bad.1 - bad.0]),
                lag: reach.settling.rounds().map(|rounds| Magnitude::new(rounds.into())),
                h: None,
            },
        ])
    }

    fn sum(&self, log_term: impl Fn(Exponential) -> f64) -> Magnitude {
        let [a, b] = self.terms.map(|term| Magnitude((term.links as f64).ln() + log_term(term)));
        a.plus(b)
    }

    /// Bounds Pr(T_f = t + 1).
    pub fn p_c(&self, t: f64) -> Magnitude {
        self.sum(|term| -term.rate * t)
    }

    /// Bounds Pr(T_f > t).
    pub fn p_e(&self, t: f64) -> Magnitude {
        self.sum(|term| -term.rate * t - (-(-term.rate).exp_m1()).ln())
    }

    /// The proposition's bound on Pr(T_max = t).
    pub fn t_max_equals(&self, t: f64) -> Magnitude {
        self.after_lag(t - 1.0, Self::p_c)
    }

    /// The proposition's bound on Pr(T_max > t).
    pub fn t_max_exceeds(&self, t: f64) -> Magnitude {
        self.after_lag(t, Self::p_e)
    }

    fn after_lag(&self, t: f64, bound: fn(&Self, f64) -> Magnitude) -> Magnitude {
        match self.lag.map(|lag| t - lag.value()) {
            Some(left) if left >= 1.0 => bound(self, left).capped_at_one(),
            _ => Magnitude::new(1.0),
        }
    }

    /// The first round by which every verdict is right for good, with this confidence.
    pub fn t_f_with(&self, confidence: f64) -> Magnitude {
        let suffices = |t: f64| self.p_e(t) <= Magnitude::new(1.0 - confidence);
        let mut enough = 1.0;
        while !suffices(enough) && enough < 1e60 {
            enough *= 2.0;
        }
        let mut too_few = (enough / 2.0f64).floor();
        for _ in 0..256 {
            let middle = ((too_few + enough) / 2.0).ceil();
            if suffices(middle) { enough = middle } else { too_few = middle }
        }
        Magnitude::new(enough)
    }

    /// The first round by which every opinion is right for good, with this confidence.
    pub fn t_max_with(&self, confidence: f64) -> Option<Magnitude> {
        Some(self.lag?.plus(self.t_f_with(confidence)))
    }
}

/// h = 1 / log₂(1 / (1 − degree^−hops)).
fn paper_h(degree: usize, hops: u32) -> Magnitude {
    let log_chance = -f64::from(hops) * (degree as f64).ln();
    match log_chance {
        0.0 => Magnitude::new(0.0),
        // For tiny x, −ln(1 − x) is x to every digit.
        ..-40.0 => Magnitude(LN_2.ln() - log_chance),
        _ => Magnitude::new(LN_2 / -(-log_chance.exp()).ln_1p()),
    }
}
