//! The split view, the future of a drag, rankings and pinned runs.

use super::*;
use crate::app::canvas::DrawnCanvas;
use crate::app::compare::RankingJob;
use crate::app::open_and_save::{PathChosen, Purpose};
use crate::app::playback::Transport;
use crate::app::record::Export;
use crate::compose::Part;
use crate::pausable::AtOnce;
use crate::picture::RunKind;
use crate::scene::{Ranked, Setup};
use crate::show::Show;
use crate::simulation::{History, Metrics, Simulation};
use crate::testing::{for_all, setups};
use crate::view::Selection;

fn figures(history: &History, last: u32) -> Vec<Metrics> {
    (0..=last).map(|round| *history.get(round).unwrap()).collect()
}

fn figures_alone(setup: &Setup, last: u32) -> Vec<Metrics> {
    let mut simulation = Simulation::new(setup.clone());
    (0..=last).map(|_| simulation.step()).collect()
}

impl Window {
    pub(super) fn curve(&self, is_wanted: impl Fn(RunKind) -> bool) -> Option<History> {
        Some(self.frame().compared.runs.iter().find(|run| is_wanted(run.kind))?.history.clone())
    }

    fn previewed_curve(&self) -> Option<History> {
        self.curve(|kind| matches!(kind, RunKind::Preview(_)))
    }

    fn centre_beside(&self, name: &str) -> Pos2 {
        let agent = self.frame().split.as_ref().unwrap().state.network().find(name).unwrap();
        self.get::<DrawnCanvas>().other_geometry().unwrap().centres[agent]
    }

    pub(super) fn seek(&mut self, round: u32) {
        self.act(Transport::Seek(round));
        self.settle();
    }

    pub(super) fn export_svg(&mut self, part: Part) -> String {
        let home = tempfile::tempdir().unwrap();
        let path = home.path().join("picture.svg");
        let purpose = Purpose::Export(Export::Picture(crate::app::record::Pictured::Frame(part), None, ".svg"));
        self.act(PathChosen { purpose, path: path.clone(), accepted: Vec::new() });
        self.settle();
        std::fs::read_to_string(path).unwrap()
    }
}

#[test]
fn the_preview_is_the_run_after_the_drop_and_each_side_is_its_scene_run_alone() {
    let drops = std::cell::Cell::new(0);
    for_all(24, (setups(), 0..40u32, 0..64usize), |(setup, round, pick)| {
        let mut window = Window::of_scene(Scene::new("", setup.clone()));
        window.seek(round);
        let centres = window.geometry().centres.clone();
        let (from, to) = (centres[pick % centres.len()], centres[pick / 8 % centres.len()]);
        window.hold(from, to);
        window.settle();
        let last = window.get::<Playback>().span;
        let previewed = window.previewed_curve();
        window.release(to);
        let after = window.scene().setup.clone();
        assert_eq!(previewed.is_some(), after != setup);
        let Some(previewed) = previewed else { return };
        drops.set(drops.get() + 1);
        assert_eq!(figures(&previewed, last), figures_alone(&after, last));
        assert_eq!(figures(&previewed, last), figures(&window.frame().history, last));

        window.key(Key::D);
        for round in [round + 9, round / 2] {
            window.seek(round);
            assert!(window.frame().state.same_state(&Simulation::run(&after, round)));
            assert!(window.frame().split.as_ref().unwrap().state.same_state(&Simulation::run(&setup, round)));
        }
        let beside = window.curve(|kind| kind == RunKind::Beside).unwrap();
        assert_eq!(figures(&beside, last), figures_alone(&setup, last));
    });
    assert!(drops.get() >= 8, "only {} cases made a link", drops.get());
}

#[test]
fn a_drag_tells_its_future_and_holds_play_until_the_pointer_moves_on() {
    let mut window = Window::open("hidden-liar");
    window.seek(30);
    window.hold(window.rim("m1"), window.centre("A"));
    window.key(Key::Space);
    assert!(window.draws(", instead of never") && window.draws("With this change"));
    assert_eq!(window.round(), 30);
    window.send(Event::PointerMoved(window.empty_space()));
    window.settle();
    assert!(window.previewed_curve().is_none() && window.round() > 30);
}

