//! How far long work has come, and whether it is still wanted. Shared between threads.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use crate::error::{Result, ensure};
use crate::pausable::pause;

#[derive(Clone, Default)]
pub struct Progress {
    counters: Arc<Counters>,
    cancelled: Arc<AtomicBool>,
}

#[derive(Default)]
struct Counters {
    done: AtomicU64,
    total: AtomicU64,
}

impl Progress {
    /// Returns a `Progress` with counters of its own, for a part of the work. It is cancelled together with the whole.
    pub fn uncounted(&self) -> Self {
        Self { counters: Arc::default(), cancelled: self.cancelled.clone() }
    }

    pub fn expect(&self, total: u64) {
        self.counters.total.store(total, Relaxed);
    }

    pub fn advance(&self) {
        self.counters.done.fetch_add(1, Relaxed);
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
