//! One number for each agent: somebody's opinions, a message, or the truth.

use std::ops::Deref;
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use pulp::Simd;

/// An agent's place in every row.
pub type Column = u32;

pub(super) const LANES: usize = 16;

/// One cache line, which is also the widest vector.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C, align(64))]
pub(super) struct Line(pub [f32; LANES]);

/// Padded with zeros to whole cache lines. The padding is not part of the slice.
///
/// Clones share their values until one is written to, so a checkpoint or a shown round copies no opinion.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Row {
    lines: Arc<[Line]>,
    len: usize,
}

impl Row {
    pub fn filled(len: usize, value: f32) -> Self {
        Self::from_fn(len, |_| value)
    }

    pub fn from_fn(len: usize, value: impl Fn(usize) -> f32) -> Self {
        let mut row = Self::default();
        row.overwrite_with(len, value);
        row
    }

    pub fn overwrite_with(&mut self, len: usize, value: impl Fn(usize) -> f32) {
        let values: &mut [f32] = bytemuck::cast_slice_mut(self.lines_to_overwrite(len));
        for (column, slot) in values[..len].iter_mut().enumerate() {
            *slot = value(column);
        }
    }

    /// Room for `len` new values: the row's own memory, unless a clone still reads that.
    #[inline(always)]
    pub(super) fn lines_to_overwrite(&mut self, len: usize) -> &mut [Line] {
        if self.len != len || Arc::strong_count(&self.lines) > 1 {
            self.lines = std::iter::repeat_n(Line::zeroed(), len.div_ceil(LANES)).collect();
            self.len = len;
        }
        Arc::make_mut(&mut self.lines)
    }

    #[inline(always)]
    pub(super) fn lines(&self) -> &[Line] {
        &self.lines
    }

    #[inline(always)]
    pub(super) fn vectors<S: Simd>(&self) -> &[S::f32s] {
        bytemuck::cast_slice(&self.lines)
    }

    /// What it occupies, if it shares its values with no other.
    pub fn bytes(&self) -> usize {
        // The count of clones takes a line of its own, and aligning wastes up to one more.
        size_of::<Line>() * (self.lines.len() + 2)
    }
}

impl Deref for Row {
    type Target = [f32];

    #[inline(always)]
    fn deref(&self) -> &[f32] {
        &bytemuck::cast_slice(&self.lines)[..self.len]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_clone_shares_the_values_and_keeps_them_when_the_row_is_overwritten() {
        let mut row = Row::filled(20, 1.0);
        let clone = row.clone();
        assert_eq!(row.as_ptr(), clone.as_ptr());
        row.overwrite_with(20, |_| 0.25);
        assert_eq!((&*row, &*clone), (&[0.25; 20][..], &[1.0; 20][..]));
    }
}
