//! The import dialog's left side: the table's first rows, and the choices of how to read the file.

use std::path::PathBuf;

use bevy_egui::egui::{self, ComboBox, Grid, Response, RichText, TextEdit, Ui};
use strum::VariantArray;

use crate::app::platform::system_dialog::{self, Choice, Request, Wanted};
use crate::app::platform::{Job, Workers};
use crate::app::ui::access::{self, naming};
use crate::app::ui::widgets::{checkbox, field, note};
use crate::exchange::{ColumnRole, Format, Interpretation, NetworkFile, ReadOptions, TableView};
use crate::files::file_name;
use crate::words::{capitalised, count, quoted, shorten};

const CODE_PAGES: [(&str, &str); 12] = [
    ("windows-1252", "Western"),
    ("windows-1250", "Central European"),
    ("windows-1251", "Cyrillic"),
    ("windows-1253", "Greek"),
    ("windows-1254", "Turkish"),
    ("windows-1255", "Hebrew"),
    ("windows-1256", "Arabic"),
    ("macintosh", "Western, old Mac"),
    ("GBK", "Simplified Chinese"),
    ("Big5", "Traditional Chinese"),
    ("Shift_JIS", "Japanese"),
    ("EUC-KR", "Korean"),
];

pub struct ReadingForm {
    pub options: ReadOptions,
    likely_nodes: Option<PathBuf>,
    /// The path of the table of nodes, as typed so far. It is used once the typing has ended.
    typed_nodes: String,
    /// While the system's dialog asks for the table of nodes.
    choosing_nodes: Option<Job<Choice>>,
    has_system_dialog: bool,
}

impl ReadingForm {
    pub fn new(file: &NetworkFile) -> Self {
        Self {
            options: ReadOptions::default(),
            likely_nodes: file.likely_table_of_nodes(),
            typed_nodes: String::new(),
            choosing_nodes: None,
            has_system_dialog: true,
        }
    }

    pub fn use_nodes(&mut self, path: PathBuf) {
        self.likely_nodes = Some(path.clone());
        self.options.nodes = Some(path);
    }

    pub fn show(&mut self, ui: &mut Ui, file: &NetworkFile, interpretation: &Interpretation, workers: &Workers) {
        self.sheet_and_encoding(ui, file, interpretation);
        if let Some(table) = &interpretation.found.table {
            self.format_choice(ui, table);
            // A scroll bar that is always visible shows that a wide table has more columns.
            ui.style_mut().spacing.scroll = egui::style::ScrollStyle::solid();
            access::inner_scroll_area(ui, |ui| egui::ScrollArea::horizontal().show(ui, |ui| self.table(ui, table)));
            if table.more_columns > 0 {
                note(ui, format!("And {}.", count(table.more_columns, "more column")));
            }
        }
        if interpretation.source.is_ok() || self.options.nodes.is_some() || self.options.undirected.is_some() {
            if let Some(is_on) = switched(
                ui,
                self.options.undirected.unwrap_or(interpretation.found.says_undirected),
                "Every edge goes both ways",
            ) {
                self.options.undirected = Some(is_on);
            }
            self.answers(ui);
            if interpretation.found.table.is_some() {
                self.nodes_choice(ui, file, workers);
            }
        }
    }

    /// Shows the answers that only a question can give, so that they can be taken back.
    fn answers(&mut self, ui: &mut Ui) {
        for (answer, what) in
            [(&mut self.options.split, "Split the cells at"), (&mut self.options.names, "Take the names from")]
        {
            if let Some(text) = answer
                && switched(ui, true, &format!("{what} {}", quoted(text))).is_some()
            {
                *answer = None;
            }
        }
    }

