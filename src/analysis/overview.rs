//! The results of analysis that pictures need, bundled.

use super::{Assumptions, Forecast, LegitimateSubgraph, Premises, Subject};
use crate::network::radio::Fleet;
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

    /// Analyses one round of a radio world. The subgraph has that round's links. While agents move, the assumptions
    /// are judged on the links of the lap that begins with it.
    pub async fn of_fleet(fleet: &Fleet, round: u32, premises: &Premises) -> Self {
        let network = fleet.network_in(round);
        let Some(links) = fleet.links_of_lap(round).await else { return Self::of(&network, premises).await };
        let forecast = Forecast::unproven(Assumptions::over_lap(links, premises), &network);
        Self { subgraph: LegitimateSubgraph::of(&network), forecast }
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
