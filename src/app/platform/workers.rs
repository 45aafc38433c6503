//! Work that is too slow for a frame.

use std::pin::Pin;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex, PoisonError, mpsc};
use std::time::Duration;

use bevy::prelude::Resource;

use super::system::background::{self, Repeating};
use super::{Instant, faults};
use crate::error::{Error, Result};
use crate::pausable::{pause, resume};
use crate::progress::Progress;

/// Starts work in the background, and wakes the window when that has something to show.
#[derive(Resource, Clone)]
pub struct Workers {
    wake: Arc<dyn Fn() + Send + Sync>,
    running: Arc<AtomicUsize>,
    /// The panics that the user has not been told of yet.
    failures: Arc<Mutex<Vec<Error>>>,
    #[cfg(test)]
    held: Option<Arc<super::held_work::HeldWork>>,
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
        Self {
            wake,
            running: Arc::default(),
            failures: Arc::default(),
            #[cfg(test)]
            held: None,
        }
    }

    /// Makes workers that do nothing until [`Self::do_held_work`] is called, so that no test depends on their timing.
    #[cfg(test)]
    pub fn holding() -> Self {
        Self { held: Some(Arc::default()), ..Self::new(Arc::new(|| {})) }
    }

    #[cfg(test)]
    pub fn do_held_work(&self) {
        if let Some(held) = &self.held {
            held.do_all();
        }
    }

    /// Whether a frame may do a part of some work itself, for as long as a timer allows.
    pub fn allow_work_in_frames(&self) -> bool {
        cfg_select! {
            test => self.held.is_none(),
            _ => true,
        }
    }

    pub fn wake(&self) {
        (self.wake)();
    }

    pub fn wake_after(&self, seconds: f64) {
        let wake = self.wake.clone();
        background::after(Duration::from_secs_f64(seconds), move || wake());
    }

    /// Returns whether any background work is running. Work that repeats does not count.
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

    /// Keeps a failure for the user to read, and wakes the window. This is for work whose result nobody is waiting for.
    pub fn report(&self, failure: Error) {
        self.failures.lock().unwrap_or_else(PoisonError::into_inner).push(failure);
        self.wake();
    }

    pub fn take_failures(&self) -> Vec<Error> {
        std::mem::take(&mut self.failures.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// Like [`Self::guard`], in the background. `slice` works for about [`Self::SLICE`], and returns whether more is
    /// to be done. The window is woken after each.
    pub fn in_slices(&self, task: &'static str, mut slice: impl FnMut() -> bool + Send + 'static) {
        let window = self.clone();
        self.start(task, Progress::default(), async move || {
            while slice() {
                window.wake();
                pause().await;
            }
        });
    }

    /// Like [`Self::guard`], in the background, in slices that end at the pauses of `work`. If the job is cancelled,
    /// `work` is dropped at one of them. The window is woken at the end.
    pub fn spawn<T: Send + 'static>(
        &self,
        task: &'static str,
        work: impl AsyncFnOnce(&Progress) -> T + Send + 'static,
    ) -> Job<T> {
        let (sender, job) = Job::awaiting();
        let progress = job.progress.clone();
        self.start(task, job.progress.clone(), async move || {
            let result = work(&progress).await;
            // Nobody waits for the result of a job that was dropped.
            let _ = sender.send(result);
        });
        job
    }

    fn start(&self, task: &'static str, progress: Progress, work: impl AsyncFnOnce() + Send + 'static) {
        self.running.fetch_add(1, SeqCst);
        let running = Running(self.clone());
        let begin = move || {
            let mut unfinished = Some(Box::pin(async move { work().await }));
            move || {
                let Some(work) = &mut unfinished else { return false };
                let has_more = running.0.guard(task, || do_one_slice(work.as_mut(), &progress)) == Some(true);
                if !has_more {
                    // The work is dropped before `running` wakes the window, which must find the channel of a failed
                    // job closed.
                    unfinished = None;
                }
                has_more
            }
        };
        #[cfg(test)]
        if let Some(held) = &self.held {
            return held.add(begin);
        }
        background::in_slices(begin);
    }

    /// Does `work` at each interval, even while the window sleeps, and wakes the window when it returns true.
    pub fn repeat(
        &self,
        task: &'static str,
        interval: Duration,
        mut work: impl FnMut() -> bool + Send + 'static,
    ) -> Repeating {
        let workers = self.clone();
        let once = move || {
            if workers.guard(task, &mut work) == Some(true) {
                workers.wake();
            }
        };
        #[cfg(test)]
        if let Some(held) = &self.held {
            held.add_repeating(once);
            return Repeating::start(interval, || {});
        }
        Repeating::start(interval, once)
    }

    /// Waits until the condition holds, and gives up after `longest`. Call this from a worker, never from the window's
    /// own thread.
    pub fn wait_until(longest: Duration, condition: impl Fn() -> bool) {
        background::wait_until(longest, condition);
    }

    /// Runs parallel work in a pool of its own, with a core to spare, so that the window never queues behind it.
    ///
    /// Where there are threads, `work` does not pause and so cannot be dropped: it must look for a cancel itself.
    pub async fn with_a_core_to_spare<T: Send>(work: impl AsyncFnOnce() -> Result<T> + Send) -> Result<T> {
        background::with_a_core_to_spare(work).await
    }
}

/// Returns whether more is to be done.
fn do_one_slice(mut work: Pin<&mut impl Future<Output = ()>>, progress: &Progress) -> bool {
    let began = Instant::now();
    while !progress.is_cancelled() && resume(work.as_mut()).is_none() {
        if began.elapsed() >= Workers::SLICE {
            return true;
        }
    }
    false
}

/// Dropping it cancels the work.
pub struct Job<T> {
    /// In a mutex only so that a resource can hold it.
    result: Mutex<mpsc::Receiver<T>>,
    pub progress: Progress,
}

impl<T> Job<T> {
    /// Returns a sender and its job. The job ends when its result is sent, or when the sender is dropped.
    pub(super) fn awaiting() -> (mpsc::Sender<T>, Self) {
        let (sender, result) = mpsc::channel();
        (sender, Self { result: Mutex::new(result), progress: Progress::default() })
    }

    fn receiver(&mut self) -> &mut mpsc::Receiver<T> {
        self.result.get_mut().unwrap_or_else(PoisonError::into_inner)
    }

    /// Empties the slot once its job has ended, and gives the result. A job that panicked has none, and one that was
    /// cancelled may have none.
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
