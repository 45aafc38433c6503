//! The strip above the plot of a radio world, which shows in which rounds one link exists.

use std::sync::Arc;

use emath::{Align2, Rect, pos2};

use super::axes::Axes;
use crate::picture::shapes::picture::{Picture, Shape, TextStyle};
use crate::picture::shapes::theme::Theme;
use crate::simulation::Contact;

#[derive(Clone)]
pub struct ContactStrip {
    /// Says which link it is, as "A hears m1".
    pub label: String,
    pub contacts: Arc<Vec<Contact>>,
}

impl ContactStrip {
    /// The plot of a radio world always keeps this much room above its axes, so that a selection moves nothing.
    pub(super) const HEIGHT: f32 = 16.0;
    /// It keeps this much more room to the left of its axes too, for the label.
    pub(super) const INDENT: f32 = 44.0;

    /// Draws the rounds up to `last_round`, each in the colour of the receiver's verdict. `left` is the plot's edge.
    pub(super) fn draw(&self, picture: &mut Picture, axes: &Axes, left: f32, last_round: u32, theme: &Theme) {
        let middle = axes.inner.top() - Self::HEIGHT;
        let row = |from: f64, to: f64| {
            let (from, to) = (axes.at(from, 0.0).x, axes.at(to, 0.0).x);
            Rect::from_min_max(pos2(from, middle - 4.5), pos2(to.max(from + 1.0), middle + 4.5))
        };
        picture.fill(row(0.0, axes.x.1), 0.0, theme.grid.gamma_multiply(0.6));
        let mut tiles: Vec<(Rect, _)> = Vec::new();
        for Contact { rounds, is_believed } in self.contacts.iter().take_while(|it| *it.rounds.start() <= last_round) {
            let rect = row(f64::from(*rounds.start()) - 0.5, f64::from(last_round.min(*rounds.end())) + 0.5);
            // On a long plot, many contacts fall on one point of the screen.
            if tiles.last().is_none_or(|(last, _)| rect.right() >= last.right() + 1.0) {
                tiles.push((rect, is_believed.map_or(theme.inert, |is_believed| theme.verdict(is_believed))));
            }
        }
        picture.add(Shape::Tiles(tiles));

        let (style, room) = (TextStyle::new(12.0, theme.muted), axes.inner.left() - left - 8.0);
        if style.width(&self.label) <= room {
            picture.text(pos2(left + room + 1.0, middle), Align2::RIGHT_CENTER, style, &self.label);
        } else {
            picture.text_within(pos2(left + 1.0, middle), style, &self.label, room);
        }
    }
}
