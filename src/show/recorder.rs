//! Writes down what a user does as a script, so that it can be rendered again at any size and at an even pace.

use std::sync::Arc;

use emath::Rect;

use super::Demonstration;
use crate::limits::MAX_COORDINATE;
use crate::network::Edit;
use crate::picture::{Selection, ViewOptions};
use crate::scene::{Changes, Comparison, Framing, MAX_SECONDS, OtherWorld, SPEEDS, Scene, Step};

/// Changes of one kind this close together, in seconds, are one movement.
const ONE_MOVEMENT: f64 = 0.4;

/// What the window shows at one instant.
#[derive(Clone)]
pub struct RecorderSample {
    pub scene: Arc<Scene>,
    pub options: ViewOptions,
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

fn camera(area: Rect) -> Step {
    let corner = |at: emath::Pos2| Rect::ZERO.expand(MAX_COORDINATE).clamp(at.round()).into();
    Step::Camera(Framing::Area(corner(area.min), corner(area.max)))
}

impl Recorder {
    pub fn start(now: f64, sample: RecorderSample) -> Self {
        let mut steps = vec![Step::Jump(sample.round), camera(sample.area)];
        steps.extend(view_steps(&ViewOptions::default(), &sample.options, &sample.scene));
        Self { opening: sample.scene.clone(), steps, written: (now, sample.round, None), last: sample, movement: None }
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
            if sample.options.following.is_some() {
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
            if let Some(comparison) = &mut self.last.options.beside {
                comparison.share_rules(&self.last.scene, &sample.scene);
            }
        }
        for step in view_steps(&self.last.options, &sample.options, &sample.scene) {
            self.add(now, step);
        }
        if sample.area != self.last.area {
            self.continuously(now, |_| camera(sample.area));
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
        Scene { lesson: false, ..Scene::clone(&self.last.scene) }.with_script(&self.opening, &self.steps)
    }

    /// Writes the play or the pause up to now. A pause is shortened by the time that the next gesture will take.
    fn write_time(&mut self, now: f64, gesture: f64) {
        let (since, round, speed) = &mut self.written;
        let hundredths = |value: f64| (value * 100.0).round() / 100.0;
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
            self.steps.push(if let [only] = &edits[..] { Step::Edit(only.clone()) } else { Step::Edits(edits) });
        } else if changes.positions.len() == 1 && before.setup == after.setup {
            self.write_time(now, Demonstration::MOVE_SECONDS);
            self.steps.extend(places.map(|(name, at)| Step::Move(name, at)));
        } else if changes != Changes::default() {
            self.continuously(now, |before| Step::Set(Box::new(Changes::between(before, after))));
        }
    }
}

/// It spells the other world out, so that the script does not depend on a pinned run that may be gone by then.
fn compare(comparison: &Comparison, scene: &Scene) -> Step {
    let mut changes = Box::new(Changes::between(scene, &comparison.world));
    changes.positions.retain(|name, _| scene.placement.get(name).is_none());
    Step::Compare(match &comparison.names.other {
        Some(name) => OtherWorld::Named(name.clone(), changes),
        None => OtherWorld::With(changes),
    })
}

/// The steps that turn one view of `scene` into another.
fn view_steps(from: &ViewOptions, to: &ViewOptions, scene: &Scene) -> Vec<Step> {
    let select = |options: &ViewOptions| match &options.selection {
        Selection::Nothing => Step::Deselect,
        Selection::Link(sender, receiver) => Step::SelectLink(sender.clone(), receiver.clone()),
        Selection::Opinion(observer, subject) => Step::SelectOpinion(observer.clone(), subject.clone()),
        Selection::Agent(name) => Step::Select(name.clone()),
    };
    let changes = [
        (select(from) != select(to)).then(|| select(to)),
        (from.colouring != to.colouring).then_some(Step::ColourBy(to.colouring)),
        (from.measure != to.measure).then_some(Step::PlotOf(to.measure)),
        (from.method != to.method).then_some(Step::EstimatesOf(to.method)),
        (from.following != to.following)
            .then(|| to.following.clone().map_or(Step::StopFollowing, |it| Step::Follow(it.agent, it.phase))),
        (from.beside != to.beside).then(|| to.beside.as_ref().map_or(Step::StopComparing, |it| compare(it, scene))),
        (from.ranking != to.ranking)
            .then(|| to.ranking.as_ref().map_or(Step::StopRanking, |it| Step::Rank(it.ranked, it.round))),
        (from.highlight != to.highlight).then(|| Step::Highlight(to.highlight.clone())),
        (from.knower != to.knower).then(|| to.knower.clone().map_or(Step::Reveal, Step::HideTruth)),
    ];
    let shown = to.panels.difference(&from.panels).map(|&panel| Step::Show(panel));
    let hidden = from.panels.difference(&to.panels).map(|&panel| Step::Hide(panel));
    changes.into_iter().flatten().chain(shown).chain(hidden).collect()
}
