mod budget;
mod editing;
mod fighting_back;
mod growth;
mod lessons;
mod questions;
mod voice;

use std::sync::Arc;

use super::*;
use crate::compose::Part;
use crate::network::Edit;
use crate::network::radio::{Point, Route};
use crate::pausable::AtOnce;
use crate::scene::{Setup, builtin};
use crate::view::{Selection, View};

fn show_of(scene: &str, steps: Vec<Step>) -> crate::error::Result<Show> {
    Show::of_script(&Scene { script: steps.into(), ..builtin::scene(scene).unwrap() }, None, &Default::default())
        .at_once()
}

fn paused(scene: Arc<Scene>) -> RecorderSample {
    RecorderSample { scene, round: 0, speed: None, seeks: 0, single_steps: 0 }
}

fn link(sender: &str, receiver: &str) -> Edit {
    Edit::AddLink(sender.into(), receiver.into())
}

fn cut(sender: &str, receiver: &str) -> Edit {
    Edit::RemoveLink(sender.into(), receiver.into())
}

#[test]
fn a_ranking_fills_most_of_the_progress_bar_and_the_bar_ends_full() {
    let script = vec![Step::Caption("Which link?".into()), Step::Rank(crate::scene::Ranked::Links, 0)];
    let scene = Scene { script: script.into(), ..builtin::scene("hidden-liar").unwrap() };
    let progress = crate::progress::Progress::default();
    Show::of_script(&scene, None, &progress).at_once().unwrap();
    assert!(progress.total() > 1000 && progress.done() == progress.total(), "{}", progress.done());
}

#[test]
fn steps_keep_a_fixed_clock() {
    let steps = vec![
        Step::Pause(1.0),
        Step::Caption("x".into()),
        Step::Speed(10.0),
        Step::PlayTo(20),
        Step::Caption(String::new()),
        Step::Play(0.5),
    ];
    let show = show_of("welcome", steps).unwrap();
    assert_eq!([0.5, 2.0, 3.25, 9.0].map(|time| show.at(time).position()), [0.0, 10.0, 22.5, 25.0]);
    assert_eq!((show.captions(), show.seconds()), (vec![(1.0, 3.0, "x")], 4.5));
}

#[test]
fn a_wait_that_can_never_end_is_bounded_and_reported() {
    let show = show_of("hidden-liar", vec![Step::PlayUntilLearned]).unwrap();
    assert_eq!(show.last_round, 60);
    assert!(show.notices[0].contains("not all is learned"));
}

#[test]
fn an_impossible_step_is_named() {
    let error = show_of("hidden-liar", vec![Step::Wait, Step::Edit(cut("m1", "A"), None)]).err().unwrap().to_string();
    assert!(error.starts_with("Step 2 ") && error.contains("no link"), "{error}");
}

#[test]
fn a_recording_replays_what_was_done_even_after_it_is_saved() {
    let scene = Arc::new(builtin::scene("hidden-liar").unwrap());
    let mut sample = RecorderSample { speed: Some(5.0), ..paused(scene) };
    let mut recorder = Recorder::start(0.0, sample.clone(), &View::default());
    let mut at = |time: f64, change: &dyn Fn(&mut RecorderSample)| {
        change(&mut sample);
        recorder.observe(time, sample.clone(), Vec::new());
    };
    // The laptop was slow: these 20 rounds took 9 seconds.
    at(9.0, &|sample| {
        sample.round = 20;
        sample.speed = None;
    });
    for round in (10..20).rev() {
        at(12.0 - 0.1 * f64::from(round), &|sample| {
            sample.round = round;
            sample.seeks += 1;
        });
    }
    at(14.0, &|sample| Arc::make_mut(&mut sample.scene).setup.add_edits(10, &[link("m1", "A")]).unwrap());
    at(15.0, &|sample| Arc::make_mut(&mut sample.scene).placement.put(&"B".into(), emath::pos2(5.0, 5.0)));
    at(17.0, &|sample| Arc::make_mut(&mut sample.scene).setup.rules.seed = 99);
    let selection = Selection::Agent("m1".into());
    recorder.observe(17.5, sample.clone(), vec![ViewChange::Select(selection.clone())]);
    let saved = Scene::parse(&recorder.finish(18.0).to_ron().unwrap()).unwrap();
    assert_eq!(
        saved.script.iter().filter(|step| matches!(step, Step::Rewind(_))).collect::<Vec<_>>(),
        [&Step::Rewind(10)]
    );

    let show = Show::of_script(&saved, None, &Default::default()).at_once().unwrap();
    let (first, last) = (&show.cues[0], &show.cues[show.cues.len() - 1].stage);
    assert_eq!((first.seconds, &first.stage.scene.setup), (4.0, &builtin::scene("hidden-liar").unwrap().setup));
    assert_eq!(show.cues.iter().filter(|cue| matches!(cue.motion, Motion::Demonstration(_))).count(), 2);
    assert_eq!((&last.scene.setup, &last.view.selection, last.round), (&sample.scene.setup, &selection, 10));
    assert_eq!(last.scene.placement.get("B"), Some(emath::pos2(5.0, 5.0)));
}

