//! Writes down what a user does as a script, so that it can be rendered again at any size and at an even pace.

use std::mem::discriminant;
use std::sync::Arc;

use emath::Pos2;

use super::transition::edit_step;
use super::view_steps::step_of;
use super::{EditedScript, STEP_SECONDS, Splice, Stage, hundredths};
use crate::compose::Demonstration;
use crate::network::Edit;
use crate::protocol::Name;
use crate::scene::{Changes, MAX_SECONDS, SPEEDS, Scene, Spot, Step, Trail};
use crate::view::{View, ViewChange};

/// Changes of one kind that follow each other within this many seconds are one movement, and become one step.
const ONE_MOVEMENT: f64 = 0.4;

/// The window's scene and playhead at one instant.
#[derive(Clone)]
pub struct RecorderSample {
    pub scene: Arc<Scene>,
    pub round: u32,
    /// This is in rounds per second. It is none while paused, and infinite for as fast as possible.
    pub speed: Option<f64>,
    /// How often the playhead has been put somewhere, rather than played there.
    pub seeks: u64,
    /// How often the user has stepped one round on.
    pub single_steps: u64,
}

/// What the user does with the pointer or the pen. Places are in the scene.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Annotating {
    /// A trail begins, of a laser dot or a spotlight, or else of the pen.
    Begins(Option<Spot>, Pos2),
    MovesTo(Pos2),
    Ends,
    Erases(usize),
}

#[derive(Clone)]
pub struct Recorder {
    opening: Arc<Scene>,
    began: f64,
    steps: Vec<Step>,
    last: RecorderSample,
    accounted: Accounted,
    /// The view that the steps so far lead to. A change that leaves it as it is needs no step.
    view: View,
    movement: Option<Movement>,
    stepping: Option<Stepping>,
    /// The index of the step whose trail is still growing, and the time at which that began.
    trail: Option<(usize, f64)>,
    /// Whether changes of `PlotAhead` and of the ghost are recorded. They are not if the take goes into a script whose
    /// curves end at the playhead.
    plots_ahead: bool,
}

/// How far time is accounted for in the steps.
#[derive(Clone)]
struct Accounted {
    time: f64,
    round: u32,
    /// The speed that the steps have set, or `None` until one has.
    speed: Option<f64>,
}

/// A drag or some typing that may still go on. If it does, its step is replaced.
#[derive(Clone)]
struct Movement {
    step: usize,
    last_change: f64,
    scene_before: Arc<Scene>,
    view_before: View,
}

/// Single steps of the playhead that are not written yet. Those that overlap, as from a held key, become one play.
#[derive(Clone)]
struct Stepping {
    round: u32,
    /// When the last step's animation ends.
    until: f64,
}

impl Recorder {
    /// Begins a take that will be the whole script, with the window showing `view`.
    pub fn start(now: f64, sample: RecorderSample, view: &View) -> Self {
        let mut recorder = Self { plots_ahead: true, ..Self::new(now, sample, View::default()) };
        recorder.steps.push(Step::Jump(recorder.last.round));
        for change in view.as_changes() {
            recorder.write_view_change(now, change);
        }
        recorder.write_pinned_runs(now);
        recorder
    }

    /// Begins a take that goes into a script, at a point where that has set this stage.
    pub fn resume(now: f64, sample: RecorderSample, stage: &Stage) -> Self {
        let mut recorder = Self::new(now, sample, stage.view.clone());
        if stage.view.pinned_runs.is_some() {
            recorder.write_pinned_runs(now);
        }
        recorder
    }

    fn new(now: f64, sample: RecorderSample, view: View) -> Self {
        Self {
            opening: sample.scene.clone(),
            began: now,
            steps: Vec::new(),
            accounted: Accounted { time: now, round: sample.round, speed: None },
            last: sample,
            plots_ahead: view.plot_ahead.is_some(),
            view,
            movement: None,
            stepping: None,
            trail: None,
        }
    }

    /// Call this once a frame, with the changes that the window's view has had since the last call.
    pub fn observe(&mut self, now: f64, sample: RecorderSample, view_changes: Vec<ViewChange>) {
        self.write_playhead(now, &sample);
        let has_other_scene = !Arc::ptr_eq(&sample.scene, &self.last.scene);
        let has_other_pins = has_other_scene && sample.scene.pinned_runs != self.last.scene.pinned_runs;
        if has_other_scene {
            self.write_scene_change(now, &sample);
        }
        self.last = sample;
        for change in view_changes {
            // The window's view never names pinned runs of its own: it shows those of the scene.
            if change != ViewChange::PinnedRuns(None) {
                self.write_view_change(now, change);
            }
        }
        if has_other_pins {
            self.write_pinned_runs(now);
        }
    }

    pub fn add(&mut self, now: f64, step: Step) {
        self.write_time(now, 0.0);
        self.steps.push(step);
    }

