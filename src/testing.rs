//! What the unit tests share: a seeded property runner, and strategies for networks and runs.

use std::sync::Arc;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use crate::media::sound::{RATE, write_wav};
use crate::network::radio::{Point, Radio, Route};
use crate::network::{Agent, Edit, Network};
use crate::pausable::AtOnce;
use crate::protocol::{Attack, Name, Role};
use crate::scene::{Rules, Setup};
use crate::simulation::Projection;

/// Checks a property on the same cases in every run.
pub fn for_all<S: Strategy>(cases: u32, strategy: S, property: impl Fn(S::Value)) {
    let config = Config { cases, failure_persistence: None, max_shrink_iters: 200, ..Config::default() };
    let outcome =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha)).run(&strategy, |case| {
            property(case);
            Ok(())
        });
    if let Err(failure) = outcome {
        panic!("{failure}");
    }
}

pub fn name(index: usize) -> Name {
    format!("n{index}").into()
}

/// Builds a network from links such as `"a>b b>a m>a"`. Names that begin with m are malicious.
pub fn network_of(links: &str) -> Network {
    let mut names: Vec<&str> = links.split([' ', '>']).collect();
    names.sort_unstable();
    names.dedup();
    let agent = |name: &str| {
        Agent::new(name, if name.starts_with('m') { Role::Malicious(Attack::Invert) } else { Role::Legitimate })
    };
    let links: Vec<_> =
        links.split(' ').filter_map(|link| link.split_once('>')).map(|(a, b)| (a.into(), b.into())).collect();
    Network::from_names(names.into_iter().map(agent).collect(), &links).unwrap()
}

/// Returns a ring of four honest agents whose t_max is 0, although some opinion is wrong as late as round 10 or after.
/// The last such round comes with it.
pub fn relapsing_ring() -> (Setup, u32) {
    let relapse = |seed| {
        let setup = Setup::new(network_of("a>b b>c c>d d>a")).with_seed(seed);
        let history = Projection::curve_of(&setup, 40).at_once().history;
        let last_wrong = (10..=40).rfind(|&round| history.get(round).unwrap().wrong > 0)?;
        (history.milestones().t_max == Some(0)).then_some((setup, last_wrong))
    };
    (0..1000).find_map(relapse).unwrap()
}

/// Generates roles that are legitimate, or have one of the attacks under which the theory holds.
pub fn steady_role() -> BoxedStrategy<Role> {
    let attacks = prop::sample::select(vec![Attack::Invert, Attack::Praise, Attack::Smear, Attack::Random]);
    prop_oneof![2 => Just(Role::Legitimate), 1 => attacks.prop_map(Role::Malicious)].boxed()
}

pub fn any_role() -> BoxedStrategy<Role> {
    let attacks =
        vec![Attack::Frame(name(0)), Attack::Shield(vec![name(1)]), Attack::Sleeper(9), Attack::Intermittent(0.6)];
    prop_oneof![4 => steady_role(), 1 => prop::sample::select(attacks).prop_map(Role::Malicious)].boxed()
}

/// Generates networks of up to `most` agents, of which the first is legitimate.
pub fn networks(most: usize, role: BoxedStrategy<Role>) -> impl Strategy<Value = Network> {
    (vec(role, 0..most), vec((0..most, 0..most), 0..3 * most)).prop_map(|(roles, ends)| {
        let roles = std::iter::once(Role::Legitimate).chain(roles);
        let agents: Vec<_> = roles.enumerate().map(|(index, role)| Agent::new(name(index), role)).collect();
        let links = ends.into_iter().map(|(a, b)| (a % agents.len(), b % agents.len())).filter(|(a, b)| a != b);
        let links: std::collections::BTreeSet<_> = links.collect();
        Network::from_indices(agents, links).unwrap()
    })
}

/// Generates edits of any kind. Many of them do not apply to a given network.
pub fn edits() -> impl Strategy<Value = Edit> {
    let agent = || (0..8usize).prop_map(name);
    prop_oneof![
        4 => (agent(), agent()).prop_map(|(a, b)| Edit::AddLink(a, b)),
        4 => (agent(), agent()).prop_map(|(a, b)| Edit::RemoveLink(a, b)),
        2 => (agent(), any_role()).prop_map(|(name, role)| Edit::AddAgent(Agent { name, role })),
        1 => agent().prop_map(Edit::RemoveAgent),
        2 => (agent(), any_role()).prop_map(|(name, role)| Edit::SetRole(name, role)),
    ]
}

/// Runs with edits in their first 30 rounds.
pub fn setups() -> impl Strategy<Value = Setup> {
    let initial = prop::sample::select(vec![0.0, 0.3, 1.0]);
    (networks(8, any_role()), any::<u64>(), initial, vec((0..30u32, edits()), 0..16)).prop_map(
        |(network, seed, initial_opinion, edits)| {
            let mut setup = Setup::new(network).with_seed(seed);
            setup.rules.initial_opinion = initial_opinion;
            for (round, edit) in edits {
                let _ = setup.add_edits(round, &[edit]);
            }
            setup
        },
    )
}

/// Generates routes on a coarse grid, so that many distances are just equal to a range. Half of them have one point.
pub fn routes() -> impl Strategy<Value = Route> {
    let point = || (-5..=5, -4..=4).prop_map(|(x, y)| Point::new(30.0 * f64::from(x), 30.0 * f64::from(y)));
    prop_oneof![vec(point(), 1), vec(point(), 2..5)].prop_map(|points| Route::through(&points))
}

pub fn ranges() -> impl Strategy<Value = f64> {
    prop_oneof![(0..=8).prop_map(|steps| 30.0 * f64::from(steps)), 80.0..300.0]
}

