//! A page in a browser. `packaging/web/page.js` is its other half.

pub mod background;
pub mod console;
pub mod file_dialog;
mod native_window;
mod page;
pub mod paths;
pub mod storage;

pub use native_window::NativeWindow;
pub use page::{keep_finger, set_own_address, show_window, take_arrivals};

use super::Abilities;

pub const ABILITIES: Abilities =
    Abilities { can_make_videos: false, can_read_clipboard: false, has_folders: false, can_quit: false };

pub fn own_address() -> Option<String> {
    Some(page::address())
}

pub fn is_interrupted() -> bool {
    false
}

pub fn take_quit_request() -> bool {
    false
}
