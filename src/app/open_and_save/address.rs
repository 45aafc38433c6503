//! Keeps a page's address in step with the built-in scene and the lesson's page, so that a reload comes back to them.

use bevy::prelude::*;

use super::open_file::OpenFile;
use crate::app::document::OpenDocument;
use crate::app::frame::{FrameSet, WindowFrame};
use crate::app::platform::{own_address, set_own_address};
use crate::app::present::ScriptPlayer;
use crate::scene::SceneLink;

pub fn plugin(app: &mut App) {
    app.add_systems(WindowFrame, follow_the_scene.in_set(FrameSet::Finish));
}

#[derive(Clone, Copy, PartialEq)]
struct Place {
    builtin: Option<&'static str>,
    page: Option<usize>,
}

fn follow_the_scene(
    document: Res<OpenDocument>,
    file: Res<OpenFile>,
    player: Res<ScriptPlayer>,
    mut last: Local<Option<Place>>,
) {
    let lesson = player.playing.as_ref().filter(|_| player.is_teaching());
    let place = Place { builtin: document.builtin.filter(|_| file.path.is_none()), page: lesson.map(|it| it.page()) };
    // At first the address is ahead of the scene, which is still being read.
    let has_moved = last.replace(place).is_some_and(|before| before != place);
    if has_moved
        && let Some(address) = own_address()
        && let Some(moved) = SceneLink::moved_to(&address, place.builtin, place.page)
    {
        set_own_address(&moved);
    }
}