    fn sheet_and_encoding(&mut self, ui: &mut Ui, file: &NetworkFile, interpretation: &Interpretation) {
        let sheets = file.sheet_names();
        if sheets.len() > 1
            && let Some(open) = &interpretation.found.sheet
            && let Some(sheet) =
                ui.horizontal(|ui| pick(ui, "Sheet", open, sheets.iter().map(|&it| (it, it.into())))).inner
        {
            self.options = ReadOptions { sheet: Some(sheet.into()), ..ReadOptions::default() };
        }
        if interpretation.found.encoding.is_some() || self.options.encoding.is_some() {
            let shown = interpretation.found.encoding.unwrap_or("");
            let names = CODE_PAGES.map(|(name, script)| (name, format!("{script} ({name})")));
            if let Some(name) = ui.horizontal(|ui| pick(ui, "Encoding", shown, names)).inner {
                self.options.encoding = Some(name.into());
            }
        }
    }

    fn format_choice(&mut self, ui: &mut Ui, table: &TableView) {
        ui.horizontal_wrapped(|ui| {
            let shown = table.format.or(self.options.format).map_or("…", Format::noun);
            let formats = Format::VARIANTS
                .iter()
                .copied()
                .filter(|format| format.is_table())
                .map(|format| (format, capitalised(format.noun())));
            if let Some(format) = pick(ui, "Read as", shown, formats) {
                self.options.format = Some(format);
                self.options.columns.take_if(|_| matches!(format, Format::Matrix | Format::AdjacencyList));
            }
            if let Some(has_header) = switched(ui, self.options.header.unwrap_or(table.has_header), "With a header") {
                self.options.header = Some(has_header);
            }
        });
    }

    fn table(&mut self, ui: &mut Ui, table: &TableView) {
        let most_letters = if table.roles.len() <= 3 { 20 } else { 14 };
        Grid::new("table").striped(true).spacing([6.0, 2.0]).min_row_height(0.0).show(ui, |ui| {
            for (column, &role) in table.roles.iter().enumerate() {
                let roles = [ColumnRole::Sender, ColumnRole::Receiver, ColumnRole::Weight, ColumnRole::Ignored];
                let list =
                    ComboBox::from_id_salt(column).selected_text(role_name(role)).width(84.0).show_ui(ui, |ui| {
                        // A link needs both ends, so those change by being given to another column.
                        let is_an_end = matches!(role, ColumnRole::Sender | ColumnRole::Receiver);
                        for choice in roles.into_iter().take(if is_an_end { 2 } else { 4 }) {
                            if ui.selectable_label(choice == role, role_name(choice)).clicked() && choice != role {
                                self.give_role(table, column, choice);
                            }
                        }
                    });
                naming::name(&list.response, &format!("Column {}", column + 1));
            }
            ui.end_row();
            for row in &table.rows {
                for (cell, &role) in row.cells.iter().zip(&table.roles) {
                    let shown = shorten(cell, most_letters);
                    let text = RichText::new(&shown);
                    let label = ui.label(match (row.is_data, role) {
                        (false, _) => text.weak().italics(),
                        (true, ColumnRole::Ignored) => text.weak(),
                        (true, _) => text,
                    });
                    if shown != *cell {
                        label.on_hover_text(cell);
                    }
                }
                ui.end_row();
            }
            if table.has_more_rows {
                ui.weak("…");
            }
        });
    }

    /// Gives a column this role, after which the table is read as a list of links, whatever it was read as before. If
    /// the sender takes the receiver's column, or the reverse, the two swap.
    fn give_role(&mut self, table: &TableView, column: usize, role: ColumnRole) {
        let holder = |wanted: ColumnRole| table.roles.iter().position(|&role| role == wanted);
        let mut sender = holder(ColumnRole::Sender).unwrap_or(0);
        let mut receiver = holder(ColumnRole::Receiver).unwrap_or(usize::from(sender == 0));
        let mut weight = holder(ColumnRole::Weight).filter(|&weight| weight != column);
        match role {
            ColumnRole::Sender if column == receiver => std::mem::swap(&mut sender, &mut receiver),
            ColumnRole::Receiver if column == sender => std::mem::swap(&mut sender, &mut receiver),
            ColumnRole::Sender => sender = column,
            ColumnRole::Receiver => receiver = column,
            ColumnRole::Weight => weight = Some(column),
            _ => {}
        }
        let format = if weight.is_some() { Format::LongMatrix } else { Format::EdgeList };
        self.options = self.options.with_format(format).with_columns([sender, receiver], weight);
    }

