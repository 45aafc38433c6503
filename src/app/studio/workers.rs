//! Work that is too slow for a frame, and results that are kept until what they depend on changes.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex, PoisonError, mpsc};
use std::time::Duration;

use crate::error::Error;
use crate::progress::Progress;
use crate::words::shorten;

/// Starts threads, and wakes the window when they have something to show.
#[derive(Clone)]
pub struct Workers {
    wake: Arc<dyn Fn() + Send + Sync>,
    running: Arc<AtomicUsize>,
    /// The panics that the user has not been told of yet.
    failures: Arc<Mutex<Vec<Error>>>,
}

/// Counts a thread as ended however it ends.
struct Running(Workers);

impl Drop for Running {
    fn drop(&mut self) {
        self.0.running.fetch_sub(1, SeqCst);
        self.0.wake();
    }
}

impl Workers {
    pub fn new(wake: Arc<dyn Fn() + Send + Sync>) -> Self {
        Self { wake, running: Arc::default(), failures: Arc::default() }
    }

    pub fn wake(&self) {
        (self.wake)();
    }

    pub fn wake_after(&self, seconds: f64) {
        let wake = self.wake.clone();
        std::thread::spawn(move || {
            std::thread::sleep(Duration::from_secs_f64(seconds));
            wake();
        });
    }

    pub fn is_busy(&self) -> bool {
        self.running.load(SeqCst) > 0
    }

    /// Does `work` on this thread. If it panics, that is kept for the user to read, and the result is none.
    ///
    /// `task` begins the sentence that says so, as in "The export".
    pub fn guard<T>(&self, task: &str, work: impl FnOnce() -> T) -> Option<T> {
        let panic = match catch_unwind(AssertUnwindSafe(work)) {
            Ok(result) => return Some(result),
            Err(panic) => panic,
        };
        let cause = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        let cause = shorten(cause.unwrap_or("no cause given"), 200);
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

    /// Like [`Self::guard`], on a thread of its own.
    pub fn detach(&self, task: &'static str, work: impl FnOnce() + Send + 'static) {
        self.running.fetch_add(1, SeqCst);
        let running = Running(self.clone());
        std::thread::spawn(move || running.0.guard(task, work));
    }

    pub fn spawn<T: Send + 'static>(
        &self,
        task: &'static str,
        work: impl FnOnce(&Progress) -> T + Send + 'static,
    ) -> Job<T> {
        let (sender, result) = mpsc::channel();
        let progress = Progress::default();
        let shared = progress.clone();
        self.detach(task, move || _ = sender.send(work(&shared)));
        Job { result, progress }
    }
}

/// Dropping it cancels the work.
pub struct Job<T> {
    result: mpsc::Receiver<T>,
    pub progress: Progress,
}

impl<T> Job<T> {
    /// Empties the slot once its job has ended, and gives the result. A job that panicked has none.
    pub fn finished(slot: &mut Option<Self>) -> Option<T> {
        let outcome = slot.as_ref()?.result.try_recv();
        if !matches!(outcome, Err(mpsc::TryRecvError::Empty)) {
            *slot = None;
        }
        outcome.ok()
    }

    /// Cancels the work, and gives it a moment to tidy up.
    pub fn stop(self) {
        self.progress.cancel();
        let _ = self.result.recv_timeout(Duration::from_secs(3));
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

/// A result, with the key that it was worked out for.
pub struct Cached<K, T> {
    known: Option<(K, Arc<T>)>,
    asked: Option<K>,
    /// The key whose work panicked. It is not tried again and again.
    failed: Option<K>,
    job: Option<Job<Option<T>>>,
}

impl<K, T> Default for Cached<K, T> {
    fn default() -> Self {
        Self { known: None, asked: None, failed: None, job: None }
    }
}

impl<K: PartialEq, T: Send + 'static> Cached<K, T> {
    /// Works it out now if that `is_quick`, and otherwise on another thread, with none until it is done.
    pub fn get(
        &mut self,
        key: K,
        is_quick: bool,
        workers: &Workers,
        work: impl FnOnce(&Progress) -> T + Send + 'static,
    ) -> Option<Arc<T>> {
        const TASK: &str = "The analysis";
        match Job::finished(&mut self.job) {
            Some(Some(value)) => self.known = self.asked.take().map(|key| (key, Arc::new(value))),
            Some(None) => self.asked = None,
            None if self.job.is_none() && self.asked.is_some() => self.failed = self.asked.take(),
            None => {}
        }
        match (&self.known, &self.job) {
            (Some((known, value)), _) if *known == key => return Some(value.clone()),
            _ if self.failed.as_ref() == Some(&key) => {}
            _ if is_quick => match workers.guard(TASK, || work(&Progress::default())) {
                Some(value) => return Some(self.known.insert((key, Arc::new(value))).1.clone()),
                None => self.failed = Some(key),
            },
            // One thread at a time: the next starts when this one has noticed.
            (_, Some(job)) if self.asked.as_ref() != Some(&key) => job.progress.cancel(),
            (_, Some(_)) => {}
            (_, None) => {
                self.asked = Some(key);
                self.job =
                    Some(workers.spawn(TASK, |progress| Some(work(progress)).filter(|_| !progress.is_cancelled())));
            }
        }
        None
    }

    /// The last result, whatever its key.
    pub fn latest(&self) -> Option<&(K, Arc<T>)> {
        self.known.as_ref()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn work_that_panics_is_reported_once_and_other_work_goes_on() {
        for is_quick in [true, false] {
            let workers = Workers::new(Arc::new(|| {}));
            let mut cached = Cached::<u8, u8>::default();
            let mut get = |key| {
                let work = move |_: &Progress| if key == 0 { panic!("no good") } else { key };
                let result = cached.get(key, is_quick, &workers, work);
                while workers.is_busy() {
                    std::thread::yield_now();
                }
                result.map(|value| *value)
            };
            assert_eq!([0; 3].map(&mut get), [None; 3]);
            assert_eq!([1; 2].map(&mut get)[1], Some(1));
            let failures = workers.take_failures();
            assert!(failures.len() == 1 && failures[0].to_string().contains("no good"));
        }
    }
}
