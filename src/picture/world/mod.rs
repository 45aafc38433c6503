//! One network at one moment: its agents, its links, their marks and the legend.

pub mod agents;
pub mod bubble;
pub mod camera;
pub mod disguise;
pub mod followed;
pub mod geometry;
pub mod gesture;
pub mod labels;
pub mod legend;
pub mod links;
pub mod marks;
pub mod names;
pub mod opinion_tags;
pub mod radio;
pub mod ranking;
pub mod shown_world;
pub mod strips;
pub mod value_tags;
