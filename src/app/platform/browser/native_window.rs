//! Bevy's window, on the page's canvas.

use bevy::prelude::*;
use bevy::render::error_handler::{RenderErrorHandler, RenderErrorPolicy};
use bevy::window::PrimaryWindow;
use bevy_egui::egui::{self, os::OperatingSystem};
use bevy_egui::input::EguiInputEvent;
use bevy_egui::{EguiContext, EguiGlobalSettings, EguiOutput, PrimaryEguiContext};

use super::{mirror, page};
use crate::app::platform::{Workers, drawing, faults};
use crate::error::Result;
use crate::files::in_memory;

pub struct NativeWindow {
    /// These workers can wake this window.
    pub workers: Workers,
}

impl NativeWindow {
    /// The page decides the size.
    pub fn add_to(app: &mut App, _size: (u32, u32)) -> Result<Self> {
        let window = Window { canvas: Some("#canvas".into()), fit_canvas_to_parent: true, ..default() };
        let plugins = DefaultPlugins
            .set(WindowPlugin { primary_window: Some(window), close_when_requested: false, ..default() })
            .set(bevy::log::LogPlugin { level: bevy::log::Level::ERROR, ..default() });
        app.add_plugins((plugins, drawing::plugin, mirror::plugin))
            .add_systems(First, pass_on_pinch)
            .add_systems(Last, (show_title, hand_over_downloads, name_the_system, place_keyboard));
        // bevy_egui's own bridge to a touch keyboard takes the window's focus away, and leaves out Enter and iPads.
        let mut settings = app.world_mut().resource_mut::<EguiGlobalSettings>();
        settings.input_system_settings.run_write_text_agent_channel_messages_system = false;
        // A panic cannot be caught here, and would leave a canvas that looks alive. This replaces Bevy's hook.
        std::panic::set_hook(Box::new(|panic| {
            page::show_failure(&format!("trustscope stopped because of a fault ({panic}). Reload the page to go on."));
        }));
        // Bevy's own answer is to quit, which leaves the last picture standing.
        app.insert_resource(RenderErrorHandler(|error, _, _| {
            let cause = faults::on_one_line(&error.description);
            page::show_failure(&format!(
                "The graphics have failed ({cause}). Reload the page, or try another browser."
            ));
            RenderErrorPolicy::StopRendering
        }));

        let workers = drawing::workers_that_wake(app);
        page::listen(workers.clone());
        Ok(Self { workers })
    }

    /// Returns at once, and the browser runs the frames.
    pub fn run(self, mut app: App) -> Result<()> {
        app.run();
        Ok(())
    }
}

/// Tells egui which system the browser runs on, so that the menus say Cmd on a Mac.
fn name_the_system(mut contexts: Query<&mut EguiContext, Added<EguiContext>>) {
    for mut context in &mut contexts {
        context.get_mut().set_os(OperatingSystem::from_user_agent(&page::user_agent()));
    }
}

fn pass_on_pinch(context: Single<Entity, With<PrimaryEguiContext>>, mut events: MessageWriter<EguiInputEvent>) {
    if let Some(factor) = page::take_pinch() {
        events.write(EguiInputEvent { context: *context, event: egui::Event::Zoom(factor) });
    }
}

fn place_keyboard(output: Single<&EguiOutput>, window: Single<&Window, With<PrimaryWindow>>) {
    let page_pixels_per_point = output.pixels_per_point / window.scale_factor();
    page::place_keyboard(output.platform_output.ime.map(|field| field.rect.top() * page_pixels_per_point));
}

fn show_title(window: Single<&Window, With<PrimaryWindow>>) {
    page::show_title(&window.title);
}

fn hand_over_downloads() {
    for (name, bytes) in in_memory::take_written() {
        page::download(&name, &bytes);
    }
}
