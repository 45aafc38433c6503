//! A link's observations and the evidence that they add up to.

use bevy_egui::egui::{Sense, Ui};

use crate::app::analysis_cache::Analysis;
use crate::app::ui::widgets::figure;
use crate::app::view::FrameView;
use crate::network::Link;
use crate::picture;

pub fn chart(ui: &mut Ui, view: &FrameView, analysis: &mut Analysis, link: Link) {
    let log = analysis.link_log(view, link);
    figure(ui, 256.0, Sense::hover(), "Observations and evidence", |picture, rect, _| {
        if let Some(log) = log {
            picture::evidence(picture, rect, view.theme, &log);
        }
    });
}
