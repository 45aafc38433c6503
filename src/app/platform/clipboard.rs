//! The system's clipboard.

use bevy::ecs::system::SystemParam;
use bevy::prelude::ResMut;
use bevy_egui::EguiClipboard;

/// Without a display there is none.
#[derive(SystemParam)]
pub struct Clipboard<'w>(Option<ResMut<'w, EguiClipboard>>);

impl Clipboard<'_> {
    pub fn text(&mut self) -> Option<String> {
        self.0.as_mut()?.get_text()
    }
}
