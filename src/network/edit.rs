//! The ways in which a network changes.

use std::fmt;

use petgraph::graph::NodeIndex;
use serde::{Deserialize, Serialize};

use super::radio::{Radio, Route};
use super::{Agent, AgentIndex, Network};
use crate::error::Error;
use crate::limits::{MAX_AGENTS, MAX_LINKS};
use crate::protocol::{Name, Role, Stream};
use crate::words::{amount, grouped, quoted, short};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Edit {
    /// Adds a link from the first agent, the sender, to the second, the receiver.
    AddLink(Name, Name),
    RemoveLink(Name, Name),
    AddAgent(Agent),
    RemoveAgent(Name),
    SetRole(Name, Role),
    /// In a radio world, sets how far the agent reaches.
    SetRange(Name, f64),
    /// In a radio world, puts the agent on the first point of this route.
    SetRoute(Name, Route),
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum EditError {
    #[error("There is no agent called {}.", quoted(.0))]
    UnknownAgent(Name),
    #[error("There is already an agent called {}.", quoted(.0))]
    NameTaken(Name),
    #[error("An agent's name cannot be empty.")]
    BlankName,
    #[error("{} cannot link to itself: every agent hears itself already.", quoted(.0))]
    SelfLoop(Name),
    #[error("The link {} → {} exists already.", quoted(.0), quoted(.1))]
    LinkExists(Name, Name),
    #[error("There is no link {} → {}.", quoted(.0), quoted(.1))]
    NoSuchLink(Name, Name),
    #[error("A network needs at least one honest agent.")]
    NoLegitimateAgent,
    #[error("That is past the limit of {} agents.", grouped(MAX_AGENTS))]
    TooManyAgents,
    #[error("That is past the limit of {} links.", grouped(MAX_LINKS))]
    TooManyLinks,
    #[error("{0}")]
    BadValue(Error),
    #[error("In a radio world, links come from places and ranges, so none can be drawn or cut.")]
    LinksComeFromRadio,
    #[error("Only a scene with a radio has ranges and routes.")]
    NoRadio,
    #[error("{} has no route. With a radio every agent needs one, if only of a single point.", quoted(.0))]
    NoRoute(Name),
}

impl From<EditError> for Error {
    fn from(error: EditError) -> Self {
        Self::new(error)
    }
}

#[cfg(test)]
thread_local! {
    /// Counts the edits that this thread has applied to any network, for the tests of how work grows.
    pub static EDITS_APPLIED: std::cell::Cell<usize> = const { std::cell::Cell::new(0) };
}

impl Network {
    /// Applies an edit. If the edit fails, the network stays as it was.
    pub fn apply(&mut self, edit: &Edit) -> Result<(), EditError> {
        #[cfg(test)]
        EDITS_APPLIED.set(EDITS_APPLIED.get() + 1);
        match edit {
            Edit::AddAgent(agent) => self.add_agent(agent.clone())?,
            Edit::AddLink(sender, receiver) => {
                let link = self.ends(sender, receiver)?;
                if self.has_link(link) {
                    return Err(EditError::LinkExists(sender.clone(), receiver.clone()));
                }
                self.push_link(link)?;
            }
            Edit::RemoveLink(sender, receiver) => {
                let (from, to) = self.ends(sender, receiver)?;
                let edge = self.graph.find_edge(NodeIndex::new(from), NodeIndex::new(to));
                self.graph.remove_edge(edge.ok_or_else(|| EditError::NoSuchLink(sender.clone(), receiver.clone()))?);
                self.note(Stream::named("cut").with(Stream::named(sender)).with(Stream::named(receiver)));
            }
            Edit::RemoveAgent(name) => {
                let gone = self.require(name)?;
                self.ensure_another_legitimate(gone)?;
                // `remove_node` would move the last agent into the gap; users expect the order to stay.
                let keep = |node: NodeIndex, agent: &Agent| (node.index() != gone).then(|| agent.clone());
                self.graph = self.graph.filter_map(keep, |_, ()| Some(()));
                self.index_of.remove(name);
                for index in self.index_of.values_mut().filter(|index| **index > gone) {
                    *index -= 1;
                }
                self.note(Stream::named("remove").with(Stream::named(name)));
            }
            Edit::SetRole(name, role) => {
                let agent = self.require(name)?;
                if !role.is_legitimate() {
                    self.ensure_another_legitimate(agent)?;
                }
                self.note_role(role)?;
                self.note(Stream::named("turn").with(Stream::named(name)));
                self.graph[NodeIndex::new(agent)].role = role.clone();
            }
            // A network has no ranges and no routes, so these are only checked here. A `Fleet` makes them.
            Edit::SetRange(name, range) => {
                self.require(name)?;
                Radio::check_range(name, *range).map_err(EditError::BadValue)?;
            }
            Edit::SetRoute(name, route) => {
                self.require(name)?;
                route.validate(name).map_err(EditError::BadValue)?;
            }
        }
        Ok(())
    }

    /// The network as it would be after `edits`.
    pub fn edited(&self, edits: &[Edit]) -> Result<Self, EditError> {
        let mut network = self.clone();
        for edit in edits {
            network.apply(edit)?;
        }
        Ok(network)
    }

    fn ensure_another_legitimate(&self, agent: AgentIndex) -> Result<(), EditError> {
        self.legitimate().any(|other| other != agent).then_some(()).ok_or(EditError::NoLegitimateAgent)
    }
}

impl Edit {
    /// The agent that this edit brings into the network.
    pub fn newcomer(&self) -> Option<&Agent> {
        if let Self::AddAgent(agent) = self { Some(agent) } else { None }
    }

    pub fn is_of_a_link(&self) -> bool {
        matches!(self, Self::AddLink(..) | Self::RemoveLink(..))
    }

    /// The agent whose range or route this edit sets.
    pub fn robot_name(&self) -> Option<&Name> {
        if let Self::SetRange(name, _) | Self::SetRoute(name, _) = self { Some(name) } else { None }
    }

    /// The agents that must exist for this edit to apply.
    pub fn mentions(&self) -> Vec<&Name> {
        match self {
            Self::AddLink(sender, receiver) | Self::RemoveLink(sender, receiver) => vec![sender, receiver],
            Self::RemoveAgent(name) | Self::SetRole(name, _) | Self::SetRange(name, _) | Self::SetRoute(name, _) => {
                vec![name]
            }
            Self::AddAgent(_) => Vec::new(),
        }
    }

    /// The role that this edit gives to an agent.
    pub fn role(&self) -> Option<&Role> {
        match self {
            Self::AddAgent(Agent { role, .. }) | Self::SetRole(_, role) => Some(role),
            _ => None,
        }
    }

    /// The name of one gesture's edits, as in the Edit menu.
    pub fn describe_all(edits: &[Self]) -> String {
        match edits {
            [only] => only.to_string(),
            [Self::RemoveLink(a, b), Self::AddLink(c, d)] if (a, b) == (d, c) => {
                format!("Reverse {} → {}", short(a), short(b))
            }
            [Self::RemoveLink(..), Self::AddLink(c, d)] => format!("Rewire to {} → {}", short(c), short(d)),
            _ => match edits.iter().filter_map(Self::newcomer).count() {
                0 if edits.iter().all(|edit| matches!(edit, Self::AddLink(..))) => format!("Add {} links", edits.len()),
                0 => format!("Make {} edits", edits.len()),
                1 => edits[0].to_string(),
                agents => format!("Add {agents} agents"),
            },
        }
    }
}

impl fmt::Display for Edit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::AddLink(sender, receiver) => write!(out, "Link {} → {}", short(sender), short(receiver)),
            Self::RemoveLink(sender, receiver) => write!(out, "Cut {} → {}", short(sender), short(receiver)),
            Self::AddAgent(agent) => write!(out, "Add {}, {}", short(&agent.name), agent.role),
            Self::RemoveAgent(name) => write!(out, "Delete {}", short(name)),
            Self::SetRole(name, Role::Legitimate) => write!(out, "Turn {} honest", short(name)),
            Self::SetRole(name, liar) => write!(out, "Turn {} into {liar}", short(name)),
            Self::SetRange(name, range) => write!(out, "Give {} the range {}", short(name), amount(*range)),
            Self::SetRoute(name, route) if route.length() == 0.0 => write!(out, "Move {}", short(name)),
            Self::SetRoute(name, _) => write!(out, "Set {}'s route", short(name)),
        }
    }
}
