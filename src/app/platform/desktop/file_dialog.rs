//! The system's own file dialog.

use std::fmt::Debug;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::time::Instant;

use bevy::app::App;
use bevy::log::BoxedLayer;
use bevy::log::tracing::field::{Field, Visit};
use bevy::log::tracing::{Event, Subscriber};
use bevy::log::tracing_subscriber::layer::{Context, Layer};
use bevy::tasks::block_on;

use crate::app::platform::system_dialog::{Choice, Request, Wanted};
use crate::app::platform::{Job, Workers};
use crate::error::Error;

pub fn ask(request: Request, workers: &Workers) -> Job<Choice> {
    let mut dialog = rfd::AsyncFileDialog::new().set_title(request.title).set_directory(request.folder);
    // A Mac has no choice of filters, and takes "*" for an extension. So there, all files are offered by giving none.
    let offers_all = request.filters.iter().any(|(_, extensions)| extensions == &["*"]);
    let filters = if offers_all && cfg!(target_os = "macos") { Vec::new() } else { request.filters };
    for (name, extensions) in filters {
        dialog = dialog.add_filter(name, &extensions);
    }
    let window = workers.clone();
    workers.spawn("The file dialog", async move |progress| {
        let began = Instant::now();
        let chosen = match request.wanted {
            Wanted::ExistingFile => block_on(dialog.pick_file()),
            Wanted::NewFile(name) => block_on(dialog.set_file_name(name).save_file()),
            Wanted::Folder => block_on(dialog.pick_folder()),
        };
        match chosen {
            // Cancelling in our window cannot close the system's.
            Some(file) if progress.is_cancelled() => {
                window
                    .report(Error::new("Nothing was done, since that dialog had been cancelled.").in_file(file.path()));
                Choice::Cancelled
            }
            Some(file) => Choice::Path(file.path().to_owned()),
            None if HAS_GIVEN_UP.load(SeqCst) => Choice::NoDialog,
            // `RUST_LOG` may silence the log that reports a missing dialog. The only sign of one is then an answer that
            // is too quick for a person.
            None if std::env::var_os("RUST_LOG").is_some() && began.elapsed().as_millis() < 300 => Choice::NoDialog,
            None => Choice::Cancelled,
        }
    })
}

static HAS_GIVEN_UP: AtomicBool = AtomicBool::new(false);

/// Where Linux has neither a portal nor zenity, rfd answers as for a cancel, and only its log tells the two apart.
pub fn log_listener(_: &mut App) -> Option<BoxedLayer> {
    Some(Box::new(LogListener))
}

struct LogListener;

impl<S: Subscriber> Layer<S> for LogListener {
    /// Keeps rfd's complaints out of the terminal, since our own dialog stands in.
    fn event_enabled(&self, event: &Event<'_>, _: Context<'_, S>) -> bool {
        let mut line = LogLine::default();
        event.record(&mut line);
        if line.is_from_rfd && line.message.contains("with zenity") {
            HAS_GIVEN_UP.store(true, SeqCst);
        }
        !line.is_from_rfd
    }
}

#[derive(Default)]
struct LogLine {
    is_from_rfd: bool,
    message: String,
}

impl Visit for LogLine {
    fn record_str(&mut self, field: &Field, value: &str) {
        self.is_from_rfd |= field.name() == "log.target" && value.starts_with("rfd::");
    }

    fn record_debug(&mut self, field: &Field, value: &dyn Debug) {
        if field.name() == "message" {
            self.message = format!("{value:?}");
        }
    }
}
