//! Many runs at once: batches of trials, sweeps, and the paper's studies.

mod agreement;
mod batch;
mod ranking;
mod ranking_words;
mod statistics;
mod study;
#[cfg(test)]
mod tests;

pub use agreement::{AgreementStudy, Deciles, ErrorsAtShare};
pub use batch::{Batch, ErrorBand, Timing, Trial, Varying, trials_csv};
pub use ranking::Ranking;
pub use statistics::{Summary, exceedance, mean_curve};
pub use study::{Arm, PaperStudy, Parameter, Study};