#[test]
fn every_puzzle_has_a_solution_and_ways_to_fail() {
    let outcome = |name: &str, round, edits: &[Edit]| {
        let scene = builtin::scene(name).unwrap();
        let mut attempt = scene.setup.clone();
        attempt.add_edits(round, edits).unwrap();
        judge(scene.puzzle.as_ref().unwrap(), &scene.setup, &attempt).at_once().outcome
    };
    for (name, round, edits, expected) in [
        ("puzzle-hide", 0, vec![cut("m3", "F"), cut("m3", "G")], Outcome::Solved),
        ("puzzle-hide", 200, vec![cut("m3", "F"), cut("m3", "G")], Outcome::Open),
        ("puzzle-hide", 0, vec![cut("m1", "A"), cut("m1", "B")], Outcome::Open),
        ("puzzle-hide", 0, vec![cut("m1", "A"), cut("m1", "B"), cut("m1", "G")], Outcome::Foul),
        ("puzzle-restore", 0, vec![link("F", "A"), link("C", "D"), link("m1", "C")], Outcome::Solved),
        ("puzzle-restore", 0, vec![link("C", "A"), link("F", "D"), link("m1", "C")], Outcome::Open),
        ("puzzle-restore", 0, vec![Edit::RemoveAgent("m1".into())], Outcome::Foul),
        ("puzzle-shortcut", 0, vec![link("D", "J")], Outcome::Solved),
        ("puzzle-shortcut", 0, vec![link("F", "C")], Outcome::Open),
    ] {
        assert_eq!(outcome(name, round, &edits), expected, "{name}: {edits:?}");
        assert_eq!(outcome(name, 0, &[]), Outcome::Open);
    }
    let scene = builtin::scene("puzzle-shortcut").unwrap();
    let lucky = scene.setup.clone().with_seed(5);
    assert_eq!(judge(scene.puzzle.as_ref().unwrap(), &scene.setup, &lucky).at_once().outcome, Outcome::Foul);
}

#[test]
fn only_one_robot_can_find_every_liar_and_it_may_be_moved_twice() {
    let scene = builtin::scene("puzzle-robot").unwrap();
    let outcome = |edits: &[Edit]| {
        let mut attempt = scene.setup.clone();
        attempt.add_edits(0, edits).unwrap();
        judge(scene.puzzle.as_ref().unwrap(), &scene.setup, &attempt).at_once().outcome
    };
    let to =
        |name: &str, x: i32, y: i32| Edit::SetRoute(name.into(), Route::standing_at(Point::new(x.into(), y.into())));
    for name in scene.setup.all_names() {
        let mut places = (-20..=25).flat_map(|x| (-10..=10).map(move |y| (20 * x, 20 * y)));
        assert_eq!(places.any(|(x, y)| outcome(&[to(name, x, y)]) == Outcome::Solved), &**name == "C", "{name}");
    }
    assert_eq!(outcome(&[to("C", 0, 0), to("C", 290, 0)]), Outcome::Solved);
    assert_eq!(outcome(&[to("m1", 60, 0), to("m2", 60, 30)]), Outcome::Foul);
    assert_eq!(outcome(&[Edit::SetRange("m1".into(), 900.0)]), Outcome::Foul);
}

