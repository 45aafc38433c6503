use proptest::prelude::any;

use super::*;
use crate::network::{Edit, Link, Network, Recipe, Topology};
use crate::pausable::AtOnce;
use crate::protocol::{Attack, Distribution, ObservationModel, Role};
use crate::scene::Setup;
use crate::simulation::{Milestones, Simulation};
use crate::testing::{for_all, network_of, networks, steady_role};

fn bounds_of(network: &Network, reach: Reach) -> [Bounds; 2] {
    let (subgraph, model) = (LegitimateSubgraph::of(network), ObservationModel::default());
    Bounds::of(network, &subgraph, &Assumptions::of(network, &subgraph, &Premises::default()), &model, reach).unwrap()
}

fn forecast(network: &Network) -> Forecast {
    Forecast::of(network, &LegitimateSubgraph::of(network), &Premises::default()).at_once()
}

fn with_links(network: &Network, links: &[Link]) -> Network {
    Network::from_indices(network.agents().cloned().collect(), network.links().chain(links.iter().copied())).unwrap()
}

fn repaired(network: &Network) -> Network {
    with_links(network, &repair(network, &LegitimateSubgraph::of(network), |_| 0.0))
}

fn reach(network: &Network) -> Reach {
    Reach::of(&LegitimateSubgraph::of(network)).at_once()
}

#[test]
fn guaranteed_opinions_converge_even_where_assumption_1_fails() {
    for_all(120, (networks(8, steady_role()), any::<u64>()), |(network, seed)| {
        let (forecast, state) =
            (forecast(&network), Simulation::run(&Setup::new(network.clone()).with_seed(seed), 1200));
        for (observer, subject) in
            network.legitimate().flat_map(|it| (0..network.len()).map(move |subject| (it, subject)))
        {
            let error = (state.opinion(observer, subject).unwrap() - f32::from(network.is_legitimate(subject))).abs();
            assert!(!forecast.is_guaranteed(observer, subject) || error < 1e-3, "{observer} of {subject}: {error}");
        }
    });
}

#[test]
fn under_the_assumptions_all_is_learned_within_the_settling_time_of_t_f() {
    for_all(150, (networks(9, steady_role()), any::<u64>()), |(network, seed)| {
        let network = repaired(&network);
        let settles = reach(&network).settling.rounds().unwrap();
        let (mut simulation, mut milestones) =
            (Simulation::new(Setup::new(network).with_seed(seed)), Milestones::default());
        let mut right_from = 0;
        for round in 0..800 {
            let metrics = simulation.step();
            milestones.record(&metrics);
            right_from = if metrics.wrong > 0 { round + 1 } else { right_from };
        }
        assert!(milestones.t_max.is_some());
        assert!(right_from <= milestones.t_f.unwrap().max(1) + settles);
    });
}

/// Whether some `budget` of the candidates restore Assumption 1.
fn can_repair(network: &Network, candidates: &[Link], budget: usize) -> bool {
    match budget {
        0 => forecast(network).assumptions.connectivity_holds(),
        _ => (0..candidates.len())
            .any(|at| can_repair(&with_links(network, &candidates[at..=at]), &candidates[at + 1..], budget - 1)),
    }
}

#[test]
fn a_repair_is_valid_and_no_shorter_one_exists() {
    for_all(150, networks(5, steady_role()), |network| {
        let links = repair(&network, &LegitimateSubgraph::of(&network), |_| 0.0);
        assert!(links.iter().all(|&link| link.0 != link.1 && !network.has_link(link)));
        assert!(forecast(&with_links(&network, &links)).assumptions.connectivity_holds());
        let all = (0..network.len()).flat_map(|sender| network.legitimate().map(move |receiver| (sender, receiver)));
        let candidates: Vec<Link> = all.filter(|&link| link.0 != link.1 && !network.has_link(link)).collect();
        assert!(links.is_empty() || !can_repair(&network, &candidates, links.len() - 1));
    });
    for_all(400, networks(30, steady_role()), |network| {
        assert!(forecast(&repaired(&network)).assumptions.connectivity_holds())
    });
}

#[test]
fn critical_links_are_exactly_those_whose_loss_breaks_assumption_1() {
    for_all(200, networks(8, steady_role()), |network| {
        let network = repaired(&network);
        let critical = critical_links(&network, &LegitimateSubgraph::of(&network)).at_once();
        for link in network.links() {
            let (sender, receiver) = network.link_names(link);
            let cut = network.edited(&[Edit::RemoveLink(sender, receiver)]).unwrap();
            assert_eq!(critical.contains(&link), !forecast(&cut).assumptions.connectivity_holds());
        }
    });
}

