//! Puts clips at their times into one stream of sound, at one rate and one loudness.

use std::collections::VecDeque;

use rubato::audioadapter_buffers::direct::InterleavedSlice;
use rubato::{Fft, FixedSync, Resampler};

use super::ClipPart;
use super::decoder::Decoder;
use crate::error::{Error, Result};

/// A clip fades in and out for this many seconds, since a cut within a wave would click.
const FADE_SECONDS: f64 = 0.004;

/// A stream that goes on in silence after the last clip. Each clip's start is counted from the stream's own, so no
/// error adds up over a long video.
pub struct Mixer {
    rate: u32,
    /// The index of the next sample, counted from the show's start.
    position: u64,
    /// The clips that are not over yet, in order. They do not overlap.
    coming: VecDeque<PlacedClip>,
    /// The reader of the first of those, once it has begun.
    reader: Option<ClipReader>,
}

struct PlacedClip {
    part: ClipPart,
    /// The indices of its first sample in the stream, and of the one after its last.
    start: u64,
    end: u64,
}

impl Mixer {
    /// Each clip comes with the time at which it begins. The stream begins at the time `from`.
    pub fn new(clips: impl IntoIterator<Item = (f64, ClipPart)>, from: f64, rate: u32) -> Self {
        let index = |time: f64| (time * f64::from(rate)).round() as u64;
        let mut coming = VecDeque::new();
        for (time, part) in clips {
            coming.push_back(PlacedClip { start: index(time), end: index(time + part.seconds()), part });
        }
        Self { rate, position: index(from), coming, reader: None }
    }

    /// Fills `samples` with the next ones. An error names the clip's file.
    pub fn read(&mut self, samples: &mut [f32]) -> Result<()> {
        samples.fill(0.0);
        let (first, end) = (self.position, self.position + samples.len() as u64);
        while let Some(clip) = self.coming.front().filter(|clip| clip.start < end) {
            let overlap = clip.start.max(first)..clip.end.min(end);
            if !overlap.is_empty() {
                let room = &mut samples[(overlap.start - first) as usize..(overlap.end - first) as usize];
                clip.read(&mut self.reader, overlap.start, room, self.rate)
                    .map_err(|error| error.in_file(&clip.part.path))?;
            }
            if clip.end > end {
                break;
            }
            self.coming.pop_front();
            self.reader = None;
        }
        self.position = end;
        Ok(())
    }
}

impl PlacedClip {
    /// Fills `samples` with those from the stream's index `first` on.
    fn read(&self, reader: &mut Option<ClipReader>, first: u64, samples: &mut [f32], rate: u32) -> Result<()> {
        let from = self.part.heard.start + (first - self.start) as f64 / f64::from(rate);
        let reader = match reader {
            Some(reader) => reader,
            None => reader.insert(ClipReader::open(&self.part, from, rate)?),
        };
        reader.read(samples)?;
        let fade_length = (FADE_SECONDS * f64::from(rate)) as f32;
        for (sample, index) in samples.iter_mut().zip(first..) {
            let from_an_end = (index - self.start).min(self.end - 1 - index);
            *sample = limited(*sample * self.part.clip.gain) * (from_an_end as f32 / fade_length).min(1.0);
        }
        Ok(())
    }
}

/// Bends the highest peaks so that they stay under full scale. So one knock on the desk need not keep a clip quiet.
fn limited(sample: f32) -> f32 {
    const UNTOUCHED: f32 = 0.6;
    const CEILING: f32 = 0.89;
    let excess = sample.abs() - UNTOUCHED;
    if excess <= 0.0 {
        return sample;
    }
    let room = CEILING - UNTOUCHED;
    (UNTOUCHED + room * libm::tanhf(excess / room)).copysign(sample)
}

/// One clip at the stream's rate.
struct ClipReader {
    decoder: Decoder,
    /// A clip that has the stream's rate needs none.
    resampler: Option<Fft<f32>>,
    waiting: Vec<f32>,
}

impl ClipReader {
    fn open(part: &ClipPart, from: f64, rate: u32) -> Result<Self> {
        let mut decoder = Decoder::open(&part.path)?;
        decoder.skip(from)?;
        if decoder.rate == rate {
            return Ok(Self { decoder, resampler: None, waiting: Vec::new() });
        }
        let resampler = Fft::new(decoder.rate as usize, rate as usize, 1024, 1, FixedSync::Both).map_err(Error::new)?;
        let mut delay = vec![0.0; resampler.output_delay()];
        let mut reader = Self { decoder, resampler: Some(resampler), waiting: Vec::new() };
        reader.read(&mut delay)?;
        Ok(reader)
    }

    /// Past the end of the file, it gives silence.
    fn read(&mut self, samples: &mut [f32]) -> Result<()> {
        while self.waiting.len() < samples.len() {
            let count = self.resampler.as_ref().map_or(samples.len(), Resampler::input_frames_next);
            let mut decoded = self.decoder.read(count)?;
            decoded.resize(count, 0.0);
            if let Some(resampler) = &mut self.resampler {
                let input = InterleavedSlice::new(&decoded, 1, count).map_err(Error::new)?;
                decoded = resampler.process(&input, None).map_err(Error::new)?.take_data();
            }
            self.waiting.append(&mut decoded);
        }
        samples.copy_from_slice(&self.waiting[..samples.len()]);
        self.waiting.drain(..samples.len());
        Ok(())
    }
}
