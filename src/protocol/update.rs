//! The averaging rule and the error, in vector instructions chosen at run time.
//!
//! Every column is summed in the same order on every processor, so all paths agree bit for bit.

use std::ops::{Deref, DerefMut};

use bytemuck::{Pod, Zeroable};
use pulp::{Arch, Simd, WithSimd};

/// Smaller opinions become 0. Their squares would be subnormal, which processors handle very slowly.
const NEGLIGIBLE: f32 = 1e-18;
const LANES: usize = 16;
/// This many columns of a thousand rows fit in the cache that cores share. Strips narrow enough for a core's own cache
/// measure slower, since long runs are what the processor fetches ahead.
const STRIP: usize = 2048;

#[inline(always)]
pub fn trusts(opinion: f32) -> bool {
    opinion >= 0.5
}

/// One cache line, which is also the widest vector.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C, align(64))]
struct Line([f32; LANES]);

/// One value for each agent, padded with zeros to whole cache lines. The padding is not part of the slice.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Row {
    lines: Box<[Line]>,
    len: usize,
}

impl Row {
    pub fn filled(len: usize, value: f32) -> Self {
        let mut row = Self { lines: vec![Line::zeroed(); len.div_ceil(LANES)].into(), len };
        row.fill(value);
        row
    }

    /// A large round is quicker strip by strip than agent by agent, since many agents read the same messages.
    pub fn strips(&self) -> std::ops::Range<usize> {
        0..self.len.div_ceil(STRIP)
    }

    pub fn from_fn(len: usize, value: impl Fn(usize) -> f32) -> Self {
        let mut row = Self::filled(len, 0.0);
        row.iter_mut().enumerate().for_each(|(column, slot)| *slot = value(column));
        row
    }

    #[inline(always)]
    fn vectors<S: Simd>(&self) -> &[S::f32s] {
        bytemuck::cast_slice(&self.lines)
    }
}

impl Deref for Row {
    type Target = [f32];

    #[inline(always)]
    fn deref(&self) -> &[f32] {
        &bytemuck::cast_slice(&self.lines)[..self.len]
    }
}

impl DerefMut for Row {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [f32] {
        &mut bytemuck::cast_slice_mut(&mut self.lines)[..self.len]
    }
}

/// How far one agent's opinions are from the truth.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Score {
    /// The mean squared error.
    pub error: f32,
    pub wrong: u32,
}

/// The vector instructions in use.
#[derive(Clone, Copy)]
pub struct Vectors(Arch);

impl Vectors {
    pub fn best() -> Self {
        Self(Arch::new())
    }

    /// Every set that this processor has.
    #[cfg(test)]
    pub fn all() -> Vec<Self> {
        #[cfg(target_arch = "x86_64")]
        let between = pulp::x86::V3::try_new().map(Arch::V3);
        #[cfg(not(target_arch = "x86_64"))]
        let between = None;
        [Some(Arch::Scalar), between, Some(Arch::new())].into_iter().flatten().map(Self).collect()
    }

    /// Compiles `work` once for each set, so that its plain loops use the best one.
    #[inline(always)]
    pub fn run<T>(self, work: impl FnOnce() -> T) -> T {
        self.0.dispatch(work)
    }

    /// Sets one of the [`Row::strips`] of `opinions` to the mean of the `chosen` rows of `messages`.
    #[inline]
    pub fn average(self, opinions: &mut Row, messages: &[Row], chosen: &[u32], strip: usize) {
        self.0.dispatch(Average { opinions, messages, chosen, strip });
    }

    #[inline]
    pub fn score(self, opinions: &Row, truth: &Row) -> Score {
        self.0.dispatch(Compare { opinions, truth })
    }
}

struct Average<'a> {
    opinions: &'a mut Row,
    messages: &'a [Row],
    chosen: &'a [u32],
    strip: usize,
}

