//! Who had the keyboard when the last frame ended, since egui lets go of the focus before Esc or Enter is seen.

use bevy::prelude::*;
use bevy_egui::egui::Popup;

use crate::app::frame::{Egui, FrameSet, WindowFrame};

pub fn plugin(app: &mut App) {
    app.init_resource::<LastFocus>().add_systems(WindowFrame, remember.in_set(FrameSet::Finish));
}

#[derive(Resource, Default)]
pub struct LastFocus {
    pub on_text_field: bool,
    pub on_any_control: bool,
    pub in_popup: bool,
}

fn remember(egui: Res<Egui>, mut focus: ResMut<LastFocus>) {
    *focus = LastFocus {
        on_text_field: egui.text_edit_focused(),
        on_any_control: egui.memory(|memory| memory.focused().is_some()),
        in_popup: Popup::is_any_open(&egui),
    };
}
