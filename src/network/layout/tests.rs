use emath::pos2;
use strum::VariantArray;

use super::*;
use crate::network::{Agent, Edit, Link, Observers, Recipe, Topology, inject};
use crate::pausable::AtOnce;
use crate::protocol::{Attack, Role, Stream};

const LAYOUTS: [Layout; 2] = [Layout::Ring, Layout::Force];

fn arranged(layout: Layout, network: &Network) -> Vec<Pos2> {
    layout.arrange(network, &vec![None; network.len()], |_| {}).at_once()
}

fn legitimate_network(agents: usize, links: impl IntoIterator<Item = Link>) -> Network {
    let agents = (0..agents).map(|index| Agent::new(index.to_string(), Role::Legitimate));
    Network::from_indices(agents.collect(), links).unwrap()
}

/// Every agent but the first sends to an earlier one, and every third to two.
fn sparse_network(agents: usize, seed: u64) -> Network {
    let mut links = Vec::new();
    for agent in 1..agents {
        let earlier = (Stream::new(seed).with(Stream::new(agent as u64)).unit(0) * agent as f64) as usize;
        links.push((agent, earlier));
        if agent % 3 == 0 {
            links.push((agent, (earlier + 1) % agent));
        }
    }
    legitimate_network(agents, links)
}

fn with_liars(network: &Network, count: usize, observers: &Observers, seed: u64) -> Network {
    let edits: Vec<Edit> = inject(network, count, &Attack::Invert, observers, seed).unwrap();
    network.edited(&edits).unwrap()
}

/// The places of `network`, of which the first agents are at `settled`.
fn with_newcomers(network: &Network, settled: &[Pos2]) -> Vec<Pos2> {
    let mut places: Vec<_> = (0..network.len()).map(|agent| settled.get(agent).copied()).collect();
    place_newcomers(&mut places, &network.links().collect::<Vec<_>>());
    let places: Vec<Pos2> = places.into_iter().map(Option::unwrap).collect();
    assert_eq!(&places[..settled.len()], settled, "nobody moves");
    places
}

pub fn pairs_too_close(places: &[Pos2]) -> usize {
    let too_close = |agent: usize| places[..agent].iter().filter(move |it| it.distance(places[agent]) < 0.7 * SPACING);
    (0..places.len()).flat_map(too_close).count()
}

/// How many links pass through the shape of an agent that is not one of their ends.
pub fn links_over_agents(network: &Network, places: &[Pos2]) -> usize {
    let passes_over = |(sender, receiver): Link, agent: AgentIndex| {
        let way = places[receiver] - places[sender];
        let along = ((places[agent] - places[sender]).dot(way) / way.length_sq()).clamp(0.0, 1.0);
        agent != sender && agent != receiver && places[agent].distance(places[sender] + way * along) < 0.25 * SPACING
    };
    network.links().filter(|&link| (0..places.len()).any(|agent| passes_over(link, agent))).count()
}

fn assert_in_rows(places: &[Pos2], outside: &[Pos2]) {
    let area = Rect::from_points(outside).expand(SPACING);
    for &place in places {
        let cells = (place - places[0]) / SPACING;
        assert!((cells - cells.round()).length() < 0.01, "{place} is off the grid");
        assert!(!area.contains(place), "{place} is among the rest");
    }
}

#[test]
fn agents_stand_apart_in_networks_of_every_kind() {
    let networks = [
        legitimate_network(1, []),
        legitimate_network(30, []),
        legitimate_network(120, (1..120).map(|agent| (agent, 0))),
        legitimate_network(40, (0..40).flat_map(|agent| (0..agent).map(move |other| (agent, other)))),
        sparse_network(320, 1),
        Recipe::paper(Topology::Cyclic, 1).generate(1).unwrap(),
        Recipe::paper(Topology::Cyclic, 16).generate(1).unwrap(),
        Recipe::paper(Topology::ErdosRenyi, 40).generate(1).unwrap(),
    ];
    for (index, network) in networks.iter().enumerate() {
        for layout in LAYOUTS {
            let places = arranged(layout, network);
            assert!(places.iter().all(|place| place.is_finite()));
            assert_eq!(pairs_too_close(&places), 0, "{layout:?} of network {index}");
        }
    }
}

