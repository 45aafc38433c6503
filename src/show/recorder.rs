//! Writes down what a user does as a script, so that it can be rendered again at any size and at an even pace.

use std::sync::Arc;

use emath::Rect;

use super::transition::{edit_step, view_steps};
use super::{Demonstration, EditedScript, Splice, hundredths};
use crate::limits::MAX_COORDINATE;
use crate::network::Edit;
use crate::picture::View;
use crate::scene::{Changes, Framing, MAX_SECONDS, SPEEDS, Scene, Step};

/// Changes of one kind this close together, in seconds, are one movement.
const ONE_MOVEMENT: f64 = 0.4;

/// What the window shows at one instant.
#[derive(Clone)]
pub struct RecorderSample {
    pub scene: Arc<Scene>,
    pub view: View,
    pub area: Rect,
    pub round: u32,
    /// Rounds per second; none while paused, and infinite for as fast as possible.
    pub speed: Option<f64>,
    /// Counts the times that the playhead was put somewhere, rather than played there.
    pub seeks: u64,
}

pub struct Recorder {
    opening: Arc<Scene>,
    steps: Vec<Step>,
    last: RecorderSample,
    /// The time and the round up to which steps are written, and the speed that they have set.
    written: (f64, u32, Option<f64>),
    /// The step that a continuing movement would replace, when it last changed, and the scene from before it.
    movement: Option<(usize, f64, Arc<Scene>)>,
}

/// Within what a scene file allows.
pub fn framing_of(area: Rect) -> Framing {
    let corner = |at: emath::Pos2| Rect::ZERO.expand(MAX_COORDINATE).clamp(at.round()).into();
    Framing::Area(corner(area.min), corner(area.max))
}

impl Recorder {
    pub fn start(now: f64, sample: RecorderSample) -> Self {
        let mut steps = vec![Step::Jump(sample.round), Step::Camera(framing_of(sample.area))];
        steps.extend(view_steps(&View::default(), &sample.view, &sample.scene));
        Self { opening: sample.scene.clone(), steps, written: (now, sample.round, None), last: sample, movement: None }
    }

    /// For a take that goes into a script, which has set the stage already.
    pub fn resume(now: f64, sample: RecorderSample) -> Self {
        Self { steps: Vec::new(), ..Self::start(now, sample) }
    }

    /// Call once a frame.
    pub fn observe(&mut self, now: f64, sample: RecorderSample) {
        let sought = sample.seeks != self.last.seeks;
        if !sought {
            self.last.round = sample.round;
        }
        if sample.speed != self.last.speed {
            self.write_time(now, 0.0);
        }
        if sought {
            if sample.view.following.is_some() {
                // A sweep would show the new round in the old phase.
                self.add(now, Step::Jump(sample.round));
            } else {
                self.continuously(now, |_| Step::Rewind(sample.round));
            }
            self.written.1 = sample.round;
            self.last.round = sample.round;
        }
        if !Arc::ptr_eq(&sample.scene, &self.last.scene) {
            self.write_change(now, &sample);
            // The script will do the same, so that needs no step of its own.
            if let Some(comparison) = &mut self.last.view.beside {
                comparison.share_rules(&self.last.scene, &sample.scene);
            }
        }
        for step in view_steps(&self.last.view, &sample.view, &sample.scene) {
            self.add(now, step);
        }
        if sample.area != self.last.area {
            self.continuously(now, |_| Step::Camera(framing_of(sample.area)));
        }
        self.last = sample;
    }

    pub fn add(&mut self, now: f64, step: Step) {
        self.write_time(now, 0.0);
        self.steps.push(step);
    }

    /// The scene as it is now, with the recording as its script.
    pub fn finish(mut self, now: f64) -> Scene {
        self.write_time(now, 0.0);
        Scene { lesson: false, script_edited: false, ..Scene::clone(&self.last.scene) }
            .with_script(&self.opening, &self.steps)
    }

    pub fn finish_into(mut self, now: f64, splice: Splice) -> EditedScript {
        self.write_time(now, 0.0);
        splice.close(self.steps, &self.last)
    }

    /// Writes the play or the pause up to now. A pause is shortened by the time that the next gesture will take.
    fn write_time(&mut self, now: f64, gesture: f64) {
        let (since, round, speed) = &mut self.written;
        let (seconds, rounds) = (now - *since, self.last.round.saturating_sub(*round));
        match self.last.speed {
            Some(wanted) if rounds > 0 => {
                let pace = if wanted.is_finite() { wanted } else { f64::from(rounds) / seconds.max(0.05) };
                let pace = hundredths(pace).clamp(*SPEEDS.start(), *SPEEDS.end());
                if *speed != Some(pace) {
                    *speed = Some(pace);
                    self.steps.push(Step::Speed(pace));
                }
                self.steps.push(Step::PlayTo(self.last.round));
            }
            None if seconds - gesture >= 0.05 => {
                self.steps.push(Step::Pause(hundredths(seconds - gesture).min(MAX_SECONDS)))
            }
            _ => {}
        }
        *since = now;
        *round = self.last.round;
    }

    /// Writes a step, or replaces the one that this movement began with. `step` gets the scene from before it.
    fn continuously(&mut self, now: f64, step: impl Fn(&Scene) -> Step) {
        let goes_on = |(index, changed, before): &(usize, f64, Arc<Scene>)| {
            let is_same_kind = std::mem::discriminant(&self.steps[*index]) == std::mem::discriminant(&step(before));
            is_same_kind && index + 1 == self.steps.len() && now - changed < ONE_MOVEMENT
        };
        let before = match self.movement.take().filter(goes_on) {
            Some((_, _, before)) => {
                self.steps.pop();
                before
            }
            None => {
                self.write_time(now, 0.0);
                self.last.scene.clone()
            }
        };
        self.steps.push(step(&before));
        self.movement = Some((self.steps.len() - 1, now, before));
    }

    fn write_change(&mut self, now: f64, sample: &RecorderSample) {
        let (before, after) = (self.last.scene.clone(), &sample.scene);
        let changes = Changes::between(&before, after);
        let places = changes.positions.iter().map(|(name, &at)| (name.clone(), at));
        let fresh = after.setup.events_in(sample.round).iter().skip(before.setup.events_in(sample.round).len());
        let edits: Vec<Edit> = fresh.map(|event| event.edit.clone()).collect();
        let mut edited = before.setup.clone();
        if !edits.is_empty() && edited.add_edits(sample.round, &edits).is_ok() && edited == after.setup {
            self.write_time(now, Demonstration::seconds_for(&edits));
            self.steps.extend(places.map(|(name, at)| Step::Place(name, at)));
            self.steps.push(edit_step(edits));
        } else if changes.positions.len() == 1 && before.setup == after.setup {
            self.write_time(now, Demonstration::MOVE_SECONDS);
            self.steps.extend(places.map(|(name, at)| Step::Move(name, at)));
        } else if let Some(edits) = undone_edits(&before, after).filter(|_| changes.positions.is_empty()) {
            // A `Set` would list all other edits too, and bring them back after they are cut from the script.
            self.add(now, Step::TakeBack(edits));
        } else if changes != Changes::default() {
            self.continuously(now, |before| Step::Set(Box::new(Changes::between(before, after))));
        }
    }
}

/// None unless taking them back is all that has happened to the run.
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
