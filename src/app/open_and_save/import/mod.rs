//! The dialog that shows how a file is read, and asks what is open, before anything is replaced.

mod picture;
mod table;

use std::path::PathBuf;
use std::sync::Arc;

use bevy_egui::egui::{Context, DragValue, Ui};

use self::picture::Thumbnail;
use self::table::ReadingForm;
use crate::app::action::Actions;
use crate::app::cached::Cached;
use crate::app::dialog::{Dialog, DialogState};
use crate::app::document::{LoadedScene, OpenScene, SceneSource};
use crate::app::platform::Workers;
use crate::app::ui::buttons::highlighted;
use crate::app::ui::modal::{default_button, modal_with_buttons};
use crate::app::ui::widgets::{checkbox, field, note, probability, section};
use crate::error::Result;
use crate::exchange::{Import, ImportOptions, Interpretation, NetworkFile, ReadOptions, Unread};
use crate::files::file_name;
use crate::limits::MAX_AGENTS;
use crate::pausable::pause;
use crate::picture::Theme;
use crate::words::{capitalised, shorten};

pub struct ImportDialog {
    pub file: Arc<NetworkFile>,
    is_of_nodes: bool,
    theme: &'static Theme,
    form: ReadingForm,
    options: ImportOptions,
    interpretation: Cached<ReadOptions, Interpretation>,
    preview: Cached<(ReadOptions, ImportOptions), Result<Preview>>,
}

struct Preview {
    import: Import,
    thumbnail: Option<Thumbnail>,
}

impl Dialog for ImportDialog {
    fn show(&mut self, context: &Context, workers: &Workers, actions: &mut Actions) -> DialogState {
        let previewed = (self.form.options.clone(), self.options.clone());
        let fresh = self.preview(workers);
        let ready = fresh.as_deref().and_then(|preview| preview.as_ref().ok());
        let title = match self.file.is_pasted() {
            true => "Import what was pasted".into(),
            false => format!("Import {}", shorten(&file_name(self.file.path()), 60)),
        };
        let body = |ui: &mut Ui| {
            self.contents(ui, workers);
            ready.is_some() && previewed == (self.form.options.clone(), self.options.clone())
        };
        let ((accepts, cancels), backs_out) = modal_with_buttons(context, &title, 900.0, body, |ui, is_current| {
            ui.separator();
            ui.horizontal(|ui| (default_button(ui, "Import", is_current), ui.button("Cancel").clicked())).inner
        });
        // A choice may come from the system's dialog, after which no input would wake the window to work it out.
        if previewed != (self.form.options.clone(), self.options.clone()) {
            context.request_repaint();
        }
        if accepts && let Some(preview) = ready {
            actions.send(OpenScene(LoadedScene::new(preview.import.scene.clone(), SceneSource::Imported)));
        }
        DialogState::closed_if(accepts || cancels || backs_out)
    }
}

impl ImportDialog {
    pub fn new(file: Arc<NetworkFile>, theme: &'static Theme) -> Self {
        Self {
            form: ReadingForm::new(&file),
            is_of_nodes: file.is_table_of_nodes(),
            file,
            theme,
            options: ImportOptions::default(),
            interpretation: Cached::default(),
            preview: Cached::default(),
        }
    }

    pub fn with_nodes(mut self, path: PathBuf) -> Self {
        self.form.use_nodes(path);
        self
    }

    /// Returns the preview of the import with the present options. Returns none while that is being worked out, and if
    /// the file cannot be read with those options.
    fn preview(&mut self, workers: &Workers) -> Option<Arc<Result<Preview>>> {
        let file = self.file.clone();
        let reading = self.form.options.clone();
        let options = self.options.clone();
        let key = (reading.clone(), options.clone());
        let interpretation =
            self.interpretation.get(reading.clone(), false, workers, async move |_| file.interpret(&reading))?;
        interpretation.source.as_ref().ok()?;
        self.preview.get(key, false, workers, async move |_| {
            let source = interpretation.source.as_ref().map_err(|unread| unread.cause.clone())?;
            let import = source.import(&options)?;
            pause().await;
            Ok(Preview { thumbnail: Thumbnail::of(&import.scene), import })
        })
    }

