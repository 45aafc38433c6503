//! The screens as X11 has them now. winit's own list misses a projector that is plugged in or out while the program
//! runs, and the parts into which `xrandr --setmonitor` splits an output.

use bevy::math::IRect;

/// Returns the monitors in pixels, with the primary one first. Returns none where X11 does not answer.
#[cfg(target_os = "linux")]
pub fn areas() -> Option<Vec<IRect>> {
    use std::sync::LazyLock;

    use x11rb::connection::Connection;
    use x11rb::protocol::randr::ConnectionExt;
    use x11rb::rust_connection::RustConnection;

    // Under Wayland a window cannot choose its place, and asking might start an X server.
    static SERVER: LazyLock<Option<(RustConnection, usize)>> = LazyLock::new(|| {
        let has_wayland = std::env::var_os("WAYLAND_DISPLAY").is_some_and(|name| !name.is_empty());
        if has_wayland { None } else { x11rb::connect(None).ok() }
    });
    let (connection, screen) = SERVER.as_ref()?;
    let root = connection.setup().roots.get(*screen)?.root;
    let mut monitors = connection.randr_get_monitors(root, true).ok()?.reply().ok()?.monitors;
    monitors.sort_by_key(|monitor| (!monitor.primary, monitor.x, monitor.y));
    let area = |monitor: &x11rb::protocol::randr::MonitorInfo| {
        let (left, top) = (i32::from(monitor.x), i32::from(monitor.y));
        IRect::new(left, top, left + i32::from(monitor.width), top + i32::from(monitor.height))
    };
    Some(monitors.iter().map(area).collect())
}

#[cfg(not(target_os = "linux"))]
pub fn areas() -> Option<Vec<IRect>> {
    None
}
