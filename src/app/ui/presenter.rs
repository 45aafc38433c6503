//! Presenter mode: the same slide that a video shows, with the network still editable.

use bevy_egui::egui::{Color32, Sense, Ui};

use super::canvas::Canvas;
use super::paint::paint;
use super::timeline::{self, Timeline};
use crate::app::command::Command;
use crate::app::studio::{Sight, Studio};
use crate::picture::{Marks, Picture, Slide};
use crate::scene::Panel;

/// A black screen, which a click ends.
pub fn blank(ui: &mut Ui, studio: &mut Studio) {
    ui.painter().rect_filled(ui.max_rect(), 0.0, Color32::BLACK);
    if ui.interact(ui.max_rect(), ui.id().with("blank"), Sense::CLICK).clicked() {
        studio.run(Command::Blank);
    }
}

pub fn show(ui: &mut Ui, studio: &mut Studio, sight: &Sight, canvas: &mut Canvas, timeline: &mut Timeline) {
    let whole = ui.max_rect();
    let puzzle = studio
        .puzzle_verdict()
        .map(|verdict| format!("{}\n{}", sight.scene.description, super::bars::standing(sight, &verdict)));
    let caption = studio.caption().map(String::from).or(puzzle);
    let runs = timeline::other_runs(studio);
    let compared = timeline::compared(&runs);
    let slide = Slide {
        view: sight.view(Marks::default()),
        setup: &sight.scene.setup,
        forecast: sight.forecast(),
        plot: sight.options.shows(Panel::Plot).then(|| timeline::plot(studio, sight, &compared)),
        caption: caption.as_deref(),
    };
    let regions = slide.regions(whole);
    canvas.show(ui, studio, sight, regions.canvas, regions.canvas, |picture, view, geometry| {
        Slide { view: *view, plot: slide.plot.clone(), ..slide }.draw(picture, &regions, geometry);
    });
    if let Some((rect, plot)) = regions.plot.zip(slide.plot.as_ref()) {
        timeline.interact(ui, studio, sight, plot, Slide::plot_within(rect));
    }

    let mut picture = Picture::default();
    if let Some((lines, opacity)) = studio.lesson.as_ref().and_then(|lesson| lesson.shot().title()) {
        Slide::title_card(&mut picture, whole, sight.theme, lines, opacity);
    }
    paint(ui.painter(), picture);
}
