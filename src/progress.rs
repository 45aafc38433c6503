//! How far long work has come, and whether it is still wanted. Shared between threads.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use crate::error::{Result, ensure};
use crate::pausable::pause;

#[derive(Clone, Default)]
pub struct Progress {
    counters: Arc<Counters>,
    cancelled: Arc<AtomicBool>,
    /// The counters of the work that this is a part of, and how many of its units the part stands for.
    whole: Option<(Arc<Counters>, u64)>,
}

#[derive(Default)]
struct Counters {
    done: AtomicU64,
    total: AtomicU64,
}

impl Progress {
    /// Returns a `Progress` with counters of its own, for a part of the work. It is cancelled together with the whole.
    pub fn uncounted(&self) -> Self {
        Self { counters: Arc::default(), cancelled: self.cancelled.clone(), whole: None }
    }

    /// Like [`Self::uncounted`], but while the part is done, the whole advances by `units`.
    pub fn part(&self, units: u64) -> Self {
        Self { whole: Some((self.counters.clone(), units)), ..self.uncounted() }
    }

    pub fn expect(&self, total: u64) {
        self.counters.total.store(total, Relaxed);
    }

    pub fn advance(&self) {
        self.advance_by(1);
    }

    pub fn advance_by(&self, units: u64) {
        let before = self.counters.done.fetch_add(units, Relaxed);
        if let Some((whole, units_of_whole)) = &self.whole {
            let total = self.total().max(1);
            let share = |done: u64| units_of_whole * done.min(total) / total;
            whole.done.fetch_add(share(before + units) - share(before), Relaxed);
        }
    }

    pub fn done(&self) -> u64 {
        self.counters.done.load(Relaxed)
    }

    pub fn total(&self) -> u64 {
        self.counters.total.load(Relaxed)
    }

    pub fn fraction(&self) -> f32 {
        (self.done() as f32 / self.total().max(1) as f32).min(1.0)
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }

    /// Returns an error if the work has been cancelled, so that a loop can stop with `?`.
    pub fn check(&self) -> Result<()> {
        ensure(!self.is_cancelled(), || "Cancelled.")
    }

    /// Like [`Self::check`], after a pause.
    pub async fn pause(&self) -> Result<()> {
        pause().await;
        self.check()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_part_fills_its_share_of_the_whole_and_no_more() {
        let whole = Progress::default();
        let part = whole.part(100);
        part.expect(3);
        let mut seen = Vec::new();
        for _ in 0..4 {
            part.advance();
            seen.push(whole.done());
        }
        assert_eq!(seen, [33, 66, 100, 100]);
    }
}
