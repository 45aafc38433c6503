//! Writes the steps that lead from one stage to another.

use std::sync::Arc;

use super::view_steps::step_of;
use super::{DEFAULT_SPEED, Stage};
use crate::network::Edit;
use crate::scene::{Changes, Event, SPEEDS, Scene, Step};

/// Returns steps that get from one stage to the other in no time. There are none if the two are the same.
pub fn cut(from: &Stage, to: &Stage) -> Vec<Step> {
    let mut steps = Vec::new();
    let changes = Changes::between(&from.scene, &to.scene);
    if changes != Changes::default() {
        steps.push(Step::Set(Box::new(changes)));
    }
    steps.extend((from.round != to.round).then_some(Step::Jump(to.round)));
    steps.extend((from.speed != to.speed).then_some(Step::Speed(to.speed)));
    let mut view = from.view.clone();
    view.follow_script(&from.scene, &to.scene);
    steps.extend(view.changes_to(&to.view).into_iter().map(|change| step_of(change, &to.scene)));
    steps.extend(from.annotations.steps_to(&to.annotations));
    steps.extend((from.caption != to.caption).then(|| Step::Caption(to.caption.to_string())));
    steps
}

/// Returns steps that get there as a class should see it: rounds are played, and new edits are shown as gestures.
pub fn perform(from: &Stage, to: &Stage) -> Vec<Step> {
    const MOST_MOVES: usize = 2;
    let mut steps = Vec::new();
    let mut stage = from.clone();
    let places = Changes::between(&from.scene, &to.scene).positions;
    let moves = places.keys().filter(|&name| from.scene.setup.all_names().any(|other| other == name)).count();
    // Playing on to an edit that lies ahead would give away what a later page is to show.
    let are_reached = |rounds: &Vec<(u32, Vec<Edit>)>| rounds.iter().all(|(round, _)| *round <= to.round);
    let Some(rounds) = new_edits(&from.scene, &to.scene).filter(are_reached) else { return cut(from, to) };

    for (name, at) in places {
        let is_there = from.scene.setup.network_at(from.round).find(&name).is_some();
        steps.push(if is_there && moves <= MOST_MOVES { Step::Move(name, at, None) } else { Step::Place(name, at) });
    }
    for (round, edits) in rounds {
        go_to(round, &mut stage, &mut steps);
        let before = stage.scene.clone();
        if Arc::make_mut(&mut stage.scene).setup.add_edits(round, &edits).is_ok() {
            stage.view.follow_script(&before, &stage.scene);
        }
        steps.push(edit_step(edits));
    }
    stage.scene = to.scene.clone();
    go_to(to.round, &mut stage, &mut steps);
    steps.extend(cut(&stage, to));
    steps
}

fn go_to(round: u32, stage: &mut Stage, steps: &mut Vec<Step>) {
    const LONGEST_PLAY: f64 = 5.0;
    if round < stage.round {
        steps.push(Step::Rewind(round));
    } else if round > stage.round {
        let speed = (f64::from(round - stage.round) / LONGEST_PLAY).ceil().clamp(DEFAULT_SPEED, *SPEEDS.end());
        steps.extend((speed != stage.speed).then_some(Step::Speed(speed)));
        steps.push(Step::PlayTo(round));
        stage.speed = speed;
    }
    stage.round = round;
}

/// Returns the edits that `to` has more, by round. It returns none if the two runs differ in anything else.
fn new_edits(from: &Scene, to: &Scene) -> Option<Vec<(u32, Vec<Edit>)>> {
    let mut edited = from.setup.clone();
    let mut rounds = Vec::new();
    for events in to.setup.events.chunk_by(|a, b| a.round == b.round) {
        let round = events[0].round;
        let edit_of = |event: &Arc<Event>| event.edit.clone();
        let edits: Vec<Edit> = events.iter().skip(from.setup.events_in(round).len()).map(edit_of).collect();
        if !edits.is_empty() {
            edited.add_edits(round, &edits).ok()?;
            rounds.push((round, edits));
        }
    }
    (edited == to.setup).then_some(rounds)
}

pub fn edit_step(edits: Vec<Edit>) -> Step {
    if let [only] = &edits[..] { Step::Edit(only.clone(), None) } else { Step::Edits(edits, None) }
}