#[test]
fn puzzles_and_unanswered_lessons_keep_futures_and_rankings_back() {
    for (scene, sender, receiver) in [("puzzle-shortcut", "D", "J"), ("lesson-4", "m1", "A")] {
        let mut window = Window::open(scene);
        window.hold(window.centre(sender), window.centre(receiver));
        window.settle();
        assert!(window.draws("Release to link") && window.previewed_curve().is_none() && !window.draws("instead of"));
        assert!(!window.can(Command::Rank(Ranked::Links)) && !window.can(Command::Rank(Ranked::Cuts)));
    }
    let mut window = Window::open("lesson-4");
    window.turn_page();
    window.expose_the_liar();
    window.key(Key::D);
    assert!(window.draws("Without the link") && !window.draws("All learned from") && !window.draws("never found out"));
}

#[test]
fn one_key_shows_the_world_without_the_edit_and_only_the_present_one_can_be_changed() {
    let mut window = Window::open("hidden-liar");
    assert!(!window.says("Side by side"));
    window.seek(30);
    window.expose_the_liar();
    window.click("Side by side");
    for words in ["Without the link", "With m1 → A from round 30", "m1 is never found out", "All learned from round"]
    {
        assert!(window.draws(words), "{words}");
    }
    let offset = window.centre("A") - window.centre_beside("A");
    assert!(offset.length() > 300.0 && (window.centre("m1") - window.centre_beside("m1") - offset).length() < 0.1);

    window.drag(window.centre_beside("m1"), window.centre_beside("B"));
    assert_eq!(window.edits().len(), 1);
    window.click_at(window.centre_beside("B"));
    assert_eq!(window.view().selection, Selection::Agent("B".into()));
    window.drag(window.centre("m1"), window.centre("B"));
    assert!(window.draws("With m1 → A and m1 → B"));
    window.key(Key::F5);
    assert!(window.draws("Without the new links"));
}

#[test]
fn both_worlds_take_a_new_seed_and_a_new_name() {
    let mut window = Window::open("hidden-liar");
    window.expose_the_liar();
    window.key(Key::D);
    for label in ["Build", "Seed and initial opinion", "New luck"] {
        window.click(label);
    }
    window.click_at(window.centre("A"));
    window.key(Key::F2);
    window.fill("New name", "Ada");
    let titles = &window.frame().split.as_ref().unwrap().titles;
    assert_eq!([&titles.present, &titles.other], ["With m1 → Ada", "Without the link"]);
}

#[test]
fn the_two_worlds_are_always_shown_in_the_same_round() {
    let mut window = Window::open("erdos-renyi-40-60");
    window.key(Key::D);
    window.act(Transport::SetSpeed(f64::INFINITY));
    window.act(Transport::Play);
    window.until(|window| {
        let frame = window.frame();
        assert_eq!(frame.split.as_ref().unwrap().state.round, frame.state.round);
        frame.state.round > 5000
    });
}

#[test]
fn a_click_on_a_ranked_link_makes_it_and_a_search_can_be_cancelled() {
    let mut window = Window::open("hidden-liar");
    window.key(Key::U);
    assert!(window.draws("Where would one link help most") && window.draws("Tried all 2 links"));
    let (label, at) = window.drawn_texts().into_iter().find(|(text, _)| text.starts_with("Link m1 →")).unwrap();
    window.send(Event::PointerMoved(at + vec2(9.0, 9.0)));
    window.settle();
    assert!(window.previewed_curve().is_some());
    window.click_at(at + vec2(9.0, 9.0));
    assert_eq!(window.edits(), [format!("0: {label}")]);
    assert!(window.view().ranking.is_none());

    window.seek(55);
    window.key(Key::K);
    assert!(window.round() == 0 && window.draws("Cut m1 →") && window.says("goes back to round 0"));

    let mut window = Window::open("cyclic-40-60");
    window.run(Command::Rank(Ranked::Links));
    assert!(window.get::<RankingJob>().progress().is_some());
    window.run(Command::Cancel);
    window.settle();
    assert!(window.view().ranking.is_none());
}

