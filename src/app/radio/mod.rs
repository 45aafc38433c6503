//! Radio worlds in the window: the switch, the settings and warnings. Their gestures are in `canvas`.

pub mod panel;
mod switch;
mod warnings;

use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    app.add_plugins((switch::plugin, panel::plugin, warnings::plugin));
}
