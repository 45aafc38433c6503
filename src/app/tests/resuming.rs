//! What was saved, recovered or linked opens as it was left, with its lesson, page and round.

use super::round_trips::Session;
use super::*;
use crate::app::authoring::Writer;
use crate::app::open_and_save::{Reading, SetAsideWork};
use crate::app::present::ScriptAction;
use crate::scene::{Ranked, Step, builtin};

const FROZEN: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/frozen");

impl Session {
    fn on_page(lesson: &str, page: usize) -> Self {
        let mut session = Self::open(lesson);
        session.window.act(ScriptAction::ShowPage(page));
        session.window.settle();
        session
    }

    /// Returns the windows that a crash, a link and a file lead to, once it is checked that they show the same.
    fn by_every_way(&mut self) -> [Self; 3] {
        let left = self.window.on_screen();
        let path = self.home.path().join("mine.ron");
        let others = [self.killed_and_recovered().unwrap(), self.linked().unwrap(), self.saved_and_opened(&path)];
        for other in &others {
            assert_eq!(other.window.on_screen(), left);
        }
        others
    }
}

#[test]
fn a_lesson_that_was_left_opens_with_its_edits_and_keeps_them_when_it_is_started() {
    let mut session = Session::on_page("lesson-4", 2);
    session.window.click("Leave");
    session.window.expose_the_liar();
    let [_, _, mut opened] = session.by_every_way();
    assert!(session.window.says("It opens as it is now, outside the lesson."));
    assert_eq!(opened.window.edits(), ["30: Link m1 → A"]);
    assert!(!opened.window.title().starts_with('*'));

    opened.window.click("Start the lesson");
    assert!(opened.window.edits().is_empty() && opened.window.says("Your edits are put aside"));
    opened.window.click("Bring back");
    assert_eq!(opened.window.edits(), ["30: Link m1 → A"]);
    assert!(!opened.window.get::<ScriptPlayer>().is_teaching(), "they were made on no page");
}

#[test]
fn a_file_of_an_earlier_release_gives_back_the_edits_made_outside_its_lesson() {
    let mut window = Window::open(&format!("{FROZEN}/left-lesson.ron"));
    assert_eq!((window.edits(), window.round()), (vec!["30: Link m1 → A".to_owned()], 30));
    window.click("Start the lesson");
    assert_eq!((window.page(), window.get::<SetAsideWork>().len()), (1, 1));

    // On its fifth page, the lesson asks for the very link that it then makes itself.
    let mut session = Session::on_page("lesson-4", 5);
    session.window.click("Leave");
    session.window.expose_the_liar();
    let path = session.home.path().join("without-bookmark.ron");
    session.window.scene().write(&path).unwrap();
    let opened = Window::open(path.to_str().unwrap());
    assert_eq!((opened.page(), opened.edits()), (6, vec!["30: Link m1 → A".to_owned()]));
}

#[test]
fn a_released_bookmark_opens_as_it_always_has() {
    let mut window = Window::open(&format!("{FROZEN}/bookmarked.ron"));
    assert_eq!((window.page(), window.round(), window.edits()), (2, 31, vec!["30: Link m1 → A".to_owned()]));
    assert_eq!(window.view().following.as_ref().map(|following| &*following.agent), Some("A"));
    window.control(Key::Z);
    assert!(window.edits().is_empty());
}

#[test]
fn an_edited_page_comes_back_in_its_lesson_with_undo_and_the_next_lesson() {
    let mut session = Session::on_page("lesson-4", 5);
    session.window.expose_the_liar();
    session.window.key(Key::ArrowRight);
    for Session { mut window, home: _home } in session.by_every_way() {
        window.get_mut::<Workspace>().is_embedded = true;
        assert_eq!((window.page(), window.edits().len()), (5, 1));
        window.control(Key::Z);
        assert!(window.edits().is_empty() && !window.can(Command::Undo));
        while window.scene().title.starts_with('4') {
            window.key(Key::PageDown);
            assert!(!window.has_dialog());
        }
        assert!(window.scene().title.starts_with('5'));
    }
    assert!(session.window.says("It opens on page 5."));
}

#[test]
fn a_seed_that_was_changed_on_one_page_leaves_the_other_pages_as_they_were() {
    let mut session = Session::on_page("lesson-4", 2);
    let seed = session.window.scene().setup.rules.seed;
    let mut scene = Scene::clone(&session.window.scene());
    scene.setup.rules.seed += 1;
    session.window.get_mut::<OpenDocument>().change("Change the seed", scene);
    session.window.settle();
    for mut other in session.by_every_way() {
        other.window.turn_page();
        assert_eq!(other.window.scene().setup.rules.seed, seed);
    }
}

#[test]
fn two_worlds_a_ranking_a_followed_agent_and_the_hidden_truth_come_back() {
    let commands = [Command::SideBySide, Command::Rank(Ranked::Cuts), Command::Follow, Command::HideTruth];
    for command in commands {
        let mut session = Session::open("hidden-liar");
        session.window.expose_the_liar();
        session.window.seek(3);
        let plain = session.window.on_screen();
        session.window.run(command);
        session.window.settle();
        assert_ne!(session.window.on_screen(), plain);
        session.window.run(Command::ZoomIn);
        session.window.settle();
        session.by_every_way();
    }
}

