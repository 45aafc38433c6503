//! Who had the keyboard when the last frame ended, since egui lets go of the focus before Esc or Enter is seen.

use bevy::prelude::*;
use bevy_egui::egui::{Event, Id, Key, Popup};

use crate::app::frame::{Egui, FrameSet, WindowFrame};

pub fn plugin(app: &mut App) {
    app.init_resource::<LastFocus>().add_systems(WindowFrame, remember.in_set(FrameSet::Finish));
}

#[derive(Resource, Default)]
pub struct LastFocus {
    pub on_text_field: bool,
    pub on_any_control: bool,
    pub in_popup: bool,
    control: Option<Id>,
}

/// Whoever presses Enter with Shift or Alt expects a new line, and types on.
fn asks_for_new_line(event: &Event) -> bool {
    matches!(event, Event::Key { key: Key::Enter, pressed: true, modifiers, .. } if modifiers.shift || modifiers.alt)
}

fn remember(egui: Res<Egui>, mut focus: ResMut<LastFocus>) {
    // A field of one line gives up the focus at any Enter, and the letters that follow would be shortcuts.
    if let (true, Some(field)) = (focus.on_text_field, focus.control)
        && egui.memory(|memory| memory.focused().is_none())
        && egui.input(|input| input.events.iter().any(asks_for_new_line))
    {
        egui.memory_mut(|memory| memory.request_focus(field));
    }
    *focus = LastFocus {
        control: egui.memory(|memory| memory.focused()),
        on_text_field: egui.text_edit_focused(),
        on_any_control: egui.memory(|memory| memory.focused().is_some()),
        in_popup: Popup::is_any_open(&egui),
    };
}
