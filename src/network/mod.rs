//! Who sends to whom, and the edits that change it.

mod edit;
mod generate;
pub mod layout;
pub mod radio;

use std::collections::{HashMap, HashSet};

use petgraph::Direction;
use petgraph::graph::{DiGraph, NodeIndex};
use serde::{Deserialize, Serialize};

#[cfg(test)]
pub use edit::EDITS_APPLIED;
pub use edit::{Edit, EditError};
pub use generate::{Observers, Recipe, Topology, inject};

use crate::limits::{MAX_AGENTS, MAX_LINKS};
use crate::protocol::{Name, Role, Stream};

/// An agent's place in the list of one [`Network`]. Across edits, use its [`Name`].
pub type AgentIndex = usize;

/// A link, as the indices of its sender and its receiver, in that order.
pub type Link = (AgentIndex, AgentIndex);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Agent {
    pub name: Name,
    #[serde(default, skip_serializing_if = "Role::is_legitimate")]
    pub role: Role,
}

impl Agent {
    pub fn new(name: impl Into<Name>, role: Role) -> Self {
        Self { name: name.into(), role }
    }
}

/// Identifies a network by all that was done to build it, so that results can be kept until it changes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Fingerprint(Stream);

/// A valid network: unique names, no self-loops or double links, and at least one legitimate agent.
#[derive(Clone, Debug)]
pub struct Network {
    graph: DiGraph<Agent, ()>,
    index_of: HashMap<Name, AgentIndex>,
    fingerprint: Fingerprint,
}

/// Which part of a list of agents and links is at fault.
#[derive(Debug)]
pub enum Flaw {
    Agent(usize, EditError),
    Link(usize, EditError),
}

impl From<Flaw> for crate::error::Error {
    fn from((Flaw::Agent(_, error) | Flaw::Link(_, error)): Flaw) -> Self {
        Self::new(error)
    }
}

impl Network {
    /// Builds a network. The caller must know that the links are distinct, and that each joins two different agents.
    pub fn from_indices(agents: Vec<Agent>, links: impl IntoIterator<Item = Link>) -> Result<Self, Flaw> {
        let mut network = Self {
            graph: DiGraph::with_capacity(agents.len(), 0),
            index_of: HashMap::with_capacity(agents.len()),
            fingerprint: Fingerprint::default(),
        };
        for (position, agent) in agents.into_iter().enumerate() {
            network.add_agent(agent).map_err(|error| Flaw::Agent(position, error))?;
        }
        if network.legitimate().next().is_none() {
            return Err(Flaw::Agent(0, EditError::NoLegitimateAgent));
        }
        for (position, link) in links.into_iter().enumerate() {
            network.push_link(link).map_err(|error| Flaw::Link(position, error))?;
        }
        Ok(network)
    }

    pub fn from_names(agents: Vec<Agent>, links: &[(Name, Name)]) -> Result<Self, Flaw> {
        let mut network = Self::from_indices(agents, [])?;
        // Searching the graph for each link would be quadratic in a dense network.
        let mut seen = HashSet::with_capacity(links.len());
        for (position, (sender, receiver)) in links.iter().enumerate() {
            let flaw = |error| Flaw::Link(position, error);
            let link = network.ends(sender, receiver).map_err(flaw)?;
            if !seen.insert(link) {
                return Err(flaw(EditError::LinkExists(sender.clone(), receiver.clone())));
            }
            network.push_link(link).map_err(flaw)?;
        }
        Ok(network)
    }

    /// Returns the same agents with other links, which must be distinct and within the limit.
    pub fn with_links(&self, links: impl IntoIterator<Item = Link>) -> Self {
        Self::from_indices(self.agents().cloned().collect(), links).expect("the agents are those of a valid network")
    }

    pub fn len(&self) -> usize {
        self.graph.node_count()
    }

    /// Whether it has at most this many agents and links together, which tells whether work on it will be quick.
    pub fn is_within(&self, size: usize) -> bool {
        self.len() + self.link_count() <= size
    }

    pub fn link_count(&self) -> usize {
        self.graph.edge_count()
    }

    pub fn fingerprint(&self) -> Fingerprint {
        self.fingerprint
    }

    pub fn agent(&self, agent: AgentIndex) -> &Agent {
        &self.graph[NodeIndex::new(agent)]
    }

    pub fn agents(&self) -> impl Iterator<Item = &Agent> {
        self.graph.node_weights()
    }

    pub fn name(&self, agent: AgentIndex) -> &Name {
        &self.agent(agent).name
    }

    pub fn names<'a>(&'a self, agents: &'a [AgentIndex]) -> impl Iterator<Item = &'a Name> {
        agents.iter().map(|&agent| self.name(agent))
    }

    pub fn find(&self, name: &str) -> Option<AgentIndex> {
        self.index_of.get(name).copied()
    }

