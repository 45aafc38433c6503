//! X11 can split one output into several monitors, as `xrandr --setmonitor` does. winit sees only the output.

use bevy::math::IRect;

/// Returns the monitors in pixels, with the primary one first. Returns none where X11 does not answer.
#[cfg(target_os = "linux")]
pub fn parts() -> Option<Vec<IRect>> {
    use x11rb::connection::Connection;
    use x11rb::protocol::randr::ConnectionExt;

    // Under Wayland a window cannot choose its place, and asking might start an X server.
    if std::env::var_os("WAYLAND_DISPLAY").is_some() {
        return None;
    }
    let (connection, screen) = x11rb::connect(None).ok()?;
    let root = connection.setup().roots.get(screen)?.root;
    let mut monitors = connection.randr_get_monitors(root, true).ok()?.reply().ok()?.monitors;
    monitors.sort_by_key(|monitor| (!monitor.primary, monitor.x, monitor.y));
    let area = |monitor: &x11rb::protocol::randr::MonitorInfo| {
        let (left, top) = (i32::from(monitor.x), i32::from(monitor.y));
        IRect::new(left, top, left + i32::from(monitor.width), top + i32::from(monitor.height))
    };
    Some(monitors.iter().map(area).collect())
}

#[cfg(not(target_os = "linux"))]
pub fn parts() -> Option<Vec<IRect>> {
    None
}
