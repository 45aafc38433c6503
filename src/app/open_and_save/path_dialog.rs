//! Our own file dialog, a field and a list, for desktops that offer none.

use std::path::{MAIN_SEPARATOR, Path, PathBuf, is_separator};

use bevy_egui::egui::{self, Context, Key, TextEdit, Ui};

use super::requests::{PathChosen, Purpose};
use crate::app::action::Actions;
use crate::app::dialog::{Dialog, DialogState};
use crate::app::platform::{Workers, paths};
use crate::app::ui::access;
use crate::app::ui::modal::{default_button, modal_with_buttons};
use crate::app::ui::widgets::field;
use crate::error::Error;
use crate::words::shorten;

const MOST_LISTED: usize = 500;

pub struct PathDialog {
    purpose: Purpose,
    text: String,
    /// Why this text was refused.
    error: Option<Error>,
    listing: Option<Listing>,
}

struct Listing {
    folder: String,
    /// The names of folders end in a separator.
    names: Vec<String>,
}

impl Dialog for PathDialog {
    fn show(&mut self, context: &Context, _: &Workers, actions: &mut Actions) -> DialogState {
        let text_before = self.text.clone();
        let (title, verb) = (self.purpose.title(), self.verb());
        let body = |ui: &mut Ui| {
            let has_entered = self.field(ui);
            if let Some(error) = &self.error {
                ui.colored_label(ui.visuals().warn_fg_color, error.to_string());
            }
            self.list(ui);
            has_entered
        };
        let buttons = |ui: &mut Ui, has_entered: bool| {
            ui.horizontal(|ui| (default_button(ui, verb, true) || has_entered, ui.button("Cancel").clicked())).inner
        };
        let ((accepts, cancels), backs_out) = modal_with_buttons(context, title, 560.0, body, buttons);
        if self.text != text_before {
            self.error = None;
        }
        if cancels || backs_out {
            DialogState::Closed
        } else if accepts {
            self.accept(actions)
        } else {
            DialogState::Open
        }
    }
}

impl PathDialog {
    pub fn new(purpose: Purpose, path: &Path, error: Option<Error>) -> Self {
        Self { purpose, text: path.to_string_lossy().into_owned(), error, listing: None }
    }

    fn verb(&self) -> &'static str {
        match self.purpose {
            Purpose::Open => "Open",
            Purpose::Observations => "Load",
            Purpose::OtherWorld | Purpose::PageProgram | Purpose::Attachment(..) => "Choose",
            Purpose::Save { .. } => "Save",
            Purpose::Export(_) => "Export",
        }
    }

    fn path(&self) -> PathBuf {
        let text = self.text.trim().trim_matches('"');
        let in_home = text.strip_prefix("~/").and_then(|rest| Some(paths::home_folder()?.join(rest)));
        self.purpose.complete(in_home.unwrap_or_else(|| text.into()))
    }

    /// A folder is entered, unless an export is to go into it.
    fn accept(&mut self, actions: &mut Actions) -> DialogState {
        let path = self.path();
        let wants_folder = matches!(self.purpose, Purpose::Export(_)) && self.text.ends_with(is_separator);
        if paths::is_folder(&path) && !wants_folder {
            self.text = format!("{}{MAIN_SEPARATOR}", self.text.trim_end_matches(is_separator));
            return DialogState::Open;
        }
        actions.send(PathChosen { purpose: self.purpose.clone(), path, accepted: Vec::new() });
        DialogState::Closed
    }

    /// Returns whether Enter was pressed in it.
    fn field(&mut self, ui: &mut Ui) -> bool {
        let field = field(ui, "Path", TextEdit::singleline(&mut self.text).desired_width(f32::INFINITY).margin(5));
        let has_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        let has_just_opened = self.listing.is_none();
        if has_just_opened || has_entered || ui.memory(|memory| memory.focused().is_none()) {
            field.request_focus();
        }
        has_entered
    }

    fn list(&mut self, ui: &mut Ui) {
        let (folder, name) = self.text.split_at(self.text.rfind(is_separator).map_or(0, |at| at + 1));
        let listing = match self.listing.take() {
            Some(listing) if listing.folder == folder => listing,
            _ => Listing { folder: folder.into(), names: paths::names_in(folder, MOST_LISTED) },
        };
        let frame = egui::Frame::new().fill(ui.visuals().extreme_bg_color).corner_radius(6).inner_margin(6);
        let area = egui::ScrollArea::vertical()
            .id_salt("files")
            .max_height(200.0)
            .min_scrolled_height(200.0)
            .auto_shrink(false);
        let list = |ui: &mut Ui| access::inner_scroll_area(ui, |ui| area.show(ui, |ui| listing.show(ui, name)));
        if let Some(picked) = frame.show(ui, list).inner {
            self.text = picked;
        }
        self.listing = Some(listing);
    }
}

impl Listing {
    /// Returns the path that a click leads to. Going to another folder keeps the `name` that was typed.
    fn show(&self, ui: &mut Ui, name: &str) -> Option<String> {
        let mut picked = None;
        ui.spacing_mut().item_spacing.y = 0.0;
        if let Some(parent) = Path::new(&self.folder).parent()
            && ui.selectable_label(false, "↑ Up one folder").clicked()
        {
            picked = Some(parent.join(name).to_string_lossy().into_owned());
        }
        for entry in &self.names {
            if ui.selectable_label(entry == name, shorten(entry, 60)).clicked() {
                picked =
                    Some(format!("{}{entry}{}", self.folder, if entry.ends_with(is_separator) { name } else { "" }));
            }
        }
        picked
    }
}
