//! Agreeing on a value, in the window.

use super::*;
use crate::compose::Part;
use crate::pausable::AtOnce;
use crate::protocol::agreement::Method;
use crate::scene::{Agreement, builtin};
use crate::show::Show;

fn thief() -> Window {
    Window::of_scene(Scene { lesson: false, script: Arc::default(), ..builtin::scene("lesson-10").unwrap() })
}

impl Window {
    fn click_text(&mut self, start: &str) {
        let (_, at) = self.drawn_texts().into_iter().find(|(text, _)| text.starts_with(start)).unwrap();
        self.click_at(at + vec2(20.0, 8.0));
    }

    fn agreement(&self) -> Agreement {
        Agreement::clone(self.scene().setup.rules.agreement.as_ref().unwrap())
    }
}

#[test]
fn one_key_switches_it_on_and_a_click_chooses_the_method_in_both_modes() {
    let mut window = Window::open("welcome");
    assert!(!window.draws("claims 100"));
    window.key(Key::G);
    window.seek(200);
    let estimate =
        |window: &Window, method| format!("→ {:.1}", window.state().agreement().unwrap().estimate(0, method).unwrap());
    assert!(
        window.draws("claims 100") && window.draws("Exactly right") && window.draws(&estimate(&window, Method::Ledger))
    );
    window.click("Believe everybody");
    assert!(window.draws("→ 100.0"));
    window.key(Key::F5);
    window.click("Ignore distrusted senders");
    assert!(window.draws(&estimate(&window, Method::Trusted)) && !window.draws("→ 100.0"));
    window.key(Key::H);
    assert!(!window.draws("claims") && !window.draws("True mean"));
    window.key(Key::H);
    window.key(Key::G);
    assert_eq!(window.scene().setup, builtin::scene("welcome").unwrap().setup);
}

#[test]
fn values_are_changed_where_they_stand_and_a_bad_one_is_named() {
    let mut window = thief();
    window.click_text("90 →");
    window.fill("New reading", "140");
    assert!(window.says("The reading of \"A\" must be a number from 0 to 100, not \"140\""));
    window.fill("New reading", "40");
    assert!(!window.draws("claims"), "nobody hears m1");
    window.drag(window.centre("m1"), window.centre("E"));
    window.click_text("claims 100");
    window.fill("New claim", "7,5");
    assert!(window.draws("True mean 26") && window.draws("claims 7.5"));
    window.fill("Claim", "many");
    assert!(window.says("The claim must be a number from 0 to 100, not \"many\""));
    window.fill("Start", "12");
    window.fill("Trim", "2");
    window.click_at(window.centre("B"));
    window.fill("Reading", "0");
    window.fill("Trim", "-3");
    assert!(window.says("Trim must be a whole number from 0 to 10,000, not \"-3\""));
    let Agreement { readings, claim, start, trim } = window.agreement();
    assert_eq!((readings["A"], readings["B"], claim, start, trim), (40.0, 0.0, 7.5, 12, 2));
    assert!(window.draws("Starts in round 12"));

    window.click("Switch off");
    assert!(window.says("has dropped the settings for agreeing"));
    window.click("Undo");
    window.key(Key::F2);
    window.fill("New name", "Bea");
    assert_eq!(window.agreement().readings["Bea"], 0.0);
}

#[test]
fn a_reading_whose_agent_is_gone_does_not_keep_the_scene_from_opening() {
    let mut scene = Scene::clone(&thief().scene());
    scene.setup.add_edits(0, &[crate::network::Edit::RemoveAgent("B".into())]).unwrap();
    scene.setup.fold(0);
    assert_eq!(Scene::parse(&scene.to_ron().unwrap()).unwrap().setup, scene.setup);
}

#[test]
fn the_selected_agent_s_sum_shows_in_the_panel_on_a_slide_and_in_svg() {
    let mut window = thief();
    window.seek(1);
    window.click_at(window.centre("A"));
    // A line may not end where there is an underscore here.
    let unbroken = |text: &str| text.replace('_', "\u{a0}");
    let sum = unbroken("(90_from_A +_25_from_C +_50_from_E)_/_3_=_55.0");
    window.click("Believe everybody");
    window.key(Key::Num4);
    assert!(window.says(&sum) && window.export_svg(Part::Whole).contains(&sum));
    window.click("Undo dealings");
    assert!(window.says(&unbroken("Amount: 90.0_own +_8.3_from_C +_25.0_from_E −_30.0_to_B −_30.0_to_m1_=_63.3")));
    window.click("Drop the extremes");
    window.key(Key::F5);
    assert!(window.draws(&unbroken("Dropped as extreme: 25_from_C")));
    window.click("Undo dealings");
    window.seek(50);
    let (division, _) = window.drawn_texts().into_iter().find(|(text, _)| text.starts_with("Estimate: ")).unwrap();
    let figures: Vec<f64> = division.split(' ').filter_map(|word| word.parse().ok()).collect();
    assert!(figures[1] < 0.1 && (figures[0] / figures[1] - figures[2]).abs() < 0.3, "{division}");
}

#[test]
fn two_worlds_each_tell_their_outcome_and_the_recorder_keeps_it_all() {
    let mut window = Window::open("hidden-liar");
    window.key(Key::F6);
    window.key(Key::G);
    window.click("Believe everybody");
    window.key(Key::G);
    window.key(Key::F6);
    let show = Show::of_script(&Scene::parse(&window.scene().to_ron().unwrap()).unwrap(), None, &Default::default())
        .at_once()
        .unwrap();
    assert_eq!(
        show.scenes().map(|scene| scene.setup.rules.agreement.is_some()).collect::<Vec<_>>(),
        [false, true, false]
    );
    assert_eq!(show.cues.last().unwrap().stage.view.method, Method::Plain);

    let mut window = thief();
    window.drag(window.centre("m1"), window.centre("E"));
    window.key(Key::D);
    window.seek(90);
    assert!(window.draws("Exactly right") && window.draws("Agreed on "));
    window.fill("Claim", "50");
    assert!(window.draws("Without the link"), "the claim is that of both");
}

#[test]
fn the_study_stands_apart_from_the_paper_s() {
    let mut window = Window::open("welcome");
    window.key(Key::E);
    window.fill("Trials of each", "3");
    window.click("Agreeing among liars");
    assert!(
        window.says("Not from the paper") && window.says("75%") && window.draws("Largest distance from the target")
    );
    window.click("Without Assumption 1.2");
    assert!(!window.says("Not from the paper"));
}

#[test]
fn after_playing_on_a_lesson_s_next_page_has_the_lesson_s_rounds_again() {
    let mut window = Window::open("lesson-10");
    window.seek(300);
    assert!(!window.draws("Round 100"));
    window.turn_page();
    assert!(window.draws("Round 100"));
}

#[test]
fn a_click_into_a_drawn_reading_s_field_leaves_it_as_it_is() {
    let mut window = Window::open("welcome");
    window.key(Key::G);
    window.key(Key::Home);
    window.click_at(window.centre("A"));
    window.harness.query_all_by_label("Reading").last().unwrap().focus();
    window.settle();
    window.key(Key::Enter);
    assert!(window.agreement().readings.is_empty());
}
