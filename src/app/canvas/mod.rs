//! The network on screen: the camera, the tool, the selection and gestures.

mod arranging;
mod camera;
mod details;
mod edits;
mod gesture;
mod pointer;
mod route_commands;
mod route_draft;
mod steering;
pub mod tools;
mod topic;
mod typing;
mod view_commands;
mod widget;

use bevy::prelude::*;

pub use arranging::PlaceAgents;
pub use camera::{CanvasCamera, FitCamera, PointCamera};
pub use edits::AgentGuessed;
pub use edits::MakeRankedEdit;
pub use pointer::{ActiveGesture, DrawnCanvas};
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
        route_commands::plugin,
        widget::plugin,
    ));
}
