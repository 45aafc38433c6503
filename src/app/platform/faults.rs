//! Turns panics into errors. Bevy and the graphics drivers panic where they cannot start.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;
use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use crate::error::{Error, Result};
use crate::words::shorten;

static IS_QUIET: AtomicBool = AtomicBool::new(false);
static HAS_OWN_CODE_PANICKED: AtomicBool = AtomicBool::new(false);

/// The error is the panic's cause, as part of a sentence.
pub fn caught<T>(work: impl FnOnce() -> T) -> Result<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|panic| cause_of(&*panic))
}

/// Like [`caught`], but no library's panic is printed until `work` ends, or calls [`print_panics_again`].
pub fn caught_quietly<T>(work: impl FnOnce() -> T) -> Result<T> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let print = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            let is_own = panic.location().is_some_and(|place| is_own_source(place.file()));
            HAS_OWN_CODE_PANICKED.fetch_or(is_own, SeqCst);
            if is_own || !IS_QUIET.load(SeqCst) {
                print(panic);
            }
        }));
    });
    IS_QUIET.store(true, SeqCst);
    let outcome = caught(work);
    print_panics_again();
    outcome
}

/// Returns whether our own code has panicked since [`caught_quietly`] was first called. Trying another graphics back
/// end would not mend such a panic.
pub fn has_own_code_panicked() -> bool {
    HAS_OWN_CODE_PANICKED.load(SeqCst)
}

fn is_own_source(file: &str) -> bool {
    // This file is src/app/platform/faults.rs.
    Path::new(file!()).ancestors().nth(3).is_some_and(|sources| Path::new(file).starts_with(sources))
}

pub fn print_panics_again() {
    IS_QUIET.store(false, SeqCst);
}

fn cause_of(panic: &(dyn Any + Send)) -> Error {
    let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
    let text = text.unwrap_or("no cause given");
    // winit wraps its cause in this struct, after the file and line of its own source.
    match text.rsplit_once("error: ") {
        Some((before, cause)) if before.contains("OsError") => on_one_line(cause.trim_end_matches(" })")),
        _ => on_one_line(text),
    }
}

pub fn on_one_line(cause: &str) -> Error {
    Error::new(shorten(&cause.split_whitespace().collect::<Vec<_>>().join(" "), 200))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn our_sources_are_told_from_a_library_s() {
        assert!(is_own_source("src/scene/mod.rs") && !is_own_source("/registry/wgpu-29/src/lib.rs"));
    }
}
