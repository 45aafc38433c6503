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

/// One number for each agent, padded with zeros to whole cache lines. The padding is not part of the slice.
///
/// Clones share their values until one is written to, so a checkpoint or a shown round copies no opinion.
#[derive(Clone, Debug, Default)]
pub struct Row {
    /// The row's cache lines begin at the first aligned address in this memory. Asking the allocator to align them
    /// would be simpler, but glibc's allocator then fails to reuse freed rows, which wastes hundreds of megabytes in a
    /// huge network.
    memory: Arc<[f32]>,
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

    /// Returns room for `len` new values. The row's memory is reused, unless its length differs or a clone still reads
    /// it.
    #[inline(always)]
    pub(super) fn lines_to_overwrite(&mut self, len: usize) -> &mut [Line] {
        let lines = len.div_ceil(LANES);
        if self.len != len || Arc::strong_count(&self.memory) > 1 {
            self.memory = std::iter::repeat_n(0.0, (lines + 1) * LANES).collect();
            self.len = len;
        }
        let (_, aligned, _) = bytemuck::pod_align_to_mut(Arc::make_mut(&mut self.memory));
        &mut aligned[..lines]
    }

    #[inline(always)]
    pub(super) fn lines(&self) -> &[Line] {
        let (_, aligned, _) = bytemuck::pod_align_to(&self.memory);
        &aligned[..self.len.div_ceil(LANES)]
    }

    #[inline(always)]
    pub(super) fn vectors<S: Simd>(&self) -> &[S::f32s] {
        bytemuck::cast_slice(self.lines())
    }

    /// Returns the bytes that the row occupies if it shares its values with no other row.
    pub fn bytes(&self) -> usize {
        const ALLOCATION_OVERHEAD: usize = 32;
        size_of_val(&*self.memory) + ALLOCATION_OVERHEAD
    }
}

impl Deref for Row {
    type Target = [f32];

    #[inline(always)]
    fn deref(&self) -> &[f32] {
        &bytemuck::cast_slice(self.lines())[..self.len]
    }
}

impl PartialEq for Row {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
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
