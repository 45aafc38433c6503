//! The key to the network's colours, shapes and marks.

use emath::{Align2, Pos2, Rect, pos2, vec2};

use super::network::Viewpoint;
use super::{NetworkView, Pen, Picture, Shape, TextStyle, Theme};
use crate::words::short;

#[derive(Clone, Copy, PartialEq)]
enum Symbol {
    None,
    Scale,
    Circle,
    Diamond,
    Badge,
    Verdict(bool),
    Observer,
}

pub struct Legend {
    theme: &'static Theme,
    /// Each with its offset from the top left.
    entries: Vec<(Symbol, String, emath::Vec2)>,
    pub height: f32,
}

const ROW: f32 = 20.0;
const SIZE: f32 = 12.5;

impl Symbol {
    fn width(self) -> f32 {
        match self {
            Self::None => 0.0,
            Self::Scale => 92.0,
            Self::Verdict(_) => 28.0,
            _ => 18.0,
        }
    }

    fn draw(self, picture: &mut Picture, theme: &Theme, left: Pos2) {
        let centre = left + vec2(6.5, 0.0);
        match self {
            Self::None => {}
            Self::Scale => {
                let tile = |step: u8| {
                    let rect = Rect::from_min_size(left + vec2(2.0 * f32::from(step), -4.5), vec2(2.0, 9.0));
                    (rect, theme.belief(f32::from(step) / 42.0))
                };
                picture.add(Shape::Tiles((0..43).map(tile).collect()));
            }
            Self::Circle => picture.disc(centre, 5.0, theme.muted),
            Self::Diamond => picture.diamond(centre, 6.4, theme.muted),
            Self::Badge => {
                picture.disc(centre, 6.5, theme.badge);
                picture.text(centre, Align2::CENTER_CENTER, TextStyle::bold(10.0, theme.ink), "!");
            }
            Self::Verdict(trusted) => {
                let pen = Pen::new(2.0, theme.verdict(trusted));
                picture.arrow(
                    vec![left, left + vec2(23.0, 0.0)],
                    if trusted { pen } else { pen.dashed(4.0, 3.0) },
                    7.0,
                );
            }
            Self::Observer => picture.ring(centre, 5.5, Pen::new(1.8, theme.series[2])),
        }
    }
}

impl Legend {
    /// Flows into as many rows as `width` needs.
    pub fn new(view: &NetworkView<'_>, width: f32) -> Self {
        let mut items = vec![(Symbol::None, "Distrust".to_owned()), (Symbol::Scale, "Trust".into())];
        if view.disguise.is_none() {
            items.extend(
                [(Symbol::Circle, "Legitimate"), (Symbol::Diamond, "Malicious"), (Symbol::Badge, "Misjudged")]
                    .map(|(it, text)| (it, text.into())),
            );
        }
        items.extend([(Symbol::Verdict(true), "Believed".into()), (Symbol::Verdict(false), "Ignored".into())]);
        match view.viewpoint() {
            Viewpoint::All => {}
            Viewpoint::By(_) => items.push((Symbol::None, "in, out: trusted neighbours".into())),
            Viewpoint::Of(subject) => items.push((Symbol::Observer, format!("Observes {}", short(view.name(subject))))),
        }
        let (mut entries, mut cursor) = (Vec::new(), vec2(0.0, 0.0));
        for (index, (symbol, text)) in items.into_iter().enumerate() {
            let needed = symbol.width() + TextStyle::new(SIZE, view.theme.muted).width(&text);
            if cursor.x + needed > width && index > 1 {
                cursor = vec2(0.0, cursor.y + ROW);
            }
            entries.push((symbol, text, cursor));
            cursor.x += needed + if index == 0 { 6.0 } else { 16.0 };
        }
        Self { theme: view.theme, entries, height: cursor.y + ROW }
    }

    pub fn draw(&self, picture: &mut Picture, top_left: Pos2) {
        for (symbol, text, offset) in &self.entries {
            let left = top_left + *offset + vec2(0.0, ROW / 2.0);
            symbol.draw(picture, self.theme, left);
            picture.text(
                pos2(left.x + symbol.width(), left.y),
                Align2::LEFT_CENTER,
                TextStyle::new(SIZE, self.theme.muted),
                text,
            );
        }
    }
}
