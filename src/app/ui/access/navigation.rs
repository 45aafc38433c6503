//! The keys that move the focus from one control to another.

use bevy::prelude::{Event, On, Res};
use bevy_egui::egui::accesskit::Action;
use bevy_egui::egui::{Key, Modifiers};

use super::focus::{Focus, FocusControl};
use super::outline::{Outline, Stop, StopKind};
use crate::app::action::Actions;
use crate::app::command::Command;
use crate::app::frame::Egui;

#[derive(Event, Clone, Copy, Debug, PartialEq)]
pub enum MoveFocus {
    Next,
    Previous,
    /// The arrows stay within a region or a menu, and among the controls that have no use for arrows themselves.
    NextButton,
    PreviousButton,
    IntoSubmenu,
    OutOfSubmenu,
}

impl MoveFocus {
    /// Returns the move that this key stands for, if it is not meant for the control or for a command.
    pub fn for_key(key: Key, modifiers: Modifiers, focus: &Focus) -> Option<Self> {
        let is_on_button = matches!(focus.kind, Some(StopKind::Plain | StopKind::Opener));
        let is_about_to_enter_popup = focus.in_popup && focus.kind.is_none();
        match key {
            Key::Tab if modifiers.is_none() => Some(Self::Next),
            Key::Tab if modifiers.shift_only() => Some(Self::Previous),
            _ if modifiers.any() => None,
            Key::ArrowRight | Key::ArrowLeft if focus.on_text_field => None,
            Key::ArrowRight if focus.in_popup => Some(Self::IntoSubmenu),
            Key::ArrowLeft if focus.in_popup => Some(Self::OutOfSubmenu),
            _ if !is_on_button && !is_about_to_enter_popup => None,
            Key::ArrowDown | Key::ArrowRight => Some(Self::NextButton),
            Key::ArrowUp | Key::ArrowLeft => Some(Self::PreviousButton),
            _ => None,
        }
    }
}

pub(super) fn move_focus(
    movement: On<MoveFocus>,
    outline: Res<Outline>,
    focus: Res<Focus>,
    egui: Res<Egui>,
    mut actions: Actions,
) {
    let from = egui.memory(|memory| memory.focused()).or(focus.left_at).and_then(|id| outline.stop(id));
    let is_button_nearby = |stop: &&Stop| {
        stop.is_button() && from.is_none_or(|from| !outline.can_reach(from) || from.shares_region_with(stop))
    };
    let mut others = others_after(from, &outline);
    let to = match *movement {
        MoveFocus::Next => others.next(),
        MoveFocus::Previous => others.next_back(),
        MoveFocus::NextButton => others.find(is_button_nearby),
        MoveFocus::PreviousButton => others.rfind(is_button_nearby),
        MoveFocus::IntoSubmenu => {
            if let Some(opener) = from.filter(|stop| stop.kind == StopKind::Opener && outline.can_reach(stop)) {
                super::request(&egui, opener.id, Action::Click);
            }
            None
        }
        MoveFocus::OutOfSubmenu => {
            // The trail ends with the submenu's entry, after the entry that opened it. Pressing that again closes it.
            let is_in_submenu = outline.popups.len() > 1;
            if let Some(opener) = focus.trail.iter().nth_back(1).filter(|_| is_in_submenu) {
                super::request(&egui, opener.stop.id, Action::Click);
            }
            None
        }
    };
    if let Some(stop) = to {
        actions.send(FocusControl(stop.id));
    }
}

pub(super) fn go_to_next_region(command: On<Command>, outline: Res<Outline>, egui: Res<Egui>, mut actions: Actions) {
    if *command != Command::NextRegion {
        return;
    }
    let from = egui.memory(|memory| memory.focused()).and_then(|id| outline.stop(id));
    if let Some(stop) = others_after(from, &outline).find(|stop| from.is_none_or(|it| !it.shares_region_with(stop))) {
        actions.send(FocusControl(stop.id));
    }
}

/// Returns the other controls that can be reached: those after `from`, and then those before it.
fn others_after<'a>(from: Option<&Stop>, outline: &'a Outline) -> impl DoubleEndedIterator<Item = &'a Stop> + use<'a> {
    let (before, after) = match from.and_then(|from| outline.stops.iter().position(|stop| stop.id == from.id)) {
        Some(place) => (&outline.stops[..place], &outline.stops[place + 1..]),
        None => (&outline.stops[..], &[][..]),
    };
    after.iter().chain(before).filter(|stop| outline.can_reach(stop))
}
