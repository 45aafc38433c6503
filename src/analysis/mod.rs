//! What the paper's theory says of a network, before anything is run.

mod assumptions;
mod bounds;
pub mod candidates;
mod overview;
mod repair;
mod subgraph;
mod subject;
#[cfg(test)]
mod tests;

pub use assumptions::{Assumptions, Finding, Forecast, Premises, UNPROVEN_FOR_MOVEMENT};
pub use bounds::{Bounds, Magnitude, Reach};
pub use overview::{Overview, Spread};
pub use repair::{critical_links, repair};
pub use subgraph::{LegitimateSubgraph, largest_component};
pub use subject::{Settling, Subject};
