//! What one reading of a clip tells: its length, its loudness and its waveform.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ebur128::{EbuR128, Mode};
use serde::{Deserialize, Serialize};

use super::decoder::Decoder;
use crate::error::{Error, Result, ensure};
use crate::limits::MAX_CLIP_SECONDS;

/// All clips are brought to this loudness, in LUFS. From two loudspeakers, one channel of it is as loud as the −16 that
/// is usual for speech on the web.
const LOUDNESS: f64 = -19.0;
/// A clip that would need more than this many decibels holds only noise.
const MOST_GAIN: f64 = 45.0;
const PEAKS_A_SECOND: u32 = 50;

pub struct Clip {
    pub seconds: f64,
    /// The factor that brings it to the common loudness.
    pub(super) gain: f32,
    /// The highest sample of each short stretch, before the gain.
    peaks: Vec<f32>,
}

impl Clip {
    pub fn measure(path: &Path) -> Result<Self> {
        let mut decoder = Decoder::open(path)?;
        let mut meter = EbuR128::new(1, decoder.rate, Mode::I).map_err(Error::new)?;
        let stretch = (decoder.rate / PEAKS_A_SECOND) as usize;
        let rate = f64::from(decoder.rate);
        let mut peaks = Vec::new();
        let mut count = 0;
        let mut energy = 0.0;
        loop {
            let samples = decoder.read(stretch)?;
            if samples.is_empty() {
                break;
            }
            count += samples.len();
            // An encoder pads the end of a clip a little.
            ensure(count as f64 / rate <= MAX_CLIP_SECONDS + 0.1, || {
                format!("The clip lasts longer than the limit of {} minutes.", MAX_CLIP_SECONDS / 60.0)
            })?;
            meter.add_frames_f32(&samples).map_err(Error::new)?;
            energy += samples.iter().map(|&sample| f64::from(sample).powi(2)).sum::<f64>();
            peaks.push(samples.iter().fold(0.0_f32, |peak, sample| peak.max(sample.abs())));
        }
        ensure(count > 0, || "The file holds no sound.")?;
        // The meter needs 0.4 s of sound. For less than that, the mean power comes near enough.
        let measured = meter.loudness_global().ok().filter(|loudness| loudness.is_finite());
        let loudness = measured.unwrap_or(10.0 * (energy / count as f64).log10());
        let gain = 10_f64.powf((LOUDNESS - loudness).min(MOST_GAIN) / 20.0) as f32;
        Ok(Self { seconds: count as f64 / rate, gain, peaks })
    }

    /// Returns the highest level within these seconds, from 0 to 1, as it will be heard.
    pub fn peak(&self, seconds: Range<f64>) -> f32 {
        let index = |time: f64| (time / self.seconds * self.peaks.len() as f64) as usize;
        let peaks = self.peaks.iter().take(index(seconds.end) + 1).skip(index(seconds.start));
        (self.gain * peaks.fold(0.0, |highest, &peak| peak.max(highest))).min(1.0)
    }
}

/// The part of a clip that is heard, in seconds from the clip's start. The file itself stays whole.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Trim {
    pub from: f64,
    /// With none, the clip is heard to its end.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub to: Option<f64>,
}

impl Trim {
    pub fn validate(self) -> Result<()> {
        let Self { from, to } = self;
        ensure(from >= 0.0 && from.is_finite(), || format!("A clip starts at 0 seconds or later, not at {from}."))?;
        match to {
            Some(to) => {
                ensure(to > from, || format!("A clip must end after it starts, but {to} s is not after {from} s."))
            }
            None => Ok(()),
        }
    }
}

/// A trimmed clip that is ready to be played.
#[derive(Clone)]
pub struct ClipPart {
    pub clip: Arc<Clip>,
    pub(super) path: PathBuf,
    /// The seconds of the clip that are heard.
    pub heard: Range<f64>,
}

impl ClipPart {
    pub fn new(clip: Arc<Clip>, path: PathBuf, trim: Trim) -> Result<Self> {
        let heard = trim.from..trim.to.map_or(clip.seconds, |to| to.min(clip.seconds));
        ensure(!heard.is_empty(), || {
            format!("The clip lasts only {:.2} s, so nothing is left of it from {} s on.", clip.seconds, trim.from)
        })?;
        Ok(Self { clip, path, heard })
    }

    pub fn seconds(&self) -> f64 {
        self.heard.end - self.heard.start
    }
}
