//! The canvas, the plot, the matrix and the strip, worked with keys alone.

use super::*;
use crate::app::authoring::{Editor, OpenScript};
use crate::app::command::Tool;
use crate::scene::Guess;
use crate::view::Selection;

fn agent(name: &str) -> Selection {
    Selection::Agent(name.into())
}

fn link(sender: &str, receiver: &str) -> Selection {
    Selection::Link(sender.into(), receiver.into())
}

#[test]
fn nine_keys_mend_the_hidden_liar_on_every_kind_of_screen() {
    let arrangements: [fn(&mut Window); 5] = [
        |_| {},
        |window| window.run(Command::Present),
        |window| window.get_mut::<Workspace>().is_embedded = true,
        |window| window.resize(vec2(390.0, 750.0)),
        |window| window.run(Command::Follow),
    ];
    for arrange in arrangements {
        let mut window = Window::open("hidden-liar");
        arrange(&mut window);
        window.settle();
        window.type_keys("/m1\nl/a\n");
        assert_eq!(window.edits(), ["0: Link m1 → A"]);
        assert_eq!((*window.get::<Tool>(), window.view().colouring), (Tool::Select, Default::default()));
        window.control(Key::Z);
        assert!(window.edits().is_empty());
    }
}

#[test]
fn a_link_by_keys_has_the_note_and_the_future_of_a_drag_and_esc_backs_out_step_by_step() {
    let mut window = Window::open("hidden-liar");
    window.hold(window.rim("m1"), window.centre("A"));
    window.settle();
    let future = window.frame().preview.as_ref().unwrap().ending.clone().unwrap();
    window.key(Key::Escape);
    window.release(window.empty_space());

    window.type_keys("/m1\nla");
    assert!(window.draws("Enter to link m1 → A") && window.draws("Assumption 1.2 will hold again"));
    assert_eq!(window.frame().preview.as_ref().unwrap().ending, Some(future));
    window.key(Key::Escape);
    assert!(window.frame().preview.is_none() && window.edits().is_empty());
    assert_eq!(window.focused(), "Canvas");
    window.key(Key::Escape);
    assert_eq!((window.focused(), &window.view().selection), ("", &agent("m1")));
    window.key(Key::L);
    assert_eq!(*window.get::<Tool>(), Tool::Link);
}

#[test]
fn a_name_that_nobody_has_runs_no_command_and_changes_nothing() {
    let mut window = Window::open("hidden-liar");
    window.type_keys("/m1\nl/the x\n");
    assert!(window.draws("No other agent's name begins so"));
    for _ in 0..8 {
        window.key(Key::Backspace);
    }
    assert!(window.edits().is_empty() && !window.frame().is_playing && !window.view().hides_truth());
    window.type_keys("b\n");
    assert_eq!(window.edits(), ["0: Link m1 → B"]);
}

#[test]
fn without_the_focus_which_no_click_gives_the_arrows_step_and_turn_pages() {
    let mut window = Window::open("hidden-liar");
    window.type_keys("/a\n");
    window.click_at(window.centre("m1"));
    window.key(Key::ArrowRight);
    assert_eq!((window.focused(), window.round(), &window.view().selection), ("", 1, &agent("m1")));

    let mut window = Window::open("lesson-4");
    window.run(Command::Present);
    window.settle();
    window.click_at(window.centre("m1"));
    window.key(Key::ArrowRight);
    assert_eq!(window.page(), 2);
}

#[test]
fn arrows_go_to_a_neighbour_and_with_shift_along_links() {
    let mut window = Window::open("hidden-liar");
    window.type_keys("/A\n");
    window.key(Key::ArrowDown);
    window.key(Key::ArrowLeft);
    assert_eq!(window.view().selection, agent("m2"));
    window.shift(Key::ArrowRight);
    assert_eq!(window.view().selection, link("m2", "A"));
    for next in [link("m2", "B"), link("m1", "m2")] {
        window.key(Key::ArrowDown);
        assert_eq!(window.view().selection, next);
    }
    window.key(Key::ArrowLeft);
    assert_eq!((&window.view().selection, window.round()), (&agent("m1"), 0));
    window.shift(Key::ArrowLeft);
    assert!(window.draws("It hears nobody"));
}

