//! Finds the speech in what a microphone has heard, and writes sound as WAV.

use std::io::{Seek, Write};

use super::Trim;
use crate::error::{Error, Result};

const WINDOWS_A_SECOND: usize = 100;
/// A sound counts as speech if it lasts this many windows. The click of the button that ends a recording is shorter.
const LEAST_WINDOWS: usize = 8;
/// In seconds. A soft consonant lies within these margins, and so does the breath between two sentences.
const MARGIN_BEFORE: f64 = 0.2;
const MARGIN_AFTER: f64 = 0.35;
/// A level under this, which is −54 dB, is never speech.
const FAINTEST: f32 = 0.002;

/// Returns the trim that leaves out the silence at both ends, or none if there is nothing but silence or noise.
pub fn speech_in(samples: &[f32], rate: u32) -> Option<Trim> {
    let window = (rate as usize / WINDOWS_A_SECOND).max(1);
    let level_of = |window: &[f32]| (window.iter().map(|it| it * it).sum::<f32>() / window.len() as f32).sqrt();
    let levels: Vec<f32> = samples.chunks(window).map(level_of).collect();
    // Each is the level that is held from one window on, for as long as speech must be.
    let held: Vec<f32> = levels.windows(LEAST_WINDOWS).map(|run| run.iter().copied().fold(1.0, f32::min)).collect();
    let loudest = held.iter().copied().fold(0.0, f32::max);
    let mut sorted = levels;
    sorted.sort_by(f32::total_cmp);
    let room_noise = *sorted.get(sorted.len() / 10)?;
    // A hum or a hiss keeps its level, and speech does not.
    if loudest < 2.0 * room_noise {
        return None;
    }
    // Speech stands out from the room's noise, and is within 26 dB of the loudest. If the recording has no silence,
    // what was taken for noise is speech too, so the threshold stays well under the loudest.
    let threshold = (3.0 * room_noise).clamp(loudest / 20.0, loudest / 2.0).max(FAINTEST);
    let first = held.iter().position(|&level| level >= threshold)?;
    let last = held.iter().rposition(|&level| level >= threshold)? + LEAST_WINDOWS;
    let seconds = |windows: usize| (windows * window) as f64 / f64::from(rate);
    let hundredths = |time: f64| (100.0 * time).round() / 100.0;
    let to = seconds(last) + MARGIN_AFTER;
    Some(Trim {
        from: hundredths((seconds(first) - MARGIN_BEFORE).max(0.0)),
        to: (to < samples.len() as f64 / f64::from(rate)).then(|| hundredths(to)),
    })
}

/// Writes one channel of 16 bits. `blocks` is asked for one block at a time.
pub fn write_wav(file: impl Write + Seek, rate: u32, blocks: impl Iterator<Item = Result<Vec<f32>>>) -> Result<()> {
    let form =
        hound::WavSpec { channels: 1, sample_rate: rate, bits_per_sample: 16, sample_format: hound::SampleFormat::Int };
    let mut wav = hound::WavWriter::new(file, form).map_err(Error::new)?;
    for block in blocks {
        let block = block?;
        let mut writer = wav.get_i16_writer(block.len() as u32);
        for sample in block {
            writer.write_sample((sample * f32::from(i16::MAX)).round() as i16);
        }
        writer.flush().map_err(Error::new)?;
    }
    wav.finalize().map_err(Error::new)
}
