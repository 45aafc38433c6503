//! Drives the seekable run without ever holding up a frame: a millisecond at once, and the rest in the background.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::time::Duration;

use bevy::prelude::{FromWorld, Resource, World};

use crate::app::platform::{Instant, Workers};
use crate::app::settings::Settings;
use crate::scene::Scene;
use crate::simulation::{HeadStart, History, RoundState, SeekTarget, SeekableRun};

const TASK: &str = "The run";
const IN_A_FRAME: Duration = Duration::from_millis(1);
/// With more agents and edits than this, even one round is kept off the frame's path.
const QUICK_SIZE: usize = 300;
/// A state with more opinions than this takes tens of megabytes.
const MANY_OPINIONS: usize = 4_000_000;
/// How long the worker waits for the window to let go of such a state.
const LONGEST_WAIT: Duration = Duration::from_millis(400);

#[derive(Clone)]
struct Request {
    scene: Arc<Scene>,
    target: SeekTarget,
}

/// What the window asks of the worker, and what the worker has come to.
#[derive(Default)]
struct EngineChannel {
    /// What is still to be done. A worker is at work exactly while this is some.
    request: Option<Request>,
    /// Whether the request has changed since the worker last read it.
    is_request_new: bool,
    state: Option<Arc<RoundState>>,
    /// The state that `state` has replaced, if that one is large.
    replaced: Weak<RoundState>,
    /// The scene that `state` is true to.
    scene_of_state: Option<Arc<Scene>>,
    history: History,
    head_start: Option<HeadStart>,
    rounds_replayed: u32,
    has_failed: bool,
}

#[derive(Default)]
struct EngineWorker {
    budget_bytes: usize,
    run: Mutex<Option<SeekableRun>>,
    channel: Mutex<EngineChannel>,
    interrupt: AtomicBool,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl EngineWorker {
    /// Waits until the window has dropped the replaced state, or for `LONGEST_WAIT`. Running on while the window still
    /// shows that state would keep two more copies of the opinions alive.
    fn wait_for_replaced_state_to_go(&self) {
        let replaced = std::mem::take(&mut lock(&self.channel).replaced);
        Workers::wait_until(LONGEST_WAIT, || replaced.strong_count() == 0);
    }

    /// Works on the request for a while. Returns whether more is to be done.
    fn work(&self, time: Duration, workers: &Workers) -> bool {
        if let Some(has_more) = workers.guard(TASK, || self.work_unguarded(time)) {
            return has_more;
        }
        // The panic may have left the seekable run in the middle of a round, so the next request starts afresh.
        *lock(&self.run) = None;
        let mut channel = lock(&self.channel);
        channel.request = None;
        channel.has_failed = true;
        false
    }

    fn work_unguarded(&self, time: Duration) -> bool {
        let began = Instant::now();
        let request = {
            let mut channel = lock(&self.channel);
            self.interrupt.store(false, Relaxed);
            channel.is_request_new = false;
            channel.request.clone()
        };
        let Some(Request { scene, target }) = request else { return false };
        let mut run = lock(&self.run);
        let run = run.get_or_insert_with(|| SeekableRun::with_budget(scene.setup.clone(), self.budget_bytes));
        run.set_setup(&scene.setup);
        run.work(target, || self.interrupt.load(Relaxed) || began.elapsed() >= time);

        let mut channel = lock(&self.channel);
        match run.state() {
            Some(state) => {
                if let Some(old) = channel.state.replace(state.clone())
                    && !Arc::ptr_eq(&old, state)
                    && old.opinion_count() > MANY_OPINIONS
                {
                    channel.replaced = Arc::downgrade(&old);
                }
                channel.scene_of_state = Some(scene);
            }
            // The old picture stays up until there is a new one.
            None => channel.scene_of_state = None,
        }
        channel.history = run.history().clone();
        channel.head_start = Some(run.head_start());
        channel.rounds_replayed = run.rounds_replayed();
        if run.has_met(target) && !channel.is_request_new {
            channel.request = None;
        }
        channel.request.is_some()
    }
}

#[derive(Resource)]
pub struct Engine {
    worker: Arc<EngineWorker>,
    asked: Option<Request>,
    /// The round to show. None until the first is computed.
    pub state: Option<Arc<RoundState>>,
    /// The round of `state`, unless that is left over from before a change to the scene.
    pub round: Option<u32>,
    pub history: History,
    /// How far a seek has come, while one is under way.
    pub seeking: Option<f32>,
}

impl FromWorld for Engine {
    fn from_world(world: &mut World) -> Self {
        Self::new(world.resource())
    }
}

impl Engine {
    pub fn new(settings: &Settings) -> Self {
        let budget_bytes = usize::from(settings.timeline_mib) << 20;
        let worker = Arc::new(EngineWorker { budget_bytes, ..EngineWorker::default() });
        Self { worker, asked: None, state: None, round: None, history: History::default(), seeking: None }
    }

