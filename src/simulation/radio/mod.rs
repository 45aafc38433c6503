//! Links that come from places and ranges. After each round's edits the agents move, and the links are found anew.
//!
//! A simulation has this plugin only while its setup has a radio, so that it costs nothing otherwise.

mod links;
mod memory;
mod robots;
#[cfg(test)]
mod tests;

use bevy::ecs::prelude::*;
pub use robots::CurrentFleet;

use super::agents::{CurrentRun, Population};
use super::population::apply_edits;
use super::registry::{Registry, RoundSet};
use super::round::carry_evidence_over;

pub fn plugin(registry: &mut Registry) {
    registry.init_resource::<CurrentFleet>();
    registry.init_resource::<links::Listening>();
    registry.save::<memory::RememberedEvidence>();
    registry.on_equip(
        (
            memory::follow_population.run_if(resource_changed::<Population>),
            memory::recall_evidence.after(carry_evidence_over),
        )
            .chain(),
    );
    let steps = (
        links::copy_links_into_network.before(apply_edits).run_if(|run: Res<CurrentRun>| run.has_edits()),
        robots::equip_robots.after(apply_edits).run_if(resource_changed::<Population>),
        (robots::move_robots, links::find_links, links::equip_for_links).chain().run_if(robots::may_have_other_links),
    );
    registry.in_round(RoundSet::Edit, steps.chain());
}
