//! Keeps the window on a screen that it fits, while screens come and go.

use std::time::Instant;

use bevy::ecs::system::NonSendMarker;
use bevy::prelude::*;
use bevy::window::{Monitor, OnMonitor, PrimaryWindow, WindowCreated, WindowMoved};
use bevy::winit::WINIT_WINDOWS;
use winit::dpi::{PhysicalPosition, PhysicalSize};
use winit::window::Fullscreen;

pub fn plugin(app: &mut App) {
    app.add_observer(untie_from_screen).add_systems(Update, keep_on_a_screen);
}

/// Bevy despawns a monitor's windows along with it, and the program would end with the window.
fn untie_from_screen(tied: On<Insert, OnMonitor>, mut commands: Commands) {
    commands.entity(tied.entity).try_remove::<OnMonitor>();
}

fn keep_on_a_screen(
    window: Single<Entity, With<PrimaryWindow>>,
    mut created: MessageReader<WindowCreated>,
    mut unplugged: RemovedComponents<Monitor>,
    plugged: Query<(), Added<Monitor>>,
    mut moved: MessageReader<WindowMoved>,
    mut last_in_full_screen: Local<Option<Instant>>,
    _main_thread: NonSendMarker,
) {
    let screens_changed = created.read().count() + unplugged.read().count() + plugged.iter().count() > 0;
    let has_moved = moved.read().count() > 0;
    WINIT_WINDOWS.with_borrow(|windows| {
        let Some(window) = windows.get_window(*window) else { return };
        let is_full_screen = window.fullscreen().is_some();
        if is_full_screen {
            *last_in_full_screen = Some(Instant::now());
        }
        // Leaving full screen puts the window back, in several moves, and perhaps onto a screen that has gone since.
        let is_leaving = !is_full_screen && last_in_full_screen.is_some_and(|then| then.elapsed().as_secs() < 2);
        if screens_changed || (is_leaving && has_moved) {
            settle(window);
        }
    });
}

/// Not every window manager rescues a window from a screen that has gone, or shrinks one to a small projector.
fn settle(window: &winit::window::Window) {
    // Wayland tells no positions, and moves windows itself.
    let middle = window.outer_position().ok().map(|corner| area(corner, window.outer_size()).center());
    let under_middle = match middle {
        Some(middle) => {
            window.available_monitors().find(|screen| area(screen.position(), screen.size()).contains(middle))
        }
        None => window.current_monitor(),
    };
    let is_stranded = under_middle.is_none();
    let others = || window.available_monitors();
    let primary = || others().find(|screen| Some(screen) == window.primary_monitor().as_ref());
    let Some(screen) = under_middle.or_else(primary).or_else(|| others().next()) else { return };
    if window.fullscreen().is_some() {
        if is_stranded || window.inner_size() != screen.size() {
            window.set_fullscreen(Some(Fullscreen::Borderless(Some(screen))));
        }
        return;
    }
    if is_stranded {
        window.set_outer_position(screen.position());
    }
    if !fits(window.inner_size(), screen.size(), screen.scale_factor()) {
        window.set_maximized(true);
    }
}

fn area(corner: PhysicalPosition<i32>, size: PhysicalSize<u32>) -> IRect {
    let corner = IVec2::new(corner.x, corner.y);
    IRect::from_corners(corner, corner + UVec2::new(size.width, size.height).as_ivec2())
}

fn fits(window: PhysicalSize<u32>, screen: PhysicalSize<u32>, scale_factor: f64) -> bool {
    /// For a title bar and a task bar, in points.
    const BARS: f64 = 80.0;
    window.width <= screen.width && f64::from(window.height) + BARS * scale_factor <= screen.height.into()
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
