//! All that decides a run, beside the network and its edits.
//!
//! Code that must treat every rule takes [`Rules`] apart without `..`, so that the compiler points to it when a rule
//! is added.

use std::sync::Arc;

use super::{Agreement, LuckNames, Measurements};
use crate::analysis::Premises;
use crate::error::{Result, ensure};
use crate::network::radio::Radio;
use crate::protocol::{EvidenceRule, ObservationModel};

#[derive(Clone, Debug, PartialEq)]
pub struct Rules {
    pub seed: u64,
    pub initial_opinion: f32,
    pub observations: ObservationModel,
    /// Files call this `verdicts`.
    pub evidence_rule: EvidenceRule,
    /// Where present, these replace the drawn observations.
    pub measurements: Option<Arc<Measurements>>,
    /// This is none unless the agents also agree on a value, which changes no opinion.
    pub agreement: Option<Arc<Agreement>>,
    pub luck_names: LuckNames,
    /// With a radio, links come from the agents' places and ranges, and the network has none of its own.
    pub radio: Option<Arc<Radio>>,
}

impl Default for Rules {
    fn default() -> Self {
        Self {
            seed: Self::DEFAULT_SEED,
            initial_opinion: 1.0,
            observations: ObservationModel::default(),
            evidence_rule: EvidenceRule::default(),
            measurements: None,
            agreement: None,
            luck_names: LuckNames::default(),
            radio: None,
        }
    }
}

impl Rules {
    pub const DEFAULT_SEED: u64 = 1;

    pub fn check_initial_opinion(opinion: f32) -> Result<()> {
        ensure((0.0..=1.0).contains(&opinion), || format!("initial_opinion must lie in [0, 1], not {opinion}."))
    }

    /// Returns a sentence for the user if measurements end before this round.
    pub fn warning_past_data(&self, round: u32) -> Option<String> {
        let last = self.measurements.as_ref()?.last_round().filter(|&last| last < round)?;
        Some(format!("The measured hints end at round {last}. After it, no hints arrive."))
    }

    /// Returns all of these rules that the paper's theory depends on.
    pub fn premises(&self) -> Premises {
        Premises { observations: self.observations, evidence_rule: self.evidence_rule }
    }

    /// Returns these rules without anything that speaks of particular agents, for a network that has other ones.
    pub fn for_another_network(&self) -> Self {
        let Self {
            seed,
            initial_opinion,
            observations,
            evidence_rule,
            measurements: _,
            agreement,
            luck_names: _,
            radio: _,
        } = self.clone();
        let without_readings =
            |old: Arc<Agreement>| Agreement { readings: Default::default(), ..Agreement::clone(&old) };
        Self {
            seed,
            initial_opinion,
            observations,
            evidence_rule,
            measurements: None,
            agreement: agreement.map(without_readings).map(Arc::new),
            luck_names: LuckNames::default(),
            radio: None,
        }
    }

    /// Whether one network with one list of edits leads to the same opinions under both sets of rules.
    pub fn give_same_opinions_as(&self, other: &Self) -> bool {
        let Self { seed, initial_opinion, observations, evidence_rule, measurements, agreement: _, luck_names, radio } =
            self;
        *seed == other.seed
            && *initial_opinion == other.initial_opinion
            && *observations == other.observations
            && *evidence_rule == other.evidence_rule
            && *measurements == other.measurements
            && *luck_names == other.luck_names
            && *radio == other.radio
    }

    /// Follows a change of another world's rules from `before` to `after`. Each rule here that was equal to its value
    /// in `before` takes its value in `after`.
    pub fn follow_shared(&mut self, before: &Self, after: &Self) {
        fn follow<T: Clone + PartialEq>(own: &mut T, before: &T, after: &T) {
            if own == before {
                own.clone_from(after);
            }
        }
        // Luck names change only when an agent is renamed, and that is done in both worlds.
        let Self { seed, initial_opinion, observations, evidence_rule, measurements, agreement, luck_names: _, radio } =
            self;
        follow(seed, &before.seed, &after.seed);
        follow(initial_opinion, &before.initial_opinion, &after.initial_opinion);
        follow(observations, &before.observations, &after.observations);
        follow(evidence_rule, &before.evidence_rule, &after.evidence_rule);
        follow(measurements, &before.measurements, &after.measurements);
        follow(agreement, &before.agreement, &after.agreement);
        // Switching the radio replaces the links too, so only its settings are passed on.
        if let (Some(radio), Some(before), Some(after)) = (radio, &before.radio, &after.radio)
            && before != after
        {
            Arc::make_mut(radio).follow_shared(before, after);
        }
    }
}
