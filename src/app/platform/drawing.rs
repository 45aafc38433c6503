//! egui in Bevy's window, set up to sleep until there is input or work to show.

use std::sync::Arc;
use std::time::Duration;

use bevy::prelude::*;
use bevy::window::{RequestRedraw, WindowResized};
use bevy::winit::{EventLoopProxyWrapper, UpdateMode, WinitSettings, WinitUserEvent};
use bevy_egui::{EguiPlugin, EguiPostUpdateSet};

use super::{Workers, keyboard};

/// Add it after Bevy's own plugins.
pub fn plugin(app: &mut App) {
    // Bindless textures are slow on a software renderer, and there is only the font's.
    app.add_plugins((EguiPlugin { bindless_mode_array_size: None }, keyboard::plugin));
    // With a `TimeReceiver`, the first frame after a sleep gets the time of the last frame before it. A press in that
    // frame would seem seconds old by its release, and would not count as a click.
    app.world_mut().remove_resource::<bevy::time::TimeReceiver>();
    let asleep = UpdateMode::reactive_low_power(Duration::from_secs(60));
    app.insert_resource(WinitSettings { focused_mode: asleep, unfocused_mode: asleep })
        // Otherwise a glyph that is new in this frame reaches the screen only in the next.
        .configure_sets(PostUpdate, EguiPostUpdateSet::PostProcessOutput.before(bevy::asset::AssetEventSystems))
        .add_systems(Startup, (spawn_camera, replace_shader))
        .add_systems(Update, redraw_after_resizing);
}

pub fn workers_that_wake(app: &App) -> Workers {
    let proxy = (**app.world().resource::<EventLoopProxyWrapper>()).clone();
    Workers::new(Arc::new(move || {
        // It fails only once the window has closed.
        let _ = proxy.send_event(WinitUserEvent::WakeUp);
    }))
}

/// egui learns the new size from the camera, a frame late, by when the window would be asleep.
fn redraw_after_resizing(mut resizes: MessageReader<WindowResized>, mut redraws: MessageWriter<RequestRedraw>) {
    if resizes.read().count() > 0 {
        redraws.write(RequestRedraw);
    }
}

fn spawn_camera(mut commands: Commands) {
    // egui smooths its own edges, and multisampling halves a software renderer's speed.
    commands.spawn((Camera2d, Msaa::Off));
}

/// Replaces bevy_egui's shader with ours, which gives a fifth more frames on a software renderer.
fn replace_shader(mut shaders: ResMut<Assets<Shader>>) -> bevy::ecs::error::Result {
    let shader = Shader::from_wgsl(include_str!("../../../assets/shaders/interface.wgsl"), "interface.wgsl");
    Ok(shaders.insert(&bevy_egui::render::EGUI_SHADER_HANDLE, shader)?)
}
