//! What every control needs in order to be used without a mouse, or without sight.
//!
//! egui describes each frame as a tree of AccessKit nodes. At the end of the frame, that tree is put into reading
//! order and becomes the [`Outline`]. Tab, the arrows, screen readers and the page's hidden elements all follow it, so
//! a panel only has to give its controls names.

mod focus;
mod marks;
pub mod naming;
mod navigation;
mod outline;
mod reading_order;

use bevy::prelude::*;
use bevy_egui::egui::accesskit::Action;
use bevy_egui::egui::{self, FocusDirection};

pub use focus::{Focus, FocusControl};
pub use navigation::MoveFocus;
pub use outline::{Outline, StopKind};

use crate::app::frame::{Egui, FrameSet, WindowFrame};

/// The systems that make the [`Outline`], and that settle the [`Focus`] by it.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub struct Outlining;

pub fn plugin(app: &mut App) {
    let finish = (outline::update, focus::settle, marks::draw).chain().in_set(Outlining);
    app.init_resource::<Outline>()
        .init_resource::<Focus>()
        .add_observer(focus::focus_control)
        .add_observer(navigation::move_focus)
        .add_observer(navigation::go_to_next_region)
        .add_systems(WindowFrame, (take_over_from_egui, focus::read_input).chain().in_set(FrameSet::Prepare))
        .add_systems(WindowFrame, finish.in_set(FrameSet::Finish));
}

/// egui would move the focus in the order in which panels are made, and through an open list to what lies behind it.
fn take_over_from_egui(egui: Res<Egui>) {
    egui.enable_accesskit();
    egui.memory_mut(|memory| memory.move_focus(FocusDirection::None));
}

/// Asks a control to act in this frame, as a screen reader would.
fn request(context: &egui::Context, control: egui::Id, action: Action) {
    let request = crate::app::platform::action_request(control.accesskit_id(), action);
    context.input_mut(|input| input.events.push(request));
}

/// Returns how many steps the arrow keys of this frame go to the right and down, if this control has the focus.
pub fn arrow_steps(control: &egui::Response) -> [i32; 2] {
    if !control.ctx.memory(|memory| memory.has_focus(control.id)) {
        return [0, 0];
    }
    let presses = |key| control.ctx.input(|input| input.num_presses(key)) as i32;
    [
        presses(egui::Key::ArrowRight) - presses(egui::Key::ArrowLeft),
        presses(egui::Key::ArrowDown) - presses(egui::Key::ArrowUp),
    ]
}

/// Returns whether a control that uses the arrows was clicked, or pressed by Enter. Space is left to play and pause.
pub fn is_pressed(control: &egui::Response) -> bool {
    control.clicked() && !control.ctx.input(|input| input.key_pressed(egui::Key::Space))
}
