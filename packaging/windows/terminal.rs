//! `trustscope.com` in the Windows download.
//!
//! `trustscope.exe` is marked as a windowed program, so that a double click opens no console. A terminal neither waits
//! for such a program nor reads its exit code. But for the word `trustscope` it prefers this `.com` file, which does both.

use std::process::{Command, exit};

fn main() {
    // Ctrl+C reaches the program itself too, and the prompt must not return before it has cleaned up.
    let _ = ctrlc::set_handler(|| {});
    let program = std::env::current_exe().unwrap_or_default().with_file_name("trustscope.exe");
    match Command::new(&program).args(std::env::args_os().skip(1)).status() {
        Ok(status) => exit(status.code().unwrap_or(1)),
        Err(error) => {
            eprintln!("error: Cannot start {}: {error}. Keep the two files in one folder.", program.display());
            exit(1);
        }
    }
}
