//! The MP4 container. Frames go to disk as they come, behind room that is kept for the index.

use std::io::Write;
use std::num::NonZeroU32;

use shiguredo_mp4::boxes::{
    AudioSampleEntryFields as Audio, Avc1Box, AvccBox, EsdsBox, Mp4aBox, SampleEntry, VisualSampleEntryFields as Visual,
};
use shiguredo_mp4::descriptors::{DecoderConfigDescriptor, DecoderSpecificInfo, EsDescriptor, SlConfigDescriptor};
use shiguredo_mp4::mux::{Mp4FileMuxer, Mp4FileMuxerOptions, Sample, estimate_maximum_moov_box_size};
use shiguredo_mp4::{FixedPointNumber, TrackKind, Uint};

use super::aac::{BITS_A_SECOND, SAMPLES_A_PACKET};
use crate::error::{Error, Result};
use crate::files::Output;
use crate::media::sound::RATE;
use crate::video::Size;

/// The kinds of H.264 unit that describe the stream, and the one that starts it afresh.
const SEQUENCE_PARAMETERS: u8 = 7;
const PICTURE_PARAMETERS: u8 = 8;
const KEY_SLICE: u8 = 5;
const TICKS_A_FRAME: u32 = 512;

pub struct Mp4File {
    output: Output,
    muxer: Mp4FileMuxer,
    size: Size,
    fps: u32,
    /// The number of bytes written so far.
    length: u64,
    has_frames: bool,
    has_sound: bool,
}

impl Mp4File {
    pub fn new(output: Output, size: Size, fps: u32, frames: u32, sound_packets: usize) -> Result<Self> {
        let reserved_moov_box_size = estimate_maximum_moov_box_size(&[frames as usize, sound_packets]);
        let options = Mp4FileMuxerOptions { reserved_moov_box_size, ..Default::default() };
        let muxer = Mp4FileMuxer::with_options(options).map_err(Error::new)?;
        let mut output = output.for_overwriting()?;
        output.write_all(muxer.initial_boxes_bytes()).map_err(Error::new)?;
        let length = muxer.initial_boxes_bytes().len() as u64;
        Ok(Self { output, length, muxer, size, fps, has_frames: false, has_sound: false })
    }

    /// Appends one frame, given as its H.264 units without their start codes.
    pub fn add_frame(&mut self, units: &[Vec<u8>]) -> Result<()> {
        let mut data = Vec::new();
        for unit in units.iter().filter(|unit| !matches!(kind(unit), SEQUENCE_PARAMETERS | PICTURE_PARAMETERS)) {
            data.extend((unit.len() as u32).to_be_bytes());
            data.extend(unit);
        }
        let sample = Sample {
            track_kind: TrackKind::Video,
            sample_entry: if self.has_frames { None } else { Some(self.description(units)?) },
            keyframe: units.iter().any(|unit| kind(unit) == KEY_SLICE),
            timescale: NonZeroU32::new(self.fps * TICKS_A_FRAME).unwrap_or(NonZeroU32::MIN),
            duration: TICKS_A_FRAME,
            composition_time_offset: None,
            data_offset: self.length,
            data_size: data.len(),
        };
        self.has_frames = true;
        self.append(&sample, &data)
    }

    /// Appends one packet of AAC.
    pub fn add_sound(&mut self, packet: &[u8]) -> Result<()> {
        let sample = Sample {
            track_kind: TrackKind::Audio,
            sample_entry: (!self.has_sound).then(description_of_sound),
            keyframe: true,
            timescale: NonZeroU32::new(RATE).unwrap_or(NonZeroU32::MIN),
            duration: SAMPLES_A_PACKET as u32,
            composition_time_offset: None,
            data_offset: self.length,
            data_size: packet.len(),
        };
        self.has_sound = true;
        self.append(&sample, packet)
    }

    fn append(&mut self, sample: &Sample, data: &[u8]) -> Result<()> {
        self.muxer.append_sample(sample).map_err(Error::new)?;
        self.output.write_all(data).map_err(Error::new)?;
        self.length += data.len() as u64;
        Ok(())
    }

