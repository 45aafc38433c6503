use std::sync::Arc;

use proptest::prelude::*;
use strum::VariantArray;

use crate::network::Edit;
use crate::pausable::AtOnce;
use crate::protocol::agreement::{Mean, Method, Stake, VALUES};
use crate::protocol::{Attack, Distribution, ObservationModel, Role};
use crate::scene::{Agreement, Setup};
use crate::simulation::{SeekableRun, Simulation};
use crate::testing::{all_setups, for_all, network_of, setups};

fn with_task(setup: Setup, agreement: Agreement) -> Setup {
    setup.with_agreement(Some(Arc::new(agreement)))
}

fn with_tasks(setups: impl Strategy<Value = Setup>) -> impl Strategy<Value = Setup> {
    (setups, 0.0..=100.0, 0..12u32, 0..3u32).prop_map(|(setup, claim, start, trim)| {
        with_task(setup, Agreement { claim, start, trim, ..Agreement::default() })
    })
}

#[test]
fn under_both_assumptions_the_ledger_reaches_the_target_after_any_edits() {
    for_all(150, with_tasks(setups()), |mut setup| {
        // Far enough apart that an intermittent liar meets Assumption 2 as well.
        setup.rules.observations = ObservationModel {
            legitimate: Distribution::Uniform(0.35, 0.8),
            malicious: Distribution::Uniform(0.1, 0.6),
        };
        let network = setup.network_at(30);
        let repair = crate::analysis::repair(&network, &crate::analysis::LegitimateSubgraph::of(&network), |_| 0.0);
        let links = repair.into_iter().map(|link| network.link_names(link));
        setup
            .add_edits(30, &links.map(|(sender, receiver)| Edit::AddLink(sender, receiver)).collect::<Vec<_>>())
            .unwrap();
        let state = Simulation::run(&setup, 1200);
        let standing = state.agreement().unwrap().standing(Method::Ledger);
        assert!(standing.error < 1e-6, "{standing:?}");
    });
}

#[test]
fn the_task_changes_no_opinion_and_every_estimate_is_its_written_out_sum() {
    for_all(200, with_tasks(all_setups()), |setup| {
        let mut with = Simulation::new(setup.clone());
        let mut without = Simulation::new(setup.with_agreement(None));
        for _ in 0..40 {
            assert_eq!(with.step(), without.step());
            let state = with.state();
            let task = state.agreement().unwrap();
            for agent in state.network().legitimate() {
                for &method in Method::VARIANTS {
                    let estimate = task.estimate(agent, method).unwrap();
                    assert!(VALUES.contains(&(estimate - 1e-12).max(0.0)) && estimate >= 0.0, "{estimate}");
                    if let Some(terms) = task.terms(agent, method) {
                        assert_eq!(Mean::of(terms.iter().filter(|term| term.counts).map(|term| term.value)), estimate);
                    }
                }
                let (dealings, holding) = task.dealings(agent).unwrap();
                let mut sum = Stake::of_reading(task.reading(agent).unwrap());
                for dealing in dealings.iter().filter(|dealing| dealing.counts) {
                    if dealing.is_incoming { sum += dealing.total } else { sum -= dealing.total }
                }
                assert_eq!(sum, holding);
                assert!(
                    holding.estimate().is_none_or(|estimate| Some(estimate) == task.estimate(agent, Method::Ledger))
                );
            }
        }
    });
}

#[test]
fn rewinding_editing_the_past_and_switching_give_what_a_fresh_run_gives() {
    let changes = proptest::collection::vec((0..60u32, crate::testing::edits(), 0..60u32, 0..6u8), 1..8);
    for_all(200, (with_tasks(all_setups()), changes), |(mut setup, changes)| {
        let mut seekable = SeekableRun::new(setup.clone());
        seekable.seek(50, 70).at_once();
        for (edit_round, edit, round, switch) in changes {
            let _ = setup.add_edits(edit_round, &[edit]);
            if switch == 0 {
                setup.rules.agreement = setup.rules.agreement.is_none().then(Arc::default);
            }
            seekable.set_setup(&setup);
            let fresh = Simulation::run(&setup, round);
            assert!(seekable.seek(round, 70).at_once().same_state(&fresh));
            let plotted =
                seekable.history().estimates().up_to(round).last().map(|it| (it.round, it.standings[Method::Ledger]));
            assert_eq!(plotted, fresh.agreement().map(|task| (round, task.standing(Method::Ledger))));
        }
    });
}

#[test]
fn a_sleeper_sends_nothing_until_it_wakes() {
    let mut setup = with_task(Setup::new(network_of("a>b b>a m>a")), Agreement::default());
    setup.add_edits(0, &[Edit::SetRole("m".into(), Role::Malicious(Attack::Sleeper(20)))]).unwrap();
    let plain = |round| Simulation::run(&setup, round).agreement().unwrap().standing(Method::Plain);
    assert!(plain(19).is_right() && plain(20).error > 15.0);
}

#[test]
fn a_drawn_reading_goes_by_seed_and_name_alone_and_survives_a_renaming() {
    let reading = |setup: &Setup, name: &str| Agreement::default().reading(&name.into(), setup);
    let mut scene = crate::scene::Scene::of_network("", network_of("a>b b>a"));
    let of_a = reading(&scene.setup, "a");
    assert_eq!(of_a, reading(&Setup::new(network_of("z>a m>a")), "a"));
    assert_ne!(of_a, reading(&scene.setup.clone().with_seed(2), "a"));
    let many: Vec<f64> = (0..2000).map(|number| reading(&scene.setup, &number.to_string())).collect();
    assert!(many.iter().all(|it| (10.0..=50.0).contains(it)) && (Mean::of(many) - 30.0).abs() < 1.0);
    scene.rename(&"a".into(), &"x".into()).unwrap();
    assert_eq!(reading(&scene.setup, "x"), of_a);
}
