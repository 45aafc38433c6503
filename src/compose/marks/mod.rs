//! The marks that a viewer switches on. Each has a file, which says how it is worked out and how it is drawn.
//!
//! Opinion strips are drawn in `picture/world/strips.rs` instead, since labels must make room for them.

mod critical_links;

use std::sync::Arc;

use super::{Results, Side};
use crate::analysis::Overview;
use crate::network::Network;
use crate::picture::Mark;
use crate::scene::Extra;
use critical_links::CriticalLinksOf;

/// The network of one world in the frame's round, with its analysis.
pub struct MarkedNetwork {
    pub network: Arc<Network>,
    pub overview: Arc<Overview>,
}

/// Returns none while the mark is being worked out, and for an extra that is drawn elsewhere.
pub async fn ask_for(
    extra: Extra,
    side: Side,
    marked: MarkedNetwork,
    results: &mut impl Results,
) -> Option<Arc<dyn Mark>> {
    match extra {
        Extra::CriticalLinks => Some(results.answer(side, CriticalLinksOf(marked)).await?),
        Extra::Plot
        | Extra::Assumptions
        | Extra::Matrix
        | Extra::Strips
        | Extra::Evidence
        | Extra::Distributions
        | Extra::Trace
        | Extra::Hops
        | Extra::Milestones
        | Extra::Sum
        | Extra::Details => None,
    }
}
