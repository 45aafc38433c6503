//! The controls and the style that all panels share. None of it knows a feature.

pub mod access;
pub mod buttons;
pub mod modal;
pub mod paint;
pub mod pickers;
pub mod pointing_device;
pub mod right_to_left;
pub mod style;
pub mod widgets;

pub fn plugin(app: &mut bevy::app::App) {
    app.add_plugins((access::plugin, pointing_device::plugin));
}
