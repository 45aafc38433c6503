mod features;
mod hashes;
mod milestones;

use std::sync::Arc;

use proptest::collection::vec;
use proptest::prelude::*;

use super::*;
use crate::network::{Edit, Network, Recipe, Topology};
use crate::pausable::AtOnce;
use crate::progress::Progress;
use crate::protocol::Grounds;
use crate::scene::{Document, Scene};
use crate::testing::{all_setups, edits, for_all, network_of, radio_gestures, setups};

/// Every opinion, by the names of its observer and its subject.
fn opinions(state: &RoundState) -> std::collections::BTreeMap<(String, String), f32> {
    let network = state.network();
    let pairs = network.legitimate().flat_map(|observer| (0..network.len()).map(move |subject| (observer, subject)));
    pairs
        .map(|(i, q)| ((network.name(i).to_string(), network.name(q).to_string()), state.opinion(i, q).unwrap()))
        .collect()
}

#[test]
fn opinions_stay_between_0_and_1_and_each_is_what_its_basis_says() {
    for_all(300, (all_setups(), 0..45u32), |(setup, round)| {
        let state = Simulation::run(&setup, round);
        for observer in state.network().legitimate() {
            for subject in 0..state.network().len() {
                let opinion = state.opinion(observer, subject).unwrap();
                let expected = match state.basis(observer, subject) {
                    Basis::Initial => setup.rules.initial_opinion,
                    Basis::Itself => 1.0,
                    Basis::Observed(verdict) => {
                        let deserves_belief = match verdict.grounds {
                            Grounds::Sign => verdict.tally.beta >= 0.0,
                            Grounds::NoHint => true,
                            Grounds::Compared { bar, yardstick } => bar.high() >= yardstick,
                        };
                        assert_eq!(verdict.is_believed, deserves_belief);
                        f32::from(verdict.is_believed)
                    }
                    Basis::Hearsay(terms) => terms.iter().map(|(_, said)| said).sum::<f32>() / terms.len() as f32,
                };
                assert!((0.0..=1.0).contains(&opinion) && (opinion - expected).abs() < 1e-6);
            }
        }
    });
}

#[test]
fn the_order_of_agents_and_links_changes_nothing() {
    for_all(200, all_setups(), |setup| {
        let mut agents: Vec<_> = setup.start.agents().cloned().collect();
        let mut links: Vec<_> = setup.start.named_links().collect();
        agents.reverse();
        links.reverse();
        let reordered = Setup { start: Arc::new(Network::from_names(agents, &links).unwrap()), ..setup.clone() };
        let [ours, theirs] = [setup, reordered].map(|setup| Simulation::run(&setup, 40));
        assert_eq!((opinions(&ours), ours.metrics), (opinions(&theirs), theirs.metrics));
    });
}

#[test]
fn every_set_of_vector_instructions_and_any_number_of_threads_agree_bit_for_bit() {
    for (legitimate, attach, rounds) in [(7, 0.3, 60), (45, 0.2, 60), (830, 0.01, 4)] {
        let setup =
            Scene::generate(&Recipe { attach, ..Recipe::paper(Topology::ErdosRenyi, legitimate) }, 3).unwrap().setup;
        let expected = Simulation::run(&setup, rounds);
        for (simd, threads) in SimdLevel::all().into_iter().zip(1..) {
            let mut simulation = Simulation::with_plugin(setup.clone(), simd, round::plugin);
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| {
                for _ in 0..=rounds {
                    simulation.step();
                }
            });
            assert!(simulation.state().same_state(&expected));
        }
    }
}

#[test]
fn an_edit_changes_no_observation_on_a_link_that_it_does_not_touch() {
    for_all(200, (setups(), 0..30u32, edits()), |(setup, round, edit)| {
        let setup = Setup { events: Default::default(), ..setup };
        let mut edited = setup.clone();
        let _ = edited.add_edits(round, std::slice::from_ref(&edit));
        let [before, after] = [&setup, &edited].map(|setup| Simulation::run(setup, 40));
        for link in before.network().links() {
            let (sender, receiver) = before.network().link_names(link);
            let is_touched = match &edit {
                Edit::AddLink(a, b) | Edit::RemoveLink(a, b) => (a, b) == (&sender, &receiver),
                _ => edit.mentions().iter().any(|&name| [&sender, &receiver].contains(&name)),
            };
            assert!(
                is_touched || before.beta(link) == after.beta(after.network().find_link(&sender, &receiver).unwrap())
            );
        }
    });
}

#[test]
fn a_run_that_measures_no_errors_reaches_the_same_milestones() {
    for_all(300, all_setups(), |setup| {
        let quick = Simulation::new(setup.clone()).run_until_t_max(120).at_once();
        let mut simulation = Simulation::new(setup);
        let mut measured = Milestones::default();
        for _ in 0..quick.rounds {
            measured.record(&simulation.step());
        }
        assert_eq!(quick, measured);
    });
}

#[derive(Clone, Debug)]
enum Action {
    Edit(Vec<Edit>),
    SwitchRadio,
    Seek(u32),
    /// A seek that the next action interrupts after this many rounds.
    Abandon(u32, u32),
    Undo,
    Redo,
    SaveAndLoad,
    Fold,
}

