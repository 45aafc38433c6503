//! Key presses for egui, each with the modifiers that were down at that very moment.
//!
//! bevy_egui gives every key of a frame the modifiers from the frame's end. In a slow frame, Ctrl+O would arrive as O.
//! It also trusts that every press has its release, which is not so on a Mac.

use std::collections::HashMap;

use bevy::input::keyboard::{Key, KeyboardFocusLost, KeyboardInput};
use bevy::prelude::*;
use bevy::winit::RawWinitWindowEvent;
use bevy::winit::converters::convert_keyboard_input;
use bevy_egui::helpers::{bevy_to_egui_key, bevy_to_egui_physical_key};
use bevy_egui::input::{EguiInputEvent, ModifierKeysState};
use bevy_egui::{
    EguiClipboard, EguiGlobalSettings, EguiInput, EguiInputSet, EguiPreUpdateSet, PrimaryEguiContext, egui,
};
use winit::event::WindowEvent;
use winit::keyboard::ModifiersState;

pub fn plugin(app: &mut App) {
    let settings = &mut app.world_mut().resource_mut::<EguiGlobalSettings>().into_inner().input_system_settings;
    settings.run_write_keyboard_input_messages_system = false;
    settings.run_write_modifiers_keys_state_system = false;
    app.add_systems(PreUpdate, pass_on_keys.in_set(EguiInputSet::InitReading).in_set(EguiPreUpdateSet::ProcessInput))
        .add_systems(
            PreUpdate,
            drop_idle_input.after(EguiPreUpdateSet::ProcessInput).before(EguiPreUpdateSet::BeginPass),
        );
}

/// Reads winit's own events, since Bevy leaves out those that say which modifiers are down.
fn pass_on_keys(
    (mut window_events, mut focus_lost): (MessageReader<RawWinitWindowEvent>, MessageReader<KeyboardFocusLost>),
    mut keyboard: Local<Keyboard>,
    mut modifiers_for_pointer: ResMut<ModifierKeysState>,
    mut clipboard: ResMut<EguiClipboard>,
    context: Single<Entity, With<PrimaryEguiContext>>,
    mut for_egui: MessageWriter<EguiInputEvent>,
) {
    let mut events = Vec::new();
    if focus_lost.read().count() > 0 {
        events.extend(keyboard.release_all());
    }
    for raw in window_events.read() {
        match &raw.event {
            WindowEvent::ModifiersChanged(modifiers) => keyboard.set_modifiers(modifiers.state()),
            // winit makes up a press for each key that is already down when the window gets the focus.
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. } => {
                let input = convert_keyboard_input(event, Entity::PLACEHOLDER);
                events.extend(keyboard.events_of(&input, || clipboard.get_text()));
            }
            _ => {}
        }
    }
    *modifiers_for_pointer = keyboard.modifiers();
    for_egui.write_batch(events.into_iter().map(|event| EguiInputEvent { context: *context, event }));
}

/// Which keys are down.
#[derive(Default)]
struct Keyboard {
    held: ModifierKeysState,
    is_alt_graph_held: bool,
    /// A key is released under the name that it was pressed with. If Shift is let go first, + comes up as =, and egui
    /// would take + for still held, and every later press for a repeat.
    pressed_as: HashMap<KeyCode, egui::Key>,
}

impl Keyboard {
    fn modifiers(&self) -> ModifierKeysState {
        let mut modifiers = self.held;
        // A browser on Windows reports AltGr with a Control that nobody has pressed, and some with an Alt too.
        if self.is_alt_graph_held {
            modifiers.ctrl = false;
            modifiers.alt = false;
        }
        modifiers
    }

    /// Takes the system's word, which is right even where a release was lost, as it is after a Mac's screenshot.
    fn set_modifiers(&mut self, state: ModifiersState) {
        self.held.shift = state.shift_key();
        self.held.ctrl = state.control_key();
        self.held.alt = state.alt_key();
        self.held.win = state.super_key();
    }

    fn release_all(&mut self) -> Vec<egui::Event> {
        std::mem::take(self).pressed_as.into_values().map(release_of).collect()
    }

    fn events_of(&mut self, input: &KeyboardInput, paste: impl FnOnce() -> Option<String>) -> Vec<egui::Event> {
        let pressed = input.state.is_pressed();
        match input.logical_key {
            Key::Shift => self.held.shift = pressed,
            Key::Control => self.held.ctrl = pressed,
            Key::Alt => self.held.alt = pressed,
            Key::AltGraph => self.is_alt_graph_held = pressed,
            Key::Super | Key::Meta => self.held.win = pressed,
            _ => {}
        }
        let mut events = Vec::new();
        // A browser on a Mac sends no release while Cmd is held, so a new press stands for one too.
        if !input.repeat {
            events.extend(self.pressed_as.remove(&input.key_code).map(release_of));
        }
        if !pressed {
            return events;
        }
        let modifiers = self.modifiers().to_egui_modifiers();
        let physical_key = bevy_to_egui_physical_key(&input.key_code);
        // On a layout with no Latin letters, a key is known by its position. A letter that AltGr makes is only a letter.
        let meant = bevy_to_egui_key(&input.logical_key).or(physical_key.filter(|_| !self.is_alt_graph_held));
        let key = meant.map(|key| *self.pressed_as.entry(input.key_code).or_insert(key));
        events.extend(key.map(|key| egui::Event::Key { key, physical_key, pressed, repeat: false, modifiers }));
        events.extend(match key.filter(|_| modifiers.command) {
            _ if self.modifiers().text_input_is_allowed() => text_of(&input.logical_key).map(egui::Event::Text),
            Some(egui::Key::C) => Some(egui::Event::Copy),
            Some(egui::Key::X) => Some(egui::Event::Cut),
            Some(egui::Key::V) => paste().map(egui::Event::Paste),
            _ => None,
        });
        events
    }
}

