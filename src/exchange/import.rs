//! From a file's nodes and edges to a scene, with an account of all that was done on the way.

use std::collections::{BTreeSet, HashMap, HashSet};

use emath::{Pos2, pos2};

use super::graph::{Graph, Node};
use crate::analysis::{self, Assumptions, LegitimateSubgraph};
use crate::error::{Error, Result, ensure};
use crate::files::table::plain_name;
use crate::limits::MAX_COORDINATE;
use crate::network::layout::SPACING;
use crate::network::{self, Agent, AgentIndex, Edit, Link, Network, Observers, Recipe};
use crate::protocol::{Attack, Name, Role};
use crate::scene::{Rules, Scene, Setup};
use crate::words::{self, count, quoted, suggestion};

/// A network as its file has it.
pub struct Source {
    title: String,
    agents: Vec<Agent>,
    places: Vec<Option<Pos2>>,
    links: Vec<Link>,
    account: Vec<String>,
    unused: Option<String>,
    doubts: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ImportOptions {
    pub reverse: bool,
    pub largest_component: bool,
    pub repair: bool,
    pub malicious: Vec<String>,
    pub inject: usize,
    pub attach: f64,
    pub seed: u64,
}

impl Default for ImportOptions {
    fn default() -> Self {
        Self {
            reverse: false,
            largest_component: false,
            repair: false,
            malicious: Vec::new(),
            inject: 0,
            attach: Recipe::PAPER_ATTACH,
            seed: Rules::DEFAULT_SEED,
        }
    }
}

pub struct Import {
    pub scene: Scene,
    /// What was read, merged, dropped and renamed, and which way links point.
    pub summary: Vec<String>,
    /// A sentence that lists what the reading has left of the file, if anything.
    pub unused: Option<String>,
    /// What speaks against a reading that the user has chosen all the same.
    pub doubts: Vec<String>,
    /// The network's size, and whether Assumption 1 holds.
    pub verdict: String,
    pub assumption_holds: bool,
}

impl Import {
    /// Returns the summary, what was left unused and any doubts, one sentence or so in each line.
    pub fn lines(&self) -> Vec<String> {
        let doubts = self.doubts.iter().map(|doubt| format!("Warning: {doubt}"));
        self.summary.iter().chain(&self.unused).cloned().chain(doubts).collect()
    }
}

impl Source {
    pub(super) fn of(mut graph: Graph, doubts: Vec<String>, title: &str) -> Result<Self> {
        graph.drop_groups();
        if graph.y_runs_upwards {
            for node in &mut graph.nodes {
                node.y = node.y.map(|y| 0.0 - y);
            }
        }
        ensure(!graph.nodes.is_empty(), || format!("The file has no nodes (read as {}).", graph.format.noun()))?;
        let mut account = graph.take_account();
        let names = unique_names(&graph.nodes, &mut account);
        let roles = roles(&graph.nodes, &mut account)?;
        let places = places(&graph.nodes, &mut account);
        let agents = names.into_iter().zip(roles).map(|(name, role)| Agent { name, role }).collect();
        Ok(Self {
            title: title.into(),
            agents,
            places,
            unused: graph.unused.sentence(),
            links: graph.links,
            account,
            doubts,
        })
    }

    pub fn import(&self, options: &ImportOptions) -> Result<Import> {
        let mut summary = self.account.clone();
        let links: Vec<Link> = self.links.iter().map(|&(a, b)| if options.reverse { (b, a) } else { (a, b) }).collect();
        summary.push(match options.reverse {
            false => "Direction: the file's i → j means that i sends to j, so j hears and judges i.".into(),
            true => "Direction reversed: the file's i → j means that i listens to j and judges it.".into(),
        });
        let mut kept = Vec::from_iter(0..self.agents.len());
        if options.largest_component {
            kept = self.largest_component(&links);
            let dropped = count(self.agents.len() - kept.len(), "agent");
            summary.push(format!("Kept the largest strongly connected component, and dropped {dropped}."));
        }
        let renumbered = |agent| kept.binary_search(&agent).ok();
        let links = links.into_iter().filter_map(|(sender, receiver)| renumbered(sender).zip(renumbered(receiver)));
        let mut network = Network::from_indices(kept.iter().map(|&agent| self.agents[agent].clone()).collect(), links)?;

        for name in &options.malicious {
            let name = self.kept_name(name, &network)?;
            network.apply(&Edit::SetRole(name, Role::Malicious(Attack::Invert)))?;
        }
        let liars =
            network::inject(&network, options.inject, &Attack::Invert, &Observers::Each(options.attach), options.seed)?;
        for edit in &liars {
            network.apply(edit)?;
        }
        if options.inject > 0 {
            summary.push(format!("Injected {}.", count(options.inject, "liar")));
        }
        if options.repair {
            let missing = analysis::repair(&network, &LegitimateSubgraph::of(&network), |_| 0.0);
            for &link in &missing {
                let (sender, receiver) = network.link_names(link);
                network.apply(&Edit::AddLink(sender, receiver))?;
            }
            summary.push(format!("Repaired with {}.", count(missing.len(), "new link")));
        }

        let (verdict, assumption_holds) = verdict(&network);
        let mut scene = Scene::new(&self.title, Setup::new(network).with_seed(options.seed));
        for (agent, place) in kept.iter().filter_map(|&agent| Some((agent, self.places[agent]?))) {
            scene.placement.put(&self.agents[agent].name, place);
        }
        Ok(Import {
            scene,
            summary,
            unused: self.unused.clone(),
            doubts: self.doubts.clone(),
            verdict,
            assumption_holds,
        })
    }

