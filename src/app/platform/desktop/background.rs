//! Background work, on threads.

use std::sync::mpsc;
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

/// How often work shows how far it has come.
pub const SLICE: Duration = Duration::from_millis(30);

pub fn after(delay: Duration, work: impl FnOnce() + Send + 'static) {
    thread::spawn(move || {
        thread::sleep(delay);
        work();
    });
}

pub fn in_slices(mut slice: impl FnMut() -> bool + Send + 'static) {
    thread::spawn(move || while slice() {});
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