#[test]
fn a_named_pin_is_saved_stands_beside_and_is_exported_like_the_ghost() {
    let mut window = Window::open("hidden-liar");
    window.expose_the_liar();
    window.key(Key::P);
    window.click("Compare");
    window.fill("Name of the run", "<Found> & out");
    window.control(Key::Z);
    window.drag(window.rim("m1"), window.centre("B"));
    let plot = window.export_svg(Part::Plot);
    assert!(plot.contains("&lt;Found&gt; &amp; out") && plot.contains("Before the change"));

    let mut window = Window::of_scene(Scene::parse(&window.scene().to_ron().unwrap()).unwrap());
    window.click("Compare");
    window.click("Beside");
    assert!(window.draws("<Found> & out") && window.draws("With m1 → B, without m1 → A"));
    assert!(window.export_svg(Part::Network).contains("All learned from round"));
}

#[test]
fn the_recorder_keeps_a_split_view_and_a_ranking() {
    let mut window = Window::open("hidden-liar");
    window.key(Key::F6);
    window.key(Key::U);
    window.expose_the_liar();
    window.key(Key::D);
    window.key(Key::F6);
    let saved = Scene::parse(&window.scene().to_ron().unwrap()).unwrap();
    let show = Show::of_script(&saved, None, &Default::default()).at_once().unwrap();
    assert!(show.cues.iter().any(|cue| cue.stage.view.ranking.is_some()));
    let last = &show.cues.last().unwrap().stage;
    assert!(last.view.beside.as_ref().unwrap().world.setup.events.is_empty() && last.scene.setup.events.len() == 1);
}

#[test]
fn an_edit_made_after_all_was_learned_is_told_as_such_and_can_be_tried_from_the_start() {
    let mut window = Window::open("welcome");
    window.seek(72);
    window.drag(window.centre("m1"), window.centre("G"));
    window.key(Key::D);
    assert!(window.draws("All learned from round 29") && window.draws("all learned again from round 74"));
    window.click("From round 0");
    assert_eq!((window.edits(), window.round()), (vec!["0: Link m1 → G".to_owned()], 0));
    assert!(window.draws("Without the link") && !window.says("From round 0"));

    let geometry = window.geometry();
    let arrow = geometry.arrows.iter().find(|arrow| arrow.link == (window.agent("m1"), window.agent("G"))).unwrap();
    assert!(
        arrow.points().iter().all(|point| point.distance(window.centre("m2")) > geometry.reach(window.agent("m2")))
    );
}

#[test]
fn an_exported_picture_tells_no_ending_that_the_window_withholds() {
    let mut window = Window::open("lesson-4");
    window.turn_page();
    window.expose_the_liar();
    window.key(Key::D);
    let picture = window.export_svg(Part::Whole);
    assert!(picture.contains("Without the link") && !picture.contains("All learned from"));
}

#[test]
fn undo_brings_an_unpinned_run_back_even_when_another_has_taken_its_place() {
    let mut window = Window::open("hidden-liar");
    window.click("Compare");
    for _ in 0..4 {
        window.key(Key::P);
    }
    window.click("Unpin");
    window.key(Key::P);
    window.control(Key::Z);
    let saved = Scene::parse(&window.scene().to_ron().unwrap()).unwrap();
    assert_eq!(saved.pinned_runs.iter().map(|run| &run.name[4..]).collect::<String>(), "12345");
}

#[test]
fn the_plot_does_not_doubt_a_run_that_a_later_edit_mends() {
    let mut window = Window::open("hidden-liar");
    window.run(Command::Toggle(crate::scene::Extra::Milestones));
    window.seek(30);
    assert!(window.draws("No guarantee about m1"));
    window.expose_the_liar();
    window.seek(0);
    assert!(window.draws("All learned from round") && !window.draws("No guarantee"));
}

#[test]
fn an_agent_can_be_held_in_two_worlds_while_the_window_shrinks_to_nothing() {
    let mut window = Window::open("hidden-liar");
    window.expose_the_liar();
    window.key(Key::D);
    let (from, to) = (window.centre("m2"), window.centre("m2") + vec2(0.0, 60.0));
    window.hold(from, to);
    for height in (10..400).rev().step_by(10) {
        window.harness.set_size(vec2(700.0, height as f32));
        window.harness.run_steps(2);
        assert!(!window.geometry().viewport.is_negative(), "{height}");
    }
}
