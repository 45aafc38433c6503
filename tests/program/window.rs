//! The real window under Xvfb, driven by real pointer and key events.

use std::collections::HashMap;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::{Sandbox, tool};

/// Only keeps a fault from hanging the tests.
const PATIENCE: Duration = Duration::from_secs(120);

/// Killed, without warning, when it is dropped.
struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        let _ = (self.0.kill(), self.0.wait());
    }
}

struct Desktop {
    program: Option<Process>,
    _server: Process,
    display: String,
    sandbox: Sandbox,
}

impl Desktop {
    fn new() -> Self {
        let mut xvfb = Command::new("Xvfb");
        xvfb.args(["-displayfd", "1", "-screen", "0", "1280x720x24", "-nolisten", "tcp", "-noreset"])
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        let mut server = Process(xvfb.spawn().expect("Xvfb is needed; scripts/test installs it"));
        let number = BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        Self { program: None, _server: server, display: format!(":{number}"), sandbox: Sandbox::new() }
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = self.sandbox.command(arguments);
        command
            .env("DISPLAY", &self.display)
            .env("XDG_RUNTIME_DIR", self.sandbox.path(""))
            .env("WINIT_X11_SCALE_FACTOR", "1");
        command.env("TRUSTSCOPE_STATUS", self.sandbox.path("status.json"));
        command
    }

    fn start(&mut self, arguments: &str) {
        self.program = None;
        let _ = std::fs::remove_file(self.sandbox.path("status.json"));
        self.program = Some(Process(self.command(arguments).spawn().unwrap()));
        // In its first frame, egui has not measured the panels yet.
        let is_laid_out = |status: &Value| status["plot"][1][1].as_f64().is_some_and(|bottom| bottom < 720.0);
        self.until("the first picture", |status| is_laid_out(status) && status["busy"] == false);
        self.xdotool("search --sync --onlyvisible --class trustscope windowmove 0 0 windowfocus");
    }

    fn xdotool(&self, arguments: &str) -> String {
        String::from_utf8(tool(Command::new("xdotool").args(arguments.split(' ')).env("DISPLAY", &self.display)))
            .unwrap()
    }

    fn until(&self, what: &str, condition: impl Fn(&Value) -> bool) -> Value {
        let began = Instant::now();
        loop {
            let text = std::fs::read_to_string(self.sandbox.path("status.json")).unwrap_or_default();
            match serde_json::from_str(&text) {
                Ok(status) if condition(&status) => return status,
                _ => assert!(began.elapsed() < PATIENCE, "waited in vain for {what}: {text}"),
            }
            std::thread::sleep(Duration::from_millis(20));
        }
    }

    /// Keeps on until the window has seen it, since one that has only just opened may not be listening yet.
    fn move_to(&self, at: [f64; 2]) {
        let [x, y] = at.map(f64::round);
        self.until("the pointer", |status| {
            let has_arrived = status["pointer"] == json!([x, y]);
            if !has_arrived {
                self.xdotool(&format!("mousemove {x} {y}"));
            }
            has_arrived
        });
    }

    fn drag(&self, from: [f64; 2], to: [f64; 2]) {
        self.move_to(from);
        self.xdotool("mousedown 1");
        self.until("the press", |status| status["pressed"] == true);
        self.move_to([(from[0] + to[0]) / 2.0, (from[1] + to[1]) / 2.0]);
        self.move_to(to);
        self.xdotool("mouseup 1");
        self.until("the release", |status| status["pressed"] == false);
    }

    fn link(&self, sender: &str, receiver: &str) {
        let status = self.until("a status", |_| true);
        let at = |name: &str| [0, 1].map(|axis| status["agents"][name]["at"][axis].as_f64().unwrap());
        self.drag([at(sender)[0], at(sender)[1] - 1.25 * status["radius"].as_f64().unwrap()], at(receiver));
    }

    fn scrub(&self, from: u32, to: u32) {
        let status = self.until("a status", |_| true);
        let [left, right, bottom] =
            [(0, 0), (1, 0), (1, 1)].map(|(corner, axis)| status["plot"][corner][axis].as_f64().unwrap());
        let at =
            |round: u32| [left + (right - left) * f64::from(round) / status["span"].as_f64().unwrap(), bottom - 15.0];
        self.drag(at(from), at(to));
        self.until("the round", |status| status["round"] == to);
    }
}

#[test]
fn a_link_dragged_from_the_hidden_liar_exposes_it() {
    let mut desktop = Desktop::new();
    desktop.start("hidden-liar");
    let status = desktop.until("some rounds", |status| status["round"].as_u64() > Some(10));
    assert_eq!((&status["assumption_1"], &status["agents"]["m1"]["reputation"]), (&json!(false), &json!(1.0)));
    desktop.link("m1", "A");
    desktop.until("the assumption to hold", |status| status["assumption_1"] == true);
    desktop.until("the liar to be distrusted", |status| status["agents"]["m1"]["reputation"].as_f64() < Some(0.05));
    assert!(desktop.xdotool("search --class trustscope getwindowname").starts_with("*The hidden liar"));
}

