//! The Bevy app: one window, which sleeps until there is input or work to show.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::time::Duration;

use bevy::prelude::*;
use bevy::window::{MonitorSelection, PrimaryWindow, WindowCloseRequested, WindowCreated, WindowMode};
use bevy::winit::{EventLoopProxyWrapper, UpdateMode, WINIT_WINDOWS, WinitSettings, WinitUserEvent};
use bevy_egui::{EguiContexts, EguiPlugin, EguiPostUpdateSet, EguiPrimaryContextPass, egui};

use super::command::Command;
use super::status::StatusFile;
use super::studio::{Folders, Settings, Studio, Workers};
use super::ui::Interface;
use super::{Launch, keyboard, preflight, screens, system_dialog};
use crate::error::{Result, ensure};
use crate::picture::{ThemeName, icon};

/// What shells report for a program that Ctrl+C has ended.
const INTERRUPTED_CODE: u8 = 130;

static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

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
        .set(bevy::log::LogPlugin {
            level: bevy::log::Level::ERROR,
            custom_layer: system_dialog::log_listener,
            ..default()
        })
        // It would not wake a sleeping window.
        .disable::<bevy::app::TerminalCtrlCHandlerPlugin>()
        // Without these two the picture trails the state, and a sleeping window would never catch up.
        .set(bevy::render::RenderPlugin { synchronous_pipeline_compilation: true, ..default() })
        .disable::<bevy::render::pipelined_rendering::PipelinedRenderingPlugin>();
    let mut app = App::new();
    preflight::guarded(|| _ = app.add_plugins(plugins))?;

    let proxy = (**app.world().resource::<EventLoopProxyWrapper>()).clone();
    let workers = Workers::new(Arc::new(move || _ = proxy.send_event(WinitUserEvent::WakeUp)));
    listen_for_ctrl_c(workers.clone());
    let mut studio = Studio::launch(launch, folders, workers)?;
    studio.has_system_dialog = true;
    app.insert_non_send(Session { studio, interface: Interface::default(), status: StatusFile::requested() });
    // Bindless textures are slow on a software renderer, and there is only the font's.
    let egui_plugin = EguiPlugin { bindless_mode_array_size: None };
    let exit = app.add_plugins((egui_plugin, keyboard::plugin, screens::plugin, plugin)).run();
    if exit == AppExit::from_code(INTERRUPTED_CODE) {
        std::process::exit(INTERRUPTED_CODE.into());
    }
    ensure(exit.is_success(), || "The window closed because of an error.")
}

/// The first Ctrl+C ends the program in good order, and a second one at once.
fn listen_for_ctrl_c(workers: Workers) {
    // Without the handler Ctrl+C still ends the program, and work older than a second is on disk anyway.
    let _ = ctrlc::set_handler(move || {
        if IS_INTERRUPTED.swap(true, SeqCst) {
            std::process::exit(INTERRUPTED_CODE.into());
        }
        workers.wake();
    });
}

fn plugin(app: &mut App) {
    // With it, the first frame after a sleep gets the time of the last one before. A press in that frame would seem
    // seconds old by its release, and be no click.
    app.world_mut().remove_resource::<bevy::time::TimeReceiver>();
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

/// Ours gives a fifth more frames on a software renderer.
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
        });
    }
}

fn take_close_requests(mut requests: MessageReader<WindowCloseRequested>, mut session: NonSendMut<Session>) {
    if requests.read().count() > 0 {
        session.studio.run(Command::Quit);
    }
    if IS_INTERRUPTED.load(SeqCst) && !session.studio.has_quit {
        session.studio.interrupt();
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
        exit.write(if IS_INTERRUPTED.load(SeqCst) { AppExit::from_code(INTERRUPTED_CODE) } else { AppExit::Success });
    }
}
