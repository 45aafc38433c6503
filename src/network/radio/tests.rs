use std::collections::BTreeSet;

use proptest::collection::vec;
use proptest::prelude::*;

use super::*;
use crate::network::{Agent, Edit, Link};
use crate::pausable::AtOnce;
use crate::protocol::{Attack, Role};
use crate::scene::{Scene, builtin};
use crate::testing::{for_all, radio_setups, ranges, routes};

fn route(points: &[(f64, f64)]) -> Route {
    Route::through(&Vec::from_iter(points.iter().map(|&point| point.into())))
}

#[test]
fn an_agent_goes_round_its_loop_and_stands_on_one_without_length() {
    let triangle = route(&[(0.0, 0.0), (30.0, 0.0), (30.0, 0.0), (30.0, 40.0)]);
    for (travelled, place) in [(10.0, (10.0, 0.0)), (30.0, (30.0, 0.0)), (95.0, (15.0, 20.0)), (1240.0, (30.0, 10.0))] {
        assert_eq!(triangle.place_after(travelled), place.into());
    }
    assert_eq!(route(&[(5.0, 6.0), (5.0, 6.0)]).place_after(17.0), Point::new(5.0, 6.0));
}

#[test]
fn a_route_that_is_written_from_where_its_agent_is_leads_the_same_way_and_does_not_grow() {
    for_all(300, (routes(), vec(0.0..900.0, 1..12), 0.0..900.0), |(first, stretches, ahead)| {
        let mut route = first.clone();
        for &stretch in &stretches {
            route = route.restarted_after(stretch);
        }
        let expected = first.place_after(stretches.iter().sum::<f64>() + ahead);
        assert!(route.place_after(ahead).distance(expected) < 1e-4);
        assert!(route.points().len() <= first.points().len() + 1);
    });
}

#[test]
fn the_grid_finds_the_links_that_measuring_every_pair_finds() {
    let far = || (-1e6..1e6, -1e6..1e6).prop_map(Point::from);
    let place = prop_oneof![20 => routes().prop_map(|route| route.start()), 1 => far()];
    let range = prop_oneof![20 => ranges(), 1 => Just(f64::MAX), 1 => Just(1e-200)];
    for_all(60, (vec((place, range), 1..600), ranges()), |(agents, usual_range)| {
        let places: Vec<Point> = agents.iter().map(|&(place, _)| place).collect();
        let everybody: Vec<usize> = (0..agents.len()).collect();
        let mut hearing = Hearing::new(agents.len(), &places, usual_range / 4.0);
        hearing.listen(&Vec::from_iter(agents.iter().map(|&(at, range)| (at, RadioRange::new(range)))), &everybody);
        for &receiver in &everybody {
            let reaches =
                |&sender: &usize| sender != receiver && places[sender].distance(places[receiver]) <= agents[sender].1;
            assert!(
                hearing
                    .senders_of(receiver)
                    .iter()
                    .map(|&it| it as usize)
                    .eq(everybody.iter().copied().filter(reaches))
            );
        }
    });
}

#[test]
fn a_lap_has_the_links_of_all_its_rounds_into_honest_agents() {
    for_all(100, (radio_setups(), 0..40u32), |(setup, first)| {
        let fleet = setup.fleet_at(first).unwrap();
        let Some(found) = fleet.links_of_lap(first).at_once() else { return assert!(!fleet.has_movement()) };
        let mut expected: BTreeSet<Link> = BTreeSet::new();
        for round in first..first + found.lap.rounds {
            expected.extend(fleet.network_in(round).links().filter(|link| fleet.agents().is_legitimate(link.1)));
        }
        assert_eq!(BTreeSet::from_iter(found.network.links()), expected);
    });
}

#[test]
fn a_lap_is_rounded_up_and_has_at_most_2000_rounds() {
    let fleet = builtin::scene("patrol").unwrap().setup.fleet_at(0).unwrap();
    let lap_to = |x: f64| fleet.edited(0, &[Edit::SetRoute("A".into(), route(&[(0.0, 0.0), (x, 0.0)]))]).lap();
    assert_eq!(fleet.lap().unwrap().in_words(), "one lap of 44 rounds");
    assert_eq!(lap_to(221.0).unwrap().in_words(), "one lap of 45 rounds");
    assert_eq!(lap_to(50_000.0).unwrap().in_words(), "the next 2,000 rounds");
    assert_eq!(lap_to(0.0), None);
}

#[test]
fn a_field_meets_assumption_1_and_begins_alike_with_patrols() {
    for_all(60, (1..40usize, 0..40usize, any::<u64>()), |(legitimate, malicious, seed)| {
        let [still, moving] = [false, true]
            .map(|patrols| Scene::generate_field(&Field { legitimate, malicious, patrols }, seed).unwrap().setup);
        assert!(still.overview_at(0).at_once().forecast.assumptions.connectivity_holds());
        assert_eq!(still.network_at(0).fingerprint(), moving.network_at(0).fingerprint());
        let fleet = moving.fleet_at(0).unwrap();
        assert!((0..legitimate + malicious).all(|agent| fleet.moves(agent)));
    });
}

#[test]
fn an_injected_liar_is_heard_by_everybody_or_by_nobody_wherever_they_go() {
    let liars = ["x", "y", "z"].map(|name| Agent::new(name, Role::Malicious(Attack::Invert)));
    for_all(60, (radio_setups(), any::<bool>()), |(setup, is_heard)| {
        let fleet = setup.fleet_at(30).unwrap();
        let edits =
            if is_heard { fleet.adding_within_hearing(&liars, 30) } else { fleet.adding_out_of_hearing(&liars) };
        let fleet = fleet.edited(30, &edits);
        for round in 30..90 {
            for liar in liars.iter().map(|liar| fleet.agents().find(&liar.name).unwrap()) {
                assert!(fleet.agents().legitimate().all(|agent| fleet.has_link((liar, agent), round) == is_heard));
            }
        }
    });
}
