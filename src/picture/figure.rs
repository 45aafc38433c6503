//! A picture that is laid out for a column of a paper, so that its text can be read at the printed size.

use emath::{Pos2, Rect, Vec2, vec2};

use super::shapes::sheet::SMALLEST_TEXT;
use super::{Picture, Shape, Theme, ThemeName};
use crate::error::{Result, ensure};

const POINTS_PER_MILLIMETRE: f32 = 72.0 / 25.4;
/// No text is smaller than this, in printer's points. It is a little above 7, so that no rounding brings it below.
const LEAST_TEXT: f32 = 7.05;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Figure {
    pub millimetres: f32,
    /// Whether the y axis of a chart is logarithmic.
    pub is_logarithmic: bool,
}

impl Figure {
    /// The width of one column in many journals.
    pub const ONE_COLUMN: Self = Self { millimetres: 89.0, is_logarithmic: false };

    pub const WIDTHS: std::ops::RangeInclusive<f32> = 60.0..=300.0;

    pub fn theme() -> &'static Theme {
        ThemeName::Light.theme()
    }

    pub fn checked(self) -> Result<Self> {
        ensure(Self::WIDTHS.contains(&self.millimetres), || {
            format!("A figure is from 60 to 300 mm wide, not {}.", self.millimetres)
        })?;
        Ok(self)
    }

    /// Returns the picture with its size. `height_for` gives the height that suits a width, and `draw` fills a
    /// rectangle. All are in the picture's own units.
    pub fn lay_out(self, height_for: impl Fn(f32) -> f32, draw: impl Fn(&mut Picture, Rect)) -> (Picture, Vec2) {
        let drawn = |least_size: f32| {
            let width = self.millimetres * POINTS_PER_MILLIMETRE * least_size / LEAST_TEXT;
            let whole = Rect::from_min_size(Pos2::ZERO, vec2(width, height_for(width)));
            let mut picture = Picture::default();
            picture.fill(whole, 0.0, Self::theme().canvas);
            draw(&mut picture, whole.shrink(3.0));
            (picture, whole.size())
        };
        // Where there is smaller text than usual, such as a subscript, all is drawn larger, but only so far.
        let (mut picture, mut size) = drawn(SMALLEST_TEXT);
        let least_size = text_sizes(&mut picture).map(|size| *size).fold(SMALLEST_TEXT, f32::min).max(9.5);
        if least_size < SMALLEST_TEXT {
            (picture, size) = drawn(least_size);
        }
        for size in text_sizes(&mut picture) {
            *size = size.max(least_size);
        }
        (picture, size)
    }
}

fn text_sizes(picture: &mut Picture) -> impl Iterator<Item = &mut f32> {
    picture.shapes.iter_mut().filter_map(|shape| match shape {
        Shape::Text { style, .. } => Some(&mut style.size),
        _ => None,
    })
}
