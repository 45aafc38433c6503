//! The sound of the stretch of a show that is exported.

use std::ops::Range;

use crate::error::Result;
use crate::media::sound::{Mixer, RATE};
use crate::show::Show;

pub struct Soundtrack {
    mixer: Mixer,
    /// The number of samples that are still to be read.
    remaining: usize,
}

impl Soundtrack {
    /// Returns none for a show without a voice. A stretch in which nothing is said gets silence, so that stretches of
    /// one show can be joined.
    pub fn of(show: &Show, seconds: Range<f64>) -> Option<Self> {
        let remaining = ((seconds.end - seconds.start) * f64::from(RATE)).round() as usize;
        show.has_voice().then(|| Self { mixer: show.sound_from(seconds.start, RATE), remaining })
    }

    #[cfg(feature = "mp4")]
    pub fn remaining(&self) -> usize {
        self.remaining
    }

    /// Returns the next `count` samples, or fewer at the end.
    pub fn read(&mut self, count: usize) -> Result<Vec<f32>> {
        let mut samples = vec![0.0; count.min(self.remaining)];
        self.mixer.read(&mut samples)?;
        self.remaining -= samples.len();
        Ok(samples)
    }
}
