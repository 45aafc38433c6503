//! The window. `studio` holds its state and does its work, `ui` draws it with egui, and `shell` puts both into Bevy.

mod command;
mod gesture;
mod keyboard;
mod preflight;
mod screens;
mod shell;
mod status;
mod studio;
mod system_dialog;
#[cfg(test)]
mod tests;
mod ui;

#[cfg(feature = "bench")]
pub use {
    studio::{Home, Studio, Workers},
    ui::Interface,
};

use std::path::Path;

use crate::error::Result;
use crate::progress::Progress;
pub use studio::Loaded;

/// What the command line asks of the window.
pub struct Launch {
    /// None for the welcome scene.
    pub scene: Option<Loaded>,
    pub paused: bool,
    pub present: bool,
}

impl Launch {
    /// Reads the scene before any window opens, so that a mistake in it is reported in the terminal.
    pub fn of(scene: Option<&Path>, paused: bool, present: bool) -> Result<Self> {
        Ok(Self {
            scene: scene.map(|scene| Loaded::named_by(scene, &Progress::default())).transpose()?,
            paused,
            present,
        })
    }
}

pub fn run(launch: Launch) -> Result<()> {
    preflight::check()?;
    shell::run(launch)
}
