//! Work that is too slow for a frame, and results that are kept until what they depend on changes.

use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, mpsc};
use std::time::Duration;

use crate::progress::Progress;

/// Starts threads, and wakes the window when they have something to show.
#[derive(Clone)]
pub struct Workers {
    wake: Arc<dyn Fn() + Send + Sync>,
    running: Arc<AtomicUsize>,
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
        Self { wake, running: Arc::default() }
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

    pub fn detach(&self, work: impl FnOnce() + Send + 'static) {
        self.running.fetch_add(1, SeqCst);
        let running = Running(self.clone());
        std::thread::spawn(move || {
            let _running = running;
            work();
        });
    }

    pub fn spawn<T: Send + 'static>(&self, work: impl FnOnce(&Progress) -> T + Send + 'static) -> Job<T> {
        let (sender, result) = mpsc::channel();
        let progress = Progress::default();
        let shared = progress.clone();
        self.detach(move || _ = sender.send(work(&shared)));
        Job { result, progress }
    }
}

/// Dropping it cancels the work.
pub struct Job<T> {
    result: mpsc::Receiver<T>,
    pub progress: Progress,
}

impl<T> Job<T> {
    /// Empties the slot once its job has ended, and gives the result.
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
    job: Option<Job<Option<T>>>,
}

impl<K, T> Default for Cached<K, T> {
    fn default() -> Self {
        Self { known: None, asked: None, job: None }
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
        if let Some(Some(value)) = Job::finished(&mut self.job) {
            self.known = self.asked.take().map(|key| (key, Arc::new(value)));
        }
        match (&self.known, &self.job) {
            (Some((known, value)), _) if *known == key => return Some(value.clone()),
            _ if is_quick => return Some(self.known.insert((key, Arc::new(work(&Progress::default())))).1.clone()),
            // One thread at a time: the next starts when this one has noticed.
            (_, Some(job)) if self.asked.as_ref() != Some(&key) => job.progress.cancel(),
            (_, Some(_)) => {}
            (_, None) => {
                self.asked = Some(key);
                self.job = Some(workers.spawn(|progress| Some(work(progress)).filter(|_| !progress.is_cancelled())));
            }
        }
        None
    }

    /// The last result, whatever its key.
    pub fn latest(&self) -> Option<&(K, Arc<T>)> {
        self.known.as_ref()
    }
}