#[test]
fn findings_name_the_offenders() {
    let network = network_of("a>b b>c m1>m2 m2>a");
    let [connected, observed, informative] = forecast(&network).assumptions.findings(&network);
    assert_eq!((connected.holds, &*connected.text), (false, "no honest path from c to a"));
    assert_eq!((observed.holds, &*observed.text), (false, "no honest agent hears m1"));
    assert_eq!(observed.sentence(), "Assumption 1.2 fails: no honest agent hears m1");
    assert_eq!(informative.sentence(), "Assumption 2: hints tell the two kinds apart");
    assert!(informative.holds);
    let mended = forecast(&network_of("a>b b>c c>a m1>m2 m2>a"));
    let expected =
        ["Assumption 1.1 will hold again", "Assumption 1.2 will still fail", "3 opinions will gain a guarantee"];
    assert_eq!(forecast(&network).consequences(&mended), expected);
}

#[test]
fn assumption_2_uses_true_means_and_knows_of_rare_attacks() {
    let holds = |attack, observations| {
        let network = network_of("m>a").edited(&[Edit::SetRole("m".into(), Role::Malicious(attack))]).unwrap();
        Assumptions::of(&network, &LegitimateSubgraph::of(&network), &Premises { observations, ..Premises::default() })
            .observations_hold()
    };
    let paper = ObservationModel::default();
    assert_eq!([0.49, 0.5, 0.51].map(|chance| holds(Attack::Intermittent(chance), paper)), [false, false, true]);
    assert!(!holds(Attack::Invert, ObservationModel { malicious: Distribution::Beta(3.0, 3.0), ..paper }));
}

#[test]
fn the_ring_of_40_has_the_known_figures_and_bounds_that_print() {
    let network = Recipe::paper(Topology::Cyclic, 40).generate(1).unwrap();
    let subgraph = LegitimateSubgraph::of(&network);
    let legitimate = Subject::of(&subgraph, 0);
    assert_eq!((legitimate.hops(), legitimate.contraction_index()), (Some(38), Some(37)));
    assert_eq!(legitimate.settling(&subgraph).at_once(), Settling::After(76));
    let [paper, tight] = bounds_of(&network, reach(&network));
    assert!(paper.lag.unwrap().value() > 1e40);
    assert!(tight.t_max_with(0.95).unwrap().value() < 600.0);

    let huge = Recipe { attach: 0.05, ..Recipe::paper(Topology::Cyclic, 600) }.generate(1).unwrap();
    let subgraph = LegitimateSubgraph::of(&huge);
    let reach = Reach { hops: Reach::hops(&subgraph).at_once(), settling: Settling::Beyond(1) };
    for bounds in bounds_of(&huge, reach) {
        let figures =
            [bounds.lag, bounds.h, bounds.t_max_with(0.95), Some(bounds.p_c(1e9)), Some(bounds.t_max_exceeds(1.0))];
        let printed: String = figures.into_iter().flatten().map(|figure| figure.to_string()).collect();
        assert!(!printed.contains("NaN") && !printed.contains("inf"), "{printed}");
    }
}

#[test]
fn the_bounds_follow_their_formulas() {
    // Three links between legitimate agents and one from a liar; the largest neighbourhood is 3, and hops are 2.
    let network = network_of("a>b b>c c>a m>a");
    let [paper, tight] = bounds_of(&network, reach(&network));
    let close = |found: Magnitude, expected: f64| {
        assert!((found.value() / expected - 1.0).abs() < 1e-9, "{found} for {expected}")
    };
    close(paper.p_c(100.0), 4.0 * (-0.5f64).exp());
    close(tight.p_c(100.0), 4.0 * (-0.5f64 / 0.16).exp());
    close(paper.p_e(100.0), 4.0 * (-0.5f64).exp() / (1.0 - (-0.005f64).exp()));
    close(paper.h.unwrap(), 1.0 / (9.0f64 / 8.0).log2());
    close(paper.lag.unwrap(), 12.0);
    let enough = tight.t_f_with(0.95).value();
    assert!(tight.p_e(enough).value() <= 0.05 && tight.p_e(enough - 1.0).value() > 0.05);
}

#[test]
fn no_guarantee_or_bound_is_claimed_where_verdicts_need_not_settle() {
    let (hidden, observed) = (network_of("a>b b>a a>m"), network_of("a>b b>a m>a"));
    let gains_a_guarantee = |after: &Forecast| forecast(&hidden).consequences(after).concat().contains("guarantee");
    assert!(gains_a_guarantee(&forecast(&observed)));

    let subgraph = LegitimateSubgraph::of(&observed);
    let observations = ObservationModel { malicious: Distribution::Bernoulli(0.9), ..ObservationModel::default() };
    let misleading = Forecast::of(&observed, &subgraph, &Premises { observations, ..Premises::default() }).at_once();
    assert!(!gains_a_guarantee(&misleading));

    let mut unproven = forecast(&observed);
    unproven.assumptions.unproven = Some("Another rule.");
    let reach = Reach::of(&subgraph).at_once();
    let bounds = Bounds::of(&observed, &subgraph, &unproven.assumptions, &ObservationModel::default(), reach);
    assert!(!gains_a_guarantee(&unproven));
    assert_eq!((unproven.outlook().as_str(), bounds.err()), ("Another rule.", Some("Another rule.")));
}
