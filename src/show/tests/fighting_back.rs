//! Checks what the lesson on the other rules, and its puzzle, claim about their runs.

use super::lessons::Pages;
use crate::network::Edit;
use crate::pausable::AtOnce;
use crate::protocol::{Attack, EvidenceRule, Grounds, Role};
use crate::scene::builtin;
use crate::show::{Outcome, judge};
use crate::simulation::{Projection, Simulation};

#[test]
fn fading_catches_the_sleeper_sooner_and_is_never_safe() {
    let pages = Pages::of("lesson-13");
    let asleep = pages.saying("keeps only 97% of its old evidence");
    assert_eq!(asleep.setup.rules.evidence_rule, EvidenceRule::Forgetting(0.97));
    assert!(asleep.log("m1", "A").iter().all(|&(_, beta)| beta < 3.0), "it cannot save much up");
    assert_eq!(pages.saying("starts to lie in round 200").setup.last_change_by(1000), 200);

    let both = pages.saying("all is learned from round 226. Adding up takes until round 419");
    assert_eq!((both.right_from(), both.beside.as_ref().unwrap().right_from()), (Some(226), Some(419)));

    let price = pages.saying("Since round 100, some opinion has been wrong in a quarter of the rounds");
    let history = Projection::curve_of(&price.setup, price.state.round).at_once().history;
    let wrong = (101..=300).filter(|&round| history.get(round).unwrap().wrong > 0).count();
    assert!((46..=54).contains(&wrong), "{wrong}");
    assert_eq!(pages.saying("only 90% is kept").setup.rules.evidence_rule, EvidenceRule::Forgetting(0.9));
}

#[test]
fn comparing_catches_the_occasional_liar_and_believes_the_best_of_liars() {
    let pages = Pages::of("lesson-13");
    assert!(pages.saying("lies in 30% of the rounds").has_means(0.55, 0.52));
    let caught = pages.saying("the bar of m1 lies below that of honest D");
    let bar = |round, sender| {
        let verdict = Simulation::run(&caught.setup, round).verdict((caught.agent(sender), caught.agent("A")));
        let Grounds::Compared { bar, .. } = verdict.unwrap().grounds else { panic!("no bar") };
        bar
    };
    let last_overlap = (0..=caught.state.round).rfind(|&round| bar(round, "m1").high() >= bar(round, "D").low());
    pages.saying(&format!("From round {} on, the bar of m1", last_overlap.unwrap() + 1));

    let both = pages.saying("adding up still believes m1, and always will");
    let adding_up = both.beside.as_ref().unwrap().log("m1", "A");
    assert!(both.right_from().is_some() && adding_up.last().unwrap().1 > 3.0);
    assert!(both.beside.unwrap().right_from().is_none());

    let among_liars = pages.saying("Adding up would ignore both");
    let agent = among_liars.agent("A");
    assert!(!among_liars.state.trusted_in(agent).is_empty());
    let mut adding_up = among_liars.setup.clone();
    adding_up.rules.evidence_rule = EvidenceRule::Sum;
    assert!(Simulation::run(&adding_up, among_liars.state.round).trusted_in(agent).is_empty());
}

#[test]
fn the_attacker_wins_by_lying_neither_too_often_nor_too_rarely_or_by_saving_up() {
    let scene = builtin::scene("puzzle-attacker").unwrap();
    let standing = |edit: Edit| {
        let mut attempt = scene.setup.clone();
        attempt.add_edits(0, &[edit]).unwrap();
        judge(scene.puzzle.as_ref().unwrap(), &scene.setup, &attempt).at_once()
    };
    for (attack, expected) in [
        (Attack::Smear, Outcome::Open),
        (Attack::Intermittent(0.7), Outcome::Open),
        (Attack::Intermittent(0.2), Outcome::Solved),
        (Attack::Intermittent(0.05), Outcome::Open),
        (Attack::Sleeper(30), Outcome::Open),
        (Attack::Sleeper(780), Outcome::Solved),
        (Attack::Sleeper(990), Outcome::Open),
    ] {
        let found = standing(Edit::SetRole("m1".into(), Role::Malicious(attack.clone())));
        assert_eq!(found.outcome, expected, "{attack:?}: {}", found.reason);
    }
    assert_eq!(standing(Edit::RemoveLink("D".into(), "A".into())).outcome, Outcome::Foul);
    assert_eq!(standing(Edit::SetRole("D".into(), Role::Malicious(Attack::Invert))).outcome, Outcome::Foul);
}
