//! Nothing that the user made is replaced or dropped without a question or a visible way back.

use std::fs;

use super::open_and_save::folders;
use super::*;
use crate::app::open_and_save::{PathChosen, Purpose};
use crate::app::platform::Workers;
use crate::app::record::exports::VideoChoices;
use crate::app::record::{Export, Exporting, Recording};
use crate::scene::builtin;

#[test]
fn saving_asks_before_it_replaces_what_another_program_wrote() {
    let home = tempfile::tempdir().unwrap();
    let path = home.path().join("scene.ron");
    let titled = |title: &str| Scene { title: title.into(), ..builtin::scene("hidden-liar").unwrap() };
    titled("ours").write(&path).unwrap();
    let mut window = Window::open(path.to_str().unwrap());
    window.expose_the_liar();
    titled("theirs").write(&path).unwrap();
    window.control(Key::S);
    assert!(window.says("Another program has changed scene.ron"));
    window.key(Key::Escape);
    window.control(Key::Q);
    window.key(Key::Enter);
    assert!(window.says("Another program has changed scene.ron") && !window.has_quit());
    window.key(Key::Enter);
    assert!(window.says("Save the scene") && Scene::read(&path).unwrap().title == "theirs");
    window.key(Key::Enter);
    window.click("Replace");
    assert!(Scene::read(&path).unwrap().title == "ours" && window.has_quit());
}

#[test]
fn a_change_that_drops_the_script_says_so_and_offers_it_back() {
    let mut window = Window::open("story");
    let before = window.scene();
    for label in ["Build", "Generate a network", "Generate"] {
        window.click(label);
    }
    assert!(window.says("has dropped the script") && window.scene().script.is_empty());
    window.click("Undo");
    assert_eq!(window.scene(), before);
    window.key(Key::F6);
    window.key(Key::F6);
    assert!(window.says("Record: that has dropped the script"));
}

#[test]
fn edits_in_a_lesson_are_put_aside_and_can_be_brought_back_from_any_later_page() {
    let home = tempfile::tempdir().unwrap();
    let open = || Window::with(LoadedScene::builtin("lesson-4").unwrap().into(), folders(home.path()));
    let mut window = open();
    window.turn_page();
    assert!(!window.says("put aside"));
    window.expose_the_liar();
    let edited = window.scene();
    window.key(Key::PageUp);
    assert!(window.says("Your edits are put aside") && window.edits().is_empty());
    assert!(window.title().starts_with('*'));
    window.click("Bring back");
    assert_eq!((window.scene(), window.page(), window.round()), (edited.clone(), 2, 30));

    while window.scene().title.starts_with('4') {
        window.key(Key::PageDown);
    }
    window.control(Key::Q);
    assert!(window.says("1 version put aside"));
    window.key(Key::Escape);
    for label in ["File", "Bring back", "4. The hidden liar, page 2"] {
        window.click(label);
    }
    assert!(window.scene().setup == edited.setup && window.document().is_modified());

    window.run(Command::PlayScript);
    window.settle();
    window.control(Key::Q);
    window.click("Discard");
    window.click("Keep");
    drop(window);
    let mut window = open();
    window.click("Recover");
    assert_eq!(window.scene().setup, edited.setup);
}

#[test]
fn a_pinned_run_is_unsaved_work_and_a_clicker_puts_it_aside() {
    let mut window = Window::open("hidden-liar");
    window.expose_the_liar();
    window.key(Key::P);
    window.control(Key::Z);
    window.control(Key::N);
    assert!(window.says("Save your changes?"));

    let mut window = Window::open("lesson-4");
    window.key(Key::P);
    while window.scene().title.starts_with('4') {
        assert_eq!(window.scene().pinned_runs.len(), 1);
        window.key(Key::PageDown);
    }
    window.click("Bring back");
    assert_eq!(window.scene().pinned_runs.len(), 1);
}

#[test]
fn quitting_asks_about_a_running_export_and_can_wait_for_it() {
    let home = tempfile::tempdir().unwrap();
    let mut window = Window::open("hidden-liar");
    let (release, held) = std::sync::mpsc::channel::<()>();
    let written = crate::video::Written { summary: String::new(), warnings: Vec::new() };
    let job = window.get::<Workers>().spawn("The export", async move |_| {
        let _ = held.recv();
        Ok(written)
    });
    window.get_mut::<Exporting>().job = Some(job);
    window.run(Command::Quit);
    window.harness.run_steps(3);
    assert!(window.says("An export is still running"));
    window.harness.key_press(Key::Enter);
    window.harness.run_steps(3);
    assert!(window.says("Exporting, and then quitting") && !window.has_quit());
    drop(release);
    window.until(|it| it.has_quit());

    let mut window = Window::open("hidden-liar");
    fs::write(home.path().join("frame-000000.png"), "mine").unwrap();
    let choices = VideoChoices {
        format: crate::video::Format::Frames,
        size: crate::video::Size::new(32, 32),
        fps: 1,
        ..VideoChoices::default()
    };
    let purpose = Purpose::Export(Export::Video(choices));
    window.act(PathChosen { purpose, path: home.path().into(), accepted: Vec::new() });
    window.settle();
    assert!(window.says("frame-000000.png exists already"));
}

#[test]
fn a_worker_that_panics_is_reported_and_the_scene_stays() {
    let mut window = Window::open("hidden-liar");
    window.expose_the_liar();
    let job = window.get::<Workers>().spawn("The export", async |_| panic!("out of ink"));
    window.get_mut::<Exporting>().job = Some(job);
    window.settle();
    assert!(window.says("The export stopped because of a fault in trustscope (out of ink)"));
    assert!(!window.says("Exporting") && window.edits().len() == 1);
}

#[test]
fn enter_takes_the_highlighted_button_of_every_dialog_and_escape_cancels() {
    let home = tempfile::tempdir().unwrap();
    fs::write(home.path().join("net.csv"), "a,b\nb,a\n").unwrap();
    let mut window = Window::open("hidden-liar");
    for key in [Key::Escape, Key::Enter] {
        window.key(Key::F1);
        window.key(key);
        assert!(!window.has_dialog());
        window.control(Key::O);
        window.fill("Path", &home.path().join("net.csv").to_string_lossy());
        assert!(window.says("Import net.csv"));
        window.key(key);
        assert!(!window.has_dialog());
        assert_eq!(window.scene().setup.start.len(), if key == Key::Enter { 2 } else { 4 });
    }
    window.key(Key::F7);
    window.key(Key::Enter);
    assert!(window.get::<Recording>().is_on());
}

#[test]
fn a_title_typed_in_a_lesson_and_a_run_that_is_unpinned_are_not_dropped() {
    let mut window = Window::open("lesson-4");
    window.key(Key::F9);
    for label in ["Build", "Seed and initial opinion"] {
        window.click(label);
    }
    window.click("Record…");
    window.fill("Title", "Mine");
    assert!(!window.says("Export to a file"), "the Enter was the field's alone");
    window.key(Key::F7);
    while !window.lesson().is_over() {
        window.key(Key::PageDown);
    }
    assert!(window.title().starts_with("*Mine"));

    let mut window = Window::open("hidden-liar");
    window.expose_the_liar();
    window.key(Key::P);
    window.control(Key::Z);
    for label in ["Compare", "Unpin"] {
        window.click(label);
    }
    assert!(window.says("has dropped a pinned run") && window.scene().pinned_runs.is_empty());
    window.click("Undo");
    window.click("Return");
    assert_eq!(window.edits(), ["0: Link m1 → A"]);
}
