//! Encodes a soundtrack as AAC, some seconds at a time, since the encoder holds all that it is given in memory.

use std::collections::VecDeque;

use rusty_aac::{AacEncoder, AacEncoderConfig};

use crate::error::{Error, Result};
use crate::media::sound::RATE;
use crate::video::soundtrack::Soundtrack;

pub const SAMPLES_A_PACKET: usize = 1024;
pub const BITS_A_SECOND: u32 = 96_000;
/// These three count packets. The encoder chooses a packet's form by the sound around it, and neighbours must fit
/// together. So each piece is encoded with some of the sound on both sides, whose packets are then dropped.
const PIECE: usize = 480;
const LEAD_IN: usize = 16;
const LOOK_AHEAD: usize = 4;
/// The encoder's output is late by this many packets. The muxer has no way to say so, and so they are dropped too.
const DELAY: usize = 1;

pub struct Aac {
    sound: Soundtrack,
    /// The samples that the next piece begins with, from its lead-in on.
    samples: Vec<f32>,
    encoded: VecDeque<Vec<u8>>,
    pub packet_count: usize,
    pub packets_taken: usize,
}

impl Aac {
    pub fn new(sound: Soundtrack) -> Self {
        Self {
            packet_count: sound.remaining().div_ceil(SAMPLES_A_PACKET),
            sound,
            samples: vec![0.0; LEAD_IN * SAMPLES_A_PACKET],
            encoded: VecDeque::new(),
            packets_taken: 0,
        }
    }

    /// Call this `packet_count` times.
    pub fn take_packet(&mut self) -> Result<Vec<u8>> {
        if self.encoded.is_empty() {
            self.encode_piece()?;
        }
        self.packets_taken += 1;
        self.encoded.pop_front().ok_or_else(|| Error::new("The sound has ended early."))
    }

    fn encode_piece(&mut self) -> Result<()> {
        let packets = PIECE.min(self.packet_count - self.packets_taken);
        let length = (LEAD_IN + packets + LOOK_AHEAD) * SAMPLES_A_PACKET;
        self.samples.extend(self.sound.read(length - self.samples.len())?);
        self.samples.resize(length, 0.0);

        let mut encoder = AacEncoder::new(AacEncoderConfig { bitrate_bps: BITS_A_SECOND, ..Default::default() });
        encoder.push_pcm(&self.samples, 1, RATE).map_err(Error::new)?;
        encoder.finish();
        let all = std::iter::from_fn(|| encoder.next_packet().ok());
        self.encoded.extend(all.skip(LEAD_IN + DELAY).take(packets).map(|packet| packet.data));
        self.samples.drain(..packets * SAMPLES_A_PACKET);
        Ok(())
    }
}
