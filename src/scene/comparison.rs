//! Another world, to be shown beside the present one.

use std::collections::HashSet;
use std::sync::Arc;

use emath::Pos2;

use super::{Placement, Scene, Setup};
use crate::network::layout::SPACING;
use crate::network::{AgentIndex, Link, Network};
use crate::pausable::AtOnce;
use crate::protocol::Name;

/// With more agents than this, it takes too long to check whether the other world's agents overlap the present one's.
const MOST_TO_REARRANGE: usize = 300;

/// Holds one value for the present world and one for the other world.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sides<T> {
    pub present: T,
    pub other: T,
}

#[derive(Clone, Debug)]
pub struct Comparison {
    /// See [`Scene::world`].
    pub world: Arc<Scene>,
    /// The worlds' names. A world without a name is titled by how it differs from the other.
    pub names: Sides<Option<String>>,
    /// Whether the other world is on the left, or above.
    pub other_goes_first: bool,
}

impl PartialEq for Comparison {
    fn eq(&self, other: &Self) -> bool {
        (Arc::ptr_eq(&self.world, &other.world) || self.world == other.world)
            && self.names == other.names
            && self.other_goes_first == other.other_goes_first
    }
}

impl Comparison {
    pub fn new(present: &Scene, other: &Scene, name: Option<String>) -> Self {
        let mut world = other.world();
        world.placement = shared_placement(present, other);
        Self { world: Arc::new(world), names: Sides { present: None, other: name }, other_goes_first: true }
    }

    /// Compares two unrelated scenes. Each is named by its title, and `present` is shown first.
    pub fn of_scenes(present: &Scene, other: &Scene) -> Self {
        let title = |scene: &Scene| Some(scene.title.clone()).filter(|title| !title.trim().is_empty());
        let names = Sides { present: title(present), other: title(other) };
        Self { names, other_goes_first: false, ..Self::new(present, other, None) }
    }

    /// Returns the comparison once the two worlds have swapped roles. Each keeps its side of the screen.
    pub fn swapped(&self, old_present: &Scene, new_present: &Scene) -> Self {
        Self { other_goes_first: !self.other_goes_first, ..Self::new(new_present, old_present, None) }
    }

    /// Returns the place of an agent of the other world. It is that of the present world's agent of the same name, if
    /// any.
    pub fn place_of(&self, name: &str, present: &Placement) -> Option<Pos2> {
        present.get(name).or_else(|| self.world.placement.get(name))
    }

    /// The places of all the agents that the other world ever has.
    pub fn places<'a>(&'a self, present: &'a Placement) -> impl Iterator<Item = Pos2> + 'a {
        let has_radio = self.world.setup.has_radio();
        self.world.places().map(move |(name, own)| present.get(name).filter(|_| !has_radio).unwrap_or(own))
    }

    /// Passes a change of the present world's rules on to the other world, so that the two differ by no more than
    /// before. A rule that they shared, such as the seed, changes in both.
    ///
    /// The other world stays as it is if the two had the same run, since the change is then what there is to compare.
    /// It also stays if it has a name, as a pinned run does.
    pub fn share_rules(&mut self, before: &Scene, after: &Scene) {
        let mut rules = self.world.setup.rules.clone();
        rules.follow_shared(&before.setup.rules, &after.setup.rules);
        if self.names.other.is_none() && rules != self.world.setup.rules && !before.has_same_run(&self.world) {
            Arc::make_mut(&mut self.world).setup.rules = rules;
        }
    }
}

/// Returns places for the other world. Agents that both worlds have take their places in the present world. The rest
/// keep their own places, unless those are taken.
fn shared_placement(present: &Scene, other: &Scene) -> Placement {
    // Where agents stand in a radio world decides its run, so neither world takes places from the other.
    if present.setup.has_radio() || other.setup.has_radio() {
        let mut placement = other.placement.clone();
        placement.complete(&other.setup).at_once();
        return placement;
    }
    let Setup { start, .. } = &other.setup;
    let names: HashSet<&Name> = other.setup.all_names().collect();
    let taken: Vec<Pos2> = names.iter().filter_map(|name| present.placement.get(name)).collect();
    let is_free = |place: &Pos2| {
        start.len() > MOST_TO_REARRANGE || taken.iter().all(|other| other.distance(*place) > 0.6 * SPACING)
    };
    let mut placement = Placement::default();
    for name in names {
        if let Some(place) = present.placement.get(name).or_else(|| other.placement.get(name).filter(is_free)) {
            placement.put(name, place);
        }
    }
    // While a large network is being laid out, the other world must not be laid out too. Its agents take the
    // provisional places of the present world's agents of the same names.
    if start.len() > MOST_TO_REARRANGE {
        let provisional = present.placement.places(&present.setup.start);
        for (agent, place) in present.setup.start.agents().zip(provisional) {
            if start.find(&agent.name).is_some() && placement.get(&agent.name).is_none() {
                placement.put(&agent.name, place);
            }
        }
    }
    placement.complete(&other.setup).at_once();
    placement
}

/// What one network has, and another lacks or has in another role. Agents are matched by name.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Differing {
    /// The links that only this network has, between agents that both networks have.
    pub links: Vec<Link>,
    pub agents: Vec<AgentIndex>,
}

impl Differing {
    pub fn between(present: &Network, other: &Network) -> Sides<Self> {
        Sides { present: Self::only_in(present, other), other: Self::only_in(other, present) }
    }

    fn only_in(here: &Network, there: &Network) -> Self {
        let namesakes: Vec<Option<AgentIndex>> = here.agents().map(|agent| there.find(&agent.name)).collect();
        let links_there: HashSet<Link> = there.links().collect();
        let is_missing = |(sender, receiver): Link| {
            namesakes[sender].zip(namesakes[receiver]).is_some_and(|link| !links_there.contains(&link))
        };
        let is_alike = |agent: AgentIndex| namesakes[agent].is_some_and(|it| there.agent(it) == here.agent(agent));
        Self {
            links: here.links().filter(|&link| is_missing(link)).collect(),
            agents: (0..here.len()).filter(|&agent| !is_alike(agent)).collect(),
        }
    }

    /// Returns whether there are differences, and few enough to mark. Marks on nearly everything would say nothing.
    pub fn is_worth_marking(&self) -> bool {
        (1..=60).contains(&(self.links.len() + self.agents.len()))
    }
}
