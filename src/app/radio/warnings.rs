//! Tells of measured hints that a radio leaves out, and stops a run before a round whose links would pass the limit.

use bevy::prelude::*;

use crate::app::action::Actions;
use crate::app::cached::Cached;
use crate::app::document::OpenDocument;
use crate::app::frame::{FrameSet, WindowFrame};
use crate::app::platform::Workers;
use crate::app::playback::{Playback, Transport};
use crate::app::scene_state::InitSceneResource;
use crate::scene::{Revision, TooManyLinks};

pub fn plugin(app: &mut App) {
    app.init_scene_resource::<CheckedRounds>()
        .init_scene_resource::<HintsLeftOut>()
        .add_systems(WindowFrame, (tell_of_hints_left_out, stop_at_the_limit).chain().in_set(FrameSet::Finish));
}

#[derive(Resource, Default)]
struct HintsLeftOut {
    warning: Cached<Revision, Option<String>>,
    /// The warning is given again only when it changes.
    told: Option<String>,
}

fn tell_of_hints_left_out(
    mut left_out: ResMut<HintsLeftOut>,
    document: Res<OpenDocument>,
    workers: Res<Workers>,
    mut actions: Actions,
) {
    let scene = document.scene().clone();
    if !scene.setup.has_radio() || scene.setup.rules.measurements.is_none() {
        left_out.told = None;
        return;
    }
    let count = async move |_: &_| scene.setup.warning_of_hints_out_of_range();
    if let Some(warning) = left_out.warning.get(document.revision(), false, &workers, count)
        && *warning != left_out.told
    {
        left_out.told.clone_from(&warning);
        if let Some(warning) = &*warning {
            actions.warn(warning.clone());
        }
    }
}

/// The check of one state of the scene, up to one round.
#[derive(Resource, Default)]
struct CheckedRounds(Cached<(Revision, u32), Result<(), TooManyLinks>>);

fn stop_at_the_limit(
    mut checked: ResMut<CheckedRounds>,
    document: Res<OpenDocument>,
    playback: Res<Playback>,
    workers: Res<Workers>,
    mut told: Local<Option<Revision>>,
    mut actions: Actions,
) {
    let scene = document.scene().clone();
    if !scene.setup.may_pass_link_limit() {
        return;
    }
    let last_round = playback.span;
    let check = async move |_: &_| scene.setup.check_link_limit(0..=last_round).await;
    let outcome = checked.0.get((document.revision(), last_round), false, &workers, check);
    let Some(&Err(too_many)) = outcome.as_deref() else { return };
    // No round lies before round 0, so there the playhead can only be held.
    let last_possible = too_many.round.saturating_sub(1);
    let is_past = playback.round() > last_possible;
    if is_past {
        actions.send(Transport::TakeOver);
        actions.send(Transport::Seek(last_possible));
    }
    if is_past || *told != Some(document.revision()) {
        *told = Some(document.revision());
        actions.report(&too_many.into());
    }
}
