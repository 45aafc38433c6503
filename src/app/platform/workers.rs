//! Work that is too slow for a frame.

use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex, PoisonError, mpsc};
use std::time::Duration;

use bevy::prelude::Resource;

use super::faults;
use super::system::background::{self, Repeating};
use crate::error::{Error, Result};
use crate::progress::Progress;

/// Starts work in the background, and wakes the window when that has something to show.
#[derive(Resource, Clone)]
pub struct Workers {
    wake: Arc<dyn Fn() + Send + Sync>,
    running: Arc<AtomicUsize>,
    /// The panics that the user has not been told of yet.
    failures: Arc<Mutex<Vec<Error>>>,
}

/// Counts a piece of work as ended however it ends.
struct Running(Workers);

impl Drop for Running {
    fn drop(&mut self) {
        self.0.running.fetch_sub(1, SeqCst);
        self.0.wake();
    }
}

impl Workers {
    pub const SLICE: Duration = background::SLICE;

    pub fn new(wake: Arc<dyn Fn() + Send + Sync>) -> Self {
        Self { wake, running: Arc::default(), failures: Arc::default() }
    }

    pub fn wake(&self) {
        (self.wake)();
    }

    pub fn wake_after(&self, seconds: f64) {
        let wake = self.wake.clone();
        background::after(Duration::from_secs_f64(seconds), move || wake());
    }

    /// Work that repeats does not count.
    pub fn is_busy(&self) -> bool {
        self.running.load(SeqCst) > 0
    }

    /// Does `work` on this thread. If it panics, that is kept for the user to read, and the result is none.
    ///
    /// `task` begins the sentence that says so, as in "The export".
    pub fn guard<T>(&self, task: &str, work: impl FnOnce() -> T) -> Option<T> {
        let cause = match faults::caught(work) {
            Ok(result) => return Some(result),
            Err(cause) => cause,
        };
        let failure = format!("{task} stopped because of a fault in trustscope ({cause}). Your scene is unharmed.");
        self.report(Error::new(failure));
        None
    }

    /// For a failure that nobody is waiting for.
    pub fn report(&self, failure: Error) {
        self.failures.lock().unwrap_or_else(PoisonError::into_inner).push(failure);
        self.wake();
    }

    pub fn take_failures(&self) -> Vec<Error> {
        std::mem::take(&mut self.failures.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// Like [`Self::guard`], in the background. `slice` works for about [`Self::SLICE`], and returns whether more is
    /// to be done. The window is woken after each.
    pub fn in_slices(&self, task: &'static str, slice: impl FnMut() -> bool + Send + 'static) {
        self.running.fetch_add(1, SeqCst);
        let running = Running(self.clone());
        let mut unfinished = Some(slice);
        background::in_slices(move || {
            let workers = &running.0;
            let has_more = unfinished.as_mut().and_then(|slice| workers.guard(task, slice)) == Some(true);
            if has_more {
                workers.wake();
            } else {
                // Before `running` wakes the window, which must find the channel of a failed job closed.
                unfinished = None;
            }
            has_more
        });
    }

    /// Like [`Self::in_slices`], until `slice` has a result or the job is cancelled.
    pub fn spawn_in_slices<T: Send + 'static>(
        &self,
        task: &'static str,
        mut slice: impl FnMut(&Progress) -> Option<T> + Send + 'static,
    ) -> Job<T> {
        let (sender, job) = Job::awaiting();
        let progress = job.progress.clone();
        self.in_slices(task, move || match slice(&progress) {
            Some(result) => {
                // Nobody waits for the result of a job that was dropped.
                let _ = sender.send(result);
                false
            }
            None => !progress.is_cancelled(),
        });
        job
    }

    /// In one piece, for which a browser's page stands still.
    pub fn spawn<T: Send + 'static>(
        &self,
        task: &'static str,
        work: impl FnOnce(&Progress) -> T + Send + 'static,
    ) -> Job<T> {
        let mut work = Some(work);
        self.spawn_in_slices(task, move |progress| work.take().map(|work| work(progress)))
    }

    /// Does `work` at each interval, even while the window sleeps, and wakes the window when it returns true.
    pub fn repeat(
        &self,
        task: &'static str,
        interval: Duration,
        mut work: impl FnMut() -> bool + Send + 'static,
    ) -> Repeating {
        let workers = self.clone();
        Repeating::start(interval, move || {
            if workers.guard(task, &mut work) == Some(true) {
                workers.wake();
            }
        })
    }

    /// For a worker, never for the window's own thread. It gives up after `longest`.
    pub fn wait_until(longest: Duration, condition: impl Fn() -> bool) {
        background::wait_until(longest, condition);
    }

    /// Runs parallel work in a pool of its own, with a core to spare, so that the window never queues behind it.
    pub fn with_a_core_to_spare<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T> {
        let threads = std::thread::available_parallelism().map_or(1, |cores| (cores.get() - 1).max(1));
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().map_err(Error::new)?;
        Ok(pool.install(work))
    }
}

/// Dropping it cancels the work.
pub struct Job<T> {
    /// In a mutex only so that a resource can hold it.
    result: Mutex<mpsc::Receiver<T>>,
    pub progress: Progress,
}

impl<T> Job<T> {
    /// It ends when its result is sent, or the sender is dropped.
    pub(super) fn awaiting() -> (mpsc::Sender<T>, Self) {
        let (sender, result) = mpsc::channel();
        (sender, Self { result: Mutex::new(result), progress: Progress::default() })
    }

    fn receiver(&mut self) -> &mut mpsc::Receiver<T> {
        self.result.get_mut().unwrap_or_else(PoisonError::into_inner)
    }

    /// Empties the slot once its job has ended, and gives the result. A job that panicked has none.
    pub fn finished(slot: &mut Option<Self>) -> Option<T> {
        let outcome = slot.as_mut()?.receiver().try_recv();
        if !matches!(outcome, Err(mpsc::TryRecvError::Empty)) {
            *slot = None;
        }
        outcome.ok()
    }

    /// Cancels the work, and gives it a moment to tidy up.
    pub fn stop(mut self) {
        self.progress.cancel();
        let _ = self.receiver().recv_timeout(Duration::from_secs(3));
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}
