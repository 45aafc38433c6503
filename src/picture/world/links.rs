//! Links, each in the colour of its receiver's verdict.

use ecolor::Color32;
use emath::Align2;

use super::geometry::Arrow;
use super::labels::Labels;
use super::shown_world::Viewpoint;
use crate::network::Link;
use crate::picture::{Geometry, Pen, Picture, ShownWorld, TextStyle, explanation};
use crate::protocol::Verdict;
use crate::scene::Phase;
use crate::words::two_places;

impl ShownWorld<'_> {
    /// Returns the verdict to show on a link. While the truth is hidden, only the agent whose knowledge is shown has
    /// verdicts, since a verdict of any other would reveal that one to be legitimate.
    pub(in crate::picture) fn verdict(&self, link: Link) -> Option<Verdict> {
        if self.viewpoint() == Viewpoint::Nobody {
            return None;
        }
        // The followed agent's links keep their old verdict until it has given the new one.
        if let Some(followed) = self.followed.filter(|it| it.agent == link.1 && it.phase == Phase::Observe) {
            return followed.observation_of(link.0).map(|observation| observation.before);
        }
        self.state.verdict(link).filter(|_| self.disguise.is_none_or(|disguise| disguise.only_known_to == link.1))
    }

    pub(in crate::picture) fn draw_faint_links(&self, picture: &mut Picture, geometry: &Geometry) {
        let has_focus = geometry.arrows.iter().any(|arrow| arrow.is_focused);
        // The more links there are, the fainter each is, so that a crowd of them looks about as heavy as a few.
        let faint =
            (34.0 / geometry.arrows.len() as f32).powf(0.6).clamp(0.1, 0.4) * if has_focus { 0.55 } else { 1.0 };
        for arrow in geometry.arrows.iter().filter(|arrow| !geometry.is_clear(arrow)) {
            let colour =
                self.verdict(arrow.link).map_or(self.theme.inert, |verdict| self.theme.verdict(verdict.is_believed));
            picture.line([arrow.from, arrow.to], Pen::new(1.0, colour.gamma_multiply(faint)));
        }
    }

    pub(in crate::picture) fn draw_clear_links(&self, picture: &mut Picture, geometry: &Geometry) {
        self.draw_halos(picture, geometry);
        for arrow in
            geometry.arrows.iter().filter(|arrow| geometry.is_clear(arrow) && Some(arrow.link) != self.hand.held_link)
        {
            let (centres, (sender, receiver)) = (&geometry.centres, arrow.link);
            // Agents that overlap leave no room for a link.
            if (arrow.to - arrow.from).dot(centres[receiver] - centres[sender]) > 0.0 {
                let head = geometry.head_size().min(0.8 * arrow.from.distance(arrow.to));
                let mut pen = self.pen(arrow.link, geometry);
                if self.followed.is_some_and(|followed| followed.agent != receiver) {
                    // It is greyer and thinner, but no fainter, so that it can still be seen with low vision.
                    pen.colour = pen.colour.lerp_to_gamma(self.theme.inert, 0.6);
                    pen.width = (0.6 * pen.width).max(1.0);
                }
                picture.arrow(arrow.points(), pen, head);
                if self.followed.is_none() {
                    self.draw_message(picture, arrow, geometry);
                }
            }
        }
        for &link in self.hand.repair.iter().take(300) {
            let arrow = geometry.arrow(link, self.network().has_link((link.1, link.0)));
            picture.arrow(arrow.points(), Pen::new(2.0, self.theme.attention).dashed(2.5, 4.5), geometry.head_size());
        }
    }

    fn pen(&self, link: Link, geometry: &Geometry) -> Pen {
        let weight = (geometry.radius / 22.0).clamp(0.45, 1.2);
        if self.hand.held_fleet.is_some() && !self.network().has_link(link) {
            return Pen::new(2.4, self.theme.attention).dashed(3.0, 4.5);
        }
        let Some(verdict) = self.verdict(link) else { return Pen::new((1.3 * weight).max(1.2), self.theme.inert) };
        let strength = 1.0 - (-1.5 * verdict.margin() as f32).exp();
        let colour =
            self.theme.undecided.lerp_to_gamma(self.theme.verdict(verdict.is_believed), 0.55 + 0.45 * strength);
        let pen = Pen::new(((1.4 + 1.7 * strength) * weight).max(1.0), colour);
        if verdict.is_believed { pen } else { pen.dashed(3.0 + 5.0 * weight, 2.0 + 3.0 * weight) }
    }

    /// A dot on its way. One that its receiver ignores fades before it arrives.
    fn draw_message(&self, picture: &mut Picture, arrow: &Arrow, geometry: &Geometry) {
        let along = self.progress / 0.7;
        let Some(verdict) = self.verdict(arrow.link).filter(|_| along < 1.0 && geometry.radius >= 8.0) else { return };
        let colour = match self.viewpoint() {
            Viewpoint::Of(subject) => self.theme.belief(self.state.sent(arrow.link.0, subject)),
            _ => self.theme.text,
        };
        let presence = (6.0 * along)
            .min(if verdict.is_believed { 8.0 * (1.0 - along) } else { 2.4 - 3.0 * along })
            .clamp(0.0, 1.0);
        picture.disc(arrow.at(along), (0.19 * geometry.radius).max(2.5), colour.gamma_multiply(presence));
    }

    /// Draws a broad band under a link. At a `weight` of 1 it is as wide as that of the selected link.
    pub fn halo(&self, picture: &mut Picture, geometry: &Geometry, link: Link, weight: f32, colour: Color32) {
        if Some(link) != self.hand.held_link {
            let drawn = geometry.arrows.iter().find(|arrow| arrow.link == link).copied();
            let width = weight * (0.5 * geometry.radius).clamp(3.0, 11.0);
            picture.line(drawn.unwrap_or_else(|| geometry.arrow(link, false)).points(), Pen::new(width, colour));
        }
    }

    fn draw_halos(&self, picture: &mut Picture, geometry: &Geometry) {
        let (network, marks, theme) = (self.network(), self.marks, self.theme);
        for mark in marks.switched_on {
            mark.draw(picture, self, geometry);
        }
        let mut halo = |link: Link, weight: f32, colour: Color32| self.halo(picture, geometry, link, weight, colour);
        if let Some(flow) = marks.flow {
            let mut heavy: Vec<_> = flow.iter().filter(|(_, weight)| **weight > 0.004).collect();
            heavy.sort_by(|a, b| b.1.total_cmp(a.1).then(a.0.cmp(b.0)));
            for ((sender, receiver), &weight) in heavy.into_iter().take(300) {
                if let Some(link) = network.find_link(sender, receiver) {
                    halo(link, 0.5 + 1.3 * (weight as f32).min(1.0).sqrt(), theme.text.gamma_multiply(0.28));
                }
            }
        } else if let Some(spread) = self.shown_spread() {
            for step in spread.chain.windows(2).take(500) {
                halo((step[0], step[1]), 1.0, theme.text.gamma_multiply(0.2));
            }
        }
        let selected = self.view.selection.link(network).filter(|_| self.disguise.is_none());
        let charted = self.view.charted_link(self.state).filter(|&link| Some(link) != selected);
        for link in [selected, charted, self.hand.hovered_link].into_iter().flatten() {
            if self.network_on_screen().has_link(link) {
                halo(link, 1.0, theme.text.gamma_multiply(0.22));
            }
        }
    }

    /// Draws each link's deciding number on that link, or beside its sender if the number would hide the link.
    pub(in crate::picture) fn draw_link_tags(&self, picture: &mut Picture, labels: &mut Labels<'_>) {
        for arrow in self.tagged_arrows(labels.geometry) {
            let Some(LinkTag { word, figure, colour }) = self.tag_of(arrow.link) else { continue };
            let style = TextStyle::bold(self.text_size(0.7 * labels.geometry.radius, 13.0), colour);
            let in_full = format!("{word} {figure}");
            let has_room_for_word = 0.8 * style.width(&in_full) < arrow.from.distance(arrow.to);
            let text = if has_room_for_word { in_full } else { figure };
            let size = Picture::tag_size(style, &text);
            let place = if labels.leaves_link_visible(arrow, size) {
                labels.claim_on(arrow, size)
            } else {
                labels.claim_beside(arrow.link.0, size, 0.0)
            };
            if let Some(rect) = place {
                picture.card(rect, 5.0, self.theme.panel, self.theme.control);
                picture.text(rect.center(), Align2::CENTER_CENTER, style, text);
            }
        }
    }

    /// Returns the links that get a number. These are a followed agent's links, until they carry messages. Otherwise
    /// they are the links into the agent whose knowledge is shown while the truth is hidden, or else the selected link.
    fn tagged_arrows<'g>(&self, geometry: &'g Geometry) -> Vec<&'g Arrow> {
        if let Some(followed) = self.followed {
            return if followed.phase < Phase::Send { self.marked_arrows(geometry) } else { Vec::new() };
        }
        let selected = self.view.selection.link(self.network());
        let is_tagged = |link: Link| match self.disguise {
            Some(disguise) => link.1 == disguise.only_known_to && geometry.arrows.len() <= 14,
            None => Some(link) == selected && Some(link) != self.hand.held_link,
        };
        geometry.arrows.iter().filter(|arrow| is_tagged(arrow.link)).collect()
    }

    fn tag_of(&self, link: Link) -> Option<LinkTag> {
        if let Some(followed) = self.followed.filter(|followed| followed.phase == Phase::Observe) {
            let figure = followed.observation_of(link.0)?.alpha.map_or("none".into(), two_places);
            return Some(LinkTag { word: "hint", figure, colour: self.theme.text });
        }
        let verdict = self.verdict(link)?;
        let colour = self.theme.verdict_text(verdict.is_believed);
        let (word, figure) = explanation::deciding_figure(&verdict);
        Some(LinkTag { word, figure, colour })
    }
}

/// The number on a link. On a short link, its word is left out.
struct LinkTag {
    word: &'static str,
    figure: String,
    colour: Color32,
}
