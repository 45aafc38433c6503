//! Every gesture and every shortcut.

use bevy_egui::egui::{Grid, Ui};

use super::widgets::{note, shortcut};
use crate::app::command::Command;

const GESTURES: [(&str, &str); 7] = [
    ("Move an agent", "Drag it"),
    ("Make a link", "Drag onto another"),
    ("Rewire or cut", "Drag a link's end"),
    ("Rename", "Double-click"),
    ("More", "Right-click"),
    ("Pan, zoom", "Drag, wheel"),
    ("Go to a round", "Drag on the plot"),
];

/// Returns whether Close was pressed.
pub fn show(ui: &mut Ui) -> bool {
    let keys = |(title, commands): (&'static str, &[Command])| {
        let rows = commands.iter().map(|&command| (command.describe().label, shortcut(ui, command)));
        (title, rows.filter(|(_, keys)| !keys.is_empty()).collect::<Vec<_>>())
    };
    let mut groups = vec![("Pointer", GESTURES.map(|(what, how)| (what, how.to_owned())).into())];
    groups.extend(Command::GROUPS.map(keys));
    let columns = ((ui.available_width() / 270.0) as usize).clamp(1, 3);
    ui.columns(columns, |uis| {
        for ((title, rows), column) in groups.into_iter().zip([0, 0, 1, 1, 0, 2, 2]) {
            let ui = &mut uis[column * columns / 3];
            ui.heading(title);
            Grid::new(title).min_row_height(0.0).spacing([12.0, 3.0]).min_col_width(112.0).show(ui, |ui| {
                for (what, how) in rows {
                    ui.label(what);
                    ui.weak(how);
                    ui.end_row();
                }
            });
        }
    });
    note(
        ui,
        "In presenter mode, B blanks the screen too, and the arrows turn a lesson's pages; Shift and an arrow then steps or changes the speed.",
    );
    note(ui, "Tab and Shift+Tab go through every button and field, and Enter presses the one in focus.");
    note(
        ui,
        concat!(
            "trustscope ",
            env!("CARGO_PKG_VERSION"),
            ", after Learning Trust Over Directed Graphs in Multiagent Systems, by Akgün, Dayı, Gil and Nedić."
        ),
    );
    super::modal::default_button(ui, "Close", true)
}
