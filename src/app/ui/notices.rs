//! Messages and the progress of exports, above the canvas.

use bevy_egui::egui::{self, Align2, Context, vec2};

use super::widgets::card;
use crate::app::studio::{Studio, WayBack};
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
        let mut taken: Option<WayBack> = None;
        studio.notices.retain(|notice| {
            let is_error = notice.until.is_none();
            card(ui, theme, if is_error { theme.attention } else { theme.control_hovered }, |ui| {
                ui.label(shorten(&notice.text, 600));
                if !is_error && notice.way_back.is_none() {
                    return true;
                }
                let buttons = ui.horizontal(|ui| {
                    if notice.way_back.is_some_and(|way_back| ui.button(way_back.label()).clicked()) {
                        taken = notice.way_back;
                    }
                    ui.button("Dismiss")
                });
                !buttons.inner.clicked()
            })
        });
        if let Some(way_back) = taken {
            studio.go_back(way_back);
        }
        if let Some(job) = &studio.exporting {
            card(ui, theme, theme.control_hovered, |ui| {
                ui.horizontal(|ui| {
                    ui.label(if studio.quits_after_export { "Exporting, and then quitting" } else { "Exporting" });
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
