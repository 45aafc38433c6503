//! The list of a run's edits, in a form that is cheap to copy, to add to and to compare.
//!
//! A show keeps the scene as it is after every step, and a document keeps it after every change. With a plain list in
//! each, their time and memory would grow with the square of the number of edits. So lists share what they begin with.

use std::fmt;
use std::ops::{Deref, Range};
use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Serialize};

use crate::network::{Agent, Edit, Fingerprint, Network};

/// The number of events in a block.
const BLOCK: usize = 16;
/// A network with more agents and links than this is not kept with a block, since the copies would fill the memory.
const LARGEST_KEPT: usize = 5000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Event {
    pub round: u32,
    pub edit: Edit,
    /// Whether an earlier change has made the edit impossible. Such an edit is kept, and acts again once it can.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub suspended: bool,
}

/// A block always follows the same events, so two lists that share a block share all blocks before it too.
struct Block {
    events: Vec<Arc<Event>>,
    /// The events that add an agent, in this block and in all before it.
    arrivals: Arc<Vec<Arc<Event>>>,
    /// The network at the end of this block, with the fingerprint of the starting network that it was made from.
    network: OnceLock<(Fingerprint, Arc<Network>)>,
}

/// A scene's edits in the order of their rounds. Reading them as a slice, or looping over a reference to them, copies a
/// long list once.
#[derive(Clone, Default)]
pub struct Events {
    blocks: Arc<Vec<Arc<Block>>>,
    /// The events after the last block, which are too few to fill another.
    latest: Vec<Arc<Event>>,
    as_slice: Arc<OnceLock<Vec<Arc<Event>>>>,
}

