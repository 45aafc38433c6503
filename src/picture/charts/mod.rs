//! Plots, the matrix and small figures.

pub mod axes;
pub mod compared_runs;
pub mod contacts;
pub mod estimate_plots;
pub mod figures;
pub mod histograms;
pub mod line_chart;
pub mod matrix;
pub mod plot;
pub mod sender_bars;
pub mod studies;
