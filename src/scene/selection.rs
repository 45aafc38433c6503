//! What the viewer has selected.

use serde::{Deserialize, Serialize};

use crate::network::{AgentIndex, Link, Network};
use crate::protocol::Name;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Selection {
    #[default]
    Nothing,
    Agent(Name),
    /// The link from the first agent to the second.
    Link(Name, Name),
    /// The first agent's opinion of the second.
    Opinion(Name, Name),
}

impl Selection {
    /// Returns the agent whose opinions "What … thinks" shows.
    pub fn observer(&self, network: &Network) -> Option<AgentIndex> {
        let (Self::Agent(name) | Self::Link(_, name) | Self::Opinion(name, _)) = self else { return None };
        network.find(name)
    }

    /// Returns the agent that "What each thinks of …" is about.
    pub fn subject(&self, network: &Network) -> Option<AgentIndex> {
        network.find(self.subject_name()?)
    }

    pub fn subject_name(&self) -> Option<&Name> {
        let (Self::Agent(name) | Self::Link(name, _) | Self::Opinion(_, name)) = self else { return None };
        Some(name)
    }

    pub fn names(&self) -> Vec<&Name> {
        match self {
            Self::Nothing => Vec::new(),
            Self::Agent(name) => vec![name],
            Self::Link(one, other) | Self::Opinion(one, other) => vec![one, other],
        }
    }

    pub fn names_mut(&mut self) -> Vec<&mut Name> {
        match self {
            Self::Nothing => Vec::new(),
            Self::Agent(name) => vec![name],
            Self::Link(one, other) | Self::Opinion(one, other) => vec![one, other],
        }
    }

    pub fn link(&self, network: &Network) -> Option<Link> {
        if let Self::Link(sender, receiver) = self { network.find_link(sender, receiver) } else { None }
    }
}
