//! The controls and the style that all panels share. None of it knows a feature.

pub mod buttons;
mod focus;
pub mod modal;
pub mod paint;
pub mod pickers;
pub mod pointing_device;
pub mod right_to_left;
pub mod style;
pub mod widgets;

pub use focus::LastFocus;

pub fn plugin(app: &mut bevy::app::App) {
    app.add_plugins((focus::plugin, pointing_device::plugin));
}
