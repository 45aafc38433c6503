//! The text of the title bar.

use bevy::prelude::*;

use crate::app::frame::{FrameSet, WindowFrame};
use crate::app::open_and_save::{OpenWork, SetAsideWork};
use crate::app::viewing::Viewing;
use crate::files::file_name;
use crate::picture::text::plain;
use crate::words::shorten;

pub fn plugin(app: &mut App) {
    app.init_resource::<WindowTitle>().add_systems(WindowFrame, update_title.in_set(FrameSet::Finish));
}

#[derive(Resource, Default)]
pub struct WindowTitle(pub String);

pub fn update_title(
    mut title: ResMut<WindowTitle>,
    work: OpenWork,
    viewing: Res<Viewing>,
    set_aside: Res<SetAsideWork>,
) {
    let name = match (&work.file.path, work.document.scene().title.trim()) {
        // A scene's name may tell who the liar is.
        _ if viewing.hides_truth() => "Who is lying?".into(),
        (Some(path), _) => file_name(path),
        (None, "") => "Untitled".into(),
        (None, title) => plain(title),
    };
    let has_unsaved_work = work.is_unsaved() || set_aside.of_open_script(&work.player).is_some();
    title.0 = format!("{}{} - trustscope", if has_unsaved_work { "*" } else { "" }, shorten(&name, 80));
}
