//! The built program, run as users run it. All in one binary, since each would link Bevy again.

mod commands;
mod comparing;
#[cfg(target_os = "linux")]
mod desktop;
mod golden;
mod manual;
mod page;
#[cfg(target_os = "linux")]
mod screen_reader;
mod video;
mod voice;
#[cfg(target_os = "linux")]
mod window;
#[cfg(target_os = "linux")]
mod wine;

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;

const OWN_BUILD: &str = env!("CARGO_BIN_EXE_trustscope");

fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// An empty folder to run commands in, with no display.
struct Sandbox {
    folder: tempfile::TempDir,
    program: PathBuf,
}

impl Sandbox {
    /// The variable puts another build to the test, such as a download.
    fn new() -> Self {
        Self::running(std::env::var_os("TRUSTSCOPE_TEST_PROGRAM").unwrap_or(OWN_BUILD.into()))
    }

    fn running(program: impl Into<PathBuf>) -> Self {
        Self { folder: tempfile::tempdir().unwrap(), program: program.into() }
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// Copies in a file of the project, under its own name.
    fn bring(&self, path: &str) {
        std::fs::copy(in_project(path), self.folder.path().join(in_project(path).file_name().unwrap())).unwrap();
    }

    fn files(&self, folder: &str) -> Vec<String> {
        let mut names: Vec<_> =
            self.path(folder).read_dir().unwrap().map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(&self.program);
        command.args(arguments.split_whitespace()).current_dir(self.folder.path());
        command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").env_remove("WAYLAND_SOCKET");
        command.env("XDG_CONFIG_HOME", self.path("config")).env("XDG_DATA_HOME", self.path("data"));
        command
    }

    fn output(&self, arguments: &str) -> Output {
        self.command(arguments).output().unwrap()
    }

    fn run(&self, arguments: &str) -> String {
        let output = self.output(arguments);
        assert!(output.status.success(), "{arguments}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.run(&format!("{arguments} --json"))).unwrap()
    }

    fn refuses(&self, arguments: &str, code: i32, cause: &str) {
        let output = self.output(arguments);
        let message = String::from_utf8_lossy(&output.stderr);
        assert_eq!((output.status.code(), output.stdout.len()), (Some(code), 0), "{arguments}: {message}");
        assert!(message.contains(cause) && !message.contains("panicked"), "{arguments}: {message}");
    }
}

/// Runs a helper program, which `scripts/test` installs.
fn tool(command: &mut Command) -> Vec<u8> {
    let output = command
        .output()
        .unwrap_or_else(|error| panic!("{:?} is needed; scripts/test installs it: {error}", command.get_program()));
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}
