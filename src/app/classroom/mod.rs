//! What a class needs around a lesson: answering its questions, its score, its notes and the overview of its pages.

pub mod answering;
pub mod lecturer_screen;
pub mod notes;
pub mod overview;
mod page_pictures;
pub mod score;

use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    app.add_plugins((page_pictures::plugin, notes::plugin, overview::plugin, lecturer_screen::plugin));
}
