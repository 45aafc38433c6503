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
    window.key(Key::F9);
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
    assert_eq!(window.edits(), ["0: Add m10, a liar (Invert)", "0: Link m10 → A"]);
    for label in ["Undo", "Next", "Step", "Colour by", "What one thinks", "More", "Hide the truth"] {
        window.click(label);
    }
    assert_eq!((window.edits().len(), window.page(), window.round()), (0, 2, 1));
    assert!(window.view().colouring == crate::scene::Colouring::BySelected && window.view().hides_truth());
    window.send(Event::PointerMoved(at));
    window.until(|it| !it.says("Inject a liar"));
    window.send(Event::PointerMoved(at + vec2(2.0, 0.0)));
    window.settle();
    assert!(window.get::<Workspace>().is_presenting);
    window.click("Leave");
    assert!(!window.get::<Workspace>().is_presenting);
}

#[test]
fn one_click_too_many_is_taken_back_but_no_lesson_is_entered_from_its_end() {
    let mut window = Window::open("lesson-2");
    window.key(Key::PageUp);
    assert!(window.scene().title.starts_with("2.") && window.page() == 1);
    while window.scene().title.starts_with("2.") {
        window.key(Key::PageDown);
    }
    window.key(Key::PageUp);
    assert!(window.scene().title.starts_with("2.") && window.lesson().is_over());
}

#[test]
fn undo_takes_back_the_users_edits_and_never_the_lessons_own() {
    let mut window = Window::open("lesson-4");
    while window.edits().is_empty() {
        window.turn_page();
    }
    let page = window.scene();
    window.run(Command::InjectLiar);
    window.key(Key::PageUp);
    window.click("Bring back my edits");
    for _ in 0..3 {
        window.control(Key::Z);
        assert_eq!(window.scene().setup, page.setup);
    }
    assert!(window.says("You have changed nothing on this page"));
}

#[test]
fn a_notice_covers_neither_the_network_nor_the_caption_while_presenting() {
    let mut window = Window::open("lesson-4");
    window.key(Key::F5);
    window.run(Command::InjectLiar);
    window.turn_page();
    let notice = window.harness.get_by_label_contains("Your edits are put aside").rect();
    let (_, caption) = window.drawn_texts().into_iter().find(|(text, _)| text.starts_with("They find m2")).unwrap();
    assert!(notice.top() > window.geometry().viewport.bottom() && notice.bottom() < caption.y, "{notice:?}");
    window.send(Event::PointerMoved(window.empty_space()));
    window.settle();
    let button = window.harness.get_by_label("Bring back").rect().center();
    window.send(Event::PointerMoved(button));
    // A rest that outlasts the bar.
    window.harness.run_steps(40);
    window.click_at(button);
    assert_eq!(window.edits().len(), 1);
}

#[test]
fn notices_move_nothing_and_cover_no_chart_and_one_of_them_covers_nothing_at_all() {
    for (scene, is_presenting) in [("lesson-4", true), ("story", true), ("welcome", true), ("welcome", false)] {
        let mut window = Window::open(scene);
        window.get_mut::<Workspace>().is_presenting = is_presenting;
        window.resize(vec2(1024.0, 768.0));
        let places = window.geometry().centres.clone();
        for count in 1..=3 {
            let warning = crate::error::Error::new(format!("Warning {count}: {}", "this is long, ".repeat(3)));
            window.get::<crate::app::platform::Workers>().report(warning);
            window.settle();
            assert_eq!(window.geometry().centres, places, "{scene}");
            let notices = window.harness.ctx.memory(|memory| memory.area_rect("notices")).unwrap();
            let plot = window.get::<TimelineState>().area;
            assert!(plot.is_none_or(|plot| !plot.expand(14.0).intersects(notices)), "{scene}: {count} cover the plot");
            if count > 1 {
                continue;
            }
            for (text, at) in window.drawn_texts() {
                let is_own = text.starts_with("Warning") || text == "Dismiss";
                assert!(is_own || !notices.contains(at + vec2(2.0, 8.0)), "{scene}: it covers {text}");
            }
            for (agent, &centre) in places.iter().enumerate() {
                assert!(notices.distance_to_pos(centre) > window.geometry().reach(agent), "{scene}: it covers {agent}");
            }
        }
    }
}

#[test]
fn revealing_the_truth_names_the_liars_by_the_numbers_that_the_class_saw() {
    let mut window = Window::open("hidden-liar");
    window.key(Key::H);
    let aliases = window.get::<crate::app::current_frame::CurrentFrame>().disguise.as_ref().unwrap().aliases.clone();
    let mut numbers = ["m1", "m2"].map(|liar| aliases[window.agent(liar)].clone());
    numbers.sort();
    window.key(Key::H);
    assert!(window.says(&format!("The liars were shown as numbers {} and {}.", numbers[0], numbers[1])));
}

#[test]
fn the_history_of_the_selected_link_is_worked_out_once_for_all_frames_of_a_round() {
    let mut window = Window::open("hidden-liar");
    window.run(Command::Present);
    window.act(ViewChange::Select(crate::view::Selection::Link("m2".into(), "A".into())));
    window.act(ViewChange::Show(crate::scene::Extra::Evidence));
    window.seek(40);
    let history = window.frame().link_log.clone().unwrap();
    window.harness.run_steps(5);
    assert!(Arc::ptr_eq(&history, window.frame().link_log.as_ref().unwrap()));
}
