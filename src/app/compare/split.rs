//! The world beside the present one: which it is, its own engine, and what is said of the two.

use std::ops::Range;
use std::sync::Arc;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::projections::Projections;
use crate::app::action::{Actions, CommandRules, CommandStates};
use crate::app::analysis_cache::{WorldAnalysis, is_within};
use crate::app::cached::Cached;
use crate::app::canvas::{CanvasCamera, FitCamera, Viewing};
use crate::app::command::Command;
use crate::app::current_frame::CurrentFrame;
use crate::app::document::edit_list::MoveEdits;
use crate::app::document::{OpenDocument, SceneChanged};
use crate::app::frame::{FrameSet, WindowFrame};
use crate::app::platform::Workers;
use crate::app::playback::{Engine, Ghost, Playback};
use crate::app::scene_state::InitSceneResource;
use crate::app::settings::Settings;
use crate::app::workspace::Workspace;
use crate::network::Fingerprint;
use crate::picture::Split;
use crate::scene::{Comparison, Differing, Scene, Sides, difference};
use crate::simulation::{Ending, RoundState, SeekTarget};

/// The differences of networks with up to this many agents and links are found within a frame.
const QUICK: usize = 3000;

pub fn plugin(app: &mut App) {
    app.init_scene_resource::<WorldBeside>()
        .init_scene_resource::<SplitCache>()
        .add_observer(toggle)
        .add_observer(show_beside)
        .add_observer(edit_from_the_start)
        .add_observer(follow_change)
        .add_systems(CommandRules, state_rules)
        .add_systems(WindowFrame, (close_after_failure, drive_other_world).chain().in_set(FrameSet::Compare));
}

/// None closes the split view.
#[derive(Event)]
pub struct ShowBeside(pub Option<Comparison>);

fn toggle(
    command: On<Command>,
    viewing: Res<Viewing>,
    document: Res<OpenDocument>,
    ghost: Res<Ghost>,
    mut actions: Actions,
) {
    if *command == Command::SideBySide {
        let is_on = viewing.shown_comparison().is_some();
        actions.send(ShowBeside((!is_on).then(|| likeliest_comparison(document.scene(), &ghost))));
    }
}

/// With nothing else to compare, it is the scene as it is now, which later edits will then differ from.
fn likeliest_comparison(scene: &Scene, ghost: &Ghost) -> Comparison {
    if let Some(earlier) = ghost.0.as_ref().filter(|earlier| !earlier.scene.has_same_run(scene)) {
        Comparison::new(scene, &earlier.scene, None)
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
    mut viewing: ResMut<Viewing>,
    mut workspace: ResMut<Workspace>,
    document: Res<OpenDocument>,
    camera: Res<CanvasCamera>,
    mut actions: Actions,
) {
    viewing.beside.clone_from(&request.0);
    let Some(comparison) = &request.0 else { return };
    viewing.following = None;
    workspace.shows_experiments = false;
    let placement = &document.scene().placement;
    let own_agents = comparison.world.setup.all_names().filter(|name| placement.get(name).is_none());
    if own_agents.filter_map(|name| comparison.place_of(name, placement)).any(|at| !camera.to.shrink(40.0).contains(at))
    {
        actions.send(FitCamera::Smoothly);
    }
}

fn follow_change(change: On<SceneChanged>, mut viewing: ResMut<Viewing>, document: Res<OpenDocument>) {
    let Some(comparison) = &mut viewing.beside else { return };
    change.rename_in(&mut comparison.world);
    comparison.share_rules(&change.before, document.scene());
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
    states.require(Command::SideBySide, viewing.only_known_to.is_none());
}

/// Its engine goes to the round that the present one has reached, and the two are shown only once they are level.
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

    /// How far it has come, while it has many rounds to go. During play it is always a little behind.
    pub fn seeking(&self) -> Option<f32> {
        self.engine.as_ref().filter(|_| !self.is_trailing_play)?.seeking
    }
}

