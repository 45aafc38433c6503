//! The picture in words, with all its details, for whoever asks.

use bevy::prelude::*;
use bevy_egui::egui::{Context, Label, Response, RichText, Sense, Ui, WidgetInfo, WidgetType};

use crate::app::action::Actions;
use crate::app::command::Command;
use crate::app::current_frame::CurrentFrame;
use crate::app::dialog::{Dialog, DialogState};
use crate::app::platform::Workers;
use crate::app::ui::access::FocusControl;
use crate::app::ui::modal::{default_button, is_enter_pressed_in_dialog, modal_with_buttons, was_dialog_shown_before};
use crate::compose::Part;
use crate::picture::TextAlternative;

pub fn plugin(app: &mut App) {
    app.add_observer(open);
}

fn open(command: On<Command>, frame: Option<Res<CurrentFrame>>, mut actions: Actions) {
    if let (Command::Describe, Some(frame)) = (*command, frame) {
        actions.open_dialog(DescriptionDialog { words: frame.description(Part::Whole), has_taken_focus: false });
    }
}

struct DescriptionDialog {
    /// They are of the moment at which the dialog was opened, so that no line changes while it is being read.
    words: TextAlternative,
    has_taken_focus: bool,
}

impl Dialog for DescriptionDialog {
    fn show(&mut self, context: &Context, _: &Workers, actions: &mut Actions) -> DialogState {
        let lines = |ui: &mut Ui| {
            let summary = line(ui, RichText::new(&self.words.summary).size(16.0));
            // In the first frame, the menu that has opened the dialog still keeps the focus.
            if !self.has_taken_focus && was_dialog_shown_before(ui) {
                self.has_taken_focus = true;
                actions.send(FocusControl(summary.id));
            }
            for detail in &self.words.details {
                line(ui, RichText::new(detail));
            }
        };
        // A line has the focus, but no use for Enter.
        let close = |ui: &mut Ui, ()| default_button(ui, "Close", true) || is_enter_pressed_in_dialog(ui);
        let (closes, backs_out) = modal_with_buttons(context, "The picture in words", 620.0, lines, close);
        DialogState::closed_if(closes || backs_out)
    }
}

/// Tab and the arrows stop at each line, so that a screen reader can be asked for one at a time.
fn line(ui: &mut Ui, text: RichText) -> Response {
    let (corner, galley, response) = Label::new(text).wrap().sense(Sense::focusable_noninteractive()).layout_in_ui(ui);
    response.widget_info(|| WidgetInfo::labeled(WidgetType::Label, true, galley.text()));
    // Left to paint itself, the label would underline its text within the ring of the focus.
    ui.painter().galley(corner, galley, ui.visuals().text_color());
    response
}
