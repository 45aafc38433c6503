//! One round in slow motion, and the explanations that a room can see.

use strum::VariantArray;

use super::*;
use crate::pausable::AtOnce;
use crate::scene::{Phase, Step};
use crate::show::Show;

impl Window {
    fn following(&self) -> (String, u32, Phase) {
        let following = self.view().following.clone().unwrap();
        (following.agent.to_string(), self.round(), following.phase)
    }
}

#[test]
fn a_key_press_goes_one_phase_forwards_or_back_and_across_rounds() {
    let mut window = Window::open("welcome");
    window.right_click(window.centre("E"));
    window.click("Follow E through a round");
    window.key(Key::ArrowLeft);
    let mut seen = Vec::new();
    for _ in 0..6 {
        seen.push(window.following());
        window.key(Key::ArrowRight);
    }
    let expected =
        [0, 1].into_iter().flat_map(|round| Phase::VARIANTS.iter().map(move |&phase| ("E".to_owned(), round, phase)));
    assert_eq!(seen, expected.take(6).collect::<Vec<_>>());
    for earlier in seen.into_iter().rev() {
        window.key(Key::PageUp);
        assert_eq!(window.following(), earlier);
    }
    window.key(Key::Escape);
    window.key(Key::ArrowRight);
    assert!(window.round() == 1 && window.says("Will they learn?"));
}

#[test]
fn clicks_choose_the_agent_the_phase_and_the_sum_in_both_modes() {
    for is_presenting in [false, true] {
        let mut window = Window::open("welcome");
        window.harness.set_size(vec2(1280.0, 720.0));
        window.settle();
        window.click_at(window.on_plot(10, 0.7));
        if is_presenting {
            window.key(Key::F5);
        }
        window.key(Key::W);
        window.click_at(window.centre("E"));
        window.click_at(window.centre("m1"));
        window.click("Average");
        assert_eq!(window.following(), ("E".into(), 10, Phase::Average));
        window.click("Opinion of m1");
        assert!(window.draws("(0.92 + 0.50) / 2 = 0.71"));
        window.right_click(window.centre("H"));
        window.click("Work out what E thinks of H");
        assert!(window.draws("E does not hear H"));
    }
}

#[test]
fn play_goes_slowly_through_the_phases_and_a_pause_lets_the_window_sleep() {
    let mut window = Window::open("welcome");
    window.key(Key::W);
    window.key(Key::Space);
    let began = window.get::<Clock>().now;
    window.until(|it| it.round() == 1);
    assert!((8.0..10.0).contains(&(window.get::<Clock>().now - began)) && window.says("Pause"));
    window.key(Key::Space);
    window.harness.run_steps(50);
    assert_eq!(window.following().2, Phase::Observe);
    assert!(!window.harness.ctx.has_requested_repaint());
}

#[test]
fn an_edit_shows_in_the_followed_round_and_the_agent_may_leave() {
    let mut window = Window::open("hidden-liar");
    window.click_at(window.centre("A"));
    window.key(Key::W);
    window.expose_the_liar();
    assert!(window.draws("This round begins with an edit: Link m1 → A"));
    window.key(Key::Delete);
    assert!(window.says("Following B"));
}

#[test]
fn following_a_question_and_its_trace_are_recorded_and_played_back() {
    let mut window = Window::open("welcome");
    window.key(Key::F6);
    window.key(Key::S);
    window.key(Key::W);
    for _ in 0..4 {
        window.key(Key::ArrowRight);
    }
    window.key(Key::W);
    window.click_at(window.centre("E"));
    window.right_click(window.centre("m1"));
    window.click("Why is E's opinion of m1");
    window.click("Trace to its sources");
    let view = window.view().clone();
    window.key(Key::F6);

    let scene = Scene::parse(&window.scene().to_ron().unwrap()).unwrap();
    assert!(!scene.script.iter().any(|step| matches!(step, Step::Rewind(_))));
    let show = Show::of_script(&scene, None, &Default::default()).at_once().unwrap();
    let stages = show.cues.iter().map(|cue| &cue.stage);
    let mut phases: Vec<_> = stages.filter_map(|it| Some((it.round, it.view.following.as_ref()?.phase))).collect();
    phases.dedup();
    let first_round = Phase::VARIANTS.iter().map(|&phase| (0, phase));
    assert_eq!(phases, Vec::from_iter(first_round.chain([(1, Phase::Observe)])));
    assert_eq!(show.cues.last().unwrap().stage.view, view);

    window.key(Key::F5);
    assert!(window.draws("Why is E's opinion of m1") && window.draws("Where it comes from"));
}

#[test]
fn a_notice_and_a_selection_cover_and_move_no_agent() {
    let mut window = Window::open("welcome");
    window.harness.set_size(vec2(1280.0, 720.0));
    window.settle();
    let before = window.geometry().centres.clone();
    window.click_at(window.centre("A"));
    window.act(crate::app::action::CommandWithheld("A notice of the usual length, which says what has happened."));
    window.settle();
    let notice = window.harness.get_by_label_contains("A notice").rect().expand(4.0);
    let geometry = window.geometry();
    assert_eq!(geometry.centres, before);
    assert!((0..before.len()).all(|agent| notice.distance_to_pos(before[agent]) > geometry.reach(agent)));
}

#[test]
fn no_symbol_is_written_with_an_underscore() {
    let mut window = Window::open("who-observes");
    window.key(Key::End);
    window.click_at(window.centre("5"));
    window.key(Key::P);
    for label in [
        "How the truth spreads",
        "How long will it take?",
        "Compare",
        "Experiments",
        "Run trials of this scene",
        "Against the bounds",
    ] {
        window.click(label);
        assert_eq!(window.drawn_texts().into_iter().find(|(text, _)| text.contains('_')), None);
    }
}

#[test]
fn the_side_panel_does_not_answer_a_followed_round_s_question() {
    let mut window = Window::open("lesson-by-hand");
    window.key(Key::F5);
    window.key(Key::F9);
    while !window.lesson().caption().contains("question mark") {
        window.turn_page();
    }
    assert!(window.draws("A now thinks") && !window.draws("Why is") && !window.says("Opinion matrix"));
}
