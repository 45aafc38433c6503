//! One agent's mathematics: what it observes, whom it trusts and how it updates. Each rule stands here once.

pub mod agreement;
mod average;
mod evidence;
mod evidence_rule;
mod luck;
mod observation;
mod role;
mod row;
mod sampling;
mod score;
mod simd;
mod update;

pub use average::Update;
pub use evidence::{Evidence, LinkLuck, evidence_in, favours_trust};
pub use evidence_rule::{Bar, EvidenceRule, Grounds, Tally, Verdict};
pub use luck::{Stream, derive_seed};
pub use observation::{Distribution, ObservationModel};
pub use role::{Attack, LieSubject, Name, Role};
pub use row::{Column, Row};
pub use score::{Score, any_wrong, is_wrong};
pub use simd::SimdLevel;
pub use update::{OWN_OPINION, UpdateCase, Verdicts, opinion_of_sender, trusts};