impl Events {
    pub fn len(&self) -> usize {
        self.blocks.len() * BLOCK + self.latest.len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &Arc<Event>> + ExactSizeIterator + Clone {
        self.within(0..self.len())
    }

    pub(super) fn within(
        &self,
        indices: Range<usize>,
    ) -> impl DoubleEndedIterator<Item = &Arc<Event>> + ExactSizeIterator + Clone {
        indices.map(|index| &self.in_block(index / BLOCK)[index % BLOCK])
    }

    /// For the index after the last block's, this returns the latest events.
    fn in_block(&self, index: usize) -> &[Arc<Event>] {
        self.blocks.get(index).map_or(&self.latest, |block| &block.events)
    }

    /// Returns how many events there are in this round and before it.
    pub(super) fn count_up_to(&self, round: u32) -> usize {
        let blocks = self.blocks.partition_point(|block| block.events[BLOCK - 1].round <= round);
        blocks * BLOCK + self.in_block(blocks).partition_point(|event| event.round <= round)
    }

    /// Returns a number of events that both lists are known to begin with. They may have more in common.
    pub(super) fn count_shared_with(&self, other: &Self) -> usize {
        let is_shared = |&index: &usize| Arc::ptr_eq(&self.blocks[index], &other.blocks[index]);
        (0..self.blocks.len().min(other.blocks.len())).rfind(is_shared).map_or(0, |index| (index + 1) * BLOCK)
    }

    /// Returns the agents that the events add, including those of suspended events.
    pub fn newcomers(&self) -> impl Iterator<Item = &Agent> {
        let in_blocks = self.blocks.last().into_iter().flat_map(|block| block.arrivals.iter());
        in_blocks.chain(&self.latest).filter_map(|event| event.edit.newcomer())
    }

    /// Returns the network that the first `count` events make of `start`.
    pub(super) fn network_after(&self, count: usize, start: &Arc<Network>) -> Arc<Network> {
        let blocks = &self.blocks[..count / BLOCK];
        let kept = blocks.iter().enumerate().rev().find_map(|(index, block)| {
            let (_, network) = block.network.get().filter(|(made_from, _)| *made_from == start.fingerprint())?;
            Some(((index + 1) * BLOCK, network))
        });
        let (made, network) = kept.unwrap_or((0, start));
        let mut network = network.clone();
        self.apply(made..blocks.len() * BLOCK, &mut network);
        if let Some(last) = blocks.last().filter(|_| network.is_within(LARGEST_KEPT)) {
            last.network.get_or_init(|| (start.fingerprint(), network.clone()));
        }
        self.apply(blocks.len() * BLOCK..count, &mut network);
        network
    }

    fn apply(&self, indices: Range<usize>, network: &mut Arc<Network>) {
        for event in self.within(indices).filter(|event| !event.suspended) {
            // An event that is not suspended always applies.
            let _ = Arc::make_mut(network).apply(&event.edit);
        }
    }

    pub fn push(&mut self, event: Arc<Event>) {
        self.as_slice = Arc::default();
        self.latest.push(event);
        if self.latest.len() == BLOCK {
            let events = std::mem::take(&mut self.latest);
            let mut arrivals = self.blocks.last().map(|block| block.arrivals.clone()).unwrap_or_default();
            for event in events.iter().filter(|event| event.edit.newcomer().is_some()) {
                Arc::make_mut(&mut arrivals).push(event.clone());
            }
            Arc::make_mut(&mut self.blocks).push(Arc::new(Block { events, arrivals, network: OnceLock::new() }));
        }
    }

    /// Removes the events from this index on, and returns them.
    pub(super) fn split_off(&mut self, index: usize) -> Vec<Arc<Event>> {
        let removed = self.within(index..self.len()).cloned().collect();
        self.as_slice = Arc::default();
        self.latest = self.in_block(index / BLOCK)[..index % BLOCK].to_vec();
        if index / BLOCK < self.blocks.len() {
            self.blocks = Arc::new(self.blocks[..index / BLOCK].to_vec());
        }
        removed
    }

    pub fn retain(&mut self, is_kept: impl Fn(&Arc<Event>) -> bool) {
        let Some(first_dropped) = self.iter().position(|event| !is_kept(event)) else { return };
        for event in self.split_off(first_dropped).into_iter().filter(is_kept) {
            self.push(event);
        }
    }
}

impl From<Vec<Arc<Event>>> for Events {
    fn from(list: Vec<Arc<Event>>) -> Self {
        let mut events = Self::default();
        for event in list {
            events.push(event);
        }
        events
    }
}

impl Deref for Events {
    type Target = [Arc<Event>];

    fn deref(&self) -> &[Arc<Event>] {
        if self.blocks.is_empty() { &self.latest } else { self.as_slice.get_or_init(|| self.iter().cloned().collect()) }
    }
}

impl<'a> IntoIterator for &'a Events {
    type Item = &'a Arc<Event>;
    type IntoIter = std::slice::Iter<'a, Arc<Event>>;

    fn into_iter(self) -> Self::IntoIter {
        self.deref().iter()
    }
}

impl PartialEq for Events {
    fn eq(&self, other: &Self) -> bool {
        if self.len() != other.len() {
            return false;
        }
        let unshared = self.count_shared_with(other)..self.len();
        // Lists mostly differ in their latest events, so those are compared first.
        self.within(unshared.clone()).rev().eq(other.within(unshared).rev())
    }
}

impl fmt::Debug for Events {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_list().entries(self.iter()).finish()
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::scene::{Changes, Scene, Setup};
    use crate::testing::{any_role, edits, for_all, networks};

    /// The same as a [`Setup`]'s events, in a plain list that is worked through from its start after every change.
    #[derive(Clone)]
    struct Plain {
        start: Network,
        events: Vec<Event>,
    }

    impl Plain {
        fn network_at(&self, round: u32) -> Network {
            let mut network = self.start.clone();
            for event in self.events.iter().filter(|event| event.round <= round) {
                let _ = network.apply(&event.edit);
            }
            network
        }

        fn reconcile(&mut self) {
            self.events.sort_by_key(|event| event.round);
            let mut network = self.start.clone();
            for event in &mut self.events {
                event.suspended = network.apply(&event.edit).is_err();
            }
        }

