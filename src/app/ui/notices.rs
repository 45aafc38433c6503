//! Messages and the progress of exports, above the canvas.

use bevy_egui::egui::{self, Align2, Context, vec2};

use super::widgets::card;
use crate::app::studio::Studio;
use crate::words::shorten;

pub fn show(context: &Context, studio: &mut Studio) {
    if studio.is_blank || (studio.notices.is_empty() && studio.exporting.is_none() && studio.loading.is_none()) {
        return;
    }
    let theme = studio.settings.theme.theme();
    let width = super::at_most(context, vec2(480.0, 0.0)).x;
    let area = egui::Area::new("notices".into())
        .order(egui::Order::Foreground)
        .anchor(Align2::CENTER_TOP, vec2(-0.1 * context.content_rect().width(), 72.0));
    area.default_width(width).show(context, |ui| {
        ui.set_max_width(width);
        studio.notices.retain(|notice| {
            let is_error = notice.until.is_none();
            card(ui, theme, if is_error { theme.attention } else { theme.control_hovered }, |ui| {
                ui.label(shorten(&notice.text, 600));
                !(is_error && ui.button("Dismiss").clicked())
            })
        });
        if let Some(job) = &studio.exporting {
            card(ui, theme, theme.control_hovered, |ui| {
                ui.horizontal(|ui| {
                    ui.label("Exporting");
                    ui.add(egui::ProgressBar::new(job.progress.fraction()).desired_width(180.0).show_percentage());
                    if ui.button("Cancel").clicked() {
                        job.progress.cancel();
                    }
                });
            });
        }
        if studio.loading.is_some() {
            card(ui, theme, theme.control_hovered, |ui| ui.label("Reading the file…"));
        }
    });
}
