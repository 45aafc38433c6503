//! The glyphs and widths of lines of text.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use harfrust::{ShapeOptions, UnicodeBuffer};
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::{DrawSettings, OutlinePen};
use skrifa::{GlyphId, MetadataProvider};

use super::bidi::{self, Direction};
use super::fonts::{Face, fallback_for};
pub use super::formula::{Node, Span, plain, spans};
use crate::picture::TextStyle;

const CACHED_LINES: usize = 20_000;
/// Wrapping ignores the rest of a longer text, for which no picture has room.
pub(super) const MOST_CHARACTERS: usize = 3000;

struct Glyph {
    face: &'static Face,
    id: GlyphId,
    x: f32,
    y: f32,
}

/// A line of text at size 1.
pub struct Shaped {
    pub width: f32,
    glyphs: Vec<Glyph>,
    outline: std::cell::OnceCell<Option<tiny_skia::Path>>,
}

pub fn shaped(line: &str, bold: bool) -> Rc<Shaped> {
    thread_local! {
        static CACHE: RefCell<[HashMap<String, Rc<Shaped>>; 2]> = RefCell::default();
    }
    CACHE.with_borrow_mut(|caches| {
        let cache = &mut caches[usize::from(bold)];
        if let Some(known) = cache.get(line) {
            return known.clone();
        } else if cache.len() > CACHED_LINES {
            cache.clear();
        }
        cache.entry(line.into()).or_insert(Rc::new(Shaped::new(line, Face::inter(bold)))).clone()
    })
}

/// Splits text wherever another font takes over.
fn by_font(text: &str, preferred: &'static Face) -> Vec<(&'static Face, String)> {
    let mut pieces: Vec<(&Face, String)> = Vec::new();
    for character in text.chars() {
        let face = fallback_for(character).unwrap_or(preferred);
        match pieces.last_mut() {
            Some((last, piece)) if std::ptr::eq(*last, face) || bidi::is_invisible(character) => piece.push(character),
            _ => pieces.push((face, character.into())),
        }
    }
    pieces
}

impl Shaped {
    fn new(line: &str, preferred: &'static Face) -> Self {
        let mut shaped = Self { width: 0.0, glyphs: Vec::new(), outline: Default::default() };
        for run in bidi::runs(&line.replace(char::is_control, " ")) {
            let mut pieces = by_font(&run.text, preferred);
            if run.direction == Direction::RightToLeft {
                pieces.reverse();
            }
            for (face, piece) in pieces {
                shaped.append(&piece, face, run.direction);
            }
        }
        shaped
    }

    fn append(&mut self, piece: &str, face: &'static Face, direction: Direction) {
        let shaper = face.shaping.shaper(&face.font).build();
        let mut buffer = UnicodeBuffer::new();
        buffer.push_str(piece);
        buffer.set_direction(match direction {
            Direction::LeftToRight => harfrust::Direction::LeftToRight,
            Direction::RightToLeft => harfrust::Direction::RightToLeft,
        });
        buffer.guess_segment_properties();
        let glyphs = shaper.shape(buffer, ShapeOptions::new());
        let ems = |units: i32| units as f32 / shaper.units_per_em().max(1) as f32;
        for (info, place) in glyphs.glyph_infos().iter().zip(glyphs.glyph_positions()) {
            let x = self.width + ems(place.x_offset);
            self.glyphs.push(Glyph { face, id: GlyphId::new(info.glyph_id), x, y: -ems(place.y_offset) });
            self.width += ems(place.x_advance);
        }
    }

    /// Returns the outline of the glyphs, with the start of the baseline at the origin. Returns none for a blank line.
    pub fn outline(&self) -> Option<&tiny_skia::Path> {
        let trace = || {
            let mut builder = OutlineBuilder { path: tiny_skia::PathBuilder::new(), x: 0.0, y: 0.0 };
            for glyph in &self.glyphs {
                builder.x = glyph.x;
                builder.y = glyph.y;
                let settings = DrawSettings::unhinted(Size::new(OutlineBuilder::SIZE), LocationRef::default());
                // A glyph that cannot be drawn leaves a gap.
                if let Some(outline) = glyph.face.font.outline_glyphs().get(glyph.id) {
                    let _ = outline.draw(settings, &mut builder);
                }
            }
            builder.path.finish()
        };
        self.outline.get_or_init(trace).as_ref()
    }
}

struct OutlineBuilder {
    path: tiny_skia::PathBuilder,
    x: f32,
    y: f32,
}

impl OutlineBuilder {
    /// Outlines are rounded to 1/64 of a unit, so they are traced large and scaled down.
    const SIZE: f32 = 1000.0;

    fn at(&self, x: f32, y: f32) -> (f32, f32) {
        (self.x + x / Self::SIZE, self.y - y / Self::SIZE)
    }
}

impl OutlinePen for OutlineBuilder {
    fn move_to(&mut self, x: f32, y: f32) {
        let (x, y) = self.at(x, y);
        self.path.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        let (x, y) = self.at(x, y);
        self.path.line_to(x, y);
    }

    fn quad_to(&mut self, control_x: f32, control_y: f32, x: f32, y: f32) {
        let (control, to) = (self.at(control_x, control_y), self.at(x, y));
        self.path.quad_to(control.0, control.1, to.0, to.1);
    }

    fn curve_to(&mut self, first_x: f32, first_y: f32, second_x: f32, second_y: f32, x: f32, y: f32) {
        let (first, second, to) = (self.at(first_x, first_y), self.at(second_x, second_y), self.at(x, y));
        self.path.cubic_to(first.0, first.1, second.0, second.1, to.0, to.1);
    }

    fn close(&mut self) {
        self.path.close();
    }
}

/// Breaks text into lines no wider than `width`: between words, or inside one that is too long for any line.
pub fn wrap(text: &str, style: TextStyle, width: f32) -> Vec<String> {
    let text: String = text.chars().take(MOST_CHARACTERS).collect();
    let mut lines: Vec<String> = Vec::new();
    for paragraph in text.lines() {
        let first_line = lines.len();
        let mut line = String::new();
        let mut used = 0.0;
        for word in paragraph.split_inclusive(' ') {
            let pieces: Vec<&str> =
                if style.width(word) > width { word.split_inclusive(|_| true).collect() } else { vec![word] };
            for piece in pieces {
                if used + style.width(piece.trim_end()) > width && !line.is_empty() {
                    lines.push(std::mem::take(&mut line).trim_end().into());
                    used = 0.0;
                }
                line.push_str(piece);
                used += style.width(piece);
            }
        }
        lines.push(line.trim_end().into());
        if bidi::has_right_to_left(paragraph) {
            let direction = Direction::of(paragraph);
            for line in &mut lines[first_line..] {
                direction.impose_on(line);
            }
        }
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    fn glyphs(line: &str) -> Vec<GlyphId> {
        shaped(line, false).glyphs.iter().map(|glyph| glyph.id).collect()
    }

    #[test]
    fn glyphs_stand_in_the_order_on_screen_with_brackets_mirrored() {
        assert!(fallback_for('א').is_some(), "a font with Hebrew letters is needed; scripts/test installs one");
        let one_by_one: Vec<_> = "(12) ב m1 א".chars().flat_map(|it| glyphs(&it.to_string())).collect();
        assert_eq!(glyphs("א m1 ב (12)"), one_by_one);
    }
}
