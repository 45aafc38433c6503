//! Vector instructions, chosen at run time.
//!
//! Every sum is made in the same order at every level, so all processors agree bit for bit.

use pulp::{Arch, WithSimd};

/// The vector instructions in use.
#[derive(Clone, Copy)]
pub struct SimdLevel(Arch);

impl SimdLevel {
    pub fn best() -> Self {
        Self(Arch::new())
    }

    /// Every level that this processor has.
    #[cfg(test)]
    pub fn all() -> Vec<Self> {
        #[cfg(target_arch = "x86_64")]
        let between = pulp::x86::V3::try_new().map(Arch::V3);
        #[cfg(not(target_arch = "x86_64"))]
        let between = None;
        [Some(Arch::Scalar), between, Some(Arch::new())].into_iter().flatten().map(Self).collect()
    }

    /// Compiles `work` once for each level, and runs it at this one. Its plain loops are vectorised too.
    #[inline(always)]
    pub fn run<Work: WithSimd>(self, work: Work) -> Work::Output {
        self.0.dispatch(work)
    }
}

/// Asks the processor to bring this into its cache, without waiting for it.
#[inline(always)]
pub(super) fn prefetch<T>(value: &T) {
    #[cfg(target_arch = "x86_64")]
    if let Some(sse) = pulp::core_arch::x86::Sse::try_new() {
        sse._mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T1 }>(std::ptr::from_ref(value).cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = value;
}
