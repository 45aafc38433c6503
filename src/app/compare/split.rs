//! The world beside the present one: which it is, and its own engine.

use std::ops::Range;
use std::sync::Arc;

use bevy::prelude::*;
use bevy_egui::egui::Rect;

use crate::app::action::{Actions, CommandRules, CommandStates};
use crate::app::canvas::{CanvasCamera, FitCamera};
use crate::app::command::Command;
use crate::app::document::edit_list::MoveEdits;
use crate::app::document::{OpenDocument, SWAPPING_STEP};
use crate::app::frame::{FrameSet, WindowFrame};
use crate::app::platform::Workers;
use crate::app::playback::{Engine, Playback};
use crate::app::scene_state::InitSceneResource;
use crate::app::settings::Settings;
use crate::app::viewing::Viewing;
use crate::app::workspace::Workspace;
use crate::scene::{Comparison, Scene, Sides};
use crate::simulation::{RoundState, SeekTarget};
use crate::view::{Ghost, ViewChange};

pub fn plugin(app: &mut App) {
    app.init_scene_resource::<WorldBeside>()
        .add_observer(toggle)
        .add_observer(show_beside)
        .add_observer(swap_worlds)
        .add_observer(edit_from_the_start)
        .add_systems(CommandRules, state_rules)
        .add_systems(WindowFrame, (close_after_failure, drive_other_world).chain().in_set(FrameSet::Compare));
}

/// None closes the split view.
#[derive(Event)]
pub struct ShowBeside(pub Option<Comparison>);

fn toggle(command: On<Command>, viewing: Res<Viewing>, document: Res<OpenDocument>, mut actions: Actions) {
    if *command == Command::SideBySide {
        let is_on = viewing.shown_comparison().is_some();
        actions.send(ShowBeside((!is_on).then(|| likeliest_comparison(document.scene(), viewing.ghost.as_ref()))));
    }
}

/// Returns the first of these that there is to compare with: the run before the last change, the scene before its last
/// edits, or the newest pinned run that differs. Otherwise it is the scene as it is now, which later edits will then
/// differ from.
fn likeliest_comparison(scene: &Scene, ghost: Option<&Ghost>) -> Comparison {
    if let Some(Ghost(earlier)) = ghost.filter(|ghost| !ghost.0.has_same_run(scene)) {
        Comparison::new(scene, earlier, None)
    } else if let Some(before) = scene.world_before_last_edits() {
        Comparison::new(scene, &before, None)
    } else if let Some(run) = scene.pinned_runs.iter().rfind(|run| !run.world.has_same_run(scene)) {
        Comparison::new(scene, &run.world, Some(run.name.clone()))
    } else {
        Comparison::new(scene, scene, None)
    }
}

fn show_beside(
    request: On<ShowBeside>,
    mut workspace: ResMut<Workspace>,
    document: Res<OpenDocument>,
    camera: Res<CanvasCamera>,
    mut actions: Actions,
) {
    actions.send(ViewChange::Beside(request.0.clone()));
    let Some(comparison) = &request.0 else { return };
    actions.send(ViewChange::Follow(None));
    workspace.shows_experiments = false;
    let placement = &document.scene().placement;
    let known = Rect::from_points(&Vec::from_iter(document.scene().places().map(|(_, place)| place)));
    if comparison.places(placement).any(|at| !known.contains(at) && !camera.to.shrink(40.0).contains(at)) {
        actions.send(FitCamera::Smoothly);
    }
}

/// The scene takes on the other world's run. `viewing` then puts the run that it had beside it.
fn swap_worlds(command: On<Command>, viewing: Res<Viewing>, mut document: ResMut<OpenDocument>, mut actions: Actions) {
    let Some(other) = viewing.shown_comparison().filter(|_| *command == Command::SwapWorlds) else { return };
    if other.world.has_same_run(document.scene()) {
        return actions.tell("The two worlds are the same so far. Make an edit first.");
    }
    let before = document.scene().clone();
    let mut scene = Scene::clone(&before);
    if scene.setup.start.fingerprint() != other.world.setup.start.fingerprint() {
        scene.keep_network_for_script();
    }
    scene.setup = other.world.setup.clone();
    for name in other.world.setup.all_names().filter(|name| before.placement.get(name).is_none()) {
        if let Some(place) = other.world.placement.get(name) {
            scene.placement.put(name, place);
        }
    }
    // Nothing is dropped, so this is no change that needs a notice.
    document.change(SWAPPING_STEP, scene);
    document.announce_change(&mut actions, &before, true);
    let side = if other.other_goes_first { "left or upper" } else { "right or lower" };
    actions.tell(format!("Your edits now go to the {side} world."));
}

