//! Linux, Windows and macOS.

mod advice;
mod assistance;
pub mod background;
pub mod console;
pub mod file_dialog;
mod fresh_ids;
mod graphics;
mod monitors;
#[cfg(any(windows, target_os = "macos"))]
mod native_sound;
mod native_window;
pub mod page_program;
pub mod paths;
#[cfg(target_os = "linux")]
mod pulse;
pub mod storage;
mod system_quit;

pub use native_window::NativeWindow;
pub use system_quit::take_request as take_quit_request;

use super::{Abilities, Arrival, InputClaims, Sound};

pub const ABILITIES: Abilities = Abilities {
    can_make_videos: true,
    can_read_clipboard: true,
    has_folders: true,
    can_quit: true,
    has_wheel_in_pixels: false,
};

pub fn sound() -> Sound {
    cfg_select! {
        target_os = "linux" => Sound(Some(std::sync::Arc::new(pulse::SystemDevices))),
        any(windows, target_os = "macos") => Sound(Some(std::sync::Arc::new(native_sound::SystemDevices))),
        _ => Sound(None),
    }
}

/// Returns whether Ctrl+C, a closed terminal or a shutdown has asked the program to end.
pub fn is_interrupted() -> bool {
    crate::signals::exit_code().is_some()
}

/// Dropped files come through egui here.
pub fn take_arrivals() -> Vec<Arrival> {
    Vec::new()
}

/// No page lies around this window, for a finger to scroll.
pub fn keep_finger(_is_holding: bool) {}

/// All input is the window's own.
pub fn claim_input(_claims: impl FnOnce() -> InputClaims) {}

/// Returns false, since only a page has tabs.
pub fn open_tab(_address: &str) -> bool {
    false
}

/// Does nothing, since only a page covers the window with a progress bar.
pub fn show_window() {}

/// Returns none, since only a page has an address.
pub fn own_site() -> Option<String> {
    None
}

pub fn set_own_address(_address: &str) {}
