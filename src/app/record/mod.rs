//! The recorder, the video window, and exports of every kind.

pub mod exports;
pub mod recording;
pub mod video_window;

use bevy::prelude::*;

pub use exports::{AskToExport, Export, Exporter, Exporting, QuitAfterExport, VideoChoices};
pub use recording::{RecordInto, Recording, StopRecording, Take, TakeSpliced};
pub use video_window::SelectedStretch;

pub fn plugin(app: &mut App) {
    app.add_plugins((recording::plugin, exports::plugin, video_window::plugin));
}
