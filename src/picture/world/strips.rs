//! Opinions as a strip of small cells, beside an agent or on its way along a link.

use emath::{Pos2, Rect, Vec2, vec2};

use super::followed::in_reading_order;
use super::labels::Labels;
use crate::network::AgentIndex;
use crate::picture::{Arrow, Geometry, Pen, Picture, ShownWorld, Theme, ease};
use crate::scene::{Extra, Phase};

/// In a larger network only a followed agent has a strip, and that holds only the subjects that matter.
pub const MOST_IN_A_STRIP: usize = 16;
/// Up to this many of a followed agent's links carry a message or a number.
pub(in crate::picture) const MOST_MARKED_LINKS: usize = 6;
const BORDER: f32 = 2.0;

pub(in crate::picture) struct Strip {
    pub opinions: Vec<f32>,
    pub cell: Vec2,
    pub is_struck_out: bool,
}

impl Strip {
    pub fn size(&self) -> Vec2 {
        vec2(self.cell.x * self.opinions.len() as f32, self.cell.y) + Vec2::splat(2.0 * BORDER)
    }

    pub fn draw(&self, picture: &mut Picture, theme: &Theme, centre: Pos2) {
        let rect = Rect::from_center_size(centre, self.size());
        picture.card(rect, 3.5, theme.canvas, theme.control_hovered);
        for (place, &opinion) in self.opinions.iter().enumerate() {
            let corner = rect.min + vec2(BORDER + self.cell.x * place as f32, BORDER);
            let fill = theme.belief(opinion).lerp_to_gamma(theme.canvas, if self.is_struck_out { 0.65 } else { 0.0 });
            picture.fill(Rect::from_min_size(corner, self.cell).shrink(0.5), 1.5, fill);
        }
        if self.is_struck_out {
            picture.line(
                [rect.left_center() - vec2(3.0, 0.0), rect.right_center() + vec2(3.0, 0.0)],
                Pen::new(1.6, theme.distrust),
            );
        }
    }
}

impl ShownWorld<'_> {
    /// Whom the cells of every strip are about. Empty where no strip shows.
    pub(in crate::picture) fn strip_subjects(&self) -> Vec<AgentIndex> {
        let is_small = self.network().len() <= MOST_IN_A_STRIP;
        // This does not ask `View::shows`, since the agent whose knowledge is shown has its strip even while the truth
        // is hidden.
        let is_wanted = self.followed.is_some() || self.view.extras.contains(&Extra::Strips);
        if is_small && is_wanted {
            in_reading_order(self.network(), self.disguise)
        } else {
            self.followed.map(|followed| followed.subjects(8)).unwrap_or_default()
        }
    }

    fn strip(&self, geometry: &Geometry, opinions: Vec<f32>, is_struck_out: bool) -> Strip {
        let height = (0.45 * geometry.radius).clamp(8.0, 12.0) * self.text_scale;
        let width = (6.5 * height / opinions.len() as f32).clamp(0.55 * height, height);
        Strip { opinions, cell: vec2(width, height), is_struck_out }
    }

    /// Each legitimate agent's own opinions. While the truth is hidden, only one agent's can be known.
    pub(in crate::picture) fn draw_own_strips(&self, picture: &mut Picture, labels: &mut Labels<'_>) {
        let subjects = self.strip_subjects();
        if subjects.is_empty() {
            return;
        }
        let mut agents = Vec::from_iter(self.followed.map(|it| it.agent).or(self.disguise.map(|it| it.only_known_to)));
        if self.view.shows(Extra::Strips) && self.network().len() <= MOST_IN_A_STRIP {
            agents.extend(self.network().legitimate().filter(|agent| Some(agent) != self.followed.map(|it| &it.agent)));
        }
        for agent in agents {
            let opinions = subjects.iter().map(|&subject| self.shown_opinion(agent, subject)).collect();
            let strip = self.strip(labels.geometry, opinions, false);
            if let Some(rect) = labels.claim_beside(agent, strip.size(), 2.5) {
                strip.draw(picture, self.theme, rect.center());
            }
        }
    }

    /// The links into the followed agent that carry a message or a number.
    pub(in crate::picture) fn marked_arrows<'g>(&self, geometry: &'g Geometry) -> Vec<&'g Arrow> {
        let Some(followed) = self.followed else { return Vec::new() };
        let arrow_of = |sender| geometry.arrows.iter().find(|arrow| arrow.link == (sender, followed.agent));
        let arrows = followed.observations.iter().take(MOST_MARKED_LINKS).filter_map(|it| arrow_of(it.sender));
        arrows.filter(|arrow| Some(arrow.link) != self.hand.held_link).collect()
    }

    /// Draws the messages to the followed agent. They travel in the phase that sends them, and rest in the next.
    pub(in crate::picture) fn draw_messages(&self, picture: &mut Picture, labels: &mut Labels<'_>) {
        let Some(followed) = self.followed.filter(|it| it.phase >= Phase::Send && self.state.round > 0) else { return };
        let travelled = if followed.phase == Phase::Send { ease(self.progress / 0.8) } else { 1.0 };
        let subjects = self.strip_subjects();
        for arrow in self.marked_arrows(labels.geometry) {
            let sender = arrow.link.0;
            let is_ignored = followed.observation_of(sender).is_some_and(|observation| !observation.is_believed());
            let said = subjects.iter().map(|&subject| self.state.sent(sender, subject)).collect();
            let strip = self.strip(labels.geometry, said, is_ignored && travelled >= 1.0);
            if let Some(rest) = labels.claim_on(arrow, strip.size()) {
                strip.draw(picture, self.theme, arrow.from.lerp(rest.center(), travelled));
            }
        }
    }
}
