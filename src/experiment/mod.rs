//! Many runs at once: batches of trials, sweeps, and the paper's studies.

mod agreement;
mod batch;
mod difference;
mod paper_studies;
mod parameter;
mod ranking;
mod ranking_words;
mod statistics;
mod study;
mod tables;
#[cfg(test)]
mod tests;

pub use agreement::{AgreementStudy, ErrorsAtShare};
pub use batch::{Batch, ErrorBand, Timing, Trial, Varying};
pub use difference::Difference;
pub use paper_studies::PaperStudy;
pub use parameter::Parameter;
pub use ranking::Ranking;
pub use statistics::{Summary, exceedance, late_share, mean_curve, median};
pub use study::{Arm, Effort, NamedWorld, Study};
pub use tables::{summary_csv, trials_csv};
