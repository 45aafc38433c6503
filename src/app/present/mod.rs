//! Lessons, puzzles and presenter mode.

pub mod annotator;
mod moment;
pub mod page_bar;
mod playing_script;
pub mod presenter;
pub mod puzzle;
pub mod responses;
mod script_player;
mod secrets;

use bevy::prelude::*;

pub use moment::CurrentMoment;
pub use playing_script::{PlayingScript, ScriptPosition};
pub use script_player::{LeaveScript, PageEditsDisplaced, ScriptAction, ScriptPlayer};

pub fn plugin(app: &mut App) {
    app.add_plugins((
        script_player::plugin,
        secrets::plugin,
        puzzle::plugin,
        presenter::plugin,
        responses::plugin,
        annotator::plugin,
    ));
}