#[test]
fn keys_rewire_either_end_cut_move_and_add() {
    let mut window = Window::open("hidden-liar");
    window.type_keys("/m1\n");
    window.shift(Key::ArrowRight);
    window.type_keys("l/b\n");
    assert_eq!(window.document().undo_name(), Some("Rewire to m1 → B"));
    window.type_keys("x");
    assert!(window.draws("Enter to cut m1 → B") && window.draws("Assumption 1.2 will break"));
    window.key(Key::Enter);
    assert_eq!((window.document().undo_name(), &window.view().selection), (Some("Cut m1 → B"), &agent("m1")));

    window.type_keys("/m2\n");
    window.shift(Key::ArrowRight);
    window.shift(Key::L);
    window.type_keys("m1\n");
    assert_eq!(window.document().undo_name(), Some("Rewire to m1 → A"));

    window.type_keys("/b\nv");
    window.key(Key::ArrowLeft);
    window.shift(Key::ArrowUp);
    window.key(Key::Enter);
    assert_eq!(window.scene().place_of("B", 0), Some(Pos2::new(140.0, 55.0)));

    window.type_keys("m\n");
    assert_eq!((window.state().network().malicious().count(), &window.view().selection), (3, &agent("m3")));
}

#[test]
fn keys_change_a_robot_s_range_place_and_route() {
    let mut window = Window::open("puzzle-robot");
    let fleet = |window: &Window| window.state().fleet().unwrap().clone();
    let (robot, before) = (window.agent("A"), fleet(&window));
    window.type_keys("/A\nr");
    window.shift(Key::ArrowUp);
    window.key(Key::Enter);
    assert_eq!(fleet(&window).range_of(robot), before.range_of(robot) + 50.0);

    window.type_keys("v");
    window.key(Key::ArrowRight);
    window.key(Key::Enter);
    let start = fleet(&window).place_of(robot, 0).on_canvas();
    assert_eq!(start, before.place_of(robot, 0).on_canvas() + vec2(10.0, 0.0));

    window.key(Key::Enter);
    window.tab_to("Draw a route");
    window.key(Key::Enter);
    window.shift(Key::ArrowRight);
    window.key(Key::Space);
    window.shift(Key::ArrowDown);
    window.key(Key::Enter);
    let route: Vec<Pos2> = fleet(&window).route_from(robot, 0).points().map(|point| point.on_canvas()).collect();
    assert_eq!(route, [start, start + vec2(50.0, 0.0), start + vec2(50.0, 50.0)]);
}

#[test]
fn enter_opens_an_agent_s_menu_and_the_focus_comes_back_from_it_and_from_renaming() {
    let mut window = Window::open("hidden-liar");
    window.type_keys("/b\n/m1\n");
    window.key(Key::Enter);
    assert_eq!(window.focused(), "Why is B's opinion of m1 1.00?");
    window.key(Key::Enter);
    assert_eq!((window.focused(), &window.view().selection), ("Canvas", &Selection::Opinion("B".into(), "m1".into())));

    window.type_keys("/m1\n");
    window.key(Key::F2);
    window.type_keys("Eve\n");
    assert_eq!((window.focused(), &window.view().selection), ("Canvas", &agent("Eve")));
}

#[test]
fn an_agent_that_is_out_of_sight_is_brought_into_it() {
    let mut window = Window::open("hidden-liar");
    for _ in 0..5 {
        window.run(Command::ZoomIn);
    }
    window.settle();
    assert!(!window.geometry().viewport.contains(window.centre("m1")));
    window.type_keys("/m1\n");
    assert!(window.geometry().viewport.contains(window.centre("m1")));
}

#[test]
fn while_the_truth_is_hidden_agents_are_found_only_by_their_numbers_and_nothing_is_edited() {
    let mut window = Window::open("hidden-liar").with_screen_reader();
    window.type_keys("/m1\n");
    window.key(Key::H);
    assert!(!window.says("Hears nobody"), "the keys do not stay at the liar");
    window.type_keys("/m");
    assert!(window.draws("No agent's name begins so"));
    window.key(Key::Backspace);
    window.type_keys("1\nl/2\nx\n/3\n");
    assert!(window.says("3. Hears") && window.edits().is_empty());
    assert_eq!(window.view().selection, agent("m1"));
}

