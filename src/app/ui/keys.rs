//! Shortcuts and dropped files.

use bevy_egui::egui::{Context, Event, FocusDirection, Key, Popup};

use crate::app::command::Command;
use crate::app::studio::Studio;

/// How often progress is redrawn, in seconds.
const TICK: f64 = 0.1;

/// These are from the end of the last frame, since egui has let go of the focus by the time that Esc is seen.
#[derive(Default)]
pub struct Keys {
    was_typing: bool,
    had_focus: bool,
    had_popup: bool,
    next_tick: f64,
}

impl Keys {
    /// Runs the commands of this frame's keys. Returns whether Esc has cancelled what the pointer `is_holding`.
    pub fn handle(&mut self, context: &Context, studio: &mut Studio, is_holding: bool) -> bool {
        let (events, dropped) = context
            .input(|input| (input.events.clone(), input.raw.dropped_files.first().map(|file| file.path().to_owned())));
        dropped.into_iter().for_each(|path| studio.open_path(path));
        let mut cancels = false;
        for event in events {
            let Event::Key { key, pressed: true, modifiers, repeat, .. } = event else { continue };
            if studio.dialog.is_some() {
                continue;
            }
            let is_clicker = studio.presenting && !(self.was_typing && key == Key::B);
            let from_clicker = Command::for_clicker(key, modifiers, studio.lesson.is_some()).filter(|_| is_clicker);
            let command = from_clicker.or_else(|| Command::for_key(key, modifiers));
            if let Some(command @ (Command::Forward | Command::Backward)) = command {
                // A page key belongs to no widget, menu or field.
                context.input_mut(|input| input.consume_key(modifiers, key));
                context.memory_mut(|memory| memory.move_focus(FocusDirection::None));
                Popup::close_all(context);
                if !repeat {
                    studio.run(command);
                }
                continue;
            }
            let works_the_widget = matches!(
                key,
                Key::Space | Key::Escape | Key::ArrowLeft | Key::ArrowRight | Key::ArrowUp | Key::ArrowDown
            );
            let is_typed = self.was_typing && !(modifiers.command && matches!(key, Key::S | Key::Q));
            if is_typed || self.had_popup || (self.had_focus && works_the_widget && !is_holding) {
                continue;
            }
            match command {
                Some(Command::Cancel) if is_holding => cancels = true,
                Some(command) if !repeat || command.repeats() => studio.run(command),
                _ => {}
            }
        }
        cancels
    }

    /// Whether this frame's Enter is meant for a control, which may have let go of the focus by now.
    pub fn had_focus(&self) -> bool {
        self.had_focus
    }

    pub fn end_frame(&mut self, context: &Context) {
        self.was_typing = context.text_edit_focused();
        self.had_focus = context.memory(|memory| memory.focused().is_some());
        self.had_popup = Popup::is_any_open(context);
    }

    /// Wakes the window soon. Asking egui would redraw without pause, and starve the work whose progress is shown.
    pub fn tick(&mut self, studio: &Studio) {
        if studio.now >= self.next_tick {
            self.next_tick = studio.now + 0.5 * TICK;
            studio.workers.wake_after(TICK);
        }
    }
}
