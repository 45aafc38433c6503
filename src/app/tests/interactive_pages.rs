//! Scenes and courses in one HTML file: out of the window, back into it, and within the page itself.

use std::fs;
use std::path::Path;

use super::round_trips::Session;
use super::*;
use crate::app::open_and_save::{CarryCourse, OpenAddress, OpenFile, ReadFile, SetAsideWork};
use crate::scene::{Course, builtin};
use crate::testing::page_program;

const FILE: &str = "file:///home/student/course.html";

fn lesson(title: &str, next: &str) -> Scene {
    Scene { title: title.into(), next: next.into(), ..builtin::scene("lesson-4").unwrap() }
}

impl Window {
    fn export_page_by_menu(&mut self) {
        for label in ["File", "Export ⏵", "Interactive page…"] {
            self.click(label);
        }
    }

    fn go_to_next_scene(&mut self) {
        self.run(Command::NextScene);
        self.settle();
    }

    /// Returns a window that runs in an interactive page with two lessons, which is called by this fragment.
    fn in_page(fragment: &str) -> Self {
        let course = Course::of(&[("a.ron".into(), lesson("One", "b.ron")), ("b.ron".into(), lesson("Two", ""))]);
        let mut window = Self::open("welcome");
        window.act(CarryCourse(course.unwrap().to_json().unwrap()));
        window.act(OpenAddress(format!("{FILE}{fragment}")));
        window.settle();
        window
    }
}

#[test]
fn a_build_from_source_asks_once_for_the_program_and_refuses_another_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).to_string_lossy().into_owned();
    fs::write(path("trustscope.html"), page_program()).unwrap();
    fs::write(path("other.html"), "<!DOCTYPE html>").unwrap();
    let mut window = Window::open("hidden-liar");
    window.export_page_by_menu();
    assert!(window.says("scripts/package web"));
    window.click("Choose the file…");
    window.fill("Path", &path("other.html"));
    assert!(window.says("not the program for browsers"));
    window.fill("Path", &path("trustscope.html"));
    window.fill("Path", &path("first.html"));
    window.export_page_by_menu();
    window.fill("Path", &path("second"));
    assert_eq!(fs::read(path("first.html")).unwrap(), fs::read(path("second.html")).unwrap());

    fs::remove_file(path("trustscope.html")).unwrap();
    window.export_page_by_menu();
    assert!(window.says("is no longer there"));
}

#[test]
fn a_scene_comes_back_as_it_was_left_and_saving_it_spares_the_page() {
    let mut session = Session::open("hidden-liar");
    session.window.expose_the_liar();
    session.window.click("Step");
    let mut other = session.exported_and_opened().unwrap();
    assert_eq!(other.window.on_screen(), session.window.on_screen());
    assert!(session.window.document().is_modified(), "an export is no save");
    assert_eq!(other.window.get::<OpenFile>().path, None);
    other.window.control(Key::S);
    assert!(other.window.says("Save the scene"));
}

#[test]
fn a_lesson_begins_at_its_start_without_the_lecturers_experiments() {
    let mut session = Session::open("lesson-4");
    session.window.show_page(2);
    session.window.expose_the_liar();
    let other = session.exported_and_opened().unwrap();
    assert!(session.window.says("It opens at the start of the lesson."));
    assert_eq!((other.window.page(), other.window.edits().len()), (1, 0));
    assert!(other.window.get::<SetAsideWork>().is_empty());
}

#[test]
fn a_whole_course_goes_along_and_can_be_exported_again_without_its_files() {
    let folder = tempfile::tempdir().unwrap();
    lesson("One", "two").write(&folder.path().join("one.ron")).unwrap();
    lesson("Two", "lesson-9").write(&folder.path().join("two.ron")).unwrap();
    let mut session = Session::open(folder.path().join("one.ron"));
    let mut first_copy = session.exported_and_opened().unwrap();
    assert!(session.window.says("a course of 2 scenes"));
    fs::remove_file(folder.path().join("two.ron")).unwrap();
    assert!(session.exported_and_opened().is_none() && session.window.says("two.ron"));

    let mut window = first_copy.exported_and_opened().unwrap().window;
    window.go_to_next_scene();
    assert_eq!(window.scene().title, "Two");
    window.go_to_next_scene();
    assert_eq!(window.document().builtin, Some("lesson-9"));
}

