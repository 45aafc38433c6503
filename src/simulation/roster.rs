//! A network in the form that the loops of a round read fastest, with a column for each agent.
//!
//! Agents take columns in the order of their luck names, which are their names before any renaming. So sums are made in
//! one order, and round alike, however a file lists its agents and links, and whatever they are renamed to.

use std::sync::Arc;

use crate::network::{Agent, AgentIndex, Network};
use crate::protocol::{Column, LieSubject, Name, Row, Stream};
use crate::scene::LuckNames;

#[derive(Clone)]
pub struct Roster {
    /// In a radio world, only `senders` has each round's links, and this network's are stale. They are brought up to date
    /// before edits, for the task of agreeing, and in a `RoundState`.
    pub network: Arc<Network>,
    pub column_of: Vec<Column>,
    pub agent_at: Vec<AgentIndex>,
    /// For each column, the stream from which that agent's random numbers are derived.
    pub identity: Vec<Stream>,
    /// 1 for legitimate columns and 0 for malicious ones.
    pub truth: Row,
    is_legitimate: Vec<bool>,
    /// For each legitimate column, the columns that send to it, in ascending order.
    pub senders: Vec<Vec<Column>>,
    /// How many agents are legitimate.
    pub legitimate: usize,
}

impl Roster {
    pub fn new(network: Arc<Network>, luck_names: &LuckNames) -> Self {
        let luck_names: Vec<_> = network.agents().map(|agent| luck_names.of(&agent.name)).collect();
        let mut agent_at: Vec<AgentIndex> = (0..network.len()).collect();
        agent_at.sort_unstable_by_key(|&agent| &luck_names[agent]);
        let mut column_of = vec![0; network.len()];
        for (&agent, column) in agent_at.iter().zip(0..) {
            column_of[agent] = column;
        }
        let mut senders: Vec<Vec<Column>> = vec![Vec::new(); network.len()];
        for (sender, column) in agent_at.iter().zip(0..) {
            for receiver in network.receivers(*sender).filter(|&receiver| network.is_legitimate(receiver)) {
                senders[column_of[receiver] as usize].push(column);
            }
        }
        let is_legitimate: Vec<bool> = agent_at.iter().map(|&agent| network.is_legitimate(agent)).collect();
        Self {
            identity: agent_at.iter().map(|&agent| Stream::named(&luck_names[agent])).collect(),
            truth: Row::from_fn(network.len(), |column| is_legitimate[column].into()),
            is_legitimate,
            legitimate: network.legitimate().count(),
            network,

            column_of,
            agent_at,
            senders,
        }
    }

    /// Reads `receiver`'s senders from the network again, after edits of links. Returns those that it had.
    pub fn refresh_senders(&mut self, receiver: Column) -> Vec<Column> {
        let mut senders = Vec::with_capacity(self.senders_of(receiver).len() + 1);
        if self.is_legitimate(receiver) {
            senders.extend(self.network.senders(self.agent_at[receiver as usize]).map(|agent| self.column_of[agent]));
            senders.sort_unstable();
        }
        std::mem::replace(&mut self.senders[receiver as usize], senders)
    }

    pub fn len(&self) -> usize {
        self.agent_at.len()
    }

    /// Whether a round is worth handing to other threads, which costs more than it saves below 250,000 opinions.
    pub fn is_large(&self) -> bool {
        self.legitimate * self.len() >= 250_000
    }

    pub fn columns(&self) -> std::ops::Range<Column> {
        0..self.len() as Column
    }

    pub fn senders_of(&self, receiver: Column) -> &[Column] {
        &self.senders[receiver as usize]
    }

    pub fn is_legitimate(&self, column: Column) -> bool {
        self.is_legitimate[column as usize]
    }

    pub fn agent(&self, column: Column) -> &Agent {
        self.network.agent(self.agent_at[column as usize])
    }

    pub fn name(&self, column: Column) -> &Name {
        &self.agent(column).name
    }

    pub fn lie_subject(&self, column: Column) -> LieSubject<'_> {
        let index = column as usize;
        LieSubject { name: self.name(column), identity: self.identity[index], truth: self.is_legitimate[index].into() }
    }

    pub fn find(&self, name: &str) -> Option<Column> {
        self.network.find(name).map(|agent| self.column_of[agent])
    }

    /// Returns roughly how many bytes the roster and its network occupy.
    pub fn bytes(&self) -> usize {
        200 * self.len() + 24 * self.network.link_count()
    }
}
