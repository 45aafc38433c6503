//! Following one agent through the four phases of a round.

pub mod panel;
mod phases;

use bevy::prelude::*;

pub use phases::{PhaseClock, TogglePlay};

pub fn plugin(app: &mut App) {
    app.add_plugins(phases::plugin);
}
