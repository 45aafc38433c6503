//! What the system says of its user's needs, and what both kinds of system do for a screen reader.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use bevy::prelude::Resource;
use bevy_egui::egui;
use bevy_egui::egui::accesskit::{Action, ActionRequest, NodeId, TreeId};

/// The system sets these from threads of its own.
#[derive(Resource, Clone, Default)]
pub struct Assistance {
    has_screen_reader: Arc<AtomicBool>,
    wants_less_motion: Arc<AtomicBool>,
}

impl Assistance {
    /// Returns whether the picture must be put into words. A browser does not tell, so there it always must.
    pub fn has_screen_reader(&self) -> bool {
        self.has_screen_reader.load(Relaxed)
    }

    pub fn note_screen_reader(&self) {
        self.has_screen_reader.store(true, Relaxed);
    }

    pub fn wants_less_motion(&self) -> bool {
        self.wants_less_motion.load(Relaxed)
    }

    pub fn set_wants_less_motion(&self, is_wanted: bool) {
        self.wants_less_motion.store(is_wanted, Relaxed);
    }
}

pub fn action_request(target_node: NodeId, action: Action) -> egui::Event {
    egui::Event::AccessKitActionRequest(ActionRequest { action, target_tree: TreeId::ROOT, target_node, data: None })
}

/// Returns the text without the signs that a screen reader would call by their names in Unicode.
pub(super) fn as_spoken(text: &str) -> String {
    let replacements = [
        (" → ", " to "),
        (" ⏵", ""),
        ("✓ ", ""),
        ("◆ ", ""),
        ("⚠ ", "Warning: "),
        ("⚠", "a warning sign"),
        (" · ", ", "),
    ];
    replacements.into_iter().fold(text.into(), |text, (sign, words)| text.replace(sign, words))
}
