//! The browser's file picker. What is written becomes a download, for which nothing needs asking.

use wasm_bindgen::closure::Closure;

use super::page;
use crate::app::platform::system_dialog::{Choice, Request, Wanted};
use crate::app::platform::{Job, Workers};

pub fn ask(request: Request, workers: &Workers) -> Job<Choice> {
    let (sender, job) = Job::awaiting();
    let window = workers.clone();
    let answer = move |name: String| {
        // Nobody waits for a dialog that was cancelled in our window.
        let _ = sender.send(if name.is_empty() { Choice::Cancelled } else { Choice::Path(name.into()) });
        window.wake();
    };
    match request.wanted {
        Wanted::ExistingFile => page::pick_file(Closure::once_into_js(answer)),
        Wanted::NewFile(name) => answer(name),
        Wanted::Folder => answer(String::new()),
    }
    job
}
