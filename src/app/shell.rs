//! The Bevy app: one window, which sleeps until there is input or work to show.

use std::sync::Arc;
use std::time::Duration;

use bevy::prelude::*;
use bevy::window::{MonitorSelection, PrimaryWindow, WindowCloseRequested, WindowCreated, WindowMode};
use bevy::winit::{EventLoopProxyWrapper, UpdateMode, WINIT_WINDOWS, WinitSettings, WinitUserEvent};
use bevy_egui::{EguiContexts, EguiPlugin, EguiPostUpdateSet, EguiPrimaryContextPass, egui};
use winit::dpi::PhysicalSize;

use super::command::Command;
use super::status::StatusFile;
use super::studio::{Folders, Settings, Studio, Workers};
use super::ui::Interface;
use super::{Launch, keyboard, preflight};
use crate::error::{Result, ensure};
use crate::picture::{ThemeName, icon};

/// Kept on the main thread, which the system's dialogs and clipboard expect.
struct Session {
    studio: Studio,
    interface: Interface,
    status: Option<StatusFile>,
}

pub fn run(launch: Launch) -> Result<()> {
    let folders = Folders::of_user();
    let (width, height) = Settings::load(folders.as_ref()).window;
    let window = Window {
        title: "trustscope".into(),
        name: Some("trustscope".into()),
        resolution: (width, height).into(),
        ..default()
    };
    let plugins = DefaultPlugins
        .set(WindowPlugin { primary_window: Some(window), close_when_requested: false, ..default() })
        .set(bevy::log::LogPlugin { level: bevy::log::Level::ERROR, ..default() })
        // Without these two the picture trails the state, and a sleeping window would never catch up.
        .set(bevy::render::RenderPlugin { synchronous_pipeline_compilation: true, ..default() })
        .disable::<bevy::render::pipelined_rendering::PipelinedRenderingPlugin>();
    let mut app = App::new();
    preflight::guarded(|| _ = app.add_plugins(plugins))?;

    let proxy = (**app.world().resource::<EventLoopProxyWrapper>()).clone();
    let workers = Workers::new(Arc::new(move || _ = proxy.send_event(WinitUserEvent::WakeUp)));
    let studio = Studio::launch(launch, folders, workers)?;
    app.insert_non_send(Session { studio, interface: Interface::default(), status: StatusFile::requested() });
    // Bindless textures are slow on a software renderer, and there is only the font's.
    let egui_plugin = EguiPlugin { bindless_mode_array_size: None };
    let exit = app.add_plugins((egui_plugin, keyboard::plugin, plugin)).run();
    ensure(exit.is_success() || exit == AppExit::from_code(130), || "The window closed because of an error.")
}

fn plugin(app: &mut App) {
    let asleep = UpdateMode::reactive_low_power(Duration::from_secs(60));
    app.insert_resource(WinitSettings { focused_mode: asleep, unfocused_mode: asleep })
        // Otherwise a glyph that is new in this frame reaches the screen only in the next.
        .configure_sets(PostUpdate, EguiPostUpdateSet::PostProcessOutput.before(bevy::asset::AssetEventSystems))
        .add_systems(Startup, (spawn_camera, replace_shader))
        .add_systems(Update, dress_new_window)
        .add_systems(EguiPrimaryContextPass, (take_close_requests, run_frame, clear_to_canvas, match_window).chain());
}

fn spawn_camera(mut commands: Commands) {
    // egui smooths its own edges, and multisampling halves a software renderer's speed.
    commands.spawn((Camera2d, Msaa::Off));
}

/// The file says why.
fn replace_shader(mut shaders: ResMut<Assets<Shader>>) -> bevy::ecs::error::Result {
    let shader = Shader::from_wgsl(include_str!("../../assets/shaders/interface.wgsl"), "interface.wgsl");
    Ok(shaders.insert(&bevy_egui::render::EGUI_SHADER_HANDLE, shader)?)
}

fn dress_new_window(mut created: MessageReader<WindowCreated>, _main_thread: NonSend<Session>) {
    for WindowCreated { window } in created.read() {
        let icon = icon(ThemeName::Dark.theme())
            .ok()
            .and_then(|it| winit::window::Icon::from_rgba(it.rgba, it.width, it.height).ok());
        WINIT_WINDOWS.with_borrow(|windows| {
            let Some(window) = windows.get_window(*window) else { return };
            window.set_window_icon(icon);
            // Not every window manager shrinks a window to a small projector, and the timeline would be off the screen.
            let screen = window.current_monitor().or_else(|| window.available_monitors().next());
            if screen.is_some_and(|screen| !fits(window.inner_size(), screen.size(), screen.scale_factor())) {
                window.set_maximized(true);
            }
        });
    }
}

fn fits(window: PhysicalSize<u32>, screen: PhysicalSize<u32>, scale_factor: f64) -> bool {
    /// For a title bar and a task bar, in points.
    const BARS: f64 = 80.0;
    window.width <= screen.width && f64::from(window.height) + BARS * scale_factor <= screen.height.into()
}

fn take_close_requests(mut requests: MessageReader<WindowCloseRequested>, mut session: NonSendMut<Session>) {
    if requests.read().count() > 0 {
        session.studio.run(Command::Quit);
    }
}

fn run_frame(mut contexts: EguiContexts, mut session: NonSendMut<Session>) -> bevy::ecs::error::Result {
    let context = contexts.ctx_mut()?;
    let whole = egui::UiBuilder::new().layer_id(egui::LayerId::background()).max_rect(context.viewport_rect());
    let Session { studio, interface, status } = &mut *session;
    interface.frame(&mut egui::Ui::new(context.clone(), "window".into(), whole), studio);
    if let Some(status) = status {
        status.write(studio, interface, context);
    }
    Ok(())
}

/// The canvas is left unpainted, since clearing costs a software renderer far less than filling.
fn clear_to_canvas(mut clear: ResMut<ClearColor>, session: NonSend<Session>) {
    let [red, green, blue, _] = session.studio.settings.theme.theme().canvas.to_array();
    clear.0 = Color::srgb_u8(red, green, blue);
}

fn match_window(
    mut window: Single<&mut Window, With<PrimaryWindow>>,
    mut session: NonSendMut<Session>,
    mut exit: MessageWriter<AppExit>,
) {
    let studio = &mut session.studio;
    let mode = if studio.presenting {
        WindowMode::BorderlessFullscreen(MonitorSelection::Current)
    } else {
        WindowMode::Windowed
    };
    let title = studio.window_title();
    if (window.mode, &window.title) != (mode, &title) {
        (window.mode, window.title) = (mode, title);
    } else if !studio.presenting {
        studio.settings.remember_window(window.width(), window.height());
    }
    if studio.has_quit {
        exit.write(AppExit::Success);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_window_fits_only_with_room_for_the_bars() {
        let on = |screen: (u32, u32), scale| fits((1280, 720).into(), screen.into(), scale);
        assert!(on((1920, 1080), 1.0) && on((1280, 800), 1.0));
        assert!(!on((1024, 1280), 1.0) && !on((1366, 768), 1.0) && !on((1280, 800), 2.0));
    }
}
