//! Standard error: progress, notices and failures.

use std::fmt::Display;
use std::io::Write;
use std::process::ExitCode;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::progress::Progress;
use crate::signals;

pub fn notice(text: &str) {
    // There is nowhere left to report a failure to write here.
    let _ = writeln!(std::io::stderr(), "{text}");
}

pub fn fail(error: &dyn Display) -> ExitCode {
    notice(&format!("error: {error}"));
    ExitCode::FAILURE
}

/// The work that a signal cancels. While there is none, a signal ends the program at once.
static CANCELLABLE: Mutex<Option<Progress>> = Mutex::new(None);

fn cancellable() -> MutexGuard<'static, Option<Progress>> {
    CANCELLABLE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// From now on, a signal that ends the command leaves no unfinished file behind.
pub fn listen_for_signals() {
    signals::listen(|| {
        let Some(work) = cancellable().clone() else { return false };
        work.cancel();
        true
    });
}

/// Runs `work` with a bar, where standard error is a terminal. Ctrl+C cancels it cleanly, and a second one at once.
pub fn with_progress<T>(unit: &str, work: impl FnOnce(&Progress) -> T) -> T {
    let progress = Progress::default();
    *cancellable() = Some(progress.clone());
    let style =
        ProgressStyle::with_template(&format!("{{bar:32}} {{human_pos}} of {{human_len}} {unit}, {{eta}} left"));
    let bar = ProgressBar::new(0).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    std::thread::scope(|scope| {
        let (running, ended) = mpsc::channel::<()>();
        let progress = &progress;
        scope.spawn(move || {
            while ended.recv_timeout(Duration::from_millis(150)) == Err(RecvTimeoutError::Timeout) {
                bar.set_length(progress.total());
                bar.set_position(progress.done());
            }
            bar.finish_and_clear();
        });
        let _running = running;
        let result = work(progress);
        *cancellable() = None;
        result
    })
}
