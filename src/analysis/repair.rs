//! Finds the links that would restore Assumption 1, and the links whose loss would break it.

use super::LegitimateSubgraph;
use super::subgraph::distances;
use crate::network::{AgentIndex, Link, Network};
use crate::pausable::pause;

/// The fewest new links that restore Assumption 1. Where it has a free choice, it takes the link of least `length`.
pub fn repair(network: &Network, subgraph: &LegitimateSubgraph, length: impl Fn(Link) -> f32) -> Vec<Link> {
    let shortest = |senders: &[AgentIndex], receivers: &[AgentIndex]| {
        let links =
            senders.iter().take(50).flat_map(|&sender| receivers.iter().map(move |&receiver| (sender, receiver)));
        links.min_by(|&a, &b| length(a).total_cmp(&length(b)))
    };
    let components = subgraph.components();
    let joins = augment(&Condensation::of(subgraph, &components));
    let hidden = network.malicious().filter(|&liar| subgraph.receivers[liar].is_empty());
    let exposing = hidden.filter_map(|liar| shortest(&[liar], &subgraph.members));
    exposing.chain(joins.into_iter().filter_map(|(from, to)| shortest(&components[from], &components[to]))).collect()
}

struct Condensation {
    next: Vec<Vec<usize>>,
    sources: Vec<usize>,
}

impl Condensation {
    fn of(subgraph: &LegitimateSubgraph, components: &[Vec<AgentIndex>]) -> Self {
        let mut component_of = vec![0; subgraph.senders.len()];
        for (index, component) in components.iter().enumerate() {
            for &agent in component {
                component_of[agent] = index;
            }
        }
        let mut next = vec![Vec::new(); components.len()];
        let mut is_source = vec![true; components.len()];
        for (from, to) in subgraph.links().map(|(sender, receiver)| (component_of[sender], component_of[receiver])) {
            if from != to {
                next[from].push(to);
                is_source[to] = false;
            }
        }
        Self { next, sources: (0..components.len()).filter(|&component| is_source[component]).collect() }
    }
}

/// Eswaran and Tarjan's augmentation: max(sources, sinks) links between components.
fn augment(graph: &Condensation) -> Vec<(usize, usize)> {
    if graph.next.len() == 1 {
        return Vec::new();
    }
    // Pair sources with sinks along disjoint paths. A search must stop at its first sink and mark only what it
    // entered: then each spare source reaches a paired sink, and each spare sink is reached from a paired source.
    let mut entered = vec![false; graph.next.len()];
    let (mut pairs, mut spare_sources) = (Vec::new(), Vec::new());
    for &source in &graph.sources {
        let mut stack = vec![source];
        let mut sink = None;
        while sink.is_none()
            && let Some(component) = stack.pop()
        {
            if !entered[component] {
                entered[component] = true;
                stack.extend(&graph.next[component]);
                sink = graph.next[component].is_empty().then_some(component);
            }
        }
        match sink {
            Some(sink) => pairs.push((source, sink)),
            None => spare_sources.push(source),
        }
    }
    let spare_sinks: Vec<usize> = (0..entered.len()).filter(|&it| graph.next[it].is_empty() && !entered[it]).collect();
    let cycle = (0..pairs.len()).map(|pair| (pairs[pair].1, pairs[(pair + 1) % pairs.len()].0));
    let spares = (0..spare_sinks.len().max(spare_sources.len())).map(|spare| {
        (*spare_sinks.get(spare).unwrap_or(&pairs[0].1), *spare_sources.get(spare).unwrap_or(&pairs[0].0))
    });
    cycle.chain(spares).collect()
}

/// The links whose loss would hide a liar, or part legitimate agents that now reach each other.
pub async fn critical_links(network: &Network, subgraph: &LegitimateSubgraph) -> Vec<Link> {
    let only_observer =
        |liar: AgentIndex| if let [observer] = subgraph.receivers[liar][..] { Some((liar, observer)) } else { None };
    let mut critical: Vec<Link> = network.malicious().filter_map(only_observer).collect();
    for component in subgraph.components().iter().filter(|component| component.len() > 1) {
        let inside = |agent: AgentIndex| component.binary_search(&agent).is_ok();
        for (next, previous, forwards) in
            [(&subgraph.receivers, &subgraph.senders, true), (&subgraph.senders, &subgraph.receivers, false)]
        {
            // A critical link lies on every tree of shortest paths, so it is enough to test one incoming link for each
            // agent.
            let distance = distances(next, &component[..1], |(_, to)| inside(to));
            for &agent in &component[1..] {
                let mut no_farther =
                    previous[agent].iter().filter(|&&other| inside(other) && distance[other] <= distance[agent]);
                // If two links lead in from agents that are no farther from the root, either can replace the other, so
                // neither is critical.
                let (Some(&parent), None) = (no_farther.next(), no_farther.next()) else { continue };
                pause().await;
                if distances(next, &component[..1], |step| step != (parent, agent))[agent].is_none() {
                    critical.push(if forwards { (parent, agent) } else { (agent, parent) });
                }
            }
        }
    }
    critical.sort_unstable();
    critical.dedup();
    critical
}
