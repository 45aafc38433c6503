//! The focus moves in reading order, can be seen, and stays where it was.

use super::*;

impl Window {
    fn focused_region(&self) -> &str {
        &self.get::<Outline>().stop(self.get::<Focus>().control.unwrap()).unwrap().region
    }

    /// Returns whether the control with the focus is in sight, within a ring.
    fn shows_focus(&self) -> bool {
        let stop = self.get::<Outline>().stop(self.get::<Focus>().control.unwrap()).unwrap();
        let is_ring = |shape: &Shape| match shape {
            Shape::Rect(ring) => ring.stroke.width >= 2.0 && ring.rect.center().distance(stop.rect.center()) < 1.0,
            _ => false,
        };
        stop.in_sight.height() > 0.9 * stop.rect.height()
            && self.harness.output().shapes.iter().any(|it| is_ring(&it.shape))
    }
}

#[test]
fn tab_goes_through_a_lesson_as_it_is_read_and_shift_tab_goes_back() {
    let mut window = Window::open("lesson-4");
    window.show_page(3);
    let mut names = Vec::new();
    for _ in 0..window.get::<Outline>().reachable().count() {
        window.key(Key::Tab);
        names.push(window.focused().to_owned());
    }
    let in_order =
        ["File", "Help", "Present", "Record…", "Canvas", "It stays at 0", "At 1", "Leave", "Previous", "Next", "Play"];
    assert_eq!(names.iter().filter(|name| in_order.contains(&name.as_str())).collect::<Vec<_>>(), in_order);
    window.shift(Key::Tab);
    assert_eq!(window.focused(), names[names.len() - 2]);
}

#[test]
fn every_control_is_in_sight_and_ringed_when_tab_comes_to_it_and_passing_it_changes_nothing() {
    let mut window = Window::open("patrol");
    window.resize(vec2(1024.0, 600.0));
    window.type_keys("/A\n");
    for tab in ["Understand", "Build", "Compare"] {
        window.harness.get_by_label(tab).click_accesskit();
        window.settle();
        let headings = window
            .harness
            .query_all_by(|node| node.data().is_expanded() == Some(false) && node.data().has_popup().is_none());
        for heading in headings {
            heading.click_accesskit();
        }
        window.settle();
        for _ in 0..window.get::<Outline>().reachable().count() {
            window.key(Key::Tab);
            assert!(window.shows_focus(), "{tab}: {}", window.focused());
            assert_eq!(window.document().undo_name(), None, "Tab has changed the scene before {}", window.focused());
        }
    }
}

#[test]
fn one_key_goes_from_region_to_region() {
    for mut window in [Window::open("puzzle-restore"), Window::open("puzzle-restore").with_screen_reader()] {
        for (region, first) in [
            ("Menus", "File"),
            ("Slide", "Canvas"),
            ("Task", "Clue"),
            ("Time", "Play"),
            ("Side", ""),
            ("Menus", "File"),
        ] {
            window.key(Key::F4);
            assert!(window.focused_region() == region && window.focused().starts_with(first), "{}", window.focused());
        }
    }
}

#[test]
fn the_arrows_stay_within_a_list_and_a_choice_returns_to_it() {
    let mut window = Window::open("hidden-liar");
    window.click("Build");
    window.click("Links and agents");
    window.tab_to("Sender");
    window.key(Key::Enter);
    assert_eq!(window.focused(), "A");
    for name in ["B", "m1", "m2", "A", "B", "m1"] {
        window.key(Key::ArrowDown);
        assert_eq!(window.focused(), name);
    }
    window.key(Key::Enter);
    assert_eq!(window.focused(), "Sender");
    assert_eq!(window.harness.get_by_label("Sender").value().as_deref(), Some("m1"));
}

