//! All that depends on the operating system or the browser: the window, dialogs, storage, background work and the
//! clock.
//!
//! `desktop` and `browser` have the same items, and one of them is compiled as `system`.

mod clipboard;
mod clock;
mod drawing;
mod faults;
#[cfg(test)]
mod held_work;
mod keyboard;
mod screens;

pub mod system_dialog;
mod workers;
mod x11_screens;

#[cfg(target_family = "wasm")]
mod browser;
#[cfg(not(target_family = "wasm"))]
mod desktop;

use std::path::PathBuf;

use bevy::prelude::*;

#[cfg(target_family = "wasm")]
use browser as system;
#[cfg(not(target_family = "wasm"))]
use desktop as system;

pub use clipboard::Clipboard;
pub use clock::{Clock, Instant};
pub use screens::{LecturerPass, OfLecturer, ScreenArranger, Screens, forget_pointer_after_move};
pub use system::background::Repeating;
#[cfg(any(test, feature = "bench"))]
pub use system::storage::Folders;
pub use system::storage::{HeldRecoveryFile, RecoveryFile, Storage};
pub use system::{
    ABILITIES, NativeWindow, console, is_interrupted, keep_finger, own_address, paths, set_own_address, show_window,
    take_arrivals, take_quit_request,
};
pub use workers::{Job, Workers};

/// What a system lacks is left out of the menus.
pub struct Abilities {
    /// Only a system that can make videos has a use for the recorder and the script editor.
    pub can_make_videos: bool,
    /// A page is handed the clipboard only as the user pastes.
    pub can_read_clipboard: bool,
    /// Without folders, a file is picked or dropped, and saved as a download.
    pub has_folders: bool,
    pub can_quit: bool,
}

/// What a page is handed from outside.
#[cfg_attr(not(target_family = "wasm"), expect(dead_code))]
pub enum Arrival {
    File(PathBuf),
    Address(String),
    /// Full screen has ended. The page reports this because the browser does not pass on the Esc that ends it.
    EndOfFullScreen,
}

/// What the features get from the system that they run on.
pub struct Platform {
    pub workers: Workers,
    pub storage: Storage,
    pub has_file_dialog: bool,
}

impl Plugin for Platform {
    fn build(&self, app: &mut App) {
        app.insert_resource(self.workers.clone())
            .insert_resource(self.storage.clone())
            .insert_resource(system_dialog::SystemDialog { is_available: self.has_file_dialog })
            .init_resource::<Clock>()
            .init_resource::<Screens>();
    }
}