fn release_of(key: egui::Key) -> egui::Event {
    egui::Event::Key { key, physical_key: None, pressed: false, repeat: false, modifiers: egui::Modifiers::NONE }
}

fn text_of(key: &Key) -> Option<String> {
    match key {
        Key::Character(text) if !text.contains(char::is_control) => Some(text.to_string()),
        Key::Space => Some(" ".into()),
        _ => None,
    }
}

/// bevy_egui reports the modifier keys in every frame, which egui takes for input and so never rests.
fn drop_idle_input(mut inputs: Query<(&mut EguiInput, Has<PrimaryEguiContext>)>, mut last: Local<egui::Modifiers>) {
    for (mut input, is_primary) in &mut inputs {
        input.events.retain(|event| match event {
            egui::Event::ModifiersChanged(now) => is_primary && std::mem::replace(&mut *last, *now) != *now,
            _ => true,
        });
    }
}

#[cfg(test)]
mod tests {
    use bevy::input::ButtonState;

    use super::*;

    fn send(keyboard: &mut Keyboard, key_code: KeyCode, key: Key, state: ButtonState, repeat: bool) -> Vec<String> {
        let input =
            KeyboardInput { key_code, logical_key: key, state, text: None, repeat, window: Entity::PLACEHOLDER };
        let in_words = |event| match event {
            egui::Event::Key { key, pressed: false, .. } => format!("{key:?} up"),
            egui::Event::Key { key, modifiers, .. } if modifiers.any() => format!("{key:?} down, modified"),
            egui::Event::Key { key, .. } => format!("{key:?} down"),
            other => format!("{other:?}"),
        };
        keyboard.events_of(&input, || None).into_iter().map(in_words).collect()
    }

    fn press(keyboard: &mut Keyboard, key_code: KeyCode, key: Key) -> Vec<String> {
        send(keyboard, key_code, key, ButtonState::Pressed, false)
    }

    fn letter(text: &str) -> Key {
        Key::Character(text.into())
    }

    #[test]
    fn a_second_press_without_a_release_is_no_repeat_but_a_held_key_is() {
        let keyboard = &mut Keyboard::default();
        press(keyboard, KeyCode::ControlLeft, Key::Control);
        assert_eq!(press(keyboard, KeyCode::KeyS, letter("s")), ["S down, modified"]);
        assert_eq!(press(keyboard, KeyCode::KeyS, letter("s")), ["S up", "S down, modified"]);
        assert_eq!(send(keyboard, KeyCode::KeyS, letter("s"), ButtonState::Pressed, true), ["S down, modified"]);
    }

    #[test]
    fn cmd_and_shift_do_not_stick_after_a_screenshot() {
        let keyboard = &mut Keyboard::default();
        press(keyboard, KeyCode::SuperLeft, Key::Super);
        press(keyboard, KeyCode::ShiftLeft, Key::Shift);
        keyboard.set_modifiers(ModifiersState::empty());
        assert_eq!(press(keyboard, KeyCode::KeyA, letter("a")), ["A down", r#"Text("a")"#]);
    }

    #[test]
    fn a_letter_with_alt_graph_is_typed_and_is_no_shortcut() {
        for reported in
            [ModifiersState::empty(), ModifiersState::CONTROL, ModifiersState::CONTROL | ModifiersState::ALT]
        {
            let keyboard = &mut Keyboard::default();
            press(keyboard, KeyCode::ControlLeft, Key::Control);
            press(keyboard, KeyCode::AltRight, Key::AltGraph);
            keyboard.set_modifiers(reported);
            assert_eq!(press(keyboard, KeyCode::KeyS, letter("ś")), [r#"Text("ś")"#]);
            send(keyboard, KeyCode::AltRight, Key::AltGraph, ButtonState::Released, false);
            keyboard.set_modifiers(ModifiersState::CONTROL);
            assert_eq!(press(keyboard, KeyCode::KeyS, letter("s")), ["S down, modified"]);
        }
    }

    #[test]
    fn a_key_comes_up_under_the_name_that_it_went_down_with() {
        let keyboard = &mut Keyboard::default();
        press(keyboard, KeyCode::Equal, letter("+"));
        assert_eq!(send(keyboard, KeyCode::Equal, letter("="), ButtonState::Released, false), ["Plus up"]);
    }
}