    pub fn annotate(&mut self, now: f64, annotating: Annotating) {
        match annotating {
            Annotating::Begins(spot, place) => {
                let trail = Arc::new(Trail::at_once([place]));
                self.add(
                    now,
                    match spot {
                        Some(spot) => Step::Point(spot, trail),
                        None => Step::Draw(trail),
                    },
                );
                self.trail = Some((self.steps.len() - 1, now));
            }
            Annotating::MovesTo(place) => self.extend_trail(now, Some(place)),
            Annotating::Ends => {
                self.extend_trail(now, None);
                self.trail = None;
            }
            Annotating::Erases(strokes) => self.add(now, Step::Erase(strokes)),
        }
    }

    /// Without a place, the trail stays where it is until now.
    fn extend_trail(&mut self, now: f64, place: Option<Pos2>) {
        if let Some((step, since)) = self.trail
            && let Step::Point(_, trail) | Step::Draw(trail) = &mut self.steps[step]
        {
            let end = trail.places_within(f64::INFINITY).next_back();
            if let Some(place) = place.or(end) {
                Arc::make_mut(trail).add(now - since, place);
            }
        }
    }

    /// Returns the scene as it is now, with the take as its script.
    pub fn finish(mut self, now: f64) -> Scene {
        self.extend_trail(now, None);
        self.write_time(now, 0.0);
        let shows_pinned_run = |step: &Step| matches!(step, Step::ShowPinned(Some(runs)) if !runs.is_empty());
        if !self.steps.iter().any(shows_pinned_run) {
            self.steps.retain(|step| !matches!(step, Step::ShowPinned(_)));
        }
        Scene { lesson: false, script_edited: false, ..Scene::clone(&self.last.scene) }
            .with_script(&self.opening, &self.steps)
    }

    pub fn finish_into(mut self, now: f64, splice: Splice) -> EditedScript {
        self.extend_trail(now, None);
        self.write_time(now, 0.0);
        let speed = self.accounted.speed.unwrap_or(splice.stage.speed);
        let reached = Stage { view: self.view, round: self.last.round, speed, ..Stage::of(self.last.scene) };
        splice.close(self.steps, reached)
    }

    fn write_playhead(&mut self, now: f64, sample: &RecorderSample) {
        let has_sought = sample.seeks != self.last.seeks;
        let has_stepped = sample.single_steps != self.last.single_steps && !has_sought;
        if !has_sought && !has_stepped {
            self.last.round = sample.round;
        }
        let was_at_rest = self.stepping.as_ref().is_none_or(|stepping| stepping.until <= now);
        if sample.speed != self.last.speed || (has_stepped && was_at_rest) {
            self.write_time(now, 0.0);
        }
        if has_stepped {
            self.stepping = Some(Stepping { round: sample.round, until: now + STEP_SECONDS });
            self.last.round = sample.round;
        } else if has_sought && self.view.following.is_some() {
            // While an agent is followed, a seek is a `Jump`, because a `Rewind` would show the new round in the old
            // phase.
            self.add(now, Step::Jump(sample.round));
        } else if has_sought {
            self.write_movement(now, |_| Step::Rewind(sample.round));
        }
        if has_sought {
            self.accounted.round = sample.round;
            self.last.round = sample.round;
        }
    }

    /// Writes the play or the pause up to now. A pause is shortened by the time that the next gesture will take.
    fn write_time(&mut self, now: f64, gesture_seconds: f64) {
        if let Some(Stepping { round, until }) = self.stepping.take() {
            let rounds = round.saturating_sub(self.accounted.round);
            self.write_play(round, f64::from(rounds) / (until - self.accounted.time));
            self.accounted.time = until;
            self.accounted.round = round;
        }
        let seconds = now - self.accounted.time;
        let rounds = self.last.round.saturating_sub(self.accounted.round);
        match self.last.speed {
            Some(wanted) if rounds > 0 => {
                let speed = if wanted.is_finite() { wanted } else { f64::from(rounds) / seconds.max(0.05) };
                self.write_play(self.last.round, speed);
            }
            None if seconds - gesture_seconds >= 0.05 => {
                self.steps.push(Step::Pause(hundredths(seconds - gesture_seconds).min(MAX_SECONDS)));
            }
            _ => {}
        }
        self.accounted.time = now;
        self.accounted.round = self.last.round;
    }

    fn write_play(&mut self, to: u32, speed: f64) {
        let speed = hundredths(speed).clamp(*SPEEDS.start(), *SPEEDS.end());
        if self.accounted.speed != Some(speed) {
            self.accounted.speed = Some(speed);
            self.steps.push(Step::Speed(speed));
        }
        match self.steps.last_mut() {
            Some(Step::PlayTo(earlier)) => *earlier = to,
            _ => self.steps.push(Step::PlayTo(to)),
        }
    }

