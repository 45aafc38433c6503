//! The figures that Akgün, Dayı, Gil and Nedić report.

/// t_max and the "contraction index" of one run each, in the order of the study of sizes.
pub const SINGLE_RUNS: [(u32, u32); 6] = [(66, 19), (49, 3), (109, 38), (64, 3), (192, 78), (76, 3)];

pub struct Aggregate {
    pub min: u32,
    pub max: u32,
    pub mean: f64,
    pub std: f64,
}

pub const AGGREGATE_TRIALS: f64 = 500.0;

/// The paper's figures for cyclic networks, and then for Erdős–Rényi networks.
pub const AGGREGATES: [Aggregate; 2] =
    [Aggregate { min: 97, max: 175, mean: 112.8, std: 8.85 }, Aggregate { min: 36, max: 164, mean: 58.2, std: 14.8 }];
