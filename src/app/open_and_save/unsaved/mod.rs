//! Work that is in no file of the user's: the copies that outlast a crash, and what waits to be brought back.

mod autosave;
mod recovery;
mod recovery_text;
mod set_aside;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{Button, Ui};

pub(super) use autosave::{Autosave, FileChange};
pub use recovery::{Abandoned, AbandonedWork, DiscardAbandoned, OfferNewestWork, PutOffAbandoned};
pub use set_aside::SetAsideWork;

use crate::app::action::Actions;
use crate::app::notices::WayBack;
use crate::app::ui::buttons::menu;

pub fn plugin(app: &mut App) {
    app.add_plugins((set_aside::plugin, autosave::plugin, recovery::plugin));
}

#[derive(SystemParam)]
pub struct WorkToBringBack<'w> {
    set_aside: Res<'w, SetAsideWork>,
    abandoned: Res<'w, AbandonedWork>,
}

impl WorkToBringBack<'_> {
    /// Lists it all, newest first. Nothing shows while there is none.
    pub fn show_menu(&self, ui: &mut Ui, actions: &mut Actions) {
        let mut entries = Vec::new();
        for work in self.set_aside.iter().rev() {
            entries.push((work.label.clone(), WayBack::BringBack(work.key)));
        }
        for work in self.abandoned.iter().rev() {
            entries.push((work.name_and_age(), WayBack::Recover(work.key)));
        }
        for work in self.abandoned.discarded.iter().rev() {
            entries.push((format!("{}, discarded", work.name), WayBack::Recover(work.key)));
        }
        if entries.is_empty() {
            return;
        }
        // A list too wide for either side of its menu would open under the pointer, and take the click.
        let (screen, parent) = (ui.ctx().content_rect(), ui.max_rect());
        let room = (screen.right() - parent.right()).max(parent.left() - screen.left());
        menu(ui, "Bring back", |ui| {
            ui.set_max_width((room - 36.0).clamp(90.0, 440.0));
            for (label, way_back) in entries {
                if ui.add(Button::new(label).wrap()).clicked() {
                    actions.send(way_back);
                }
            }
        });
    }
}
