//! The features that make up a round, one a file. Each has a `plugin` that registers all that is its own.

mod attacks;
mod drawn;
mod evidence;
mod measure;
mod messages;
mod opinions;
mod replayed;

pub use attacks::Looks;
pub use evidence::{AgentEvidence, AgentVerdicts, carry_evidence_over};
pub use measure::Measured;
pub use messages::Messages;
pub use opinions::Opinions;

use super::registry::Registry;

pub fn plugin(registry: &mut Registry) {
    messages::plugin(registry);
    attacks::plugin(registry);
    evidence::plugin(registry);
    drawn::plugin(registry);
    replayed::plugin(registry);
    opinions::plugin(registry);
    measure::plugin(registry);
}