    pub fn require(&self, name: &str) -> Result<AgentIndex, EditError> {
        self.find(name).ok_or_else(|| EditError::UnknownAgent(name.into()))
    }

    pub fn is_legitimate(&self, agent: AgentIndex) -> bool {
        self.agent(agent).role.is_legitimate()
    }

    pub fn legitimate(&self) -> impl Iterator<Item = AgentIndex> + '_ {
        (0..self.len()).filter(|&agent| self.is_legitimate(agent))
    }

    pub fn malicious(&self) -> impl Iterator<Item = AgentIndex> + '_ {
        (0..self.len()).filter(|&agent| !self.is_legitimate(agent))
    }

    pub fn links(&self) -> impl ExactSizeIterator<Item = Link> + '_ {
        self.graph.raw_edges().iter().map(|edge| (edge.source().index(), edge.target().index()))
    }

    pub fn link_names(&self, (sender, receiver): Link) -> (Name, Name) {
        (self.name(sender).clone(), self.name(receiver).clone())
    }

    pub fn named_links(&self) -> impl Iterator<Item = (Name, Name)> + '_ {
        self.links().map(|link| self.link_names(link))
    }

    pub fn has_link(&self, (sender, receiver): Link) -> bool {
        self.graph.contains_edge(NodeIndex::new(sender), NodeIndex::new(receiver))
    }

    pub fn find_link(&self, sender: &str, receiver: &str) -> Option<Link> {
        self.find(sender).zip(self.find(receiver)).filter(|&link| self.has_link(link))
    }

    /// Those who send to `agent`, in no particular order.
    pub fn senders(&self, agent: AgentIndex) -> impl Iterator<Item = AgentIndex> + '_ {
        self.graph.neighbors_directed(NodeIndex::new(agent), Direction::Incoming).map(NodeIndex::index)
    }

    /// Those whom `agent` sends to, in no particular order.
    pub fn receivers(&self, agent: AgentIndex) -> impl Iterator<Item = AgentIndex> + '_ {
        self.graph.neighbors_directed(NodeIndex::new(agent), Direction::Outgoing).map(NodeIndex::index)
    }

    /// Names that nobody has: A, B, … for legitimate agents and m1, m2, … for malicious ones.
    pub fn free_names(&self, legitimate: bool) -> impl Iterator<Item = Name> + '_ {
        let letters = ('A'..='Z').filter(move |_| legitimate).map(String::from);
        let numbered = (1..).map(move |number| format!("{}{number}", if legitimate { "L" } else { "m" }));
        letters.chain(numbered).filter(|name| self.find(name).is_none()).map(Name::from)
    }

    fn ends(&self, sender: &Name, receiver: &Name) -> Result<Link, EditError> {
        let link = (self.require(sender)?, self.require(receiver)?);
        if sender == receiver { Err(EditError::SelfLoop(sender.clone())) } else { Ok(link) }
    }

    fn add_agent(&mut self, agent: Agent) -> Result<(), EditError> {
        if self.len() >= MAX_AGENTS {
            return Err(EditError::TooManyAgents);
        } else if agent.name.trim().is_empty() {
            return Err(EditError::BlankName);
        } else if self.index_of.contains_key(&agent.name) {
            return Err(EditError::NameTaken(agent.name));
        }
        self.note_role(&agent.role)?;
        self.note(Stream::named(&agent.name));
        self.index_of.insert(agent.name.clone(), self.len());
        self.graph.add_node(agent);
        Ok(())
    }

    fn push_link(&mut self, (sender, receiver): Link) -> Result<(), EditError> {
        if self.link_count() >= MAX_LINKS {
            return Err(EditError::TooManyLinks);
        }
        self.graph.add_edge(NodeIndex::new(sender), NodeIndex::new(receiver), ());
        self.note(Stream::new((sender * MAX_AGENTS + receiver) as u64));
        Ok(())
    }

    fn note_role(&mut self, role: &Role) -> Result<(), EditError> {
        let Some(attack) = role.attack() else { return Ok(()) };
        attack.validate().map_err(EditError::BadValue)?;
        let is_plain = attack.targets().is_empty() && !attack.varies();
        self.note(if is_plain { Stream::named(attack.label()) } else { Stream::named(&format!("{attack:?}")) });
        Ok(())
    }

    fn note(&mut self, change: Stream) {
        self.fingerprint = Fingerprint(self.fingerprint.0.with(change));
    }
}

impl PartialEq for Network {
    fn eq(&self, other: &Self) -> bool {
        // Equal fingerprints are enough, and quick to compare. But different edits may also have led to the same
        // network.
        self.fingerprint == other.fingerprint
            || (self.link_count() == other.link_count()
                && self.agents().eq(other.agents())
                && self.links().eq(other.links()))
    }
}
