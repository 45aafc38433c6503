//! Keeps a page's address true to the open scene and the lesson's page, so that a reload or a copy of it leads there.

use std::sync::Arc;

use bevy::prelude::*;

use super::own_page::OwnPage;
use super::reading::{ReadFile, Reading};
use super::requests::{Approved, Pending};
use crate::app::action::Actions;
use crate::app::dialog::OpenDialog;
use crate::app::document::SceneSource;
use crate::app::frame::{FrameSet, WindowFrame};
use crate::app::platform::set_own_address;
use crate::app::present::ScriptPlayer;
use crate::app::workspace::Workspace;
use crate::scene::{Course, SceneLink};

pub fn plugin(app: &mut App) {
    app.init_resource::<TrueAddress>()
        .add_observer(keep_course)
        .add_observer(open)
        .add_observer(note_opened_scene)
        .add_systems(WindowFrame, correct_address.in_set(FrameSet::Finish));
}

/// The page holds this course, as JSON. It says so before it sends its first address.
#[derive(Event)]
pub struct CarryCourse(pub String);

/// The browser has gone to this address of the page.
#[derive(Event)]
pub struct OpenAddress(pub String);

#[derive(Resource, Default)]
struct TrueAddress {
    /// The address that leads to the open scene. There is none on the desktop, nor while the page's first address has
    /// yet to open its scene.
    address: Option<String>,
    /// The lesson's page that the address was last corrected for. None stands for a scene that has just been opened.
    corrected_for: Option<Option<usize>>,
}

fn keep_course(carried: On<CarryCourse>, mut page: ResMut<OwnPage>, mut actions: Actions) {
    match Course::parse(&carried.0) {
        Ok(course) => page.course = Some(Arc::new(course)),
        Err(error) => actions.report(&error),
    }
}

fn open(
    arrival: On<OpenAddress>,
    mut page: ResMut<OwnPage>,
    mut truth: ResMut<TrueAddress>,
    mut workspace: ResMut<Workspace>,
    mut actions: Actions,
) {
    let address = &arrival.0;
    page.address = Some(address.clone());
    workspace.is_embedded = SceneLink::asks_for_embedding(address);
    // Until another scene has opened, only whether the view is embedded has changed.
    truth.address = truth.address.take().map(|old| SceneLink::with_fields(address, &SceneLink::fields_of(&old)));
    if page.course.is_some() {
        actions.send(ReadFile::Link(SceneLink::within_course(address)));
    } else if SceneLink::has_fields_of_one(address) {
        actions.send(ReadFile::Link(address.clone()));
    } else {
        truth.address.get_or_insert_with(|| address.clone());
    }
}

fn note_opened_scene(
    approved: On<Approved>,
    page: Res<OwnPage>,
    workspace: Res<Workspace>,
    mut truth: ResMut<TrueAddress>,
) {
    let (Pending::Open(loaded), Some(own)) = (&approved.0, &page.address) else { return };
    let fields = match (&loaded.link, &loaded.source) {
        (Some(link), _) => SceneLink::fields_of(link),
        (None, SceneSource::Builtin(name)) => format!("scene={name}"),
        (None, SceneSource::Carried(part)) if page.carries(part) => format!("part={}", part.number()),
        // An embedded view offers only work that was done in it, and would come back empty without its scene.
        (None, SceneSource::Recovered { .. } | SceneSource::SetAside(_)) if workspace.is_embedded => return,
        (None, _) => String::new(),
    };
    *truth = TrueAddress { address: Some(SceneLink::with_fields(own, &fields)), corrected_for: None };
}

fn correct_address(
    mut page: ResMut<OwnPage>,
    mut truth: ResMut<TrueAddress>,
    player: Res<ScriptPlayer>,
    reading: Res<Reading>,
    dialog: Res<OpenDialog>,
) {
    // A new address is ahead of its scene while that is being read, or while the user is asked about unsaved work.
    if reading.is_under_way() || dialog.is_open() {
        return;
    }
    let TrueAddress { address: Some(address), corrected_for } = &mut *truth else { return };
    let open_page = player.playing.as_ref().filter(|_| player.is_teaching()).map(|lesson| lesson.page());
    if corrected_for.replace(open_page) != Some(open_page) {
        *address = SceneLink::turned_to(address, open_page);
    }
    if page.address.as_ref() != Some(address) {
        set_own_address(address);
        page.address = Some(address.clone());
    }
}
