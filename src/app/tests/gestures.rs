use super::*;
use crate::app::canvas::MoveCamera;
use crate::picture::RunKind;
use crate::view::Selection;

/// Makes a gesture in the hidden-liar scene, and checks its edits and that one undo takes them all back.
fn check(gesture: impl Fn(&mut Window), expected: &[&str]) {
    let mut window = Window::open("hidden-liar");
    let before = window.scene();
    gesture(&mut window);
    assert_eq!(window.edits(), expected.iter().map(|edit| format!("0: {edit}")).collect::<Vec<_>>());
    assert!(expected.is_empty() == (window.scene() == before));
    window.control(Key::Z);
    assert_eq!(window.scene(), before);
}

#[test]
fn a_drag_from_a_rim_makes_a_link() {
    check(|it| it.drag(it.rim("m1"), it.centre("A")), &["Link m1 → A"]);
    check(|it| it.drag(it.rim("m1"), it.empty_space()), &[]);
    check(|it| it.drag(it.rim("m2"), it.centre("A")), &[]);
}

#[test]
fn either_end_of_a_link_can_be_rewired_or_dropped() {
    check(|it| it.drag(it.on_link("m1", "m2", 0.97), it.centre("B")), &["Cut m1 → m2", "Link m1 → B"]);
    check(|it| it.drag(it.on_link("m2", "A", 0.12), it.centre("m1")), &["Cut m2 → A", "Link m1 → A"]);
    check(|it| it.drag(it.on_link("m2", "B", 0.9), it.empty_space()), &["Cut m2 → B"]);
    check(|it| it.drag(it.on_link("m2", "B", 0.9), it.centre("B")), &[]);
}

#[test]
fn a_whole_drag_within_one_slow_frame_still_counts() {
    let quickly = |it: &mut Window| {
        let (from, to) = (it.rim("m1"), it.centre("B"));
        let button = |pos, pressed| Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        };
        it.harness.input_mut().events.extend([
            Event::PointerMoved(from),
            button(from, true),
            Event::PointerMoved(to),
            button(to, false),
        ]);
        it.settle();
    };
    check(quickly, &["Link m1 → B"]);
}

#[test]
fn escape_and_a_drop_on_a_panel_cancel_and_nothing_leaks_through_one() {
    let escaped = |it: &mut Window| {
        it.hold(it.rim("m1"), it.centre("A"));
        it.key(Key::Escape);
        it.release(it.centre("A"));
        it.key(Key::Escape);
        assert!(!it.has_quit());
    };
    check(escaped, &[]);
    check(|it| it.drag(it.on_link("m2", "B", 0.9), Pos2::new(1390.0, 1200.0)), &[]);
    let from_panel = |it: &mut Window| {
        let before = it.centre("A");
        it.drag(Pos2::new(1380.0, 1200.0), it.empty_space());
        assert_eq!(it.centre("A"), before);
    };
    check(from_panel, &[]);
}

#[test]
fn the_tools_link_cut_and_add() {
    let with = |tool: &'static str, gesture: fn(&mut Window)| {
        move |it: &mut Window| {
            it.click(tool);
            gesture(it);
        }
    };
    check(with("Link", |it| it.drag(it.centre("m1"), it.centre("A"))), &["Link m1 → A"]);
    check(with("Cut", |it| it.click_at(it.on_link("m2", "A", 0.5))), &["Cut m2 → A"]);
    let slice = |it: &mut Window| {
        it.drag(it.on_link("m2", "A", 0.4) - vec2(0.0, 40.0), it.on_link("m2", "B", 0.4) + vec2(0.0, 40.0))
    };
    check(with("Cut", slice), &["Cut m2 → A", "Cut m2 → B"]);
    check(with("+ Honest", |it| it.click_at(it.empty_space())), &["Add C, honest"]);
    check(with("+ Liar", |it| it.click_at(it.empty_space())), &["Add m3, a liar (Invert)"]);
}

#[test]
fn the_menu_reverses_turns_and_deletes() {
    let menu = |target: fn(&Window) -> Pos2, item: &'static str| {
        move |it: &mut Window| {
            it.right_click(target(it));
            it.click(item);
        }
    };
    check(menu(|it| it.on_link("m1", "m2", 0.5), "Reverse link"), &["Cut m1 → m2", "Link m2 → m1"]);
    check(menu(|it| it.centre("A"), "Turn into a liar"), &["Turn A into a liar (Invert)"]);
    check(menu(|it| it.centre("m2"), "Delete agent"), &["Delete m2"]);
    check(menu(Window::empty_space, "Add a liar here"), &["Add m3, a liar (Invert)"]);
}

