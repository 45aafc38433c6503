//! The other curves on the plot: pinned runs, the world beside this one, the ghost and the future of an edit.

use super::frame::Preview;
use super::{Frame, Proposal, Results};
use crate::picture::{ComparedRun, ComparedRuns, RunKind};
use crate::simulation::Ending;

pub async fn add_curves(frame: &mut Frame, results: &mut impl Results) {
    let last_round = frame.plot_end;
    let mut compared = if frame.has_plot { kept_runs(frame, results).await } else { ComparedRuns::default() };
    if let Some(proposal) = proposal_to_show(frame) {
        let (curve, preview) = future_of(proposal, frame, results).await;
        compared.runs.push(curve);
        frame.preview = Some(preview);
    }
    // The upright axis must not depend on how far these runs happen to have been followed.
    for run in &mut compared.runs {
        run.history.truncate(last_round + 1);
    }
    frame.compared = compared;
}

/// Returns the curves of the pinned runs, and that of the world beside this one or else of the ghost.
async fn kept_runs(frame: &Frame, results: &mut impl Results) -> ComparedRuns {
    let last_round = frame.plot_end;
    let mut compared = ComparedRuns::default();
    let world_beside = frame.split.as_ref().map(|split| &split.comparison.world);
    for (index, run) in frame.view.shown_pinned_runs(&frame.scene).iter().enumerate() {
        if world_beside.is_none_or(|world| !world.has_same_run(&run.world)) {
            let history = results.curve(&run.world, last_round).await;
            compared.runs.push(ComparedRun { name: run.name.clone(), history, kind: RunKind::Pinned(index) });
        }
    }
    if let Some(split) = &frame.split {
        compared.add_world(split, results.projection(&split.comparison.world, None, last_round).await.history);
    } else if let Some(ghost) = &frame.view.ghost {
        compared.runs.push(ComparedRun::ghost(results.ghost_curve(&ghost.0, last_round).await));
    }
    compared
}

/// The user's own hand comes before the one that a script shows.
fn proposal_to_show(frame: &Frame) -> Option<Proposal> {
    if frame.secrets.solution.is_some() {
        return None;
    }
    frame.proposal.clone().or_else(|| {
        let (demonstration, progress) = frame.demonstration.as_ref()?;
        Some(Proposal { round: frame.round, edits: demonstration.previewed(*progress)?.to_vec(), has_note: true })
    })
}

async fn future_of(proposal: Proposal, frame: &Frame, results: &mut impl Results) -> (ComparedRun, Preview) {
    let future = results.projection(&frame.scene, Some(&proposal), frame.plot_end).await;
    let present = results.projection(&frame.scene, None, frame.plot_end).await;
    // "Stays so" and "learned again" speak of the last edit, and would be misread unless that is the proposed one.
    let is_last_edit = frame.scene.setup.last_edit() <= Some(proposal.round);
    let future_ending = if is_last_edit { future.ending } else { future.ending.map(Ending::regardless_of_last_edit) };
    let ending = future_ending.map(|future| match present.ending {
        Some(present) => future.instead_of(&present.regardless_of_last_edit()),
        None => future.sentence(),
    });
    let mut curve = ComparedRun::preview(future.history, proposal.round);
    if let Some(ending) = ending.as_ref().filter(|_| !proposal.has_note) {
        curve.name.clone_from(ending);
    }
    (curve, Preview { edits: proposal.edits, ending })
}
