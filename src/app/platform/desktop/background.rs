//! Background work, on threads.

use std::sync::mpsc;
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crate::error::{Error, Result};
use crate::pausable::AtOnce;

/// How often work shows how far it has come.
pub const SLICE: Duration = Duration::from_millis(30);

pub fn after(delay: Duration, work: impl FnOnce() + Send + 'static) {
    thread::spawn(move || {
        thread::sleep(delay);
        work();
    });
}

/// Calls a `Slice` until it returns that no more is to come. `begin` makes it on the new thread, so that it need not
/// be `Send`, which a layout's state is not.
pub fn in_slices<Slice: FnMut() -> bool>(begin: impl FnOnce() -> Slice + Send + 'static) {
    thread::spawn(move || {
        let mut slice = begin();
        while slice() {}
    });
}

pub async fn with_a_core_to_spare<T: Send>(work: impl AsyncFnOnce() -> Result<T> + Send) -> Result<T> {
    let threads = thread::available_parallelism().map_or(1, |cores| (cores.get() - 1).max(1));
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().map_err(Error::new)?;
    pool.install(|| work().at_once())
}

pub fn wait_until(longest: Duration, condition: impl Fn() -> bool) {
    let began = Instant::now();
    while !condition() && began.elapsed() < longest {
        thread::sleep(Duration::from_millis(1));
    }
}

/// Dropping it does the work one last time, and waits for that.
pub struct Repeating(Option<(mpsc::Sender<()>, JoinHandle<()>)>);

impl Repeating {
    /// `work` must not panic.
    pub fn start(interval: Duration, mut work: impl FnMut() + Send + 'static) -> Self {
        // Nothing is ever sent: dropping the sender is the signal.
        let (keep_going, stopped) = mpsc::channel();
        let thread = thread::spawn(move || {
            while stopped.recv_timeout(interval) == Err(mpsc::RecvTimeoutError::Timeout) {
                work();
            }
            work();
        });
        Self(Some((keep_going, thread)))
    }
}

impl Drop for Repeating {
    fn drop(&mut self) {
        if let Some((keep_going, thread)) = self.0.take() {
            drop(keep_going);
            let _ = thread.join();
        }
    }
}
