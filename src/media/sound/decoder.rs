//! Reads a sound file packet by packet, and mixes its channels down to one.

use std::fs::File;
use std::io::ErrorKind;
use std::ops::RangeInclusive;
use std::path::Path;

use symphonia::core::codecs::audio::AudioDecoder;
use symphonia::core::codecs::audio::well_known::CODEC_ID_OPUS;
use symphonia::core::errors::Error as Failure;
use symphonia::core::formats::probe::Hint;
use symphonia::core::formats::{FormatReader, TrackType};
use symphonia::core::io::MediaSourceStream;

use super::lead_in::lead_in_seconds;
use crate::error::{Error, Result, ensure};
use crate::words::grouped;

const RATES: RangeInclusive<u32> = 4000..=384_000;

pub struct Decoder {
    format: Box<dyn FormatReader>,
    codec: Box<dyn AudioDecoder>,
    track: u32,
    /// In samples a second.
    pub rate: u32,
    /// What has been decoded and not yet handed out.
    waiting: Vec<f32>,
}

fn unreadable(failure: Failure) -> Error {
    Error::new(format!("The sound cannot be read ({failure}). Save it as WAV or MP3 in another program."))
}

impl Decoder {
    pub fn open(path: &Path) -> Result<Self> {
        // This also keeps the decoders out of the download.
        if cfg!(target_family = "wasm") {
            return Err(Error::new("The page for browsers has no sound."));
        }
        let open = || File::open(path).map_err(|error| Error::new(format!("Cannot open the file: {error}.")));
        let file = open()?;
        ensure(file.metadata()?.len() > 0, || "The file is empty.")?;
        let stream = MediaSourceStream::new(Box::new(file), Default::default());
        let format = symphonia::default::get_probe()
            .probe(&Hint::new(), stream, Default::default(), Default::default())
            .map_err(unreadable)?;
        let no_sound = || Error::new("The file holds no sound.");
        let track = format.default_track(TrackType::Audio).ok_or_else(no_sound)?;
        let parameters = track.codec_params.as_ref().and_then(|it| it.audio()).ok_or_else(no_sound)?;
        ensure(
            parameters.codec != CODEC_ID_OPUS,
            || "The sound is coded as Opus, which cannot be read. Save it as WAV or MP3 in another program.",
        )?;
        let codec =
            symphonia::default::get_codecs().make_audio_decoder(parameters, &Default::default()).map_err(unreadable)?;

        // A container may state another rate than the packets have, so the first packet decides it.
        let mut decoder = Self { track: track.id, format, codec, rate: 0, waiting: Vec::new() };
        ensure(decoder.decode_packet()?, no_sound)?;
        ensure(RATES.contains(&decoder.rate), || {
            let [rate, least, most] = [decoder.rate, *RATES.start(), *RATES.end()].map(grouped);
            format!("The sound has {rate} samples a second, and only {least} to {most} can be read.")
        })?;
        decoder.skip(lead_in_seconds(open()?).unwrap_or(0.0))?;
        Ok(decoder)
    }

    /// Returns `count` samples, or fewer at the end of the sound.
    pub fn read(&mut self, count: usize) -> Result<Vec<f32>> {
        while self.waiting.len() < count && self.decode_packet()? {}
        Ok(self.waiting.drain(..count.min(self.waiting.len())).collect())
    }

    /// Decodes what it passes over, since not every format can seek to the very sample.
    pub fn skip(&mut self, seconds: f64) -> Result<()> {
        let mut left = (seconds * f64::from(self.rate)).round() as usize;
        while left > 0 {
            match self.read(left.min(4096))?.len() {
                0 => break,
                skipped => left -= skipped,
            }
        }
        Ok(())
    }

    /// Adds the next packet's samples to those that wait. Returns false at the end of the sound.
    fn decode_packet(&mut self) -> Result<bool> {
        loop {
            let packet = match self.format.next_packet() {
                Ok(Some(packet)) if packet.track_id == self.track => packet,
                Ok(Some(_)) => continue,
                Ok(None) => return Ok(false),
                // A program that writes as it records may state a length that the file never reaches.
                Err(Failure::IoError(error)) if error.kind() == ErrorKind::UnexpectedEof => return Ok(false),
                Err(failure) => return Err(unreadable(failure)),
            };
            let decoded = match self.codec.decode(&packet) {
                Ok(decoded) => decoded,
                // As in any player, one damaged packet is a moment that is left out.
                Err(Failure::DecodeError(_) | Failure::IoError(_)) => continue,
                Err(failure) => return Err(unreadable(failure)),
            };
            let rate = decoded.spec().rate();
            ensure(self.rate == 0 || self.rate == rate, || "The sound changes its rate on the way.")?;
            self.rate = rate;
            let channels = decoded.num_planes().max(1);
            let mut interleaved: Vec<f32> = Vec::new();
            decoded.copy_to_vec_interleaved(&mut interleaved);
            for instant in interleaved.chunks_exact(channels) {
                let mean = instant.iter().sum::<f32>() / channels as f32;
                self.waiting.push(if mean.is_finite() { mean } else { 0.0 });
            }
            return Ok(true);
        }
    }
}
