//! Radio worlds in the window: the switch, the settings and the limit on links. Their gestures are in `canvas`.

mod link_limit;
pub mod panel;
mod switch;

use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    app.add_plugins((switch::plugin, panel::plugin, link_limit::plugin));
}
