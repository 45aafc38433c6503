//! A curious student, who opens everything on every page.

use std::collections::BTreeSet;

use super::*;
use crate::app::present::ScriptAction;
use crate::scene::{Colouring, Extra, builtin};
use crate::view::Selection;

/// Holds a new link over its receiver, or a robot far from the others. Returns whether the note says what that would do
/// to the assumptions.
fn drag_note_tells(window: &mut Window) -> bool {
    let (from, to, headline) = if window.scene().setup.has_radio() {
        (window.centre("B"), window.geometry().viewport.right_bottom() - vec2(30.0, 90.0), "Release to move")
    } else {
        let is_linked = window.state().network().find_link("m1", "B").is_some();
        (window.centre("m1"), window.centre(if is_linked { "C" } else { "B" }), "Release to link")
    };
    window.hold(from, to);
    window.settle();
    assert!(window.draws(headline));
    let tells =
        window.drawn_texts().iter().any(|(text, _)| text.starts_with("Assumption 1") && text.contains(" will "));
    window.key(Key::Escape);
    window.release(to);
    tells
}

/// These words tell how the run will go.
const OUTCOME: [&str; 4] = ["Not guaranteed", "Rounds to fall", "All learned by", "Repair with"];
/// These are secret until the page shows the assumptions.
const FORECAST: [&str; 4] = ["Will they learn?", "No guarantee", "No honest agent hears", "cannot reach"];
/// These are secret unless the page shows the hops itself.
const HOPS: [&str; 2] = ["no path", "1 hop"];
const COMMANDS: [Command; 3] = [Command::Repair, Command::Toggle(Extra::CriticalLinks), Command::Experiments];

fn with_all_sections_open(lesson: &str) -> Window {
    let mut window = Window::open(lesson);
    // The sections must all fit, since what is scrolled out of sight is not drawn.
    window.harness.set_size(vec2(1400.0, 2600.0));
    window.until(|it| it.lesson().is_waiting());
    window.key(Key::F9);
    for label in ["How long will it take?", "How the truth spreads"] {
        window.click(label);
    }
    window
}

/// Asks about m1 as a curious student would, and returns those of the secret words that are drawn then.
fn pry(window: &mut Window) -> BTreeSet<&'static str> {
    window.act(ViewChange::Select(Selection::Opinion("A".into(), "m1".into())));
    window.act(ViewChange::KeepTopic(Selection::Nothing));
    window.act(ViewChange::ColourBy(Colouring::OfSelected));
    window.act(ViewChange::Show(Extra::Details));
    window.settle();
    [&OUTCOME[..], &FORECAST, &HOPS].concat().into_iter().filter(|words| window.draws(words)).collect()
}

/// Each page is pried into twice: within the lesson, and after leaving it there. The second time shows that the checks
/// of the first would notice a secret.
#[test]
fn no_page_of_any_lesson_gives_away_what_leaving_it_shows() {
    let mut kept_secret = BTreeSet::new();
    for lesson in builtin::ALL.iter().filter(|it| it.category == builtin::Category::Lesson) {
        let mut window = with_all_sections_open(lesson.name);
        let show = window.lesson().position.show.clone();
        for page in 1..window.lesson().page_count() {
            let place = format!("{}, page {page}", lesson.name);
            window.act(ScriptAction::Begin(show.clone()));
            window.act(ScriptAction::ShowPage(page));
            window.settle();
            let mut secrets = BTreeSet::from(OUTCOME);
            if !window.view().shows(Extra::Assumptions) {
                secrets.extend(FORECAST);
            }
            if !window.view().shows(Extra::Hops) {
                secrets.extend(HOPS);
            }
            let is_editable = !window.view().hides_truth();
            assert!(!is_editable || !drag_note_tells(&mut window), "{place}");
            assert!(COMMANDS.iter().all(|&command| !window.can(command)), "{place}");
            assert_eq!(&pry(&mut window) & &secrets, BTreeSet::new(), "{place}");

            window.act(ScriptAction::End);
            kept_secret.extend(&pry(&mut window) & &secrets);
            let applies = |command| command != Command::Repair || !show.scenes().any(|it| it.setup.has_radio());
            assert!(!is_editable || COMMANDS.iter().all(|&command| window.can(command) == applies(command)), "{place}");
        }
        window.act(ScriptAction::Begin(show.clone()));
        window.act(ScriptAction::ShowLastPageOf(show));
        window.settle();
        assert!(drag_note_tells(&mut window) && window.can(Command::Experiments), "{}", lesson.name);
    }
    assert_eq!(kept_secret, BTreeSet::from_iter([&OUTCOME[..], &FORECAST, &HOPS].concat()));
}

/// Returns which of the ways to the solution are open: the drag's note, the button, the mark and the menu's command.
fn ways_to_the_solution(scene: Scene) -> [bool; 4] {
    let mut window = Window::of_scene(scene);
    let note_tells = drag_note_tells(&mut window);
    let has_button = window.says("Repair with");
    window.key(Key::C);
    let is_marked = window.draws("Critical link");
    window.click("Edit");
    window.click("Repair");
    [note_tells, has_button, is_marked, !window.edits().is_empty()]
}

#[test]
fn a_puzzle_is_not_solved_by_a_menu_or_a_note() {
    let puzzle = builtin::scene("puzzle-restore").unwrap();
    assert_eq!(ways_to_the_solution(Scene { puzzle: None, ..puzzle.clone() }), [true; 4]);
    assert_eq!(ways_to_the_solution(puzzle), [false; 4]);
}

#[test]
fn a_puzzle_says_why_it_withholds_a_command_and_counts_every_edit() {
    let mut window = Window::open("puzzle-restore");
    window.key(Key::C);
    assert!(window.says("for you to work out"));
    window.expose_the_liar();
    assert!(window.says("New links: 1 of 3") && !window.can(Command::Fold));
}
