//! Work outlasts a crash, a slip of the hand, and what other programs do to its file.

use std::fs;

use super::round_trips::Session;
use super::*;
use crate::app::open_and_save::{AbandonedWork, OfferNewestWork, QuitUnasked};
use crate::app::present::ScriptAction;
use crate::app::record::Recording;
use crate::scene::Step;

impl Session {
    /// Starts a window after a crash that has left edits of pages 2, 3 and 5 of a lesson.
    pub fn with_three_pieces_to_recover() -> Self {
        let mut crashed = Self::open("lesson-4");
        for (page, receiver) in [(2, "A"), (3, "B"), (5, "A")] {
            crashed.window.act(crate::app::present::ScriptAction::ShowPage(page));
            crashed.window.settle();
            crashed.window.drag(crashed.window.rim("m1"), crashed.window.centre(receiver));
            crashed.recovery_files();
        }
        crashed.killed_and_restarted()
    }
}

#[test]
fn all_abandoned_work_is_listed_by_name_and_time_and_any_piece_can_be_recovered() {
    let Session { mut window, home: _home } = Session::with_three_pieces_to_recover();
    let mut names: Vec<String> = window.get::<AbandonedWork>().iter().map(|work| work.name.clone()).collect();
    assert!(names.iter().all(|name| window.draws(name)) && window.draws("3 hours ago"));
    let oldest = names[0].clone();
    names.sort();
    assert_eq!(names, [2, 3, 5].map(|page| format!("“4. The hidden liar” (page {page})")));
    window.click(&format!("Recover {oldest}"));
    assert!(oldest.contains(&format!("page {}", window.page())) && window.get::<AbandonedWork>().len() == 2);
}

#[test]
fn a_double_click_discards_one_piece_and_that_can_be_brought_back() {
    let mut session = Session::with_three_pieces_to_recover();
    let newest = session.window.get::<AbandonedWork>()[2].name.clone();
    let button = session.window.harness.get_by_label("Discard it").rect().center();
    for is_pressed in [true, false, true, false] {
        let modifiers = Modifiers::NONE;
        session.window.send(Event::PointerButton {
            pos: button,
            button: PointerButton::Primary,
            pressed: is_pressed,
            modifiers,
        });
    }
    assert_eq!((session.window.get::<AbandonedWork>().len(), session.recovery_files().len()), (2, 2));
    session.window.key(Key::Escape);
    for label in ["File", "Bring back", &format!("{newest}, discarded")] {
        session.window.click(label);
    }
    assert_eq!((session.window.edits().len(), session.recovery_files().len()), (1, 3));
}

#[test]
fn changes_that_were_discarded_in_answer_to_the_question_can_be_brought_back() {
    let mut window = Window::open("hidden-liar");
    window.expose_the_liar();
    window.seek(7);
    let left = window.on_screen();
    window.control(Key::N);
    for label in ["Discard", "File", "Bring back", "”, discarded"] {
        window.click(label);
    }
    assert_eq!(window.on_screen(), left);
    assert!(window.document().is_modified());
}

#[test]
fn work_that_is_put_off_leaves_the_screen_and_stays_on_disk_and_in_the_menu() {
    let mut session = Session::with_three_pieces_to_recover();
    session.window.click("Later");
    assert!(!session.window.says("unsaved work") && session.recovery_files().len() == 3);
    for label in ["File", "Bring back", "(page 3), 3 hours ago"] {
        session.window.click(label);
    }
    assert_eq!(session.window.page(), 3);
}

#[test]
fn the_offer_shows_while_an_agent_is_followed_embedded_and_at_the_start_of_a_talk() {
    let Session { mut window, home: _home } = Session::with_three_pieces_to_recover();
    window.run(Command::Follow);
    for is_embedded in [true, false] {
        window.get_mut::<Workspace>().is_embedded = is_embedded;
        window.settle();
        assert!(window.says("Discard it"));
    }
    window.run(Command::Present);
    window.act(OfferNewestWork);
    window.settle();
    window.click("Bring back");
    assert!(window.get::<Workspace>().is_presenting && window.edits().len() == 1);
}

