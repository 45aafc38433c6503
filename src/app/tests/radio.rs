//! Radio worlds, in the window.

use bevy_egui::egui::TouchPhase;

use super::round_trips::Session;
use super::*;
use crate::compose::Part;
use crate::network::radio::Point;
use crate::scene::builtin;
use crate::show::Show;

impl Window {
    /// Returns where a place of the scene lies on the screen.
    fn at(&self, x: f64, y: f64) -> Pos2 {
        self.geometry().screen_from(Point::new(x, y))
    }

    fn place(&self, name: &str) -> (f64, f64) {
        self.state().fleet().unwrap().place_of(self.agent(name), self.round()).into()
    }

    fn corners(&self, name: &str) -> Vec<(f64, f64)> {
        self.state().fleet().unwrap().robots()[self.agent(name)].patrol.route.corners().map(Into::into).collect()
    }

    fn has_arrow(&self, sender: &str, receiver: &str) -> bool {
        self.geometry().arrows.iter().any(|arrow| arrow.link == (self.agent(sender), self.agent(receiver)))
    }
}

#[test]
fn links_come_and_go_under_a_dragged_agent_and_the_drop_is_one_edit() {
    let mut window = Window::open("patrol");
    window.seek(3);
    let (before, far, near) = (window.scene(), window.at(260.0, 150.0), window.at(-100.0, 130.0));
    window.hold(window.centre("m1"), near);
    window.settle();
    assert!(window.has_arrow("m1", "D") && window.scene() == before);
    window.send(Event::PointerMoved(far));
    window.settle();
    assert!(!window.has_arrow("m1", "D") && window.draws("Assumption 1.2 will break"));
    assert!(window.draws("wrong in round"));
    window.release(far);
    assert_eq!((window.edits(), window.place("m1")), (vec!["3: Move m1".into()], (260.0, 150.0)));
    window.control(Key::Z);
    assert_eq!(window.scene(), before);

    window.hold(window.centre("m1"), far);
    window.key(Key::Escape);
    window.release(far);
    assert!(window.scene() == before && window.centre("m1") == window.at(240.0, 60.0));
}

#[test]
fn a_dragged_agent_takes_its_route_along_and_a_dragged_corner_moves_nobody() {
    let mut window = Window::open("patrol");
    window.seek(10);
    window.drag(window.centre("A"), window.at(100.0, -60.0));
    assert_eq!(window.corners("A"), [(220.0, -60.0), (0.0, -60.0)]);
    window.drag(window.at(220.0, -60.0) + vec2(5.0, -6.0), window.at(200.0, 80.0) + vec2(5.0, -6.0));
    assert_eq!(window.place("A"), (100.0, -60.0));
    assert_eq!(window.corners("A"), [(100.0, -60.0), (200.0, 80.0), (0.0, -60.0)]);
}

#[test]
fn a_near_miss_of_a_circle_s_edge_changes_its_range() {
    let mut window = Window::open("patrol");
    window.drag(window.at(240.0, 150.0) + vec2(0.0, 7.0), window.at(240.0, 90.0));
    assert_eq!(window.edits(), ["0: Give m1 the range 30"]);
    assert!(window.draws("Range 30") && window.says("no honest agent hears m1"));
}

#[test]
fn a_route_is_drawn_by_its_corners_and_ends_at_its_agent() {
    let mut window = Window::open("patrol");
    window.right_click(window.centre("C"));
    window.click("Draw a route");
    window.click_at(window.at(-300.0, -150.0));
    window.click_at(window.at(-250.0, 150.0));
    assert!(window.edits().is_empty() && window.draws("or C to finish"));
    window.click_at(window.centre("C"));
    assert_eq!(window.corners("C"), [(-320.0, 0.0), (-300.0, -150.0), (-250.0, 150.0)]);

    window.run(Command::DrawRoute);
    window.click_at(window.at(0.0, 150.0));
    window.key(Key::Escape);
    assert_eq!(window.edits(), ["0: Set C's route"]);
    window.run(Command::StandStill);
    window.seek(9);
    assert_eq!(window.place("C"), (-320.0, 0.0));
}

#[test]
fn the_strip_of_a_selected_link_stays_while_it_is_out_of_range() {
    let mut window = Window::open("patrol");
    window.seek(18);
    window.click_at(window.on_link("m1", "A", 0.5));
    window.seek(40);
    assert!(window.draws("A hears m1") && window.says("A is out of m1's range"));
    assert!(window.export_svg(Part::Plot).contains("A hears m1"));
    window.click_at(window.centre("B"));
    window.right_click(window.centre("m1"));
    window.click("Why is B");
    assert!(window.draws("B hears m1"));
}

