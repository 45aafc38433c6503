use std::collections::BTreeSet;
use std::sync::Arc;

use strum::VariantArray;

use crate::network::Edit;
use crate::network::radio::{Point, Radio, Route};
use crate::pausable::AtOnce;
use crate::progress::Progress;
use crate::protocol::agreement::Method;
use crate::scene::{Rules, Scene, Setup, builtin};
use crate::simulation::{Basis, Contact, History, Projection, RoundState, Simulation, Trace};
use crate::testing::{for_all, radio_setups};

fn with_radio(mut setup: Setup, change: impl FnOnce(&mut Radio)) -> Setup {
    change(Arc::make_mut(setup.rules.radio.as_mut().unwrap()));
    setup
}

fn patrol() -> Setup {
    builtin::scene("patrol").unwrap().setup
}

fn history_of(setup: &Setup, last_round: u32) -> History {
    Projection::curve_of(setup, last_round).at_once().history
}

fn opinions(state: &RoundState) -> Vec<Option<f32>> {
    let agents = state.network().len();
    (0..agents * agents).map(|pair| state.opinion(pair / agents, pair % agents)).collect()
}

/// Returns a run without a radio, whose links are drawn and cut in each round as the radio's come and go.
fn drawn_by_hand(setup: &Setup, last_round: u32) -> Setup {
    let mut drawn = Setup::new(setup.start.with_links([]));
    drawn.rules = Rules { radio: None, ..setup.rules.clone() };
    for round in 0..=last_round {
        let of_agents: Vec<Edit> = setup.edits_in(round).filter(|edit| edit.robot_name().is_none()).cloned().collect();
        drawn.add_edits(round, &of_agents).unwrap();
        let [has, wanted] = [&drawn, setup].map(|it| BTreeSet::from_iter(it.network_at(round).named_links()));
        let cuts = has.difference(&wanted).cloned().map(|(sender, receiver)| Edit::RemoveLink(sender, receiver));
        let links = wanted.difference(&has).cloned().map(|(sender, receiver)| Edit::AddLink(sender, receiver));
        drawn.add_edits(round, &cuts.chain(links).collect::<Vec<_>>()).unwrap();
    }
    drawn
}

#[test]
fn with_no_movement_and_no_edits_the_opinions_are_those_of_the_same_links_drawn_by_hand() {
    for_all(200, radio_setups(), |setup| {
        let setup = with_radio(Setup { events: Default::default(), ..setup }, |radio| radio.speed = 0.0);
        let mut drawn = Setup::new(Arc::unwrap_or_clone(setup.network_at(0)));
        drawn.rules = Rules { radio: None, ..setup.rules.clone() };
        let [mut by_radio, mut by_hand] = [setup, drawn].map(Simulation::new);
        for _ in 0..40 {
            assert_eq!(by_radio.step(), by_hand.step());
            assert_eq!(opinions(&by_radio.state()), opinions(&by_hand.state()));
        }
    });
}

#[test]
fn without_memory_a_link_that_goes_out_of_range_is_as_one_that_is_cut() {
    for_all(200, radio_setups(), |setup| {
        let setup = with_radio(setup, |radio| radio.remember = false).with_agreement(Some(Arc::default()));
        let drawn = drawn_by_hand(&setup, 40);
        let [mut by_radio, mut by_hand] = [setup.clone(), drawn.clone()].map(Simulation::new);
        let estimates = |state: &RoundState| {
            let task = state.agreement().unwrap();
            Vec::from_iter(Method::VARIANTS.iter().map(|&method| task.standing(method)))
        };
        for _ in 0..=40 {
            by_radio.step();
            by_hand.step();
            assert_eq!(opinions(&by_radio.state()), opinions(&by_hand.state()));
            assert_eq!(estimates(&by_radio.state()), estimates(&by_hand.state()));
        }

        let network = setup.network_at(40);
        let (observer, subject) = (network.name(network.legitimate().next().unwrap()), network.name(network.len() - 1));
        let [ours, theirs] =
            [&setup, &drawn].map(|it| Trace::of(it, observer, subject, 40, &Progress::default()).at_once().unwrap());
        assert_eq!(ours.flow.len(), theirs.flow.len());
        assert!(ours.flow.iter().all(|(link, amount)| (amount - theirs.flow[link]).abs() < 1e-9));
    });
}

#[test]
fn evidence_waits_while_its_sender_is_out_of_range_and_the_opinion_is_hearsay_meanwhile() {
    let (a, m1) = (0, 4);
    let [leaving, away, back] = [26, 27, 62].map(|round| Simulation::run(&patrol(), round));
    assert!(matches!(away.basis(a, m1), Basis::Hearsay(_)));
    assert_eq!(away.opinion(a, m1), leaving.opinion(a, m1), "A is alone, so it keeps its last verdict");
    let forgetful = Simulation::run(&with_radio(patrol(), |radio| radio.remember = false), 62);
    let [before, after, one_hint] = [leaving, back, forgetful].map(|state| state.beta((m1, a)).unwrap());
    assert!((before + one_hint - after).abs() < 1e-12);
}

#[test]
fn the_contacts_of_a_link_are_the_rounds_in_which_it_exists_with_their_verdicts() {
    for_all(60, radio_setups(), |setup| {
        let (sender, receiver) = ("n1".into(), "n0".into());
        let contacts = Contact::all(&setup, &sender, &receiver, 50).at_once();
        let mut expected = Vec::new();
        let mut simulation = Simulation::new(setup);
        for round in 0..=50 {
            simulation.step();
            let state = simulation.state();
            if let Some(link) = state.network().find_link(&sender, &receiver) {
                expected.push((round, state.verdict(link).map(|verdict| verdict.is_believed)));
            }
        }
        let found = contacts.into_iter().flat_map(|it| it.rounds.map(move |round| (round, it.is_believed)));
        assert_eq!(Vec::from_iter(found), expected);
    });
}

#[test]
fn the_built_in_patrol_has_the_links_of_the_golden_one() {
    let golden = Scene::parse(include_str!("../../../tests/golden/radio/patrol.ron")).unwrap().setup;
    for round in 0..44 {
        assert_eq!(patrol().network_at(round).fingerprint(), golden.network_at(round).fingerprint());
    }
}

#[test]
fn t_max_waits_for_a_lap_more_while_agents_move() {
    let t_max_by = |round| history_of(&patrol(), round).milestones().t_max;
    let t_max = t_max_by(1000).unwrap();
    assert_eq!([47, 48].map(|later| t_max_by(t_max + later)), [None, Some(t_max)]);
}

/// The manual quotes these figures.
#[test]
fn a_patrol_with_memory_learns_for_good_and_one_without_does_not() {
    let standing = with_radio(patrol(), |radio| {
        radio.routes.insert("A".into(), Route::standing_at(Point::default()));
    });
    let forgetful = with_radio(patrol(), |radio| radio.remember = false);
    let mut learned_from = Vec::new();
    let mut late_wrong_rounds = 0;
    for seed in 1..=100 {
        let run = |setup: &Setup| history_of(&setup.clone().with_seed(seed), 1000);
        assert_eq!(run(&standing).milestones().right_from, None);
        learned_from.push(run(&patrol()).milestones().right_from.unwrap());
        let history = run(&forgetful);
        late_wrong_rounds += (500..1000).filter(|&round| history.get(round).unwrap().wrong > 0).count();
    }
    learned_from.sort_unstable();
    assert_eq!([25, 50, 75].map(|rank| learned_from[rank - 1]), [41, 43, 85]);
    assert_eq!((late_wrong_rounds + 250) / 500, 56, "in percent");
}
