//! The network on screen: the camera, the tool, the selection and gestures.

mod arranging;
mod camera;
mod details;
mod edits;
mod gesture;
pub mod panel;
mod pointer;
mod typing;
mod viewing;
mod widget;

use bevy::prelude::*;

pub use arranging::PlaceAgents;
pub use camera::{CanvasCamera, FitCamera};
pub use edits::MakeRankedEdit;
pub use pointer::{ActiveGesture, DrawnCanvas};
pub use typing::{Typing, ValueTyped};
pub use viewing::{Select, SetPanel, Viewing};
pub use widget::{CanvasArea, CanvasWidget, Pointing};
#[cfg(test)]
pub use {
    camera::MoveCamera,
    gesture::{Grip, Surface},
    viewing::ShowsCritical,
};

pub fn plugin(app: &mut App) {
    app.add_plugins((
        viewing::plugin,
        camera::plugin,
        arranging::plugin,
        typing::plugin,
        edits::plugin,
        pointer::plugin,
        widget::plugin,
    ));
}
