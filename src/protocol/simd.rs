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

    /// Compiles `work` once for each level, and runs it at this one. A closure's plain loops are vectorised too.
    #[inline(always)]
    pub(super) fn run<Work: WithSimd>(self, work: Work) -> Work::Output {
        self.0.dispatch(work)
    }
}
