//! The links that are worth trying, where there are too many to try them all. The most promising come first.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::{Overview, Spread, critical_links, repair};
use crate::network::{AgentIndex, Link, Network};
use crate::pausable::pause;

/// The most subjects whose longest chains are searched for promising links.
const MOST_SUBJECTS: usize = 400;
/// Finding all critical links takes time with the square of the network's size.
const MOST_LINKS_TO_CHECK: usize = 50_000;

/// Returns how many new links could lead to a legitimate agent. No other link changes any opinion.
pub fn possible_links(network: &Network, overview: &Overview) -> usize {
    overview.subgraph.members.len() * (network.len() - 1) - possible_cuts(overview)
}

pub fn possible_cuts(overview: &Overview) -> usize {
    overview.subgraph.receivers.iter().map(Vec::len).sum()
}

/// Returns the new links that are worth trying. These are all possible links if there are no more than `most`.
/// Otherwise the links of a repair come first, and then shortcuts along the longest chains.
pub async fn promising_links(network: &Network, overview: &Overview, most: usize) -> Vec<Link> {
    let subgraph = &overview.subgraph;
    let is_new = |&(sender, receiver): &Link| sender != receiver && !network.has_link((sender, receiver));
    let all = (0..network.len()).flat_map(|sender| subgraph.members.iter().map(move |&receiver| (sender, receiver)));
    if possible_links(network, overview) <= most {
        return all.filter(is_new).collect();
    }
    let mut links = repair(network, subgraph, |_| 0.0);
    links.truncate(most / 2);
    for (subject, Spread { chain, .. }) in slowest_subjects(network, overview).await {
        match chain[..] {
            // Nobody observes it, so any observer will do.
            [] => links.extend(evenly(&subgraph.members, most / 2).map(|observer| (subject, observer))),
            [observer, .., farthest] => {
                let halfway = chain[chain.len() / 2];
                links.extend([(observer, halfway), (subject, halfway), (subject, farthest), (observer, farthest)]);
            }
            [_] => {}
        }
    }
    first_distinct(links.into_iter().chain(all).filter(is_new), most)
}

/// Returns the cuts that are worth trying. These are all possible cuts if there are no more than `most`. Otherwise
/// critical links come first, and then links on the longest chains.
pub async fn promising_cuts(network: &Network, overview: &Overview, most: usize) -> Vec<Link> {
    let subgraph = &overview.subgraph;
    let all = network.links().filter(|link| network.is_legitimate(link.1));
    if possible_cuts(overview) <= most {
        return all.collect();
    }
    let mut links = Vec::new();
    if network.link_count() <= MOST_LINKS_TO_CHECK {
        links.extend(evenly(&critical_links(network, subgraph).await, most / 2));
    }
    for (subject, Spread { chain, .. }) in slowest_subjects(network, overview).await {
        links.extend(chain.first().map(|&observer| (subject, observer)));
        links.extend(chain.windows(2).take(2).map(|step| (step[0], step[1])));
    }
    first_distinct(links.into_iter().filter(|&link| network.has_link(link)).chain(all), most)
}

/// Takes the subjects with the fewest observers, and returns them with the most hops first. Among equals, liars come
/// first, because they start out trusted.
async fn slowest_subjects(network: &Network, overview: &Overview) -> Vec<(AgentIndex, Spread)> {
    let subgraph = &overview.subgraph;
    let mut subjects: Vec<AgentIndex> = (0..network.len()).collect();
    subjects.sort_by_key(|&subject| subgraph.receivers[subject].len());
    subjects.truncate(MOST_SUBJECTS);
    let mut spreads = Vec::new();
    for subject in subjects {
        spreads.push((subject, Spread::of(subgraph, subject)));
        pause().await;
    }
    spreads.sort_by_key(|(subject, spread)| {
        (Reverse(spread.subject.hops().unwrap_or(u32::MAX)), network.is_legitimate(*subject))
    });
    spreads
}

/// Returns at most `most` items, spread evenly over the list.
fn evenly<T: Copy>(items: &[T], most: usize) -> impl Iterator<Item = T> + '_ {
    items.iter().copied().step_by(items.len().div_ceil(most.max(1)).max(1))
}

fn first_distinct(links: impl Iterator<Item = Link>, most: usize) -> Vec<Link> {
    let mut seen = HashSet::new();
    let mut kept = Vec::new();
    for link in links {
        if kept.len() == most {
            break;
        }
        if seen.insert(link) {
            kept.push(link);
        }
    }
    kept
}
