//! Puts Hebrew and Arabic text into its right order, wherever in the window it was drawn.
//!
//! egui shapes each word rightly, but sets the words from left to right. So at the end of a frame, every piece of text
//! with such letters in it is laid out again. No panel needs to know.

use bevy_egui::egui::epaint::TextShape;
use bevy_egui::egui::layers::ShapeIdx;
use bevy_egui::egui::{Align, Color32, Context, FontId, LayerId, Shape, vec2};
use unicode_bidi_mirroring::get_mirrored;

use crate::picture::bidi::{self, Direction};
use crate::picture::{TextStyle, text};

pub fn reorder_all_text(context: &Context) {
    let mut layers: Vec<LayerId> = context.memory(|memory| memory.layer_ids().collect());
    if !layers.contains(&LayerId::background()) {
        layers.push(LayerId::background());
    }
    for layer in layers {
        for (index, text) in mixed_texts(context, layer) {
            let reordered = reorder(context, &text);
            context.graphics_mut(|graphics| graphics.entry(layer).mutate_shape(index, |old| old.shape = reordered));
        }
    }
}

fn mixed_texts(context: &Context, layer: LayerId) -> Vec<(ShapeIdx, TextShape)> {
    let mut found = Vec::new();
    context.graphics(|graphics| {
        for (index, entry) in graphics.get(layer).into_iter().flat_map(|list| list.all_entries()).enumerate() {
            if let Shape::Text(text) = &entry.shape
                && bidi::has_right_to_left(text.galley.text())
            {
                found.push((ShapeIdx(index), text.clone()));
            }
        }
    });
    found
}

fn reorder(context: &Context, shape: &TextShape) -> Shape {
    let galley = &shape.galley;
    let Some(format) = galley.job.sections.first().map(|section| &section.format) else { return Shape::Noop };
    let own_colour = if format.color == Color32::PLACEHOLDER { shape.fallback_color } else { format.color };
    let colour = shape.override_text_color.unwrap_or(own_colour).gamma_multiply(shape.opacity_factor);
    let style = TextStyle { size: format.font_id.size, bold: format.font_id.family == super::style::bold(), colour };
    let mut lines = text::wrap(galley.text(), style, galley.job.wrap.max_width + 1.0);
    if lines.len() > galley.job.wrap.max_rows.max(1) {
        lines.truncate(galley.job.wrap.max_rows.max(1));
        if let Some(last) = lines.last_mut() {
            last.push('…');
        }
    }
    let area = galley.rect.translate(shape.pos.to_vec2());
    let line_height = area.height() / galley.rows.len().max(1) as f32;
    let mut shapes = Vec::new();
    for (row, line) in lines.iter().enumerate() {
        let (mut pieces, width) = set_line(context, line, &format.font_id, colour);
        let align = match galley.job.halign {
            Align::Min if Direction::of(line) == Direction::RightToLeft => Align::Max,
            other => other,
        };
        let start = area.min + vec2((area.width() - width) * align.to_factor(), row as f32 * line_height);
        for piece in &mut pieces {
            piece.translate(start.to_vec2());
        }
        shapes.append(&mut pieces);
    }
    Shape::Vec(shapes)
}

/// The line's shapes from the origin on, and its width.
fn set_line(context: &Context, line: &str, font: &FontId, colour: Color32) -> (Vec<Shape>, f32) {
    let mut shapes = Vec::new();
    let mut width = 0.0;
    for piece in pieces(line) {
        let galley = context.fonts_mut(|fonts| fonts.layout_no_wrap(piece, font.clone(), colour));
        let advance = galley.intrinsic_size().x;
        shapes.push(Shape::galley([width, 0.0].into(), galley, colour));
        width += advance;
    }
    (shapes, width)
}

/// Parts that egui draws rightly each by itself, from left to right.
fn pieces(line: &str) -> Vec<String> {
    let mut all = Vec::new();
    for run in bidi::runs(line) {
        let is_reversed = run.direction == Direction::RightToLeft;
        let mut pieces: Vec<String> = Vec::new();
        for character in run.text.chars() {
            // Arabic digits stand alone, or egui would turn the number round as if it were a word.
            let belongs = |last: &str| match is_reversed {
                _ if bidi::is_part_of_letter(character) => true,
                true => bidi::is_right_to_left(character) && last.starts_with(bidi::is_right_to_left),
                false => !bidi::is_arabic_digit(character) && !last.starts_with(bidi::is_arabic_digit),
            };
            match pieces.last_mut() {
                Some(last) if belongs(last) => last.push(character),
                _ if bidi::is_invisible(character) => {}
                _ => pieces.push(get_mirrored(character).filter(|_| is_reversed).unwrap_or(character).into()),
            }
        }
        if is_reversed {
            pieces.reverse();
        }
        all.append(&mut pieces);
    }
    all
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_stay_whole_and_all_else_is_put_in_order() {
        assert_eq!(pieces("אב m1 (גד) 12."), [".", "12", " ", "(", "גד", ")", " ", "m1", " ", "אב"]);
        assert_eq!(pieces("اب ١٢"), ["١", "٢", " ", "اب"]);
    }
}
