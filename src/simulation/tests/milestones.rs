//! When all is learned, and what the paper estimates for that.

use crate::network::{Agent, Edit};
use crate::pausable::AtOnce;
use crate::progress::Progress;
use crate::protocol::{Attack, Role};
use crate::scene::{Setup, builtin};
use crate::simulation::{Ending, Fork, LOOK_AHEAD, Learning, Milestones, Projection, Simulation, learned_from};
use crate::testing::{edits, for_all, network_of, relapsing_ring, setups};

fn milestones_by(setup: &Setup, last_round: u32) -> Milestones {
    Projection::curve_of(setup, last_round).at_once().history.milestones()
}

fn ending_of(setup: &Setup) -> Ending {
    Projection::of(setup, 60).at_once().ending.unwrap()
}

fn with_sleeper(links: &str, wakes: u32) -> Setup {
    Setup::new(network_of(links).edited(&[Edit::SetRole("m".into(), Role::Malicious(Attack::Sleeper(wakes)))]).unwrap())
}

#[test]
fn the_milestones_are_what_their_definitions_say() {
    const LAST: u32 = 70;
    for_all(200, setups(), |setup| {
        let history = Projection::curve_of(&setup, LAST).at_once().history;
        let is_right = |round: u32| history.get(round).is_some_and(|metrics| metrics.wrong == 0);
        let is_change = |&round: &u32| {
            setup.edits_in(round).next().is_some()
                || setup.network_at(round).agents().any(|agent| agent.role == Role::Malicious(Attack::Sleeper(round)))
        };
        let last_change = (0..=LAST).rfind(is_change).unwrap_or(0);
        let agents = setup.network_at(LAST).len() as u32;
        let milestones = history.milestones();
        assert_eq!(setup.last_change_by(LAST), last_change);
        assert_eq!(milestones.right_from, (0..=LAST).find(|&first| (first..=LAST).all(is_right)));
        assert_eq!(milestones.t_max, (last_change..=LAST).find(|&first| (first..first + agents).all(is_right)));
        assert_eq!(Simulation::new(setup).run_until_t_max(LAST).at_once().t_max, milestones.t_max);
    });
}

#[test]
fn all_is_learned_only_after_the_last_relapse() {
    let (setup, last_wrong) = relapsing_ring();
    assert_eq!(ending_of(&setup), Ending::Learned(last_wrong + 1));
    assert_eq!(learned_from(&setup, 0, 1000, &Progress::default()).at_once(), Some(last_wrong + 1));
    assert_eq!(learned_from(&setup, 300, 1000, &Progress::default()).at_once(), Some(300));
}

#[test]
fn an_edit_that_changes_no_opinion_moves_only_t_max() {
    let mut setup = builtin::scene("welcome").unwrap().setup;
    let right_from = milestones_by(&setup, 300).right_from.unwrap();
    setup.add_edits(90, &[Edit::SetRole("m1".into(), Role::Malicious(Attack::Smear))]).unwrap();
    let milestones = milestones_by(&setup, 300);
    assert_eq!((milestones.right_from, milestones.t_max), (Some(right_from), Some(90)));
    assert_eq!(ending_of(&setup), Ending::StaysLearned(right_from));
}

#[test]
fn t_max_waits_for_a_sleeper_to_wake() {
    let mut early_estimates = 0;
    for seed in 0..100 {
        let setup = with_sleeper("a>b b>a m>a", 80).with_seed(seed);
        early_estimates += usize::from(milestones_by(&setup, 79).t_max.is_some());
        assert!(Simulation::new(setup).run_until_t_max(1000).at_once().t_max >= Some(80), "seed {seed}");
    }
    assert!(early_estimates > 0);
}

#[test]
fn no_ending_is_told_for_good_before_a_change_that_is_still_to_come() {
    assert!(matches!(ending_of(&with_sleeper("a>b b>a a>m", 500)), Ending::Never { .. }));
    assert!(matches!(ending_of(&with_sleeper("a>b b>a a>m", 900_000)), Ending::Open { round: 260, .. }));

    let mut setup = builtin::scene("welcome").unwrap().setup;
    setup.add_edits(700, &[Edit::AddAgent(Agent::new("hidden", Role::Malicious(Attack::Invert)))]).unwrap();
    assert_eq!(ending_of(&setup).sentence(), "hidden is never found out");
    assert_eq!(learned_from(&setup, 0, 1000, &Progress::default()).at_once(), None);
}

#[test]
fn a_future_that_stops_early_has_the_time_of_its_whole_run() {
    const FORK: u32 = 30;
    let timed = std::cell::Cell::new(0);
    for_all(400, (setups(), edits()), |(setup, edit)| {
        let mut whole = setup.clone();
        let edit = whole.add_edits(FORK, std::slice::from_ref(&edit)).is_ok().then_some(&edit);
        let progress = &Progress::default();
        let simulation = &mut Simulation::new(setup.clone());
        let fork = Fork::new(simulation, setup, FORK, progress).at_once().unwrap();
        if let Learning::After(rounds) = fork.time_to_learn(simulation, edit, false, progress).at_once().unwrap() {
            let right_from = milestones_by(&whole, FORK + rounds + LOOK_AHEAD).right_from;
            assert_eq!(right_from.map(|round| round.max(FORK)), Some(FORK + rounds));
            timed.set(timed.get() + 1);
        }
    });
    assert!(timed.get() > 40, "only {} futures were timed", timed.get());
}
