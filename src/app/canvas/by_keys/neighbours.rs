//! Where the arrows lead: to the next agent on the screen, or along an agent's links.

use bevy_egui::egui::{Pos2, Vec2};

use crate::network::{AgentIndex, Link};
use crate::picture::ShownWorld;

/// Returns the nearest agent in this direction, but never `left_out`. An agent that lies off to the side counts as
/// farther away.
pub fn agent_towards(
    centres: &[Pos2],
    from: AgentIndex,
    direction: Vec2,
    left_out: Option<AgentIndex>,
) -> Option<AgentIndex> {
    let offset = |agent: AgentIndex| centres[agent] - centres[from];
    let cost = |agent| offset(agent).dot(direction) + 2.0 * offset(agent).dot(direction.rot90()).abs();
    let ahead = (0..centres.len()).filter(|&agent| offset(agent).dot(direction) > 0.5 && Some(agent) != left_out);
    ahead.min_by(|&a, &b| cost(a).total_cmp(&cost(b)))
}

/// Returns the links on which the agent sends, and then those on which it hears.
pub fn links_of(world: &ShownWorld<'_>, agent: AgentIndex) -> Vec<Link> {
    let (network, order) = (world.network(), world.agents_in_reading_order());
    let sent = order.iter().map(|&other| (agent, other));
    let heard = order.iter().map(|&other| (other, agent));
    sent.chain(heard).filter(|&link| network.has_link(link)).collect()
}
