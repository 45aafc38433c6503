//! Encodes a soundtrack as AAC, some seconds at a time, since the encoder holds all that it is given in memory.

use std::sync::mpsc::{self, Receiver, SyncSender};

use rusty_aac::{AacEncoder, AacEncoderConfig};

use crate::error::{Error, Result};
use crate::media::sound::RATE;
use crate::video::soundtrack::Soundtrack;

pub const SAMPLES_A_PACKET: usize = 1024;
/// That is much for one channel, but this encoder needs a third more than ffmpeg's to be as exact.
pub const BITS_A_SECOND: u32 = 160_000;
/// These three count packets. The encoder chooses a packet's form by the sound around it, and neighbours must fit
/// together. So each piece is encoded with some of the sound on both sides, whose packets are then dropped.
const PIECE: usize = 480;
const LEAD_IN: usize = 16;
const LOOK_AHEAD: usize = 4;
/// The encoder's output is late by this many packets. The muxer has no way to say so, and so they are dropped too.
const DELAY: usize = 1;

/// A thread encodes the sound while the frames are drawn, and stays at most a piece ahead. It ends if this is dropped.
pub struct Aac {
    packets: Receiver<Result<Vec<u8>>>,
    pub packet_count: usize,
    pub packets_taken: usize,
}

impl Aac {
    pub fn new(sound: Soundtrack) -> Self {
        let packet_count = sound.remaining().div_ceil(SAMPLES_A_PACKET);
        let (sender, packets) = mpsc::sync_channel(PIECE);
        std::thread::spawn(move || {
            if let Err(error) = encode(sound, packet_count, &sender) {
                // If the export has ended, nobody needs to know.
                let _ = sender.send(Err(error));
            }
        });
        Self { packets, packet_count, packets_taken: 0 }
    }

    /// Call this `packet_count` times.
    pub fn take_packet(&mut self) -> Result<Vec<u8>> {
        self.packets_taken += 1;
        self.packets.recv().map_err(|_| Error::new("The sound has ended early."))?
    }
}

fn encode(mut sound: Soundtrack, packet_count: usize, sender: &SyncSender<Result<Vec<u8>>>) -> Result<()> {
    // This holds the samples that the next piece begins with, from its lead-in on.
    let mut samples = vec![0.0; LEAD_IN * SAMPLES_A_PACKET];
    for first in (0..packet_count).step_by(PIECE) {
        let packets = PIECE.min(packet_count - first);
        let length = (LEAD_IN + packets + LOOK_AHEAD) * SAMPLES_A_PACKET;
        samples.extend(sound.read(length - samples.len())?);
        samples.resize(length, 0.0);

        let mut encoder = AacEncoder::new(AacEncoderConfig { bitrate_bps: BITS_A_SECOND, ..Default::default() });
        encoder.push_pcm(&samples, 1, RATE).map_err(Error::new)?;
        encoder.finish();
        for packet in std::iter::from_fn(|| encoder.next_packet().ok()).skip(LEAD_IN + DELAY).take(packets) {
            sender.send(Ok(packet.data)).map_err(Error::new)?;
        }
        samples.drain(..packets * SAMPLES_A_PACKET);
    }
    Ok(())
}