#[test]
fn links_keep_off_other_agents_in_small_networks() {
    for seed in 0..8 {
        let paper = Vec::from_iter(
            Topology::VARIANTS.iter().map(|&topology| Recipe::paper(topology, 6).generate(seed).unwrap()),
        );
        for network in paper.iter().chain([&sparse_network(16, seed)]) {
            for layout in LAYOUTS {
                let places = arranged(layout, network);
                assert_eq!(pairs_too_close(&places), 0, "{layout:?}, seed {seed}");
                assert!(links_over_agents(network, &places) <= 1, "{layout:?}, seed {seed}");
            }
        }
        let network = sparse_network(50, seed);
        assert!(links_over_agents(&network, &arranged(Layout::Force, &network)) <= 1, "seed {seed}");
    }
}

#[test]
fn fixed_agents_stay_and_the_rest_keep_away_the_same_way_each_time() {
    let network = Recipe::paper(Topology::ErdosRenyi, 10).generate(1).unwrap();
    let network = with_liars(&network, 3, &Observers::Chosen(Vec::new()), 1);
    let mut fixed = vec![None; network.len()];
    fixed[..2].fill(Some(pos2(40.0, -30.0)));
    fixed[network.len() - 1] = Some(pos2(200.5, 90.0));
    for layout in LAYOUTS {
        let places = layout.arrange(&network, &fixed, |_| {}).at_once();
        assert!(fixed.iter().zip(&places).all(|(fixed, place)| fixed.is_none_or(|fixed| fixed == *place)));
        assert_eq!(pairs_too_close(&places[1..]), 0, "{layout:?}");
        assert_eq!(layout.arrange(&network, &fixed, |_| {}).at_once(), places);
    }
}

#[test]
fn unlinked_agents_stand_in_rows_and_hardly_shrink_the_view() {
    let linked = sparse_network(40, 1);
    let network = with_liars(&linked, 10, &Observers::Chosen(Vec::new()), 1);
    let view_size = |places: &[Pos2]| (Rect::from_points(places).size() / STRETCH).max_elem();
    for layout in LAYOUTS {
        let places = arranged(layout, &network);
        let (rest, unlinked) = places.split_at(linked.len());
        assert_eq!(rest, arranged(layout, &linked), "they do not disturb the rest");
        assert_in_rows(unlinked, rest);
        assert!(view_size(&places) < 1.2 * view_size(rest), "{layout:?}");
    }
}

#[test]
fn forces_show_every_agent_at_each_step() {
    let network = with_liars(&sparse_network(20, 1), 2, &Observers::Chosen(Vec::new()), 1);
    let mut steps = 0;
    let places = Layout::Force
        .arrange(&network, &vec![None; network.len()], |places| {
            assert_eq!(places.len(), network.len());
            steps += 1;
        })
        .at_once();
    assert_eq!(steps, 90);
    assert_eq!(pairs_too_close(&places), 0);
}

#[test]
fn newcomers_with_one_observer_fan_out_about_it() {
    let start = Recipe::paper(Topology::Cyclic, 6).generate(8).unwrap();
    let network = with_liars(&start, 10, &Observers::Chosen(vec!["C".into()]), 1);
    let places = with_newcomers(&network, &arranged(Layout::Ring, &start));
    let reach = |place: &Pos2| place.distance(places[2]);
    assert!(places[start.len()..].iter().all(|place| (reach(place) - reach(&places[start.len()])).abs() < 0.1));
    assert_eq!(pairs_too_close(&places), 0);
    assert_eq!(links_over_agents(&network, &places), 0);
}

#[test]
fn a_crowd_of_newcomers_stands_apart() {
    let start = sparse_network(10, 1);
    for observers in [Observers::Chosen(Vec::new()), Observers::Chosen(vec!["3".into()]), Observers::Each(0.2)] {
        for count in [1, 40, 600] {
            let network = with_liars(&start, count, &observers, 1);
            let places = with_newcomers(&network, &arranged(Layout::Force, &start));
            assert_eq!(pairs_too_close(&places), 0, "{count} seen by {observers:?}");
            assert!(Rect::from_points(&places).size().max_elem() < 60.0 * SPACING, "the crowd is compact");
        }
    }
}
