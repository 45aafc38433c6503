//! The readers of the formats that say what they are, and so which part of a file is a node or an edge.

pub mod dot;
pub mod gml;
pub mod json;
pub mod matrix_market;
pub mod pajek;
pub mod tgf;
pub mod xml;
