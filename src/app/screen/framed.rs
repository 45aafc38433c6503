//! Shares the keyboard and the wheel with the browser, and with a course's page where the program runs in a frame.

use bevy::prelude::*;

use crate::app::dialog::OpenDialog;
use crate::app::frame::{Egui, FrameSet, WindowFrame};
use crate::app::platform::{InputClaims, claim_input};
use crate::app::ui::access::{Focus, Outline, Outlining};
use crate::app::workspace::Workspace;

pub fn plugin(app: &mut App) {
    app.add_systems(WindowFrame, state_claims.in_set(FrameSet::Finish).after(Outlining));
}

fn state_claims(
    egui: Res<Egui>,
    workspace: Res<Workspace>,
    dialog: Res<OpenDialog>,
    outline: Res<Outline>,
    focus: Res<Focus>,
) {
    claim_input(|| {
        let is_modal = dialog.is_open() || focus.in_popup;
        let [first, last] = [outline.reachable().next(), outline.reachable().next_back()].map(|it| it.map(|it| it.id));
        let scrolling = !workspace.is_embedded || workspace.shows_side_panel(egui.viewport_rect().size());
        InputClaims {
            tab: is_modal || focus.control != last,
            shift_tab: is_modal || (focus.control.is_some() && focus.control != first),
            scrolling,
            arrows: scrolling || is_modal || focus.control.is_some(),
        }
    });
}
