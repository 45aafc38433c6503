//! The words on and beside agents: names, figures, and what an agent does to break an assumption.

use std::collections::HashSet;

use emath::Align2;

use super::agents::{HAS_ARC, ROOMY};
use super::labels::Labels;
use super::shown_world::{LONGEST_LABEL, Viewpoint};
use crate::network::AgentIndex;
use crate::picture::shapes::sheet::SMALLEST_TEXT;
use crate::picture::{Geometry, Picture, ShownWorld, TextStyle};
use crate::scene::Extra;
use crate::words::{count, two_places};

const MOST_LABELS: usize = 250;
/// With less spacing between agents, a figure beside one is given in its shortest form, or not at all.
const SPACIOUS: f32 = 70.0;

impl ShownWorld<'_> {
    /// Draws each name inside its agent if it fits, and otherwise beside the agent, with the remarks.
    pub(super) fn draw_names(&self, picture: &mut Picture, labels: &mut Labels<'_>, in_view: &[AgentIndex]) {
        let geometry = labels.geometry;
        let neighbours = match self.viewpoint() {
            Viewpoint::By(agent) if self.followed.is_none() => {
                [self.state.trusted_in(agent), self.state.trusted_out(agent)].map(HashSet::from_iter)
            }
            _ => Default::default(),
        };
        // These are named wherever they are, and have the first choice of places.
        let mut singled_out = self.selected();
        if let Viewpoint::By(agent) | Viewpoint::Of(agent) = self.viewpoint() {
            singled_out.push(agent);
        }
        singled_out.extend(self.hand.hovered_agents);
        singled_out.extend(self.marked_arrows(geometry).iter().map(|arrow| arrow.link.0));
        for ranked in self.marks.ranking.iter().flat_map(|ranking| &ranking.best) {
            singled_out
                .extend([&ranked.sender, &ranked.receiver].into_iter().filter_map(|name| self.network().find(name)));
        }
        if let Some(differing) = self.marked_differences().filter(|differing| differing.links.len() <= 3) {
            singled_out.extend(differing.links.iter().flat_map(|&(sender, receiver)| [sender, receiver]));
        }
        singled_out.sort_unstable();
        singled_out.dedup();
        // In a crowd, only the neighbours of the agent whose beliefs are shown get words beside them.
        let is_crowd = geometry.radius < HAS_ARC || in_view.len() > MOST_LABELS;
        let is_neighbour = |agent: &AgentIndex| neighbours.iter().any(|agents| agents.contains(agent));
        let others = in_view.iter().filter(|agent| !singled_out.contains(agent));
        let others = others.filter(|agent| geometry.radius >= ROOMY || !is_crowd || is_neighbour(agent));
        let agents: Vec<_> = singled_out.iter().chain(others).copied().collect();

        let style = TextStyle::new(self.text_size(0.75 * geometry.radius, 15.0), self.theme.text);
        let offenders: HashSet<AgentIndex> = self.ringed_offenders().collect();
        let mut tries_left = MOST_LABELS;
        for (&agent, name) in agents.iter().zip(self.labels(&agents, LONGEST_LABEL)) {
            let is_singled_out = singled_out.contains(&agent);
            let mut beside = Vec::new();
            if let Some(inner) = self.inner_style(geometry, agent, &name) {
                picture.text(geometry.centres[agent], Align2::CENTER_CENTER, inner, name);
            } else if is_singled_out || geometry.spacing >= 48.0 * self.text_scale {
                beside.push(name);
            }
            beside.extend(self.remarks(geometry, agent, &neighbours));
            if !beside.is_empty() && tries_left > 0 && (is_singled_out || !is_crowd || is_neighbour(&agent)) {
                tries_left -= 1;
                let past_ring = if self.disguise.is_none() && self.view.highlight.contains(self.network().name(agent)) {
                    geometry.glow_width() - geometry.ring_gap()
                } else if offenders.contains(&agent) {
                    0.7 * geometry.ring_gap()
                } else {
                    0.0
                };
                labels.write(picture, self.theme, agent, style, &beside.join(" · "), past_ring);
            }
        }
    }

    /// The size at which the name fits inside the agent, if any does.
    fn inner_style(&self, geometry: &Geometry, agent: AgentIndex, name: &str) -> Option<TextStyle> {
        if geometry.radius < ROOMY {
            return None;
        }
        let room = 1.68 * geometry.reach(agent).min(1.14 * geometry.radius);
        let least = match geometry.spacing {
            _ if self.text_scale > 1.0 => SMALLEST_TEXT * self.text_scale,
            // Where there is room beside the agent, a name is better read there than squeezed.
            SPACIOUS.. => 10.0,
            _ => 9.0,
        };
        let largest = (0.72 * geometry.radius).max(least).min(1.6 * geometry.radius);
        let size = (room / TextStyle::bold(1.0, self.theme.ink).width(name)).min(largest);
        (size >= least).then(|| TextStyle::bold((2.0 * size).floor() / 2.0, self.theme.ink))
    }

    /// Says beside each offender what it does. A slide that shows the assumptions says that under its heading instead.
    pub(super) fn draw_offences(&self, picture: &mut Picture, labels: &mut Labels<'_>) {
        let is_said_here = self.marks.rings_offenders && !self.view.shows(Extra::Assumptions);
        let Some(assumptions) = self.marks.assumptions.filter(|_| is_said_here) else { return };
        let style = TextStyle::new(self.text_size(0.6 * labels.geometry.radius, 15.0), self.theme.attention);
        let sentences = [
            (&assumptions.unobserved, "No honest agent hears ", ""),
            (&assumptions.camouflaged, "", " looks honest"),
            (&assumptions.unreached, "The rest cannot reach ", ""),
            (&assumptions.unheard, "", " cannot reach the rest"),
        ];
        for (agents, before, after) in sentences.into_iter().filter(|(agents, ..)| agents.len() <= 3) {
            for &agent in agents {
                let sentence = format!("{before}{}{after}", self.short_name(agent));
                labels.write(picture, self.theme, agent, style, &sentence, labels.geometry.ring_gap());
            }
        }
    }

    /// What stands beside an agent in the two views from and of one agent.
    fn remarks(
        &self,
        geometry: &Geometry,
        agent: AgentIndex,
        [senders, receivers]: &[HashSet<AgentIndex>; 2],
    ) -> Vec<String> {
        let is_spacious = geometry.spacing >= SPACIOUS;
        let has_details = self.view.shows_details();
        let mut remarks = Vec::new();
        match self.viewpoint() {
            Viewpoint::By(observer) if observer != agent => {
                // A followed round has these figures in its table.
                if is_spacious && self.followed.is_none() {
                    remarks.push(two_places(self.written_opinion(observer, agent)));
                }
                for (neighbours, word) in [(senders, "in"), (receivers, "out")] {
                    if has_details && neighbours.contains(&agent) {
                        remarks.push(word.into());
                    }
                }
            }
            Viewpoint::Of(_) if self.network().is_legitimate(agent) => remarks.extend(self.hops_to(agent, is_spacious)),
            Viewpoint::Of(subject) if has_details && is_spacious => {
                remarks.push(format!("says {}", two_places(self.written_opinion(agent, subject))));
            }
            Viewpoint::All | Viewpoint::Nobody | Viewpoint::By(_) | Viewpoint::Of(_) => {}
        }
        remarks
    }

    /// Only the farthest agent's hops decide how long learning takes, so those of the others are details.
    fn hops_to(&self, agent: AgentIndex, is_spacious: bool) -> Option<String> {
        let spread = self.shown_spread()?;
        match spread.subject.distance[agent] {
            Some(0) => None,
            Some(hops) if spread.chain.last() == Some(&agent) => Some(count(hops as usize, "hop")),
            Some(_) if !self.view.shows_details() => None,
            Some(hops) if is_spacious => Some(count(hops as usize, "hop")),
            Some(hops) => Some(hops.to_string()),
            None => Some(if is_spacious { "no path" } else { "∞" }.into()),
        }
    }
}
