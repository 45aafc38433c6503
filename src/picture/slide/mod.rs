//! How the worlds, their headings and the charts share a picture.

pub mod canvas_layout;
pub mod charts;
pub mod header;
pub mod layout;
pub mod split;
