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
use bevy_egui::egui::scroll_area::ScrollAreaOutput;
use bevy_egui::egui::style::ScrollAnimation;
use bevy_egui::egui::{self, FocusDirection, Key, Modifiers};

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

/// How many steps the arrow keys of one frame go.
#[derive(Clone, Copy, Default)]
pub struct ArrowSteps {
    pub right: i32,
    pub down: i32,
    /// These were held at the last press, and may have been let go by the end of a slow frame.
    pub modifiers: Modifiers,
}

impl ArrowSteps {
    /// Returns no steps unless this control has the focus.
    pub fn within(control: &egui::Response) -> Self {
        let mut steps = Self::default();
        if !control.ctx.memory(|memory| memory.has_focus(control.id)) {
            return steps;
        }
        for event in control.ctx.input(|input| input.events.clone()) {
            let egui::Event::Key { key, pressed: true, modifiers, .. } = event else { continue };
            match key {
                Key::ArrowRight => steps.right += 1,
                Key::ArrowLeft => steps.right -= 1,
                Key::ArrowDown => steps.down += 1,
                Key::ArrowUp => steps.down -= 1,
                _ => continue,
            }
            steps.modifiers = modifiers;
        }
        steps
    }

    /// Returns ten times the steps if Shift was held.
    pub fn by_tens_with_shift(self) -> Self {
        let factor = if self.modifiers.shift { 10 } else { 1 };
        Self { right: factor * self.right, down: factor * self.down, ..self }
    }
}

/// Returns whether a control that uses the arrows was clicked, or pressed by Enter. Space is left to play and pause.
pub fn is_pressed(control: &egui::Response) -> bool {
    control.clicked() && !control.ctx.input(|input| input.key_pressed(Key::Space))
}

/// Shows a scroll area that lies within another. egui scrolls only the inner one to a control that has got the focus,
/// and so the outer one is scrolled here.
pub fn inner_scroll_area<R>(ui: &mut egui::Ui, show: impl FnOnce(&mut egui::Ui) -> ScrollAreaOutput<R>) -> R {
    let is_request = |event: &egui::Event| matches!(event, egui::Event::AccessKitActionRequest(request) if request.action == Action::ScrollIntoView);
    let is_request_waiting = |ui: &egui::Ui| ui.input(|input| input.events.iter().any(is_request));
    let was_waiting = is_request_waiting(ui);
    let area = show(ui);
    if was_waiting && !is_request_waiting(ui) {
        ui.scroll_to_rect_animation(area.inner_rect, None, ScrollAnimation::none());
    }
    area.inner
}