#[test]
fn a_lesson_names_no_offender_until_it_shows_the_assumptions() {
    use crate::picture::ThemeName;
    let names_offender = |show: &Show, cue: &Cue| {
        let mut renderer = ShowRenderer::new(ThemeName::Dark.theme());
        let picture =
            renderer.picture(Shot { show, cue, elapsed: 0.0 }, emath::vec2(1024.0, 576.0), Part::Whole).at_once();
        picture.texts().any(|(text, _)| text.ends_with("o honest agent hears m1"))
    };
    let scene = builtin::scene("lesson-4").unwrap();
    let lesson = Show::of_script(&scene, None, &Default::default()).at_once().unwrap();
    let pages: Vec<_> = lesson.cues.iter().filter(|cue| matches!(cue.motion, Motion::Wait)).collect();
    assert_eq!([0, 1].map(|page| names_offender(&lesson, pages[page])), [false, true]);
    let still = Show::plain(&scene, View::default(), Some(0), None, &Default::default()).unwrap();
    assert!(names_offender(&still, &still.cues[0]));
}

#[test]
fn an_edit_that_a_later_round_reverses_still_counts() {
    let scene = builtin::scene("puzzle-shortcut").unwrap();
    let mut attempt = scene.setup.clone();
    attempt.add_edits(0, &[link("D", "J"), link("m1", "G")]).unwrap();
    attempt.add_edits(3, &[cut("m1", "G")]).unwrap();
    let verdict = judge(scene.puzzle.as_ref().unwrap(), &scene.setup, &attempt).at_once();
    assert_eq!((verdict.outcome, verdict.edits_used), (Outcome::Foul, 2));
}

#[test]
fn a_plain_video_plays_until_a_long_ring_has_agreed() {
    let mut scene = builtin::scene("cyclic-40-60").unwrap();
    scene.setup.rules.agreement = Some(Arc::default());
    let end = Show::plain(&scene, View::default(), None, None, &Default::default()).unwrap().last_round;
    let state = crate::simulation::Simulation::run(&scene.setup, end);
    assert!(state.agreement().unwrap().standing(crate::protocol::agreement::Method::Ledger).is_agreed(), "{end}");
}

#[test]
fn a_video_that_ends_early_claims_no_milestone_that_a_later_round_undoes() {
    use crate::picture::{Shape, ThemeName};
    for last_round in 10..30 {
        let show = show_of(
            "welcome",
            vec![Step::Show(crate::scene::Extra::Milestones), Step::PlayTo(last_round), Step::Pause(1.0)],
        )
        .unwrap();
        let mut renderer = ShowRenderer::new(ThemeName::Dark.theme());
        let shot = Shot { show: &show, cue: show.cues.last().unwrap(), elapsed: 0.0 };
        let picture = renderer.picture(shot, emath::vec2(1024.0, 576.0), Part::Plot).at_once();
        let claim = picture.shapes.iter().find_map(|shape| match shape {
            Shape::Text { text, .. } => text.strip_prefix("Every sender judged rightly from round "),
            _ => None,
        });
        assert_eq!(claim, (last_round >= 21).then_some("21 (t"), "{last_round}");
    }
}

#[test]
fn steps_from_a_held_key_are_recorded_at_the_pace_that_they_had() {
    let mut sample = paused(Arc::new(builtin::scene("hidden-liar").unwrap()));
    let mut recorder = Recorder::start(0.0, sample.clone(), &View::default());
    let held = (0..=52).map(|repeat| 2.0 + 0.05 * f64::from(repeat));
    for time in [0.0].into_iter().chain(held) {
        sample.round += 1;
        sample.single_steps += 1;
        recorder.observe(time, sample.clone(), Vec::new());
    }
    let show = Show::of_script(&recorder.finish(5.0), None, &Default::default()).at_once().unwrap();
    let (one_step, held_key) = ([Step::Speed(2.5), Step::PlayTo(1)], [Step::Speed(17.67), Step::PlayTo(54)]);
    assert_eq!(show.steps, [&[Step::Jump(0)][..], &one_step, &[Step::Pause(1.6)], &held_key].concat());
}
