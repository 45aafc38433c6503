//! Opening, saving, importing, autosave and recovery, so that no work is lost on the way.
//!
//! Opening goes this way: `reading` reads the file and sends `OpenScene`; `safeguard` makes an `Attempt` of that, asks
//! its questions, and sends `Approved`; `opening` then has the document replaced. Saving, exporting and quitting join
//! at `Attempt`, the first two by way of `asking` for a path.
//!
//! Whatever is written of the open scene is made by `as_left`, with a bookmark that `opening` goes back to.

mod as_left;
mod asking;
mod course;
mod import;
mod linking;
mod missing_program;
mod open_file;
mod opening;
mod path_dialog;
mod question;
mod quitting;
mod reading;
mod requests;
mod safeguard;
mod saving;
mod unsaved;

use bevy::prelude::*;

pub use as_left::OpenWork;
pub use course::own_course_items;
pub use linking::{CarryCourse, OpenAddress, OwnPage, WithdrawCopy, link_code};
pub use open_file::{KeepOwnChanges, OpenFile};
pub use quitting::{HasQuit, QuitUnasked};
pub use reading::{Loaded, OpenLoaded, PasteTable, ReadFile, Reading, show_progress};
pub use unsaved::{
    Abandoned, AbandonedWork, DiscardAbandoned, OfferNewestWork, PutOffAbandoned, SetAsideWork, WorkToBringBack,
};
#[cfg(test)]
pub use {
    path_dialog::PathDialog,
    question::Question,
    requests::{Loss, PathChosen, Purpose},
};

pub fn plugin(app: &mut App) {
    app.add_plugins((
        open_file::plugin,
        unsaved::plugin,
        reading::plugin,
        linking::plugin,
        course::plugin,
        asking::plugin,
        safeguard::plugin,
        opening::plugin,
        saving::plugin,
        quitting::plugin,
    ));
}
