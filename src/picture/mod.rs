//! What to draw, as shapes, text and colours. The window, videos and SVG all draw from this one description.

mod agents;
pub mod bidi;
mod camera;
mod chart;
mod figures;
pub mod fonts;
mod geometry;
mod gesture;
mod icon;
mod legend;
mod links;
mod matrix;
mod network;
mod plot;
mod raster;
mod shapes;
mod slide;
mod studies;
mod svg;
#[cfg(test)]
mod tests;
pub mod text;
mod theme;
mod view_options;

pub use camera::{CameraTween, ScreenTransform, ease, frame_around};
pub use chart::{Axes, round_up};
pub use figures::{distributions, evidence, settling};
pub use geometry::{Geometry, Route};
pub use gesture::{LinkDrag, callout, end_handle, link_handle, pointer};
pub use icon::icon;
pub use legend::Legend;
pub use matrix::{Matrix, MatrixWindow};
pub use network::{Marks, NetworkView};
pub use plot::{ComparedRun, Plot};
pub use raster::{Frame, rasterize};
pub use shapes::{Pen, Picture, Shape, TextStyle};
pub use slide::Slide;
pub use studies::{Curve, Histogram, error_curves, exceedance_chart};
pub use svg::to_svg;
pub use theme::{Theme, ThemeName};
pub use view_options::{Disguise, Selection, ViewOptions};
