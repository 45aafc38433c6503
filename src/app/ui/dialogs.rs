//! Questions that must be answered before anything else is done.

use bevy_egui::egui::{self, Button, Context, Ui, vec2};

use super::{at_most, help, import, path_dialog};
use crate::app::studio::{Dialog, Studio};

#[derive(Default)]
pub struct Dialogs {
    path: path_dialog::PathDialog,
    import: import::Preview,
}

/// Returns what `body` does, and whether the user has backed out.
pub fn modal<R>(context: &Context, title: &str, width: f32, body: impl FnOnce(&mut Ui) -> R) -> (R, bool) {
    let frame = egui::Frame::window(&context.global_style()).inner_margin(18);
    let response = egui::Modal::new(title.to_owned().into()).frame(frame).show(context, |ui| {
        let size = at_most(context, vec2(width, 2000.0));
        ui.set_width(size.x);
        ui.label(super::widgets::strong(title, 17.0));
        egui::ScrollArea::vertical().max_height(size.y + 40.0).min_scrolled_height(size.y + 40.0).show(ui, body).inner
    });
    let backs_out = response.should_close();
    (response.inner, backs_out)
}

impl Dialogs {
    /// A dialog is taken out while it is shown, and put back unless it was answered.
    pub fn show(&mut self, context: &Context, studio: &mut Studio) {
        match studio.dialog.take() {
            None => *self = Self::default(),
            Some(Dialog::Help) => {
                let (closes, backs_out) = modal(context, "Gestures and shortcuts", 860.0, help::show);
                studio.dialog = (!closes && !backs_out).then_some(Dialog::Help);
            }
            Some(Dialog::Path { purpose, text, error }) => self.path.show(context, studio, purpose, text, error),
            Some(Dialog::Import(source)) => self.import.show(context, studio, source),
            Some(Dialog::Unsaved(pending)) => {
                let ([saves, discards, cancels], backs_out) = modal(context, "Save your changes?", 360.0, |ui| {
                    ui.label("This scene has changes that are not saved.");
                    let buttons = [Button::new("Save").selected(true), Button::new("Discard"), Button::new("Cancel")];
                    ui.horizontal(|ui| buttons.map(|button| ui.add(button).clicked())).inner
                });
                if saves {
                    studio.save(Some(pending));
                } else if discards {
                    studio.proceed(pending);
                } else if !cancels && !backs_out {
                    studio.dialog = Some(Dialog::Unsaved(pending));
                }
            }
        }
    }
}
