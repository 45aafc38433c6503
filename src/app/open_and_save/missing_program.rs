//! Asks where the program for browsers is, when a build from source is to export an interactive page.

use bevy_egui::egui::Context;

use super::requests::{AskForPath, Purpose};
use crate::app::action::Actions;
use crate::app::dialog::{Dialog, DialogState};
use crate::app::platform::Workers;
use crate::app::ui::modal::{default_button, modal};
use crate::app::ui::widgets::note;
use crate::error::Error;

/// It holds why the program could not be had.
pub struct MissingProgramDialog(pub Error);

impl Dialog for MissingProgramDialog {
    fn show(&mut self, context: &Context, _: &Workers, actions: &mut Actions) -> DialogState {
        let ((chooses, cancels), backs_out) = modal(context, "Where is trustscope.html?", 460.0, |ui| {
            ui.label(self.0.to_string());
            note(ui, "Its place is remembered, so you are asked only once.");
            ui.horizontal(|ui| (default_button(ui, "Choose the file…", true), ui.button("Cancel").clicked())).inner
        });
        if chooses {
            actions.send(AskForPath(Purpose::PageProgram));
        }
        DialogState::closed_if(chooses || cancels || backs_out)
    }
}