#[test]
fn a_recovery_file_of_an_earlier_release_is_recovered() {
    let home = tempfile::tempdir().unwrap();
    fs::create_dir(home.path().join("recovery")).unwrap();
    let scene = include_str!("../../../tests/frozen/left-lesson.ron");
    fs::write(home.path().join("recovery/1-1-0.ron"), format!("// Unsaved changes to null\n{scene}")).unwrap();
    let Session { mut window, home: _home } = Session::at_home(LoadedScene::blank().unwrap().into(), home);
    window.click("Recover");
    assert!(window.edits().len() == 1 && window.round() == 30 && window.says("Start the lesson"));
}

#[test]
fn a_scene_whose_file_is_deleted_or_emptied_is_not_dropped_unasked() {
    let harms: [fn(&std::path::Path); 2] = [|path| fs::remove_file(path).unwrap(), |path| fs::write(path, "").unwrap()];
    for (harm, key) in harms.into_iter().flat_map(|harm| [(harm, Key::N), (harm, Key::Q)]) {
        let mut session = Session::open("hidden-liar");
        let path = session.home.path().join("mine.ron");
        session.window.expose_the_liar();
        session.window.save_as(&path);
        harm(&path);
        // The key comes before the watcher has looked.
        session.window.harness.key_press_modifiers(Modifiers::COMMAND, key);
        session.window.harness.run_steps(3);
        assert!(session.window.says("this may be the only copy"));
        assert!(session.recovery_files().len() == 1 && session.window.title().starts_with('*'));
        session.window.click("Save");
        assert!(!session.window.says("moved or emptied"));
        assert_eq!(Scene::read(&path).unwrap().setup.events.len(), 1);
        assert!(session.window.has_quit() || session.window.scene().title == "Untitled");
        assert!(session.recovery_files().is_empty());
    }
}

#[test]
fn a_recording_and_the_unsaved_script_that_it_would_replace_both_outlast_a_kill_and_a_signal() {
    for is_signalled in [false, true] {
        let mut session = Session::open("hidden-liar");
        let window = &mut session.window;
        window.key(Key::F6);
        window.fill("Caption", "First take");
        window.key(Key::F6);
        window.key(Key::Escape);
        window.key(Key::F6);
        window.fill("Caption", "Second take");
        window.expose_the_liar();
        if is_signalled {
            window.act(QuitUnasked);
        }
        let captions =
            |scene: Scene| -> Vec<String> { scene.script.iter().flat_map(Step::texts).map(String::from).collect() };
        let mut kept: Vec<_> =
            session.recovery_files().iter().flat_map(|it| captions(Scene::read(it).unwrap())).collect();
        kept.sort();
        assert_eq!(kept, ["First take", "Second take"]);
        let Session { window: recovered, home: _home } = session.killed_and_recovered().unwrap();
        assert!(recovered.scene().script.iter().any(|step| step.edits().len() == 1));
        assert!(recovered.says("Your recording is back") && !recovered.get::<Recording>().is_on());
    }
}

#[test]
fn a_recording_of_a_lesson_s_page_comes_back_as_it_was_left_and_does_not_play() {
    let mut session = Session::open("lesson-4");
    session.window.key(Key::F6);
    session.window.act(ScriptAction::Prepare);
    session.window.settle();
    session.window.turn_page();
    assert!(session.window.get::<Recording>().is_on() && session.window.page() == 2);
    let Session { window: recovered, home: _home } = session.killed_and_recovered().unwrap();
    assert!(recovered.get::<ScriptPlayer>().playing.is_none());
}

#[test]
fn undo_says_that_it_has_taken_back_a_recording_and_presenter_mode_that_one_is_on() {
    let mut window = Window::open("hidden-liar");
    window.run(Command::Present);
    window.key(Key::F6);
    assert!(window.draws("● Recording"));
    window.key(Key::F6);
    window.control(Key::Z);
    assert!(window.scene().script.is_empty() && window.says("taken back the whole recording"));
    window.click("Redo");
    assert!(!window.scene().script.is_empty());
}

#[test]
fn enter_with_shift_leaves_the_keyboard_in_a_field_of_one_line() {
    let mut window = Window::open("hidden-liar");
    window.run(Command::WriteLesson);
    window.settle();
    window.harness.query_all_by_label("Title").last().unwrap().focus();
    window.settle();
    window.control(Key::A);
    window.send(Event::Text("One".into()));
    window.harness.key_press_modifiers(Modifiers::SHIFT, Key::Enter);
    window.harness.step();
    window.key(Key::P);
    window.send(Event::Text("p".into()));
    window.settle();
    assert!(window.scene().title == "Onep" && window.scene().pinned_runs.is_empty());
}
