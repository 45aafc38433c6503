//! The evidence β that observations add up to, and the verdict that follows from it.

use super::observation::uniform;
use super::{Distribution, ObservationModel, SimdLevel, Stream};

/// What one observation says for its sender, or against it if negative.
#[inline(always)]
pub fn evidence_in(alpha: f64) -> f64 {
    alpha - 0.5
}

/// β after one more observation.
#[inline(always)]
pub fn add_observation(beta: f64, alpha: f64) -> f64 {
    beta + evidence_in(alpha)
}

/// The verdict on a sender whose evidence is `beta`.
#[inline(always)]
pub fn is_trusted(beta: f64) -> bool {
    beta >= 0.0
}

/// The verdict that this observation would give if it were the only one.
pub fn favours_trust(alpha: f64) -> bool {
    is_trusted(evidence_in(alpha))
}

/// Links are observed this many at a time, so that the loop becomes vector instructions with no remainder.
const BLOCK: usize = 8;

/// Fills up the last block with `padding`.
fn in_whole_blocks<T: Clone>(values: impl ExactSizeIterator<Item = T>, padding: T) -> Vec<T> {
    let length = values.len().next_multiple_of(BLOCK);
    let mut blocks = Vec::with_capacity(length);
    blocks.extend(values);
    blocks.resize(length, padding);
    blocks
}

/// Where one observer's drawn observations come from. This is the world's knowledge: no verdict reads it.
pub struct LinkLuck {
    streams: Vec<Stream>,
    looks_legitimate: Vec<bool>,
}

impl LinkLuck {
    /// Takes each link's stream of luck.
    pub fn new(streams: impl ExactSizeIterator<Item = Stream>) -> Self {
        let streams = in_whole_blocks(streams, Stream::default());
        Self { looks_legitimate: vec![true; streams.len()], streams }
    }

    /// Says which distribution each link draws from.
    pub fn set_looks(&mut self, looks_legitimate: impl Iterator<Item = bool>) {
        for (slot, looks) in self.looks_legitimate.iter_mut().zip(looks_legitimate) {
            *slot = looks;
        }
    }
}

/// One observer's evidence β on each of its senders.
#[derive(Clone, Debug, PartialEq)]
pub struct Evidence {
    links: usize,
    beta: Vec<f64>,
    has_new_verdict: bool,
}

impl Evidence {
    /// Takes each link's β so far.
    pub fn new(beta: impl ExactSizeIterator<Item = f64>) -> Self {
        // No observation can change the verdict on the padding.
        Self { links: beta.len(), beta: in_whole_blocks(beta, f64::MAX), has_new_verdict: false }
    }

    pub fn beta(&self) -> &[f64] {
        &self.beta[..self.links]
    }

    /// Whether any verdict has changed since this was last asked.
    pub fn take_new_verdict(&mut self) -> bool {
        std::mem::take(&mut self.has_new_verdict)
    }

    pub fn add(&mut self, link: usize, alpha: f64) {
        let before = self.beta[link];
        self.beta[link] = add_observation(before, alpha);
        self.has_new_verdict |= is_trusted(self.beta[link]) != is_trusted(before);
    }

    /// Draws this round's α on every link, and adds it.
    #[inline]
    pub fn add_drawn(&mut self, luck: &LinkLuck, model: &ObservationModel, round: u32, simd: SimdLevel) {
        let (Distribution::Uniform(good_low, good_high), Distribution::Uniform(bad_low, bad_high)) =
            (model.legitimate, model.malicious)
        else {
            for link in 0..self.links {
                self.add(link, model.of(luck.looks_legitimate[link]).draw(luck.streams[link], round));
            }
            return;
        };
        let beta = self.beta.as_chunks_mut::<BLOCK>().0;
        let streams = luck.streams.as_chunks::<BLOCK>().0;
        let looks = luck.looks_legitimate.as_chunks::<BLOCK>().0;
        self.has_new_verdict |= simd.run(
            #[inline(always)]
            move || {
                // A verdict can change only where the sign of β does.
                let mut flipped = [0u64; BLOCK];
                for ((beta, &streams), &looks) in beta.iter_mut().zip(streams).zip(looks) {
                    for lane in 0..BLOCK {
                        let (low, high) = if looks[lane] { (good_low, good_high) } else { (bad_low, bad_high) };
                        let sum = add_observation(beta[lane], uniform(low, high, streams[lane], round));
                        flipped[lane] |= sum.to_bits() ^ beta[lane].to_bits();
                        beta[lane] = sum;
                    }
                }
                flipped.into_iter().fold(0, |any, lane| any | lane) >> 63 == 1
            },
        );
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.beta)
    }
}
