//! Which part of the scene is in view.

use std::collections::HashSet;

use bevy::prelude::*;
use emath::{Pos2, Rect, Vec2};

use crate::app::action::Actions;
use crate::app::command::Command;
use crate::app::document::{AgentsAdded, OpenDocument};
use crate::app::frame::{Egui, FrameSet, WindowFrame};
use crate::app::platform::Clock;
use crate::app::viewing::Viewing;
use crate::picture::CameraTween;
use crate::protocol::Name;
use crate::scene::Framing;
use crate::view::ViewChange;

const ZOOM_STEP: f32 = 1.4;

pub fn plugin(app: &mut App) {
    app.insert_resource(CanvasCamera(CameraTween::still(Rect::ZERO)))
        .add_observer(point_camera)
        .add_observer(move_camera)
        .add_observer(run_command)
        .add_observer(bring_newcomers_into_view)
        .add_systems(WindowFrame, redraw_while_moving.in_set(FrameSet::Finish));
}

/// The camera, which may still be on its way to the view's framing.
#[derive(Resource, Deref)]
pub struct CanvasCamera(CameraTween);

/// Moves the camera to this area of the scene, and makes that the view's framing. A [`ViewChange::Camera`] alone does
/// not move it, since that does not say whether to glide.
#[derive(Event, Clone, Copy)]
pub enum PointCamera {
    Smoothly(Rect),
    AtOnce(Rect),
}

/// Places and distances are the scene's, not the screen's.
#[derive(Event, Clone, Copy)]
pub enum MoveCamera {
    Zoom {
        factor: f32,
        about: Pos2,
    },
    /// Drags the scene along.
    Pan(Vec2),
}

/// Shows the whole network. `arranging` observes this, since it knows where the agents stand.
#[derive(Event, Clone, Copy)]
pub enum FitCamera {
    Smoothly,
    AtOnce,
}

fn point_camera(
    request: On<PointCamera>,
    mut camera: ResMut<CanvasCamera>,
    viewing: Res<Viewing>,
    clock: Res<Clock>,
    mut actions: Actions,
) {
    match *request {
        PointCamera::Smoothly(area) => camera.0.turn_to(area, clock.now),
        PointCamera::AtOnce(area) => camera.0 = CameraTween::still(area),
    }
    actions.send(ViewChange::Camera(Framing::of_area(camera.to, viewing.hides_truth())));
}

fn move_camera(movement: On<MoveCamera>, camera: Res<CanvasCamera>, clock: Res<Clock>, mut actions: Actions) {
    let area = camera.at(clock.now);
    actions.send(PointCamera::AtOnce(match *movement {
        MoveCamera::Zoom { factor, about } => zoomed(area, factor, about),
        MoveCamera::Pan(by) => area.translate(-by),
    }));
}

/// The place `about` stays where it is on the screen.
fn zoomed(area: Rect, factor: f32, about: Pos2) -> Rect {
    let width = area.width().max(1.0);
    let shrink = (width / factor).clamp(width.min(60.0), width.max(4e6)) / width;
    Rect::from_min_max(about + (area.min - about) * shrink, about + (area.max - about) * shrink)
}

fn run_command(command: On<Command>, camera: Res<CanvasCamera>, mut actions: Actions) {
    let about = camera.to.center();
    match *command {
        Command::Fit => actions.send(FitCamera::Smoothly),
        Command::ZoomIn => actions.send(MoveCamera::Zoom { factor: ZOOM_STEP, about }),
        Command::ZoomOut => actions.send(MoveCamera::Zoom { factor: 1.0 / ZOOM_STEP, about }),
        _ => {}
    }
}

fn bring_newcomers_into_view(
    added: On<AgentsAdded>,
    document: Res<OpenDocument>,
    camera: Res<CanvasCamera>,
    mut actions: Actions,
) {
    let added: HashSet<&Name> = added.0.iter().collect();
    let mut places = document.scene().places().filter(|(name, _)| added.contains(name));
    if places.any(|(_, place)| !camera.to.shrink(40.0).contains(place)) {
        actions.send(FitCamera::Smoothly);
    }
}

fn redraw_while_moving(camera: Res<CanvasCamera>, clock: Res<Clock>, egui: Res<Egui>) {
    if camera.is_moving(clock.now) {
        egui.request_repaint();
    }
}
