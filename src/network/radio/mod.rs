//! Radio worlds, in which nobody draws links: an agent has a place and a range, and reaches whoever is within it.
//!
//! All that decides a link is worked out in `f64`, with operations that give the same result on every system.

mod field;
mod fleet;
mod hearing;
mod lap;
mod newcomers;
mod route;
mod settings;
#[cfg(test)]
mod tests;

pub use field::Field;
pub use fleet::{Fleet, Patrol};
pub use hearing::{Hearing, RadioRange};
pub use lap::{Lap, LapLinks};
pub use route::{Leg, Point, Route};
pub use settings::Radio;
