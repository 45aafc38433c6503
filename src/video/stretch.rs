//! The part of a show that a video is made of.

use std::ops::Range;

use crate::error::{Result, ensure};

/// The start and the end of a part of a show, in seconds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stretch {
    pub from: f64,
    pub to: f64,
}

impl Stretch {
    pub const WHOLE: Self = Self { from: 0.0, to: f64::INFINITY };

    pub fn checked(self) -> Result<Self> {
        let Self { from, to } = self;
        ensure(from >= 0.0 && from.is_finite(), || format!("A video starts at 0 seconds or later, not at {from}."))?;
        ensure(to > from, || format!("A video must end after it starts, but {to} s is not after {from} s."))?;
        Ok(self)
    }

    /// Returns the frames of the whole video that begin within this stretch. It fails if there are none.
    pub(super) fn frames(self, show_seconds: f64, fps: u32) -> Result<Range<u64>> {
        let whole = (show_seconds * f64::from(fps)).round().max(1.0) as u64;
        // Within rounding, 0.3 s is the beginning of frame 3 at ten frames a second.
        let first_from = |time: f64| (time * f64::from(fps) - 1e-6).ceil() as u64;
        let frames = first_from(self.from)..first_from(self.to).min(whole);
        ensure(frames.start < whole, || {
            format!(
                "The video lasts only {:.2} s, so it has no frame from {} s on.",
                whole as f64 / f64::from(fps),
                self.from
            )
        })?;
        ensure(!frames.is_empty(), || {
            format!("At {fps} frames a second, no frame begins between {} s and {} s.", self.from, self.to)
        })?;
        Ok(frames)
    }
}
