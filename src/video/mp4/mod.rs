//! H.264 in MP4, as yuv420p with BT.709 colours.

use std::sync::Arc;

use openh264::OpenH264API;
use openh264::encoder::{
    BitRate, EncoderConfig, FrameRate, IntraFramePeriod, QpRange, RateControlMode, SpsPpsStrategy, VuiConfig,
};
use openh264::formats::YUVBuffer;

use super::mp4_file::Mp4File;
use super::{Encoder, Size};
use crate::error::{Error, Result};
use crate::files::Output;
use crate::picture::Pixels;

pub struct Mp4 {
    encoder: openh264::encoder::Encoder,
    file: Mp4File,
    previous: Option<(Arc<Pixels>, YUVBuffer)>,
}

impl Mp4 {
    pub fn new(output: Output, size: Size, fps: u32, frames: u32) -> Result<Self> {
        // Flat colours take few bits, so the narrow range of quantisers decides the quality, not the rate.
        let config = EncoderConfig::new()
            .rate_control_mode(RateControlMode::Quality)
            .qp(QpRange::new(17, 21))
            .bitrate(BitRate::from_bps((size.width * size.height * 5).max(500_000)))
            .max_frame_rate(FrameRate::from_hz(fps as f32))
            .intra_frame_period(IntraFramePeriod::from_num_frames(4 * fps))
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
        Ok(Self { encoder, file: Mp4File::new(output, size, fps, frames)?, previous: None })
    }
}

/// The encoder's own conversion is BT.601, which players would misread at these sizes.
fn to_yuv(frame: &Pixels) -> YUVBuffer {
    // BT.709 in limited range, times 2¹⁶.
    const LUMA: [i32; 3] = [11_966, 40_254, 4_064];
    const BLUE: [i32; 3] = [-6_596, -22_188, 28_784];
    const RED: [i32; 3] = [28_784, -26_145, -2_639];
    let weigh = |weights: [i32; 3], rgb: [i32; 3]| weights[0] * rgb[0] + weights[1] * rgb[1] + weights[2] * rgb[2];
    let (width, pixels) = (frame.width as usize, frame.rgba.as_chunks::<4>().0);
    let mut planes = Vec::with_capacity(pixels.len() * 3 / 2);
    planes.extend(
        pixels
            .iter()
            .map(|&[r, g, b, _]| (16 + ((weigh(LUMA, [r.into(), g.into(), b.into()]) + (1 << 15)) >> 16)) as u8),
    );
    for weights in [BLUE, RED] {
        for rows in pixels.chunks_exact(2 * width) {
            let blocks = rows[..width].as_chunks::<2>().0.iter().zip(rows[width..].as_chunks::<2>().0);
            planes.extend(blocks.map(|([a, b], [c, d])| {
                let sum = |channel: usize| {
                    i32::from(a[channel]) + i32::from(b[channel]) + i32::from(c[channel]) + i32::from(d[channel])
                };
                (128 + ((weigh(weights, [sum(0), sum(1), sum(2)]) + (1 << 17)) >> 18)) as u8
            }));
        }
    }
    YUVBuffer::from_vec(planes, width, frame.height as usize)
}

impl Encoder for Mp4 {
    fn add(&mut self, frame: &Arc<Pixels>) -> Result<()> {
        self.previous.take_if(|(previous, _)| !Arc::ptr_eq(previous, frame));
        let (_, yuv) = self.previous.get_or_insert_with(|| (frame.clone(), to_yuv(frame)));
        let coded = self.encoder.encode(yuv).map_err(Error::new)?;
        let layers: Vec<_> = (0..coded.num_layers()).filter_map(|layer| coded.layer(layer)).collect();
        let units = layers.iter().flat_map(|layer| (0..layer.nal_count()).filter_map(|unit| layer.nal_unit(unit)));
        self.file.add_frame(&units.map(without_start_code).collect::<Vec<_>>())
    }

    fn finish(self: Box<Self>) -> Result<()> {
        self.file.finish()
    }
}

/// Strips an H.264 unit's start code, which is some zero bytes and then a one.
fn without_start_code(unit: &[u8]) -> &[u8] {
    &unit[unit.iter().position(|&byte| byte != 0).map_or(0, |one| one + 1)..]
}
