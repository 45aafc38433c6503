//! Goes from a scene to the one that follows it, and back.

use std::sync::Arc;

use bevy::prelude::*;
use bevy_egui::egui::Ui;

use super::linking::OwnPage;
use super::open_file::OpenFile;
use super::reading::{ReadFile, Reading};
use super::requests::SceneOpened;
use crate::app::action::Actions;
use crate::app::document::{LoadedScene, OpenDocument, OpenScene, SceneSource};
use crate::app::platform::Workers;
use crate::app::platform::paths::{self, FileStamp};
use crate::app::playback::Playback;
use crate::app::present::{LeaveScript, ScriptAction, ScriptPlayer};
use crate::scene::{Course, CourseScene, Scene, SceneLink};
use crate::words::shorten;

pub fn plugin(app: &mut App) {
    app.init_resource::<Finished>()
        .init_resource::<CarriedCourse>()
        .add_observer(keep_course)
        .add_observer(leave)
        .add_observer(arrive);
}

/// The course of the interactive page that a scene was last opened from. It outlives that scene, so that edits of it
/// which are brought back still find the next.
#[derive(Resource, Default)]
pub(super) struct CarriedCourse(pub Option<Arc<Course>>);

/// Each scene that the user has paged to the end of, with the scene that came next. A page key leads back only into
/// these scenes, since the last page of an unfinished one would give its answers away.
#[derive(Resource, Default)]
struct Finished(Vec<(CourseScene, CourseScene)>);

pub(super) fn place_in_course(document: &OpenDocument, file: &OpenFile) -> Option<CourseScene> {
    let carried = document.carried.clone().map(CourseScene::Carried);
    file.path.clone().map(CourseScene::File).or(carried).or(document.builtin.map(CourseScene::Builtin))
}

fn keep_course(opened: On<SceneOpened>, page: Res<OwnPage>, mut course: ResMut<CarriedCourse>) {
    course.0 = match &opened.0 {
        SceneSource::Carried(part) => Some(part.course.clone()),
        SceneSource::Recovered { .. } | SceneSource::SetAside(_) => course.0.take().or_else(|| page.course.clone()),
        // The `next` of any other scene may by chance name one in that course.
        SceneSource::Nowhere | SceneSource::Builtin(_) | SceneSource::File(..) | SceneSource::Imported => {
            page.course.clone()
        }
    };
}

/// Lists the scenes inside the page that the program runs in, so that a reader who has strayed finds back to them.
pub fn own_course_items(ui: &mut Ui, page: &OwnPage, actions: &mut Actions) {
    let (Some(course), Some(address)) = (&page.course, &page.address) else { return };
    for (title, number) in course.titles().zip(1..) {
        if ui.button(shorten(title, 50)).clicked() {
            actions.send(ReadFile::Link(SceneLink::with_fields(address, &format!("part={number}"))));
        }
    }
    ui.separator();
}

/// A move from the open scene to its neighbour in the course.
#[derive(Clone)]
struct Passage {
    here: Option<CourseScene>,
    target: CourseScene,
    is_forward: bool,
    /// The page on which the user asked for it.
    from_page: Option<usize>,
}

/// The neighbour has been read, and is ready to open.
#[derive(Event)]
struct Arrive(Passage, LoadedScene);

fn open_page(player: &ScriptPlayer) -> Option<usize> {
    player.playing.as_ref().map(|playing| playing.page())
}

fn leave(
    request: On<LeaveScript>,
    (finished, course): (Res<Finished>, Res<CarriedCourse>),
    (document, file, player): (Res<OpenDocument>, Res<OpenFile>, Res<ScriptPlayer>),
    mut reading: ResMut<Reading>,
    workers: Res<Workers>,
    mut actions: Actions,
) {
    let here = place_in_course(&document, &file);
    let target = if request.is_forward {
        let Some(name) = document.next_scene() else { return };
        match CourseScene::named(name, file.path.as_deref(), course.0.as_ref()) {
            Ok(next) => next,
            Err(error) => return actions.report(&error),
        }
    } else {
        let came_from = finished.0.iter().rfind(|(_, to)| Some(to) == here.as_ref());
        let Some((from, _)) = came_from else { return actions.send(ScriptAction::ShowPage(1)) };
        from.clone()
    };
    let passage =
        Passage { here, target: target.clone(), is_forward: request.is_forward, from_page: open_page(&player) };
    match target {
        CourseScene::Builtin(name) => match LoadedScene::builtin(name) {
            Ok(loaded) => actions.send(Arrive(passage, loaded)),
            Err(error) => actions.report(&error),
        },
        // A presenter who presses the key again must not make the reading begin anew.
        CourseScene::File(_) | CourseScene::Carried(_) if reading.is_under_way() => {}
        CourseScene::File(path) => reading.start(&workers, async move |progress| {
            let source = SceneSource::File(paths::absolute(&path)?, FileStamp::of(&path));
            let mut loaded = LoadedScene::new(Scene::read(&path)?, source);
            // In a course, a lesson begins with its first page, wherever it was left.
            if loaded.scene.lesson {
                loaded.bookmark = None;
            }
            Ok(Arrive(passage, loaded.prepared(progress).await))
        }),
        CourseScene::Carried(part) => reading.start(&workers, async move |progress| {
            Ok(Arrive(passage, LoadedScene::of_part(part)?.prepared(progress).await))
        }),
    }
}

fn arrive(
    arrival: On<Arrive>,
    mut finished: ResMut<Finished>,
    mut document: ResMut<OpenDocument>,
    player: Res<ScriptPlayer>,
    playback: Res<Playback>,
    mut actions: Actions,
) {
    let Arrive(passage, loaded) = &*arrival;
    let Passage { here, target, is_forward, from_page } = passage.clone();
    // The user has turned to another page while the scene was being read.
    if open_page(&player) != from_page {
        return;
    }
    if is_forward {
        finished.0.extend(here.map(|here| (here, target)));
    }
    // Edits are put aside, so that no question about unsaved work blocks a presenter's remote control.
    let edits = player.own_work(&document, playback.round());
    if edits.is_some() {
        document.mark_safe_to_leave();
    }
    actions.send(OpenScene(loaded.clone()));
    // Sent second, since opening a scene clears the notices.
    if let Some(edits) = edits {
        actions.send(edits);
    }
    if let (false, Some(Ok(show))) = (is_forward, &loaded.show) {
        actions.send(ScriptAction::ShowLastPageOf(show.clone()));
    }
}
