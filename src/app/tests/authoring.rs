//! The script editor, and writing lessons and puzzles.

use std::fs;

use super::*;
use crate::app::authoring::{Editor, OpenScript};
use crate::app::open_and_save::SetAsideWork;
use crate::scene::{Goal, Step, builtin};
use crate::show::Show;

impl Window {
    pub(super) fn script(&self) -> Arc<Show> {
        self.get::<OpenScript>().show.clone().unwrap()
    }

    /// Where a second lies on the strip, this far above its foot.
    pub(super) fn on_strip(&self, time: f64, up: f32) -> Pos2 {
        let strip = self.harness.get_by_label("Strip").rect();
        let across = (time / self.script().seconds()) as f32 * (strip.width() - 68.0);
        strip.left_bottom() + vec2(62.0 + across, -up)
    }

    /// Replaces the text of a field of several lines, and leaves it.
    pub(super) fn write(&mut self, label: &str, text: &str) {
        self.harness.query_all_by_label(label).last().unwrap().focus();
        self.settle();
        self.control(Key::A);
        self.send(Event::Text(text.into()));
        self.key(Key::Escape);
    }

    pub(super) fn add_page(&mut self, caption: &str) {
        self.write("Caption of the next page", caption);
        self.click("Add page");
    }
}

const ON_STEPS: f32 = 30.0;
const ON_RULER: f32 = 88.0;

fn editing(steps: Vec<Step>) -> Window {
    let mut window = Window::of_scene(Scene { script: steps.into(), ..builtin::scene("hidden-liar").unwrap() });
    window.run(Command::EditScript);
    window.settle();
    window
}

#[test]
fn the_strip_scrubs_selects_moves_and_retimes_in_one_undo_step_each() {
    let original = vec![Step::Pause(2.0), Step::PlayTo(20), Step::Title("End".into(), String::new(), 2.0, None)];
    let mut window = editing(original.clone());
    window.drag(window.on_strip(1.0, ON_RULER), window.on_strip(4.48, ON_RULER));
    assert!(window.draws("Round 10") && window.get::<Editor>().selection.is_empty());

    window.drag(window.on_strip(1.0, ON_STEPS), window.on_strip(3.0, ON_STEPS));
    assert_eq!(window.get::<Editor>().selection, 0..2);
    window.click_at(window.on_strip(8.0, ON_STEPS));
    window.hold(window.on_strip(8.0, ON_STEPS), window.on_strip(0.2, ON_STEPS));
    window.key(Key::Escape);
    window.release(window.on_strip(0.2, ON_STEPS));
    assert_eq!(window.script().steps, original);
    window.drag(window.on_strip(8.0, ON_STEPS), window.on_strip(0.2, ON_STEPS));
    window.drag(window.on_strip(2.0, ON_STEPS), window.on_strip(1.0, ON_STEPS));
    assert_eq!(window.script().steps[0], Step::Title("End".into(), String::new(), 1.0, None));
    window.key(Key::Delete);
    assert_eq!(window.script().steps, original[..2]);

    for _ in 0..3 {
        window.control(Key::Z);
    }
    assert!(window.script().steps == original && !window.document().is_modified());
    window.key(Key::G);
    assert!(!window.document().is_modified(), "the canvas is out of sight");
}

#[test]
fn an_inserted_caption_is_typed_at_once_and_a_selection_exports_alone() {
    let home = tempfile::tempdir().unwrap();
    let mut window = editing(vec![Step::Pause(2.0), Step::PlayTo(8)]);
    window.click("Play to round 8");
    window.click("+ Caption");
    for letters in ["a<b", " holds"] {
        window.send(Event::Text(letters.into()));
    }
    window.key(Key::Escape);
    assert_eq!(window.script().captions(), [(2.0, 5.0, "a<b holds")]);
    assert_eq!(window.document().undo_name(), Some("Change step 2"));

    window.click("Play to round 8");
    window.click("Export…");
    window.click("PNG frames");
    window.fill("Width", "64");
    window.fill("Height", "36");
    window.fill("Frames/s", "2");
    window.click("Export only the selection, 0:02.0 to 0:04.0");
    window.fill("Path", &format!("{}/", home.path().display()));
    assert_eq!(fs::read_dir(home.path()).unwrap().count(), 4 + 2);
    let subtitles = fs::read_to_string(home.path().join("captions.vtt")).unwrap();
    assert_eq!(subtitles, "WEBVTT\n\n00:00:00.000 --> 00:00:02.000\na&lt;b holds\n\n");
}

#[test]
fn recording_from_here_replaces_the_rest() {
    let mut window = editing(vec![Step::PlayTo(8), Step::Caption("old".into()), Step::PlayTo(20)]);
    window.click_at(window.on_strip(1.0, ON_RULER));
    window.click("Record from here");
    window.click("Replace the rest");
    assert_eq!(window.round(), 4);
    window.expose_the_liar();
    window.click("Stop");
    let script = window.script();
    assert!(script.steps[0] == Step::PlayTo(4) && script.captions().is_empty() && window.says("Tidy up"));
    assert_eq!(script.stage_before(usize::MAX).scene.setup.events[0].round, 4);
    window.control(Key::Z);
    assert_eq!(window.script().captions().len(), 1);
}

