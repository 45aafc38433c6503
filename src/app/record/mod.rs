//! The recorder, the video window, and exports of every kind.

pub mod exports;
mod figure_dialog;
pub mod recording;
pub mod video_window;

use bevy::prelude::*;

pub use exports::{AskToExport, Export, Exporter, Exporting, Pictured, QuitAfterExport, VideoChoices};
pub use figure_dialog::FigureDialog;
pub use recording::{RecordInto, Recording, StopRecording, Take, TakeSpliced};
pub use video_window::SelectedStretch;

pub fn plugin(app: &mut App) {
    app.add_plugins((recording::plugin, exports::plugin, figure_dialog::plugin, video_window::plugin));
}
