//! A network in the form that the round's loops want.
//!
//! Agents take columns in the order of their luck names. So sums are made in one order, and round alike, however a
//! file lists its agents and links, and whatever they are renamed to.

use std::sync::Arc;

use crate::network::{AgentIndex, Network};
use crate::protocol::{Row, Stream, Target};
use crate::scene::Setup;

/// An agent's place in every row of opinions.
pub type Column = u32;

pub struct Roster {
    pub network: Arc<Network>,
    pub luck_names: crate::scene::LuckNames,
    pub column_of: Vec<Column>,
    pub agent_at: Vec<AgentIndex>,
    /// Each column's name, as a source of luck.
    pub identity: Vec<Stream>,
    /// 1 for legitimate columns and 0 for malicious ones.
    pub truth: Row,
    /// For each legitimate column, the columns that send to it, in ascending order.
    pub senders: Vec<Vec<Column>>,
}

impl Roster {
    pub fn new(network: Arc<Network>, setup: &Setup) -> Self {
        let luck_names: Vec<_> = network.agents().map(|agent| setup.luck_names.of(&agent.name)).collect();
        let mut agent_at: Vec<AgentIndex> = (0..network.len()).collect();
        agent_at.sort_unstable_by_key(|&agent| &luck_names[agent]);
        let mut column_of = vec![0; network.len()];
        agent_at.iter().zip(0..).for_each(|(&agent, column)| column_of[agent] = column);
        let mut senders: Vec<Vec<Column>> = vec![Vec::new(); network.len()];
        for (sender, column) in agent_at.iter().zip(0..) {
            for receiver in network.receivers(*sender).filter(|&receiver| network.is_legitimate(receiver)) {
                senders[column_of[receiver] as usize].push(column);
            }
        }
        Self {
            identity: agent_at.iter().map(|&agent| Stream::named(&luck_names[agent])).collect(),
            truth: Row::from_fn(network.len(), |column| network.is_legitimate(agent_at[column]).into()),
            network,
            luck_names: setup.luck_names.clone(),
            column_of,
            agent_at,
            senders,
        }
    }

    pub fn len(&self) -> usize {
        self.agent_at.len()
    }

    pub fn is_legitimate(&self, column: Column) -> bool {
        self.truth[column as usize] == 1.0
    }

    pub fn agent(&self, column: Column) -> &crate::network::Agent {
        self.network.agent(self.agent_at[column as usize])
    }

    pub fn target(&self, column: Column) -> Target<'_> {
        let index = column as usize;
        Target { name: &self.agent(column).name, identity: self.identity[index], truth: self.truth[index] }
    }

    pub fn find(&self, name: &str) -> Option<Column> {
        self.network.find(name).map(|agent| self.column_of[agent])
    }

    /// Roughly what it and its network occupy.
    pub fn bytes(&self) -> usize {
        200 * self.len() + 24 * self.network.link_count()
    }
}