#[test]
fn the_focus_comes_back_from_a_submenu_a_menu_and_a_dialog() {
    let mut window = Window::open("hidden-liar");
    window.tab_to("View");
    window.key(Key::Enter);
    window.tab_to("Accessibility");
    window.key(Key::ArrowRight);
    assert!(window.focused().starts_with("Describe in words"));
    window.key(Key::ArrowLeft);
    assert!(window.focused().starts_with("Accessibility"));
    window.key(Key::Escape);
    assert_eq!(window.focused(), "View");

    // egui measures a dialog for a frame when it first opens, but not the second time.
    for _ in 0..2 {
        window.key(Key::Enter);
        window.tab_to("Accessibility");
        window.key(Key::Enter);
        window.key(Key::Enter);
        assert!(window.has_dialog() && !window.get::<Focus>().in_popup);
        assert!(window.focused().starts_with("Round 0."));
        window.key(Key::ArrowDown);
        assert!(window.focused().starts_with("4 agents and 5 links"));
        window.key(Key::Escape);
        assert_eq!((window.has_dialog(), window.focused()), (false, "View"));
    }
}

#[test]
fn nothing_behind_a_dialog_can_be_pressed() {
    let mut window = Window::open("hidden-liar");
    let step = window.get::<Outline>().stops.iter().find(|stop| stop.name == "Step").unwrap().id;
    window.run(Command::Describe);
    window.settle();
    window.send(crate::app::platform::action_request(step.accesskit_id(), bevy_egui::egui::accesskit::Action::Click));
    window.settle();
    assert_eq!(window.round(), 0);
}

#[test]
fn enter_on_next_goes_through_a_lesson_and_a_button_that_is_used_up_keeps_the_focus() {
    let mut window = Window::open("lesson-4");
    window.tab_to("Next");
    while window.page() < 6 || !window.lesson().is_waiting() {
        window.key(Key::Enter);
        assert!(["Next", "Skip"].contains(&window.focused()), "{} on page {}", window.focused(), window.page());
    }
    window.shift(Key::Tab);
    for _ in 0..7 {
        window.key(Key::Enter);
    }
    assert_eq!((window.page(), window.focused()), (1, "Previous"));

    let mut window = Window::open("puzzle-restore");
    window.type_keys("/c\nl/d\n");
    window.tab_to("Undo");
    window.key(Key::Enter);
    assert_eq!((window.can(Command::Undo), window.focused()), (false, "Undo"));
    window.key(Key::Escape);
    assert_eq!(window.focused(), "");
}

#[test]
fn after_esc_the_keys_are_free_and_tab_goes_on_from_where_it_was() {
    let mut window = Window::open("hidden-liar");
    window.tab_to("Step");
    window.key(Key::Escape);
    window.key(Key::ArrowRight);
    assert_eq!((window.focused(), window.round()), ("", 1));
    window.key(Key::Tab);
    assert_eq!(window.focused(), "Restart");
}

#[test]
fn tab_brings_up_the_presenter_s_bar() {
    let mut window = Window::open("lesson-4");
    window.run(Command::Present);
    window.settle();
    assert!(!window.says("Inject a liar"));
    window.key(Key::Tab);
    window.tab_to("Leave");
    window.key(Key::Enter);
    assert!(!window.get::<Workspace>().is_presenting);
}

#[test]
fn the_focus_goes_to_the_region_that_comes_in_place_of_its_own() {
    let mut window = Window::open("hidden-liar");
    window.key(Key::W);
    window.tab_to("Stop following");
    window.key(Key::Enter);
    assert_eq!(window.focused_region(), "Side");
}

#[test]
fn shift_counts_even_if_it_is_let_go_within_the_same_frame() {
    let mut window = Window::open("hidden-liar");
    window.tab_to("Timeline");
    let (key, modifiers) = (Key::ArrowRight, Modifiers::SHIFT);
    window.send(Event::Key { key, physical_key: None, pressed: true, repeat: false, modifiers });
    window.settle();
    assert_eq!(window.round(), 10);
}