/// The events of the last edited round, if that is not round 0 and the other world lacks them.
fn late_edits(scene: &Scene, viewing: &Viewing) -> Option<Range<usize>> {
    let round = scene.setup.last_edit().filter(|&round| round > 0)?;
    let in_both = viewing.shown_comparison()?.world.setup.events_in(round).len();
    let first = scene.setup.events.partition_point(|event| event.round < round);
    Some(first + in_both..first + scene.setup.events_in(round).len()).filter(|events| !events.is_empty())
}

fn edit_from_the_start(command: On<Command>, viewing: Res<Viewing>, document: Res<OpenDocument>, mut actions: Actions) {
    if *command == Command::EditFromTheStart
        && let Some(events) = late_edits(document.scene(), &viewing)
    {
        actions.send(MoveEdits { events, to_round: 0 });
        actions.run(Command::Restart);
    }
}

fn state_rules(viewing: Res<Viewing>, document: Res<OpenDocument>, mut states: ResMut<CommandStates>) {
    states.require(Command::EditFromTheStart, late_edits(document.scene(), &viewing).is_some());
    states.set_on(Command::SideBySide, viewing.shown_comparison().is_some());
    states.require(Command::SwapWorlds, viewing.shown_comparison().is_some());
    states.require(Command::SideBySide, !viewing.hides_truth());
}

/// The run of the world beside the present one. Its engine goes to the round that the present world has reached, and
/// the two worlds are shown only once they are in the same round.
#[derive(Resource, Default)]
pub struct WorldBeside {
    engine: Option<Engine>,
    /// The present world's state, whose round the engine is on its way to.
    awaited: Option<Arc<RoundState>>,
    level: Option<LevelWorlds>,
    is_trailing_play: bool,
}

struct LevelWorlds {
    comparison: Comparison,
    states: Sides<Arc<RoundState>>,
}

impl WorldBeside {
    /// The state of the present world that may be shown, while there is a split view.
    pub fn present_state(&self) -> Option<&Arc<RoundState>> {
        self.level.as_ref().map(|level| &level.states.present)
    }

    /// Returns the other world's state in the round of [`Self::present_state`], with its comparison.
    pub fn other_state(&self) -> Option<(Comparison, Arc<RoundState>)> {
        self.level.as_ref().map(|level| (level.comparison.clone(), level.states.other.clone()))
    }

    /// Returns how far the other world's engine has come, while it has many rounds to go. Returns none while the engine
    /// only trails play, when it is always a little behind.
    pub fn seeking(&self) -> Option<f32> {
        self.engine.as_ref().filter(|_| !self.is_trailing_play)?.seeking
    }
}

/// Closes the split view if the other world's engine has failed. The picture would otherwise wait for that world for
/// ever.
fn close_after_failure(other: Res<WorldBeside>, mut actions: Actions) {
    if other.engine.as_ref().is_some_and(Engine::take_failure) {
        actions.send(ShowBeside(None));
    }
}

/// Moves the other world's engine on towards the `awaited` round. When it arrives, the states of both worlds become the
/// `level` pair, which is shown until the next pair is ready.
pub(super) fn drive_other_world(
    mut other: ResMut<WorldBeside>,
    playback: Res<Playback>,
    viewing: Res<Viewing>,
    present: Res<Engine>,
    settings: Res<Settings>,
    workers: Res<Workers>,
) {
    let (Some(comparison), Some(latest)) = (viewing.shown_comparison(), &present.state) else {
        *other = WorldBeside::default();
        return;
    };
    let other = &mut *other;
    other.is_trailing_play = playback.is_playing && other.level.is_some();
    // During play the engine keeps its target until it gets there. If it aimed at each new round of a quick play, it
    // would never reach one.
    let awaited = other.awaited.take().filter(|state| playback.is_playing && state.round < latest.round);
    let awaited = awaited.unwrap_or_else(|| latest.clone());
    let engine = other.engine.get_or_insert_with(|| Engine::new(&settings));
    engine.drive(&comparison.world, SeekTarget { round: awaited.round, ..SeekTarget::default() }, &workers);
    match &engine.state {
        Some(state) if engine.round == Some(awaited.round) => {
            let states = Sides { present: awaited, other: state.clone() };
            other.level = Some(LevelWorlds { comparison: comparison.clone(), states });
        }
        _ => other.awaited = Some(awaited),
    }
}
