//! Sound, always as one channel of samples from −1 to 1. It is read a little at a time, so no clip is held in memory.

mod clip;
mod decoder;
mod lead_in;
mod mixer;
mod speech;

pub use clip::{Clip, ClipPart, Trim};
pub use mixer::Mixer;
pub use speech::{speech_in, write_wav};

/// The samples a second of all that is exported.
pub const RATE: u32 = 48_000;
