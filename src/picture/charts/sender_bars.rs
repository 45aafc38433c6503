//! An agent's senders on one scale, each with the bar by which it is compared with the others.

use emath::{Align2, Rect, pos2, vec2};

use super::axes::Axes;
use crate::network::AgentIndex;
use crate::picture::explanation::{as_hint, deciding_figure};
use crate::picture::{Pen, Picture, ShownWorld, TextStyle};
use crate::protocol::{Bar, Grounds, Verdict};

const ROW: f32 = 19.0;
const AXIS: f32 = 20.0;

pub struct SenderBars(pub Vec<(AgentIndex, Verdict)>);

fn bar_of(verdict: &Verdict) -> Option<(Bar, f64)> {
    match verdict.grounds {
        Grounds::Compared { bar, yardstick } => Some((bar, yardstick)),
        Grounds::Sign | Grounds::NoHint => None,
    }
}

impl SenderBars {
    /// Returns as many of these senders as fit into `height`. The first of them and the one that sets the yardstick are
    /// kept before any other, since the two explain the first one's verdict.
    pub fn fitting(mut senders: Vec<(AgentIndex, Verdict)>, height: f32) -> Self {
        let sets_yardstick = |verdict: &Verdict| bar_of(verdict).is_some_and(|(bar, yardstick)| bar.low() == yardstick);
        if let Some((_, others)) = senders.split_first_mut() {
            others.sort_by_key(|(_, verdict)| !sets_yardstick(verdict));
        }
        senders.truncate((((height - AXIS) / ROW) as usize).max(2));
        senders.sort_by_key(|&(sender, _)| sender);
        Self(senders)
    }

    pub fn height_of(rows: usize) -> f32 {
        ROW * rows as f32 + AXIS
    }

    pub fn draw(&self, picture: &mut Picture, rect: Rect, world: &ShownWorld<'_>) {
        let theme = world.theme;
        let bars = || self.0.iter().filter_map(|(_, verdict)| bar_of(verdict));
        let lowest = bars().map(|(bar, _)| as_hint(bar.low())).fold(0.45, f64::min);
        let highest = bars().map(|(bar, _)| as_hint(bar.high())).fold(0.55, f64::max);
        // The ends move in steps, so that the scale stands still from round to round.
        let scale = (((lowest * 20.0).floor() / 20.0).max(0.0), ((highest * 20.0).ceil() / 20.0).min(1.0));

        let labels = world.labels(&self.0.iter().map(|&(sender, _)| sender).collect::<Vec<_>>(), 8);
        let style = TextStyle::new(12.5, theme.text);
        let left = rect.left() + labels.iter().map(|label| style.width(label)).fold(20.0, f32::max) + 10.0;
        let row_height = ((rect.height() - AXIS) / self.0.len().max(1) as f32).clamp(1.0, 1.7 * ROW);
        let bottom = rect.top() + row_height * self.0.len() as f32;
        let right = (rect.right() - style.width("0.000") - 24.0).max(left + 1.0);
        let axes = Axes::within(Rect::from_x_y_ranges(left..=right, rect.top()..=bottom), scale, (0.0, 1.0));
        axes.rule(picture, 0.0, Pen::new(1.0, theme.grid));
        axes.draw_x(picture, theme);
        if let Some((_, yardstick)) = bars().next() {
            axes.upright(picture, as_hint(yardstick), Pen::new(1.2, theme.muted).dashed(3.0, 3.0));
        }
        for (row, ((_, verdict), label)) in self.0.iter().zip(labels).enumerate() {
            let y = rect.top() + row_height * (row as f32 + 0.5);
            picture.text(pos2(rect.left(), y), Align2::LEFT_CENTER, style, label);
            let figure_style = TextStyle::bold(12.5, theme.verdict_text(verdict.is_believed));
            let figure = deciding_figure(verdict).1;
            picture.text(pos2(rect.right() - 10.0, y), Align2::RIGHT_CENTER, figure_style, figure);
            let Some((bar, _)) = bar_of(verdict) else { continue };
            let [low, high] = [bar.low(), bar.high()].map(|end| axes.at(as_hint(end), 0.0).x);
            let extent = Rect::from_x_y_ranges(low..=high, y..=y).expand2(vec2(0.5, 4.5));
            // An ignored sender's bar is hollow, so that colour is not the only sign.
            if verdict.is_believed {
                picture.fill(extent, 0.0, theme.trust);
            } else {
                picture.outline(extent, Pen::new(1.8, theme.distrust));
            }
        }
    }
}
