use std::collections::BTreeSet;

use crate::network::radio::{Field, Point, Route};
use crate::network::{Agent, Edit, EditError};
use crate::pausable::AtOnce;
use crate::protocol::{Name, Role};
use crate::scene::{Scene, Setup, TooManyLinks, builtin};
use crate::testing::{damaged, for_all, radio_setups, setups};

fn links_in(setup: &Setup, round: u32) -> BTreeSet<(Name, Name)> {
    setup.network_at(round).named_links().collect()
}

fn saved_and_read(scene: &Scene) -> Scene {
    Scene::parse(&scene.to_ron().unwrap()).unwrap()
}

#[test]
fn bad_input_is_refused_with_its_line_and_its_cause() {
    let routes = r#"routes: {"a": [(0, 0)], "b": [(9, 0)]}"#;
    let with = |settings: &str| format!("radio: ({settings}, {routes})");
    let with_edit = |edit: &str| format!("radio: ({routes}), events: [(round: 2, edit: {edit})]");
    let with_route = |route: &str| format!(r#"radio: (routes: {{"a": [(0, 0)], "b": [{route}]}})"#);
    for (fields, cause) in [
        (with("range: -1"), "The radio's range must be a finite number from 0 up, not -1"),
        (with("speed: inf"), "The radio's speed must be a finite number"),
        (with(r#"ranges: {"b": NaN}"#), "The range of \"b\" must be a finite number"),
        (with(r#"ranges: {"b": 1, "b": 2}"#), "entry for \"b\": It is given twice"),
        (with(r#"ranges: {"c": 1}"#), "A range is for nobody. There is no agent called \"c\""),
        (with_route(""), "The route of \"b\" is empty"),
        (with_route("(NaN, 0)"), "The route of \"b\" has the point (NaN, 0.0)"),
        (with_route(&"(1, 2),".repeat(1001)), "entry for \"b\": The list is past the limit of 1,000 points"),
        (with_route(r#"(1, 2)], "c": [(0, 0)"#), "A route is for nobody"),
        (r#"radio: (routes: {"a": [(0, 0)]})"#.into(), "\"b\" has no route"),
        (format!(r#"radio: ({routes}), links: [("a", "b")]"#), "has no links of its own"),
        (with_edit(r#"AddLink("a", "b")"#), "links come from places and ranges"),
        (with_edit(r#"AddAgent((name: "c"))"#), "\"c\" has no route"),
        (with_edit(r#"SetRange("a", -3)"#), "The range of \"a\" must be"),
        (with_edit(r#"SetRoute("z", [(0, 0)])"#), "no agent called \"z\""),
        (r#"events: [(round: 2, edit: SetRange("a", 3))]"#.into(), "Only a scene with a radio"),
        ("script: [Set((radio: (speed: -2)))]".into(), "The radio's speed"),
    ] {
        let text = format!("Scene(\nagents: [(name: \"a\"), (name: \"b\")],\n{fields})");
        let message = Scene::parse(&text).unwrap_err().to_string();
        assert!(message.starts_with("line 3: ") && message.contains(cause), "{cause}: {message}");
    }
}

#[test]
fn a_damaged_radio_world_is_read_or_refused() {
    for_all(300, damaged(include_str!("../../../tests/frozen/radio.ron").into()), |text| match Scene::parse(&text) {
        Ok(scene) => assert_eq!(saved_and_read(&scene).setup, scene.setup),
        Err(error) => assert!(error.to_string().len() > 10),
    });
}

#[test]
fn switching_on_loses_no_link_of_the_present_round_and_moves_nobody() {
    for_all(150, (setups(), 0..35u32), |(setup, round)| {
        let mut drawn = Scene::new("", setup);
        drawn.placement.complete(&drawn.setup).at_once();
        let mut scene = drawn.clone();
        scene.switch_radio(round).unwrap();
        assert!(links_in(&scene.setup, round).is_superset(&links_in(&drawn.setup, round)));
        for agent in drawn.setup.network_at(round).agents() {
            assert_eq!(scene.place_of(&agent.name, round), drawn.place_of(&agent.name, round));
        }
        assert_eq!(saved_and_read(&scene).setup, scene.setup);
    });
}

#[test]
fn switching_off_draws_just_the_links_of_the_present_round() {
    for_all(150, (radio_setups(), 0..35u32), |(setup, round)| {
        let mut scene = Scene::new("", setup.clone());
        scene.switch_radio(round).unwrap();
        assert_eq!(links_in(&scene.setup, round), links_in(&setup, round));
        assert_eq!(saved_and_read(&scene).setup, scene.setup);
    });
}

#[test]
fn switching_off_keeps_the_links_of_an_agent_that_is_still_to_join() {
    let mut scene = builtin::scene("patrol").unwrap();
    let joining = Edit::joining_at(&Agent::new("E", Role::Legitimate), Point::new(-450.0, 0.0));
    scene.setup.add_edits(30, &joining).unwrap();
    scene.switch_radio(0).unwrap();
    let gained = Vec::from_iter(&links_in(&scene.setup, 30) - &links_in(&scene.setup, 29));
    assert_eq!(gained, [("C".into(), "E".into()), ("E".into(), "C".into())]);
}

#[test]
fn folding_begins_round_0_where_the_agents_are() {
    let mut scene = builtin::scene("patrol").unwrap();
    scene.setup.add_edits(5, &[Edit::SetRange("B".into(), 20.0)]).unwrap();
    let mut folded = scene.clone();
    folded.setup.fold(30);
    for round in [0, 7, 100] {
        assert_eq!(folded.place_of("A", round), scene.place_of("A", 30 + round));
        assert_eq!(links_in(&folded.setup, round), links_in(&scene.setup, 30 + round));
    }
}

#[test]
fn a_newcomer_is_suspended_while_it_has_no_route() {
    let mut setup = builtin::scene("patrol").unwrap().setup;
    let joining = Edit::joining_at(&Agent::new("E", Role::Legitimate), Point::default());
    assert_eq!(setup.add_edits(3, &joining[..1]), Err(EditError::NoRoute("E".into())));
    setup.add_edits(3, &joining).unwrap();
    setup.remove_events(1..2);
    assert!(setup.events[0].suspended && setup.network_at(3).find("E").is_none());
}

#[test]
fn the_first_round_with_too_many_links_is_found() {
    let mut setup = Scene::generate_field(&Field { legitimate: 1100, malicious: 0, patrols: false }, 1).unwrap().setup;

    let gathering =
        setup.start.agents().map(|it| Edit::SetRoute(it.name.clone(), Route::standing_at(Point::default())));
    setup.add_edits(7, &gathering.collect::<Vec<_>>()).unwrap();
    assert_eq!(setup.check_link_limit(0..=6).at_once(), Ok(()));
    assert_eq!(setup.check_link_limit(0..=50).at_once(), Err(TooManyLinks { round: 7 }));
}