    /// Whether the run has panicked since this was last asked.
    pub fn take_failure(&self) -> bool {
        std::mem::take(&mut lock(&self.worker.channel).has_failed)
    }

    /// Returns the rounds worked out so far that are true of this scene. After quick edits, the run may be of another.
    pub fn history_of(&self, scene: &Scene) -> History {
        self.head_start().map(|known| known.history_of(&scene.setup)).unwrap_or_default()
    }

    pub fn head_start(&self) -> Option<HeadStart> {
        lock(&self.worker.channel).head_start.clone()
    }

    pub fn drive(&mut self, scene: &Arc<Scene>, target: SeekTarget, workers: &Workers) {
        let is_same_scene = self.asked.as_ref().is_some_and(|asked| Arc::ptr_eq(&asked.scene, scene));
        let is_same_target = self.asked.as_ref().is_some_and(|asked| asked.target == target);
        if !is_same_scene || !is_same_target {
            self.ask(Request { scene: scene.clone(), target }, workers);
        }
        let channel = lock(&self.worker.channel);
        self.history = channel.history.clone();
        // Once the wanted round shows it stays, though after a pause the worker may yet deliver a later one.
        if !is_same_scene || self.round != Some(target.round) {
            let is_current = channel.scene_of_state.as_ref().is_some_and(|other| Arc::ptr_eq(other, scene));
            self.state = channel.state.clone();
            self.round = self.state.as_ref().filter(|_| is_current).map(|state| state.round);
        }
        let is_far = self.state.as_ref().is_none_or(|state| state.round.abs_diff(target.round) > 1);
        let is_seeking = is_far && !target.show_on_the_way && channel.request.is_some();
        self.seeking = is_seeking.then(|| (channel.rounds_replayed as f32 / (target.round + 1) as f32).min(1.0));
    }

    fn ask(&mut self, request: Request, workers: &Workers) {
        let is_quick = request.scene.setup.start.len() + request.scene.setup.events.len() <= QUICK_SIZE;
        self.asked = Some(request.clone());
        let is_at_work = {
            let mut channel = lock(&self.worker.channel);
            channel.is_request_new = true;
            self.worker.interrupt.store(true, Relaxed);
            channel.request.replace(request).is_some()
        };
        if is_at_work {
            return;
        }
        let has_more = !is_quick || !workers.allow_work_in_frames() || self.worker.work(IN_A_FRAME, workers);
        if has_more {
            let worker = self.worker.clone();
            let window = workers.clone();
            workers.in_slices(TASK, move || {
                worker.wait_for_replaced_state_to_go();
                worker.work(Workers::SLICE, &window)
            });
        }
    }
}

impl Drop for Engine {
    fn drop(&mut self) {
        lock(&self.worker.channel).request = None;
        self.worker.interrupt.store(true, Relaxed);
    }
}
