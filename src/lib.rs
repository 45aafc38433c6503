//! Watch agents on a directed graph learn whom to trust.
//!
//! trustscope is a program: its interface is the window, the command line and the files that `docs/` describes.
//! The library exports only [`run`], which is that program's `main`.

// In a browser there is no command line, so the code that only the command line uses is unused there.
#![cfg_attr(target_family = "wasm", allow(dead_code, unused_imports))]

mod analysis;
mod app;
#[cfg(feature = "bench")]
#[doc(hidden)]
pub mod benchmarks;
#[cfg(not(target_family = "wasm"))]
mod cli;
mod compose;
mod error;
mod exchange;
mod experiment;
mod files;
#[cfg(test)]
mod layers;
mod limits;
mod media;
mod network;
mod pausable;
mod picture;
mod progress;
mod protocol;
mod report;
mod scene;
mod show;
#[cfg(not(target_family = "wasm"))]
mod signals;
mod simulation;
#[cfg(test)]
mod testing;
mod video;
mod view;
mod words;

/// Does what the process's arguments ask. The code is 0 for success and 1 for bad input; bad usage exits with 2.
pub fn run() -> std::process::ExitCode {
    cfg_select! {
        target_family = "wasm" => app::run_in_page(),
        _ => cli::run(),
    }
}
