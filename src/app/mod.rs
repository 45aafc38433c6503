//! The window: a Bevy plugin for each feature. `frame` states the order in which their systems run.

mod action;
mod agreement;
mod analysis_cache;
mod appearance;
mod authoring;
mod cached;
mod canvas;
mod classroom;
mod command;
mod compare;
mod current_frame;
mod dialog;
mod document;
mod editing;
mod experiments;
mod follow;
mod frame;
#[cfg(any(test, feature = "bench"))]
pub mod headless;
mod inspect;
mod notices;
mod open_and_save;
pub mod page_program;
mod platform;
mod playback;
mod present;
mod radio;
mod record;
mod scene_state;
mod screen;
mod settings;
mod shell;
#[cfg(test)]
mod tests;
mod ui;
mod viewing;
mod workspace;

use std::path::Path;

use bevy::app::App;

use crate::error::Result;
use crate::pausable::AtOnce;
use crate::progress::Progress;
use document::{LoadedScene, OpenDocument, OpenScene};
use open_and_save::{Loaded, OfferNewestWork, OpenLoaded};
use platform::Platform;
use playback::Transport;

pub use platform::console;

/// What the command line asks of the window.
pub struct Launch {
    /// None for the welcome scene.
    scene: Option<Loaded>,
    paused: bool,
    present: bool,
}

impl Launch {
    /// Reads the scene before any window opens, so that a mistake in it is reported in the terminal.
    pub fn of(scene: Option<&Path>, paused: bool, present: bool) -> Result<Self> {
        let scene = scene.map(|scene| Loaded::named_by(scene, &Progress::default()).at_once()).transpose()?;
        Ok(Self { scene, paused, present })
    }
}

pub fn run(launch: Launch) -> Result<()> {
    shell::run(|app, platform| add_features(app, platform, launch))
}

/// Runs the window in a web page. No scene is passed here, since the page sends its first address in the same way as
/// any later one.
#[cfg(target_family = "wasm")]
pub fn run_in_page() -> std::process::ExitCode {
    match run(Launch { scene: None, paused: false, present: false }) {
        Ok(()) => std::process::ExitCode::SUCCESS,
        Err(error) => {
            console::show_if_unseen(&error);
            std::process::ExitCode::FAILURE
        }
    }
}

/// Each feature uses only those before it, and tells those after it what has happened by events.
fn add_features(app: &mut App, platform: Platform, launch: Launch) -> Result<()> {
    let welcome = LoadedScene::builtin("welcome")?;
    app.insert_resource(OpenDocument::new(&welcome));
    app.add_plugins((
        platform,
        frame::plugin,
        action::plugin,
        settings::plugin,
        ui::plugin,
        notices::plugin,
        dialog::plugin,
        workspace::plugin,
        document::plugin,
        viewing::plugin,
        appearance::plugin,
        analysis_cache::plugin,
    ));
    app.add_plugins((
        playback::plugin,
        canvas::plugin,
        follow::plugin,
        agreement::plugin,
        present::plugin,
        classroom::plugin,
        compare::plugin,
        editing::plugin,
        radio::plugin,
        experiments::plugin,
        record::plugin,
        authoring::plugin,
        open_and_save::plugin,
        screen::plugin,
    ));

    let world = app.world_mut();
    world.resource_mut::<workspace::Workspace>().is_presenting = launch.present;
    // A network is previewed first, over the welcome scene.
    let is_import = matches!(launch.scene, Some(Loaded::Network(_)));
    if launch.scene.is_none() || is_import {
        action::send_now(world, OpenScene(welcome));
    }
    if let Some(loaded) = launch.scene {
        action::send_now(world, OpenLoaded(loaded));
    }
    if launch.paused || is_import {
        action::send_now(world, Transport::Pause);
    }
    if launch.present {
        action::send_now(world, OfferNewestWork);
    }
    Ok(())
}