#[test]
fn the_window_has_the_colours_of_a_snapshot() {
    let mut desktop = Desktop::new();
    desktop.start("hidden-liar --paused");
    desktop.sandbox.run("snapshot hidden-liar --round 0 -o still.png");
    let commonest_colours = |input: &str| {
        let mut ffmpeg = Command::new("ffmpeg");
        ffmpeg.current_dir(desktop.sandbox.path("")).args(input.split(' '));
        let pixels = tool(ffmpeg.args("-v error -frames:v 1 -f rawvideo -pix_fmt rgb24 -".split(' ')));
        let mut counts = HashMap::<[u8; 3], usize>::new();
        pixels.as_chunks().0.iter().for_each(|&colour| *counts.entry(colour).or_default() += 1);
        let mut colours: Vec<_> = counts.keys().copied().collect();
        colours.sort_by_key(|colour| std::cmp::Reverse(counts[colour]));
        colours.truncate(6);
        colours
    };
    // The canvas, the panels and a trusted agent.
    let expected = &commonest_colours("-i still.png")[..3];
    desktop.until("the colours", |_| {
        let shown = commonest_colours(&format!("-f x11grab -video_size 1280x720 -i {}", desktop.display));
        let is_alike = |a: &[u8; 3], b: &[u8; 3]| a.iter().zip(b).all(|(a, b)| a.abs_diff(*b) <= 1);
        expected.iter().all(|colour| shown.iter().any(|other| is_alike(colour, other)))
    });
}

#[test]
fn the_past_can_be_scrubbed_to_edited_and_restored() {
    let mut desktop = Desktop::new();
    desktop.start("hidden-liar --paused");
    desktop.scrub(40, 10);
    desktop.link("m1", "B");
    desktop.until("the edit", |status| status["edits"] == json!([[10, "Link m1 → B"]]));
    desktop.scrub(10, 55);
    desktop.until("another future", |status| status["agents"]["m1"]["reputation"].as_f64() < Some(0.5));
    // With no delay, Ctrl goes down and up again within one frame.
    desktop.xdotool("key --delay 0 ctrl+z");
    desktop
        .until("the old future", |status| status["edits"] == json!([]) && status["agents"]["m1"]["reputation"] == 1.0);
}

#[test]
fn a_shortcut_with_shift_works_again_after_shift_was_let_go_first() {
    let mut desktop = Desktop::new();
    desktop.start("--paused");
    desktop.move_to([500.0, 300.0]);
    for _ in 0..2 {
        desktop.xdotool("keydown ctrl keydown shift keydown equal keyup shift keyup equal keyup ctrl");
    }
    let settings = desktop.sandbox.path("config/trustscope/settings.ron");
    desktop
        .until("two steps of scale", |_| std::fs::read_to_string(&settings).is_ok_and(|it| it.contains("scale: 1.5,")));
}

#[test]
fn work_survives_a_kill() {
    let mut desktop = Desktop::new();
    desktop.start("hidden-liar --paused");
    desktop.link("m1", "A");
    let is_kept = |file: std::fs::DirEntry| file.path().extension() == Some("ron".as_ref());
    desktop.until("the recovery file", |_| {
        desktop.sandbox.path("data/trustscope/recovery").read_dir().into_iter().flatten().flatten().any(is_kept)
    });
    desktop.start("--paused");
    desktop.until("the offer", |status| status["recoverable"] == 1);
    let recover = [1015.0, 96.0];
    desktop.drag(recover, recover);
    desktop.until("the work", |status| status["edits"] == json!([[0, "Link m1 → A"]]) && status["recoverable"] == 0);
}

#[test]
fn a_paused_window_stops_drawing_and_quits_cleanly() {
    let mut desktop = Desktop::new();
    desktop.start("--paused");
    desktop.until("a second with no frame", |before| {
        std::thread::sleep(Duration::from_secs(1));
        desktop.until("a status", |_| true)["frames"] == before["frames"]
    });
    desktop.xdotool("key ctrl+q");
    assert!(desktop.program.as_mut().unwrap().0.wait().unwrap().success());
}

#[test]
fn no_display_and_no_adapter_get_advice() {
    let desktop = Desktop::new();
    desktop.sandbox.refuses("", 1, "There is no display");
    let missing = desktop.sandbox.path("missing");
    for (variables, advice) in [
        (["VK_DRIVER_FILES", "VK_ICD_FILENAMES"], "mesa-vulkan-drivers"),
        (["WAYLAND_DISPLAY"; 2], "Cannot open a window"),
    ] {
        let output = desktop.command("").envs(variables.map(|name| (name, &missing))).output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(1) && message.contains(advice) && !message.contains("panicked"),
            "{message}"
        );
    }
}