#[test]
fn a_lesson_is_written_reordered_saved_and_leads_on_to_the_next() {
    let home = tempfile::tempdir().unwrap();
    builtin::scene("lesson-2").unwrap().write(&home.path().join("two.ron")).unwrap();
    let mut window = Window::open("hidden-liar");
    window.run(Command::WriteLesson);
    window.key(Key::Home);
    window.add_page("Is m1 found?");
    window.seek(10);
    window.expose_the_liar();
    window.seek(20);
    window.add_page("Now it is.");
    let seed = window.scene().setup.rules.seed;
    window.world().resource_scope(|_, mut document: bevy::prelude::Mut<OpenDocument>| {
        let mut scene = Scene::clone(document.scene());
        scene.setup.rules.seed = 99;
        document.change("Change the seed", scene);
    });
    window.add_page("Other luck.");
    window.click("3. Other luck.");
    window.click("Up");
    window.click("What follows");
    window.write("Next scene", "two");
    window.control(Key::S);
    window.fill("Path", &home.path().join("one.ron").to_string_lossy());
    assert!(window.get::<SetAsideWork>().is_empty());

    let mut window = Window::open(home.path().join("one.ron").to_str().unwrap());
    let mut seen = Vec::new();
    for _ in 0..3 {
        seen.push((
            window.lesson().caption().to_owned(),
            window.round(),
            window.scene().setup.rules.seed,
            window.edits().len(),
        ));
        window.turn_page();
    }
    let expected = [("Is m1 found?", 0, seed, 0), ("Other luck.", 20, 99, 1), ("Now it is.", 20, seed, 1)];
    assert_eq!(seen, expected.map(|(caption, round, seed, edits)| (caption.to_owned(), round, seed, edits)));
    assert!(window.scene().title.starts_with("2."));
    window.key(Key::PageUp);
    assert_eq!(window.lesson().caption(), "Now it is.");

    fs::remove_file(home.path().join("two.ron")).unwrap();
    window.key(Key::PageDown);
    assert!(window.says("The next scene is not there") && window.page() == 3);
}

#[test]
fn a_built_in_lesson_is_copied_and_going_to_a_page_puts_other_edits_aside() {
    let mut window = Window::open("lesson-4");
    window.run(Command::WriteLesson);
    window.settle();
    assert!(window.scene().title.starts_with("Copy of 4.") && window.document().is_modified());
    window.expose_the_liar();
    window.click("2. ");
    assert!(window.get::<SetAsideWork>().len() == 1 && window.says("put aside"));
    window.write(&format!("Page 2, in round {}", window.round()), "Mine");
    window.click("Try it");
    assert_eq!((window.page(), window.lesson().caption()), (2, "Mine"));
    window.control(Key::Z);
    assert!(window.get::<ScriptPlayer>().playing.is_none() || window.scene().texts().contains(&"Mine"));
}

#[test]
fn a_puzzle_is_made_in_a_form_and_starts_from_the_edited_network() {
    let mut window = Window::open("hidden-liar");
    window.expose_the_liar();
    window.run(Command::WriteLesson);
    window.settle();
    for label in ["Puzzle", "Make this a puzzle", "Hide one liar", "Cuts"] {
        window.click(label);
    }
    window.write("Clue", "Who hears m1?");
    let saved = Scene::parse(&window.scene().to_ron().unwrap()).unwrap();
    let puzzle = saved.puzzle.clone().unwrap();
    assert_eq!((puzzle.goal, puzzle.hint.as_str()), (Goal::Hide("m1".into()), "Who hears m1?"));
    assert!(saved.setup.events.is_empty() && window.says("Cuts: 0 of 1"));
    window.drag(window.on_link("m1", "A", 0.9), window.empty_space());
    assert!(window.says("Solved"));
}

#[test]
fn a_page_before_an_edit_does_not_give_it_away_and_a_cut_mistake_is_not_put_aside() {
    let mut window = Window::open("hidden-liar");
    window.run(Command::WriteLesson);
    window.seek(0);
    window.add_page("Before");
    window.seek(20);
    window.expose_the_liar();
    window.seek(30);
    window.add_page("After");
    window.seek(15);
    window.add_page("Between");
    window.click("3. Between");
    window.click("Up");
    let script = window.script();
    let has_edit =
        |page: &crate::show::Page| script.steps[page.steps.clone()].iter().any(|step| !step.edits().is_empty());
    assert_eq!(script.pages().iter().map(has_edit).collect::<Vec<_>>(), [false, false, true]);

    window.click("3. After");
    window.click("Delete");
    window.click("1. Before");
    assert!(window.get::<SetAsideWork>().is_empty() && window.edits().is_empty());
}
