//! A curious student, who opens everything on every page.

use super::*;
use crate::app::canvas::ShowsCritical;
use crate::picture::Selection;
use crate::scene::{Colouring, Extra, builtin};

/// Holds a new link over its receiver, and returns whether the note says what it would do to the assumptions.
fn drag_note_tells(window: &mut Window) -> bool {
    let (from, to) = (window.centre("m1"), window.centre("B"));
    let is_linked = window.scene().setup.network_at(window.round()).find_link("m1", "B").is_some();
    let to = if is_linked { window.centre("C") } else { to };
    window.hold(from, to);
    window.settle();
    assert!(window.draws("Release to link"));
    let tells =
        window.drawn_texts().iter().any(|(text, _)| text.starts_with("Assumption 1") && text.contains(" will "));
    window.key(Key::Escape);
    window.release(to);
    tells
}

#[test]
fn no_page_of_any_lesson_gives_away_what_is_to_come() {
    for lesson in builtin::ALL.iter().filter(|it| it.category == builtin::Category::Lesson) {
        let mut window = Window::open(lesson.name);
        window.until(|it| it.lesson().is_waiting());
        window.settle();
        for label in ["How long will it take?", "How the truth spreads"] {
            window.click(label);
        }
        while !window.lesson().is_over() {
            let place = format!("{}, page {}", lesson.name, window.page());
            let own_look = window.get::<Viewing>().0.clone();
            assert!(!drag_note_tells(&mut window), "{place}");
            for command in [Command::Repair, Command::ShowCritical, Command::Experiments] {
                assert!(!window.can(command), "{place}: {command:?}");
            }
            window.get_mut::<Viewing>().selection = Selection::Opinion("A".into(), "m1".into());
            window.get_mut::<Viewing>().colouring = Colouring::OfSelected;
            window.key(Key::F7);
            let mut secrets = vec!["Not guaranteed", "Rounds to fall", "All learned by", "Repair with", "Caption: "];
            if !own_look.shows(Extra::Assumptions) {
                secrets.extend(["Will they learn?", "No guarantee", "Nobody observes", "cannot reach"]);
            }
            if own_look.selection != Selection::Agent("m1".into()) {
                secrets.extend(["no path", "· 1 hop"]);
            }
            for secret in secrets {
                assert!(!window.draws(secret), "{place}: {secret}");
            }
            window.key(Key::F7);
            window.turn_page();
        }
        assert!(drag_note_tells(&mut window) && window.can(Command::Experiments), "{}", lesson.name);
    }
}

#[test]
fn a_puzzle_is_not_solved_by_a_menu_or_a_note() {
    let mut window = Window::open("puzzle-restore");
    assert!(!drag_note_tells(&mut window) && !window.says("Repair with"));
    window.click("Edit");
    window.click("Repair");
    window.key(Key::Escape);
    window.key(Key::C);
    assert!(window.edits().is_empty() && !window.get::<ShowsCritical>().0 && window.says("for you to work out"));
    window.expose_the_liar();
    assert!(window.says("New links: 1 of 3") && !window.can(Command::Fold));
}
