//! Turns panics into errors. Bevy and the graphics drivers panic where they cannot start.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use crate::error::{Error, Result};
use crate::words::shorten;

static IS_QUIET: AtomicBool = AtomicBool::new(false);

/// The error is the panic's cause, as part of a sentence.
pub fn caught<T>(work: impl FnOnce() -> T) -> Result<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|panic| cause_of(&*panic))
}

/// Like [`caught`], but no panic is printed until `work` ends, or calls [`print_panics_again`].
pub fn caught_quietly<T>(work: impl FnOnce() -> T) -> Result<T> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let print = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if !IS_QUIET.load(SeqCst) {
                print(panic);
            }
        }));
    });
    IS_QUIET.store(true, SeqCst);
    let outcome = caught(work);
    print_panics_again();
    outcome
}

pub fn print_panics_again() {
    IS_QUIET.store(false, SeqCst);
}

fn cause_of(panic: &(dyn Any + Send)) -> Error {
    let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
    let text = text.unwrap_or("no cause given");
    // winit wraps its cause in a struct, after the file and line of its own source.
    match text.rsplit_once("error: ") {
        Some((_, cause)) => on_one_line(cause.trim_end_matches([' ', '}', ')'])),
        None => on_one_line(text),
    }
}

pub fn on_one_line(cause: &str) -> Error {
    Error::new(shorten(&cause.split_whitespace().collect::<Vec<_>>().join(" "), 200))
}
