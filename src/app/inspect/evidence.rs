//! A link's observations and the evidence that they add up to.

use bevy_egui::egui::{Sense, Ui};

use crate::app::analysis_cache::Analysis;
use crate::app::current_frame::CurrentFrame;
use crate::app::ui::widgets::figure;
use crate::network::Link;
use crate::picture;

pub fn chart(ui: &mut Ui, frame: &CurrentFrame, analysis: &mut Analysis, link: Link) {
    let log = analysis.link_log(frame, link);
    figure(ui, 256.0, Sense::hover(), "Hints and evidence", |picture, rect, _| {
        if let Some(log) = log {
            picture::evidence(picture, rect, &frame.shown_world(), link, &log);
        }
    });
}
