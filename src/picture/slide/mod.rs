//! How the worlds, their headings and the charts share a picture.

pub mod annotations;
pub mod canvas_layout;
pub mod charts;
pub mod header;
pub mod layout;
mod question;
mod question_card;
pub mod split;
pub mod title_card;
