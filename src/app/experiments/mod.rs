//! Trials and studies in the window.

mod agreement;
mod choice;
mod exporting;
mod history;
pub mod panel;
mod requests;
mod results;
mod study_run;
mod table;
mod to_and_from_canvas;
mod worlds;

use bevy::prelude::*;

pub use exporting::{ExportStudy, StudyTable};
pub use history::Experiments;
pub use worlds::{AddWorld, AskForWorld};

pub fn plugin(app: &mut App) {
    app.add_plugins((history::plugin, to_and_from_canvas::plugin, worlds::plugin));
}
