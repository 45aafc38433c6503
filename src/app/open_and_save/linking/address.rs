//! Keeps a page's address true to the open scene and the lesson's page, so that a reload or a copy of it leads there.

use std::sync::Arc;

use bevy::prelude::*;

use super::own_page::OwnPage;
use crate::app::action::Actions;
use crate::app::authoring::ScriptEdited;
use crate::app::dialog::OpenDialog;
use crate::app::document::{LoadedScene, SceneSource};
use crate::app::frame::{FrameSet, WindowFrame};
use crate::app::open_and_save::reading::{ReadFile, Reading};
use crate::app::open_and_save::requests::{Approved, Pending};
use crate::app::platform::set_own_address;
use crate::app::present::ScriptPlayer;
use crate::app::workspace::Workspace;
use crate::scene::{Course, SceneLink};

pub fn plugin(app: &mut App) {
    app.init_resource::<TrueAddress>()
        .add_observer(keep_own_course)
        .add_observer(open)
        .add_observer(note_opened_scene)
        .add_observer(note_edited_script)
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
    /// Whether the address is still that of an earlier scene, to which the open lesson's pages do not belong.
    is_of_earlier_scene: bool,
}

impl TrueAddress {
    /// Notes that no address leads to the open scene. An embedded view keeps the one that it has, since it has no menu,
    /// and a reload would leave its reader with no way back to the lesson.
    fn lose_scene(&mut self, own_address: &str) {
        if SceneLink::asks_for_embedding(own_address) {
            self.is_of_earlier_scene = true;
        } else {
            self.name_scene(own_address, "");
        }
    }

    fn name_scene(&mut self, own_address: &str, fields: &str) {
        self.address = Some(SceneLink::with_fields(own_address, fields));
        self.is_of_earlier_scene = false;
    }
}

fn keep_own_course(carried: On<CarryCourse>, mut page: ResMut<OwnPage>, mut actions: Actions) {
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
    } else if SceneLink::says_what_to_open(address) {
        actions.send(ReadFile::Link(address.clone()));
    } else {
        truth.address.get_or_insert_with(|| address.clone());
    }
}

/// Returns the fields of an address that opens this scene without the user's edits, if there is such an address.
fn fields_for(loaded: &LoadedScene, page: &OwnPage) -> Option<String> {
    match (&loaded.link, &loaded.source) {
        (Some(link), _) => Some(SceneLink::fields_of(link)),
        (None, SceneSource::Builtin(name)) => Some(format!("scene={name}")),
        (None, SceneSource::Carried(part)) if page.carries(part) => Some(format!("part={}", part.number())),
        (None, SceneSource::Recovered { .. } | SceneSource::SetAside(_)) => {
            let lesson = loaded.show.as_ref()?.as_ref().ok()?;
            Some(format!("scene={}", lesson.builtin_name()?))
        }
        (None, _) => None,
    }
}

fn note_opened_scene(approved: On<Approved>, page: Res<OwnPage>, mut truth: ResMut<TrueAddress>) {
    let (Pending::Open(loaded), Some(own_address)) = (&approved.0, &page.address) else { return };
    match fields_for(loaded, &page) {
        Some(fields) => truth.name_scene(own_address, &fields),
        None => truth.lose_scene(own_address),
    }
}

/// A lesson whose pages the user has changed is no longer the one that the address leads to.
fn note_edited_script(_: On<ScriptEdited>, page: Res<OwnPage>, mut truth: ResMut<TrueAddress>) {
    if let Some(own_address) = &page.address {
        truth.lose_scene(own_address);
    }
}

fn correct_address(
    mut own_page: ResMut<OwnPage>,
    mut truth: ResMut<TrueAddress>,
    player: Res<ScriptPlayer>,
    reading: Res<Reading>,
    dialog: Res<OpenDialog>,
) {
    // A new address is ahead of its scene while that is being read, or while the user is asked about unsaved work.
    if reading.is_under_way() || dialog.is_open() {
        return;
    }
    let TrueAddress { address: Some(address), is_of_earlier_scene } = &mut *truth else { return };
    if !*is_of_earlier_scene {
        let lesson_page = player.playing.as_ref().filter(|_| player.is_teaching()).map(|lesson| lesson.page());
        *address = SceneLink::turned_to(address, lesson_page);
    }
    if own_page.address.as_ref() != Some(address) {
        set_own_address(address);
        own_page.address = Some(address.clone());
    }
}
