//! Other worlds: pinned runs, the split view, the future of an edit before it is made, and rankings of edits.

pub mod panel;
mod pins;
mod projections;
mod proposal;
mod ranking;
mod split;

use bevy::prelude::*;

pub use projections::Projections;
pub use proposal::HandProposal;
pub use ranking::{RankingJob, StartRanking};
pub use split::WorldBeside;

use super::canvas::ActiveGesture;
use super::current_frame::CurrentFrame;
use super::frame::{FrameSet, WindowFrame};
use super::playback::Playback;

pub fn plugin(app: &mut App) {
    app.add_plugins((projections::plugin, pins::plugin, split::plugin, ranking::plugin))
        .add_systems(WindowFrame, adjust_playback.after(FrameSet::View).before(FrameSet::Draw));
}

fn adjust_playback(frame: Option<Res<CurrentFrame>>, gesture: Res<ActiveGesture>, mut playback: ResMut<Playback>) {
    let Some(frame) = frame else { return };
    playback.is_previewing = gesture.is_holding() && frame.proposal.is_some();
    playback.learned_beside = frame.learned_beside;
}