#[test]
fn a_moved_agent_stays_put_through_layouts_and_the_move_can_be_undone() {
    let mut window = Window::open("welcome");
    let (before, target) = (window.scene(), window.empty_space());
    window.drag(window.centre("A"), target);
    assert!(window.centre("A").distance(target) < 0.5);
    let moved = window.scene();
    for layout in ["Lay out by forces", "Lay out as a ring"] {
        window.click("View");
        window.click(layout);
        assert_eq!(window.scene().placement.get("A"), moved.placement.get("A"));
        assert_ne!(window.scene().placement.get("B"), moved.placement.get("B"));
    }
    for _ in 0..3 {
        window.control(Key::Z);
    }
    assert_eq!(window.scene(), before);
}

#[test]
fn the_background_pans_and_the_wheel_zooms_about_the_pointer() {
    let mut window = Window::open("hidden-liar");
    let (a, b, space) = (window.centre("A"), window.centre("B"), window.empty_space());
    window.drag(space, space + vec2(-40.0, -20.0));
    assert!(window.centre("A").distance(a + vec2(-40.0, -20.0)) < 0.5);
    window.key(Key::F);
    window.send(Event::PointerMoved(a));
    window.send(Event::Zoom(1.5));
    assert!(
        window.centre("A").distance(a) < 0.5 && (window.centre("B").distance(a) / b.distance(a) - 1.5).abs() < 0.01
    );
}

#[test]
fn editing_the_past_keeps_a_ghost_and_reports_an_edit_that_no_longer_applies() {
    let mut window = Window::open("hidden-liar");
    window.click_at(window.on_plot(30, 0.7));
    window.drag(window.rim("m1"), window.centre("A"));
    window.drag(window.on_plot(30, 0.7), window.on_plot(10, 0.7));
    assert_eq!((window.round(), window.edits()), (10, vec!["30: Link m1 → A".to_owned()]));
    let late = window.get::<Engine>().history.milestones().t_max;
    window.drag(window.rim("m1"), window.centre("A"));
    assert!(window.says("1 later edit can no longer be made"));
    assert!(window.get::<Engine>().history.milestones().t_max < late);
    assert_eq!(window.curve(|kind| kind == RunKind::Ghost).unwrap().milestones().t_max, late);
    window.control(Key::Z);
    assert_eq!(window.scene().setup.last_edit(), Some(30));
}

#[test]
fn a_marker_can_be_moved_inspected_and_deleted() {
    let mut window = Window::open("hidden-liar");
    window.click_at(window.on_plot(20, 0.7));
    window.drag(window.rim("m1"), window.centre("A"));
    window.drag(window.on_plot(20, 0.0), window.on_plot(5, 0.0));
    assert_eq!((window.round(), window.edits()), (20, vec!["5: Link m1 → A".to_owned()]));
    window.click("Edits of round 5");
    assert!(window.says("Link m1 → A"));
    window.click("Delete");
    assert_eq!(window.edits(), [""; 0]);
}

#[test]
fn keys_move_through_time_and_play_follows_the_clock_not_the_frames() {
    let mut window = Window::open("welcome");
    for (key, round) in [(Key::ArrowRight, 1), (Key::End, 60), (Key::ArrowLeft, 59), (Key::Home, 0)] {
        window.key(key);
        assert_eq!(window.round(), round, "{key:?}");
    }
    for frames in [5, 120] {
        let mut playback = Playback::default();
        playback.is_playing = true;
        for _ in 0..2 * frames {
            playback.advance(1.0 / f64::from(frames));
        }
        assert_eq!(playback.round(), 8, "two seconds at {frames} frames a second");
    }
}

#[test]
fn an_agent_that_vanishes_in_mid_drag_ends_the_gesture() {
    let mut window = Window::open("hidden-liar");
    window.click_at(window.centre("m1"));
    assert_eq!(window.view().selection, Selection::Agent("m1".into()));
    let target = window.centre("A");
    window.hold(window.rim("m1"), target);
    window.key(Key::Delete);
    window.release(target);
    assert_eq!(window.edits(), ["0: Delete m1"]);
}

