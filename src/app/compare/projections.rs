//! The curves and endings of runs, worked out in the background for as long as frames ask for them.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use crate::app::frame::{FrameSet, WindowFrame};
use crate::app::platform::{Instant, Job, Workers};
use crate::app::playback::{EarlierRun, Engine, Playback};
use crate::app::scene_state::InitSceneResource;
use crate::compose::Proposal;
use crate::scene::Scene;
use crate::simulation::{HeadStart, History, Projection, Projector};

/// Up to this many finished runs that no frame asks for are kept, in case the pointer comes back.
const MOST_UNUSED: usize = 4;
/// In a larger network, the ghost's curve stays as long as it was, since a second run would take too much memory.
const MOST_AGENTS_TO_RUN_AGAIN: usize = 2000;

pub fn plugin(app: &mut App) {
    app.init_scene_resource::<ProjectionCache>().add_systems(WindowFrame, drop_unused.in_set(FrameSet::Finish));
}

/// How far a run is followed.
#[derive(Clone, Copy, PartialEq)]
enum Extent {
    CurveOnly,
    ToTheEnding,
}

struct Entry {
    scene: Arc<Scene>,
    proposal: Option<Proposal>,
    extent: Extent,
    so_far: Arc<Mutex<Projection>>,
    job: Option<Job<()>>,
    /// The last round that a job was asked to reach.
    span: Option<u32>,
    is_asked_for: bool,
}

/// Oldest first.
#[derive(Resource, Default)]
struct ProjectionCache(Vec<Entry>);

#[derive(SystemParam)]
pub struct Projections<'w> {
    cache: ResMut<'w, ProjectionCache>,
    engine: Res<'w, Engine>,
    earlier: Res<'w, EarlierRun>,
    playback: Res<'w, Playback>,
    workers: Res<'w, Workers>,
}

fn lock(projection: &Mutex<Projection>) -> MutexGuard<'_, Projection> {
    projection.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Projections<'_> {
    /// Returns as much as is known so far of the scene's run, once any proposed edits are made.
    pub fn of(&mut self, scene: &Arc<Scene>, proposal: Option<&Proposal>) -> Projection {
        self.ask(scene, proposal, Extent::ToTheEnding)
    }

    /// Returns as much as is known so far of the ghost's curve. The engine has usually worked it out already.
    pub fn ghost_curve(&mut self, world: &Arc<Scene>) -> History {
        let known = self.earlier.history_of(world).cloned().unwrap_or_default();
        if known.len() > self.playback.span || world.setup.start.len() > MOST_AGENTS_TO_RUN_AGAIN {
            return known;
        }
        let longer = self.ask(world, None, Extent::CurveOnly).history;
        if longer.len() > known.len() { longer } else { known }
    }

    fn ask(&mut self, scene: &Arc<Scene>, proposal: Option<&Proposal>, extent: Extent) -> Projection {
        let entries = &mut self.cache.0;
        for entry in entries.iter_mut() {
            Job::finished(&mut entry.job);
        }
        // Each job holds a copy of all opinions, so jobs run one at a time. A proposal's job is exempt, since the user
        // is waiting for it.
        let may_start = proposal.is_some() || entries.iter().all(|it| it.job.is_none() || it.proposal.is_some());
        let known = entries
            .iter()
            .position(|it| it.extent == extent && it.proposal.as_ref() == proposal && it.scene.has_same_run(scene));
        let index = known.unwrap_or_else(|| {
            let (scene, proposal) = (scene.clone(), proposal.cloned());
            entries.push(Entry {
                scene,
                proposal,
                extent,
                so_far: Arc::default(),
                job: None,
                span: None,
                is_asked_for: true,
            });
            entries.len() - 1
        });
        let entry = &mut entries[index];
        entry.scene = scene.clone();
        entry.is_asked_for = true;
        if may_start && entry.job.is_none() && entry.span < Some(self.playback.span) {
            entry.span = Some(self.playback.span);
            let task = Task {
                scene: scene.clone(),
                proposal: entry.proposal.clone(),
                extent,
                span: self.playback.span,
                head_start: self.engine.head_start(),
                so_far: entry.so_far.clone(),
                workers: self.workers.clone(),
            };
            entry.job = Some(self.workers.spawn("The comparison", async move |_| task.run().await));
        }
        let so_far = lock(&entry.so_far).clone();
        if so_far.ending.is_none()
            && let Some(previous) = previous_step_of_drag(entries, index)
        {
            return lock(&previous.so_far).clone();
        }
        so_far
    }
}

/// A place or a range that is dragged makes a new proposal in every frame. This returns the one just before that at
/// `index`, if its work is done. It is shown meanwhile, since the future would otherwise never show during the drag.
fn previous_step_of_drag(entries: &[Entry], index: usize) -> Option<&Entry> {
    let [previous, wanted] = entries[..=index].last_chunk()?;
    let steered = |entry: &Entry| {
        let proposal = entry.proposal.as_ref()?;
        Some((proposal.round, proposal.edits.first()?.robot_name()?.clone()))
    };
    let is_same_drag = steered(wanted).is_some()
        && steered(previous) == steered(wanted)
        && Arc::ptr_eq(&previous.scene, &wanted.scene);
    (is_same_drag && previous.job.is_none()).then_some(previous)
}

struct Task {
    scene: Arc<Scene>,
    proposal: Option<Proposal>,
    extent: Extent,
    span: u32,
    head_start: Option<HeadStart>,
    so_far: Arc<Mutex<Projection>>,
    workers: Workers,
}

impl Task {
    async fn run(self) {
        let mut setup = self.scene.setup.clone();
        if self.proposal.as_ref().is_some_and(|it| setup.add_edits(it.round, &it.edits).is_err()) {
            return;
        }
        let mut last_shown = Instant::now();
        let show_now_and_then = |projection: &Projection| {
            if last_shown.elapsed() < Workers::SLICE {
                return;
            }
            last_shown = Instant::now();
            let mut shown = lock(&self.so_far);
            // A job for a longer plot starts over, and the curve must not shrink meanwhile.
            if shown.ending.is_none() && projection.history.len() > shown.history.len() {
                *shown = projection.clone();
                self.workers.wake();
            }
        };
        let whole = match self.extent {
            Extent::CurveOnly => Projection::curve_of(&setup, self.span).await,
            Extent::ToTheEnding => {
                Projector::new(setup, self.head_start.as_ref()).run(self.span, show_now_and_then).await
            }
        };
        *lock(&self.so_far) = whole;
    }
}

/// Dropping an entry cancels its job.
fn drop_unused(mut cache: ResMut<ProjectionCache>) {
    cache.0.retain(|entry| entry.is_asked_for || entry.job.is_none());
    let unused = cache.0.iter().filter(|entry| !entry.is_asked_for).count();
    if unused > MOST_UNUSED
        && let Some(oldest) = cache.0.iter().position(|entry| !entry.is_asked_for)
    {
        cache.0.remove(oldest);
    }
    for entry in &mut cache.0 {
        entry.is_asked_for = false;
    }
}
