//! How the agents look while the truth is hidden.

use emath::Pos2;

use crate::network::layout::{SPACING, on_ellipse, sunflower};
use crate::network::{AgentIndex, Network};
use crate::protocol::Stream;
use crate::view::View;

/// The agents have numbers for names and stand in a shuffled ring, so that neither gives a role away.
pub struct Disguise {
    /// The agent whose knowledge is all that shows.
    pub only_known_to: AgentIndex,
    pub aliases: Vec<String>,
    pub places: Vec<Pos2>,
}

impl Disguise {
    /// Returns none while the truth shows. If the chosen agent has left or become a liar, another takes its place.
    pub fn of(view: &View, network: &Network, seed: u64) -> Option<Self> {
        let named = network.find(view.only_known_to.as_ref()?).filter(|&agent| network.is_legitimate(agent));
        let only_known_to = named.or_else(|| network.legitimate().next())?;
        let mut others: Vec<AgentIndex> = (0..network.len()).filter(|&agent| agent != only_known_to).collect();
        others.sort_by_cached_key(|&agent| Stream::new(seed).with(Stream::named(network.name(agent))).bits(0));
        let mut disguise =
            Self { only_known_to, aliases: vec!["You".into(); network.len()], places: vec![Pos2::ZERO; network.len()] };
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
