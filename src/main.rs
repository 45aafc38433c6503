// Without it, Windows opens a console for a double click. See packaging/windows/terminal.rs for what this costs.
#![cfg_attr(feature = "download", windows_subsystem = "windows")]

fn main() -> std::process::ExitCode {
    trustscope::run()
}
