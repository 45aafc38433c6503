//! Buttons and menu items that run a command.

use bevy_egui::egui::{self, Button, Key, KeyboardShortcut, ModifierNames, Modifiers, Response, Ui};

use super::access::naming;
use crate::app::action::Actions;
use crate::app::command::Command;

/// Every key of a command, in words: "Cmd+S" on a Mac, or "F5 or Shift+P".
pub fn shortcut(ui: &Ui, command: Command) -> String {
    let mut shortcuts: Vec<_> = command.shortcuts().collect();
    // This command has no shortcut of its own, since a paste arrives as text and not as a key.
    if command == Command::PasteTable {
        shortcuts.push(KeyboardShortcut::new(Modifiers::COMMAND, Key::V));
    }
    let is_mac = ui.ctx().os().is_mac();
    shortcuts.iter().map(|keys| keys.format(&ModifierNames::NAMES, is_mac)).collect::<Vec<_>>().join(" or ")
}

/// Returns the command's keys in words. "Shift+" is added if a presenter's remote control has taken the usual key.
fn shortcut_in_force(ui: &Ui, actions: &Actions, command: Command) -> String {
    let needs_shift = match (actions.states.clicker, command.describe().shortcut) {
        (Some(clicker), Some(keys)) => clicker.command_for(keys.logical_key, keys.modifiers).is_some(),
        _ => false,
    };
    format!("{}{}", if needs_shift { "Shift+" } else { "" }, shortcut(ui, command))
}

/// A button that runs a command, with its help and its shortcut as the tooltip. Nothing, where the system lacks it.
pub fn command_with(ui: &mut Ui, actions: &mut Actions, command: Command, button: Button<'_>) -> Response {
    if !command.is_available() {
        return ui.response();
    }
    let is_on = actions.states.is_on(command);
    let button = if is_on || command.is_switch() { button.selected(is_on) } else { button };
    let mut response = ui.add_enabled(actions.states.can(command), button);
    if let Some(reason) = actions.states.withheld(command) {
        response = response.on_disabled_hover_text(reason);
    }
    let help = command.describe().help;
    naming::describe(&response, actions.states.withheld(command).unwrap_or(help));
    let keys = shortcut_in_force(ui, actions, command);
    let response = response.on_hover_text(if keys.is_empty() { help.into() } else { format!("{help} ({keys})") });
    if response.clicked() {
        actions.run(command);
    }
    response
}

/// Returns a button that stands out as the one to press. A selected button would look alike, but a screen reader would
/// call it pressed.
pub fn highlighted<'a>(ui: &Ui, label: impl egui::IntoAtoms<'a>) -> Button<'a> {
    Button::new(label).fill(ui.visuals().selection.bg_fill)
}

/// Returns a button that is [`highlighted`] or plain.
pub fn highlighted_if<'a>(ui: &Ui, condition: bool, label: &'a str) -> Button<'a> {
    if condition { highlighted(ui, label) } else { Button::new(label) }
}

pub fn command(ui: &mut Ui, actions: &mut Actions, command: Command) -> Response {
    command_with(ui, actions, command, Button::new(command.describe().label))
}

pub fn item(ui: &mut Ui, actions: &mut Actions, command: Command, label: &str) {
    let keys = shortcut_in_force(ui, actions, command);
    command_with(ui, actions, command, Button::new(label).shortcut_text(keys));
}

pub fn items(ui: &mut Ui, actions: &mut Actions, commands: &[Command]) {
    for &command in commands {
        item(ui, actions, command, command.describe().label);
    }
}

/// A menu that scrolls where the window is too low for it.
pub fn menu(ui: &mut Ui, title: &str, contents: impl FnOnce(&mut Ui)) {
    let room = (ui.ctx().content_rect().height() - 64.0).max(40.0);
    let opener = ui.menu_button(title, |ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.spacing_mut().button_padding.x = 8.0;
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        egui::ScrollArea::vertical().max_height(room).min_scrolled_height(room).show(ui, contents);
    });
    naming::amend(&opener.response, |node| node.set_has_popup(egui::accesskit::HasPopup::Menu));
}
