//! The future of a drag, and rankings of edits.

use std::time::{Duration, Instant};

use bevy_egui::egui::{Event, PointerButton};

use super::{Window, forty_and_sixty, report, timed};
use crate::experiment::Ranking;
use crate::pausable::AtOnce;
use crate::progress::Progress;
use crate::scene::{Ranked, builtin};

/// From the frame in which the pointer reaches an agent to the end of the one that shows the curve and its ending.
pub fn preview() {
    for round in [20, 5000] {
        let mut window = Window::open(forty_and_sixty());
        window.app.playback().seek(round);
        window.settle();
        window.app.playback().pause();
        let centres = window.app.geometry().map_or(Vec::new(), |geometry| geometry.centres.clone());
        let press = Event::PointerButton {
            pos: centres[0],
            button: PointerButton::Primary,
            pressed: true,
            modifiers: Default::default(),
        };
        window.frame_at_60_hz(vec![Event::PointerMoved(centres[0]), press]);
        let mut waits = Vec::new();
        let mut frames = Vec::new();
        for &receiver in &centres[1..] {
            let began = Instant::now();
            let mut events = vec![Event::PointerMoved(receiver)];
            loop {
                let before = began.elapsed();
                let frame = window.frame_at_60_hz(std::mem::take(&mut events));
                frames.push(frame);
                match window.app.is_preview_complete() {
                    Some(false) => continue,
                    Some(true) => waits.push(before + frame),
                    // That link exists already.
                    None => {}
                }
                break;
            }
        }
        report(&format!("The future of a drag in round {round}, 40 + 60, {} drops", waits.len()), waits);
        report("Frame meanwhile", frames);
    }
}

/// On one thread, as the window runs them on two cores.
pub fn rankings() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().expect("a thread can be started");
    for builtin in builtin::ALL.iter().filter(|it| it.name.starts_with("lesson") || it.name.ends_with("40-60")) {
        let setup = builtin.scene().expect("the scene is built in").setup;
        let [links, cuts]: [Duration; 2] = [Ranked::Links, Ranked::Cuts].map(|ranked| {
            timed(|| drop(pool.install(|| Ranking::of(&setup, 0, ranked, &Progress::default()).at_once())))
        });
        println!("Ranking {}: links {links:.2?}, cuts {cuts:.2?}", builtin.name);
    }
}
