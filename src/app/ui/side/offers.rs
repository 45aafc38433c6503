//! Things on offer, which wait at the top of the panel and stand in nobody's way.

use bevy_egui::egui::{Button, Ui};

use crate::app::studio::{Sight, Studio};
use crate::app::ui::widgets::card;
use crate::words::count;

/// Returns which of the two buttons was pressed.
fn offer(ui: &mut Ui, sight: &Sight, is_urgent: bool, text: &str, [yes, no]: [&str; 2]) -> [bool; 2] {
    card(ui, sight.theme, if is_urgent { sight.theme.attention } else { sight.theme.control_hovered }, |ui| {
        ui.set_width(ui.available_width());
        ui.label(text);
        ui.horizontal(|ui| [ui.add(Button::new(yes).selected(true)).clicked(), ui.button(no).clicked()]).inner
    })
}

pub fn show(ui: &mut Ui, studio: &mut Studio, sight: &Sight) {
    if let Some(orphan) = studio.orphans.last() {
        let age = match orphan.saved_at.elapsed().unwrap_or_default().as_secs() as usize / 60 {
            0 => "a moment".into(),
            minutes @ ..120 => count(minutes, "minute"),
            minutes @ ..2880 => count(minutes / 60, "hour"),
            minutes => count(minutes / 1440, "day"),
        };
        match offer(ui, sight, true, &format!("There is unsaved work from {age} ago."), ["Recover", "Discard it"]) {
            [true, _] => studio.recover(),
            [_, true] => studio.orphans.pop().iter().for_each(|orphan| orphan.discard()),
            _ => {}
        }
    } else if studio.has_conflict {
        match offer(
            ui,
            sight,
            true,
            "The file has changed on disk, and you have changes here too.",
            ["Reload", "Keep mine"],
        ) {
            [true, _] => studio.reload(),
            [_, true] => studio.has_conflict = false,
            _ => {}
        }
    } else if !studio.settings.was_offered_lesson {
        let [starts, declines] =
            offer(ui, sight, false, "New here? There is a short lesson.", ["Start lesson 1", "Not now"]);
        studio.settings.was_offered_lesson = starts || declines;
        if starts {
            studio.open_builtin("lesson-1");
        }
    }
}
