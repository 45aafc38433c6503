//! The results of analysis that pictures need, bundled.

use super::{Forecast, LegitimateSubgraph, Premises, Subject};
use crate::network::{AgentIndex, Network};

/// The analysis of a network that every frame needs.
pub struct Overview {
    pub subgraph: LegitimateSubgraph,
    pub forecast: Forecast,
}

impl Overview {
    pub async fn of(network: &Network, premises: &Premises) -> Self {
        let subgraph = LegitimateSubgraph::of(network);
        Self { forecast: Forecast::of(network, &subgraph, premises).await, subgraph }
    }
}

/// How the truth about one subject spreads.
pub struct Spread {
    pub subject: Subject,
    /// See [`Subject::longest_chain`].
    pub chain: Vec<AgentIndex>,
}

impl Spread {
    pub fn of(subgraph: &LegitimateSubgraph, agent: AgentIndex) -> Self {
        let subject = Subject::of(subgraph, agent);
        Self { chain: subject.longest_chain(subgraph), subject }
    }
}
