//! What the analysis and the pointer add to the picture of a world.

use std::collections::HashMap;
use std::sync::Arc;

use super::radio::HeldFleet;
use crate::analysis::{Assumptions, Spread};
use crate::experiment::Ranking;
use crate::network::{AgentIndex, Link};
use crate::picture::{Geometry, Picture, ShownWorld, Symbol, Theme};
use crate::protocol::Name;
use crate::scene::Differing;

/// A mark that the viewer switches on. Each is a file in `compose/marks`.
pub trait Mark: Send + Sync {
    /// Draws it under the links and the agents. [`ShownWorld::halo`] and [`ShownWorld::ring`] help with that.
    fn draw(&self, picture: &mut Picture, world: &ShownWorld<'_>, geometry: &Geometry);

    /// Returns its entry in the legend, or none if it marks nothing in this network.
    fn legend_entry(&self, theme: &Theme) -> Option<(Symbol, &'static str)>;

    /// Returns a sentence on what it marks, for those who cannot see it.
    fn in_words(&self, world: &ShownWorld<'_>) -> String;
}

#[derive(Clone, Copy, Default)]
pub struct Marks<'a> {
    pub assumptions: Option<&'a Assumptions>,
    /// Whether those who break an assumption are marked. Two worlds leave that to their headings.
    pub rings_offenders: bool,
    /// How the truth about the selected subject spreads.
    pub spread: Option<&'a Spread>,
    /// The weight of a traced opinion along each link.
    pub flow: Option<&'a HashMap<(Name, Name), f64>>,
    /// What the world beside this one lacks.
    pub differing: Option<&'a Differing>,
    pub ranking: Option<&'a Ranking>,
    pub switched_on: &'a [Arc<dyn Mark>],
}

/// What the pointer is over or holds. The pointer may be the user's, or one that a script draws.
#[derive(Clone, Copy, Default)]
pub struct Hand<'a> {
    pub hovered_agents: &'a [AgentIndex],
    pub hovered_link: Option<Link>,
    /// A gesture holds this link, so it is not drawn in its place.
    pub held_link: Option<Link>,
    /// A script's gesture is about to make this link, so labels make way for it.
    pub coming_link: Option<Link>,
    /// While the pointer is on the Repair button, these are the links that it would add.
    pub repair: &'a [Link],
    /// A gesture is changing a place, a range or a route. The world is drawn as it would be on release.
    pub held_fleet: Option<&'a HeldFleet>,
}
