//! The measurements that need the program's insides. Those of the whole program are in `benches/program.py`.

mod comparing;
mod editing;
mod engine;
mod growth;

use std::path::Path;
use std::time::{Duration, Instant};

use bevy_egui::egui;

use crate::app::headless::Headless;
use crate::network::{Recipe, Topology};
use crate::pausable::AtOnce;
use crate::protocol::Stream;
use crate::scene::{Scene, builtin};
use crate::simulation::SeekableRun;

/// Prints the figures of the parts that the command line names, or else of all. `program` is the built program.
pub fn run(program: &Path) {
    let parts: [(&str, &dyn Fn()); 12] = [
        ("agreeing", &engine::agreeing),
        ("edits", &engine::edit_in_every_round),
        ("radio", &engine::radio),
        ("huge", &engine::ten_thousand_agents),
        ("seek", &seek),
        ("frames", &frames),
        ("long", &long_run),
        ("preview", &comparing::preview),
        ("rankings", &comparing::rankings),
        ("scrubbing", &editing::scrubbing),
        ("editor", &editing::longest_frames),
        ("growth", &|| growth::ratios(program)),
    ];
    let wanted: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    for (name, part) in parts {
        if wanted.is_empty() || wanted.iter().any(|word| word == name) {
            part();
        }
    }
}

fn frames() {
    for (legitimate, attach) in [(80, 0.2), (800, 0.01)] {
        let recipe = Recipe { attach, ..Recipe::paper(Topology::ErdosRenyi, legitimate) };
        let mut window = Window::open(Scene::generate(&recipe, 1).expect("the recipe is valid"));
        report(
            &format!("Frame while playing, {recipe}"),
            (0..240).map(|_| window.frame_at_60_hz(Vec::new())).collect(),
        );
        let start = window.app.geometry().map_or(egui::Pos2::ZERO, |geometry| geometry.centres[0]);
        let press = egui::Event::PointerButton {
            pos: start,
            button: egui::PointerButton::Primary,
            pressed: true,
            modifiers: Default::default(),
        };
        window.frame_at_60_hz(vec![egui::Event::PointerMoved(start), press]);
        let drag = |step: u8| vec![egui::Event::PointerMoved(start + egui::Vec2::splat(step.into()))];
        report(
            &format!("Frame while dragging, {recipe}"),
            (0..120).map(|step| window.frame_at_60_hz(drag(step))).collect(),
        );
    }
}

fn report(name: &str, mut times: Vec<Duration>) {
    times.sort();
    let ms = |share: usize| times[(times.len() - 1) * share / 100].as_secs_f64() * 1000.0;
    println!("{name}: median {:.2} ms, 95th percentile {:.2} ms, worst {:.2} ms", ms(50), ms(95), ms(100));
}

fn timed(work: impl FnOnce()) -> Duration {
    let began = Instant::now();
    work();
    began.elapsed()
}

fn forty_and_sixty() -> Scene {
    builtin::scene("erdos-renyi-40-60").expect("the scene is built in")
}

fn seek() {
    let mut run = SeekableRun::new(forty_and_sixty().setup);
    run.seek(0, 10_000).at_once();
    let mut times = Vec::new();
    for index in 0..10_000 {
        let round = (Stream::new(1).bits(index) % 10_000) as u32;
        times.push(timed(|| drop(run.seek(round, 10_000).at_once())));
    }
    report("Seek among 10,000 rounds of 40 + 60", times);
    run.seek(100_000, 100_000).at_once();
    println!("Checkpoints after 100,000 rounds of 40 + 60: {} MiB", run.bytes() >> 20);
}

fn long_run() {
    let mut window = Window::open(forty_and_sixty());
    for round in [1_000, 100_000] {
        window.app.playback().seek(round);
        window.settle();
        report(
            &format!("Frame while playing from round {round}, 40 + 60"),
            (0..120).map(|_| window.frame_at_60_hz(Vec::new())).collect(),
        );
    }
}

/// The whole interface at 1280×720, up to where shapes are handed to the renderer.
struct Window {
    context: egui::Context,
    app: Headless,
    opened: Instant,
}

impl Window {
    fn open(scene: Scene) -> Self {
        let mut window =
            Self { context: egui::Context::default(), app: Headless::of_scene(scene), opened: Instant::now() };
        window.settle();
        window
    }

    fn settle(&mut self) {
        self.app.playback().pause();
        let mut quiet = 0;
        while quiet < 45 {
            self.frame_at_60_hz(Vec::new());
            quiet = if self.app.is_busy() { 0 } else { quiet + 1 };
        }
        self.app.playback().is_playing = true;
    }

    fn frame_at_60_hz(&mut self, events: Vec<egui::Event>) -> Duration {
        let screen_rect = Some(egui::Rect::from_min_size(egui::Pos2::ZERO, egui::vec2(1280.0, 720.0)));
        let input = egui::RawInput {
            screen_rect,
            time: Some(self.opened.elapsed().as_secs_f64()),
            events,
            ..Default::default()
        };
        let spent = timed(|| self.context.run_ui(input, |ui| self.app.frame(ui.ctx())).textures_delta.clear());
        std::thread::sleep(Duration::from_micros(16_667).saturating_sub(spent));
        spent
    }
}
