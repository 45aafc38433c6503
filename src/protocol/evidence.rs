//! The evidence β that observations add up to, and the verdict that follows from it.

use pulp::{Simd, WithSimd};

use super::observation::uniform;
use super::{Distribution, EvidenceRule, ObservationModel, SimdLevel, Stream, Tally};

/// What one observation says for its sender, or against it if negative.
#[inline(always)]
pub fn evidence_in(alpha: f64) -> f64 {
    alpha - 0.5
}

/// β after one more observation.
#[inline(always)]
pub(super) fn add_observation(beta: f64, alpha: f64) -> f64 {
    beta + evidence_in(alpha)
}

/// Whether a sender with this evidence is believed. Code outside `protocol` reads the engine's verdict instead.
#[inline(always)]
pub(super) fn is_trusted(beta: f64) -> bool {
    beta >= 0.0
}

/// The verdict that this observation would give if it were the only one.
pub fn favours_trust(alpha: f64) -> bool {
    is_trusted(evidence_in(alpha))
}

/// Links are observed this many at a time, so that the loop becomes vector instructions with no remainder.
const BLOCK: usize = 8;

/// The random streams and the distributions from which one observer's observations are drawn. They give away which
/// senders look legitimate, so no verdict reads them.
#[derive(Default)]
pub struct LinkLuck(Vec<LuckBlock>);

#[derive(Clone, Copy, Default)]
struct LuckBlock {
    streams: [Stream; BLOCK],
    /// The least and greatest α of each link's distribution.
    low: [f64; BLOCK],
    high: [f64; BLOCK],
    looks_legitimate: [bool; BLOCK],
}

impl LinkLuck {
    /// Replaces the links by others, given each one's stream of luck. [`Self::set_looks`] must follow.
    #[inline]
    pub fn set_streams(&mut self, streams: impl ExactSizeIterator<Item = Stream>) {
        self.0.resize(streams.len().div_ceil(BLOCK), LuckBlock::default());
        for (link, stream) in streams.enumerate() {
            self.0[link / BLOCK].streams[link % BLOCK] = stream;
        }
    }

    /// Says which of the model's distributions each link draws from.
    pub fn set_looks(&mut self, model: &ObservationModel, looks_legitimate: impl Iterator<Item = bool>) {
        for (link, looks) in looks_legitimate.enumerate() {
            let (block, lane) = (&mut self.0[link / BLOCK], link % BLOCK);
            let (low, high) = model.of(looks).span();
            block.low[lane] = low;
            block.high[lane] = high;
            block.looks_legitimate[lane] = looks;
        }
    }
}

/// One observer's evidence β on each of its senders.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Evidence {
    links: usize,
    beta: Vec<f64>,
    /// How many hints each link has had. This stays empty under a rule that does not count them.
    hints: Vec<u32>,
    has_new_verdict: bool,
}

impl Evidence {
    /// Takes each link's β so far.
    pub fn new(beta: impl ExactSizeIterator<Item = f64>) -> Self {
        let mut evidence = Self::default();
        evidence.replace(beta);
        evidence
    }

    /// Takes over from `old` the links at these positions, in the memory that this has already. A link without a
    /// position starts afresh.
    #[inline]
    pub fn carry_over(&mut self, old: &Self, positions: &[Option<usize>]) {
        self.replace(positions.iter().map(|position| position.map_or(0.0, |link| old.beta[link])));
        self.hints.clear();
        if !old.hints.is_empty() {
            self.hints.extend(positions.iter().map(|position| position.map_or(0, |link| old.hints[link])));
        }
    }

    #[inline]
    fn replace(&mut self, beta: impl ExactSizeIterator<Item = f64>) {
        self.links = beta.len();
        self.beta.clear();
        self.beta.reserve(self.links.next_multiple_of(BLOCK));
        self.beta.extend(beta);
        // No observation can change the verdict on the padding.
        self.beta.resize(self.links.next_multiple_of(BLOCK), f64::MAX);
        self.has_new_verdict = false;
    }

    /// The verdicts must be given anew after this.
    pub fn set_tally(&mut self, link: usize, tally: Tally) {
        self.beta[link] = tally.beta;
        if tally.hints > 0 {
            self.hints.resize(self.links, 0);
            self.hints[link] = tally.hints;
        }
    }

    pub fn tally(&self, link: usize) -> Tally {
        Tally { beta: self.beta[link], hints: self.hints.get(link).copied().unwrap_or(0) }
    }

    pub fn tallies(&self) -> impl Iterator<Item = Tally> {
        (0..self.links).map(|link| self.tally(link))
    }

    pub(super) fn beta(&self) -> &[f64] {
        &self.beta[..self.links]
    }

    /// Whether any verdict may have changed since this was last asked.
    pub fn take_new_verdict(&mut self) -> bool {
        std::mem::take(&mut self.has_new_verdict)
    }

    #[inline]
    pub fn add(&mut self, link: usize, alpha: f64, rule: EvidenceRule) {
        let before = self.tally(link);
        let after = rule.with_hint(before, alpha);
        self.set_tally(link, after);
        self.has_new_verdict |= rule.compares_senders() || is_trusted(after.beta) != is_trusted(before.beta);
    }

    /// Draws this round's α on every link, and adds it.
    #[inline]
    pub fn add_drawn(
        &mut self,
        luck: &LinkLuck,
        model: &ObservationModel,
        rule: EvidenceRule,
        round: u32,
        simd: SimdLevel,
    ) {
        if let (EvidenceRule::Sum, Distribution::Uniform(..), Distribution::Uniform(..)) =
            (rule, model.legitimate, model.malicious)
        {
            self.has_new_verdict |= simd.run(AddUniform { beta: &mut self.beta, luck: &luck.0, round });
        } else {
            for link in 0..self.links {
                let (block, lane) = (&luck.0[link / BLOCK], link % BLOCK);
                self.add(link, model.of(block.looks_legitimate[lane]).draw(block.streams[lane], round), rule);
            }
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.beta) + size_of_val(&*self.hints)
    }
}

/// Adds the paper's uniform observations to the evidence, a block of links at a time. Its output is whether any verdict
/// has changed.
struct AddUniform<'a> {
    beta: &'a mut [f64],
    luck: &'a [LuckBlock],
    round: u32,
}

impl WithSimd for AddUniform<'_> {
    type Output = bool;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> bool {
        // A sum that starts at 0 is never −0, so its verdict changes exactly when its sign bit does.
        let mut flipped = [0u64; BLOCK];
        for (beta, &LuckBlock { streams, low, high, .. }) in
            self.beta.as_chunks_mut::<BLOCK>().0.iter_mut().zip(self.luck)
        {
            for lane in 0..BLOCK {
                let sum = add_observation(beta[lane], uniform(low[lane], high[lane], streams[lane], self.round));
                flipped[lane] |= sum.to_bits() ^ beta[lane].to_bits();
                beta[lane] = sum;
            }
        }
        flipped.into_iter().fold(0, |any, lane| any | lane) >> 63 == 1
    }
}
