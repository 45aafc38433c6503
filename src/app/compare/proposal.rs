//! The edits that the user is about to make: a link in mid-drag, or a ranked edit under the pointer.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use crate::app::canvas::{ActiveGesture, DrawnCanvas, Pointing};
use crate::app::playback::Playback;
use crate::app::viewing::Viewing;
use crate::compose::Proposal;

#[derive(SystemParam)]
pub struct HandProposal<'w> {
    gesture: Res<'w, ActiveGesture>,
    canvas: Res<'w, DrawnCanvas>,
    pointing: ResMut<'w, Pointing>,
    playback: Res<'w, Playback>,
    viewing: Res<'w, Viewing>,
}

impl HandProposal<'_> {
    /// Call this once a frame. The panels say anew in each frame which ranked edit the pointer is on.
    pub fn take(&mut self) -> Option<Proposal> {
        let pointed_at = self.pointing.ranked_edit.take();
        if let Some(edits) = self.gesture.edits_on_release(&self.canvas) {
            return Some(Proposal { round: self.playback.round(), edits, has_note: true });
        }
        Some(Proposal { round: self.viewing.shown_ranking()?.round, edits: vec![pointed_at?], has_note: false })
    }
}
