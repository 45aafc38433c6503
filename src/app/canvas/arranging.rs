//! Where the agents stand. A layout runs in the background when it is slow, and can be watched.

use std::sync::{Arc, Mutex, PoisonError};

use bevy::prelude::*;
use emath::{Pos2, Rect};

use super::camera::{CanvasCamera, FitCamera, PointCamera};
use crate::app::action::{Actions, CommandRules, CommandStates};
use crate::app::command::Command;
use crate::app::document::{OpenDocument, SceneChanged};
use crate::app::frame::{FrameSet, WindowFrame};
use crate::app::platform::{Job, Workers};
use crate::app::playback::Playback;
use crate::app::scene_state::InitSceneResource;
use crate::app::viewing::Viewing;
use crate::network::Network;
use crate::network::layout::Layout;
use crate::pausable::AtOnce;
use crate::picture::{Disguise, frame_around};
use crate::protocol::Name;
use crate::scene::{Document, Placement, Scene};

/// A network of up to this many agents and links is laid out at once.
const QUICK: usize = 150;

pub fn plugin(app: &mut App) {
    app.init_scene_resource::<Arranging>()
        .add_observer(place_agents)
        .add_observer(place_new_network)
        .add_observer(run_command)
        .add_observer(finish_layout)
        .add_observer(fit_camera)
        .add_observer(close_in_on_the_rest)
        .add_systems(CommandRules, state_rules)
        .add_systems(WindowFrame, collect_layout.in_set(FrameSet::Collect));
}

/// Lays out the agents that have no place yet, and shows the whole network.
#[derive(Event)]
pub struct PlaceAgents;

/// Why a layout is made.
#[derive(Clone, Copy, PartialEq)]
enum Cause {
    /// The user has asked for the layout, so it is an undo step of its own.
    Asked,
    /// Some agents have no place yet. The layout is part of the change that added them, and is no undo step.
    MissingPlaces,
}

#[derive(Event)]
struct LaidOut(Placement, Cause);

#[derive(Resource, Default)]
pub struct Arranging {
    job: Option<Job<LaidOut>>,
    /// The unfinished layout, which is shown while the job runs.
    draft: Option<Arc<Draft>>,
}

/// The places so far, by the agents of this network.
struct Draft {
    network: Arc<Network>,
    places: Mutex<Vec<Pos2>>,
    cause: Cause,
}

