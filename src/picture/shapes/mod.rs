//! Shapes, text and colours, of which every picture is made.

pub mod bidi;
mod drawn_signs;
pub mod fonts;
mod formula;
pub mod formula_lines;
mod formula_symbols;
pub mod picture;
pub mod sheet;
pub mod short_names;
pub mod text;
pub mod theme;
