//! The playhead, the engine's work in the background, and the plot.

mod earlier_run;
mod engine;
mod playhead;
pub mod timeline;
mod transport;
pub mod transport_bar;

use bevy::prelude::*;

use crate::app::viewing::Viewing;
use crate::scene::Extra;
use crate::simulation::{horizon, is_slow_to_look_ahead};
use crate::view::ViewChange;

pub use earlier_run::EarlierRun;
pub use engine::Engine;
pub use playhead::Playback;
pub use transport::{PlayheadTaken, Transport};

use super::action::Actions;
use super::document::{OpenDocument, SceneChanged};
use super::frame::{Egui, FrameSet, WindowFrame};
use super::platform::{Clock, Workers};
use super::scene_state::InitSceneResource;

pub fn plugin(app: &mut App) {
    app.init_scene_resource::<Playback>()
        .init_scene_resource::<Engine>()
        .init_scene_resource::<EarlierRun>()
        .add_plugins((transport::plugin, timeline::plugin))
        .add_observer(follow_change)
        .add_systems(
            WindowFrame,
            (
                stop_after_failure.in_set(FrameSet::Collect),
                (advance_playhead, drive_engine, plot_ahead).chain().in_set(FrameSet::Play),
                redraw_while_moving.in_set(FrameSet::Finish),
            ),
        );
}

fn stop_after_failure(engine: Res<Engine>, mut actions: Actions) {
    if engine.take_failure() {
        actions.send(Transport::TakeOver);
    }
}

fn advance_playhead(mut playback: ResMut<Playback>, clock: Res<Clock>) {
    playback.advance(clock.elapsed);
}

/// Asks the engine for the playhead's round of the present scene.
fn drive_engine(
    mut playback: ResMut<Playback>,
    mut engine: ResMut<Engine>,
    document: Res<OpenDocument>,
    viewing: Res<Viewing>,
    workers: Res<Workers>,
) {
    let scene = document.scene();
    playback.stretch(&scene.setup, &engine.history);
    let looks_ahead =
        !is_slow_to_look_ahead(scene.setup.start.len()) || viewing.shows_alone_or_as_detail(Extra::Milestones);
    let last_round = if looks_ahead { horizon(&scene.setup, playback.span) } else { playback.span };
    engine.drive(scene, playback.seek_target(last_round), &workers);
    playback.follow(engine.round);
}

/// Unless a script decides otherwise, the plot shows the whole run, as far as its axis goes.
fn plot_ahead(playback: Res<Playback>, viewing: Res<Viewing>, mut actions: Actions) {
    if playback.script_end.is_none() && viewing.plot_ahead != Some(playback.span) {
        actions.send(ViewChange::PlotAhead(Some(playback.span)));
    }
}

/// The engine starts at once, so that play holds at the round of the change until that shows.
fn follow_change(
    change: On<SceneChanged>,
    engine: Res<Engine>,
    mut earlier: ResMut<EarlierRun>,
    mut commands: Commands,
) {
    earlier.follow(&change, &engine);
    commands.run_system_cached(drive_engine);
}

fn redraw_while_moving(playback: Res<Playback>, egui: Res<Egui>) {
    if playback.is_moving() {
        egui.request_repaint();
    }
}
