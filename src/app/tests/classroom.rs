//! What a lecturer does around the pages: notes, the overview, other luck, two proposals, and the QR code.

use super::links::SITE;
use super::round_trips::Session;
use super::*;
use crate::network::Edit;

#[test]
fn a_key_shows_the_notes_and_presenting_begins_without_them() {
    let mut window = Window::open("lesson-4");
    assert!(!window.says("Usual mistake"));
    window.key(Key::J);
    assert!(window.says("since hearsay has worked so far"));
    window.turn_page();
    assert!(window.says("Blaming slowness"));
    window.key(Key::F5);
    assert!(!window.says("Usual mistake"));
    window.key(Key::J);
    assert!(window.says("Blaming slowness"));
}

#[test]
fn the_overview_goes_to_a_page_by_a_click_or_a_number_and_gives_no_answer_away() {
    let mut window = Window::open("lesson-9");
    window.key(Key::F5);
    window.key(Key::Y);
    assert!(window.draws("Where do they end?") && !window.draws("Nearly at 100"));
    window.click("Page 5");
    assert!(window.page() == 5 && !window.says("Page 5"));
    for (typed, page) in [("12", 12), ("3", 3), ("1 ", 1)] {
        window.key(Key::Y);
        window.type_numbers(typed);
        assert!(window.page() == page && !window.says("Page 5"), "{typed}");
    }
    assert!(window.frame().question.as_ref().unwrap().response.hands.is_empty(), "the number was no count of hands");
    window.key(Key::Y);
    assert!(window.draws("It would be") && !window.draws("Nearly at 100"), "the room has seen only one of them");
    window.key(Key::Escape);
    assert!(window.get::<Workspace>().is_presenting && !window.says("Page 5"));
}

#[test]
fn a_presenter_can_ask_whether_it_was_luck_on_any_page_and_the_next_page_withholds_again() {
    let mut window = Window::open("lesson-7");
    window.key(Key::F5);
    window.show_page(2);
    assert!(!window.can(Command::Experiments));
    window.run(Command::WasThatLuck);
    window.settle();
    assert!(window.draws("The run on the canvas: 20"));
    window.key(Key::PageDown);
    assert!(window.page() == 2 && window.can(Command::Experiments));
    window.turn_page();
    assert!(!window.can(Command::Experiments));
    window.run(Command::LiftSecrets);
    assert!(window.can(Command::Experiments));
    window.run(Command::Experiments);
    window.settle();
    assert!(window.says("has been changed") && !window.draws("The run on the canvas"), "this page has other hints");
}

#[test]
fn either_of_two_worlds_can_be_edited_and_each_keeps_its_side() {
    let mut session = Session::open("hidden-liar");
    let link_to = |receiver: &str| vec![Edit::AddLink("m1".into(), receiver.into())];
    let edits_of = |scene: &Scene| Vec::from_iter(scene.setup.events.iter().map(|event| event.edit.clone()));
    let worlds = |window: &Window| [edits_of(&window.scene()), edits_of(&window.view().beside.as_ref().unwrap().world)];
    let window = &mut session.window;
    window.key(Key::Home);
    window.expose_the_liar();
    window.key(Key::D);
    let side = window.geometry().viewport;
    window.click("Edit the other");
    assert!(!window.geometry().viewport.shrink(1.0).intersects(side));
    window.drag(window.rim("m1"), window.centre("B"));
    assert_eq!(worlds(window), [link_to("B"), link_to("A")]);

    window.control(Key::Z);
    window.control(Key::Z);
    assert_eq!((worlds(window), window.geometry().viewport), ([link_to("A"), Vec::new()], side));
    window.run(Command::Redo);
    window.run(Command::Redo);
    window.settle();
    let path = session.home.path().join("two.ron");
    for other in [session.killed_and_recovered().unwrap(), session.linked().unwrap(), session.saved_and_opened(&path)] {
        assert_eq!(worlds(&other.window), [link_to("B"), link_to("A")]);
        assert!(!other.window.view().beside.as_ref().unwrap().other_goes_first);
    }
}

#[test]
fn the_code_leads_to_the_page_and_a_link_that_is_too_long_is_offered_as_a_file() {
    let mut window = Window::open("lesson-4");
    window.show_page(5);
    window.expose_the_liar();
    window.key(Key::Q);
    window.send(Event::Text(SITE.into()));
    window.key(Key::Enter);
    assert!(window.says("QR code") && window.says(&format!("{SITE}#page=5&scene=lesson-4")));
    window.key(Key::PageDown);
    assert!(window.page() == 5 && !window.says(SITE), "a clicker first puts the code away");

    let mut window = Window::open("hidden-liar").with_site();
    window.expose_the_liar();
    window.key(Key::Q);
    assert!(window.says("too long to scan from a seat"));
    window.click("Save the file");
    assert!(window.has_dialog());
}

#[test]
fn both_proposals_come_back_after_a_page_is_turned() {
    let mut window = Window::open("lesson-4");
    window.key(Key::F5);
    window.show_page(5);
    window.expose_the_liar();
    window.key(Key::D);
    window.run(Command::SwapWorlds);
    window.settle();
    for receiver in [None, Some("B")] {
        if let Some(receiver) = receiver {
            window.drag(window.rim("m1"), window.centre(receiver));
        }
        let worlds = |window: &Window| (window.edits(), window.view().beside.as_ref().unwrap().world.setup.clone());
        let before = worlds(&window);
        window.key(Key::PageUp);
        window.click("Bring back");
        assert!(worlds(&window) == before && before.1.events.len() == 1, "{receiver:?}");
    }
}