#[test]
fn a_name_answers_a_question_that_asks_for_an_agent() {
    let mut answered = 0;
    for lesson in crate::scene::builtin::ALL.iter().filter(|it| it.category == crate::scene::builtin::Category::Lesson)
    {
        let mut window = Window::open(lesson.name);
        for question in window.lesson().position.show.questions() {
            if matches!(question.prediction.right, crate::scene::RightAnswer::Agents(_)) {
                window.show_page(question.asked_on);
                let last = window.state().network().len() - 1;
                window.type_keys(&format!("/{}\n", window.frame().shown_world().name(last).to_owned()));
                let guess = Guess::Agent(window.state().network().name(last).clone());
                assert_eq!(window.frame().question.as_ref().unwrap().response.own, Some(guess), "{}", lesson.name);
                answered += 1;
            }
        }
    }
    assert!(answered > 0);
}

#[test]
fn the_arrows_seek_on_the_plot_and_move_a_marker_in_time() {
    let mut window = Window::open("hidden-liar");
    window.expose_the_liar();
    window.tab_to("Timeline");
    window.shift(Key::ArrowRight);
    window.key(Key::ArrowLeft);
    assert_eq!(window.round(), 9);
    window.key(Key::Tab);
    window.shift(Key::ArrowRight);
    window.key(Key::ArrowRight);
    assert_eq!((window.focused(), window.edits()), ("Edits of round 11", vec!["11: Link m1 → A".into()]));
    window.type_keys("/m1\nl/b\n");
    window.tab_to("Edits of round 9");
    window.shift(Key::ArrowRight);
    assert_eq!(window.edits(), ["10: Link m1 → B", "11: Link m1 → A"]);
    window.key(Key::Enter);
    window.tab_to("Delete");
    window.key(Key::Enter);
    assert_eq!(window.edits(), ["11: Link m1 → A"]);
}

#[test]
fn the_arrows_and_enter_ask_about_a_cell_of_the_matrix() {
    let mut window = Window::open("hidden-liar").with_screen_reader();
    window.tab_to("Who thinks what of whom");
    window.key(Key::Enter);
    window.key(Key::Tab);
    for key in [Key::ArrowDown, Key::ArrowDown, Key::ArrowRight, Key::ArrowRight] {
        window.key(key);
    }
    assert!(window.says("B's opinion of m1 is 1.00."));
    window.key(Key::Enter);
    assert_eq!(window.view().selection, Selection::Opinion("B".into(), "m1".into()));
    assert_eq!(window.focused(), "Opinion matrix");
}

#[test]
fn the_arrows_select_retime_and_move_steps_on_the_strip() {
    use crate::scene::Step;
    let script = vec![Step::Caption("One".into()), Step::Pause(1.0), Step::Caption("Two".into()), Step::Pause(2.0)];
    let mut window =
        Window::of_scene(Scene { script: script.into(), ..crate::scene::builtin::scene("hidden-liar").unwrap() });
    window.run(Command::EditScript);
    window.settle();
    window.tab_to("Strip");
    let selected = |window: &Window| {
        window.get::<OpenScript>().show.as_ref().unwrap().steps[window.get::<Editor>().selection.clone()].to_vec()
    };
    window.key(Key::ArrowRight);
    assert_eq!(selected(&window), [Step::Pause(1.0)]);
    window.key(Key::ArrowUp);
    assert_eq!(selected(&window), [Step::Pause(1.1)]);
    window.shift(Key::ArrowRight);
    assert_eq!(selected(&window).len(), 2);
    window.control(Key::ArrowRight);
    assert!(window.scene().script.ends_with(&[Step::Pause(2.0), Step::Pause(1.1), Step::Caption("Two".into())]));
}

#[test]
fn a_search_ends_a_cut_and_backspace_deletes_nobody_who_is_being_moved() {
    let mut window = Window::open("hidden-liar");
    window.type_keys("/m1\n");
    window.shift(Key::ArrowRight);
    window.type_keys("x/a\nv");
    window.key(Key::Backspace);
    assert!(window.edits().is_empty() && window.draws("Enter to move A"));
}

#[test]
fn a_presenter_counts_hands_while_the_canvas_has_the_focus() {
    let mut window = Window::open("lesson-4");
    window.run(Command::Present);
    window.settle();
    window.type_keys("/m1\n");
    assert!(!window.says("Inject a liar"), "the bar stays away");
    window.type_numbers("5 12 ");
    assert_eq!(Vec::from_iter(window.frame().question.as_ref().unwrap().response.hands.values()), [&5, &12]);
}
