//! The preview of an import, before anything is replaced.

use std::sync::Arc;

use bevy_egui::egui::{Context, DragValue, Ui};

use super::modal::{default_button, modal};
use super::widgets::{checkbox, field, probability};
use crate::app::studio::{Cached, Dialog, Home, Loaded, Studio};
use crate::error::Result;
use crate::exchange::{Import, ImportOptions, Source};

#[derive(Default)]
pub struct Preview {
    options: ImportOptions,
    /// By the source's address and the options.
    import: Cached<(usize, ImportOptions), Result<Import>>,
}

impl Preview {
    pub fn show(&mut self, context: &Context, studio: &mut Studio, source: Arc<Source>) {
        let (shared, options) = (source.clone(), self.options.clone());
        let key = (Arc::as_ptr(&source).addr(), options.clone());
        let fresh = self.import.get(key, false, &studio.workers, move |_| shared.import(&options));
        let shown = self.import.latest().map(|(_, import)| import.clone());
        let ready = fresh.as_deref().and_then(|import| import.as_ref().ok());
        let previewed = self.options.clone();
        let ((accepts, cancels), backs_out) = modal(context, "Import a network", 540.0, |ui| {
            self.choices(ui);
            ui.separator();
            match shown.as_deref() {
                None => _ = ui.weak("Working…"),
                Some(Err(error)) => _ = ui.colored_label(ui.visuals().warn_fg_color, error.to_string()),
                Some(Ok(import)) => {
                    import.summary.iter().for_each(|line| _ = ui.weak(line));
                    ui.colored_label(
                        if import.assumption_holds { ui.visuals().text_color() } else { ui.visuals().warn_fg_color },
                        &import.verdict,
                    );
                }
            }
            let is_current = ready.is_some() && self.options == previewed;
            ui.horizontal(|ui| (default_button(ui, "Import", is_current), ui.button("Cancel").clicked())).inner
        });
        match ready.filter(|_| accepts) {
            Some(import) => studio.take(Loaded::scene(import.scene.clone(), Home::Imported)),
            None if cancels || backs_out => {}
            None => studio.dialog = Some(Dialog::Import(source)),
        }
    }

    fn choices(&mut self, ui: &mut Ui) {
        let options = &mut self.options;
        checkbox(ui, &mut options.reverse, "Reverse the links: in this file, i → j means that i trusts j");
        checkbox(ui, &mut options.largest_component, "Keep only the largest part in which all reach each other");
        checkbox(ui, &mut options.repair, "Repair: add the fewest links that make Assumption 1 hold");
        ui.horizontal_wrapped(|ui| {
            field(ui, "Inject liars", DragValue::new(&mut options.inject).range(0..=crate::limits::MAX_AGENTS));
            field(ui, "each sending to an agent with probability", probability(&mut options.attach));
        });
    }
}
