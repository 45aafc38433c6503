//! The steps that lead from one state of the stage to another.

use std::sync::Arc;

use super::{DEFAULT_SPEED, Stage};
use crate::network::Edit;
use crate::picture::{Selection, View};
use crate::scene::{Changes, Comparison, Event, OtherWorld, SPEEDS, Scene, Step};

/// At once. There are none if the two are the same.
pub fn cut(from: &Stage, to: &Stage) -> Vec<Step> {
    let mut steps = Vec::new();
    let mut view = from.view.clone();
    let changes = Changes::between(&from.scene, &to.scene);
    if changes != Changes::default() {
        steps.push(Step::Set(Box::new(changes)));
    }
    if !from.scene.has_same_run(&to.scene) {
        // The `Set` ends a ranking, and may change the other world too.
        view.ranking = None;
        view.beside.take_if(|_| to.view.beside.is_some());
    }
    steps.extend((from.round != to.round).then_some(Step::Jump(to.round)));
    steps.extend((from.speed != to.speed).then_some(Step::Speed(to.speed)));
    steps.extend((from.framing != to.framing).then(|| Step::Camera(to.framing.clone())));
    steps.extend(view_steps(&view, &to.view, &to.scene));
    steps.extend((from.caption != to.caption).then(|| Step::Caption(to.caption.to_string())));
    steps
}

/// As a class should see it: rounds are played, and new edits are shown as gestures in their rounds.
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
        steps.push(if is_there && moves <= MOST_MOVES { Step::Move(name, at) } else { Step::Place(name, at) });
    }
    for (round, edits) in rounds {
        go_to(round, &mut stage, &mut steps);
        steps.push(edit_step(edits));
        stage.view.ranking = None;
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

/// By round. None unless making them is all that it takes to get the one run from the other.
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
    if let [only] = &edits[..] { Step::Edit(only.clone()) } else { Step::Edits(edits) }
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
pub fn view_steps(from: &View, to: &View, scene: &Scene) -> Vec<Step> {
    let select = |options: &View| match &options.selection {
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
        (from.only_known_to != to.only_known_to)
            .then(|| to.only_known_to.clone().map_or(Step::Reveal, Step::HideTruth)),
    ];
    let shown = to.extras.difference(&from.extras).map(|&extra| Step::Show(extra));
    let hidden = from.extras.difference(&to.extras).map(|&extra| Step::Hide(extra));
    changes.into_iter().flatten().chain(shown).chain(hidden).collect()
}
