use std::sync::Arc;

use super::*;
use crate::network::{Recipe, Topology};
use crate::pausable::AtOnce;
use crate::progress::Progress;
use crate::scene::builtin;
use crate::simulation::Simulation;

fn run(batch: &Batch) -> Vec<Trial> {
    batch.run(&Progress::default(), |_| {}).at_once().unwrap()
}

fn generated(topology: Topology, legitimate: usize, trials: u32) -> Batch {
    Batch::new(Varying::NetworkAndObservations(Recipe::paper(topology, legitimate)), trials)
}

#[test]
fn the_mean_t_max_is_within_3_rounds_of_the_paper_s() {
    for (topology, trials, expected) in [(Topology::Cyclic, 400, 112.8), (Topology::ErdosRenyi, 1500, 58.2)] {
        let summary = Summary::of(&run(&generated(topology, 40, trials)), Timing::TMax).unwrap();
        assert!((summary.mean - expected).abs() < 3.0, "{topology}: {}", summary.mean);
    }
}

#[test]
fn results_do_not_depend_on_the_number_of_threads_and_a_trial_can_be_run_again() {
    let batch = Batch { curve_rounds: 90, ..generated(Topology::ErdosRenyi, 8, 40) };
    let [one, five] = [1, 5]
        .map(|threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| run(&batch)));
    assert_eq!(one, five);
    assert_eq!(mean_curve(&one).len(), 90);
    let again = Simulation::new(batch.scene(one[17].seed).unwrap().setup).run_until_t_max(1000).at_once();
    assert_eq!(again.t_max, one[17].t_max);
}

#[test]
fn trials_that_do_not_finish_stay_in_sight() {
    let trials = run(&Batch {
        rounds: 50,
        ..Batch::new(Varying::Observations(Arc::new(builtin::scene("hidden-liar").unwrap())), 3)
    });
    assert_eq!(
        (trials.len(), Summary::of(&trials, Timing::TMax), exceedance(&trials, Timing::TMax, 60)[60]),
        (3, None, 1.0)
    );
    let arms = vec![Arm::new("", Batch::new(Varying::NetworkAndObservations(Recipe::paper(Topology::Cyclic, 2)), 3))];
    let study = Study { title: String::new(), arms, worlds: Vec::new(), swept: None, scene: None };
    assert!(trials_csv(&study, &[trials]).lines().skip(1).all(|row| row.ends_with(",,51")));
}

#[test]
fn whole_trials_keep_their_t_max_and_add_the_round_from_which_nothing_is_wrong() {
    let stopping = Batch { rounds: 300, curve_rounds: 20, ..generated(Topology::Cyclic, 2, 200) };
    let whole = run(&Batch { timing: Timing::RightFrom, ..stopping.clone() });
    for (whole, stopped) in whole.iter().zip(run(&stopping)) {
        let setup = stopping.scene(whole.seed).unwrap().setup;
        let alone = crate::simulation::Projection::curve_of(&setup, 300).at_once().history.milestones();
        assert_eq!((whole.right_from, whole.t_f, whole.rounds_run), (alone.right_from, alone.t_f, 301));
        assert_eq!((whole.t_max, &whole.curve, stopped.right_from), (stopped.t_max, &stopped.curve, None));
    }
    assert!(whole.iter().any(|trial| trial.right_from > trial.t_max));
}

#[test]
fn the_paper_s_studies_keep_t_max() {
    use strum::VariantArray;
    for study in PaperStudy::VARIANTS {
        assert!(study.study().unwrap().arms.iter().all(|arm| arm.batch.timing == Timing::TMax), "{study:?}");
    }
}

#[test]
fn a_cancelled_batch_stops() {
    let progress = Progress::default();
    assert!(generated(Topology::Cyclic, 5, 1_000_000).run(&progress, |_| progress.cancel()).at_once().is_err());
    assert!(progress.done() < 1000);
}

fn ranking(scene: &str, ranked: crate::scene::Ranked) -> Ranking {
    Ranking::of(&crate::scene::builtin::scene(scene).unwrap().setup, 0, ranked, &Default::default()).at_once().unwrap()
}

#[test]
fn a_ranking_gives_the_times_of_whole_runs_on_seeds_that_all_candidates_share() {
    use crate::scene::{Ranked, builtin};
    use crate::simulation::{Learning, Projection};
    let found = ranking("lesson-6", Ranked::Links);
    assert_eq!((found.tried, found.possible), (131, 131));
    assert!(found.effect(&found.best[0].sample).ends_with("rounds sooner"));
    let scene = builtin::scene("lesson-6").unwrap();
    for ranked in &found.best {
        for (index, &run) in (found.effort.first_seeds..).zip(&ranked.sample.runs).take(10) {
            let mut setup = scene.setup.clone().with_seed(crate::protocol::derive_seed(scene.setup.rules.seed, index));
            setup.add_edits(0, std::slice::from_ref(&ranked.edit)).unwrap();
            let whole_run = Projection::curve_of(&setup, 500).at_once().history;
            assert_eq!(run, Learning::After(whole_run.milestones().right_from.unwrap()));
        }
    }
}

#[test]
fn a_ranking_says_when_its_leaders_are_level_and_finds_the_cut_that_hides_a_liar() {
    use crate::scene::Ranked;
    let verdict = ranking("hidden-liar", Ranked::Links).verdict();
    assert_eq!(verdict, "As it is: never all learned. The differences between the first 2 are within chance.");
    let cuts = ranking("lesson-6", Ranked::Cuts);
    assert_eq!(cuts.best[0].edit.to_string(), "Cut m1 → A");
    assert_eq!(cuts.effect(&cuts.best[0].sample), "12.0 ± 0.0 opinions stay wrong");
}

#[test]
fn among_ever_more_liars_only_the_ledger_stays_exact() {
    use crate::protocol::agreement::Method;
    let study = AgreementStudy { topology: crate::network::Topology::ErdosRenyi, trim: 1, trials: 10 };
    let results = study.run(&Default::default()).at_once().unwrap();
    assert!(results.iter().all(|at| at.errors[Method::Ledger].high < 1e-3));
    let [none, one, .., most] = &results[..] else { panic!("too few shares") };
    assert_eq!((none.percent(), most.percent()), (0.0, 75.0));
    assert!(none.errors[Method::Plain].high < 10.0 && one.errors[Method::Plain].low > 50.0);
    assert!(one.errors[Method::Wmsr].high < 25.0 && most.errors[Method::Wmsr].low > 50.0);
}