/// The picture would otherwise wait for that world for ever.
fn close_after_failure(other: Res<WorldBeside>, mut actions: Actions) {
    if other.engine.as_ref().is_some_and(Engine::take_failure) {
        actions.send(ShowBeside(None));
    }
}

/// Each frame, it goes on towards the `awaited` round. On arriving there, the pair becomes the `level` one, which is
/// shown until the next is ready.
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
    // Chasing every new round of a quick play, it would never arrive at one.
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

/// Told apart by identity, since comparing large scenes in every frame would be slow.
struct Worlds(Sides<Arc<Scene>>);

impl PartialEq for Worlds {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0.present, &other.0.present) && Arc::ptr_eq(&self.0.other, &other.0.other)
    }
}

#[derive(Resource, Default)]
struct SplitCache {
    other: WorldAnalysis,
    titles: Cached<Worlds, Sides<String>>,
    differing: Cached<Sides<Fingerprint>, Sides<Differing>>,
}

impl SplitCache {
    /// The last ones stand in while new ones are worked out.
    fn titles(&mut self, worlds: Sides<Arc<Scene>>, workers: &Workers) -> Arc<Sides<String>> {
        let is_quick = [&worlds.present, &worlds.other].iter().all(|it| is_within(&it.setup.start, QUICK));
        let key = Worlds(worlds.clone());
        self.titles
            .get(key, is_quick, workers, async move |_| difference::titles(&worlds.present.setup, &worlds.other.setup));
        self.titles.latest().map(|(_, titles)| titles.clone()).unwrap_or_default()
    }

    fn differing(&mut self, states: &Sides<Arc<RoundState>>, workers: &Workers) -> Arc<Sides<Differing>> {
        let (present, other) = (states.present.network().clone(), states.other.network().clone());
        let key = Sides { present: present.fingerprint(), other: other.fingerprint() };
        let is_quick = is_within(&present, QUICK) && is_within(&other, QUICK);
        self.differing
            .get(key, is_quick, workers, async move |_| Differing::between(&present, &other))
            .unwrap_or_default()
    }
}

#[derive(SystemParam)]
pub struct SplitAnalysis<'w> {
    other: Res<'w, WorldBeside>,
    cache: ResMut<'w, SplitCache>,
    workers: Res<'w, Workers>,
}

impl SplitAnalysis<'_> {
    pub fn add_to(&mut self, frame: &mut CurrentFrame, projections: &mut Projections) {
        let Some(LevelWorlds { comparison, states }) = &self.other.level else { return };
        let network = states.other.network();
        let overview = self.cache.other.overview(network, comparison.world.setup.rules.observations, &self.workers);
        let selection = &frame.view.selection;
        let hides_hops = selection.subject(frame.network()).is_some_and(|subject| frame.secrets.hides_hops_of(subject));
        let subject = selection.subject(network).filter(|_| !hides_hops);
        let spread = overview
            .clone()
            .zip(subject)
            .and_then(|(overview, subject)| self.cache.other.spread(network, overview, subject, &self.workers));

        let other_run = projections.of(&comparison.world);
        let to_tell =
            |ending: Option<Ending>| Split::ending_to_tell(ending, frame.secrets.hides_endings, frame.state.round);
        let worlds = Sides { present: frame.scene.clone(), other: comparison.world.clone() };
        let split = Split {
            comparison: comparison.clone(),
            placement: frame.scene.placement.clone(),
            state: states.other.clone(),
            overviews: match frame.secrets.hides_forecast {
                true => Sides::default(),
                false => Sides { present: frame.overview.clone(), other: overview },
            },
            spread,
            titles: self.cache.titles(worlds, &self.workers),
            endings: Sides { present: to_tell(projections.of(&frame.scene).ending), other: to_tell(other_run.ending) },
            differing: self.cache.differing(states, &self.workers),
        };
        frame.compared.add_world(&split, other_run.history);
        frame.split = Some(split);
    }
}