#[test]
fn a_gesture_for_drawn_links_says_why_not_and_offers_the_switch() {
    let mut window = Window::open("patrol");
    window.drag(window.centre("m1"), window.at(60.0, 0.0));
    window.drag(window.on_link("C", "B", 0.9), window.empty_space());
    assert!(window.edits().len() == 1 && window.says("links come from places and ranges"));
    let with_radio = window.scene();
    window.click("Switch the radio off");
    assert!(window.says("it drops 1 edit"));
    window.click("Switch");
    assert!(!window.scene().setup.has_radio() && window.has_arrow("m1", "A") && window.edits().is_empty());
    window.control(Key::Z);
    assert_eq!(window.scene(), with_radio);
}

#[test]
fn any_scene_gets_a_radio_and_a_field_is_generated() {
    let mut window = Window::open("hidden-liar");
    let centre = window.centre("m1");
    window.click("Edit");
    window.click("Links by radio");
    assert!(window.scene().setup.has_radio() && window.centre("m1") == centre && window.has_arrow("m1", "m2"));
    for label in ["Build", "Generate a network", "Robots in a field", "They all patrol", "Generate"] {
        window.click(label);
    }
    assert!(window.state().fleet().unwrap().has_movement() && window.state().network().len() == 15);
}

#[test]
fn a_move_that_leaves_measured_hints_out_says_so() {
    let hints = r#"seed: 5, measurements: [(observer: "A", sender: "m1", alpha: [(20, 0.1), (21, 0.2)])],"#;
    let text = include_str!("../../../scenes/patrol.ron").replace("seed: 5,", hints);
    let mut window = Window::of_scene(Scene::parse(&text).unwrap());
    assert!(!window.says("left out"));
    window.drag(window.centre("m1"), window.at(260.0, 150.0));
    assert!(window.says("2 measured hints are left out"));
}

#[test]
fn a_finger_steers_on_a_phone() {
    let mut window = Window::open("patrol");
    window.resize(vec2(390.0, 750.0));
    let (from, to) = (window.at(240.0, 150.0), window.at(240.0, 340.0));
    for (phase, at) in [(TouchPhase::Start, from), (TouchPhase::Move, to), (TouchPhase::End, to)] {
        window.finger(0, phase, at);
    }
    window.settle();
    assert_eq!(window.edits(), ["0: Give m1 the range 280"]);
}

#[test]
fn a_take_in_presenter_mode_replays_the_steering() {
    let mut window = Window::open("patrol");
    window.key(Key::F5);
    window.run(Command::Record);
    window.seek(5);
    window.drag(window.centre("A"), window.at(50.0, 60.0));
    window.drag(window.at(240.0, 150.0), window.at(240.0, 180.0));
    let steered = window.scene().setup.clone();
    assert_eq!(steered.events.len(), 2);
    window.run(Command::Record);
    let saved = Scene::parse(&window.scene().to_ron().unwrap()).unwrap();
    let take = Show::of_script(&saved, None, &Default::default()).at_once().unwrap();
    assert_eq!((&take.scenes().last().unwrap().setup, &take.notices), (&steered, &Vec::new()));
}

#[test]
fn each_of_two_worlds_has_its_own_places() {
    let mut window = Window::open("patrol");
    window.drag(window.centre("m1"), window.at(260.0, 150.0));
    window.key(Key::D);
    assert!(window.draws("With m1 moved") && window.draws("With m1 as it was"));
    let other = &window.frame().split.as_ref().unwrap().state;
    assert_eq!(other.fleet().unwrap().place_of(window.agent("m1"), 0), Point::new(240.0, 60.0));
}

#[test]
fn the_hidden_truth_shows_no_circle_and_no_route() {
    let mut window = Window::open("patrol");
    window.click_at(window.centre("A"));
    assert!(window.draws("Range 301") && window.draws("A's route"));
    window.key(Key::H);
    assert!(!window.draws("Range 301") && !window.draws("route") && !window.can(Command::DrawRoute));
}

#[test]
fn an_attempt_at_the_puzzle_comes_back_from_a_file_a_crash_and_a_link() {
    let mut session = Session::open("puzzle-robot");
    let window = &mut session.window;
    window.drag(window.centre("C"), window.at(290.0, 0.0));
    assert!(window.says("Every liar is heard, and the news can reach everybody"));
    let left = window.on_screen();
    assert_eq!(session.linked().unwrap().window.on_screen(), left);
    session.killed_and_recovered().unwrap();
    let file = session.home.path().join("attempt.ron");
    let mut opened = session.saved_and_opened(&file).window;
    assert_eq!(opened.on_screen(), left);
    opened.control(Key::Z);
    assert_eq!(opened.scene().setup, builtin::scene("puzzle-robot").unwrap().setup);
}
