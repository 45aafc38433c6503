//! The real window, known only through AT-SPI, as a screen reader knows it.

use std::io::{BufRead, BufReader, Write};
use std::process::{ChildStdout, Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::desktop::{Desktop, Manager, Process, wait_for};
use crate::in_project;

/// A session's bus that starts no service by itself.
const BUS: &str = r#"<busconfig><type>session</type><listen>ADDRESS</listen><policy context="default">
<allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/></policy></busconfig>"#;

/// The program that starts the bus for accessibility.
struct Launcher(Process);

/// If it were killed without warning, it would leave its bus running, and whoever reads the tests' output waiting.
impl Drop for Launcher {
    fn drop(&mut self) {
        let Process(launcher) = &mut self.0;
        if Command::new("sh").arg("-c").arg(format!("kill -TERM {}", launcher.id())).status().is_ok() {
            let _ = launcher.wait();
        }
    }
}

struct Reader {
    script: Process,
    answers: BufReader<ChildStdout>,
    /// How many announcements the test has gone past.
    heard: usize,
    desktop: Desktop,
    _launcher: Launcher,
    _session_bus: Process,
}

impl Reader {
    fn of(arguments: &str) -> Self {
        let mut desktop = Desktop::with(Manager::Openbox);
        let sandbox = &desktop.sandbox;
        let in_session = |program: &str| {
            let mut command = Command::new(program);
            command.env("DBUS_SESSION_BUS_ADDRESS", desktop.bus_address()).env("DISPLAY", &desktop.display);
            command.env("XDG_RUNTIME_DIR", sandbox.path("")).env("HOME", sandbox.path(""));
            command.env("GSETTINGS_BACKEND", "memory").stdout(Stdio::null());
            command
        };
        let start = |command: &mut Command| {
            Process(command.spawn().unwrap_or_else(|_| panic!("{command:?} is needed; scripts/test installs it")))
        };
        sandbox.write("bus.conf", BUS.replace("ADDRESS", &desktop.bus_address()));
        let session_bus = start(in_session("dbus-daemon").arg("--config-file").arg(sandbox.path("bus.conf")));
        wait_for("the session's bus", || sandbox.path("bus").exists());
        let at_once = ["--launch-immediately", "--screen-reader=1"];
        let launcher = Launcher(start(in_session("/usr/libexec/at-spi-bus-launcher").args(at_once)));
        wait_for("the bus for accessibility", || desktop.on_display("xprop", "-root AT_SPI_BUS").contains("unix:"));

        let mut python = in_session("/usr/bin/python3");
        python.arg(in_project("tests/program/screen_reader.py")).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut script = start(&mut python);
        let answers = BufReader::new(script.0.stdout.take().unwrap());
        desktop.start(arguments);
        Self { script, answers, heard: 0, desktop, _launcher: launcher, _session_bus: session_bus }
    }

    /// Asks again and again, until the answer is as wanted.
    fn ask_until(&mut self, request: Value, is_wanted: impl Fn(&Value) -> bool) -> Value {
        let began = Instant::now();
        loop {
            writeln!(self.script.0.stdin.as_ref().unwrap(), "{request}").unwrap();
            let mut line = String::new();
            self.answers.read_line(&mut line).unwrap();
            let answer: Value =
                serde_json::from_str(&line).expect("python3-pyatspi is needed; scripts/test installs it");
            if answer["error"].is_null() && is_wanted(&answer) {
                return answer;
            }
            assert!(began.elapsed() < Duration::from_secs(120), "waited in vain after {request}: {answer}");
            std::thread::sleep(Duration::from_millis(100));
        }
    }

    /// Waits for an object whose name begins so, and that has this state.
    fn finds(&mut self, start_of_name: &str, state: &str) -> Value {
        let find = |tree: &Value| {
            let is_it = |it: &&Value| {
                it["name"].as_str().unwrap().starts_with(start_of_name)
                    && it["states"].as_array().unwrap().contains(&json!(state))
            };
            tree["objects"].as_array().unwrap().iter().find(is_it).cloned()
        };
        find(&self.ask_until(json!(["read"]), |tree| find(tree).is_some())).unwrap()
    }

    /// Waits for these words in an announcement, which is the one that was heard last or a later one.
    fn hears(&mut self, words: &str) {
        let heard = self.heard;
        let place = |tree: &Value| {
            tree["announced"].as_array().unwrap()[heard..].iter().position(|it| it.as_str().unwrap().contains(words))
        };
        self.heard += place(&self.ask_until(json!(["read"]), |tree| place(tree).is_some())).unwrap();
    }

    fn clicks(&mut self, name: &str) {
        self.ask_until(json!(["click", name]), |answer| answer["done"] == true);
    }

    /// A new line stands for Enter.
    fn types(&self, keys: &str) {
        self.desktop.xdotool(&format!("type --delay 60 {}", keys.replace('\n', "\r")));
    }

    /// Opens the description by the menu, whose summary must end so, and closes it again.
    fn describes(&mut self, end_of_summary: &str) {
        for entry in ["View", "Accessibility", "Describe in words Shift+W"] {
            self.clicks(entry);
        }
        let summary = self.finds("Round 0.", "focused");
        assert!(summary["name"].as_str().unwrap().ends_with(end_of_summary), "{summary}");
        self.clicks("Close");
        let has_no_dialog = |tree: &Value| tree["objects"].as_array().unwrap().iter().all(|it| it["role"] != "dialog");
        self.ask_until(json!(["read"]), has_no_dialog);
    }

    fn chooses(&mut self, list: &str, entry: &str) {
        self.clicks(list);
        self.clicks(entry);
        let shows_it = |it: &Value| it["name"] == list && it["description"] == format!("Chosen: {entry}. Collapsed.");
        self.ask_until(json!(["read"]), |tree| tree["objects"].as_array().unwrap().iter().any(shows_it));
    }
}

#[test]
fn lesson_4_is_done_without_sight() {
    let mut reader = Reader::of("lesson-4");
    reader.finds("Question: Will A and B find both liars?", "showing");
    reader.clicks("Only m2");
    assert_eq!(reader.finds("Only m2", "checked")["role"], "radio button");
    reader.clicks("Next");
    reader.hears("You chose 2, which is right.");
    reader.hears("A and B trust m1, whom no honest agent hears.");
    reader.clicks("Next");
    reader.hears("Choice 2: Between 0 and 1.");
    reader.types("1");
    reader.hears("You chose 1.");
    reader.clicks("Next");
    reader.hears("What A and B think of m1: A 0.62, B 0.62.");
    reader.clicks("Next");
    reader.hears("Your turn");

    reader.types("/m1\n");
    reader.finds("m1, a liar. Hears nobody. Sends to m2.", "focused");
    reader.types("l/a");
    reader.finds("Enter to link m1 to A.", "focused");
    reader.types("\n");
    reader.hears("Done: Link m1 to A.");

    for end_of_page in
        ["One link is enough.", "Does m1 win its trust back?", "It is memory, not a guarantee.", "Try it"]
    {
        reader.clicks("Next");
        reader.hears(end_of_page);
    }
    reader.hears("Page 9 of 9.");
}

#[test]
fn a_puzzle_is_solved_with_neither_sight_nor_keys() {
    let mut reader = Reader::of("puzzle-restore --paused");
    reader.finds("Assumption 1.2 fails", "showing");
    assert!(reader.finds("Undo", "showing")["description"].as_str().unwrap().starts_with("Unavailable."));
    reader.describes("Assumption 1.2 fails: no honest agent hears m1.");
    reader.clicks("Build");
    reader.clicks("Links and agents");
    assert_eq!(reader.finds("Build", "pressed")["role"], "toggle button");
    for (sender, receiver) in [("C", "D"), ("F", "A"), ("m1", "B")] {
        reader.chooses("Sender", sender);
        reader.chooses("Receiver", receiver);
        reader.clicks("Add link");
        reader.hears(&format!("Done: Link {sender} to {receiver}."));
    }
    reader.finds("Solved.", "showing");
    reader.describes("Assumptions 1.1, 1.2 and 2 hold.");

    reader.ask_until(json!(["focus", "Canvas"]), |answer| answer["done"] == true);
    let focused = reader.finds("Round 0.", "focused");
    assert!(focused["name"].as_str().unwrap().ends_with("Assumptions 1.1, 1.2 and 2 hold."), "{focused}");
}
