//! The first screen is bare, and nothing moves or changes its subject unless the user asks for that.

use super::*;
use crate::app::notices::Notices;
use crate::app::platform::Storage;
use crate::app::present::ScriptAction;
use crate::scene::{Extra, Measure};

impl Window {
    fn at_page(lesson: &str, page: usize) -> Self {
        let mut window = Self::open(lesson);
        window.resize(vec2(1024.0, 768.0));
        window.act(ScriptAction::ShowPage(page));
        window.settle();
        window
    }

    fn heading(&self) -> String {
        self.frame().shown_world().heading()
    }
}

#[test]
fn a_first_start_shows_a_sentence_and_an_offer_and_the_rest_when_it_is_asked_for() {
    let mut window = Window::open("welcome");
    window.get_mut::<Settings>().was_offered_lesson = false;
    window.settle();
    assert!(window.says("Three liars talk down") && window.says("Start lesson 1") && window.says("Play"));
    for more in ["Will they learn?", "+ Liar", "What all think", "Present"] {
        assert!(!window.says(more), "{more}");
    }
    window.click("Show the tools");
    assert!(window.says("Will they learn?") && window.says("+ Liar") && !window.says("Start lesson 1"));
    assert!(!window.says("Opinion matrix") && !window.view().shows(Extra::Milestones));
    assert_eq!(window.view().measure, Measure::WrongOpinions);
}

#[test]
fn the_first_screen_does_not_come_back_when_a_tool_is_put_down() {
    let mut window = Window::open("welcome");
    window.get_mut::<Settings>().was_offered_lesson = false;
    for key in [Key::L, Key::Escape] {
        window.key(key);
        assert!(window.says("+ Liar") && window.says("Will they learn?"));
    }
}

#[test]
fn the_menu_asks_about_the_clicked_agent_and_follows_the_right_clicked_one() {
    let mut window = Window::at_page("lesson-1", 5);
    window.click_at(window.centre("B"));
    window.right_click(window.centre("m1"));
    window.click("Why is B's opinion of m1");
    window.click("Trace");
    assert!(window.draws("Why is B's opinion of m1") && window.draws("Where it comes from"));

    let mut window = Window::at_page("lesson-2", 1);
    window.right_click(window.centre("B"));
    window.click("Follow B");
    assert_eq!(window.heading(), "What B thinks of everyone");
}

#[test]
fn the_matrix_the_band_and_the_milestones_stay_once_they_are_asked_for() {
    let folder = tempfile::tempdir().unwrap();
    let folders =
        || Some(Folders { settings: folder.path().join("settings"), recovery: folder.path().join("recovery") });
    let start = || Window::with(LoadedScene::builtin("hidden-liar").unwrap().into(), folders());
    let mut window = start();
    window.click("Who thinks what of whom");
    window.run(Command::PlotError);
    window.run(Command::Toggle(Extra::Milestones));
    window.get::<Settings>().save(&Storage::in_folders(folders())).unwrap();

    let window = start();
    assert!(window.says("Opinion matrix") && window.view().shows(Extra::Milestones));
    assert_eq!(window.view().measure, Measure::Error);
}

#[test]
fn a_new_scene_believes_its_honest_links_from_the_start() {
    let mut window = Window::open("welcome");
    window.run(Command::New);
    window.settle();
    for round in 0..100 {
        let state = crate::simulation::Simulation::run(&window.scene().setup, round);
        assert!(state.network().links().all(|link| state.verdict(link).unwrap().is_believed), "round {round}");
    }
}

#[test]
fn right_clicking_or_cutting_a_link_keeps_the_subject() {
    let mut window = Window::open("hidden-liar");
    window.click_at(window.centre("m1"));
    window.key(Key::Num3);
    assert_eq!(window.heading(), "What A and B think of m1");
    window.right_click(window.on_link("m2", "A", 0.5));
    window.click("Cut link");
    window.click_at(window.on_link("m2", "B", 0.5));
    window.key(Key::R);
    window.right_click(window.centre("m2"));
    assert_eq!((window.edits().len(), window.heading()), (3, "What A and B think of m1".into()));

    window.click("Show what each thinks of m2");
    assert_eq!(window.heading(), "What A and B think of m2");
    window.click_at(window.centre("m1"));
    assert_eq!(window.heading(), "What A and B think of m1");
}

#[test]
fn a_click_or_a_notice_moves_nothing_on_any_kind_of_page() {
    for (lesson, page) in [("lesson-1", 5), ("lesson-4", 4), ("lesson-4", 6), ("lesson-9", 3), ("lesson-by-hand", 4)] {
        for is_presenting in [false, true] {
            let mut window = Window::at_page(lesson, page);
            window.get_mut::<Workspace>().is_presenting = is_presenting;
            window.settle();
            let places = window.geometry().centres.clone();
            window.click_at(window.centre("B"));
            assert_eq!(window.geometry().centres, places, "{lesson}, page {page}");
            window.click_at(window.geometry().uncovered.right_top() + vec2(-4.0, 4.0));
            window.run(Command::Repair);
            window.settle();
            assert_eq!(window.get::<Notices>().len(), 1);
            assert_eq!(window.geometry().centres, places, "{lesson}, page {page}");
        }
    }
}

#[test]
fn a_stray_click_takes_no_sum_from_a_page_and_a_slipped_one_cuts_no_link() {
    let mut window = Window::at_page("lesson-9", 3);
    for at in [window.geometry().uncovered.right_top() + vec2(-4.0, 4.0), window.centre("m1")] {
        window.click_at(at);
        assert!(window.draws("How A gets 40.0"));
    }
    let on_link = window.on_link("m1", "A", 0.5);
    window.drag(on_link, on_link + vec2(6.0, 14.0));
    assert_eq!(window.edits(), [""; 0]);
}

#[test]
fn undoing_many_newcomers_brings_the_rest_back_to_their_size() {
    let mut window = Window::open("hidden-liar");
    let places = window.geometry().centres.clone();
    window.click("Build");
    window.fill("How many", "40");
    window.click("Inject");
    assert_ne!(window.centre("A"), places[window.agent("A")]);
    window.run(Command::Undo);
    window.settle();
    assert_eq!(window.geometry().centres, places);
}