#[test]
fn a_page_that_was_halted_while_it_played_goes_on_from_there() {
    let mut session = Session::on_page("lesson-4", 1);
    session.window.harness.key_press(Key::PageDown);
    session.window.until(|window| window.round() >= 7);
    session.window.key(Key::Space);
    let mut opened = session.saved_and_opened(&session.home.path().join("mine.ron"));
    assert!(!opened.window.lesson().is_waiting());
    assert_eq!(opened.window.on_screen(), session.window.on_screen());
    opened.window.key(Key::Space);
    opened.window.until(|window| window.lesson().is_waiting());
    opened.window.settle();
    assert_eq!((opened.window.page(), opened.window.round()), (2, 30));
}

#[test]
fn an_attempt_at_a_puzzle_is_judged_as_before_and_can_be_undone_edit_by_edit() {
    let mut session = Session::open("puzzle-restore");
    for (sender, receiver) in [("C", "D"), ("F", "A"), ("m1", "B")] {
        session.window.drag(session.window.rim(sender), session.window.centre(receiver));
    }
    let mut scene = Scene::clone(&session.window.scene());
    scene.setup.rules.seed += 1;
    session.window.get_mut::<OpenDocument>().change("Change the seed", scene);
    session.window.settle();
    for Session { mut window, home: _home } in session.by_every_way() {
        assert!(window.says("must stay as they were"));
        window.control(Key::Z);
        assert!(window.says("Solved"));
        for left in (0..3).rev() {
            window.control(Key::Z);
            assert_eq!(window.edits().len(), left);
        }
        assert!(!window.can(Command::Undo));
    }
}

#[test]
fn the_caption_of_a_page_that_is_not_added_yet_is_unsaved_work() {
    let mut session = Session::open("hidden-liar");
    session.window.run(Command::WriteLesson);
    session.window.settle();
    session.window.write("Caption of the next page", "Who lies?");
    session.window.control(Key::Q);
    assert!(session.window.says("Save your changes?"));
    session.window.click("Cancel");
    let path = session.home.path().join("mine.ron");
    let recovered = session.killed_and_recovered().unwrap();
    let mut opened = session.saved_and_opened(&path);
    for (other, is_unsaved) in [(&recovered, true), (&opened, false)] {
        assert_eq!(other.window.get::<Writer>().caption, "Who lies?");
        assert!(other.window.says("Add page") && other.window.title().starts_with('*') == is_unsaved);
    }

    opened.window.click("Add page");
    let Session { window: for_the_class, home: _home } = opened.saved_and_opened(&path);
    assert!(opened.window.says("It opens at the start of the lesson."));
    assert!(for_the_class.lesson().caption() == "Who lies?" && !for_the_class.says("Add page"));
}

#[test]
fn a_written_lesson_carries_no_deleted_page_to_its_readers_and_a_puzzle_no_undone_solution() {
    let mut author = Session::open("hidden-liar");
    let path = author.home.path().join("mine.ron");
    author.window.run(Command::WriteLesson);
    author.window.settle();
    author.window.click("Add page");
    author.window.expose_the_liar();
    author.window.write("Caption of the next page", "Mended");
    for label in ["Add page", "2. Mended", "Delete"] {
        author.window.click(label);
    }
    let reader = author.saved_and_opened(&path);
    assert!(reader.window.lesson().page_count() == 1 && reader.window.get::<SetAsideWork>().is_empty());

    let mut author = Session::open("puzzle-restore");
    for (sender, receiver) in [("F", "A"), ("C", "D")] {
        author.window.drag(author.window.rim(sender), author.window.centre(receiver));
    }
    author.window.control(Key::Z);
    assert!(author.saved_and_opened(&path).window.view().ghost.is_none());
    assert!(author.window.says("It opens with this attempt"));
}

#[test]
fn edits_that_were_put_aside_come_back_on_their_page_from_another_scene() {
    let mut session = Session::on_page("lesson-4", 2);
    session.window.expose_the_liar();
    session.window.turn_page();
    let Session { window: mut recovered, home: _home } = session.killed_and_restarted();
    recovered.click("Recover");
    session.window.control(Key::N);
    for label in ["File", "Bring back", "4. The hidden liar, page 2"] {
        session.window.click(label);
    }
    for window in [&recovered, &session.window] {
        assert_eq!((window.page(), window.round(), window.edits()), (2, 30, vec!["30: Link m1 → A".to_owned()]));
    }
}

#[test]
fn the_next_file_of_a_course_is_read_in_the_background_and_begins_at_its_start() {
    let mut second = Session::on_page("lesson-4", 3);
    let folder = tempfile::tempdir().unwrap();
    second.window.save_as(&folder.path().join("second.ron"));
    let script = Arc::new(vec![Step::Caption("One".into()), Step::Wait, Step::Caption("Two".into()), Step::Wait]);
    let first = Scene { lesson: true, script, next: "second".into(), ..builtin::scene("welcome").unwrap() };
    first.write(&folder.path().join("first.ron")).unwrap();

    let Session { mut window, home: _home } = Session::open(folder.path().join("first.ron"));
    window.turn_page();
    for (key, title, page) in [(Key::PageUp, "Welcome", 1), (Key::PageDown, "4. The hidden liar", 1)] {
        window.act(ScriptAction::ShowPage(2));
        window.harness.key_press(Key::PageDown);
        window.harness.run_steps(3);
        assert!(window.get::<Reading>().is_under_way() && window.says("Cancel") && window.page() == 2);
        assert!(window.says("Opening the file"));
        window.key(key);
        assert_eq!((&*window.scene().title, window.page()), (title, page));
    }
}
