//! All that depends on the operating system: the native window, dialogs, storage, background work and the clock.

mod advice;
mod clipboard;
mod clock;
pub mod console;
mod faults;
mod graphics;
pub mod interrupt;
mod keyboard;
mod monitors;
mod native_window;
pub mod paths;
mod storage;
pub mod system_dialog;
pub mod system_quit;
mod workers;

use bevy::prelude::*;

pub use clipboard::Clipboard;
pub use clock::{Clock, Instant};
pub use native_window::NativeWindow;
#[cfg(any(test, feature = "bench"))]
pub use storage::Folders;
pub use storage::{HeldRecoveryFile, RecoveryFile, Storage};
pub use workers::{Job, Repeating, Workers};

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
            .init_resource::<Clock>();
    }
}
