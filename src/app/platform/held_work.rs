//! Background work that waits until a test has it done, on the test's own thread.

use std::collections::VecDeque;
use std::sync::Mutex;

#[derive(Default)]
pub struct HeldWork {
    waiting: Mutex<VecDeque<Box<dyn FnOnce() + Send>>>,
    repeating: Mutex<Vec<Box<dyn FnMut() + Send>>>,
}

impl HeldWork {
    /// Takes what `background::in_slices` does.
    pub fn add<Slice: FnMut() -> bool>(&self, begin: impl FnOnce() -> Slice + Send + 'static) {
        self.waiting.lock().unwrap().push_back(Box::new(move || {
            let mut slice = begin();
            while slice() {}
        }));
    }

    pub fn add_repeating(&self, work: impl FnMut() + Send + 'static) {
        self.repeating.lock().unwrap().push(Box::new(work));
    }

    /// Finishes all work in the order in which it was started, and does each piece of repeating work once.
    pub fn do_all(&self) {
        let next = || self.waiting.lock().unwrap().pop_front();
        while let Some(work) = next() {
            work();
        }
        for work in self.repeating.lock().unwrap().iter_mut() {
            work();
        }
    }
}
