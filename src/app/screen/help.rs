//! Every gesture and every shortcut.

use bevy::prelude::*;
use bevy_egui::egui::{Context, Grid, Ui};

use crate::app::action::Actions;
use crate::app::canvas::KEYS_IN_HELP;
use crate::app::command::Command;
use crate::app::dialog::{Dialog, DialogState};
use crate::app::platform::Workers;
use crate::app::ui::buttons::shortcut;
use crate::app::ui::modal::{default_button, modal_with_buttons};
use crate::app::ui::widgets::{is_upright_phone, note};

fn gestures(is_mac: bool) -> [(&'static str, &'static str); 8] {
    [
        ("Move an agent", "Drag it"),
        ("Make a link", "Drag onto another"),
        ("Rewire or cut", "Drag a link's end"),
        ("Rename", "Double-click"),
        ("More", if is_mac { "Right- or Ctrl+click" } else { "Right-click" }),
        ("Pan", "Drag, or two fingers"),
        // Linux's window systems tell winit of no pinch.
        ("Zoom", if is_mac || cfg!(windows) { "Wheel, or pinch" } else { "Wheel, or Ctrl+scroll" }),
        ("Go to a round", "Drag on the plot"),
    ]
}

const TOUCH_GESTURES: [(&str, &str); 8] = [
    ("Move an agent", "Drag it"),
    ("Make a link", "Drag onto another"),
    ("Rewire", "Drag a link's end"),
    ("Cut, rename, more", "Rest a finger on it"),
    ("Ask why", "Tap one, rest on another"),
    ("Pan", "Drag"),
    ("Zoom", "Pinch"),
    ("Go to a round", "Drag on the plot"),
];

const GLOSSARY: &str = "Our words, and the paper's: honest agent (legitimate), liar (malicious), hint (observation, α), \
    evidence (β), A hears B (B is an in-neighbour of A), believed sender (trusted in-neighbour), opinion (o).";

/// Which of three columns each group stands in: the gestures, each group of commands, and the canvas's keys.
const COLUMN_OF_GROUP: [usize; 11] = [0, 0, 2, 1, 1, 0, 2, 1, 2, 0, 0];

pub fn plugin(app: &mut App) {
    app.add_observer(open);
}

fn open(command: On<Command>, mut actions: Actions) {
    if *command == Command::Help {
        actions.open_dialog(Help);
    }
}

struct Help;

impl Dialog for Help {
    fn show(&mut self, context: &Context, _: &Workers, _: &mut Actions) -> DialogState {
        let close = |ui: &mut Ui, ()| default_button(ui, "Close", true);
        let (closes, backs_out) = modal_with_buttons(context, "Gestures and shortcuts", 860.0, contents, close);
        DialogState::closed_if(closes || backs_out)
    }
}

fn contents(ui: &mut Ui) {
    let keys = |(title, commands): (&'static str, &[Command])| {
        let available = commands.iter().filter(|command| command.is_available());
        let rows = available.map(|&command| (command.describe().label, shortcut(ui, command)));
        (title, rows.filter(|(_, keys)| !keys.is_empty()).collect::<Vec<_>>())
    };
    let is_by_touch = ui.input(|input| input.has_touch_screen());
    let (device, gestures) =
        if is_by_touch { ("Touch", &TOUCH_GESTURES[..]) } else { ("Pointer", &gestures(ui.ctx().os().is_mac())[..]) };
    let mut groups = vec![(device, gestures.iter().map(|&(what, how)| (what, how.to_owned())).collect())];
    let has_keyboard = !(is_by_touch && is_upright_phone(ui.ctx()));
    if has_keyboard {
        groups.extend(Command::GROUPS.map(keys));
        groups.push(("On the canvas, after / or Tab", KEYS_IN_HELP.map(|(what, how)| (what, how.to_owned())).into()));
    }
    let columns = ((ui.available_width() / 270.0) as usize).clamp(1, 3);
    ui.columns(columns, |uis| {
        for ((title, rows), column) in groups.into_iter().zip(COLUMN_OF_GROUP) {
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
    note(ui, GLOSSARY);
    if has_keyboard {
        note(
            ui,
            "In presenter mode, B blanks the screen too, and the arrows turn a lesson's pages; Shift and an arrow then steps or changes the speed.",
        );
        note(ui, "Tab and Shift+Tab go through every button and field, and Enter presses the one in focus.");
    }
    note(
        ui,
        concat!(
            "trustscope ",
            env!("CARGO_PKG_VERSION"),
            ", after Learning Trust Over Directed Graphs in Multiagent Systems, by Akgün, Dayı, Gil and Nedić."
        ),
    );
}
