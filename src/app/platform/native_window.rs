//! Bevy's window and renderer, set up to sleep until there is input or work to show.

use std::sync::Arc;
use std::time::Duration;

use bevy::ecs::system::NonSendMarker;
use bevy::prelude::*;
use bevy::window::WindowCreated;
use bevy::winit::{EventLoopProxyWrapper, UpdateMode, WINIT_WINDOWS, WinitSettings, WinitUserEvent};
use bevy_egui::{EguiPlugin, EguiPostUpdateSet};

use super::{Workers, keyboard, monitors, preflight, system_dialog};
use crate::error::Result;
use crate::picture::{ThemeName, icon};

/// Returns the workers that can wake this window.
pub fn add_to(app: &mut App, size: (u32, u32)) -> Result<Workers> {
    let window =
        Window { title: "trustscope".into(), name: Some("trustscope".into()), resolution: size.into(), ..default() };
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
    preflight::guarded(|| {
        app.add_plugins(plugins);
    })?;
    // Bindless textures are slow on a software renderer, and there is only the font's.
    app.add_plugins((EguiPlugin { bindless_mode_array_size: None }, keyboard::plugin, monitors::plugin, plugin));

    let proxy = (**app.world().resource::<EventLoopProxyWrapper>()).clone();
    Ok(Workers::new(Arc::new(move || {
        // It fails only once the window has closed.
        let _ = proxy.send_event(WinitUserEvent::WakeUp);
    })))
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
        .add_systems(Update, set_icon);
}

fn spawn_camera(mut commands: Commands) {
    // egui smooths its own edges, and multisampling halves a software renderer's speed.
    commands.spawn((Camera2d, Msaa::Off));
}

/// Ours gives a fifth more frames on a software renderer.
fn replace_shader(mut shaders: ResMut<Assets<Shader>>) -> bevy::ecs::error::Result {
    let shader = Shader::from_wgsl(include_str!("../../../assets/shaders/interface.wgsl"), "interface.wgsl");
    Ok(shaders.insert(&bevy_egui::render::EGUI_SHADER_HANDLE, shader)?)
}

fn set_icon(mut created: MessageReader<WindowCreated>, _main_thread: NonSendMarker) {
    for WindowCreated { window } in created.read() {
        let Ok(drawn) = icon(ThemeName::Dark.theme()) else { continue };
        let icon = winit::window::Icon::from_rgba(drawn.rgba, drawn.width, drawn.height).ok();
        WINIT_WINDOWS.with_borrow(|windows| {
            if let Some(window) = windows.get_window(*window) {
                window.set_window_icon(icon);
            }
        });
    }
}
