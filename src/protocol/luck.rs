//! Randomness that can be asked for by round, in any order.
//!
//! Saved scenes replay through these functions, so their results must never change.

use rand_pcg::Pcg64Mcg;

const GOLDEN_GAMMA: u64 = 0x9e37_79b9_7f4a_7c15;

/// A SplitMix64 sequence (Steele, Lea and Flood, 2014), whose n-th value needs none of the earlier ones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[repr(transparent)]
pub struct Stream(u64);

impl Stream {
    pub fn new(seed: u64) -> Self {
        Self(mix(seed.wrapping_add(GOLDEN_GAMMA)))
    }

    /// Returns the stream that belongs to a name. An agent's name is the identity that it keeps across edits.
    pub fn named(name: &str) -> Self {
        name.bytes().fold(Self::new(0), |stream, byte| stream.with(Self(byte.into())))
    }

    /// An independent stream for each `part`. The order of parts matters.
    pub fn with(self, part: Self) -> Self {
        Self::new(self.0.rotate_left(23) ^ part.0)
    }

    #[inline(always)]
    pub fn bits(self, index: u32) -> u64 {
        mix(self.0.wrapping_add(u64::from(index).wrapping_mul(GOLDEN_GAMMA)))
    }

    /// Uniform on [0, 1). Built from bits, since not every processor converts integers in vectors.
    #[inline(always)]
    pub fn unit(self, index: u32) -> f64 {
        f64::from_bits(1.0f64.to_bits() | self.bits(index) >> 12) - 1.0
    }

    /// Returns a random number generator for the `index`-th draw, for draws that need more than one number.
    pub fn generator(self, index: u32) -> Pcg64Mcg {
        let high = self.bits(index);
        Pcg64Mcg::new(u128::from(high) << 64 | u128::from(mix(high)))
    }
}

/// The seed of the `index`-th trial. It has at most 15 digits, so that spreadsheets and JSON keep it exact.
pub fn derive_seed(seed: u64, index: u32) -> u64 {
    Stream::new(seed).bits(index) >> 16
}

#[inline(always)]
fn mix(mut bits: u64) -> u64 {
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sequence_is_splitmix64() {
        // The generator's published first outputs from the state 0.
        assert_eq!([1, 2].map(|index| Stream(0).bits(index)), [0xe220_a839_7b1d_cdaf, 0x6e78_9e6a_a1b9_65f4]);
    }

    #[test]
    fn a_link_and_its_reverse_have_different_luck() {
        let (seed, a, b) = (Stream::new(1), Stream::named("a"), Stream::named("b"));
        assert_ne!(seed.with(a).with(b), seed.with(b).with(a));
    }
}
