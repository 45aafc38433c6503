//! One agent's mathematics: what it observes, whom it trusts and how it updates.

mod luck;
mod observation;
mod role;
mod update;

pub use luck::{Stream, derive_seed};
pub use observation::{Distribution, Evidence, ObservationModel, is_trusted};
pub use role::{Attack, Name, Role, Target};
pub use update::{Row, Score, Vectors, trusts};
