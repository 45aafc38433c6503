//! Changing a script without leaving the window: as steps in time in the editor, or as the pages of a lesson.

pub mod attaching;
mod attachment_form;
mod editor;
pub mod editor_panel;
pub mod lesson_panel;
mod open_script;
mod preview;
mod puzzle_form;
mod question_form;
mod step_form;
mod step_list;
mod step_words;
mod strip;
mod strip_keys;
mod strip_picture;
mod writer;

use bevy::prelude::*;

#[cfg(test)]
pub use editor::Editor;
pub use editor::EditorAction;
#[cfg(feature = "bench")]
pub use open_script::ChangeScript;
pub use open_script::{OpenScript, ScriptEdited};
pub use strip::StripState;
pub use writer::Writer;

pub fn plugin(app: &mut App) {
    app.add_plugins((
        open_script::plugin,
        editor::plugin,
        attaching::plugin,
        preview::plugin,
        strip::plugin,
        writer::plugin,
    ));
}
