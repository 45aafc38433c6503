//! Shapes, text and colours, of which every picture is made.

pub mod bidi;
pub mod fonts;
pub mod picture;
pub mod sheet;
pub mod short_names;
pub mod text;
pub mod theme;
