//! How the work on a script and on its frames grows. The work is counted, since a timed test would fail at random.

use std::pin::pin;

use super::*;
use crate::compose::questions::{LinkLogOf, PairInRound};
use crate::compose::{Question, ResultsAtOnce, Side, Slots};
use crate::network::EDITS_APPLIED;
use crate::pausable::resume;
use crate::picture::ThemeName;
use crate::progress::Progress;
use crate::scene::{Changes, Extra, MOST_PINNED_IN_A_SCENE, SavedPinnedRun};
use crate::simulation::{LinkLog, Trace, TracedRun};
use crate::testing::{for_all, network_of, setups};

fn ring_with(steps: Vec<Step>) -> Scene {
    Scene { script: steps.into(), ..Scene::of_network("", network_of("a>b b>c c>d d>a m>a")) }
}

fn compiled(scene: &Scene) -> Show {
    Show::for_editor(scene, None, &Progress::default()).at_once().unwrap()
}

/// Of every three edits, one is a slip that is undone at once.
fn recording(edits: u32) -> Scene {
    let mut steps = Vec::new();
    for round in 0..edits / 3 {
        steps.extend([Step::Edit(link("a", "c"), None), Step::PlayTo(round), Step::Edit(cut("a", "c"), None)]);
        steps.push(Step::Edit(link("b", "d"), None));
        steps.push(match round % 2 {
            0 => Step::TakeBack(vec![link("b", "d")]),
            _ => Step::Set(Box::new(Changes { without_edits: vec![link("b", "d")], ..Changes::default() })),
        });
    }
    ring_with(steps)
}

fn edits_applied_by<T>(work: impl FnOnce() -> T) -> usize {
    let before = EDITS_APPLIED.get();
    work();
    EDITS_APPLIED.get() - before
}

#[test]
fn compiling_ten_times_the_edits_applies_about_ten_times_as_many() {
    let [few, many] = [300, 3000].map(|edits| edits_applied_by(|| compiled(&recording(edits))));
    assert!(few >= 300 && many <= 11 * few, "{few} and {many}");
}

#[test]
fn tidying_compiles_five_times_however_many_edits_are_undone() {
    let [few, many] = [90, 900].map(|edits| {
        let show = compiled(&recording(edits));
        let progress = Progress::default();
        edits_applied_by(|| {
            let report = show.tidied(&progress).at_once().unwrap().report.unwrap();
            assert!(report.starts_with(&format!("Dropped {} undone edits", edits / 3)), "{report}");
            assert!(progress.done() <= 5 * show.steps.len() as u64);
        })
    });
    assert!(many <= 12 * few, "{few} and {many}");
}

/// Every round that is run pauses once, and so does every round that a trace goes back through.
fn pauses_in_frame(results: &mut ResultsAtOnce, show: &Show, time: f64) -> usize {
    let mut work = pin!(results.compose(show.at(time).moment(), ThemeName::Dark.theme()));
    let mut pauses = 0;
    while resume(work.as_mut()).is_none() {
        pauses += 1;
    }
    pauses
}

#[test]
fn pinned_runs_are_worked_out_once_however_many_there_are() {
    let mut scene = ring_with(vec![Step::Speed(1.0), Step::PlayTo(100)]);
    for seed in 0..MOST_PINNED_IN_A_SCENE as u64 {
        let changes = Changes { seed: Some(100 + seed), ..Changes::default() };
        scene.pinned_runs.push(SavedPinnedRun { name: seed.to_string(), changes }.into_run(&scene).unwrap());
    }
    let show = compiled(&scene);
    let mut results = ResultsAtOnce::default();
    assert!(pauses_in_frame(&mut results, &show, 0.0) > 100 * MOST_PINNED_IN_A_SCENE);
    for second in 1..4 {
        assert!(pauses_in_frame(&mut results, &show, second.into()) <= 1);
    }
}

#[test]
fn a_frame_with_a_trace_costs_no_more_in_a_later_round() {
    let select = Step::SelectOpinion("c".into(), "m".into());
    let show = compiled(&ring_with(vec![select, Step::Show(Extra::Trace), Step::Speed(1.0), Step::PlayTo(4001)]));
    let mut results = ResultsAtOnce::default();
    let [early, late] = [1000.0, 4000.0].map(|round| {
        pauses_in_frame(&mut results, &show, round);
        pauses_in_frame(&mut results, &show, round + 1.0)
    });
    assert!(early > 1 && late == early, "{early} and {late}");
}

/// Calls `check` with the rounds of a run, forwards and backwards, and with some of its edits left out in between.
fn for_all_series<Kept: Default>(check: impl Fn(&mut Kept, &Arc<Scene>, u32)) {
    let moves = proptest::collection::vec((-4..9i32, 0..40usize), 12);
    for_all(60, (setups(), moves), |(setup, moves)| {
        let mut kept = Kept::default();
        let mut round = 0u32;
        for (distance, left_out) in moves {
            let mut setup = setup.clone();
            if left_out < setup.events.len() {
                setup.remove_events(left_out..left_out + 1);
            }
            round = round.saturating_add_signed(distance);
            check(&mut kept, &Arc::new(Scene::new("", setup)), round);
        }
    });
}

#[test]
fn a_trace_that_carries_on_is_the_one_from_round_0() {
    for_all_series(|run: &mut TracedRun, scene, round| {
        let progress = Progress::default();
        for subject in ["n1", "n2"] {
            let fresh = Trace::of(&scene.setup, "n0", subject, round, &progress).at_once();
            assert_eq!(run.trace(&scene.setup, "n0", subject, round, &progress).at_once(), fresh);
        }
    });
}

#[test]
fn a_link_s_log_that_carries_on_is_the_one_from_round_0() {
    for_all_series(|kept: &mut Slots, scene, round| {
        let Some(pair) = scene.setup.start.named_links().next() else { return };
        let fresh = LinkLog::of(&scene.setup, &pair.0, &pair.1, round).at_once();
        let question = LinkLogOf(PairInRound { scene: scene.clone(), pair, round });
        assert_eq!(question.answer_in_turn(kept, Side::Present).at_once(), fresh);
    });
}
