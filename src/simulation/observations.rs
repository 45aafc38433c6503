//! What an agent observed in one round. It needs no replay, since α is a function of the round.

use super::round_state::{RoundState, Verdict};
use crate::network::AgentIndex;
use crate::protocol::{Name, Role, Verdicts};
use crate::scene::Setup;

/// α of a link in one round, given the sender's role then. None where measurements leave it out.
pub fn alpha_of(setup: &Setup, sender: &Name, role: &Role, receiver: &Name, round: u32) -> Option<f64> {
    if let Some(measurements) = &setup.rules.measurements {
        return measurements.alpha(receiver, sender, round);
    }
    let luck = setup.luck_of(setup.identity(sender));
    let distribution = setup.rules.observations.of(role.looks_legitimate(luck, round));
    Some(distribution.draw(luck.with(setup.identity(receiver)), round))
}

/// What one round did to an agent's evidence on one sender.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Observation {
    pub sender: AgentIndex,
    pub alpha: Option<f64>,
    /// The verdict just before this round's hint was added. Its β is 0 if the evidence has just started afresh.
    pub before: Verdict,
    pub after: Verdict,
}

impl Observation {
    /// Returns one for each sender, in the state's round of this setup's run. A malicious observer has none.
    pub fn all(setup: &Setup, state: &RoundState, observer: AgentIndex) -> Vec<Self> {
        let rule = setup.rules.evidence_rule();
        let network = state.network();
        let mut observations = Vec::new();
        let mut evidence_before = Vec::new();
        for sender in network.senders(observer) {
            let Some(after) = state.verdict((sender, observer)) else { continue };
            let agent = network.agent(sender);
            let alpha = alpha_of(setup, &agent.name, &agent.role, network.name(observer), state.round);
            evidence_before.push(rule.before_hint(after.beta, alpha));
            observations.push(Self { sender, alpha, before: after, after });
        }
        let believed_before = Verdicts::given(evidence_before.iter().copied());
        for ((observation, &beta), is_believed) in observations.iter_mut().zip(&evidence_before).zip(believed_before) {
            observation.before = Verdict { is_believed, beta };
        }
        observations
    }

    pub fn is_believed(&self) -> bool {
        self.after.is_believed
    }

    pub fn changes_verdict(&self) -> bool {
        self.before.is_believed != self.after.is_believed
    }
}
