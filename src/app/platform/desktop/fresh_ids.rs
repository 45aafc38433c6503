//! Gives a node that comes back into the tree an id that it has never had.
//!
//! egui uses the same ids each time that a menu or a dialog opens. AT-SPI's client library remembers the name of each id
//! for good, and so a screen reader would read what the dialog had said the time before.

use std::collections::HashMap;

use bevy::prelude::Resource;
use bevy_egui::egui::accesskit::{ActionData, ActionRequest, Node, NodeId, TreeUpdate};

#[derive(Resource, Default)]
pub struct FreshIds {
    /// The id that the screen reader knows, for egui's id of each node in the last tree.
    known_as: HashMap<NodeId, NodeId>,
    last_given: u64,
}

impl FreshIds {
    pub fn renumber(&mut self, tree: &mut TreeUpdate) {
        let before = std::mem::take(&mut self.known_as);
        for (id, _) in &tree.nodes {
            self.last_given += 1;
            self.known_as.insert(*id, before.get(id).copied().unwrap_or(NodeId(self.last_given)));
        }
        for (id, node) in &mut tree.nodes {
            *id = self.known_as[id];
            self.renumber_references(node);
        }
        let Some(whole) = &mut tree.tree else { return };
        whole.root = self.known_as[&whole.root];
        // AccessKit panics at a focus that is not in the tree.
        tree.focus = self.known_as.get(&tree.focus).copied().unwrap_or(whole.root);
    }

    /// These are all the kinds of reference that egui and `ui/access` make.
    fn renumber_references(&self, node: &mut Node) {
        let fresh = |id: NodeId| self.known_as.get(&id).copied();
        let all_fresh = |ids: &[NodeId]| Vec::from_iter(ids.iter().copied().filter_map(fresh));
        node.set_children(all_fresh(node.children()));
        node.set_labelled_by(all_fresh(node.labelled_by()));
        if let Some(id) = node.active_descendant().and_then(fresh) {
            node.set_active_descendant(id);
        }
        if let Some(id) = node.next_on_line().and_then(fresh) {
            node.set_next_on_line(id);
        }
        if let Some(id) = node.previous_on_line().and_then(fresh) {
            node.set_previous_on_line(id);
        }
        if let Some(mut selection) = node.text_selection().copied() {
            for end in [&mut selection.anchor, &mut selection.focus] {
                end.node = fresh(end.node).unwrap_or(end.node);
            }
            node.set_text_selection(selection);
        }
    }

    /// Returns the request in egui's ids, or none if its node is gone.
    pub fn for_egui(&self, mut request: ActionRequest) -> Option<ActionRequest> {
        let own = |known: NodeId| self.known_as.iter().find(|(_, id)| **id == known).map(|(own, _)| *own);
        request.target_node = own(request.target_node)?;
        if let Some(ActionData::SetTextSelection(selection)) = &mut request.data {
            selection.anchor.node = own(selection.anchor.node)?;
            selection.focus.node = own(selection.focus.node)?;
        }
        Some(request)
    }
}
