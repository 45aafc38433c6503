//! Links, each in the colour of its receiver's verdict.

use ecolor::Color32;
use emath::Align2;

use super::geometry::Route;
use super::network::Viewpoint;
use super::{Geometry, NetworkView, Pen, Picture, TextStyle};
use crate::network::Link;
use crate::protocol::is_trusted;

impl NetworkView<'_> {
    /// While the truth is hidden, only the knower's own: that another keeps evidence would show it to be legitimate.
    fn evidence(&self, link: Link) -> Option<f64> {
        self.state.beta(link).filter(|_| self.disguise.is_none_or(|disguise| disguise.knower == link.1))
    }

    pub(super) fn draw_faint_links(&self, picture: &mut Picture, geometry: &Geometry) {
        let has_focus = geometry.routes.iter().any(|route| route.is_focused);
        // Together, a crowd of links spends about the ink of a few.
        let faint =
            (34.0 / geometry.routes.len() as f32).powf(0.6).clamp(0.1, 0.4) * if has_focus { 0.55 } else { 1.0 };
        for route in geometry.routes.iter().filter(|route| !geometry.is_clear(route)) {
            let colour =
                self.evidence(route.link).map_or(self.theme.inert, |beta| self.theme.verdict(is_trusted(beta)));
            picture.line([route.from, route.to], Pen::new(1.0, colour.gamma_multiply(faint)));
        }
    }

    pub(super) fn draw_clear_links(&self, picture: &mut Picture, geometry: &Geometry) {
        self.draw_halos(picture, geometry);
        for route in
            geometry.routes.iter().filter(|route| geometry.is_clear(route) && Some(route.link) != self.marks.held_link)
        {
            let (centres, (sender, receiver)) = (&geometry.centres, route.link);
            // Agents that overlap leave no room for a link.
            if (route.to - route.from).dot(centres[receiver] - centres[sender]) > 0.0 {
                let head = geometry.head_size().min(0.8 * route.from.distance(route.to));
                picture.arrow(route.points(), self.pen(route.link, geometry), head);
                self.draw_message(picture, route, geometry);
            }
        }
        for &link in self.marks.proposed.iter().take(300) {
            let route = geometry.route(link, self.network().has_link((link.1, link.0)));
            picture.arrow(route.points(), Pen::new(2.0, self.theme.attention).dashed(2.5, 4.5), geometry.head_size());
        }
    }

    fn pen(&self, link: Link, geometry: &Geometry) -> Pen {
        let weight = (geometry.radius / 22.0).clamp(0.45, 1.2);
        let Some(beta) = self.evidence(link) else { return Pen::new((1.3 * weight).max(1.0), self.theme.inert) };
        let strength = 1.0 - (-1.5 * beta.abs() as f32).exp();
        let colour = self.theme.undecided.lerp_to_gamma(self.theme.verdict(is_trusted(beta)), 0.55 + 0.45 * strength);
        let pen = Pen::new(((1.4 + 1.7 * strength) * weight).max(1.0), colour);
        if is_trusted(beta) { pen } else { pen.dashed(3.0 + 5.0 * weight, 2.0 + 3.0 * weight) }
    }

    /// A dot on its way. One that its receiver ignores fades before it arrives.
    fn draw_message(&self, picture: &mut Picture, route: &Route, geometry: &Geometry) {
        let along = self.phase / 0.7;
        let Some(beta) = self.evidence(route.link).filter(|_| along < 1.0 && geometry.radius >= 8.0) else { return };
        let colour = match self.viewpoint() {
            Viewpoint::Of(subject) => self.theme.belief(self.state.sent(route.link.0, subject)),
            _ => self.theme.text,
        };
        let presence =
            (6.0 * along).min(if is_trusted(beta) { 8.0 * (1.0 - along) } else { 2.4 - 3.0 * along }).clamp(0.0, 1.0);
        picture.disc(route.at(along), (0.19 * geometry.radius).max(2.5), colour.gamma_multiply(presence));
    }

    fn draw_halos(&self, picture: &mut Picture, geometry: &Geometry) {
        let (network, marks, theme) = (self.network(), self.marks, self.theme);
        let width = (0.5 * geometry.radius).clamp(3.0, 11.0);
        let mut halo = |link: Link, width: f32, colour: Color32| {
            if Some(link) != marks.held_link {
                let drawn = geometry.routes.iter().find(|route| route.link == link).copied();
                picture.line(drawn.unwrap_or_else(|| geometry.route(link, false)).points(), Pen::new(width, colour));
            }
        };
        for &link in marks.critical.iter().take(500) {
            halo(link, width, theme.badge.gamma_multiply(0.4));
        }
        if let Some(flow) = marks.flow {
            let mut heavy: Vec<_> = flow.iter().filter(|(_, weight)| **weight > 0.004).collect();
            heavy.sort_by(|a, b| b.1.total_cmp(a.1).then(a.0.cmp(b.0)));
            for ((sender, receiver), &weight) in heavy.into_iter().take(300) {
                if let Some(link) = network.find_link(sender, receiver) {
                    halo(link, width * (0.5 + 1.3 * (weight as f32).min(1.0).sqrt()), theme.text.gamma_multiply(0.28));
                }
            }
        } else if let (Some((_, chain)), Viewpoint::Of(_)) = (marks.spread, self.viewpoint()) {
            for step in chain.windows(2).take(500) {
                halo((step[0], step[1]), width, theme.text.gamma_multiply(0.2));
            }
        }
        let selected = self.options.selection.link(network).filter(|_| self.disguise.is_none());
        for link in [selected, marks.hovered_link].into_iter().flatten() {
            halo(link, width, theme.text.gamma_multiply(0.22));
        }
    }

    /// β sits on the link that it decides: the selected one, or all that a knower observes.
    pub(super) fn draw_evidence_tags(&self, picture: &mut Picture, geometry: &Geometry) {
        let selected = self.options.selection.link(self.network());
        let is_tagged = |link: Link| match self.disguise {
            Some(disguise) => link.1 == disguise.knower && geometry.routes.len() <= 14,
            None => Some(link) == selected && Some(link) != self.marks.held_link,
        };
        for route in geometry.routes.iter().filter(|route| is_tagged(route.link)) {
            if let Some(beta) = self.evidence(route.link) {
                let style =
                    TextStyle::bold(13.0, self.theme.verdict(is_trusted(beta)).lerp_to_gamma(self.theme.text, 0.25));
                let text = format!("β = {}", crate::words::signed(beta));
                picture.tag(route.at(0.45), Align2::CENTER_CENTER, style, &text, self.theme.panel);
            }
        }
    }
}
