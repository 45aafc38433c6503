//! Our own file dialog, a field and a list, for desktops that offer none.

use std::path::{MAIN_SEPARATOR, Path, PathBuf, is_separator};

use bevy_egui::egui::{self, Context, Key, TextEdit, Ui};

use super::modal::{default_button, modal};
use crate::app::studio::{Dialog, Purpose, Studio};
use crate::error::Error;

const MOST_LISTED: usize = 500;

#[derive(Default)]
pub struct PathDialog {
    /// The folder that was listed, and the names in it. Those of folders end in a separator.
    listing: Option<(String, Vec<String>)>,
}

fn split(text: &str) -> (&str, &str) {
    text.split_at(text.rfind(is_separator).map_or(0, |at| at + 1))
}

fn resolve(text: &str, purpose: &Purpose) -> PathBuf {
    let text = text.trim().trim_matches('"');
    let in_home = text.strip_prefix("~/").and_then(|rest| Some(etcetera::home_dir().ok()?.join(rest)));
    purpose.complete(in_home.unwrap_or_else(|| text.into()))
}

impl PathDialog {
    pub fn show(
        &mut self,
        context: &Context,
        studio: &mut Studio,
        purpose: Purpose,
        mut text: String,
        mut error: Option<Error>,
    ) {
        let verb = match purpose {
            Purpose::Open => "Open",
            Purpose::Observations => "Load",
            Purpose::Save(_) => "Save",
            Purpose::Export(_) => "Export",
        };
        let typed = text.clone();
        let ((accepts, cancels), backs_out) = modal(context, purpose.title(), 560.0, |ui| {
            let entered = self.field(ui, &mut text);
            self.list(ui, &mut text);
            if let Some(error) = &error {
                ui.colored_label(ui.visuals().warn_fg_color, error.to_string());
            }
            ui.horizontal(|ui| (default_button(ui, verb, true) || entered, ui.button("Cancel").clicked())).inner
        });
        error.take_if(|_| text != typed);
        let path = resolve(&text, &purpose);
        if cancels || backs_out {
            return;
        } else if accepts && path.is_dir() && !(matches!(purpose, Purpose::Export(_)) && text.ends_with(is_separator)) {
            text = format!("{}{MAIN_SEPARATOR}", text.trim_end_matches(is_separator));
        } else if accepts {
            return studio.use_path(purpose, path, Vec::new());
        }
        studio.dialog = Some(Dialog::Path { purpose, text, error });
    }

    /// Returns whether Enter was pressed in it.
    fn field(&self, ui: &mut Ui, text: &mut String) -> bool {
        let field =
            super::widgets::field(ui, "Path", TextEdit::singleline(text).desired_width(f32::INFINITY).margin(5));
        let entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        if self.listing.is_none() || entered || ui.memory(|memory| memory.focused().is_none()) {
            field.request_focus();
        }
        entered
    }

    fn list(&mut self, ui: &mut Ui, text: &mut String) {
        let (folder, name) = split(text);
        let (folder, name) = (folder.to_owned(), name.to_owned());
        self.listing.take_if(|(listed, _)| *listed != folder);
        let (_, names) = self.listing.get_or_insert_with(|| (folder.clone(), names_in(&folder)));
        let frame = egui::Frame::new().fill(ui.visuals().extreme_bg_color).corner_radius(6).inner_margin(6);
        frame.show(ui, |ui| {
            egui::ScrollArea::vertical()
                .id_salt("files")
                .max_height(200.0)
                .min_scrolled_height(200.0)
                .auto_shrink(false)
                .show(ui, |ui| {
                    ui.spacing_mut().item_spacing.y = 0.0;
                    if let Some(parent) =
                        Path::new(&folder).parent().filter(|_| ui.selectable_label(false, "↑ Up one folder").clicked())
                    {
                        *text = parent.join(&name).to_string_lossy().into_owned();
                    }
                    for entry in names.iter().filter(|entry| {
                        ui.selectable_label(**entry == name, crate::words::shorten(entry, 60)).clicked()
                    }) {
                        *text = format!("{folder}{entry}{}", if entry.ends_with(is_separator) { &name } else { "" });
                    }
                });
        });
    }
}

fn names_in(folder: &str) -> Vec<String> {
    let entries = std::fs::read_dir(if folder.is_empty() { "." } else { folder }).into_iter().flatten().flatten();
    let named = entries
        .take(MOST_LISTED)
        .map(|entry| (!entry.path().is_dir(), entry.file_name().to_string_lossy().into_owned()));
    let mut named: Vec<_> = named.filter(|(_, name)| !name.starts_with('.')).collect();
    named.sort();
    named.into_iter().map(|(is_file, name)| if is_file { name } else { format!("{name}{MAIN_SEPARATOR}") }).collect()
}
