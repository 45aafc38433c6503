//! Work that is in no file of the user's: the copies that outlast a crash, and what waits to be brought back.

mod autosave;
mod recovery;
mod recovery_text;
mod set_aside;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{Button, Context, Ui, vec2};

pub(super) use autosave::{Autosave, FileChange};
pub use recovery::{Abandoned, AbandonedWork, DiscardAbandoned, OfferNewestWork, PutOffAbandoned};
pub use set_aside::SetAsideWork;

use crate::app::action::Actions;
use crate::app::dialog::{Dialog, DialogState};
use crate::app::notices::WayBack;
use crate::app::platform::Workers;
use crate::app::ui::modal::modal_with_buttons;

pub fn plugin(app: &mut App) {
    app.add_plugins((set_aside::plugin, autosave::plugin, recovery::plugin));
}

#[derive(SystemParam)]
pub struct WorkToBringBack<'w> {
    set_aside: Res<'w, SetAsideWork>,
    abandoned: Res<'w, AbandonedWork>,
}

impl WorkToBringBack<'_> {
    /// Shows the entry of a menu that lists it all, newest first. Nothing shows while there is none.
    pub fn show_entry(&self, ui: &mut Ui, actions: &mut Actions) {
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
        if !entries.is_empty() && ui.button("Bring back…").clicked() {
            actions.open_dialog(BringBackDialog(entries));
        }
    }
}

/// A menu would have no room for these labels on a phone.
struct BringBackDialog(Vec<(String, WayBack)>);

impl Dialog for BringBackDialog {
    fn show(&mut self, context: &Context, _: &Workers, actions: &mut Actions) -> DialogState {
        let list = |ui: &mut Ui| {
            let mut chosen = None;
            for (label, way_back) in &self.0 {
                let button = Button::new(label).right_text("").wrap().min_size(vec2(ui.available_width(), 0.0));
                if ui.add(button).clicked() {
                    chosen = Some(*way_back);
                }
            }
            chosen
        };
        let buttons = |ui: &mut Ui, chosen| (chosen, ui.button("Cancel").clicked());
        let ((chosen, cancels), backs_out) = modal_with_buttons(context, "Which work?", 440.0, list, buttons);
        if let Some(way_back) = chosen {
            actions.send(way_back);
        }
        DialogState::closed_if(chosen.is_some() || cancels || backs_out)
    }
}
