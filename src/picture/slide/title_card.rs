//! A title that covers the whole slide.

use std::sync::Arc;

use emath::{Rect, vec2};

use crate::media::Bitmap;
use crate::picture::shapes::formula_lines;
use crate::picture::{Picture, Shape, TextStyle, Theme};

/// Both texts may have several lines.
#[derive(Clone)]
pub struct TitleCard {
    pub heading: String,
    pub second_line: String,
    pub picture: Option<Arc<Bitmap>>,
    /// How far the card has faded in, from 0 to 1.
    pub opacity: f32,
}

impl TitleCard {
    /// Stacks the picture, the heading and the second line in the middle of `rect`.
    pub fn draw(&self, picture: &mut Picture, rect: Rect, theme: &Theme) {
        const GAP: f32 = 22.0;
        picture.add(Shape::Clip(None));
        picture.fill(rect, 0.0, theme.canvas.gamma_multiply(self.opacity));
        let room = rect.shrink2(vec2(0.08, 0.08) * rect.size());
        let texts = [
            (&self.heading, TextStyle::bold(44.0, theme.text.gamma_multiply(self.opacity))),
            (&self.second_line, TextStyle::new(22.0, theme.muted.gamma_multiply(self.opacity))),
        ];
        let mut heights = texts.map(|(text, style)| match text.trim() {
            "" => 0.0,
            text => GAP + formula_lines::wrap(text, style, room.width()).len() as f32 * style.line_height(),
        });
        // Texts that need more than their share get less room, in which a paragraph sets them smaller.
        let most_for_texts = room.height() * if self.picture.is_some() { 0.65 } else { 1.0 };
        let shrinking = (most_for_texts / heights.iter().sum::<f32>()).min(1.0);
        heights = heights.map(|height| height * shrinking);
        let texts_height: f32 = heights.iter().sum();

        let mut top = room.center().y - texts_height / 2.0;
        if let Some(bitmap) = &self.picture {
            let most = (room.height() - texts_height - GAP).min(0.45 * rect.height());
            let height = most.min(room.width() * bitmap.size().y / bitmap.size().x);
            top -= (height + GAP) / 2.0;
            picture.bitmap(room.with_min_y(top).with_max_y(top + height), bitmap, self.opacity);
            top += height + GAP;
        }
        for ((text, style), height) in texts.into_iter().zip(heights).filter(|&(_, height)| height > 0.0) {
            let place = room.with_min_y(top).with_max_y(top + height).shrink2(vec2(0.0, 0.4 * GAP * shrinking));
            picture.paragraph(place, style, text.trim());
            top += height;
        }
    }
}