    /// Writes a step, or replaces the last one if the same movement goes on. `step_from` is given the scene from before
    /// the movement, and that scene is returned with the view that it had.
    fn write_movement(&mut self, now: f64, step_from: impl Fn(&Scene) -> Step) -> (Arc<Scene>, View) {
        let is_recent = |movement: &Movement| {
            movement.step + 1 == self.steps.len()
                && self.stepping.is_none()
                && now - movement.last_change < ONE_MOVEMENT
        };
        let recent =
            self.movement.take().filter(is_recent).map(|movement| (step_from(&movement.scene_before), movement));
        let (step, scene_before, view_before) = match recent {
            Some((step, movement)) if discriminant(&step) == discriminant(&self.steps[movement.step]) => {
                self.steps.pop();
                (step, movement.scene_before, movement.view_before)
            }
            _ => {
                self.write_time(now, 0.0);
                (step_from(&self.last.scene), self.last.scene.clone(), self.view.clone())
            }
        };
        self.steps.push(step);
        let before = (scene_before.clone(), view_before.clone());
        self.movement = Some(Movement { step: self.steps.len() - 1, last_change: now, scene_before, view_before });
        before
    }

    fn write_view_change(&mut self, now: f64, change: ViewChange) {
        let is_left_out = !self.plots_ahead && matches!(change, ViewChange::PlotAhead(_) | ViewChange::Ghost(_));
        if is_left_out || !self.view.apply(change.clone()) {
            return;
        }
        // These changes come in quick succession, as the camera is dragged or a pinned run's name is typed.
        let is_movement = matches!(change, ViewChange::Camera(_) | ViewChange::PinnedRuns(_));
        let step = step_of(change, &self.last.scene);
        if is_movement && now > self.began {
            self.write_movement(now, |_| step.clone());
        } else {
            self.add(now, step);
        }
    }

    /// Writes the scene's present pinned runs into a step, since the scene may have others by the end of the take.
    fn write_pinned_runs(&mut self, now: f64) {
        self.write_view_change(now, ViewChange::PinnedRuns(Some(self.last.scene.pinned_runs.clone())));
    }

    fn write_scene_change(&mut self, now: f64, sample: &RecorderSample) {
        let mut before = self.last.scene.clone();
        let after = &sample.scene;
        if let Some((old, new)) = renamed_agent(&before, after) {
            self.view = self.view.clone().with(self.view.changes_after_renaming(&old, &new));
            self.add(now, Step::Rename(old, new));
            return;
        }
        let changes = Changes::between(&before, after);
        let places = changes.positions.iter().map(|(name, &at)| (name.clone(), at));
        if let Some(edits) = added_edits(&before, after, sample.round) {
            self.write_time(now, Demonstration::seconds_for(&edits));
            self.steps.extend(places.map(|(name, at)| Step::Place(name, at)));
            self.steps.push(edit_step(edits));
        } else if changes.positions.len() == 1 && before.setup == after.setup {
            self.write_time(now, Demonstration::MOVE_SECONDS);
            self.steps.extend(places.map(|(name, at)| Step::Move(name, at, None)));
        } else if let Some(edits) = undone_edits(&before, after).filter(|_| changes.positions.is_empty()) {
            self.add(now, Step::TakeBack(edits));
        } else if changes != Changes::default() {
            // A dragged slider is one step, so the view follows from what it was before the whole drag.
            let (scene, view) = self.write_movement(now, |before| Step::Set(Changes::relative(before, after).into()));
            before = scene;
            self.view = view;
        }
        self.view.follow_script(&before, after);
    }
}

/// Returns the old and the new name of an agent. It returns none if the two runs differ in anything else.
fn renamed_agent(before: &Scene, after: &Scene) -> Option<(Name, Name)> {
    let (old, new) = before.setup.all_names().zip(after.setup.all_names()).find(|(old, new)| old != new)?;
    let mut renamed = before.clone();
    renamed.rename_in_run(old, new).ok()?;
    (renamed.setup == after.setup).then(|| (old.clone(), new.clone()))
}

/// Returns the edits that `after` has more in this round. It returns none if the two runs differ in anything else.
fn added_edits(before: &Scene, after: &Scene, round: u32) -> Option<Vec<Edit>> {
    let added = after.setup.events_in(round).iter().skip(before.setup.events_in(round).len());
    let edits: Vec<Edit> = added.map(|event| event.edit.clone()).collect();
    let mut edited = before.setup.clone();
    edited.add_edits(round, &edits).ok()?;
    (!edits.is_empty() && edited == after.setup).then_some(edits)
}

/// Returns the edits that `after` lacks. It returns none if the two runs differ in anything else.
fn undone_edits(before: &Scene, after: &Scene) -> Option<Vec<Edit>> {
    let mut kept = after.setup.events.iter().peekable();
    let mut edits = Vec::new();
    for event in &before.setup.events {
        if kept.next_if(|kept| kept.round == event.round && kept.edit == event.edit).is_none() {
            edits.push(event.edit.clone());
        }
    }
    let mut undone = before.setup.clone();
    undone.take_back(&edits).ok()?;
    (!edits.is_empty() && undone == after.setup).then_some(edits)
}