    /// The last results stay while the next are worked out, so that the dialog does not jump.
    fn contents(&mut self, ui: &mut Ui, workers: &Workers) {
        let Some(interpretation) = self.interpretation.latest().map(|(_, latest)| latest.clone()) else {
            ui.weak("Reading…");
            return;
        };
        let preview = self.preview.latest().map(|(_, latest)| latest.clone()).filter(|_| interpretation.source.is_ok());
        if let Err(unread) = &interpretation.source {
            self.question(ui, unread);
            if self.is_of_nodes {
                ui.label(
                    "Drop the table of edges here too. Or cancel, open that, and choose this as its table of nodes.",
                );
            }
        } else if let Some(Ok(Preview { import, .. })) = preview.as_deref() {
            self.warning(ui, &import.doubts);
        }
        ui.columns(column_count(ui), |sides| {
            self.form.show(&mut sides[0], &self.file, &interpretation, workers);
            if let Some(Ok(Preview { thumbnail: Some(thumbnail), .. })) = preview.as_deref() {
                thumbnail.show(&mut sides[sides.len() - 1], self.theme);
            }
        });
        match preview.as_deref() {
            Some(Ok(Preview { import, .. })) => {
                note(ui, import.summary.join(" "));
                if let Some(unused) = &import.unused {
                    note(ui, unused);
                }
                // The direction is what most often goes wrong, and is easiest to check by a link that one knows.
                if let Some((sender, receiver)) = import.scene.setup.start.named_links().next() {
                    let [sender, receiver] = [sender, receiver].map(|name| shorten(&name, 30));
                    ui.label(format!("For example, {sender} sends to {receiver}, so {receiver} judges {sender}."));
                }
                ui.colored_label(
                    if import.assumption_holds { self.theme.text } else { self.theme.attention },
                    &import.verdict,
                );
            }
            Some(Err(error)) => drop(ui.colored_label(self.theme.attention, error.to_string())),
            None => return,
        }
        section(ui, "Change the network", true, |ui| self.choices(ui));
    }

    fn question(&mut self, ui: &mut Ui, unread: &Unread) {
        ui.colored_label(self.theme.attention, capitalised(&unread.cause.to_string()));
        for alternative in &unread.alternatives {
            ui.horizontal_wrapped(|ui| {
                if ui.add(highlighted(ui, &alternative.label)).clicked() {
                    self.form.options = alternative.options.clone();
                }
                ui.weak(format!("{}.", capitalised(&alternative.why)));
            });
        }
        ui.add_space(8.0);
    }

    /// Shows what speaks against the reading that the user has chosen.
    fn warning(&mut self, ui: &mut Ui, doubts: &[String]) {
        if doubts.is_empty() {
            return;
        }
        ui.colored_label(self.theme.attention, doubts.join(" "));
        if ui.button("Ask again").clicked() {
            self.form.options.format = None;
            self.form.options.columns = None;
        }
        ui.add_space(8.0);
    }

    fn choices(&mut self, ui: &mut Ui) {
        let options = &mut self.options;
        ui.columns(column_count(ui), |sides| {
            checkbox(&mut sides[0], &mut options.reverse, "Reverse the links, for data that says who trusts whom");
            checkbox(
                &mut sides[0],
                &mut options.largest_component,
                "Keep only the largest part in which all reach each other",
            );
            let last = &mut sides[sides.len() - 1];
            checkbox(last, &mut options.repair, "Repair: add the fewest links that make Assumption 1 hold");
            last.vertical(|ui| {
                field(ui, "Inject liars", DragValue::new(&mut options.inject).range(0..=MAX_AGENTS));
                field(ui, "each heard with probability", probability(&mut options.attach));
            });
        });
    }
}

/// In a narrow dialog, what would stand side by side is stacked.
fn column_count(ui: &Ui) -> usize {
    if ui.available_width() < 660.0 { 1 } else { 2 }
}
