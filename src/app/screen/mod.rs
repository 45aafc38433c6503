//! Puts the features together: the frame's view, where each panel goes, the menus and the keys.

mod frame_view;
mod help;
mod keys;
mod layout;
mod menus;
mod offers;
mod panels;
mod presenter_bar;
mod side;
mod status;
mod title;

use bevy::prelude::*;

pub use title::WindowTitle;

pub fn plugin(app: &mut App) {
    app.add_plugins((
        keys::plugin,
        frame_view::plugin,
        layout::plugin,
        side::plugin,
        offers::plugin,
        help::plugin,
        title::plugin,
        status::plugin,
    ));
}
