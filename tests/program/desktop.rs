//! A screen of its own under Xvfb, and a hand on its mouse: one that rests before it presses, and holds the button.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::{Sandbox, tool};

/// Only keeps a fault from hanging the tests.
const PATIENCE: Duration = Duration::from_secs(120);

pub type Point = [f64; 2];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Manager {
    None,
    Openbox,
}

/// Killed, without warning, when it is dropped.
pub struct Process(pub Child);

impl Drop for Process {
    fn drop(&mut self) {
        let _ = (self.0.kill(), self.0.wait());
    }
}

pub struct Desktop {
    pub program: Option<Process>,
    manager: Option<Process>,
    _server: Process,
    pub display: String,
    pub sandbox: Sandbox,
    /// Added to the program's environment.
    pub variables: Vec<(&'static str, &'static str)>,
}

pub fn point(value: &Value) -> Point {
    [0, 1].map(|axis| value[axis].as_f64().unwrap_or_else(|| panic!("{value} is no point")))
}

impl Desktop {
    pub fn new() -> Self {
        Self::with(Manager::None)
    }

    pub fn with(manager: Manager) -> Self {
        Self::on_screen(if manager == Manager::None { "1280x720x24" } else { "1440x900x24" }, manager)
    }

    /// Given as its width, its height and the bits of a pixel.
    pub fn on_screen(screen: &str, manager: Manager) -> Self {
        let mut xvfb = Command::new("Xvfb");
        xvfb.args(["-displayfd", "1", "-screen", "0", screen, "-nolisten", "tcp", "-noreset"]);
        xvfb.stdout(Stdio::piped()).stderr(Stdio::null());
        let mut server = Process(xvfb.spawn().expect("Xvfb is needed; scripts/test installs it"));
        let number = BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let display = format!(":{number}");
        let sandbox = Sandbox::new();
        let mut desktop =
            Self { program: None, manager: None, _server: server, display, sandbox, variables: Vec::new() };
        if manager == Manager::Openbox {
            desktop.manage();
        }
        desktop
    }

    /// Starts openbox, which reads the monitors as they are now.
    pub fn manage(&mut self) {
        let mut openbox = Command::new("openbox");
        openbox.args(["--sm-disable", "--startup", "touch managed"]).current_dir(self.sandbox.path(""));
        openbox.env("DISPLAY", &self.display).env("HOME", self.sandbox.path("")).stderr(Stdio::null());
        self.manager = Some(Process(openbox.spawn().expect("openbox is needed; scripts/test installs it")));
        wait_for("openbox", || self.sandbox.path("managed").exists());
    }

    /// Nothing listens here, unless a test starts a bus.
    pub fn bus_address(&self) -> String {
        format!("unix:path={}", self.sandbox.path("bus").display())
    }

