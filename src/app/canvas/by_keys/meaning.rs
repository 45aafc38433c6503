//! What each key means while the canvas has the focus. A key that means nothing here runs its usual command.

use bevy::prelude::Event;
use bevy_egui::egui::{Key, Modifiers, Vec2};

use super::KeyCursor;
use crate::app::canvas::ActiveGesture;
use crate::app::canvas::gesture::KeyGesture;
use crate::view::Selection;

/// A screen reader says this when the canvas gets the focus.
pub const KEYS_IN_BRIEF: &str = "Type a slash, a name and Enter to go to an agent. Arrows go to a neighbour, and with Shift \
    along links. L begins a link from the agent. Enter opens its menu. Shift+W describes everything. Escape leaves.";

pub const KEYS_IN_HELP: [(&str, &str); 10] = [
    ("Go to an agent", "/, its name, Enter"),
    ("Go to a neighbour", "Arrows"),
    ("Go along links", "Shift+arrows"),
    ("Link to another", "L, then / or arrows"),
    ("Rewire a link", "L, or Shift+L"),
    ("Cut a link", "X"),
    ("Move an agent", "V, then arrows"),
    ("Change a range", "R, then arrows"),
    ("Add an agent", "A, or M for a liar"),
    ("More", "Enter"),
];

#[derive(Event, Clone, Debug, PartialEq)]
pub enum CanvasKey {
    /// This is text for the search. It arrives apart from the keys that type it.
    Typed(String),
    /// The key belongs to a search, which it begins if there is none.
    PartOfName,
    Erase,
    CancelSearch,
    Arrow {
        direction: Direction,
        with_shift: bool,
    },
    Enter,
    Menu,
    /// Begins a link from an agent, or picks up a link by its receiver's end.
    Link,
    /// Picks up a link by its sender's end.
    RewireSender,
    Cut,
    Move,
    Range,
    Add {
        is_legitimate: bool,
    },
    /// Goes on to the next corner of a route.
    Corner,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Direction {
    Left,
    Right,
    Up,
    Down,
}

impl Direction {
    pub fn on_screen(self) -> Vec2 {
        match self {
            Self::Left => Vec2::LEFT,
            Self::Right => Vec2::RIGHT,
            Self::Up => Vec2::UP,
            Self::Down => Vec2::DOWN,
        }
    }

    /// Returns how many entries of a list it goes on by.
    pub fn in_a_list(self) -> isize {
        self.on_screen().y as isize
    }
}

impl KeyCursor {
    pub fn meaning_of(
        &self,
        key: Key,
        modifiers: Modifiers,
        active: &ActiveGesture,
        selection: &Selection,
    ) -> Option<CanvasKey> {
        if modifiers.command || modifiers.ctrl {
            return None;
        }
        let arrow = |direction| Some(CanvasKey::Arrow { direction, with_shift: modifiers.shift });
        let is_on_link = matches!(selection, Selection::Link(..));
        let is_linking = matches!(active.by_keys, Some(KeyGesture::Link { .. }));
        let types = key == Key::Space || (key.symbol_or_name().chars().count() == 1 && key != Key::Slash);
        match key {
            Key::ArrowLeft => arrow(Direction::Left),
            Key::ArrowRight => arrow(Direction::Right),
            Key::ArrowUp => arrow(Direction::Up),
            Key::ArrowDown => arrow(Direction::Down),
            Key::Enter => Some(CanvasKey::Enter),
            Key::Escape if self.is_searching() && !is_linking => Some(CanvasKey::CancelSearch),
            // Without a search, Backspace would delete the agent that is being edited.
            Key::Backspace | Key::Delete if self.is_searching() || active.is_holding() || active.is_drawing_route() => {
                Some(CanvasKey::Erase)
            }
            Key::Slash if self.is_searching() => Some(CanvasKey::PartOfName),
            // Whoever has begun a link may leave the slash out.
            _ if types && (self.is_searching() || (is_linking && key != Key::Space)) => Some(CanvasKey::PartOfName),
            Key::F10 if modifiers.shift => Some(CanvasKey::Menu),
            Key::L if modifiers.shift && is_on_link => Some(CanvasKey::RewireSender),
            _ if modifiers.any() => None,
            // Rounds do not play while an edit is previewed, so Space must not seem to start them.
            Key::Space if active.is_drawing_route() || active.is_holding() => Some(CanvasKey::Corner),
            Key::L => Some(CanvasKey::Link),
            Key::X => Some(CanvasKey::Cut),
            Key::V => Some(CanvasKey::Move),
            Key::R if !is_on_link => Some(CanvasKey::Range),
            Key::A => Some(CanvasKey::Add { is_legitimate: true }),
            Key::M => Some(CanvasKey::Add { is_legitimate: false }),
            _ => None,
        }
    }
}
