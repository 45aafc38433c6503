//! Finds the edits of a script that were slips: those that are undone before anything is said about them.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use crate::scene::{Changes, Scene, Step};
use crate::show::{Show, changes_scene};

impl Show {
    /// Returns the steps without the edits that are undone, and without their undoing, and how many edits they lack.
    /// It returns none if there are no such edits. The run ends as it did, since the other steps find it as they did.
    pub(super) fn without_undone_edits(&self) -> Option<(Vec<Step>, usize)> {
        let undoing = UndoingSteps::of(self);
        let mut steps = Vec::new();
        let mut dropped = 0;
        // Up to this step, all changes of the scene are dropped.
        let mut undone_at = None;
        for (place, step) in self.steps.iter().enumerate() {
            if undone_at.is_none() && self.is_gesture(place) {
                undone_at = undoing.of_edit(place);
            }
            match undone_at {
                Some(last) if last == place => undone_at = None,
                Some(_) if changes_scene(step) => dropped += usize::from(self.is_gesture(place)),
                _ => steps.push(step.clone()),
            }
        }
        (dropped > 0).then_some((steps, dropped))
    }

    fn is_gesture(&self, place: usize) -> bool {
        self.steps[place].is_gesture() && self.played[place].problem.is_none()
    }
}

/// An edit that is followed by such a step before it is undone was made on purpose.
fn makes_a_point(step: &Step) -> bool {
    step.waits_for_voice() || matches!(step, Step::Compare(_) | Step::Rank(..) | Step::PlayUntilLearned)
}

/// An index of a show's steps, with which an edit's undoing is found without trying every later step.
struct UndoingSteps<'a> {
    show: &'a Show,
    /// The steps that change the scene, in order, by the digest of the scene that each leaves.
    by_digest: HashMap<u64, Vec<usize>>,
    /// The steps that make a point, in order.
    points: Vec<usize>,
}

impl<'a> UndoingSteps<'a> {
    fn of(show: &'a Show) -> Self {
        let mut index = Self { show, by_digest: HashMap::new(), points: Vec::new() };
        for (place, step) in show.steps.iter().enumerate() {
            if changes_scene(step) {
                index.by_digest.entry(digest(&show.stage_before(place + 1).scene)).or_default().push(place);
            } else if makes_a_point(step) {
                index.points.push(place);
            }
        }
        index
    }

    /// Returns the first step after which the scene is as it was before this edit, unless a point is made sooner.
    fn of_edit(&self, edit: usize) -> Option<usize> {
        let before = &self.show.stage_before(edit).scene;
        let next_point = after(&self.points, edit).next().unwrap_or(usize::MAX);
        after(self.by_digest.get(&digest(before))?, edit)
            .take_while(|&place| place < next_point)
            .find(|&place| Changes::are_none_between(before, &self.show.stage_before(place + 1).scene))
    }
}

/// Returns those of the sorted `places` that come after this one.
fn after(places: &[usize], place: usize) -> impl Iterator<Item = usize> {
    places[places.partition_point(|&other| other <= place)..].iter().copied()
}

/// Returns a number that is the same for scenes with no changes between them, and mostly differs after a gesture.
fn digest(scene: &Scene) -> u64 {
    let mut hasher = DefaultHasher::new();
    scene.setup.events.len().hash(&mut hasher);
    for at in scene.setup.all_names().filter_map(|name| scene.placement.get(name)) {
        [at.x as i32, at.y as i32].hash(&mut hasher);
    }
    hasher.finish()
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::network::{Agent, Edit};
    use crate::pausable::AtOnce;
    use crate::progress::Progress;
    use crate::protocol::Role;
    use crate::testing::{for_all, network_of};

    fn compiled(show: &Show, steps: &[Step]) -> Show {
        show.with_steps(steps, &Progress::default()).at_once().unwrap()
    }

    /// Drops only the first edit that is undone, which it finds by trying every later step.
    fn without_first_undone_edit(show: &Show) -> Option<(Vec<Step>, usize)> {
        let places = 0..show.steps.len();
        places.clone().filter(|&place| show.is_gesture(place)).find_map(|first| {
            let is_as_before = |place: usize| {
                Changes::between(&show.stage_before(first).scene, &show.stage_before(place + 1).scene)
                    == Changes::default()
            };
            let last = (first + 1..places.end)
                .take_while(|&place| !makes_a_point(&show.steps[place]))
                .find(|&place| changes_scene(&show.steps[place]) && is_as_before(place))?;
            let is_kept = |place: &usize| !(first..=last).contains(place) || !changes_scene(&show.steps[*place]);
            let steps = places.clone().filter(is_kept).map(|place| show.steps[place].clone()).collect();
            Some((steps, (first..last).filter(|&place| show.is_gesture(place)).count()))
        })
    }

    /// There are few edits and places to choose from, so that many are undone.
    fn any_step() -> impl Strategy<Value = Step> {
        let edit = || {
            prop::sample::select(vec![
                Edit::AddLink("m".into(), "b".into()),
                Edit::RemoveLink("m".into(), "b".into()),
                Edit::RemoveLink("a".into(), "b".into()),
                Edit::AddAgent(Agent::new("c", Role::Legitimate)),
            ])
        };
        let set = |changes: Changes| Step::Set(Box::new(changes));
        prop_oneof![
            8 => edit().prop_map(|edit| Step::Edit(edit, None)),
            8 => edit().prop_map(|edit| Step::TakeBack(vec![edit])),
            3 => (0..2u8).prop_map(|x| Step::Move("a".into(), (x.into(), 0.0), None)),
            1 => Just(Step::Place("c".into(), (300.0, 0.0))),
            2 => (0..9u32).prop_map(Step::Jump),
            1 => Just(set(Changes { events: Some(Vec::new()), ..Changes::default() })),
            1 => (0..2u64).prop_map(move |seed| set(Changes { seed: Some(seed), ..Changes::default() })),
            1 => Just(Step::Caption("So".into())),
        ]
    }

    /// Returns the steps that are left and the number of edits dropped, or none if it finds nothing to drop.
    type Pass = fn(&Show) -> Option<(Vec<Step>, usize)>;

    #[test]
    fn one_pass_drops_what_dropping_edits_one_by_one_does() {
        let scene = Scene::of_network("", network_of("a>b b>a m>a"));
        let empty = Show::for_editor(&scene, None, &Progress::default()).at_once().unwrap();
        let all_dropped = std::cell::Cell::new(0);
        for_all(300, vec(any_step(), 0..50), |steps| {
            let until_none_is_left = |pass: Pass| {
                let mut show = compiled(&empty, &steps);
                let mut dropped = 0;
                while let Some((steps, edits)) = pass(&show) {
                    show = compiled(&show, &steps);
                    dropped += edits;
                }
                let end = show.stage_before(usize::MAX);
                (show.steps.clone(), dropped, end.round, end.scene.setup.clone())
            };
            let ours = until_none_is_left(Show::without_undone_edits);
            assert_eq!(ours, until_none_is_left(without_first_undone_edit));
            let (_, _, round, setup) = until_none_is_left(|_| None);
            assert_eq!((ours.2, ours.3), (round, setup));
            all_dropped.set(all_dropped.get() + ours.1);
        });
        assert!(all_dropped.get() > 500, "only {} edits were undone", all_dropped.get());
    }
}
