//! The simulation and its picture, with no window.

use std::sync::Arc;
use std::time::Duration;

use emath::{Pos2, Rect, vec2};

use super::{forty_and_sixty, report, timed};
use crate::network::radio::Field;
use crate::network::{Edit, Recipe, Topology};
use crate::picture::{Hand, Marks, Picture, ScreenTransform, ShownWorld, ThemeName, frame_around};
use crate::scene::{Event, Scene, Setup, builtin};
use crate::simulation::Simulation;
use crate::view::View;

const ROUNDS: u32 = 2000;

pub fn agreeing() {
    for name in ["erdos-renyi-40-60", "cyclic-40-60"] {
        let plain = builtin::scene(name).expect("the scene is built in").setup;
        let agreeing = plain.clone().with_agreement(Some(Arc::default()));
        compare_rounds(&format!("A round of {name} with the task"), &plain, &agreeing);
    }
}

/// Each link in turn is cut in one round, and made again in the next.
pub fn edit_in_every_round() {
    let plain = forty_and_sixty().setup;
    let mut edited = plain.clone();
    let links: Vec<_> = plain.start.named_links().collect();
    for round in 0..ROUNDS {
        let (sender, receiver) = links[round as usize / 2 % links.len()].clone();
        let edit = if round % 2 == 0 { Edit::RemoveLink(sender, receiver) } else { Edit::AddLink(sender, receiver) };
        edited.events.push(Arc::new(Event { round, edit, suspended: false }));
    }
    assert!(edited.reconcile().is_empty(), "every edit applies");
    compare_rounds("A round of 40 + 60 with a link edit", &plain, &edited);
}

/// Robots that all patrol, against the drawn links of a round that has about as many as the average round.
pub fn radio() {
    for (legitimate, malicious) in [(40, 60), (400, 600)] {
        let field = Field { legitimate, malicious, patrols: true };
        let moving = Scene::generate_field(&field, 1).expect("the field is valid").setup;
        let networks: Vec<_> = (0..200).map(|round| moving.network_at(round)).collect();
        let mean_links = networks.iter().map(|network| network.link_count()).sum::<usize>() / networks.len();
        let typical = networks.into_iter().min_by_key(|network| network.link_count().abs_diff(mean_links));
        let fixed = Setup::new(Arc::unwrap_or_clone(typical.expect("there are rounds")));
        compare_rounds(&format!("A round of {field} that all move, with {mean_links} links"), &fixed, &moving);
    }
}

fn compare_rounds(name: &str, plain: &Setup, other: &Setup) {
    let time_of = |setup: &Setup| {
        timed(|| {
            let mut simulation = Simulation::new(setup.clone());
            for _ in 0..ROUNDS {
                simulation.step();
            }
        })
    };
    let mut plain_times = Vec::new();
    let mut other_times = Vec::new();
    for _ in 0..31 {
        plain_times.push(time_of(plain));
        other_times.push(time_of(other));
    }
    let microseconds = |mut times: Vec<Duration>| {
        times.sort();
        times[times.len() / 2].as_secs_f64() * 1e6 / f64::from(ROUNDS)
    };
    let (plain, other) = (microseconds(plain_times), microseconds(other_times));
    println!("{name}: {other:.1} µs against {plain:.1} µs without: {:.2}x", other / plain);
}

/// What the window asks of the simulation and of `picture` at the limit of agents.
pub fn ten_thousand_agents() {
    let recipe = Recipe { attach: 0.002, ..Recipe::paper(Topology::ErdosRenyi, 4000) };
    let scene = Scene::generate(&recipe, 1).expect("the recipe is valid");
    let mut simulation = Simulation::new(scene.setup.clone());
    simulation.step();
    let mut state = simulation.state();
    let mut times = Vec::new();
    for _ in 0..30 {
        times.push(timed(|| {
            simulation.step();
            state = simulation.state();
        }));
    }
    report(&format!("A round and its state, {recipe}"), times);

    let places = scene.placement.places(state.network());
    let viewport = Rect::from_min_size(Pos2::ZERO, vec2(1280.0, 720.0));
    let transform = ScreenTransform::fit(frame_around(places.iter().copied()), viewport);
    let view = View::default();
    let theme = ThemeName::default().theme();
    let world = ShownWorld {
        state: &state,
        view: &view,
        theme,
        disguise: None,
        followed: None,
        progress: 1.0,
        glide: 1.0,
        marks: Marks::default(),
        marks_beside: Marks::default(),
        hand: Hand::default(),
        text_scale: 1.0,
    };
    let mut times = Vec::new();
    for _ in 0..200 {
        times.push(timed(|| world.draw(&mut Picture::default(), &world.geometry(&places, transform, viewport))));
    }
    report(&format!("The network's picture, {recipe}"), times);
}
