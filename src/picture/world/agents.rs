//! Agents, with their names, rings, arcs and remarks.

use std::collections::HashSet;

use emath::Align2;

use super::labels::Labels;
use super::shown_world::{LONGEST_LABEL, Viewpoint};
use crate::network::AgentIndex;
use crate::picture::{Geometry, Pen, Picture, ShownWorld, TextStyle};
use crate::words::{count, two_places};

/// Below this radius an agent has no room for a name.
const ROOMY: f32 = 8.0;
/// Below this radius, a misjudged agent gets a yellow edge in place of an arc.
const HAS_ARC: f32 = 6.0;
const MOST_LABELS: usize = 250;
const MOST_RINGS: usize = 600;

impl ShownWorld<'_> {
    /// Draws the agents, and returns those that are in view.
    pub(in crate::picture) fn draw_agents(&self, picture: &mut Picture, geometry: &Geometry) -> Vec<AgentIndex> {
        let visible = geometry.viewport.expand(2.0 * geometry.radius);
        let agents: Vec<_> =
            (0..geometry.centres.len()).filter(|&agent| visible.contains(geometry.centres[agent])).collect();
        self.draw_highlights(picture, geometry);
        if geometry.radius >= ROOMY {
            self.draw_clear_links(picture, geometry);
            self.draw_rings(picture, geometry);
        }
        if geometry.radius >= HAS_ARC {
            self.draw_arcs(picture, geometry, &agents);
        } else if self.shows_update() {
            self.draw_yellow_edges(picture, geometry, &agents);
        }
        for &agent in &agents {
            // What a liar says is not a belief, so its colour is faded.
            let is_talk = matches!(self.viewpoint(), Viewpoint::Of(_)) && geometry.is_diamond(agent);
            let fill =
                self.theme.belief(self.belief(agent)).lerp_to_gamma(self.theme.inert, if is_talk { 0.6 } else { 0.0 });
            draw_body(picture, geometry, agent, 0.0, fill);
        }
        // In a crowd, what is singled out would be lost under the agents.
        if geometry.radius < ROOMY {
            self.draw_clear_links(picture, geometry);
            self.draw_rings(picture, geometry);
        }

        agents
    }

    fn draw_arcs(&self, picture: &mut Picture, geometry: &Geometry, agents: &[AgentIndex]) {
        let pen = Pen::new((0.095 * geometry.radius).clamp(1.1, 2.6), self.theme.arc);
        for &agent in agents {
            let share = self.wrong_share(agent);
            if share > 0.0 {
                // An arc has a least length, so that one wrong opinion in a thousand still shows.
                picture.arc(
                    geometry.centres[agent],
                    geometry.reach(agent) + 0.52 * geometry.ring_gap(),
                    share.max(0.04),
                    pen,
                );
            }
        }
    }

    /// Draws a yellow edge around each misjudged agent, but only while they are few. Edges on most agents would drown
    /// the colours of all.
    fn draw_yellow_edges(&self, picture: &mut Picture, geometry: &Geometry, agents: &[AgentIndex]) {
        let misjudged: Vec<_> = agents.iter().filter(|&&agent| self.wrong_share(agent) > 0.0).collect();
        if 6 * misjudged.len() < agents.len() {
            for &agent in misjudged {
                draw_body(picture, geometry, agent, (0.3 * geometry.radius).min(1.3), self.theme.badge);
            }
        }
    }

    /// Draws each name inside its agent if it fits, and otherwise beside the agent, with the remarks.
    pub(in crate::picture) fn draw_names(
        &self,
        picture: &mut Picture,
        labels: &mut Labels<'_>,
        in_view: &[AgentIndex],
    ) {
        let geometry = labels.geometry;
        let neighbours = match self.viewpoint() {
            Viewpoint::By(agent) if self.followed.is_none() => {
                [self.state.trusted_in(agent), self.state.trusted_out(agent)].map(HashSet::from_iter)
            }
            _ => Default::default(),
        };
        // These are named wherever they are, and have the first choice of places.
        let mut singled_out = self.selected();
        singled_out.extend(self.hand.hovered_agents);
        singled_out.extend(self.marked_routes(geometry).iter().map(|route| route.link.0));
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

        let style = TextStyle::new((0.6 * geometry.radius).clamp(10.0, 14.0), self.theme.text);
        let offenders: HashSet<AgentIndex> = self.ringed_offenders().collect();
        let mut tries_left = MOST_LABELS;
        for (&agent, name) in agents.iter().zip(self.labels(&agents, LONGEST_LABEL)) {
            let is_singled_out = singled_out.contains(&agent);
            let mut beside = Vec::new();
            if let Some(inner) = self.inner_style(geometry, agent, &name) {
                picture.text(geometry.centres[agent], Align2::CENTER_CENTER, inner, name);
            } else if is_singled_out || geometry.spacing >= 48.0 {
                beside.push(name);
            }
            beside.extend(self.remarks(geometry, agent, &neighbours));
            if !beside.is_empty() && tries_left > 0 && (is_singled_out || !is_crowd || is_neighbour(&agent)) {
                tries_left -= 1;
                let past_ring = if offenders.contains(&agent) { 0.7 * geometry.ring_gap() } else { 0.0 };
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
        let size = (room / TextStyle::bold(1.0, self.theme.ink).width(name)).min((0.72 * geometry.radius).max(10.0));
        // Where there is room beside the agent, a name is better read there than squeezed.
        let least = if geometry.spacing >= 70.0 { 10.0 } else { 7.5 };
        (size >= least).then(|| TextStyle::bold((2.0 * size).floor() / 2.0, self.theme.ink))
    }

    fn draw_highlights(&self, picture: &mut Picture, geometry: &Geometry) {
        if self.disguise.is_some() {
            return;
        }
        for agent in self.view.highlight.iter().filter_map(|name| self.network().find(name)) {
            let reach = geometry.reach(agent) + (0.67 * geometry.radius).max(7.0);
            picture.disc(geometry.centres[agent], reach, self.theme.text.gamma_multiply(0.2));
        }
    }

    /// Those who break an assumption, where that is marked.
    fn ringed_offenders(&self) -> impl Iterator<Item = AgentIndex> {
        let assumptions = self.marks.assumptions.into_iter();
        let kinds = assumptions.flat_map(|it| [&it.unobserved, &it.camouflaged, &it.unreached, &it.unheard]);
        kinds.flatten().copied().take(MOST_RINGS)
    }

    /// Draws a ring around an agent, so many gaps away from it. That of the selection is 1.15 gaps away.
    pub fn ring(&self, picture: &mut Picture, geometry: &Geometry, agent: AgentIndex, gaps: f32, pen: Pen) {
        picture.ring(geometry.centres[agent], geometry.reach(agent) + gaps * geometry.ring_gap(), pen);
    }

    fn draw_rings(&self, picture: &mut Picture, geometry: &Geometry) {
        let (theme, gap) = (self.theme, geometry.ring_gap());
        let mut ring = |agent: AgentIndex, gaps: f32, pen: Pen| self.ring(picture, geometry, agent, gaps, pen);
        let selected = self.selected();
        if let (Some(spread), Viewpoint::Of(_)) = (self.marks.spread, self.viewpoint()) {
            for &observer in &spread.subject.observers {
                ring(observer, if selected.contains(&observer) { 1.8 } else { 1.15 }, Pen::new(2.0, theme.series[2]));
            }
        }
        let offence_pen = match geometry.radius {
            ROOMY.. => Pen::new(1.6, theme.attention).dashed(4.0, 4.0),
            _ => Pen::new(0.8, theme.attention.gamma_multiply(0.55)),
        };
        for agent in self.ringed_offenders() {
            ring(agent, if geometry.radius < ROOMY { 0.7 } else { 1.8 }, offence_pen);
        }
        for &agent in self.hand.hovered_agents {
            ring(agent, 1.0, Pen::new(gap, theme.text.gamma_multiply(0.3)));
        }
        if let Some(agent) = self.selected_beside_followed() {
            ring(agent, 1.15, Pen::new(2.0, theme.muted).dashed(2.0, 2.0));
        }
        for &agent in &selected {
            ring(agent, 1.15, Pen::new(2.0, theme.text));
        }
    }

    pub(in crate::picture) fn draw_offences(&self, picture: &mut Picture, labels: &mut Labels<'_>) {
        let Some(assumptions) = self.marks.assumptions else { return };
        let style = TextStyle::new((0.6 * labels.geometry.radius).clamp(12.0, 15.0), self.theme.attention);
        let sentences = [
            (&assumptions.unobserved, "Nobody observes ", ""),
            (&assumptions.camouflaged, "", " looks legitimate"),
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

    /// What stands beside an agent in the two views from and of the selection.
    fn remarks(
        &self,
        geometry: &Geometry,
        agent: AgentIndex,
        [senders, receivers]: &[HashSet<AgentIndex>; 2],
    ) -> Vec<String> {
        let is_spacious = geometry.spacing >= 70.0;
        let value = is_spacious.then(|| two_places(self.belief(agent)));
        let parts = match self.viewpoint() {
            Viewpoint::All => return Vec::new(),
            Viewpoint::By(observer) if observer == agent => return Vec::new(),
            Viewpoint::By(_) => {
                [value, senders.contains(&agent).then(|| "in".into()), receivers.contains(&agent).then(|| "out".into())]
            }
            Viewpoint::Of(_) if !self.network().is_legitimate(agent) => {
                [value.map(|value| format!("says {value}")), None, None]
            }
            Viewpoint::Of(_) => {
                let hops = self.marks.spread.and_then(|spread| match spread.subject.distance[agent] {
                    Some(0) => None,
                    Some(hops) if is_spacious => Some(count(hops as usize, "hop")),
                    Some(hops) => Some(hops.to_string()),
                    None => Some(if is_spacious { "no path" } else { "∞" }.into()),
                });
                [value, hops, None]
            }
        };
        parts.into_iter().flatten().collect()
    }
}

/// `extra` makes it larger all round.
fn draw_body(picture: &mut Picture, geometry: &Geometry, agent: AgentIndex, extra: f32, fill: ecolor::Color32) {
    if geometry.is_diamond(agent) {
        picture.diamond(geometry.centres[agent], geometry.reach(agent) + 1.4 * extra, fill);
    } else {
        picture.disc(geometry.centres[agent], geometry.radius + extra, fill);
    }
}
