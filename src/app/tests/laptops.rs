//! A Mac's keys and clicks, trackpads, and keyboards without function keys.

use bevy_egui::egui::os::OperatingSystem;
use bevy_egui::egui::{MouseWheelUnit, TouchPhase};

use super::*;

impl Window {
    fn on(system: OperatingSystem) -> Self {
        let mut window = Self::open("hidden-liar");
        window.harness.ctx.set_os(system);
        window.settle();
        window
    }

    /// Scrolls over A. Gives how far that has moved, and by what factor its distance from B has grown.
    fn scroll(&mut self, unit: MouseWheelUnit, deltas: &[Vec2], modifiers: Modifiers) -> (Vec2, f32) {
        let (a, b) = (self.centre("A"), self.centre("B"));
        self.send(Event::PointerMoved(a));
        for &delta in deltas {
            self.send(Event::MouseWheel { unit, delta, phase: TouchPhase::Move, modifiers });
        }
        self.settle();
        (self.centre("A") - a, self.centre("A").distance(self.centre("B")) / a.distance(b))
    }
}

#[test]
fn two_fingers_pan_and_a_wheel_zooms_as_each_system_reports_them() {
    use MouseWheelUnit::{Line, Point};
    use OperatingSystem::{Mac, Nix, Windows};
    let fingers = [
        (Mac, Point, vec![vec2(3.0, -20.0), vec2(7.0, -10.0)]),
        (Nix, Point, vec![vec2(0.0, -30.0)]),
        (Windows, Line, vec![vec2(0.0, -7.0 / 120.0), vec2(0.0, -1.0), vec2(0.0, -0.25)]),
    ];
    for (system, unit, deltas) in fingers {
        let mut window = Window::on(system);
        let (moved, grown) = window.scroll(unit, &deltas, Modifiers::NONE);
        assert!(moved.y < -25.0 && (grown - 1.0).abs() < 0.001, "{system:?}: {moved:?}, {grown}");
        // A pause ends the stroke, so that a mouse can take over.
        let (moved, grown) = window.scroll(Line, &[vec2(0.0, 1.0)], Modifiers::NONE);
        assert!(moved.length() < 0.5 && grown > 1.05, "{system:?}: {moved:?}, {grown}");
    }
    let zooms = [
        (Mac, Line, vec2(0.0, 0.7), Modifiers::NONE),
        (Windows, Line, vec2(0.0, 0.125), Modifiers::NONE),
        // This is how Windows reports a pinch.
        (Windows, Line, vec2(0.0, 0.31), Modifiers::CTRL | Modifiers::COMMAND),
        (Nix, Point, vec2(0.0, 12.0), Modifiers::CTRL | Modifiers::COMMAND),
    ];
    for (system, unit, delta, modifiers) in zooms {
        let (moved, grown) = Window::on(system).scroll(unit, &[delta; 4], modifiers);
        assert!(moved.length() < 0.5 && grown > 1.05, "{system:?}, {delta:?}: {moved:?}, {grown}");
    }
}

#[test]
fn control_click_opens_the_menu_only_on_a_mac() {
    for system in [OperatingSystem::Mac, OperatingSystem::Windows] {
        let mut window = Window::on(system);
        let pos = window.centre("A");
        window.send(Event::PointerMoved(pos));
        window.send(Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed: true,
            modifiers: Modifiers::CTRL,
        });
        window.release(pos);
        assert_eq!(bevy_egui::egui::Popup::is_any_open(&window.harness.ctx), system.is_mac());
        assert!(!window.harness.ctx.input(|input| input.pointer.any_down()));
    }
}

#[test]
fn a_mac_reads_cmd_wherever_others_read_ctrl() {
    for (system, own, foreign) in
        [(OperatingSystem::Mac, "Cmd+S", "Ctrl+S"), (OperatingSystem::Windows, "Ctrl+S", "Cmd")]
    {
        let mut window = Window::on(system);
        window.key(Key::F1);
        assert!(window.says(own) && !window.says(foreign), "{system:?}");
    }
    for command in Command::all() {
        assert!(!command.describe().help.contains("Ctrl"), "{command:?}");
    }
}

#[test]
fn no_command_needs_a_function_key() {
    let is_function_key = |key: Key| key.name().len() > 1 && key.name().starts_with('F');
    for command in Command::all().filter(|command| command.shortcuts().next().is_some()) {
        assert!(command.shortcuts().any(|keys| !is_function_key(keys.logical_key)), "{command:?}");
    }
    let mut window = Window::open("lesson-1");
    window.harness.key_press_modifiers(Modifiers::SHIFT, Key::P);
    window.settle();
    assert!(window.get::<Workspace>().is_presenting && window.scene().pinned_runs.is_empty());
}