#[test]
fn a_drag_from_anywhere_within_the_rings_links_circles_and_diamonds_at_any_zoom() {
    for (sender, receiver) in [("m1", "A"), ("B", "m1")] {
        for zoom in [1.0, 0.5, 0.15, 0.07, 0.06] {
            let mut window = Window::open("hidden-liar");
            let middle = window.get::<CanvasCamera>().to.center();
            window.act(MoveCamera::Zoom { factor: zoom, about: middle });
            window.settle();
            let before = window.scene();
            for step in 0..10u8 {
                // B's incoming arrowheads lie above it and to its left.
                let angle = if sender == "B" { 0.2 * f32::from(step) } else { 0.9 * f32::from(step) };
                let out = window.geometry().outer_ring(window.agent(sender)) * f32::from(step % 5) / 4.0;
                let miss = 1.15 * window.geometry().radius * f32::from(step % 3) / 2.0;
                let way = Vec2::angled(angle);
                window.drag(window.centre(sender) + way * out, window.centre(receiver) - way * miss);
                assert_eq!(window.edits(), [format!("0: Link {sender} → {receiver}")], "zoom {zoom}, step {step}");
                assert_eq!(window.scene().placement, before.placement);
                window.control(Key::Z);
            }
        }
    }
}

#[test]
fn an_agent_is_moved_from_anywhere_on_its_body_and_springs_back_from_another() {
    let mut window = Window::open("hidden-liar");
    for step in 0..8u8 {
        let grasp = Vec2::angled(0.785 * f32::from(step)) * 0.8 * window.geometry().radius;
        let target = window.centre("m1") + vec2(20.0, 15.0);
        window.drag(window.centre("m1") + grasp, target + grasp);
        assert!(window.centre("m1").distance(target) < 0.5 && window.edits().is_empty());
    }
    let home = window.centre("m2");
    window.hold(home, window.centre("A"));
    window.settle();
    assert!(window.draws("m2 → A exists already") && window.centre("m2") == home);
    window.release(window.centre("A"));
    assert!(window.centre("m2") == home && window.edits().is_empty());
}

#[test]
fn each_handle_of_a_link_picks_up_its_own_end() {
    let window = Window::open("welcome");
    let state = window.state().clone();
    let surface = crate::app::canvas::Surface { network: state.network(), geometry: window.geometry(), radio: None };
    for arrow in &window.geometry().arrows {
        for at_head in [true, false] {
            let expected = crate::app::canvas::Grip::Link { link: arrow.link, at_head };
            assert_eq!(surface.grip(surface.end_handle(arrow, at_head)), expected);
        }
    }
}

#[test]
fn a_double_click_renames_and_the_run_stays_the_same() {
    let mut window = Window::open("welcome");
    window.key(Key::End);
    let before = window.state().clone();
    let at = window.centre("A");
    let double_click = |window: &mut Window| {
        window.send(Event::PointerMoved(at));
        for pressed in [true, false, true, false] {
            window.send(Event::PointerButton {
                pos: at,
                button: PointerButton::Primary,
                pressed,
                modifiers: Modifiers::NONE,
            });
        }
        window.settle();
    };
    double_click(&mut window);
    window.send(Event::Text("B".into()));
    window.key(Key::Enter);
    assert!(window.says("There is already an agent called"));
    window.send(Event::Text("Zoe".into()));
    window.key(Key::Enter);
    assert!(window.centre("Zoe") == at && window.view().ghost.is_none());
    assert!(window.state().same_state(&before));

    double_click(&mut window);
    window.send(Event::Text("Nobody".into()));
    window.key(Key::Escape);
    assert_eq!(window.document().undo_name(), Some("Rename A to Zoe"));
}

#[test]
fn a_drag_ends_with_the_button_even_where_a_key_has_hidden_its_panel_or_replaced_its_scene() {
    let mut window = Window::open("welcome");
    let to = window.on_plot(20, 0.7);
    window.hold(window.on_plot(10, 0.7), to);
    window.key(Key::H);
    window.release(to);
    window.key(Key::Space);
    window.until(|it| it.round() > 21);

    let mut window = Window::open("hidden-liar");
    let to = window.empty_space();
    window.hold(window.centre("A"), to);
    window.act(crate::app::document::OpenScene(LoadedScene::builtin("broken-ring").unwrap()));
    window.release(to);
    assert!(!window.document().is_modified());
}

#[test]
fn undo_during_a_slow_layout_keeps_the_way_to_redo() {
    let mut window = Window::open("erdos-renyi-40-60");
    window.run(Command::InjectLiar);
    window.run(Command::Arrange(crate::network::layout::Layout::Force));
    window.run(Command::Undo);
    window.settle();
    assert!(window.can(Command::Redo));
}
