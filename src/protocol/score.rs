//! How far one agent's opinions are from the truth.

use bytemuck::Zeroable;
use pulp::{Simd, WithSimd};

use super::row::{LANES, Line};
use super::update::TRUSTED_FROM;
use super::{Row, SimdLevel, trusts};

/// Whether an opinion classifies its subject wrongly.
#[inline(always)]
pub fn is_wrong(opinion: f32, is_legitimate: bool) -> bool {
    trusts(opinion) != is_legitimate
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Score {
    /// The mean squared error.
    pub error: f32,
    pub wrong: u32,
}

impl Score {
    /// `truth` is 1 for legitimate agents and 0 for malicious ones.
    #[inline]
    pub fn of(opinions: &Row, truth: &Row, simd: SimdLevel) -> Self {
        simd.run(Compare { opinions, truth })
    }
}

/// Whether [`Score::wrong`] would be above 0 for any of these rows. It stops at the first that has a wrong opinion.
pub fn any_wrong<'a>(rows: impl Iterator<Item = &'a Row>, truth: &Row, simd: SimdLevel) -> bool {
    simd.run(FindWrong { rows, truth })
}

struct FindWrong<'a, Rows> {
    rows: Rows,
    truth: &'a Row,
}

impl<'a, Rows: Iterator<Item = &'a Row>> WithSimd for FindWrong<'_, Rows> {
    type Output = bool;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> bool {
        let truth = self.truth.lines();
        for opinions in self.rows {
            let mut wrong = [0u32; LANES];
            for (Line(opinions), Line(truth)) in opinions.lines().iter().zip(truth) {
                for lane in 0..LANES {
                    wrong[lane] |= u32::from(is_wrong(opinions[lane], trusts(truth[lane])));
                }
            }
            if wrong != [0; LANES] {
                return true;
            }
        }
        false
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
        let [zero, threshold, one] = [simd.splat_f32s(0.0), simd.splat_f32s(TRUSTED_FROM), simd.splat_f32s(1.0)];
        // The squares go into sixteen partial sums whatever the vector's width, so that rounding is the same
        // everywhere.
        let mut squares = [Line::zeroed()];
        let partial: &mut [S::f32s] = bytemuck::cast_slice_mut(&mut squares);
        let width = partial.len();
        let mut wrong = zero;
        let lines = self.opinions.vectors::<S>().chunks_exact(width).zip(self.truth.vectors::<S>().chunks_exact(width));
        for (opinions, truth) in lines {
            for index in 0..width {
                let error = simd.sub_f32s(opinions[index], truth[index]);
                partial[index] = simd.add_f32s(partial[index], simd.mul_f32s(error, error));
                let verdict = simd.select_f32s(simd.less_than_f32s(opinions[index], threshold), zero, one);
                wrong = simd.add_f32s(wrong, simd.abs_f32s(simd.sub_f32s(verdict, truth[index])));
            }
        }
        let [Line(sums)] = squares;
        let quarter = |first: usize| (sums[first] + sums[first + 8]) + (sums[first + 4] + sums[first + 12]);
        let total = (quarter(0) + quarter(2)) + (quarter(1) + quarter(3));
        Score { error: total / self.opinions.len() as f32, wrong: simd.reduce_sum_f32s(wrong) as u32 }
    }
}
