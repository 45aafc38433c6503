//! The time of the present frame.

/// Unlike that of the standard library, it works in a browser too.
pub use bevy::platform::time::Instant;
use bevy::prelude::Resource;

/// In seconds.
#[derive(Resource, Default)]
pub struct Clock {
    /// Since the window opened.
    pub now: f64,
    /// Since the last frame. It is capped, so that after a sleep or a stall, play goes on from where it was.
    pub elapsed: f64,
}

impl Clock {
    pub fn advance_to(&mut self, now: f64) {
        self.elapsed = (now - self.now).clamp(0.0, 0.25);
        self.now = now;
    }
}
