//! Agents, with their names, rings, badges and remarks.

use emath::{Align2, Rect, vec2};

use super::network::Viewpoint;
use super::{Geometry, NetworkView, Pen, Picture, TextStyle};
use crate::network::AgentIndex;
use crate::words::{count, short};

/// Below this radius an agent has no room for a name.
const ROOMY: f32 = 8.0;
/// Below this one, a yellow edge stands for the badge.
const BADGED: f32 = 13.0;

impl NetworkView<'_> {
    pub(super) fn draw_agents(&self, picture: &mut Picture, geometry: &Geometry, taken: Vec<Rect>) {
        let visible = geometry.viewport.expand(2.0 * geometry.radius);
        let agents: Vec<_> =
            (0..geometry.centres.len()).filter(|&agent| visible.contains(geometry.centres[agent])).collect();
        self.draw_highlights(picture, geometry);
        if geometry.radius >= ROOMY {
            self.draw_clear_links(picture, geometry);
            self.draw_rings(picture, geometry);
        }
        // Among tiny agents, yellow edges on most of them would drown the colours of all.
        let marks_wrong =
            geometry.radius >= 6.0 || 6 * agents.iter().filter(|&&agent| self.is_wrong(agent)).count() < agents.len();
        for &agent in &agents {
            self.draw_body(picture, geometry, agent, marks_wrong && self.is_wrong(agent));
        }
        // In a crowd, what is singled out would be lost under the agents.
        if geometry.radius < ROOMY {
            self.draw_clear_links(picture, geometry);
            self.draw_rings(picture, geometry);
        }

        let mut labels = Labels { taken, geometry };
        self.draw_offences(picture, &mut labels);
        let neighbours = match self.viewpoint() {
            Viewpoint::By(agent) => [self.state.trusted_in(agent), self.state.trusted_out(agent)],
            _ => Default::default(),
        };
        let mut singled_out = self.selected();
        singled_out.extend(self.marks.hovered_agents);
        singled_out.dedup();
        let has_room = geometry.radius >= 6.0 && agents.len() <= 250;
        let others = agents.iter().filter(|agent| {
            !singled_out.contains(agent) && (has_room || neighbours.iter().any(|it| it.contains(agent)))
        });
        for &agent in singled_out.iter().chain(others.take(250)) {
            let wants_name = singled_out.contains(&agent) || geometry.spacing >= 48.0;
            let name = (wants_name && self.inner_type(geometry, agent).is_none()).then(|| short(self.name(agent)));
            let parts: Vec<String> = name.into_iter().chain(self.remarks(geometry, agent, &neighbours)).collect();
            if !parts.is_empty() {
                let size = (0.6 * geometry.radius).clamp(10.0, 14.0);
                labels.place(picture, self, agent, TextStyle::new(size, self.theme.text), &parts.join(" · "), 0.0);
            }
        }
    }

    /// The size at which the name fits inside the agent, if any does.
    fn inner_type(&self, geometry: &Geometry, agent: AgentIndex) -> Option<TextStyle> {
        let name = self.name(agent);
        if geometry.radius < ROOMY || name.len() > 12 {
            return None;
        }
        let fitting =
            1.68 * geometry.reach(agent).min(1.14 * geometry.radius) / TextStyle::bold(1.0, self.theme.ink).width(name);
        let size = fitting.min((0.72 * geometry.radius).max(10.0));
        (size >= 7.5).then(|| TextStyle::bold((2.0 * size).floor() / 2.0, self.theme.ink))
    }

    fn draw_body(&self, picture: &mut Picture, geometry: &Geometry, agent: AgentIndex, is_wrong: bool) {
        let (centre, radius, theme) = (geometry.centres[agent], geometry.radius, self.theme);
        let mut body = |extra: f32, fill| match geometry.is_diamond(agent) {
            true => picture.diamond(centre, geometry.reach(agent) + 1.4 * extra, fill),
            false => picture.disc(centre, radius + extra, fill),
        };

        if is_wrong && radius < BADGED {
            body((0.3 * radius).min(1.3), theme.badge);
        }
        // What a liar says is no belief, so it stays in the background.
        let is_talk = matches!(self.viewpoint(), Viewpoint::Of(_)) && geometry.is_diamond(agent);
        body(0.0, theme.belief(self.belief(agent)).lerp_to_gamma(theme.inert, if is_talk { 0.6 } else { 0.0 }));
        if let Some(style) = self.inner_type(geometry, agent) {
            picture.text(centre, Align2::CENTER_CENTER, style, crate::words::shorten(self.name(agent), 12));
        }
        if is_wrong && radius >= BADGED {
            let (at, size) = (centre + vec2(0.82, -0.82) * radius, (0.36 * radius).max(4.0));
            picture.disc(at, size + 1.2, theme.canvas);
            picture.disc(at, size, theme.badge);
            picture.text(at, Align2::CENTER_CENTER, TextStyle::bold((1.5 * size).round(), theme.ink), "!");
        }
    }

    fn draw_highlights(&self, picture: &mut Picture, geometry: &Geometry) {
        for agent in self
            .options
            .highlight
            .iter()
            .filter(|_| self.disguise.is_none())
            .filter_map(|name| self.network().find(name))
        {
            let reach = geometry.reach(agent) + (0.67 * geometry.radius).max(7.0);
            picture.disc(geometry.centres[agent], reach, self.theme.text.gamma_multiply(0.2));
        }
    }

    fn draw_rings(&self, picture: &mut Picture, geometry: &Geometry) {
        let (theme, gap) = (self.theme, geometry.ring_gap());
        let mut ring = |agent: AgentIndex, gaps: f32, pen: Pen| {
            picture.ring(geometry.centres[agent], geometry.reach(agent) + gaps * gap, pen)
        };
        let selected = self.selected();
        if let (Some((spread, _)), Viewpoint::Of(_)) = (self.marks.spread, self.viewpoint()) {
            for &observer in &spread.observers {
                ring(observer, if selected.contains(&observer) { 1.8 } else { 1.0 }, Pen::new(2.0, theme.series[2]));
            }
        }
        if let Some(assumptions) = self.marks.assumptions {
            let offenders =
                [&assumptions.unobserved, &assumptions.camouflaged, &assumptions.unreached, &assumptions.unheard];
            let pen = match geometry.radius {
                ROOMY.. => Pen::new(1.6, theme.attention).dashed(4.0, 4.0),
                _ => Pen::new(0.8, theme.attention.gamma_multiply(0.55)),
            };
            for &agent in offenders.into_iter().flatten().take(600) {
                ring(agent, if geometry.radius < ROOMY { 0.7 } else { 1.8 }, pen);
            }
        }
        for &agent in self.marks.hovered_agents {
            ring(agent, 1.0, Pen::new(gap, theme.text.gamma_multiply(0.3)));
        }
        for &agent in &selected {
            ring(agent, 1.0, Pen::new(2.0, theme.text));
        }
    }

    fn draw_offences(&self, picture: &mut Picture, labels: &mut Labels<'_>) {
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
                labels.place(
                    picture,
                    self,
                    agent,
                    style,
                    &format!("{before}{}{after}", short(self.name(agent))),
                    0.25 * labels.geometry.radius,
                );
            }
        }
    }

    /// What stands beside an agent in the two views from and of the selection.
    fn remarks(
        &self,
        geometry: &Geometry,
        agent: AgentIndex,
        [senders, receivers]: &[Vec<AgentIndex>; 2],
    ) -> Vec<String> {
        let is_spacious = geometry.spacing >= 70.0;
        let value = is_spacious.then(|| format!("{:.2}", self.belief(agent)));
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
                let hops = self.marks.spread.and_then(|(spread, _)| match spread.distance[agent] {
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

/// Finds each label the side of its agent where it covers least.
struct Labels<'a> {
    geometry: &'a Geometry,
    taken: Vec<Rect>,
}

impl Labels<'_> {
    fn place(
        &mut self,
        picture: &mut Picture,
        view: &NetworkView<'_>,
        agent: AgentIndex,
        style: TextStyle,
        text: &str,
        extra: f32,
    ) {
        let geometry = self.geometry;
        let size = vec2(style.width(text) + 10.0, style.line_height() + 2.0);
        let (centre, away) =
            (geometry.centres[agent], geometry.below(agent, 0.28 * geometry.radius + extra) - geometry.centres[agent]);
        let sides = [
            Align2::CENTER_TOP.anchor_size(centre + away, size),
            Align2::CENTER_BOTTOM.anchor_size(centre - away, size),
            Align2::LEFT_CENTER.anchor_size(centre + away.yx(), size),
            Align2::RIGHT_CENTER.anchor_size(centre - away.yx(), size),
        ];
        let cost = |rect: &Rect| {
            let agents =
                geometry.centres.iter().filter(|&&other| rect.expand(0.9 * geometry.radius).contains(other)).count();
            let routes = geometry.routes.iter().filter(|_| geometry.is_sparse());
            let links = routes.filter(|route| (0..=16).any(|step| rect.contains(route.at(step as f32 / 16.0)))).count();
            let labels = self.taken.iter().filter(|other| other.intersects(*rect)).count();
            links + 4 * agents + 100 * labels + 50 * usize::from(!geometry.viewport.contains_rect(*rect))
        };
        if let Some(rect) = sides.into_iter().min_by_key(cost).filter(|rect| cost(rect) < 100) {
            self.taken.push(picture.tag(
                rect.center(),
                Align2::CENTER_CENTER,
                style,
                text,
                view.theme.canvas.gamma_multiply(0.8),
            ));
        }
    }
}
