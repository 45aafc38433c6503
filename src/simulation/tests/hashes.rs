//! Every opinion, message and figure of many runs, held to the bit.
//!
//! A hash here may change only together with its scene: saved scenes must replay alike in every release.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::network::{Agent, Edit, Recipe, Topology};
use crate::protocol::{Attack, Distribution, Name, ObservationModel, Role, Stream};
use crate::scene::{Measurements, Scene, Setup, builtin};
use crate::simulation::{RoundState, Simulation};

/// FNV-1a over whole words. The standard library's hashers may change between releases.
struct Hash(u64);

impl Hash {
    fn add(&mut self, bits: impl Into<u64>) {
        self.0 = (self.0 ^ bits.into()).wrapping_mul(0x100_0000_01b3).rotate_left(29);
    }

    fn add_state(&mut self, state: &RoundState, with_evidence: bool) {
        let network = state.network();
        for agent in 0..network.len() {
            self.add(state.reputation(agent).to_bits());
            self.add(state.reputation_before(agent).to_bits());
            self.add(state.misjudged_by(agent));
            for subject in 0..network.len() {
                self.add(state.opinion(agent, subject).map_or(u32::MAX, f32::to_bits));
                self.add(state.sent(agent, subject).to_bits());
            }
        }
        if with_evidence {
            for link in network.links() {
                self.add(state.beta(link).map_or(u64::MAX, f64::to_bits));
            }
        }
        let metrics = state.metrics;
        self.add(metrics.mse.to_bits());
        self.add(metrics.error_min.to_bits());
        self.add(metrics.error_max.to_bits());
        self.add(metrics.wrong);
        self.add(metrics.verdicts_right);
    }
}

fn hash_of_run(setup: &Setup, rounds: u32) -> u64 {
    // The first release's draws of these differ in the last bit, and `protocol/sampling.rs` pins today's. Opinions see
    // only the sign of β.
    let varies_by_release = |model| matches!(model, Distribution::Beta(..) | Distribution::Normal(..));
    let ObservationModel { legitimate, malicious } = setup.rules.observations;
    let with_evidence = !varies_by_release(legitimate) && !varies_by_release(malicious);
    let mut hash = Hash(0xcbf2_9ce4_8422_2325);
    let mut simulation = Simulation::new(setup.clone());
    for round in 0..rounds {
        simulation.step();
        hash.add_state(&simulation.state(), with_evidence);
        hash.add(setup.edits_in(round).next().is_some());
    }
    hash.0
}

/// Runs each named setup on one thread and on three.
fn check(rounds: u32, expected: &[(&str, u64)], setup_of: impl Fn(&str) -> Setup) {
    let line = |name: &str, hash: u64| format!("(\"{name}\", {hash:#018x}),\n");
    let wanted: String = expected.iter().map(|&(name, hash)| line(name, hash)).collect();
    for threads in [1, 3] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let mut found = String::new();
        for (name, _) in expected {
            let setup = setup_of(name);
            found += &line(name, pool.install(|| hash_of_run(&setup, rounds)));
        }
        assert!(found == wanted, "On {threads} thread(s), the hashes are:\n{found}");
    }
}

fn in_tests(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join(path)
}

/// A generated network that is edited in most rounds: often only in its links, and at times in every way.
fn edited_at_random(recipe: Recipe, rounds: u32) -> Setup {
    let mut setup = Scene::generate(&recipe, 7).unwrap().setup;
    setup.rules.initial_opinion = 0.75;
    let mut draws = 0;
    let mut below = |limit: usize| {
        draws += 1;
        (Stream::new(11).bits(draws) % limit as u64) as usize
    };
    for round in 0..rounds {
        let kinds = if round % 3 == 0 { 8 } else { 3 };
        for _ in 0..below(6) {
            let network = setup.network_at(round);
            let [one, other] = [(); 2].map(|()| network.name(below(network.len())).clone());
            let (sender, receiver) = network.link_names(network.links().nth(below(network.link_count())).unwrap());
            let attacks = [
                Attack::Invert,
                Attack::Praise,
                Attack::Smear,
                Attack::Random,
                Attack::Frame(receiver.clone()),
                Attack::Shield(vec![other.clone()]),
                Attack::Sleeper(round + 4),
                Attack::Intermittent(0.6),
            ];
            let role = attacks.get(below(2 * attacks.len())).cloned().map_or(Role::Legitimate, Role::Malicious);
            let newcomer = Name::from(format!("{one}+"));
            let cut = Edit::RemoveLink(sender.clone(), receiver.clone());
            let join = |name: &Name| {
                vec![
                    Edit::AddAgent(Agent::new(name.clone(), role.clone())),
                    Edit::AddLink(name.clone(), receiver.clone()),
                    Edit::AddLink(other.clone(), name.clone()),
                ]
            };
            let edits = match below(kinds) {
                0 => vec![Edit::AddLink(one, receiver)],
                1 => vec![cut],
                2 => vec![cut, Edit::AddLink(sender, receiver)],
                3 => join(&newcomer),
                4 => vec![Edit::RemoveAgent(one)],
                5 => [vec![Edit::RemoveAgent(sender.clone())], join(&sender)].concat(),
                6 => vec![Edit::SetRole(sender, role)],
                _ => vec![Edit::SetRole(receiver.clone(), role), Edit::SetRole(receiver, Role::Legitimate)],
            };
            // A few do not apply, such as a link that exists already.
            let _ = setup.add_edits(round, &edits);
        }
    }
    setup
}

