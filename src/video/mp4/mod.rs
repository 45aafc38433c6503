//! H.264 in MP4, as yuv420p with BT.709 colours, and AAC for a voice.

mod aac;
mod file;
mod repeats;
mod yuv;

use std::sync::Arc;

use openh264::OpenH264API;
use openh264::encoder::{
    BitRate, Complexity, EncoderConfig, FrameRate, QpRange, RateControlMode, SpsPpsStrategy, VuiConfig,
};

use super::{Encoder, Size, Soundtrack};
use crate::error::{Error, Result};
use crate::files::Output;
use crate::media::sound::RATE;
use crate::picture::Pixels;
use aac::{Aac, SAMPLES_A_PACKET};
use file::Mp4File;
use yuv::Yuv;

/// A player can start at a key frame, and there is one in this many seconds.
const KEY_FRAME_SECONDS: u32 = 4;
/// A picture that stands still is encoded this many times, since the first repeats still sharpen it.
const TIMES_ENCODED: u32 = 3;

pub struct Mp4 {
    encoder: openh264::encoder::Encoder,
    file: Mp4File,
    sound: Option<Aac>,
    size: Size,
    fps: u32,
    frames_added: u32,
    /// The latest picture, and how often it has been encoded since it changed or since the last key frame.
    latest: Option<Arc<Pixels>>,
    times_encoded: u32,
    yuv: Yuv,
    /// Whether the stream is of the form that [`repeats`] writes. Another version of OpenH264 may choose another.
    takes_repeats: bool,
}

impl Mp4 {
    pub fn new(output: Output, size: Size, fps: u32, frames: u32, sound: Option<Soundtrack>) -> Result<Self> {
        // Flat colours take few bits, so the narrow range of quantisers decides the quality, not the rate.
        let config = EncoderConfig::new()
            .rate_control_mode(RateControlMode::Quality)
            .qp(QpRange::new(17, 21))
            .bitrate(BitRate::from_bps((size.width * size.height * 5).max(500_000)))
            .max_frame_rate(FrameRate::from_hz(fps as f32))
            // A more thorough search for motion takes a third longer, and the video is no sharper or smaller for it.
            .complexity(Complexity::Low)
            // Key frames are asked for in `add`, which also counts the frames that the encoder never sees.
            .scene_change_detect(false)
            .skip_frames(false)
            .adaptive_quantization(false)
            .background_detection(false)
            .num_threads(1)
            // The file holds the stream's parameters only once.
            .sps_pps_strategy(SpsPpsStrategy::ConstantId)
            .vui(VuiConfig::bt709());
        let mut encoder =
            openh264::encoder::Encoder::with_api_config(OpenH264API::from_source(), config).map_err(Error::new)?;
        // The wrapper silences the log only after the start-up, which warns that no frames will be skipped.
        let mut quiet = openh264_sys2::WELS_LOG_QUIET;
        // SAFETY: this option reads one int during the call, and changes nothing that the wrapper relies on.
        unsafe { encoder.raw_api().set_option(openh264_sys2::ENCODER_OPTION_TRACE_LEVEL, (&raw mut quiet).cast()) };
        let sound = sound.map(Aac::new);
        Ok(Self {
            encoder,
            file: Mp4File::new(output, size, fps, frames, sound.as_ref().map_or(0, |sound| sound.packet_count))?,
            sound,
            size,
            fps,
            frames_added: 0,
            latest: None,
            times_encoded: 0,
            yuv: Yuv::new(size),
            takes_repeats: false,
        })
    }

    /// Writes the sound up to this second. Sound and picture take turns in the file, so that it plays while it loads.
    fn add_sound_until(&mut self, second: u32) -> Result<()> {
        let Some(sound) = &mut self.sound else { return Ok(()) };
        let packets = (second as usize * RATE as usize).div_ceil(SAMPLES_A_PACKET);
        while sound.packets_taken < packets.min(sound.packet_count) {
            self.file.add_sound(&sound.take_packet()?)?;
        }
        Ok(())
    }

    /// Returns the units of the latest picture, without their start codes.
    fn encode(&mut self) -> Result<Vec<Vec<u8>>> {
        self.times_encoded += 1;
        let coded = self.encoder.encode(&self.yuv.planes()).map_err(Error::new)?;
        let layers: Vec<_> = (0..coded.num_layers()).filter_map(|layer| coded.layer(layer)).collect();
        let units = layers.iter().flat_map(|layer| (0..layer.nal_count()).filter_map(|unit| layer.nal_unit(unit)));
        Ok(units.map(|unit| without_start_code(unit).to_vec()).collect())
    }
}

impl Encoder for Mp4 {
    fn add(&mut self, frame: &Arc<Pixels>) -> Result<()> {
        // The first frame goes first, so that the picture is the file's first track.
        if self.frames_added > 0 {
            self.add_sound_until(self.frames_added.div_ceil(self.fps))?;
        }
        let previous = self.latest.replace(frame.clone());
        if previous.as_ref().is_none_or(|previous| !Arc::ptr_eq(previous, frame)) {
            self.yuv.update(frame, previous.as_deref());
            self.times_encoded = 0;
        }
        let since_key = self.frames_added % (KEY_FRAME_SECONDS * self.fps);
        if since_key == 0 && self.frames_added > 0 {
            self.encoder.force_intra_frame();
            self.times_encoded = 0;
        }
        self.frames_added += 1;
        if self.takes_repeats && self.times_encoded >= TIMES_ENCODED {
            return self.file.add_frame(&[repeats::repeat(since_key, self.size)]);
        }
        let mut units = self.encode()?;
        if since_key == 0 {
            self.takes_repeats = repeats::can_repeat_in(&units);
        } else if self.takes_repeats {
            for unit in &mut units {
                repeats::renumber(unit, since_key);
            }
        }
        self.file.add_frame(&units)
    }

    fn finish(mut self: Box<Self>) -> Result<()> {
        self.add_sound_until(self.frames_added.div_ceil(self.fps))?;
        self.file.finish()
    }
}

/// Strips an H.264 unit's start code, which is some zero bytes and then a one.
fn without_start_code(unit: &[u8]) -> &[u8] {
    &unit[unit.iter().position(|&byte| byte != 0).map_or(0, |one| one + 1)..]
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Returns a frame that is grey all over.
    fn grey(size: Size, value: u8) -> Arc<Pixels> {
        let Size { width, height } = size;
        Arc::new(Pixels { width, height, rgba: vec![value; (4 * width * height) as usize] })
    }

    #[test]
    fn a_picture_that_stands_still_is_not_encoded_again_and_again() {
        let folder = tempfile::tempdir().unwrap();
        let size = Size::new(50, 34);
        let mut video = Mp4::new(Output::create(&folder.path().join("v.mp4")).unwrap(), size, 30, 100, None).unwrap();
        let frame = grey(size, 90);
        for _ in 0..100 {
            video.add(&frame).unwrap();
        }
        assert_eq!(video.times_encoded, TIMES_ENCODED);
    }
}