impl Average<'_> {
    /// Averages `WIDTH` vectors from `start` on, with the sums held in registers. Returns how many it did.
    #[inline(always)]
    fn tile<S: Simd, const WIDTH: usize>(&mut self, simd: S, start: usize) -> usize {
        let zero = simd.splat_f32s(0.0);
        let mut sums = [zero; WIDTH];
        for &sender in self.chosen {
            let message = &self.messages[sender as usize].vectors::<S>()[start..start + WIDTH];
            for index in 0..WIDTH {
                sums[index] = simd.add_f32s(sums[index], message[index]);
            }
        }
        let count = simd.splat_f32s(self.chosen.len() as f32);
        let out: &mut [S::f32s] = &mut bytemuck::cast_slice_mut(&mut self.opinions.lines)[start..start + WIDTH];
        for index in 0..WIDTH {
            // A true division: a product with the reciprocal can miss a tie at exactly ½.
            let mean = simd.div_f32s(sums[index], count);
            out[index] = simd.select_f32s(simd.less_than_f32s(mean, simd.splat_f32s(NEGLIGIBLE)), zero, mean);
        }
        WIDTH
    }
}

impl WithSimd for Average<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(mut self, simd: S) {
        let width = STRIP * size_of::<f32>() / size_of::<S::f32s>();
        let total = self.opinions.vectors::<S>().len().min((self.strip + 1) * width);
        let mut done = self.strip * width;
        while done < total {
            done += match total - done {
                1 => self.tile::<S, 1>(simd, done),
                2 => self.tile::<S, 2>(simd, done),
                3 => self.tile::<S, 3>(simd, done),
                4 => self.tile::<S, 4>(simd, done),
                5 => self.tile::<S, 5>(simd, done),
                6 => self.tile::<S, 6>(simd, done),
                7 => self.tile::<S, 7>(simd, done),
                _ => self.tile::<S, 8>(simd, done),
            };
        }
    }
}

struct Compare<'a> {
    opinions: &'a Row,
    truth: &'a Row,
}

impl WithSimd for Compare<'_> {
    type Output = Score;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Score {
        let [zero, half, one] = [simd.splat_f32s(0.0), simd.splat_f32s(0.5), simd.splat_f32s(1.0)];
        // Sixteen partial sums whatever the vector's width, so that rounding is the same everywhere.
        let mut squares = [Line::zeroed()];
        let partial: &mut [S::f32s] = bytemuck::cast_slice_mut(&mut squares);
        let width = partial.len();
        let mut wrong = zero;
        let lines = self.opinions.vectors::<S>().chunks_exact(width).zip(self.truth.vectors::<S>().chunks_exact(width));
        for (opinions, truth) in lines {
            for index in 0..width {
                let error = simd.sub_f32s(opinions[index], truth[index]);
                partial[index] = simd.add_f32s(partial[index], simd.mul_f32s(error, error));
                let verdict = simd.select_f32s(simd.less_than_f32s(opinions[index], half), zero, one);
                wrong = simd.add_f32s(wrong, simd.abs_f32s(simd.sub_f32s(verdict, truth[index])));
            }
        }
        let [Line(sums)] = squares;
        let quarter = |first: usize| (sums[first] + sums[first + 8]) + (sums[first + 4] + sums[first + 12]);
        let total = (quarter(0) + quarter(2)) + (quarter(1) + quarter(3));
        Score { error: total / self.opinions.len as f32, wrong: simd.reduce_sum_f32s(wrong) as u32 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tie_is_exactly_one_half_for_any_number_of_senders() {
        let messages = [Row::filled(3, 0.0), Row::filled(3, 1.0)];
        let mut opinions = Row::filled(3, 0.0);
        for pairs in 1..200 {
            Vectors::best().average(&mut opinions, &messages, &[0, 1].repeat(pairs), 0);
            assert_eq!(*opinions, [0.5; 3]);
        }
    }

    #[test]
    fn the_strips_of_a_long_row_cover_every_column() {
        let len = 2 * STRIP + 37;
        let messages = [1.0, 3.0].map(|factor| Row::from_fn(len, |column| factor * column as f32));
        for vectors in Vectors::all() {
            let mut opinions = Row::filled(len, -1.0);
            opinions.strips().for_each(|strip| vectors.average(&mut opinions, &messages, &[0, 1], strip));
            assert_eq!(opinions, Row::from_fn(len, |column| 2.0 * column as f32));
        }
    }

    #[test]
    fn vanishing_opinions_reach_zero_without_turning_subnormal() {
        let mut messages = [Row::filled(1, 0.0), Row::filled(1, 1.0)];
        for _ in 0..100 {
            let mut next = Row::filled(1, 0.0);
            Vectors::best().average(&mut next, &messages, &[0, 1], 0);
            assert!(!(next[0] * next[0]).is_subnormal());
            messages[1] = next;
        }
        assert_eq!(messages[1][0], 0.0);
    }
}
