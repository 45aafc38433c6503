//! Text and figures from the top down, for the panels that explain something beside the network.

use emath::{Align2, Pos2, Rect, TSTransform, pos2, vec2};

use crate::picture::{Picture, TextStyle, Theme, text};

/// Charts and labels write nothing smaller than this, so that one factor makes all of it large enough for a room.
pub const SMALLEST_TEXT: f32 = 11.5;

/// Lets `draw` fill a smaller area, and enlarges the result by `scale` to fill `rect`. Returns what `draw` returns,
/// with the transform from its area to `rect`.
pub fn enlarged<R>(
    picture: &mut Picture,
    rect: Rect,
    scale: f32,
    draw: impl FnOnce(&mut Picture, Rect) -> R,
) -> (R, TSTransform) {
    let mut small = Picture::default();
    let result = draw(&mut small, Rect::from_min_size(Pos2::ZERO, rect.size() / scale));
    let by = TSTransform::new(rect.min.to_vec2(), scale);
    picture.place(small, by);
    (result, by)
}

/// Drawn at its own size from the origin, and then [placed](Self::fit_into).
pub struct Sheet {
    pub picture: Picture,
    pub theme: &'static Theme,
    pub width: f32,
    /// Where the next line begins.
    pub top: f32,
}

impl Sheet {
    /// No line wraps on a sheet of this width.
    pub const UNWRAPPED: f32 = 20_000.0;

    pub fn new(theme: &'static Theme, width: f32) -> Self {
        Self { picture: Picture::default(), theme, width, top: 0.0 }
    }

    /// Takes a row, and returns it.
    pub fn row(&mut self, indent: f32, height: f32) -> Rect {
        let rect = Rect::from_min_size(pos2(indent, self.top), vec2(self.width - indent, height));
        self.top += height;
        rect
    }

    /// Writes the words, wrapped into as many rows as they need. The rows end `margin` before the right edge.
    pub fn write(&mut self, indent: f32, margin: f32, style: TextStyle, words: &str) {
        for line in text::wrap(words, style, self.width - indent - margin) {
            let row = self.row(indent, style.line_height());
            self.picture.text(row.left_center(), Align2::LEFT_CENTER, style, line);
        }
    }

    /// Like [`Self::write`], for a user's text, whose formulas it gives in their plain form.
    pub fn write_typed(&mut self, indent: f32, margin: f32, style: TextStyle, typed: &str) {
        self.write(indent, margin, style, &text::plain(typed));
    }

    /// Writes a sum on one row, and shrinks it to fit, since a sum that wraps is misread.
    pub fn write_sum(&mut self, margin: f32, size: f32, sum: &str) {
        let style = TextStyle::bold(size, self.theme.text);
        let row = self.row(margin, style.line_height());
        self.picture.text(row.left_center(), Align2::LEFT_CENTER, style.shrunk_to_fit(sum, row.width() - margin), sum);
    }

    /// Returns the text row by row, with a comma between the cells of a table.
    pub fn rows_in_words(&self) -> Vec<String> {
        let mut texts: Vec<(&str, Rect)> = self.picture.texts().filter(|(text, _)| !text.is_empty()).collect();
        texts.sort_by(|(_, a), (_, b)| a.center().y.total_cmp(&b.center().y));
        let mut rows = Vec::new();
        for row in texts.chunk_by_mut(|(_, a), (_, b)| (a.center().y - b.center().y).abs() < 3.0) {
            row.sort_by(|(_, a), (_, b)| a.left().total_cmp(&b.left()));
            rows.push(row.iter().map(|&(text, _)| text).collect::<Vec<_>>().join(", "));
        }
        rows
    }

    /// Adds it to `picture` at this scale, or smaller if it would be too high. Returns how it was moved.
    pub fn fit_into(self, picture: &mut Picture, rect: Rect, scale: f32) -> TSTransform {
        let by = TSTransform::new(rect.min.to_vec2(), scale.min(rect.height() / self.top.max(1.0)).max(0.05));
        picture.place(self.picture, by);
        by
    }
}
