//! A page in a browser. The scripts in `packaging/web` are its other half.

pub mod background;
pub mod console;
pub mod file_dialog;
mod mirror;
mod native_window;
mod page;
pub mod page_program;
pub mod paths;
pub mod storage;

pub use native_window::NativeWindow;
pub use page::{keep_finger, open_tab, set_own_address, show_window, take_arrivals};

use super::{Abilities, InputClaims, Sound};
use crate::scene::SceneLink;

pub const ABILITIES: Abilities = Abilities {
    can_make_videos: false,
    can_read_clipboard: false,
    has_folders: false,
    can_quit: false,
    has_wheel_in_pixels: true,
};

/// Returns the page's address if others can follow it, which they cannot to a file on this disk.
pub fn own_site() -> Option<String> {
    Some(page::address()).filter(|address| SceneLink::is_site(address))
}

pub fn claim_input(claims: impl FnOnce() -> InputClaims) {
    let InputClaims { tab, shift_tab, scrolling, arrows } = claims();
    page::claim_input(tab, shift_tab, scrolling, arrows);
}

/// The page leaves sound out.
pub fn sound() -> Sound {
    Sound(None)
}

pub fn is_interrupted() -> bool {
    false
}

pub fn take_quit_request() -> bool {
    false
}
