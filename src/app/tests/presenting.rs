use super::*;

#[test]
fn arrows_turn_pages_while_presenting_and_shift_keeps_their_other_use() {
    let mut window = Window::open("lesson-1");
    window.key(Key::ArrowRight);
    assert_eq!((window.page(), window.round()), (1, 1));
    window.key(Key::F5);
    for (key, page) in [(Key::ArrowRight, 2), (Key::ArrowDown, 3), (Key::ArrowLeft, 2), (Key::ArrowUp, 1)] {
        window.key(key);
        assert_eq!((window.page(), window.round()), (page, 0), "{key:?}");
    }
    window.harness.key_press_modifiers(Modifiers::SHIFT, Key::ArrowRight);
    window.settle();
    assert_eq!((window.page(), window.round()), (1, 1));
    for is_blank in [true, false] {
        window.key(Key::B);
        assert_eq!(window.get::<Workspace>().is_blank, is_blank);
    }
}

#[test]
fn a_page_key_works_whatever_has_the_focus() {
    let mut window = Window::open("lesson-1");
    for label in ["Build", "Links and agents", "Name"] {
        window.click(label);
    }
    window.key(Key::PageDown);
    window.click("View");
    window.key(Key::PageDown);
    assert_eq!(window.page(), 3);
    window.key(Key::F5);
    window.send(Event::PointerMoved(window.harness.ctx.content_rect().center_bottom() - vec2(0.0, 3.0)));
    window.settle();
    window.harness.get_by_label("Step").focus();
    window.settle();
    window.key(Key::ArrowLeft);
    assert_eq!(window.page(), 2);
    window.click_at(window.centre("A"));
    window.key(Key::F2);
    assert!(window.says("New name"));
    window.key(Key::ArrowLeft);
    assert_eq!(window.page(), 1);
}

#[test]
fn the_bar_comes_with_the_pointer_and_answers_a_question_in_full_screen() {
    let mut window = Window::open("lesson-3");
    window.key(Key::F5);
    assert!(!window.says("Inject a liar"));
    let at = window.centre("A");
    window.click_at(at);
    assert!(window.says("Inject a liar") && window.centre("A") == at);
    window.click("Inject a liar");
    assert_eq!(window.edits(), ["0: Add m10, malicious (Invert)", "0: Link m10 → A"]);
    for label in ["Undo", "Next", "Step", "Colour by", "What one believes", "More", "Hide the truth"] {
        window.click(label);
    }
    assert_eq!((window.edits().len(), window.page(), window.round()), (0, 2, 1));
    assert!(
        window.get::<Viewing>().colouring == crate::scene::Colouring::BySelected
            && window.get::<Viewing>().knower.is_some()
    );
    window.send(Event::PointerMoved(at));
    window.until(|it| !it.says("Inject a liar"));
    window.send(Event::PointerMoved(at + vec2(2.0, 0.0)));
    window.settle();
    assert!(window.get::<Workspace>().is_presenting);
    window.click("Leave");
    assert!(!window.get::<Workspace>().is_presenting);
}