    fn description(&self, units: &[Vec<u8>]) -> Result<SampleEntry> {
        let find = |wanted: u8| {
            let unit = units.iter().find(|unit| kind(unit) == wanted && unit.len() >= 4);
            unit.cloned().ok_or_else(|| Error::new("The encoder has not described the video."))
        };
        let mut sequence = find(SEQUENCE_PARAMETERS)?;
        sequence[3] = sequence[3].max(level_for_rate(self.size, self.fps));
        let visual = Visual {
            data_reference_index: Visual::DEFAULT_DATA_REFERENCE_INDEX,
            width: self.size.width as u16,
            height: self.size.height as u16,
            horizresolution: Visual::DEFAULT_HORIZRESOLUTION,
            vertresolution: Visual::DEFAULT_VERTRESOLUTION,
            frame_count: Visual::DEFAULT_FRAME_COUNT,
            compressorname: [0; 32],
            depth: Visual::DEFAULT_DEPTH,
        };
        let avcc_box = AvccBox {
            avc_profile_indication: sequence[1],
            profile_compatibility: sequence[2],
            avc_level_indication: sequence[3],
            length_size_minus_one: Uint::new(3),
            sps_list: vec![sequence],
            pps_list: vec![find(PICTURE_PARAMETERS)?],
            chroma_format: None,
            bit_depth_luma_minus8: None,
            bit_depth_chroma_minus8: None,
            sps_ext_list: Vec::new(),
        };
        Ok(SampleEntry::Avc1(Avc1Box { visual, avcc_box, unknown_boxes: Vec::new() }))
    }

    pub fn finish(mut self) -> Result<()> {
        for (offset, bytes) in self.muxer.finalize().map_err(Error::new)?.offset_and_bytes_pairs() {
            self.output.overwrite(offset, bytes)?;
        }
        self.output.commit()
    }
}

fn description_of_sound() -> SampleEntry {
    // The standard allows a packet 6,144 bits for each channel.
    const MOST_BYTES_A_PACKET: u32 = 768;
    let decoder = DecoderConfigDescriptor {
        object_type_indication: DecoderConfigDescriptor::OBJECT_TYPE_INDICATION_AUDIO_ISO_IEC_14496_3,
        stream_type: DecoderConfigDescriptor::STREAM_TYPE_AUDIO,
        up_stream: DecoderConfigDescriptor::UP_STREAM_FALSE,
        buffer_size_db: Uint::new(MOST_BYTES_A_PACKET),
        max_bitrate: BITS_A_SECOND,
        avg_bitrate: 0,
        dec_specific_info: Some(DecoderSpecificInfo { payload: rusty_aac::audio_specific_config_bytes(RATE, 1) }),
    };
    let stream = EsDescriptor {
        es_id: EsDescriptor::MIN_ES_ID,
        stream_priority: EsDescriptor::LOWEST_STREAM_PRIORITY,
        depends_on_es_id: None,
        url_string: None,
        ocr_es_id: None,
        dec_config_descr: decoder,
        sl_config_descr: SlConfigDescriptor,
    };
    let audio = Audio {
        data_reference_index: Audio::DEFAULT_DATA_REFERENCE_INDEX,
        channelcount: 1,
        samplesize: Audio::DEFAULT_SAMPLESIZE,
        samplerate: FixedPointNumber::new(RATE as u16, 0),
    };
    SampleEntry::Mp4a(Mp4aBox { audio, esds_box: EsdsBox { es: stream }, unknown_boxes: Vec::new() })
}

fn kind(unit: &[u8]) -> u8 {
    unit.first().map_or(0, |header| header & 0x1f)
}

/// Ten times the lowest H.264 level that allows this rate. OpenH264 chooses its level for the size and the bit rate, but
/// as if there were at most 60 frames a second, and knows none above 5.2.
fn level_for_rate(size: Size, fps: u32) -> u8 {
    // The most macroblocks a second, from table A-1 of the standard.
    const LIMITS: [(u8, u32); 12] = [
        (13, 11_880),
        (21, 19_800),
        (22, 20_250),
        (30, 40_500),
        (31, 108_000),
        (32, 216_000),
        (40, 245_760),
        (42, 522_240),
        (50, 589_824),
        (51, 983_040),
        (52, 2_073_600),
        (60, 4_177_920),
    ];
    let rate = size.width.div_ceil(16) * size.height.div_ceil(16) * fps;
    LIMITS.into_iter().find(|&(_, most)| rate <= most).map_or(60, |(level, _)| level)
}
