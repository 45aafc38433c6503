//! What to draw, as shapes, text and colours. The window, videos and SVG all draw from this one description.

mod charts;
mod describing;
mod explaining;
mod figure;
mod output;
mod qr_code;
mod shapes;
mod slide;
#[cfg(test)]
mod tests;
mod world;

pub use charts::axes::{Axes, round_up, series_pen};
pub use charts::compared_runs::{ComparedRun, ComparedRuns, RunKind};
pub use charts::contacts::ContactStrip;
pub use charts::estimate_plots::EstimatePlots;
use charts::figures;
pub use charts::figures::{distributions, distributions_in_words, evidence, settling};
pub use charts::histograms::{HistogramRow, Histograms};
pub use charts::line_chart::LineChart;
pub use charts::matrix::{Matrix, MatrixWindow};
pub use charts::plot::Plot;
pub use charts::studies::{StudyChart, error_curves, errors_by_share, exceedance_chart, sweep_chart};
pub use describing::{SlideSummary, TextAlternative};
pub use explaining::algorithm::{AlgorithmTargets, algorithm_width, draw_algorithm};
pub use explaining::estimate_sum::EstimateSum;
pub use explaining::explanation;
use explaining::why;
pub use figure::Figure;
pub use output::raster::{Pixels, Rasterizer, rasterize};
pub use output::svg::{to_inline_svg, to_printed_svg, to_svg};
pub use qr_code::QrCode;
pub use shapes::picture::{Pen, Picture, Shape, TextStyle};
pub use shapes::sheet::Sheet;
use shapes::short_names;
pub use shapes::theme::{Theme, ThemeName};
pub use shapes::{bidi, fonts, text};
pub use slide::annotations::Annotations;
pub use slide::canvas_layout::CanvasLayout;
pub use slide::layout::{Regions, Slide, SlideTargets};
pub use slide::split::Split;
pub use slide::title_card::TitleCard;
pub use world::camera::{CameraTween, ScreenTransform, ease, frame_around};
pub use world::disguise::Disguise;
pub use world::followed::Followed;
#[cfg(test)]
pub use world::geometry::line_crosses;
pub use world::geometry::{Arrow, Geometry};
pub use world::gesture::{LinkDrag, callout, end_handle, link_handle, pointer};
pub use world::legend::{Legend, Symbol};
pub use world::marks::{Hand, Mark, Marks};
pub use world::radio::{Circle, HeldFleet, draw_corner};
pub use world::ranking::RankedMark;
pub use world::shown_world::ShownWorld;
pub use world::strips::MOST_IN_A_STRIP;
pub use world::value_tags::ValueTag;
