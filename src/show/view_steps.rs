//! Turns a change of the view into the step that saves it. `compiler` turns the step back.

use crate::scene::{Changes, OtherWorld, PinnedRun, SavedPinnedRun, Scene, Step};
use crate::view::{Selection, ViewChange};

/// Returns the step that makes this change. `scene` is the scene as the script has it at that step.
pub fn step_of(change: ViewChange, scene: &Scene) -> Step {
    match change {
        ViewChange::Camera(framing) => Step::Camera(framing),
        ViewChange::Select(Selection::Nothing) => Step::Deselect,
        ViewChange::Select(Selection::Agent(name)) => Step::Select(name),
        ViewChange::Select(Selection::Link(sender, receiver)) => Step::SelectLink(sender, receiver),
        ViewChange::Select(Selection::Opinion(observer, subject)) => Step::SelectOpinion(observer, subject),
        ViewChange::KeepTopic(topic) => Step::Topic(topic),
        ViewChange::ColourBy(colouring) => Step::ColourBy(colouring),
        ViewChange::Highlight(names) => Step::Highlight(names),
        ViewChange::Show(extra) => Step::Show(extra),
        ViewChange::Hide(extra) => Step::Hide(extra),
        ViewChange::OnlyKnownTo(Some(agent)) => Step::HideTruth(agent),
        ViewChange::OnlyKnownTo(None) => Step::Reveal,
        ViewChange::Follow(Some(following)) => Step::Follow(following.agent, following.phase),
        ViewChange::Follow(None) => Step::StopFollowing,
        ViewChange::EstimatesOf(method) => Step::EstimatesOf(method),
        ViewChange::Beside(Some(comparison)) => Step::Compare(match comparison.names.other {
            // A pinned run is not referred to by its name, since it may be unpinned later.
            Some(name) => OtherWorld::Named(name, changes_to(&comparison.world, scene).into()),
            None if comparison.other_goes_first => OtherWorld::With(changes_to(&comparison.world, scene).into()),
            None => OtherWorld::Second(changes_to(&comparison.world, scene).into()),
        }),
        ViewChange::Beside(None) => Step::StopComparing,
        ViewChange::Ranking(Some(ranking)) => Step::Rank(ranking.ranked, ranking.round),
        ViewChange::Ranking(None) => Step::StopRanking,
        ViewChange::PlotOf(measure) => Step::PlotOf(measure),
        ViewChange::PlotAhead(Some(round)) => Step::PlotAhead(round),
        ViewChange::PlotAhead(None) => Step::StopPlottingAhead,
        ViewChange::Ghost(Some(ghost)) => Step::ShowGhost(OtherWorld::With(changes_to(&ghost.0, scene).into())),
        ViewChange::Ghost(None) => Step::HideGhost,
        ViewChange::PinnedRuns(runs) => {
            let saved = |run: PinnedRun| SavedPinnedRun { changes: changes_to(&run.world, scene), name: run.name };
            Step::ShowPinned(runs.map(|runs| runs.into_iter().map(saved).collect()))
        }
    }
}

/// Returns how `world` differs from the present one. Only the differences are saved, so that an edit which is later
/// deleted from the script disappears from both worlds.
fn changes_to(world: &Scene, scene: &Scene) -> Changes {
    let mut changes = Changes::relative(scene, world);
    // An agent that both worlds have stands in the same place in both.
    changes.positions.retain(|name, _| scene.placement.get(name).is_none());
    changes
}