impl Draft {
    fn places(&self) -> std::sync::MutexGuard<'_, Vec<Pos2>> {
        self.places.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Arranging {
    /// Where the agents of `network` stand now.
    pub fn places(&self, placement: &Placement, network: &Network) -> Vec<Pos2> {
        let mut places = placement.places(network);
        let Some(draft) = &self.draft else { return places };
        let drafted = draft.places();
        for (agent, place) in network.agents().zip(&mut places) {
            if !placement.by_hand.contains_key(&agent.name)
                && let Some(&at) = draft.network.find(&agent.name).and_then(|index| drafted.get(index))
            {
                *place = at;
            }
        }
        places
    }

    fn start(&mut self, job: LayoutJob, workers: &Workers, actions: &mut Actions) {
        let LayoutJob { mut placement, network, layout, cause } = job;
        if layout == Layout::Ring || network.len() + network.link_count() <= QUICK {
            *self = Self::default();
            placement.arrange(&network, layout, |_| {}).at_once();
            return actions.send(LaidOut(placement, cause));
        }
        let draft = Arc::new(Draft { network, places: Mutex::default(), cause });
        self.draft = Some(draft.clone());
        let window = workers.clone();
        self.job = Some(workers.spawn("The layout", async move |_| {
            let show = |places: &[Pos2]| {
                *draft.places() = places.into();
                window.wake();
            };
            placement.arrange(&draft.network, layout, show).await;
            LaidOut(placement, cause)
        }));
    }
}

struct LayoutJob {
    placement: Placement,
    network: Arc<Network>,
    layout: Layout,
    cause: Cause,
}

fn place_agents(
    _: On<PlaceAgents>,
    mut document: ResMut<OpenDocument>,
    mut arranging: ResMut<Arranging>,
    workers: Res<Workers>,
    mut actions: Actions,
) {
    let placement = document.scene().placement.clone();
    let network = document.scene().setup.start.clone();
    if document.scene().setup.has_radio() {
        *arranging = Arranging::default();
    } else if placement.is_complete(&network) {
        fill_missing_places(&mut document, &placement);
    } else {
        let layout = Layout::suited_to(&network);
        arranging.start(LayoutJob { placement, network, layout, cause: Cause::MissingPlaces }, &workers, &mut actions);
    }
    actions.send(FitCamera::AtOnce);
}

fn place_new_network(change: On<SceneChanged>, mut actions: Actions) {
    if change.replaces_network {
        actions.send(PlaceAgents);
    }
}

fn run_command(
    command: On<Command>,
    mut document: ResMut<OpenDocument>,
    mut arranging: ResMut<Arranging>,
    playback: Res<Playback>,
    workers: Res<Workers>,
    mut actions: Actions,
) {
    match *command {
        Command::Arrange(layout) => {
            let placement = document.scene().placement.clone();
            let network = document.scene().setup.network_at(playback.round());
            arranging.start(LayoutJob { placement, network, layout, cause: Cause::Asked }, &workers, &mut actions);
        }
        // Undo and redo cancel a layout that the user asked for. If it ended later, it would be a new undo step, and
        // would replace the step that redo leads to.
        Command::Undo | Command::Redo if arranging.draft.as_ref().is_some_and(|draft| draft.cause == Cause::Asked) => {
            *arranging = Arranging::default();
        }
        Command::ReleasePlaced => {
            document.try_change(&mut actions, "Release placed agents", |scene| {
                let by_hand = Arc::unwrap_or_clone(std::mem::take(&mut scene.placement.by_hand));
                Arc::make_mut(&mut scene.placement.automatic).extend(by_hand);
                Ok(())
            });
        }
        _ => {}
    }
}

fn state_rules(document: Res<OpenDocument>, mut states: ResMut<CommandStates>) {
    states.require(Command::ReleasePlaced, !document.scene().placement.by_hand.is_empty());
}

fn collect_layout(mut arranging: ResMut<Arranging>, camera: Res<CanvasCamera>, mut actions: Actions) {
    if let Some(draft) = &arranging.draft {
        follow_draft(&camera, &draft.places(), &mut actions);
    }
    if let Some(laid_out) = Job::finished(&mut arranging.job) {
        actions.send(laid_out);
    }
    if arranging.job.is_none() {
        arranging.draft = None;
    }
}

/// The camera widens as the layout grows, unless the user has zoomed in.
fn follow_draft(camera: &CanvasCamera, places: &[Pos2], actions: &mut Actions) {
    if places.is_empty() {
        return;
    }
    let area = frame_around(places.iter().copied());
    if !camera.to.expand(1.0).contains_rect(area) && camera.to.width() > 0.8 * area.width() {
        actions.send(PointCamera::AtOnce(area));
    }
}

fn finish_layout(laid_out: On<LaidOut>, mut document: ResMut<OpenDocument>, mut actions: Actions) {
    let LaidOut(placement, cause) = &*laid_out;
    match cause {
        Cause::Asked => {
            document.try_change(&mut actions, "Lay out", |scene| {
                scene.placement.automatic = placement.automatic.clone();
                Ok(())
            });
        }
        Cause::MissingPlaces => fill_missing_places(&mut document, placement),
    }
    actions.send(FitCamera::Smoothly);
}

/// Gives places to the states of the document that lack them, with no undo step.
fn fill_missing_places(document: &mut Document, laid_out: &Placement) {
    let start = document.scene().setup.start.clone();
    document.amend(|scene| {
        let lacks_place = |name: &Name| scene.placement.get(name).is_none();
        if !Arc::ptr_eq(&scene.setup.start, &start) || !scene.setup.all_names().any(lacks_place) {
            return None;
        }
        let mut placement = scene.placement.clone();
        let places = laid_out.automatic.iter().filter(|(name, _)| lacks_place(name));
        Arc::make_mut(&mut placement.automatic).extend(places.map(|(name, &at)| (name.clone(), at)));
        placement.place_newcomers(&scene.setup);
        Some(Scene { placement, ..scene.clone() })
    });
}

fn fit_camera(
    fit: On<FitCamera>,
    document: Res<OpenDocument>,
    playback: Res<Playback>,
    viewing: Res<Viewing>,
    arranging: Res<Arranging>,
    mut actions: Actions,
) {
    let area = whole_area(document.scene(), playback.round(), &viewing, &arranging);
    actions.send(match *fit {
        FitCamera::Smoothly => PointCamera::Smoothly(area),
        FitCamera::AtOnce => PointCamera::AtOnce(area),
    });
}

/// The camera has widened for newcomers, so it closes in again when they are taken back, unless the user has moved it.
fn close_in_on_the_rest(
    change: On<SceneChanged>,
    document: Res<OpenDocument>,
    playback: Res<Playback>,
    viewing: Res<Viewing>,
    arranging: Res<Arranging>,
    camera: Res<CanvasCamera>,
    mut actions: Actions,
) {
    if change.before.setup.all_names().count() <= document.scene().setup.all_names().count() {
        return;
    }
    let fitted = whole_area(&change.before, playback.round(), &viewing, &arranging);
    if fitted.min.distance(camera.to.min) + fitted.max.distance(camera.to.max) < 1.0 {
        actions.send(FitCamera::Smoothly);
    }
}

/// Returns the area that shows the whole network, with room for the agents of later rounds and for those of the world
/// beside this one.
fn whole_area(scene: &Scene, round: u32, viewing: &Viewing, arranging: &Arranging) -> Rect {
    let network = scene.setup.drawn_network_at(round);
    if let Some(disguise) = Disguise::of(viewing, &network, scene.setup.rules.seed) {
        return frame_around(disguise.places);
    }
    let later = scene.setup.active_events().filter_map(|event| scene.placement.get(&event.edit.newcomer()?.name));
    let beside = viewing.shown_comparison().into_iter().flat_map(|other| other.places(&scene.placement));
    if scene.setup.has_radio() {
        return frame_around(scene.places().map(|(_, place)| place).chain(beside));
    }
    frame_around(arranging.places(&scene.placement, &network).into_iter().chain(later).chain(beside))
}
