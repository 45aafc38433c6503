//! Key presses for egui, each with the modifiers that were down at that very moment.
//!
//! bevy_egui gives every key of a frame the modifiers from the frame's end. In a slow frame, Ctrl+O would arrive as O.

use std::collections::HashMap;

use bevy::input::keyboard::{Key, KeyboardFocusLost, KeyboardInput};
use bevy::prelude::*;
use bevy_egui::helpers::{bevy_to_egui_key, bevy_to_egui_physical_key};
use bevy_egui::input::{EguiInputEvent, ModifierKeysState};
use bevy_egui::{
    EguiClipboard, EguiGlobalSettings, EguiInput, EguiInputSet, EguiPreUpdateSet, PrimaryEguiContext, egui,
};

pub fn plugin(app: &mut App) {
    app.world_mut()
        .resource_mut::<EguiGlobalSettings>()
        .input_system_settings
        .run_write_keyboard_input_messages_system = false;
    app.add_systems(
        PreUpdate,
        pass_on_keys.in_set(EguiInputSet::ReadBevyMessages).in_set(EguiPreUpdateSet::ProcessInput),
    )
    .add_systems(PreUpdate, drop_idle_input.after(EguiPreUpdateSet::ProcessInput).before(EguiPreUpdateSet::BeginPass));
}

fn pass_on_keys(
    (mut keys, mut focus_lost): (MessageReader<KeyboardInput>, MessageReader<KeyboardFocusLost>),
    (mut held, mut pressed_as): (Local<ModifierKeysState>, Local<HashMap<KeyCode, egui::Key>>),
    mut clipboard: ResMut<EguiClipboard>,
    context: Single<Entity, With<PrimaryEguiContext>>,
    mut events: MessageWriter<EguiInputEvent>,
) {
    if focus_lost.read().count() > 0 {
        *held = default();
        pressed_as.clear();
    }
    for input in keys.read() {
        let pressed = input.state.is_pressed();
        let text = match &input.logical_key {
            Key::Character(text) if !text.contains(char::is_control) => Some(text.as_str()),
            Key::Space => Some(" "),
            _ => None,
        };
        match input.logical_key {
            Key::Shift => held.shift = pressed,
            Key::Control => held.ctrl = pressed,
            Key::Alt => held.alt = pressed,
            Key::Super | Key::Meta => held.win = pressed,
            _ => {}
        }
        let (modifiers, physical_key) = (held.to_egui_modifiers(), bevy_to_egui_physical_key(&input.key_code));
        // On a layout with no Latin letters, a key is known by its position on the keyboard.
        let meant = bevy_to_egui_key(&input.logical_key).or(physical_key);
        // A key is released under the name that it was pressed with. If Shift is let go first, + comes up as =, and
        // egui would take + for still held, and every later press for a repeat.
        let key = match pressed {
            true => meant.map(|key| *pressed_as.entry(input.key_code).or_insert(key)),
            false => pressed_as.remove(&input.key_code).or(meant),
        };
        let typed = match key.filter(|_| modifiers.command) {
            _ if !pressed => None,
            _ if held.text_input_is_allowed() => text.map(|text| egui::Event::Text(text.into())),
            Some(egui::Key::C) => Some(egui::Event::Copy),
            Some(egui::Key::X) => Some(egui::Event::Cut),
            Some(egui::Key::V) => clipboard.get_text().map(egui::Event::Paste),
            _ => None,
        };
        let stroke = key.map(|key| egui::Event::Key { key, physical_key, pressed, repeat: false, modifiers });
        events.write_batch(stroke.into_iter().chain(typed).map(|event| EguiInputEvent { context: *context, event }));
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
