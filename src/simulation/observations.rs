//! What an agent observed in one round. It needs no replay, since α is a function of the round.

use super::round_state::RoundState;
use crate::network::AgentIndex;
use crate::protocol::{Name, Role, before_observation, is_trusted};
use crate::scene::Setup;

/// α of a link in one round, given the sender's role then. None where measurements leave it out.
pub fn alpha_of(setup: &Setup, sender: &Name, role: &Role, receiver: &Name, round: u32) -> Option<f64> {
    if let Some(measurements) = &setup.measurements {
        return measurements.alpha(receiver, sender, round);
    }
    let luck = setup.luck_of(setup.identity(sender));
    let distribution = setup.observations.of(role.looks_legitimate(luck, round));
    Some(distribution.draw(luck.with(setup.identity(receiver)), round))
}

/// What one round did to an agent's evidence on one sender.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Observation {
    pub sender: AgentIndex,
    pub alpha: Option<f64>,
    /// It is 0 where the evidence has just started afresh.
    pub beta_before: f64,
    pub beta: f64,
}

impl Observation {
    /// One for each sender, in the state's round of this setup's run. A malicious observer has none.
    pub fn all(setup: &Setup, state: &RoundState, observer: AgentIndex) -> Vec<Self> {
        let network = state.network();
        let of_sender = |sender| {
            let beta = state.beta((sender, observer))?;
            let agent = network.agent(sender);
            let alpha = alpha_of(setup, &agent.name, &agent.role, network.name(observer), state.round);
            Some(Self { sender, alpha, beta_before: alpha.map_or(beta, |alpha| before_observation(beta, alpha)), beta })
        };
        network.senders(observer).filter_map(of_sender).collect()
    }

    pub fn is_believed(&self) -> bool {
        is_trusted(self.beta)
    }

    pub fn changes_verdict(&self) -> bool {
        is_trusted(self.beta_before) != self.is_believed()
    }
}
