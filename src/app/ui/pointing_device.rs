//! Tells a trackpad from a wheel, gives a Mac its Ctrl+click and a finger its long press, before egui sees the input.

use bevy::prelude::{App, IntoScheduleConfigs, Res};
use bevy_egui::egui::{
    self, Context, Event, Modifiers, MouseWheelUnit, PointerButton, Pos2, RawInput, TouchPhase, Vec2,
};

use crate::app::frame::{Egui, FrameSet, WindowFrame};
use crate::app::platform::ABILITIES;

/// Scrolling with no longer pause than this is one stroke, of one device.
const STROKE_PAUSE_SECONDS: f64 = 0.3;
const LONG_PRESS_SECONDS: f64 = 0.7;

pub fn plugin(app: &mut App) {
    app.add_systems(WindowFrame, (install, time_long_press).in_set(FrameSet::Prepare));
}

/// A button may be held for any time and still click. A finger that rests opens the menu instead.
fn time_long_press(egui: Res<Egui>) {
    let is_touching = egui.input(|input| input.any_touches());
    let longest_click = if is_touching { LONG_PRESS_SECONDS } else { f64::INFINITY };
    egui.options_mut(|options| options.input_options.max_click_duration = longest_click);
    if is_touching {
        egui.request_repaint();
    }
}

/// Adds [`PointingDevice`] to egui. This does nothing after the first frame.
fn install(egui: Res<Egui>) {
    egui.plugin_or_default::<PointingDevice>();
}

#[derive(Default)]
struct PointingDevice {
    is_trackpad: bool,
    last_scrolled: Option<f64>,
    /// Whether Ctrl was down when the button was pressed. This is remembered since Ctrl may be let go before the
    /// button.
    is_in_control_click: bool,
}

/// What the wheel and the fingers ask of a view in this frame.
pub struct Scrolling {
    pub zoom: f32,
    /// In points.
    pub pan: Vec2,
}

impl Scrolling {
    /// Two fingers pan and a pinch zooms. A wheel zooms, by a factor of e for each `wheel_points`, and pans by tilting.
    pub fn read(context: &Context, wheel_points: f32) -> Self {
        let is_trackpad = context.with_plugin(|device: &mut PointingDevice| device.is_trackpad) == Some(true);
        let (scrolled, pinch) = context.input(|input| (input.smooth_scroll_delta(), input.zoom_delta()));
        if is_trackpad {
            Self { zoom: pinch, pan: scrolled }
        } else {
            Self { zoom: pinch * (scrolled.y / wheel_points).exp(), pan: Vec2::new(scrolled.x, 0.0) }
        }
    }
}

impl egui::Plugin for PointingDevice {
    fn debug_name(&self) -> &'static str {
        "PointingDevice"
    }

    fn input_hook(&mut self, context: &Context, input: &mut RawInput) {
        let is_mac = context.os().is_mac();
        let now = input.time.unwrap_or_else(|| context.input(|last_frame| last_frame.time));
        for event in &mut input.events {
            match event {
                Event::MouseWheel { unit, delta, .. } => {
                    let is_in_pixels = *unit == MouseWheelUnit::Point;
                    let page_pixels = *delta / context.native_pixels_per_point().unwrap_or(1.0);
                    let is_browsers_wheel = ABILITIES.has_wheel_in_pixels && is_in_pixels && is_notch(page_pixels);
                    self.note_scrolling(!is_browsers_wheel && is_from_fingers(*unit, *delta, is_mac), now);
                    if is_browsers_wheel && !self.is_trackpad {
                        delta.y = points_of_notch(page_pixels.y);
                    } else if is_in_pixels {
                        // bevy_egui passes on the screen's pixels, which scroll twice too far on a fine screen.
                        *delta /= context.pixels_per_point();
                    }
                }
                Event::PointerButton { button: button @ PointerButton::Primary, pressed, modifiers, .. } if is_mac => {
                    if *pressed {
                        self.is_in_control_click = modifiers.ctrl;
                    }
                    if self.is_in_control_click {
                        *button = PointerButton::Secondary;
                        *modifiers = Modifiers { ctrl: false, ..*modifiers };
                    }
                }
                _ => {}
            }
        }
        // A page that begins to scroll takes the finger away, and bevy_egui would leave the button held.
        if input.events.iter().any(|event| matches!(event, Event::Touch { phase: TouchPhase::Cancel, .. })) {
            let (pos, button) = (Pos2::new(-1e3, -1e3), PointerButton::Primary);
            input.events.push(Event::PointerButton { pos, button, pressed: false, modifiers: Modifiers::NONE });
        }
    }
}

impl PointingDevice {
    /// Records whether the scrolling comes from a trackpad. Fingers may by chance move exactly as far as a wheel's
    /// notch, so a stroke that began on a trackpad counts as the trackpad's to its end.
    fn note_scrolling(&mut self, is_from_fingers: bool, now: f64) {
        let is_same_stroke = self.last_scrolled.is_some_and(|then| now - then < STROKE_PAUSE_SECONDS);
        self.is_trackpad = is_from_fingers || (is_same_stroke && self.is_trackpad);
        self.last_scrolled = Some(now);
    }
}

/// macOS and Wayland report fingers in points, and wheels in lines. Windows and X11 report both in lines, and there
/// only the amount tells: even a fine wheel moves by eighths of a line.
fn is_from_fingers(unit: MouseWheelUnit, delta: Vec2, is_mac: bool) -> bool {
    let is_in_eighths = |lines: f32| (lines * 8.0 - (lines * 8.0).round()).abs() < 0.001;
    let could_be_wheel = is_in_eighths(delta.x) && is_in_eighths(delta.y);
    match unit {
        MouseWheelUnit::Point => true,
        MouseWheelUnit::Line | MouseWheelUnit::Page => !is_mac && !could_be_wheel,
    }
}

/// Returns whether scrolling by these pixels of a page looks like a wheel's. A notch is straight up or down, and is 33
/// pixels or more, while fingers begin with a few. On a Mac a slow notch is small too, but has a size of its own.
fn is_notch(pixels: Vec2) -> bool {
    const LEAST_NOTCH: f32 = 30.0;
    const MAC_NOTCH: f32 = 4.000_244;
    let mac_notches = pixels.y.abs() / MAC_NOTCH;
    let is_mac_notch = mac_notches > 0.5 && (mac_notches - mac_notches.round()).abs() < 1e-5;
    pixels.x == 0.0 && (pixels.y.abs() >= LEAST_NOTCH || is_mac_notch)
}

/// Browsers give a notch anything from 4 to 140 pixels. This brings it near to what it is on the desktop, and still
/// lets a quick turn go farther.
fn points_of_notch(pixels: f32) -> f32 {
    const POINTS_ON_THE_DESKTOP: f32 = 40.0;
    const USUAL_PIXELS: f32 = 100.0;
    POINTS_ON_THE_DESKTOP * (pixels.abs() / USUAL_PIXELS).max(1.0) * pixels.signum()
}

#[cfg(test)]
mod tests {
    use bevy_egui::egui::vec2;

    use super::*;

    #[test]
    fn a_browsers_wheel_is_told_from_fingers() {
        for notch in [100.0, -120.0, 53.0, 33.333, 4.000_244, -12.000_732] {
            assert!(is_notch(vec2(0.0, notch)), "{notch}");
        }
        for (x, y) in [(0.0, 1.0), (0.0, -4.0), (0.0, 12.0), (0.0, 2.5), (3.0, 60.0), (40.0, 0.0), (0.0, 0.0)] {
            assert!(!is_notch(vec2(x, y)), "{x}, {y}");
        }
    }
}
