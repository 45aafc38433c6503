//! Lessons, puzzles and presenter mode.

mod lesson;
pub mod lesson_bar;
pub mod presenter;
pub mod puzzle;
mod script_player;
pub mod secrets;

use bevy::prelude::*;

pub use lesson::Lesson;
pub use script_player::{LeaveLesson, LessonAction, PageEditsDisplaced, ScriptPlayer};

pub fn plugin(app: &mut App) {
    app.add_plugins((script_player::plugin, secrets::plugin, puzzle::plugin, presenter::plugin));
}
