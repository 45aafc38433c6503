//! Puts the features together: the composed frame, where each panel goes, the menus and the keys.

mod centre;
mod composing;
mod description_dialog;
mod framed;
mod help;
mod instruction;
mod keys;
mod layout;
mod menus;
mod narration;
mod offers;
mod panels;
mod presenter_bar;
mod side;
mod status;
mod title;

use bevy::prelude::*;

pub use layout::draw_for_lecturer;
#[cfg(test)]
pub use narration::Announcement;
#[cfg(test)]
pub use presenter_bar::HEIGHT as PRESENTER_BAR_HEIGHT;
pub use title::WindowTitle;

pub fn plugin(app: &mut App) {
    app.add_plugins((
        keys::plugin,
        composing::plugin,
        layout::plugin,
        side::plugin,
        offers::plugin,
        instruction::plugin,
        framed::plugin,
        help::plugin,
        description_dialog::plugin,
        narration::plugin,
        title::plugin,
        status::plugin,
    ));
}
