//! Shares the keyboard and the wheel with a course's page, where the program runs in a frame of one.

use bevy::prelude::*;
use bevy_egui::egui::{self, Id, LayerId};

use crate::app::dialog::OpenDialog;
use crate::app::frame::{Egui, FrameSet, WindowFrame};
use crate::app::platform::{InputClaims, claim_input};
use crate::app::workspace::Workspace;

pub fn plugin(app: &mut App) {
    app.add_systems(WindowFrame, state_claims.in_set(FrameSet::Finish));
}

fn state_claims(egui: Res<Egui>, workspace: Res<Workspace>, dialog: Res<OpenDialog>) {
    claim_input(|| {
        let focused = egui.memory(|memory| memory.focused());
        let is_modal = dialog.is_open() || egui::Popup::is_any_open(&egui);
        let stops = tab_stops(&egui);
        InputClaims {
            tab: is_modal || focused.as_ref() != stops.last(),
            shift_tab: is_modal || (focused.is_some() && focused.as_ref() != stops.first()),
            scrolling: !workspace.is_embedded || workspace.shows_side_panel(egui.viewport_rect().size()),
        }
    });
}

/// Returns the controls that Tab goes through, in its order. Notices float above them, and Esc takes those away.
fn tab_stops(context: &egui::Context) -> Vec<Id> {
    context.viewport(|viewport| {
        let widgets = viewport.this_pass.widgets.get_layer(LayerId::background());
        widgets.filter(|widget| widget.enabled && widget.sense.is_focusable()).map(|widget| widget.id).collect()
    })
}
