//! Drives the timeline without ever holding up a frame: a millisecond at once, and the rest on another thread.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::Workers;
use crate::scene::Scene;
use crate::simulation::{History, RoundState, SeekTarget, Timeline};

const TASK: &str = "The run";
const IN_A_FRAME: Duration = Duration::from_millis(1);
/// How often the other thread shows how far it has come.
const SLICE: Duration = Duration::from_millis(30);
/// With more agents than this, even one round is kept off the frame's path.
const QUICK_AGENTS: usize = 300;

#[derive(Default)]
struct Mail {
    /// What is still to be done. A thread is at work exactly while this is some.
    request: Option<(Arc<Scene>, SeekTarget)>,
    is_new: bool,
    state: Option<Arc<RoundState>>,
    /// The scene that `state` is true to.
    shown: Option<Arc<Scene>>,
    history: History,
    rounds_replayed: u32,
    has_failed: bool,
}

#[derive(Default)]
struct Shared {
    budget: usize,
    timeline: Mutex<Option<Timeline>>,
    mail: Mutex<Mail>,
    interrupt: AtomicBool,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Shared {
    /// Works on the request for a while. Returns whether more is to be done.
    fn work(&self, time: Duration, workers: &Workers) -> bool {
        workers.guard(TASK, || self.work_unguarded(time)).unwrap_or_else(|| {
            // The panic may have left the timeline in the middle of a round, so the next request starts afresh.
            *lock(&self.timeline) = None;
            let mut mail = lock(&self.mail);
            mail.request = None;
            mail.has_failed = true;
            false
        })
    }

    fn work_unguarded(&self, time: Duration) -> bool {
        let began = Instant::now();
        let request = {
            let mut mail = lock(&self.mail);
            self.interrupt.store(false, Relaxed);
            mail.is_new = false;
            mail.request.clone()
        };
        let Some((scene, target)) = request else { return false };
        let mut timeline = lock(&self.timeline);
        let timeline = timeline.get_or_insert_with(|| Timeline::with_budget(scene.setup.clone(), self.budget));
        timeline.set_setup(&scene.setup);
        timeline.work(target, || self.interrupt.load(Relaxed) || began.elapsed() >= time);

        let mut mail = lock(&self.mail);
        // The old picture stays up until there is a new one.
        mail.state = timeline.state().cloned().or(mail.state.take());
        mail.shown = timeline.state().map(|_| scene.clone());
        (mail.history, mail.rounds_replayed) = (timeline.history().clone(), timeline.rounds_replayed());
        if timeline.has_met(target) && !mail.is_new {
            mail.request = None;
        }
        mail.request.is_some()
    }
}

pub struct Engine {
    shared: Arc<Shared>,
    asked: Option<(Arc<Scene>, SeekTarget)>,
    pub state: Option<Arc<RoundState>>,
    /// The round of `state`, unless that is left over from before a change to the scene.
    pub round: Option<u32>,
    pub history: History,
    /// How far a seek has come, while one is under way.
    pub seeking: Option<f32>,
}

impl Engine {
    pub fn new(budget_mib: u16) -> Self {
        let shared = Arc::new(Shared { budget: usize::from(budget_mib) << 20, ..Shared::default() });
        Self { shared, asked: None, state: None, round: None, history: History::default(), seeking: None }
    }

    /// Whether the run has panicked since this was last asked.
    pub fn take_failure(&self) -> bool {
        std::mem::take(&mut lock(&self.shared.mail).has_failed)
    }

    pub fn drive(&mut self, scene: &Arc<Scene>, target: SeekTarget, workers: &Workers) {
        let is_same_scene = self.asked.as_ref().is_some_and(|(asked, _)| Arc::ptr_eq(asked, scene));
        if !is_same_scene || self.asked.as_ref().is_some_and(|(_, asked)| *asked != target) {
            self.asked = Some((scene.clone(), target));
            let was_at_work = {
                let mut mail = lock(&self.shared.mail);
                mail.is_new = true;
                self.shared.interrupt.store(true, Relaxed);
                mail.request.replace((scene.clone(), target)).is_some()
            };
            let is_quick = scene.setup.start.len() + scene.setup.events.len() <= QUICK_AGENTS;
            if !was_at_work && (!is_quick || self.shared.work(IN_A_FRAME, workers)) {
                let (shared, window) = (self.shared.clone(), workers.clone());
                workers.detach(TASK, move || {
                    while shared.work(SLICE, &window) {
                        window.wake();
                    }
                });
            }
        }
        let mail = lock(&self.shared.mail);
        self.history = mail.history.clone();
        // After a pause, the other thread may yet deliver a later round.
        if !is_same_scene || self.round != Some(target.round) {
            let is_current = mail.shown.as_ref().is_some_and(|shown| Arc::ptr_eq(shown, scene));
            self.state = mail.state.clone();
            self.round = self.state.as_ref().filter(|_| is_current).map(|state| state.round);
        }
        let is_behind =
            self.state.as_ref().is_none_or(|state| state.round.abs_diff(target.round) > 1) && !target.show_on_the_way;
        self.seeking = (is_behind && mail.request.is_some())
            .then(|| (mail.rounds_replayed as f32 / (target.round + 1) as f32).min(1.0));
    }
}

impl Drop for Engine {
    fn drop(&mut self) {
        lock(&self.shared.mail).request = None;
        self.shared.interrupt.store(true, Relaxed);
    }
}
