//! The picture in words, with all its details, for whoever asks.

use bevy::prelude::*;
use bevy_egui::egui::{Context, Label, RichText, Sense, Ui};

use crate::app::action::Actions;
use crate::app::command::Command;
use crate::app::current_frame::CurrentFrame;
use crate::app::dialog::{Dialog, DialogState};
use crate::app::platform::Workers;
use crate::app::ui::modal::{default_button, modal_with_buttons};
use crate::compose::Part;
use crate::picture::TextAlternative;

pub fn plugin(app: &mut App) {
    app.add_observer(open);
}

fn open(command: On<Command>, frame: Option<Res<CurrentFrame>>, mut actions: Actions) {
    if let (Command::Describe, Some(frame)) = (*command, frame) {
        actions.open_dialog(DescriptionDialog(frame.description(Part::Whole)));
    }
}

/// It describes the moment at which it was opened, so that no line changes while it is being read.
struct DescriptionDialog(TextAlternative);

impl Dialog for DescriptionDialog {
    fn show(&mut self, context: &Context, _: &Workers, _: &mut Actions) -> DialogState {
        // Tab and the arrows stop at each line, so that a screen reader can be asked for one at a time.
        let line =
            |ui: &mut Ui, text: RichText| ui.add(Label::new(text).wrap().sense(Sense::focusable_noninteractive()));
        let lines = |ui: &mut Ui| {
            line(ui, RichText::new(&self.0.summary).size(16.0));
            for detail in &self.0.details {
                line(ui, RichText::new(detail));
            }
        };
        let close = |ui: &mut Ui, ()| default_button(ui, "Close", true);
        let (closes, backs_out) = modal_with_buttons(context, "The picture in words", 620.0, lines, close);
        DialogState::closed_if(closes || backs_out)
    }
}
