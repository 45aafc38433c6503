//! What an agent observed in one round. It needs no replay, since α is a function of the round.

use super::round_state::RoundState;
use crate::network::AgentIndex;
use crate::protocol::{Name, Role, Verdict};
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
        let rule = setup.rules.evidence_rule;
        let network = state.network();
        let mut observations = Vec::new();
        for sender in network.senders(observer) {
            let Some(after) = state.verdict((sender, observer)) else { continue };
            let agent = network.agent(sender);
            let alpha = alpha_of(setup, &agent.name, &agent.role, network.name(observer), state.round);
            let tally = alpha.map_or(after.tally, |alpha| rule.without_hint(after.tally, alpha));
            observations.push(Self { sender, alpha, before: Verdict { tally, ..after }, after });
        }
        let yardstick = rule.yardstick(observations.iter().map(|observation| observation.before.tally));
        for observation in &mut observations {
            observation.before = rule.verdict(observation.before.tally, yardstick);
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
