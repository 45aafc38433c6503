//! The future of an edit before it is made: of a link in mid-drag, or of a ranked edit under the pointer.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::projections::{Projections, Proposal};
use crate::app::canvas::{ActiveGesture, DrawnCanvas, Pointing};
use crate::app::current_frame::{CurrentFrame, Preview};
use crate::app::playback::Playback;
use crate::picture::ComparedRun;

#[derive(SystemParam)]
pub struct Proposals<'w> {
    gesture: Res<'w, ActiveGesture>,
    canvas: Res<'w, DrawnCanvas>,
    pointing: ResMut<'w, Pointing>,
    playback: Res<'w, Playback>,
}

impl Proposals<'_> {
    fn current(&mut self, frame: &CurrentFrame) -> Option<Proposal> {
        let pointed_at = self.pointing.ranked_edit.take();
        if frame.secrets.solution.is_some() {
            return None;
        }
        if let Some(edits) = self.gesture.edits_on_release(&self.canvas) {
            return Some(Proposal { round: self.playback.round(), edits });
        }
        if let Some((edit, ranking)) = pointed_at.zip(frame.view.shown_ranking()) {
            return Some(Proposal { round: ranking.round, edits: vec![edit] });
        }
        let shot = frame.script.as_ref().filter(|script| !script.show.is_lesson)?.shot();
        let (demonstration, progress) = shot.act()?;
        Some(Proposal { round: shot.cue.stage.round, edits: demonstration.previewed(progress)?.to_vec() })
    }

    pub fn add_to(&mut self, frame: &mut CurrentFrame, projections: &mut Projections) {
        let Some(proposal) = self.current(frame) else { return };
        let future = projections.after(&frame.scene, &proposal);
        let present = projections.of(&frame.scene).ending;
        let ending = future
            .ending
            .map(|future| present.map_or_else(|| future.sentence(), |present| future.instead_of(&present)));
        let mut curve = ComparedRun::preview(future.history, proposal.round);
        // A drag has a note to tell the ending, but a ranked edit has only its curve.
        let has_note = self.gesture.is_holding() || frame.shot().is_some_and(|shot| shot.act().is_some());
        if !has_note && let Some(ending) = &ending {
            curve.name.clone_from(ending);
        }
        frame.compared.runs.push(curve);
        frame.preview = Some(Preview { edits: proposal.edits, ending });
    }
}
