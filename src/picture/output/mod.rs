//! A picture as pixels, or as SVG.

pub mod raster;
pub mod svg;