    /// Returns the largest strongly connected component of the legitimate agents, with the liars that its agents
    /// observe.
    fn largest_component(&self, links: &[Link]) -> Vec<AgentIndex> {
        let legitimate: Vec<_> =
            (0..self.agents.len()).filter(|&agent| self.agents[agent].role.is_legitimate()).collect();
        let rank = |agent| legitimate.binary_search(&agent).ok();
        let among = links.iter().filter_map(|&(sender, receiver)| rank(sender).zip(rank(receiver)));
        let component: BTreeSet<_> =
            analysis::largest_component(legitimate.len(), among).iter().map(|&it| legitimate[it]).collect();
        let liars = links.iter().filter(|(sender, receiver)| rank(*sender).is_none() && component.contains(receiver));
        liars.map(|link| link.0).collect::<BTreeSet<_>>().union(&component).copied().collect()
    }

    fn kept_name(&self, typed: &str, network: &Network) -> Result<Name> {
        if let Some(agent) = network.find(typed).or_else(|| network.find(&plain_name(typed.trim()))) {
            return Ok(network.name(agent).clone());
        }
        let names = || self.agents.iter().map(|agent| &*agent.name);
        Err(Error::new(match names().any(|name| name == typed) {
            true => format!("{} is outside the largest component, so it cannot be malicious in it.", quoted(typed)),
            false => {
                format!("There is no agent called {} to make malicious.{}", quoted(typed), suggestion(typed, names()))
            }
        }))
    }
}

fn verdict(network: &Network) -> (String, bool) {
    let subgraph = LegitimateSubgraph::of(network);
    let assumptions = Assumptions::of(network, &subgraph, &Default::default());
    let (agents, links) = (count(network.len(), "agent"), count(network.link_count(), "link"));
    let size = format!("The scene has {agents} ({}) and {links}.", count(network.malicious().count(), "liar"));
    if assumptions.connectivity_holds() {
        return (format!("{size} Assumption 1 holds."), true);
    }
    let largest = count(assumptions.largest_group, "honest agent");
    let causes = [
        (!assumptions.strongly_connected()).then(|| format!("the largest strongly connected component has {largest}")),
        (!assumptions.unobserved.is_empty())
            .then(|| format!("no honest agent hears {}", words::list(network.names(&assumptions.unobserved), 3))),
    ];
    let causes = causes.into_iter().flatten().collect::<Vec<_>>().join(", and ");
    let repair = count(analysis::repair(network, &subgraph, |_| 0.0).len(), "new link");
    (format!("{size} Assumption 1 fails: {causes}. {repair} would repair it."), false)
}

/// Names each node by its label, or else its name or its id. The second node with the same label becomes "label (2)".
fn unique_names(nodes: &[Node], account: &mut Vec<String>) -> Vec<Name> {
    let labels: Vec<String> = nodes.iter().map(|node| plain_name(node.shown_name()).into_owned()).collect();
    let reserved: HashSet<&str> = labels.iter().map(String::as_str).collect();
    let mut uses = HashMap::<&str, usize>::new();
    let mut renamed = Vec::new();
    let mut names: Vec<Name> = Vec::with_capacity(nodes.len());
    for label in labels.iter().map(String::as_str) {
        let uses = uses.entry(label).or_default();
        *uses += 1;
        if *uses == 1 {
            names.push(label.into());
            continue;
        }
        while reserved.contains(format!("{label} ({uses})").as_str()) {
            *uses += 1;
        }
        let name = format!("{label} ({uses})");
        names.push(name.as_str().into());
        renamed.push(name);
    }
    let mut plain = HashSet::new();
    let mut lookalikes = Vec::new();
    for name in &names {
        if !plain.insert(name.to_lowercase().trim_end_matches(['.', ' ']).to_owned()) {
            lookalikes.push(name.to_string());
        }
    }
    let notes = [
        ("Kept apart from a name that differs only in case or a full stop", lookalikes),
        ("Renamed, since another node has the label", renamed),
    ];
    for (what, agents) in notes.into_iter().filter(|(_, agents)| !agents.is_empty()) {
        account.push(format!("{what}: {}.", words::list(agents, 3)));
    }
    names
}

fn roles(nodes: &[Node], account: &mut Vec<String>) -> Result<Vec<Role>> {
    let mut unknown = BTreeSet::new();
    let mut roles = Vec::with_capacity(nodes.len());
    for node in nodes {
        let said = node.role.as_ref().map(|role| role_named(role, node)).transpose()?.flatten();
        roles.push(match (said, node.malicious) {
            (Some(role), Some(is_malicious)) if role.is_legitimate() == is_malicious => {
                let [id, role] = [&node.id, node.role.as_deref().unwrap_or("")].map(quoted);
                let cause = format!("The node {id} has the role {role}, but malicious is {is_malicious}. Correct one.");
                return Err(Error::new(cause));
            }
            (Some(role), _) => role,
            (None, Some(true)) => liar(node)?,
            (None, Some(false)) => Role::Legitimate,
            (None, None) => {
                unknown.extend(node.role.as_deref().map(quoted));
                Role::Legitimate
            }
        });
    }
    if !unknown.is_empty() {
        account.push(format!("Took unknown roles as legitimate: {}.", words::list(&unknown, 3)));
    }
    Ok(roles)
}

/// Returns the role that a word stands for, or `None` if the word says nothing about honesty.
fn role_named(role: &str, node: &Node) -> Result<Option<Role>> {
    Ok(match role.to_lowercase().as_str() {
        "legitimate" | "legit" | "honest" | "good" | "benign" => Some(Role::Legitimate),
        "malicious" | "liar" | "attacker" | "bad" => Some(liar(node)?),
        _ => plain_attack(role).map(Role::Malicious).or_else(|| ron::from_str(role).ok()),
    })
}

fn liar(node: &Node) -> Result<Role> {
    let Some(attack) = &node.attack else { return Ok(Role::Malicious(Attack::Invert)) };
    let known = plain_attack(attack).or_else(|| ron::from_str(attack).ok());
    let unknown = || Error::new(format!("The node {} has the unknown attack {}.", quoted(&node.id), quoted(attack)));
    known.map(Role::Malicious).ok_or_else(unknown)
}

fn plain_attack(name: &str) -> Option<Attack> {
    let plain = [Attack::Invert, Attack::Praise, Attack::Smear, Attack::Random];
    plain.into_iter().find(|attack| attack.label().eq_ignore_ascii_case(name))
}

/// The file's positions, scaled only where they are too crowded or too far out to edit among.
fn places(nodes: &[Node], account: &mut Vec<String>) -> Vec<Option<Pos2>> {
    let points: Vec<(f64, f64)> = nodes.iter().filter_map(|node| node.x.zip(node.y)).collect();
    let span = |axis: fn(&(f64, f64)) -> f64| {
        points.iter().map(axis).fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), it| (low.min(it), high.max(it)))
    };
    let ((left, right), (top, bottom)) = (span(|point| point.0), span(|point| point.1));
    let gap = (right - left).max(bottom - top) / (points.len() as f64).sqrt();
    let is_far_out = [left, right, top, bottom].iter().any(|edge| edge.abs() > MAX_COORDINATE.into());
    let (scale, origin) = match gap {
        _ if points.is_empty() => return vec![None; nodes.len()],
        0.0 if points.len() == 1 => (1.0, (0.0, 0.0)),
        _ if !gap.is_normal() => {
            account.push("Dropped the positions, which do not tell the nodes apart.".into());
            return vec![None; nodes.len()];
        }
        _ if gap < 10.0 || is_far_out => (1.5 * f64::from(SPACING) / gap, (left, top)),
        _ => (1.0, (0.0, 0.0)),
    };
    account.push(format!("Kept the positions of {}.", count(points.len(), "node")));
    let place = |node: &Node| Some(pos2(((node.x? - origin.0) * scale) as f32, ((node.y? - origin.1) * scale) as f32));
    nodes.iter().map(place).collect()
}
