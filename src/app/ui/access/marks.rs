//! Draws the ring of the focus, and the borders of text fields and of buttons that are on, so that no control has to.

use bevy::prelude::Res;
use bevy_egui::egui::accesskit::Role;
use bevy_egui::egui::{Painter, StrokeKind, Vec2, vec2};

use super::focus::Focus;
use super::outline::{Outline, Stop};
use crate::app::frame::Egui;
use crate::app::settings::Settings;

const RING_WIDTH: f32 = 2.0;

pub(super) fn draw(egui: Res<Egui>, outline: Res<Outline>, focus: Res<Focus>, settings: Res<Settings>) {
    let theme = settings.theme.theme();
    let painter = |stop: &Stop, margin: f32| Painter::new(egui.clone(), stop.layer, stop.in_sight.expand(margin));
    // With low vision, the fill alone does not show where a field is, or that a button is switched on.
    for stop in outline.stops.iter().filter(|stop| stop.is_enabled) {
        let colour = match stop.role {
            Role::TextInput | Role::MultilineTextInput => theme.inert,
            _ if stop.is_on => theme.series[0],
            _ => continue,
        };
        painter(stop, 0.0).rect_stroke(stop.rect, 6.0, (1.0, colour), StrokeKind::Inside);
    }
    let focused = focus.control.filter(|_| focus.is_by_keyboard).and_then(|id| outline.stop(id));
    if let Some(stop) = focused.filter(|stop| stop.in_sight.is_positive()) {
        // A large control reaches the edge of its panel, where a ring around it would be cut off.
        let is_large = stop.rect.height() > 70.0 && stop.role != Role::Label;
        let gap = match stop.role {
            _ if is_large => Vec2::splat(-1.0 - RING_WIDTH),
            Role::Label | Role::Link => vec2(4.0, 1.0),
            _ => Vec2::splat(1.0),
        };
        painter(stop, 4.0 + RING_WIDTH).rect_stroke(
            stop.rect.expand2(gap),
            7.0,
            (RING_WIDTH, theme.text),
            StrokeKind::Outside,
        );
    }
}
