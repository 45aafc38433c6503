//! The window's view. Features read it, and change it by sending a [`ViewChange`], which the recorder hears too.

use bevy::ecs::event::GlobalTrigger;
use bevy::prelude::*;
use emath::Rect;

use super::action::Actions;
use super::document::{OpenDocument, SWAPPING_STEP, SceneChanged};
use super::scene_state::InitSceneResource;
use super::settings::Settings;
use crate::network::Network;
use crate::protocol::Name;
use crate::scene::{Extra, Framing, Measure, Scene};
use crate::view::{Ghost, View, ViewChange};

pub fn plugin(app: &mut App) {
    app.init_scene_resource::<Viewing>().add_observer(apply).add_observer(follow_change);
}

#[derive(Resource, Deref)]
pub struct Viewing(View);

impl FromWorld for Viewing {
    fn from_world(world: &mut World) -> Self {
        Self(first_view(world.resource()))
    }
}

/// Returns the view with which a scene opens. Its plot is as the user last asked for it.
pub fn first_view(settings: &Settings) -> View {
    let measure = if settings.plots_error { Measure::Error } else { Measure::WrongOpinions };
    View::default()
        .with([ViewChange::PlotOf(measure), ViewChange::switch(Extra::Milestones, settings.plots_milestones)])
}

impl Event for ViewChange {
    type Trigger<'a> = GlobalTrigger;
}

impl Viewing {
    /// Returns the selected agent, if it is legitimate, or else the one that hears most.
    pub fn legitimate_of_choice(&self, network: &Network) -> Option<Name> {
        let selected = self.selection.observer(network).filter(|&agent| network.is_legitimate(agent));
        let agent = selected.or_else(|| network.legitimate().max_by_key(|&agent| network.senders(agent).count()))?;
        Some(network.name(agent).clone())
    }

    /// Returns the view for a lesson's page, or for a video that plays the run. Its curves grow with the playhead.
    pub fn for_playing(&self, scene: &Scene) -> View {
        let mut view = self.0.clone().with([ViewChange::PlotAhead(None), ViewChange::PinnedRuns(None)]);
        // A slide has other proportions than the canvas, so only a close-up is worth keeping.
        let is_close_up = match view.framing {
            Framing::Area(from, to) => {
                let mut places = scene.places().map(|(_, place)| place);
                !places.all(|at| Rect::from_two_pos(from.into(), to.into()).contains(at))
            }
            Framing::On(_) => true,
            Framing::Fit | Framing::HiddenArea(..) => false,
        };
        if !is_close_up {
            view.apply(ViewChange::Camera(Framing::Fit));
        }
        view
    }
}

impl Actions<'_, '_> {
    pub fn change_view(&mut self, changes: impl IntoIterator<Item = ViewChange>) {
        for change in changes {
            self.send(change);
        }
    }
}

fn apply(change: On<ViewChange>, mut viewing: ResMut<Viewing>) {
    viewing.0.apply(change.event().clone());
}

fn follow_change(change: On<SceneChanged>, viewing: Res<Viewing>, document: Res<OpenDocument>, mut actions: Actions) {
    if let Some((old, new)) = &change.renamed {
        return actions.change_view(viewing.changes_after_renaming(old, new));
    }
    actions.change_view(viewing.changes_after(&change.before, document.scene()));
    // The two worlds swap roles, and they swap back when that is undone.
    let is_swapping = [document.undo_name(), document.redo_name()].contains(&Some(SWAPPING_STEP));
    if let Some(beside) = viewing.beside.as_ref().filter(|beside| {
        is_swapping && beside.world.has_same_run(document.scene()) && !beside.world.has_same_run(&change.before)
    }) {
        actions.send(ViewChange::Beside(Some(beside.swapped(&change.before, document.scene()))));
    }
    // The ghost is the run before the last change, and a drag of a slider keeps the ghost from before the drag. An
    // unchanged ghost is sent too, since a recording would otherwise get a new one.
    let ghost = if change.starts_another_run { Some(Ghost(change.before.clone())) } else { viewing.ghost.clone() };
    // Once the change is undone, there is nothing left for its ghost to differ from.
    actions.send(ViewChange::Ghost(ghost.filter(|ghost| !ghost.0.has_same_run(document.scene()))));
}
