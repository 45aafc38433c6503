//! The frame and the buttons that every dialog has. Enter takes the highlighted button, and Esc cancels.

use bevy_egui::egui::{self, Context, Event, Key, Ui, vec2};

use super::buttons::highlighted;
use super::widgets::{at_most, strong};

/// Returns what `body` does, and whether the user has backed out.
pub fn modal<R>(context: &Context, title: &str, width: f32, body: impl FnOnce(&mut Ui) -> R) -> (R, bool) {
    modal_with_buttons(context, title, width, body, |_, result| result)
}

/// A dialog whose buttons stay in sight under its `body`, however long that is. They are given what the body returns.
pub fn modal_with_buttons<B, R>(
    context: &Context,
    title: &str,
    width: f32,
    body: impl FnOnce(&mut Ui) -> B,
    buttons: impl FnOnce(&mut Ui, B) -> R,
) -> (R, bool) {
    let frame = egui::Frame::window(&context.global_style()).inner_margin(18);
    let id = egui::Id::new(title);
    let size_before = context.memory(|memory| memory.area_rect(id)).map(|rect| rect.size());
    let response = egui::Modal::new(id).frame(frame).show(context, |ui| {
        let size = at_most(context, vec2(width, 2000.0));
        ui.set_width(size.x);
        ui.label(strong(title, 17.0));
        let scrolled = egui::ScrollArea::vertical().max_height(size.y).min_scrolled_height(size.y).show(ui, |ui| {
            scroll_by_keys(ui);
            body(ui)
        });
        buttons(ui, scrolled.inner)
    });
    // egui centres a dialog by the size that it had a frame ago, and would sleep until the pointer moves.
    if context.memory(|memory| memory.area_rect(id)).map(|rect| rect.size()) != size_before {
        context.request_repaint();
    }
    let backs_out = response.should_close();
    (response.inner, backs_out)
}

/// Lets the keys reach text between which there is no control to Tab to.
fn scroll_by_keys(ui: &Ui) {
    const STEPS: [(Key, f32); 4] =
        [(Key::ArrowUp, 60.0), (Key::ArrowDown, -60.0), (Key::PageUp, 300.0), (Key::PageDown, -300.0)];
    if ui.memory(|memory| memory.focused().is_none()) && !egui::Popup::is_any_open(ui.ctx()) {
        for (_, distance) in STEPS.into_iter().filter(|&(key, _)| ui.input(|input| input.key_pressed(key))) {
            ui.scroll_with_delta(vec2(0.0, distance));
        }
    }
}

/// The highlighted button. Returns whether it was clicked, or Enter was pressed with no other control in focus.
pub fn default_button(ui: &mut Ui, label: &str, is_enabled: bool) -> bool {
    let button = ui.add_enabled(is_enabled, highlighted(ui, label));
    button.clicked() || (button.enabled() && takes_enter(ui))
}

pub fn takes_enter(ui: &Ui) -> bool {
    let is_free = ui.memory(|memory| memory.focused().is_none()) && !egui::Popup::is_any_open(ui.ctx());
    is_free && is_enter_pressed_in_dialog(ui)
}

/// Neither the Enter that opened the dialog counts, nor one that is held down.
pub fn is_enter_pressed_in_dialog(ui: &Ui) -> bool {
    let is_enter = |event: &Event| matches!(event, Event::Key { key: Key::Enter, pressed: true, repeat: false, .. });
    was_dialog_shown_before(ui) && ui.input(|input| input.events.iter().any(is_enter))
}

/// Returns false in the frame in which a dialog opens.
pub fn was_dialog_shown_before(ui: &Ui) -> bool {
    ui.memory(|memory| memory.areas().visible_last_frame(&ui.layer_id()))
}
