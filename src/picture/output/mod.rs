//! A picture as pixels, or as SVG.

pub mod raster;
mod stencils;
pub mod svg;
