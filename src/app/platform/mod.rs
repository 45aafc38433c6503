//! All that depends on the operating system or the browser: the window, dialogs, storage, sound, background work
//! and the clock.
//!
//! `desktop` and `browser` have the same items, and one of them is compiled as `system`.

mod assistance;
mod clipboard;
mod clock;
mod drawing;
mod faults;
#[cfg(test)]
mod held_work;
mod keyboard;
mod screens;
pub mod sound;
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

pub use assistance::{Assistance, action_request};
pub use clipboard::Clipboard;
pub use clock::{Clock, Instant};
pub use screens::{LecturerPass, OfLecturer, ScreenArranger, Screens, forget_pointer_after_move};
pub use sound::Sound;
pub use system::background::Repeating;
pub use system::sound as system_sound;
#[cfg(any(test, feature = "bench"))]
pub use system::storage::Folders;
pub use system::storage::{HeldRecoveryFile, RecoveryFile, Storage};
pub use system::{
    ABILITIES, NativeWindow, claim_input, console, is_interrupted, keep_finger, open_tab, own_site, page_program,
    paths, set_own_address, show_window, take_arrivals, take_quit_request,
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
    /// A browser reports a wheel in pixels, as it does two fingers.
    pub has_wheel_in_pixels: bool,
}

/// What a page is handed from outside.
#[cfg_attr(not(target_family = "wasm"), expect(dead_code))]
pub enum Arrival {
    /// These were dropped together.
    Files(Vec<PathBuf>),
    /// The scenes inside an interactive page, as JSON.
    Course(String),
    Address(String),
    /// The browser denies something that the user should know of.
    Warning(String),
    /// What was to be copied is not on the clipboard after all, and the page shows it instead.
    RefusedCopy,
    /// Tab has taken the focus out of the frame.
    EndOfFocus,
    /// Full screen has ended. The page reports this because the browser does not pass on the Esc that ends it.
    EndOfFullScreen,
}

/// What the program has a use for at the moment. In a frame, the rest is left to the page around it.
#[cfg_attr(not(target_family = "wasm"), expect(dead_code))]
pub struct InputClaims {
    /// A control is still to come after the one that has the focus.
    pub tab: bool,
    pub shift_tab: bool,
    /// There are panels or menus, which the wheel and a finger must be able to work.
    pub scrolling: bool,
    /// There are panels or menus, or a control has the focus.
    pub arrows: bool,
}

/// What the features get from the system that they run on.
pub struct Platform {
    pub workers: Workers,
    pub storage: Storage,
    pub sound: Sound,
    pub has_file_dialog: bool,
}

impl Plugin for Platform {
    fn build(&self, app: &mut App) {
        app.insert_resource(self.workers.clone())
            .insert_resource(self.storage.clone())
            .insert_resource(self.sound.clone())
            .insert_resource(system_dialog::SystemDialog { is_available: self.has_file_dialog })
            .init_resource::<Assistance>()
            .init_resource::<Clock>()
            .init_resource::<Screens>();
    }
}