    /// It has no portal, and no zenity unless a test puts one into the sandbox's `bin`.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = self.sandbox.command(arguments);
        command.env("DISPLAY", &self.display).env("WINIT_X11_SCALE_FACTOR", "1");
        command.env("XDG_RUNTIME_DIR", self.sandbox.path("")).env("PATH", self.sandbox.path("bin"));
        command.env("DBUS_SESSION_BUS_ADDRESS", self.bus_address());
        command.env("TRUSTSCOPE_STATUS", self.sandbox.path("status.json")).envs(self.variables.clone());
        command
    }

    pub fn start(&mut self, arguments: &str) {
        self.program = None;
        let _ = std::fs::remove_file(self.sandbox.path("status.json"));
        self.program = Some(Process(self.command(arguments).spawn().unwrap()));
        self.wait_for_first_picture();
        let place = if self.manager.is_some() { "windowactivate --sync" } else { "windowmove 0 0 windowfocus" };
        self.xdotool(&format!("search --sync --onlyvisible --class trustscope {place}"));
    }

    pub fn wait_for_first_picture(&self) {
        // In its first frame, egui has not measured the panels yet.
        let is_laid_out = |status: &Value| status["frames"].as_u64() > Some(3) && status["radius"].is_number();
        self.until("the first picture", |status| is_laid_out(status) && status["busy"] == false);
    }

    /// Waits for the program to end, and gives its exit code.
    pub fn exit_code(&mut self) -> Option<i32> {
        let program = &mut self.program.as_mut().unwrap().0;
        wait_for("the program to end", || program.try_wait().unwrap().is_some());
        program.wait().unwrap().code()
    }

    pub fn on_display(&self, program: &str, arguments: &str) -> String {
        String::from_utf8(tool(Command::new(program).args(arguments.split(' ')).env("DISPLAY", &self.display))).unwrap()
    }

    pub fn xdotool(&self, arguments: &str) -> String {
        self.on_display("xdotool", arguments)
    }

    pub fn status(&self) -> Value {
        self.until("a status", |_| true)
    }

    pub fn until(&self, what: &str, condition: impl Fn(&Value) -> bool) -> Value {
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
    pub fn move_to(&self, at: Point) {
        let [x, y] = at.map(f64::round);
        self.until("the pointer", |status| {
            let has_arrived = status["pointer"] == json!([x, y]);
            if !has_arrived {
                // xdotool's own idea of where a window lies counts its frame twice.
                let facts = self.on_display("xwininfo", &format!("-id {}", self.picture_window()));
                let origin = |axis: &str| -> f64 {
                    let (_, rest) = facts.split_once(&format!("Absolute upper-left {axis}:")).unwrap();
                    rest.split_whitespace().next().unwrap().parse().unwrap()
                };
                self.xdotool(&format!("mousemove {} {}", origin("X") + x, origin("Y") + y));
            }
            has_arrived
        });
    }

    /// Under Wine, the program's window includes its frame, and the picture is in a child.
    fn picture_window(&self) -> String {
        let window = self.xdotool("search --onlyvisible --class trustscope");
        let family = self.on_display("xwininfo", &format!("-children -id {}", window.trim()));
        let child = family.split_once("1 child:").and_then(|(_, child)| child.split_whitespace().next());
        child.unwrap_or(window.trim()).into()
    }

    /// Rests long enough for the window to fall asleep, and holds the button for this many seconds.
    pub fn click_at(&self, at: Point, hold: f64) {
        self.move_to(at);
        self.xdotool(&format!("sleep 2 mousedown 1 sleep {hold} mouseup 1"));
    }

    pub fn click(&self, label: &str) {
        self.until(label, |status| status["buttons"][label].is_array());
        // A dialog or a bar finds its place only in its second frame.
        std::thread::sleep(Duration::from_millis(500));
        self.click_at(point(&self.status()["buttons"][label]), 0.15);
    }

    pub fn drag(&self, from: Point, to: Point) {
        self.move_to(from);
        self.xdotool("sleep 0.4 mousedown 1 sleep 0.15");
        self.until("the press", |status| status["pressed"] == true);
        self.move_to([(from[0] + to[0]) / 2.0, (from[1] + to[1]) / 2.0]);
        self.move_to(to);
        self.xdotool("sleep 0.15 mouseup 1");
        self.until("the release", |status| status["pressed"] == false);
    }

    pub fn link(&self, sender: &str, receiver: &str) {
        let agents = &self.status()["agents"];
        self.drag(point(&agents[sender]["at"]), point(&agents[receiver]["at"]));
    }

    pub fn scrub(&self, from: u32, to: u32) {
        let status = self.status();
        let [[left, _], [right, bottom]] = [0, 1].map(|corner| point(&status["plot"][corner]));
        let at =
            |round: u32| [left + (right - left) * f64::from(round) / status["span"].as_f64().unwrap(), bottom - 15.0];
        self.drag(at(from), at(to));
        self.until("the round", |status| status["round"] == to);
    }
}

pub fn wait_for(what: &str, mut condition: impl FnMut() -> bool) {
    let began = Instant::now();
    while !condition() {
        assert!(began.elapsed() < PATIENCE, "waited in vain for {what}");
        std::thread::sleep(Duration::from_millis(20));
    }
}
