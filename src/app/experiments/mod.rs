//! Trials and studies in the window.

mod agreement;
mod choice;
pub mod panel;
mod results;
mod study_run;

use bevy::prelude::*;

pub use results::ExportTrials;
pub use study_run::Experiment;

pub fn plugin(app: &mut App) {
    app.add_plugins((study_run::plugin, agreement::plugin));
}
