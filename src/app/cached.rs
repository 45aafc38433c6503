//! Results that are kept until what they depend on changes.

use std::sync::Arc;

use super::platform::{Job, Workers};
use crate::pausable::AtOnce;
use crate::progress::Progress;

/// A result, with the key that it was worked out for.
pub struct Cached<K, T> {
    known: Option<(K, Arc<T>)>,
    asked: Option<K>,
    /// The key whose work panicked. It is not tried again and again.
    failed: Option<K>,
    job: Option<Job<T>>,
}

impl<K, T> Default for Cached<K, T> {
    fn default() -> Self {
        Self { known: None, asked: None, failed: None, job: None }
    }
}

impl<K: PartialEq, T: Send + 'static> Cached<K, T> {
    /// Returns the result for this key. A missing result is worked out now if `is_quick`. Otherwise it is worked out in
    /// the background, and this returns none until it is done.
    pub fn get(
        &mut self,
        key: K,
        is_quick: bool,
        workers: &Workers,
        work: impl AsyncFnOnce(&Progress) -> T + Send + 'static,
    ) -> Option<Arc<T>> {
        const TASK: &str = "The analysis";
        self.collect();
        if let Some((known, value)) = &self.known
            && *known == key
        {
            return Some(value.clone());
        }
        if self.failed.as_ref() == Some(&key) {
            return None;
        }
        if is_quick {
            let Some(value) = workers.guard(TASK, || work(&Progress::default()).at_once()) else {
                self.failed = Some(key);
                return None;
            };
            let value = Arc::new(value);
            self.known = Some((key, value.clone()));
            return Some(value);
        }
        match &self.job {
            // Only one job runs at a time. The job for the new key starts once the old job has noticed the cancel and
            // ended.
            Some(job) if self.asked.as_ref() != Some(&key) => job.progress.cancel(),
            Some(_) => {}
            None => {
                self.asked = Some(key);
                self.job = Some(workers.spawn(TASK, work));
            }
        }
        None
    }

    fn collect(&mut self) {
        let was_cancelled = self.job.as_ref().is_some_and(|job| job.progress.is_cancelled());
        let outcome = Job::finished(&mut self.job);
        if self.job.is_some() {
            return;
        }
        let Some(key) = self.asked.take() else { return };
        match outcome {
            _ if was_cancelled => {}
            Some(value) => self.known = Some((key, Arc::new(value))),
            None => self.failed = Some(key),
        }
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
                let work = async move |_: &Progress| if key == 0 { panic!("no good") } else { key };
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
