//! Other worlds: pinned runs, the split view, the future of an edit before it is made, and rankings of edits.

pub mod panel;
mod pins;
mod preview;
mod projections;
mod ranking;
mod split;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

pub use ranking::RankingJob;
pub use split::WorldBeside;

use super::canvas::ActiveGesture;
use super::current_frame::CurrentFrame;
use super::frame::{FrameSet, WindowFrame};
use super::playback::{Ghost, Playback};
use crate::picture::{ComparedRun, RunKind};
use preview::Proposals;
use projections::Projections;
use split::SplitAnalysis;

pub fn plugin(app: &mut App) {
    app.add_plugins((projections::plugin, pins::plugin, split::plugin, ranking::plugin))
        .add_systems(WindowFrame, adjust_playback.after(FrameSet::View).before(FrameSet::Draw));
}

#[derive(SystemParam)]
pub struct Comparisons<'w> {
    projections: Projections<'w>,
    split: SplitAnalysis<'w>,
    proposals: Proposals<'w>,
    ghost: Res<'w, Ghost>,
}

impl Comparisons<'_> {
    /// Fills in the view's split, its compared runs and its preview, as far as they are known by now.
    pub fn add_to(&mut self, frame: &mut CurrentFrame) {
        self.split.add_to(frame, &mut self.projections);
        self.proposals.add_to(frame, &mut self.projections);
        let beside = frame.split.as_ref().map(|split| &split.comparison.world);
        for (index, run) in frame.scene.pinned_runs.iter().enumerate() {
            if beside.is_none_or(|world| !world.has_same_run(&run.world)) {
                let history = self.projections.of(&run.world).history;
                frame.compared.runs.push(ComparedRun { name: run.name.clone(), history, kind: RunKind::Pinned(index) });
            }
        }
        if let (Some(earlier), None) = (&self.ghost.0, beside) {
            frame.compared.runs.push(ComparedRun::ghost(earlier.history.clone()));
        }
    }
}

fn adjust_playback(frame: Option<Res<CurrentFrame>>, gesture: Res<ActiveGesture>, mut playback: ResMut<Playback>) {
    let Some(frame) = frame else { return };
    playback.is_previewing = gesture.is_holding() && frame.preview.is_some();
    let beside = frame.compared.runs.iter().find(|run| run.kind == RunKind::Beside);
    playback.learned_beside = beside.and_then(|run| run.history.milestones().t_max);
}
