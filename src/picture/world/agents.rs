//! Agents, with their rings and arcs.

use super::shown_world::Viewpoint;
use crate::network::AgentIndex;
use crate::picture::{Geometry, Pen, Picture, ShownWorld};

/// Below this radius an agent has no room for a name.
pub(super) const ROOMY: f32 = 8.0;
/// Below this radius, a misjudged agent gets a yellow edge in place of an arc.
pub(super) const HAS_ARC: f32 = 6.0;
const MOST_RINGS: usize = 600;

impl ShownWorld<'_> {
    /// Draws the agents, and returns those that are in view. In the view of one subject, their rims show their
    /// opinions of it if they `lack_tags`.
    pub(super) fn draw_agents(&self, picture: &mut Picture, geometry: &Geometry, lack_tags: bool) -> Vec<AgentIndex> {
        let visible = geometry.viewport.expand(2.0 * geometry.radius);
        let agents: Vec<_> =
            (0..geometry.centres.len()).filter(|&agent| visible.contains(geometry.centres[agent])).collect();
        self.draw_highlights(picture, geometry);
        if geometry.radius >= ROOMY {
            self.draw_clear_links(picture, geometry);
            self.draw_rings(picture, geometry);
        }
        if self.view.shows_details() && geometry.radius >= HAS_ARC {
            self.draw_arcs(picture, geometry, &agents);
        } else if self.view.shows_details() && self.shows_update() {
            self.draw_yellow_edges(picture, geometry, &agents);
        }
        for &agent in &agents {
            let fill = self.opinion_of(agent).map_or(self.theme.neutral, |opinion| self.theme.belief(opinion));
            match self.viewpoint() {
                Viewpoint::Of(subject) if lack_tags && agent != subject && self.network().is_legitimate(agent) => {
                    let rim = (0.3 * geometry.radius).max(1.5);
                    let colour = self.theme.belief(self.shown_opinion(agent, subject));
                    draw_body(picture, geometry, agent, 0.6 * rim, colour);
                    draw_body(picture, geometry, agent, -0.4 * rim, self.theme.canvas);
                    draw_body(picture, geometry, agent, -0.4 * rim - 1.0, fill);
                }
                _ => draw_body(picture, geometry, agent, 0.0, fill),
            }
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

    fn draw_highlights(&self, picture: &mut Picture, geometry: &Geometry) {
        if self.disguise.is_some() {
            return;
        }
        for agent in self.view.highlight.iter().filter_map(|name| self.network().find(name)) {
            let reach = geometry.reach(agent) + geometry.glow_width();
            picture.disc(geometry.centres[agent], reach, self.theme.text.gamma_multiply(0.2));
        }
    }

    /// Those who break an assumption, where that is marked.
    pub(super) fn ringed_offenders(&self) -> impl Iterator<Item = AgentIndex> {
        let assumptions = self.marks.assumptions.filter(|_| self.marks.rings_offenders).into_iter();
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
        if let Some(spread) = self.shown_spread() {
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
}

/// `extra` makes it larger all round.
fn draw_body(picture: &mut Picture, geometry: &Geometry, agent: AgentIndex, extra: f32, fill: ecolor::Color32) {
    if geometry.is_diamond(agent) {
        picture.diamond(geometry.centres[agent], geometry.reach(agent) + 1.4 * extra, fill);
    } else {
        picture.disc(geometry.centres[agent], (geometry.radius + extra).max(0.0), fill);
    }
}
