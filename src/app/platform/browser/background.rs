//! Background work, between the page's frames. A page has one thread.

use std::time::Duration;

use wasm_bindgen::closure::Closure;

use super::page;
use crate::error::Result;

/// Short enough to leave a frame its time.
pub const SLICE: Duration = Duration::from_millis(8);

pub fn after(delay: Duration, work: impl FnOnce() + 'static) {
    page::after(1000.0 * delay.as_secs_f64(), Closure::once_into_js(work));
}

/// Calls the `Slice` that `begin` makes until it returns that no more is to come.
pub fn in_slices<Slice: FnMut() -> bool + 'static>(begin: impl FnOnce() -> Slice) {
    go_on(Box::new(begin()));
}

fn go_on(mut slice: Box<dyn FnMut() -> bool>) {
    after(Duration::ZERO, move || {
        if slice() {
            go_on(slice);
        }
    });
}

/// Just does the work, since a page has one thread and so no core to spare.
pub async fn with_a_core_to_spare<T>(work: impl AsyncFnOnce() -> Result<T>) -> Result<T> {
    work().await
}

/// Returns at once. A page has one thread, so the condition could not change during a wait.
pub fn wait_until(_longest: Duration, _condition: impl Fn() -> bool) {}

/// Work that repeats for as long as the page is open, and is done one last time as the page closes.
pub struct Repeating;

impl Repeating {
    pub fn start(interval: Duration, work: impl FnMut() + 'static) -> Self {
        page::every(1000.0 * interval.as_secs_f64(), Closure::<dyn FnMut()>::new(work).into_js_value());
        Self
    }
}
