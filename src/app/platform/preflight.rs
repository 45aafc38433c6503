//! Finds out whether a window can open, since Bevy panics where it cannot.

use crate::error::{Result, ensure};

const WITHOUT_WINDOW: &str = "The commands, such as `trustscope record` and `trustscope run`, work without one.";

pub fn check() -> Result<()> {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    let has_own_display = cfg!(any(target_os = "macos", target_os = "windows"));
    ensure(has_own_display || ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set), || {
        format!(
            "There is no display: neither DISPLAY nor WAYLAND_DISPLAY is set. Start trustscope from a desktop.\n{WITHOUT_WINDOW}"
        )
    })?;
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = bevy::tasks::block_on(instance.request_adapter(&wgpu::RequestAdapterOptions::default()));
    ensure(adapter.is_ok(), || {
        let remedy = match has_own_display {
            true => "Update the graphics driver.",
            false => "Install a Vulkan driver. On Debian and Ubuntu: sudo apt install libvulkan1 mesa-vulkan-drivers",
        };
        format!("There is no graphics adapter. {remedy}\n{WITHOUT_WINDOW}")
    })
}

/// Runs the window system's start-up, and turns its panic into advice.
pub fn guarded<T>(start: impl FnOnce() -> T) -> Result<T> {
    let usual_report = std::panic::take_hook();
    std::panic::set_hook(Box::new(|_| {}));
    let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(start));
    std::panic::set_hook(usual_report);
    outcome.map_err(|cause| {
        let cause = cause.downcast_ref::<String>().map_or("no cause given", String::as_str);
        let detail = cause.rsplit_once("error: ").map_or(cause, |(_, detail)| detail).trim_end_matches([' ', '}', ')']);
        crate::error::Error::new(format!(
            "Cannot open a window on the display ({}). Check that DISPLAY or WAYLAND_DISPLAY names a running desktop. \
             On Debian and Ubuntu it also needs libxkbcommon-x11-0, libxcursor1 and libxi6.\n{WITHOUT_WINDOW}",
            crate::words::shorten(detail, 160)
        ))
    })
}