    fn nodes_choice(&mut self, ui: &mut Ui, file: &NetworkFile, workers: &Workers) {
        if let Some(path) = &self.likely_nodes {
            let was_used = self.options.nodes.as_ref() == Some(path);
            let label = format!("Take names and roles from {}", shorten(&file_name(path), 40));
            if let Some(is_used) = switched(ui, was_used, &label) {
                self.options.nodes = is_used.then(|| path.clone());
            }
            return;
        }
        ui.horizontal_wrapped(|ui| {
            let field = self.type_nodes(ui, file);
            self.browse_for_nodes(ui, file, workers, &field);
        });
    }

    fn browse_for_nodes(&mut self, ui: &mut Ui, file: &NetworkFile, workers: &Workers, field: &Response) {
        match Job::finished(&mut self.choosing_nodes) {
            Some(Choice::Path(path)) => {
                self.typed_nodes = path.display().to_string();
                self.options.nodes = Some(path);
            }
            Some(Choice::NoDialog) => {
                self.has_system_dialog = false;
                field.request_focus();
            }
            Some(Choice::Cancelled) | None => {}
        }
        if !self.has_system_dialog {
            note(ui, "This system has no file dialog, so type the path.");
        } else if ui.add_enabled(self.choosing_nodes.is_none(), egui::Button::new("Browse…")).clicked() {
            let folder = file.path().with_file_name("");
            let request =
                Request { title: "Table of nodes", folder, wanted: Wanted::ExistingFile, filters: Vec::new() };
            self.choosing_nodes = Some(system_dialog::ask(request, workers));
        }
    }

    fn type_nodes(&mut self, ui: &mut Ui, file: &NetworkFile) -> Response {
        let is_workbook = file.sheet_names().len() > 1;
        let hint = if is_workbook { "A sheet or a file, if there is one" } else { "A file, if there is one" };
        let edit = TextEdit::singleline(&mut self.typed_nodes).hint_text(hint).desired_width(230.0);
        let response = field(ui, "Table of nodes", edit);
        if response.lost_focus() {
            let typed = self.typed_nodes.trim();
            let is_sheet = file.sheet_names().iter().any(|sheet| sheet.eq_ignore_ascii_case(typed));
            let path = if is_sheet { typed.into() } else { file.path().with_file_name("").join(typed) };
            self.options.nodes = (!typed.is_empty()).then_some(path);
        }
        response
    }
}

fn role_name(role: ColumnRole) -> &'static str {
    match role {
        ColumnRole::Sender => "Sender",
        ColumnRole::Receiver => "Receiver",
        ColumnRole::Weight => "Weight",
        ColumnRole::Direction => "Direction",
        ColumnRole::OfTheAgent => "Of sender",
        ColumnRole::Entries => "Links to",
        ColumnRole::Ignored => "Ignored",
    }
}

/// Shows a check box, and returns its new state if it was clicked.
fn switched(ui: &mut Ui, was_on: bool, label: &str) -> Option<bool> {
    let mut is_on = was_on;
    checkbox(ui, &mut is_on, label);
    (is_on != was_on).then_some(is_on)
}

/// A list after its name. Returns what is picked from it.
fn pick<T>(ui: &mut Ui, label: &str, shown: &str, choices: impl IntoIterator<Item = (T, String)>) -> Option<T> {
    let name = ui.label(label);
    let mut picked = None;
    let list = ComboBox::from_id_salt(label).selected_text(shorten(shown, 24)).height(400.0).show_ui(ui, |ui| {
        for (choice, text) in choices {
            if ui.selectable_label(false, shorten(&text, 40)).clicked() {
                picked = Some(choice);
            }
        }
    });
    list.response.labelled_by(name.id);
    picked
}