#[test]
fn built_in_scenes_run_as_they_always_have() {
    let expected = [
        ("welcome", 0x017d_5aa1_a4d5_12df),
        ("who-observes", 0xfe41_73d1_b63a_a417),
        ("hidden-liar", 0xc9e5_7dd6_bdac_f9b4),
        ("broken-ring", 0x4675_852d_7c01_e3bc),
        ("cyclic-6-9", 0x7be9_af94_183b_b4b1),
        ("erdos-renyi-6-9", 0x5894_7b57_4470_fedc),
        ("cyclic-40-60", 0x0bf8_d6d7_2aed_fcb6),
        ("erdos-renyi-40-60", 0xf124_0bd0_823a_7746),
        ("story", 0xd591_203d_5809_e258),
        ("lesson-1", 0x5d1b_0810_af4e_2dbd),
        ("lesson-2", 0xf678_97c7_d25f_ece4),
        ("lesson-3", 0xa02d_db74_066e_90ae),
        ("lesson-4", 0xc9e5_7dd6_bdac_f9b4),
        ("lesson-5", 0xc69a_c8fb_2c62_75cf),
        ("lesson-6", 0x2616_a023_d64a_3820),
        ("lesson-7", 0x3b9c_d8ed_ba7b_387b),
        ("lesson-8", 0x38f6_44df_8afa_06d6),
        ("puzzle-hide", 0x3c0b_0d1b_2005_6062),
        ("puzzle-restore", 0xafc9_f92f_2df9_2ffd),
        ("puzzle-shortcut", 0x9672_fc83_350a_3b85),
    ];
    check(300, &expected, |name| builtin::scene(name).unwrap().setup);
}

#[test]
fn golden_scenes_run_as_they_always_have_on_their_measured_observations() {
    let expected = [
        ("broken-ring", 0x64f6_ac9a_de9c_00c0),
        ("edits", 0xd105_d714_8245_92a0),
        ("hidden-liar", 0xf812_9b21_f4af_56bc),
        ("hidden-liar-from-zero", 0x1871_38b3_9d77_63f0),
        ("ring", 0xab55_bb5e_189f_4af1),
    ];
    check(80, &expected, |name| {
        let setup = Scene::read(&in_tests(&format!("golden/{name}.ron"))).unwrap().setup;
        let measurements = Measurements::read(&in_tests(&format!("golden/{name}.observations.csv")), &setup).unwrap();
        let mut setup = setup;
        setup.rules.measurements = Some(Arc::new(measurements));
        setup
    });
}

#[test]
fn frozen_scenes_run_as_they_always_have_under_every_kind_of_observation() {
    use Distribution::{Bernoulli, Beta, Normal};
    let expected = [
        ("renamed", 0xf844_736a_7eb0_7ee3),
        ("version-1", 0x7aa0_b67d_d591_e5ec),
        ("beta-normal", 0x5aa7_5668_2a3e_6ab2),
        ("bernoulli-beta", 0x602d_7914_09fe_b451),
    ];
    let read = |name| Scene::read(&in_tests(&format!("frozen/{name}.ron"))).unwrap().setup;
    let under = |legitimate, malicious| {
        let mut setup = read("version-1".to_owned());
        setup.rules.observations = ObservationModel { legitimate, malicious };
        setup
    };
    check(300, &expected, |name| match name {
        "beta-normal" => under(Beta(5.5, 4.5), Normal(0.45, 0.2)),
        "bernoulli-beta" => under(Bernoulli(0.7), Beta(0.5, 0.8)),
        _ => read(name.to_owned()),
    });
}

#[test]
fn edits_of_every_kind_act_as_they_always_have() {
    check(200, &[("40 + 60", 0xc356_094c_b071_4473)], |_| {
        edited_at_random(Recipe::paper(Topology::ErdosRenyi, 40), 150)
    });
}

#[test]
fn a_network_large_enough_to_be_shared_among_threads_runs_as_it_always_has() {
    let recipe = Recipe { topology: Topology::ErdosRenyi, legitimate: 150, malicious: 1950, attach: 0.005 };
    check(8, &[("150 + 1,950", 0x73c4_eb9d_02a3_bf7b)], |_| edited_at_random(recipe, 8));
}