/// Generates the edits of one gesture in a radio world. Many of them do not apply to a given one.
pub fn radio_gestures() -> impl Strategy<Value = Vec<Edit>> {
    let agent = || (0..8usize).prop_map(name);
    let joining = |(name, role, route): (Name, Role, Route)| {
        vec![Edit::AddAgent(Agent::new(name.clone(), role)), Edit::SetRoute(name, route)]
    };
    prop_oneof![
        3 => (agent(), routes()).prop_map(|(name, route)| vec![Edit::SetRoute(name, route)]),
        3 => (agent(), ranges()).prop_map(|(name, range)| vec![Edit::SetRange(name, range)]),
        2 => (agent(), any_role(), routes()).prop_map(joining),
        1 => agent().prop_map(|name| vec![Edit::RemoveAgent(name)]),
        2 => (agent(), any_role()).prop_map(|(name, role)| vec![Edit::SetRole(name, role)]),
    ]
}

/// Runs of radio worlds, with edits in their first 30 rounds.
pub fn radio_setups() -> impl Strategy<Value = Setup> {
    let settings = (prop::sample::select(vec![0.0, 10.0, 30.0, 47.3]), any::<bool>());
    let gestures = vec((0..30u32, radio_gestures()), 0..12);
    (setups(), settings, vec((ranges(), routes()), 8), gestures).prop_map(
        |(drawn, (speed, remember), robots, gestures)| {
            let mut radio = Radio { speed, remember, ..Radio::default() };
            for (agent, (range, route)) in drawn.start.agents().zip(robots) {
                radio.ranges.insert(agent.name.clone(), range);
                radio.routes.insert(agent.name.clone(), route);
            }
            let mut setup = Setup::new(drawn.start.with_links([]));
            setup.rules = Rules { radio: Some(Arc::new(radio)), ..drawn.rules };
            for (round, edits) in gestures {
                let _ = setup.add_edits(round, &edits);
            }
            setup
        },
    )
}

/// Runs with drawn links, and runs of radio worlds, under each rule for judging senders.
pub fn all_setups() -> impl Strategy<Value = Setup> {
    let rules = prop::sample::select(crate::protocol::EvidenceRule::USUAL.to_vec());
    (prop_oneof![setups(), radio_setups()], rules).prop_map(|(mut setup, rule)| {
        setup.rules.evidence_rule = rule;
        setup
    })
}

/// Names that try to break out of every format.
pub fn awkward_names() -> impl Strategy<Value = String> {
    let pieces = [
        "a", "é", "東", "😀", " ", ",", ";", "\t", "\n", "\"", "'", "\\", "\\N", "<", ">", "&", "&amp;", "=", "-", "#",
        "%", "//", "1", "{", "]", "|", "source", "->", "node", "]]>", "@",
    ];
    vec(prop::sample::select(pieces.to_vec()), 1..5)
        .prop_map(|pieces| pieces.concat())
        .prop_filter("blank", |name| !name.trim().is_empty())
}

/// Generates copies of `text` that are cut short, or have a few characters cut out or inserted.
pub fn damaged(text: String) -> impl Strategy<Value = String> {
    let marks: Vec<char> = "\"<>[]{}(),;:*\n 9-é\\&".chars().collect();
    vec((any::<prop::sample::Index>(), 0..4u8, prop::sample::select(marks)), 1..5).prop_map(move |blows| {
        let mut characters: Vec<char> = text.chars().collect();
        for (at, kind, mark) in blows {
            let at = at.index(characters.len() + 1);
            match kind {
                0 => characters.truncate(at),
                1 => drop(characters.drain(at..(at + 3).min(characters.len()))),
                _ => characters.insert(at, mark),
            }
        }
        characters.into_iter().collect()
    })
}

/// Returns a text that passes for `trustscope.html`: the real page, with next to nothing in the program's place.
pub fn page_program() -> String {
    let program = r#"<script type="application/gzip" id="trustscope.wasm.gz">AAAA</script>"#;
    include_str!("../packaging/web/index.html").replace("</body>", &format!("{program}\n</body>"))
}

/// Returns these seconds of a tone of 440 Hz, at the rate of exports.
pub fn tone(seconds: f64, level: f32) -> Vec<f32> {
    let turns = |index: usize| (index as f64 * 440.0 / f64::from(RATE)).fract() as f32;
    (0..(seconds * f64::from(RATE)) as usize)
        .map(|index| level * (turns(index) * std::f32::consts::TAU).sin())
        .collect()
}

/// Writes the samples as a WAV file, and makes its folder.
pub fn write_clip(path: &std::path::Path, samples: Vec<f32>) {
    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    write_wav(std::fs::File::create(path).unwrap(), RATE, [Ok(samples)].into_iter()).unwrap();
}

/// Writes a picture of one colour, in the format that the name says, and makes its folder.
pub fn write_picture(path: &std::path::Path, colour: [u8; 3]) {
    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    image::RgbImage::from_pixel(60, 40, colour.into()).save(path).unwrap();
}

/// Writes a scene with a voice and pictures into the folder, with its files, and returns its path.
pub fn write_spoken_scene(folder: &std::path::Path) -> std::path::PathBuf {
    write_clip(&folder.join("voice/long.wav"), tone(3.0, 0.5));
    write_clip(&folder.join("voice/short.wav"), tone(1.0, 0.5));
    write_picture(&folder.join("pictures/logo.png"), [200, 0, 0]);
    write_picture(&folder.join("pictures/robots.jpg"), [0, 200, 0]);
    std::fs::write(folder.join("spoken.ron"), include_str!("../tests/frozen/spoken.ron")).unwrap();
    folder.join("spoken.ron")
}
