//! The paper's random networks, and injecting liars into any network.

use std::fmt;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use rand_distr::{Bernoulli, Distribution};
use rand_pcg::Pcg64Mcg;
use strum::VariantArray;

use super::{Agent, Edit, EditError, Link, Network};
use crate::error::{Error, Result, ensure};
use crate::limits::{MAX_AGENTS, MAX_LINKS};
use crate::protocol::{Attack, Name, Role, Stream};

/// After this many random draws that gave a liar no observer, `attach` is reported as too small.
const MAX_WASTED_TOSSES: usize = 100_000_000;
/// The most Erdős–Rényi networks that are drawn in search of a strongly connected one. At the paper's p, at least two
/// draws in five are strongly connected.
const MAX_REDRAWS: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, VariantArray)]
pub enum Topology {
    Cyclic,
    ErdosRenyi,
}

impl Topology {
    /// Its name in commands and tables.
    pub fn key(self) -> &'static str {
        match self {
            Self::Cyclic => "cyclic",
            Self::ErdosRenyi => "erdos-renyi",
        }
    }
}

impl fmt::Display for Topology {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Cyclic => "Cyclic",
            Self::ErdosRenyi => "Erdős–Rényi",
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Recipe {
    pub topology: Topology,
    pub legitimate: usize,
    pub malicious: usize,
    /// The probability that a given malicious agent sends to a given legitimate one.
    pub attach: f64,
}

impl Recipe {
    /// The value of `attach` that reproduces the paper's tables. The paper itself names no value.
    pub const PAPER_ATTACH: f64 = 0.2;

    /// The paper's proportions: three liars to every two legitimate agents.
    pub fn paper(topology: Topology, legitimate: usize) -> Self {
        Self { topology, legitimate, malicious: legitimate * 3 / 2, attach: Self::PAPER_ATTACH }
    }

    pub fn validate(&self) -> Result<()> {
        check_numbers(self.legitimate, self.malicious)?;
        Attacher::new(self.attach, self.legitimate, self.malicious).map(drop)
    }

    pub fn generate(&self, seed: u64) -> Result<Network> {
        self.validate()?;
        let mut luck = Stream::new(seed).with(Stream::named("network")).generator(0);
        let mut links = match self.topology {
            _ if self.legitimate == 1 => Vec::new(),
            Topology::Cyclic => (0..self.legitimate).map(|agent| (agent, (agent + 1) % self.legitimate)).collect(),
            Topology::ErdosRenyi => erdos_renyi(self.legitimate, &mut luck)?,
        };
        let mut attacher = Attacher::new(self.attach, self.legitimate, self.malicious)?;
        for liar in self.legitimate..self.legitimate + self.malicious {
            links.extend(attacher.observers(&mut luck)?.into_iter().map(|observer| (liar, observer)));
        }
        Ok(Network::from_indices(numbered_agents(self.legitimate, self.malicious), links)?)
    }
}

pub(super) fn check_numbers(legitimate: usize, malicious: usize) -> Result<()> {
    ensure(legitimate > 0, || EditError::NoLegitimateAgent)?;
    ensure(legitimate.saturating_add(malicious) <= MAX_AGENTS, || EditError::TooManyAgents)
}

/// Returns the agents of a generated network, the legitimate ones first.
pub(super) fn numbered_agents(legitimate: usize, malicious: usize) -> Vec<Agent> {
    let name = |index: usize| match legitimate {
        ..=26 => char::from(b'A' + index as u8).to_string(),
        _ => (index + 1).to_string(),
    };
    let honest = (0..legitimate).map(|index| Agent::new(name(index), Role::Legitimate));
    let liars = (1..=malicious).map(|number| Agent::new(format!("m{number}"), Role::Malicious(Attack::Invert)));
    honest.chain(liars).collect()
}

impl fmt::Display for Recipe {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}, {} + {}", self.topology, self.legitimate, self.malicious)
    }
}

fn erdos_renyi(agents: usize, luck: &mut Pcg64Mcg) -> Result<Vec<Link>> {
    let coin = Bernoulli::new(2.0 * libm::log(agents as f64) / agents as f64).map_err(Error::new)?;
    for _ in 0..MAX_REDRAWS {
        let mut links = Vec::new();
        for sender in 0..agents {
            for receiver in 0..agents {
                if receiver != sender && coin.sample(luck) {
                    links.push((sender, receiver));
                }
            }
        }
        let graph = DiGraph::<(), (), usize>::from_edges(&links);
        if graph.node_count() == agents && kosaraju_scc(&graph).len() == 1 {
            return Ok(links);
        }
    }
    Err(Error::new(format!("No strongly connected network came up in {MAX_REDRAWS} draws. Try another seed.")))
}

/// Draws each liar's observers, again and again until it has one.
struct Attacher {
    coin: Bernoulli,
    candidates: usize,
    wasted_tosses: usize,
}

impl Attacher {
    fn new(attach: f64, candidates: usize, liars: usize) -> Result<Self> {
        let coin = Bernoulli::new(attach)
            .map_err(|_| Error::new(format!("attach is a probability, so it must lie in [0, 1], not {attach}.")))?;
        ensure(attach > 0.0 || liars == 0, || "With attach 0, no honest agent can hear a liar. Raise attach.")?;
        ensure(attach * (candidates * liars) as f64 <= MAX_LINKS as f64, || {
            format!("{} Lower attach, or use fewer agents.", EditError::TooManyLinks)
        })?;
        Ok(Self { coin, candidates, wasted_tosses: 0 })
    }

    fn observers(&mut self, luck: &mut Pcg64Mcg) -> Result<Vec<usize>> {
        loop {
            let mut chosen = Vec::new();
            for candidate in 0..self.candidates {
                if self.coin.sample(luck) {
                    chosen.push(candidate);
                }
            }
            if !chosen.is_empty() {
                return Ok(chosen);
            }
            self.wasted_tosses += self.candidates;
            ensure(
                self.wasted_tosses < MAX_WASTED_TOSSES,
                || "attach is too small for every liar to be heard. Raise attach.",
            )?;
        }
    }
}

/// Who observes injected liars.
#[derive(Clone, Debug, PartialEq)]
pub enum Observers {
    /// These agents; nobody, if the list is empty.
    Chosen(Vec<Name>),
    /// Each legitimate agent with this probability, and at least one.
    Each(f64),
}

/// The edits that add `count` liars to `network`.
pub fn inject(network: &Network, count: usize, attack: &Attack, observers: &Observers, seed: u64) -> Result<Vec<Edit>> {
    ensure(network.len().saturating_add(count) <= MAX_AGENTS, || EditError::TooManyAgents)?;
    let legitimate: Vec<_> = network.legitimate().collect();
    let mut attacher = match observers {
        Observers::Chosen(_) => None,
        Observers::Each(attach) => Some(Attacher::new(*attach, legitimate.len(), count)?),
    };
    let mut edits = Vec::new();
    for name in network.free_names(false).take(count) {
        edits.push(Edit::AddAgent(Agent::new(name.clone(), Role::Malicious(attack.clone()))));
        let link = |observer: &Name| Edit::AddLink(name.clone(), observer.clone());
        if let Observers::Chosen(names) = observers {
            edits.extend(names.iter().map(link));
        } else if let Some(attacher) = &mut attacher {
            let mut luck = Stream::new(seed).with(Stream::named(&name)).generator(1);
            edits.extend(attacher.observers(&mut luck)?.into_iter().map(|pick| link(network.name(legitimate[pick]))));
        }
    }
    Ok(edits)
}
