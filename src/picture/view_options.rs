//! How a viewer has chosen to look at a scene. None of it changes the run.

use std::collections::BTreeSet;
use std::sync::Arc;

use emath::Pos2;

use crate::experiment::Ranking;
use crate::network::layout::{SPACING, on_ellipse, sunflower};
use crate::network::{AgentIndex, Link, Network};
use crate::protocol::agreement::Method;
use crate::protocol::{Name, Stream};
use crate::scene::{Colouring, Comparison, Extra, Measure, Phase};

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Selection {
    #[default]
    Nothing,
    Agent(Name),
    /// Sender, receiver.
    Link(Name, Name),
    /// Observer, subject.
    Opinion(Name, Name),
}

impl Selection {
    /// Whose beliefs "What … believes" shows.
    pub fn observer(&self, network: &Network) -> Option<AgentIndex> {
        let (Self::Agent(name) | Self::Link(_, name) | Self::Opinion(name, _)) = self else { return None };
        network.find(name)
    }

    /// Whom "What each thinks of …" is about.
    pub fn subject(&self, network: &Network) -> Option<AgentIndex> {
        let (Self::Agent(name) | Self::Link(name, _) | Self::Opinion(_, name)) = self else { return None };
        network.find(name)
    }

    pub fn link(&self, network: &Network) -> Option<Link> {
        if let Self::Link(sender, receiver) = self { network.find_link(sender, receiver) } else { None }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct View {
    pub colouring: Colouring,
    pub selection: Selection,
    pub highlight: Vec<Name>,
    pub extras: BTreeSet<Extra>,
    /// While the truth is hidden, the agent whose knowledge is all that shows.
    pub only_known_to: Option<Name>,
    pub following: Option<Following>,
    pub measure: Measure,
    /// Whose estimates stand beside the agents.
    pub method: Method,
    /// The world that stands beside the present one.
    pub beside: Option<Comparison>,
    pub ranking: Option<Arc<Ranking>>,
}

/// One agent, in one phase of the playhead's round.
#[derive(Clone, Debug, PartialEq)]
pub struct Following {
    pub agent: Name,
    pub phase: Phase,
}

impl Following {
    /// How long a phase takes to come in.
    const SECONDS: f64 = 1.2;

    /// How far a phase has come, from 0 to 1, this long after it began.
    pub fn progress_after(seconds: f64) -> f32 {
        (seconds / Self::SECONDS).clamp(0.0, 1.0) as f32
    }
}

impl Default for View {
    fn default() -> Self {
        Self {
            colouring: Colouring::All,
            selection: Selection::Nothing,
            highlight: Vec::new(),
            extras: [Extra::Plot].into(),
            only_known_to: None,
            following: None,
            measure: Measure::Error,
            method: Method::default(),
            beside: None,
            ranking: None,
        }
    }
}

impl View {
    pub fn shows(&self, extra: Extra) -> bool {
        self.only_known_to.is_none() && self.extras.contains(&extra)
    }

    /// Not while an agent is followed or the truth is hidden. Comparisons and estimates are shown only if so.
    pub fn shows_the_whole_run(&self) -> bool {
        self.only_known_to.is_none() && self.following.is_none()
    }

    pub fn shown_comparison(&self) -> Option<&Comparison> {
        self.beside.as_ref().filter(|_| self.shows_the_whole_run())
    }

    pub fn shown_ranking(&self) -> Option<&Ranking> {
        self.ranking.as_deref().filter(|_| self.shows_the_whole_run())
    }

    /// A lesson marks no offender and no doubt until it shows the assumptions, or it would give its answers away.
    pub fn shows_forecast(&self, is_lesson: bool) -> bool {
        !is_lesson || self.shows(Extra::Assumptions)
    }

    /// The observer and the subject whose opinion a slide explains.
    pub fn explained(&self, network: &Network) -> Option<(AgentIndex, AgentIndex)> {
        if !matches!(self.selection, Selection::Opinion(..)) || self.only_known_to.is_some() || self.following.is_some()
        {
            return None;
        }
        let observer = self.selection.observer(network).filter(|&agent| network.is_legitimate(agent))?;
        Some((observer, self.selection.subject(network)?))
    }

    pub fn set_panel(&mut self, extra: Extra, shown: bool) {
        if shown {
            self.extras.insert(extra)
        } else {
            self.extras.remove(&extra)
        };
    }
}

/// Numbers for names and a shuffled ring for places, so that neither gives a role away.
pub struct Disguise {
    pub knower: AgentIndex,
    pub aliases: Vec<String>,
    pub places: Vec<Pos2>,
}

impl Disguise {
    /// None while the truth shows. Where the knower has left or turned, another takes its place.
    pub fn of(view: &View, network: &Network, seed: u64) -> Option<Self> {
        let named = network.find(view.only_known_to.as_ref()?).filter(|&agent| network.is_legitimate(agent));
        let knower = named.or_else(|| network.legitimate().next())?;
        let mut others: Vec<AgentIndex> = (0..network.len()).filter(|&agent| agent != knower).collect();
        others.sort_by_cached_key(|&agent| Stream::new(seed).with(Stream::named(network.name(agent))).bits(0));
        let mut disguise =
            Self { knower, aliases: vec!["You".into(); network.len()], places: vec![Pos2::ZERO; network.len()] };
        let radius = (others.len() as f32 * SPACING / std::f32::consts::TAU).max(1.5 * SPACING);
        for (slot, &agent) in others.iter().enumerate() {
            disguise.aliases[agent] = (slot + 1).to_string();
            disguise.places[agent] = match others.len() {
                ..=30 => on_ellipse(radius, slot as f32 / others.len() as f32),
                _ => sunflower(slot + 2).to_pos2(),
            };
        }
        Some(disguise)
    }
}
