//! The preview of an import, before anything is replaced.

use std::sync::Arc;

use bevy_egui::egui::{Context, DragValue, Ui};

use crate::app::action::Actions;
use crate::app::cached::Cached;
use crate::app::dialog::{Dialog, DialogState};
use crate::app::document::{LoadedScene, OpenScene, SceneSource};
use crate::app::platform::Workers;
use crate::app::ui::modal::{default_button, modal};
use crate::app::ui::widgets::{checkbox, field, probability};
use crate::error::Result;
use crate::exchange::{Import, ImportOptions, Source};
use crate::limits::MAX_AGENTS;

pub struct ImportDialog {
    source: Arc<Source>,
    options: ImportOptions,
    preview: Cached<ImportOptions, Result<Import>>,
}

impl Dialog for ImportDialog {
    fn show(&mut self, context: &Context, workers: &Workers, actions: &mut Actions) -> DialogState {
        let previewed = self.options.clone();
        let fresh = self.import(workers);
        let ready = fresh.as_deref().and_then(|import| import.as_ref().ok());
        let ((accepts, cancels), backs_out) = modal(context, "Import a network", 540.0, |ui| {
            self.choices(ui);
            ui.separator();
            self.summary(ui);
            let is_current = ready.is_some() && self.options == previewed;
            ui.horizontal(|ui| (default_button(ui, "Import", is_current), ui.button("Cancel").clicked())).inner
        });
        if accepts && let Some(import) = ready {
            actions.send(OpenScene(LoadedScene::new(import.scene.clone(), SceneSource::Imported)));
        }
        DialogState::closed_if(accepts || cancels || backs_out)
    }
}

impl ImportDialog {
    pub fn new(source: Arc<Source>) -> Self {
        Self { source, options: ImportOptions::default(), preview: Cached::default() }
    }

    /// With the present options. None while that is being worked out.
    fn import(&mut self, workers: &Workers) -> Option<Arc<Result<Import>>> {
        let source = self.source.clone();
        let options = self.options.clone();
        self.preview.get(options.clone(), false, workers, move |_| source.import(&options))
    }

    fn choices(&mut self, ui: &mut Ui) {
        let options = &mut self.options;
        checkbox(ui, &mut options.reverse, "Reverse the links: in this file, i → j means that i trusts j");
        checkbox(ui, &mut options.largest_component, "Keep only the largest part in which all reach each other");
        checkbox(ui, &mut options.repair, "Repair: add the fewest links that make Assumption 1 hold");
        ui.horizontal_wrapped(|ui| {
            field(ui, "Inject liars", DragValue::new(&mut options.inject).range(0..=MAX_AGENTS));
            field(ui, "each sending to an agent with probability", probability(&mut options.attach));
        });
    }

    /// The last one stays while the next is worked out, so that the dialog does not jump.
    fn summary(&self, ui: &mut Ui) {
        let Some((_, latest)) = self.preview.latest() else {
            ui.weak("Working…");
            return;
        };
        let warning = ui.visuals().warn_fg_color;
        match &**latest {
            Err(error) => ui.colored_label(warning, error.to_string()),
            Ok(import) => {
                for line in &import.summary {
                    ui.weak(line);
                }
                ui.colored_label(
                    if import.assumption_holds { ui.visuals().text_color() } else { warning },
                    &import.verdict,
                )
            }
        };
    }
}
