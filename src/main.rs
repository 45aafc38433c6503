// Without this attribute, a double click on Windows opens a console too. See packaging/windows/terminal.rs for what the
// attribute costs.
#![cfg_attr(feature = "download", windows_subsystem = "windows")]

fn main() -> std::process::ExitCode {
    trustscope::run()
}