#[test]
fn a_scene_of_ones_own_does_not_go_on_into_the_course_that_was_open_before() {
    let folder = tempfile::tempdir().unwrap();
    lesson("One", "two.ron").write(&folder.path().join("one.ron")).unwrap();
    lesson("Two", "").write(&folder.path().join("two.ron")).unwrap();
    let mut window = Session::open(folder.path().join("one.ron")).exported_and_opened().unwrap().window;
    fs::remove_file(folder.path().join("two.ron")).unwrap();
    window.act(ReadFile::Any(folder.path().join("one.ron")));
    window.settle();
    window.go_to_next_scene();
    assert!(window.says("The next scene is not there"));
}

#[test]
fn a_later_puzzle_that_was_saved_with_an_attempt_is_warned_of() {
    let folder = tempfile::tempdir().unwrap();
    lesson("One", "puzzle").write(&folder.path().join("one.ron")).unwrap();
    let mut puzzle = Window::open("puzzle-restore");
    puzzle.drag(puzzle.rim("C"), puzzle.centre("D"));
    puzzle.save_as(&folder.path().join("puzzle.ron"));
    let mut session = Session::open(folder.path().join("one.ron"));
    assert!(session.exported_and_opened().is_some() && session.window.says("opens with the attempt"));
}

#[test]
fn letters_that_a_page_lacks_are_warned_of() {
    let loaded = LoadedScene::new(lesson("東京", ""), crate::app::document::SceneSource::Nowhere);
    let mut session = Session::at_home(loaded.into(), tempfile::tempdir().unwrap());
    assert_eq!(session.exported_and_opened().unwrap().window.scene().title, "東京");
    assert!(session.window.says("may show boxes for"));
}

#[test]
fn a_page_opens_its_course_and_its_address_follows_through_it() {
    let mut window = Window::in_page("");
    assert_eq!((window.scene().title.as_str(), window.address()), ("One", format!("{FILE}#part=1&page=1")));
    window.go_to_next_scene();
    window.show_page(3);
    assert_eq!(window.address(), format!("{FILE}#part=2&page=3"));

    for (fragment, title, page) in [("#part=2&page=3", "Two", 3), ("#embed&page=2", "One", 2)] {
        let window = Window::in_page(fragment);
        assert_eq!((window.scene().title.as_str(), window.page()), (title, page));
    }
    assert_eq!(Window::in_page("#scene=lesson-2").document().builtin, Some("lesson-2"));
    assert!(Window::in_page("#part=3").says("no part 3, since it holds 2 scenes"));
}

#[test]
fn a_reader_who_has_strayed_finds_the_pages_own_lessons_in_the_menu() {
    let mut window = Window::in_page("#scene=lesson-2");
    window.click("Lessons");
    window.click("Two");
    assert_eq!((window.scene().title.as_str(), window.address()), ("Two", format!("{FILE}#part=2&page=1")));
    window.show_page(9);
    assert!(window.says("The end"));
}

#[test]
fn a_link_into_a_page_names_its_part_and_only_that_page_can_open_it() {
    let mut window = Window::in_page("#part=2&page=3");
    window.get_mut::<Settings>().site = Some(FILE.into());
    let link = window.copy_link().unwrap();
    assert_eq!(link, format!("{FILE}#page=3&part=2"));
    let mut elsewhere = Window::open("welcome");
    elsewhere.act(ReadFile::Link(link));
    elsewhere.settle();
    assert!(elsewhere.says("inside an interactive page"));
    assert!(window.with_site().copy_link().unwrap().contains("data="), "another site does not have the lesson");
}

#[test]
fn a_released_page_opens_as_it_always_has() {
    let mut window = Window::open("welcome");
    window.act(ReadFile::Any(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/frozen/course.html")));
    window.settle();
    assert_eq!((window.scene().title.as_str(), window.page()), ("Één </script>", 1));
    window.go_to_next_scene();
    assert_eq!(window.scene().title, "Two");
}
