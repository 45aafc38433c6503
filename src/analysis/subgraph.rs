//! The subgraph of legitimate agents, along which the truth travels.

use std::collections::VecDeque;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use crate::network::{AgentIndex, Link, Network};

/// The links into legitimate agents. `receivers` and `senders` are indexed by agent, and every list holds legitimate
/// agents only.
pub struct LegitimateSubgraph {
    pub members: Vec<AgentIndex>,
    /// The legitimate agents that each agent, of either kind, sends to.
    pub receivers: Vec<Vec<AgentIndex>>,
    /// The legitimate agents that each legitimate agent hears.
    pub senders: Vec<Vec<AgentIndex>>,
}

impl LegitimateSubgraph {
    pub fn of(network: &Network) -> Self {
        let mut receivers = vec![Vec::new(); network.len()];
        let mut senders = receivers.clone();
        for (sender, receiver) in network.links().filter(|link| network.is_legitimate(link.1)) {
            receivers[sender].push(receiver);
            if network.is_legitimate(sender) {
                senders[receiver].push(sender);
            }
        }
        Self { members: network.legitimate().collect(), receivers, senders }
    }

    pub fn links(&self) -> impl Iterator<Item = Link> + '_ {
        self.members.iter().flat_map(|&sender| self.receivers[sender].iter().map(move |&receiver| (sender, receiver)))
    }

    /// The strongly connected components, largest first.
    pub fn components(&self) -> Vec<Vec<AgentIndex>> {
        let mut all = components(self.senders.len(), self.links());
        all.retain(|component| self.members.binary_search(&component[0]).is_ok());
        all
    }

    /// D_q: those who observe `subject`, and itself if it is legitimate.
    pub fn observers(&self, subject: AgentIndex) -> Vec<AgentIndex> {
        let mut observers = self.receivers[subject].clone();
        observers.extend(self.members.binary_search(&subject).map(|_| subject));
        observers.sort_unstable();
        observers
    }
}

/// Each agent's distance from `starts` along `next`, using only the steps that `may_step` allows.
pub fn distances(next: &[Vec<AgentIndex>], starts: &[AgentIndex], may_step: impl Fn(Link) -> bool) -> Vec<Option<u32>> {
    let mut distance = vec![None; next.len()];
    let mut queue: VecDeque<_> = starts.iter().map(|&start| (start, 0)).collect();
    for &start in starts {
        distance[start] = Some(0);
    }
    while let Some((agent, steps)) = queue.pop_front() {
        for &other in &next[agent] {
            if distance[other].is_none() && may_step((agent, other)) {
                distance[other] = Some(steps + 1);
                queue.push_back((other, steps + 1));
            }
        }
    }
    distance
}

/// The largest strongly connected component of any graph, in ascending order.
pub fn largest_component(agents: usize, links: impl Iterator<Item = Link>) -> Vec<AgentIndex> {
    components(agents, links).into_iter().next().unwrap_or_default()
}

fn components(agents: usize, links: impl Iterator<Item = Link>) -> Vec<Vec<AgentIndex>> {
    let mut graph = DiGraph::<(), (), usize>::from_edges(links);
    while graph.node_count() < agents {
        graph.add_node(());
    }
    // Kosaraju's is the one that petgraph implements without recursion.
    let indices = |component: Vec<NodeIndex<usize>>| component.into_iter().map(NodeIndex::index).collect();
    let mut all: Vec<Vec<AgentIndex>> = kosaraju_scc(&graph).into_iter().map(indices).collect();
    for component in &mut all {
        component.sort_unstable();
    }
    all.sort_by_key(|component| (std::cmp::Reverse(component.len()), component[0]));
    all
}