#[test]
fn after_any_edits_seeks_undos_and_reloads_the_state_is_that_of_a_fresh_run() {
    let action = prop_oneof![
           4 => edits().prop_map(|edit| Action::Edit(vec![edit])),
    4 => radio_gestures().prop_map(Action::Edit),
    1 => Just(Action::SwitchRadio),
           4 => (0..150u32).prop_map(Action::Seek),
           1 => (0..150u32, 0..20u32).prop_map(|(round, after)| Action::Abandon(round, after)),
           2 => Just(Action::Undo),
           1 => Just(Action::Redo),
           1 => Just(Action::SaveAndLoad),
           1 => Just(Action::Fold),
       ];
    for_all(
        120,
        (all_setups(), vec(action, 1..40), prop::sample::select(vec![0, 30_000, 1 << 28])),
        |(setup, actions, budget)| {
            let (mut seekable, mut document, mut round) =
                (SeekableRun::with_budget(setup.clone(), budget), Document::new(Scene::new("", setup)), 0);
            for action in actions {
                let mut scene = Scene::clone(document.scene());
                match action {
                    Action::Edit(edits) => {
                        if scene.setup.add_edits(round, &edits).is_ok() {
                            document.change("edit", scene);
                        }
                    }
                    Action::SwitchRadio => {
                        scene.switch_radio(round).unwrap();
                        document.change("switch", scene);
                    }
                    Action::Seek(to) => round = to,
                    Action::Abandon(round, mut left) => {
                        seekable.work(SeekTarget { round, horizon: 200, show_on_the_way: true }, || {
                            left = left.saturating_sub(1);
                            left == 0
                        })
                    }
                    Action::Undo => document.undo(),
                    Action::Redo => document.redo(),
                    Action::SaveAndLoad => document.change("load", Scene::parse(&scene.to_ron().unwrap()).unwrap()),
                    Action::Fold => {
                        scene.setup.fold(round);
                        document.change("fold", scene);
                    }
                }
                let setup = &document.scene().setup;
                seekable.set_setup(setup);
                assert!(seekable.seek(round, round + 20).at_once().same_state(&Simulation::run(setup, round)));
                let mut fresh = Simulation::new(setup.clone());
                for round in 0..seekable.history().len() {
                    assert_eq!(seekable.history().get(round), Some(&fresh.step()));
                }
            }
        },
    );
}

#[test]
fn a_long_run_stays_within_the_budget_and_can_still_be_sought() {
    let setup = Scene::generate(&Recipe::paper(Topology::Cyclic, 10), 1).unwrap().setup;
    let mut seekable = SeekableRun::with_budget(setup.clone(), 700_000);
    seekable.seek(20_000, 20_000).at_once();
    assert!(seekable.bytes() <= 700_000, "{}", seekable.bytes());
    assert!(seekable.seek(777, 0).at_once().same_state(&Simulation::run(&setup, 777)));
}

#[test]
fn shares_add_up_to_the_opinion_across_edits() {
    for_all(400, (all_setups(), 0..45u32, any::<prop::sample::Index>()), |(setup, round, pick)| {
        let all: Vec<_> = opinions(&Simulation::run(&setup, round)).into_iter().collect();
        let ((observer, subject), opinion) = pick.get(&all);
        let trace = Trace::of(&setup, observer, subject, round, &Progress::default()).at_once().unwrap();
        assert_eq!(trace.opinion, *opinion);
        assert!((trace.shares.iter().map(|share| share.weight).sum::<f64>() - 1.0).abs() < 1e-9);
        assert!((trace.shares.iter().map(|share| share.contribution).sum::<f64>() - f64::from(*opinion)).abs() < 1e-5);
    });
}

#[test]
fn a_trace_names_the_liar_whose_praise_was_frozen_in() {
    let mut setup = crate::scene::builtin::scene("hidden-liar").unwrap().setup;
    setup.rules.initial_opinion = 0.0;
    let trace = Trace::of(&setup, "A", "m1", 50, &Progress::default()).at_once().unwrap();
    assert_eq!(
        trace.shares.iter().map(|share| &share.origin).collect::<Vec<_>>(),
        [&Origin::Lie("m2".into()), &Origin::Initial]
    );
    assert_eq!(trace.shares[1].contribution, 0.0);
}

#[test]
fn a_link_s_log_ends_in_the_verdict_that_the_run_has() {
    for_all(300, (all_setups(), 0..45u32), |(setup, round)| {
        let state = Simulation::run(&setup, round);
        for link in state.network().links() {
            let (sender, receiver) = state.network().link_names(link);
            assert_eq!(
                LinkLog::of(&setup, &sender, &receiver, round).at_once().entries.last().map(|entry| entry.verdict),
                state.verdict(link)
            );
        }
    });
}

#[test]
fn trusted_neighbours_are_the_legitimate_ones_in_the_end() {
    let state = Simulation::run(&Setup::new(network_of("a>b b>c c>a a>m m>c")), 400);
    let [a, b, c] = ["a", "b", "c"].map(|name| state.network().find(name).unwrap());
    assert_eq!((state.trusted_out(a), state.trusted_in(c)), (vec![b], vec![b]));
}

#[test]
fn renaming_changes_no_opinion_by_a_bit_even_when_names_are_swapped() {
    for_all(200, all_setups(), |setup| {
        let mut scene = Scene::new("", setup.clone());
        let first = setup.start.name(0).clone();
        let last = setup.all_names().last().unwrap().clone();
        scene.rename(&first, &"zz".into()).unwrap();
        if first != last {
            scene.rename(&last, &first).unwrap();
            scene.rename(&"zz".into(), &last).unwrap();
        }
        let renamed = Scene::parse(&scene.to_ron().unwrap()).unwrap().setup;
        for round in [3, 40] {
            assert!(Simulation::run(&setup, round).same_state(&Simulation::run(&renamed, round)));
        }
    });
}
