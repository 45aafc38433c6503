//! Presenter mode: the same slide that a video shows, with the network still editable.

use bevy_egui::egui::{Align2, Color32, Ui, vec2};

use super::canvas::Canvas;
use super::paint::paint;
use super::timeline::{self, Timeline};
use crate::app::studio::{Sight, Studio};
use crate::picture::{Marks, Picture, Slide, Type};
use crate::scene::Panel;

pub fn show(ui: &mut Ui, studio: &mut Studio, sight: &Sight, canvas: &mut Canvas, timeline: &mut Timeline) {
    let whole = ui.max_rect();
    if studio.is_blank {
        ui.painter().rect_filled(whole, 0.0, Color32::BLACK);
        return;
    }
    let puzzle = studio
        .puzzle_verdict()
        .map(|verdict| format!("{}\n{}", sight.scene.description, super::bars::standing(sight, &verdict)));
    let caption = studio.caption().map(String::from).or(puzzle);
    let runs = timeline::other_runs(studio);
    let rivals = timeline::rivals(&runs);
    let slide = Slide {
        view: sight.view(Marks::default()),
        setup: &sight.scene.setup,
        forecast: sight.forecast(),
        plot: sight.look.shows(Panel::Plot).then(|| timeline::plot(studio, sight, &rivals)),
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
    if let Some(lesson) = &studio.lesson {
        let (page, pages) = lesson.page();
        let place = regions.canvas.right_bottom() - vec2(14.0, 0.0);
        picture.text(
            place,
            Align2::RIGHT_BOTTOM,
            Type::new(11.5, sight.theme.muted),
            format!("{page} / {pages}{}", if lesson.is_waiting() { "" } else { " …" }),
        );
        lesson
            .shot()
            .title()
            .into_iter()
            .for_each(|(lines, opacity)| Slide::title_card(&mut picture, whole, sight.theme, lines, opacity));
    }
    paint(ui.painter(), picture);
}
