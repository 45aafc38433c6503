//! The network on screen: the camera, the tool, the selection and gestures.

mod arranging;
mod by_keys;
mod camera;
mod details;
mod edits;
mod gesture;
mod in_progress;
mod pointer;
mod route_commands;
pub mod tools;
mod topic;
mod typing;
mod view_commands;
mod widget;

use bevy::prelude::*;

pub use arranging::PlaceAgents;
pub use by_keys::{CanvasKey, KEYS_IN_HELP, KeyCursor};
pub use camera::{CanvasCamera, FitCamera, PointCamera};
pub use edits::AgentGuessed;
pub use edits::MakeRankedEdit;
pub use pointer::{ActiveGesture, DrawnCanvas, canvas_id};
pub use topic::Select;
pub use typing::{Typing, ValueTyped};
pub use widget::{CanvasArea, CanvasWidget, Pointing};
#[cfg(test)]
pub use {
    camera::MoveCamera,
    gesture::{Grip, Surface},
};

pub fn plugin(app: &mut App) {
    app.add_plugins((
        topic::plugin,
        view_commands::plugin,
        camera::plugin,
        arranging::plugin,
        typing::plugin,
        edits::plugin,
        pointer::plugin,
        by_keys::plugin,
        route_commands::plugin,
        widget::plugin,
    ));
}
