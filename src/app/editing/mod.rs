//! Changing the network without dragging: by form and by command.

pub mod forms;
pub mod rules;

use bevy::prelude::*;

pub use network_edits::EditNetwork;

mod network_edits;

pub fn plugin(app: &mut App) {
    app.add_plugins((network_edits::plugin, rules::plugin));
}
