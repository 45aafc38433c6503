//! Ctrl+C in the terminal. The first ends the program in good order, and a second one at once.

use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use crate::app::platform::Workers;

/// What shells report for a program that Ctrl+C has ended.
const EXIT_CODE: i32 = 130;

static HAS_COME: AtomicBool = AtomicBool::new(false);

pub fn listen(workers: Workers) {
    // Without the handler Ctrl+C still ends the program, and work older than a second is on disk anyway.
    let _ = ctrlc::set_handler(move || {
        if HAS_COME.swap(true, SeqCst) {
            exit();
        }
        workers.wake();
    });
}

pub fn has_come() -> bool {
    HAS_COME.load(SeqCst)
}

pub fn exit() -> ! {
    std::process::exit(EXIT_CODE)
}