        fn take_back(&mut self, edit: &Edit) -> bool {
            let made = self.events.iter().rposition(|event| event.edit == *edit);
            made.map(|index| self.events.remove(index)).is_some()
        }

        fn first_difference(&self, other: &Self) -> Option<u32> {
            let active = |plain: &Self, round: u32| -> Vec<Event> {
                plain.events.iter().filter(|event| event.round == round && !event.suspended).cloned().collect()
            };
            if self.start != other.start {
                return Some(0);
            }
            (0..ROUNDS).find(|&round| active(self, round) != active(other, round))
        }
    }

    const ROUNDS: u32 = 40;

    /// Makes one change, of the kind with this number, in both forms.
    fn change(scene: &mut Scene, plain: &mut Plain, kind: u8, event: Event, other_start: &Network) {
        let setup = &mut scene.setup;
        let Event { round, edit, .. } = event.clone();
        let some_events = (round as usize).min(plain.events.len())..(round as usize + 2).min(plain.events.len());
        match kind {
            0 | 1 => assert_eq!(setup.take_back(std::slice::from_ref(&edit)).is_ok(), plain.take_back(&edit)),
            2 => {
                setup.remove_events(some_events.clone());
                plain.events.drain(some_events);
            }
            3 => {
                setup.move_events(some_events.clone(), ROUNDS - 1 - round);
                for event in &mut plain.events[some_events] {
                    event.round = ROUNDS - 1 - round;
                }
            }
            4 => {
                let agents = Some(other_start.agents().cloned().collect());
                let links = Some(other_start.named_links().collect());
                Changes { agents, links, ..Changes::default() }.apply(scene).unwrap();
                plain.start = other_start.clone();
            }
            5..16 => {
                let without_edits = if kind < 8 { vec![edit.clone()] } else { Vec::new() };
                if kind < 8 {
                    plain.take_back(&edit);
                }
                plain.events.push(event.clone());
                let changes = Changes { without_edits, more_events: vec![Arc::new(event)], ..Changes::default() };
                changes.apply(scene).unwrap();
            }
            _ => {
                let applies = plain.network_at(round).apply(&edit).is_ok();
                assert_eq!(setup.add_edits(round, &[edit]).is_ok(), applies);
                plain.events.extend(applies.then_some(event));
            }
        }
        plain.reconcile();
    }

    #[test]
    fn a_shared_list_is_the_plain_one_after_any_changes() {
        let changes = vec((0..28u8, 0..ROUNDS, edits(), any::<prop::sample::Index>()), 150);
        for_all(25, (networks(8, any_role()), networks(8, any_role()), changes), |(start, other_start, changes)| {
            let mut scene = Scene::of_network("", start.clone());
            let mut plain = Plain { start, events: Vec::new() };
            let mut earlier: Vec<(Setup, Plain)> = Vec::new();
            for (kind, round, edit, pick) in changes {
                earlier.push((scene.setup.clone(), plain.clone()));
                change(&mut scene, &mut plain, kind, Event { round, edit, suspended: false }, &other_start);
                let setup = &scene.setup;
                assert!(setup.events.iter().map(Arc::as_ref).eq(&plain.events));
                assert!(setup.events[..].iter().map(Arc::as_ref).eq(&plain.events));
                assert!(setup.events.newcomers().eq(plain.events.iter().filter_map(|event| event.edit.newcomer())));
                assert_eq!(setup.network_at(round).fingerprint(), plain.network_at(round).fingerprint());

                let (old, old_plain) = pick.get(&earlier);
                assert_eq!(old.network_at(round).fingerprint(), old_plain.network_at(round).fingerprint());
                assert_eq!(setup.events == old.events, plain.events == old_plain.events);
                assert_eq!(setup.first_difference(old), plain.first_difference(old_plain));
            }
            assert!(plain.events.len() > BLOCK, "the list is too short to have a block");
        });
    }
}
