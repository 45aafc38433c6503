//! Bevy's window and renderer on a desktop, and what is done where they fail.

use std::sync::{Arc, OnceLock};

use bevy::diagnostic::FrameCount;
use bevy::ecs::system::NonSendMarker;
use bevy::prelude::*;
use bevy::render::error_handler::{RenderErrorHandler, RenderErrorPolicy};
use bevy::window::WindowCreated;
use bevy::winit::{DisplayHandleWrapper, WINIT_WINDOWS, WinitPlugin};

use super::graphics::{self, BackEnds};
use super::{advice, assistance, file_dialog, monitors, system_quit};
use crate::app::platform::{Workers, drawing, faults};
use crate::error::{Error, Result};
use crate::signals;

/// A failure within this many frames of the start is blamed on the graphics back end. The user cannot have made any
/// work by then.
const STARTING_FRAMES: u32 = 4;

pub struct NativeWindow {
    /// These workers can wake this window.
    pub workers: Workers,
    back_ends: BackEnds,
}

/// How the window's run went, for when the app is gone.
#[derive(Resource, Clone, Default)]
struct RunRecord {
    has_started: Arc<OnceLock<()>>,
    graphics_error: Arc<OnceLock<Error>>,
}

impl NativeWindow {
    pub fn add_to(app: &mut App, size: (u32, u32)) -> Result<Self> {
        advice::ensure_display()?;
        // Ahead of the other plugins, since the renderer needs its display.
        faults::caught_quietly(|| app.add_plugins(WinitPlugin::default())).map_err(advice::no_window)?;
        let (render_creation, back_ends) = graphics::open(app.world().resource::<DisplayHandleWrapper>())?;

        let window = Window {
            title: "trustscope".into(),
            name: Some("trustscope".into()),
            resolution: size.into(),
            ..default()
        };
        let plugins = DefaultPlugins
            .build()
            .disable::<WinitPlugin>()
            .set(WindowPlugin { primary_window: Some(window), close_when_requested: false, ..default() })
            .set(bevy::log::LogPlugin {
                level: bevy::log::Level::ERROR,
                custom_layer: file_dialog::log_listener,
                ..default()
            })
            // Bevy's handler of Ctrl+C would not wake a sleeping window.
            .disable::<bevy::app::TerminalCtrlCHandlerPlugin>()
            // Shaders are compiled at once, and rendering is not pipelined. Otherwise the picture trails the state, and
            // a sleeping window would never catch up.
            .set(bevy::render::RenderPlugin { render_creation, synchronous_pipeline_compilation: true, ..default() })
            .disable::<bevy::render::pipelined_rendering::PipelinedRenderingPlugin>();
        app.add_plugins((plugins, drawing::plugin, monitors::plugin)).add_systems(Update, set_icon);

        let workers = drawing::workers_that_wake(app);
        let window = workers.clone();
        signals::listen(move || {
            // The next frame finds that a signal has come, and keeps all work.
            window.wake();
            true
        });
        system_quit::listen(workers.clone());
        assistance::add_to(app, &workers);
        Ok(Self { workers, back_ends })
    }

    /// Returns when the window has closed.
    pub fn run(self, app: App) -> Result<()> {
        let outcome = self.run_until_closed(app);
        if let Some(code) = signals::exit_code() {
            std::process::exit(code);
        }
        outcome
    }

    fn run_until_closed(self, mut app: App) -> Result<()> {
        let record = RunRecord::default();
        app.insert_resource(record.clone()).add_systems(Last, note_start);
        app.insert_resource(RenderErrorHandler(|error, world, _| {
            world.resource::<RunRecord>().graphics_error.get_or_init(|| faults::on_one_line(&error.description));
            world.write_message(AppExit::error());
            RenderErrorPolicy::StopRendering
        }));
        let cause = match faults::caught_quietly(move || app.run()) {
            Ok(AppExit::Success) => return Ok(()),
            Ok(AppExit::Error(_)) => Error::new("no cause given"),
            Err(panic) => panic,
        };
        let cause = record.graphics_error.get().unwrap_or(&cause);
        if record.has_started.get().is_none() && !faults::has_own_code_panicked() {
            return Err(self.back_ends.restart_with_spare(cause));
        }
        Err(Error::new(format!(
            "The window closed because of an error ({cause}). Unsaved work is offered at the next start."
        )))
    }
}

/// Records that the window has started, once the first frames have passed without a graphics error. It keeps the window
/// awake until then, since an error of the renderer comes to light only in a later frame.
fn note_start(
    frames: Res<FrameCount>,
    record: Res<RunRecord>,
    mut redraws: MessageWriter<bevy::window::RequestRedraw>,
) {
    if frames.0 < STARTING_FRAMES {
        redraws.write(bevy::window::RequestRedraw);
    } else if record.graphics_error.get().is_none() && record.has_started.set(()).is_ok() {
        faults::print_panics_again();
    }
}

fn set_icon(mut created: MessageReader<WindowCreated>, _main_thread: NonSendMarker) {
    for WindowCreated { window } in created.read() {
        WINIT_WINDOWS.with_borrow(|windows| {
            if let Some(window) = windows.get_window(*window) {
                window.set_window_icon(icon());
            }
        });
    }
}

fn icon() -> Option<winit::window::Icon> {
    let file = std::io::Cursor::new(include_bytes!("../../../../assets/icon/trustscope.png"));
    let mut reader = png::Decoder::new(file).read_info().ok()?;
    let mut rgba = vec![0; reader.output_buffer_size()?];
    let size = reader.next_frame(&mut rgba).ok()?;
    winit::window::Icon::from_rgba(rgba, size.width, size.height).ok()
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_icon_can_be_read() {
        assert!(super::icon().is_some());
    }
}
