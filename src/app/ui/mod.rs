//! The window's panels, as plain functions over egui. They read a `Sight`, and send changes to the `Studio`.

mod bars;
mod canvas;
mod dialogs;
mod experiments;
mod help;
mod import;
mod keys;
mod menus;
mod modal;
mod notices;
mod paint;
mod path_dialog;
mod presenter;
mod presenter_bar;
mod right_to_left;
mod side;
mod style;
mod timeline;
mod transport;
mod video;
mod widgets;

use bevy_egui::egui::{self, CentralPanel, Frame, Margin, Panel, Ui};

use super::studio::{Sight, Studio};
use crate::picture::Slide;

/// The interface is scaled up only as far as leaves it this many points.
const LEAST_ROOM: egui::Vec2 = egui::vec2(640.0, 420.0);

/// What the panels remember between frames. None of it is part of the scene.
#[derive(Default)]
pub struct Interface {
    pub canvas: canvas::Canvas,
    pub timeline: timeline::Timeline,
    style: style::Style,
    keys: keys::Keys,
    side: side::Side,
    bars: bars::Bars,
    presenter_bar: presenter_bar::PresenterBar,
    dialogs: dialogs::Dialogs,
    experiments: experiments::Experiments,
    video: video::VideoWindow,
}

impl Interface {
    /// One whole frame: input, the studio's work, and drawing, in that order.
    pub fn frame(&mut self, ui: &mut Ui, studio: &mut Studio) {
        let context = ui.ctx().clone();
        let window = context.viewport_rect().size() * context.zoom_factor();
        let zoom = if studio.presenting {
            (Slide::scale_for(window) * studio.settings.scale.sqrt()).max(0.5)
        } else {
            studio.settings.scale.min((window / LEAST_ROOM).min_elem().max(1.0))
        };
        if !self.style.apply(&context, studio, zoom) {
            return context.request_repaint();
        }
        let is_holding = self.canvas.is_holding() || self.timeline.is_holding();
        if self.keys.handle(&context, studio, is_holding) {
            self.canvas.let_go();
            self.timeline.let_go(studio);
        }
        studio.update(context.input(|input| input.time));

        let shown = studio.document.revision();
        match studio.sight() {
            // A minimised window has nothing to lay out.
            _ if ui.max_rect().size().min_elem() < 8.0 => {}
            None => widgets::waiting(ui, studio.settings.theme.theme()),
            Some(_) if studio.is_blank => presenter::blank(ui, studio),
            Some(sight) if studio.presenting => self.present(ui, studio, &sight),
            Some(sight) => self.workbench(ui, studio, &sight),
        }
        notices::show(&context, studio);
        self.dialogs.show(&context, studio);
        if self.style.has_fallback_fonts() {
            right_to_left::reorder_all_text(&context);
        }

        if !context.input(|input| input.pointer.any_down()) && !context.text_edit_focused() {
            studio.document.finish_gesture();
        }
        self.keys.end_frame(&context);
        let shows_progress = studio.exporting.is_some()
            || studio.recorder.is_some()
            || studio.lab.as_ref().is_some_and(|lab| lab.job.is_some());
        if studio.is_moving() || studio.document.revision() != shown {
            context.request_repaint();
        } else if shows_progress {
            self.keys.tick(studio);
        }
    }

    fn present(&mut self, ui: &mut Ui, studio: &mut Studio, sight: &Sight) {
        let foot = Panel::bottom("presenter bar").resizable(false).show_separator_line(false).frame(Frame::NONE);
        foot.exact_size(presenter_bar::HEIGHT).show(ui, |ui| self.presenter_bar.show(ui, studio, sight, ui.max_rect()));
        if studio.shows_experiments {
            return self.experiments.show(ui, studio, sight);
        }
        if studio.presents_side_panel {
            self.side_panel(ui, studio, sight);
        }
        CentralPanel::no_frame()
            .show(ui, |ui| presenter::show(ui, studio, sight, &mut self.canvas, &mut self.timeline));
    }

    fn side_panel(&mut self, ui: &mut Ui, studio: &mut Studio, sight: &Sight) {
        let room = ui.max_rect().width();
        let width = (0.24 * room).clamp(330.0, 420.0).min(0.8 * room);
        let panel = Panel::right("side").resizable(false).show_separator_line(false).exact_size(width);
        panel
            .frame(Frame::new().fill(sight.theme.panel))
            .show(ui, |ui| self.side.show(ui, studio, sight, &mut self.canvas.pointing));
    }

    fn workbench(&mut self, ui: &mut Ui, studio: &mut Studio, sight: &Sight) {
        let (theme, size) = (sight.theme, ui.max_rect().size());
        let frame = |x, y| Frame::new().fill(theme.panel).inner_margin(Margin::symmetric(x, y));
        let fixed = |panel: Panel| panel.resizable(false).show_separator_line(false);
        fixed(Panel::top("menus")).frame(frame(10, 7)).show(ui, |ui| menus::show(ui, studio, sight));
        if studio.shows_experiments {
            return self.experiments.show(ui, studio, sight);
        }
        studio.is_wide = size.x >= 800.0;
        if studio.shows_side_panel.unwrap_or(studio.is_wide) {
            self.side_panel(ui, studio, sight);
        }
        fixed(Panel::bottom("time")).frame(frame(14, 8)).show(ui, |ui| {
            transport::show(ui, studio, sight);
            if size.y >= 500.0 || !bars::is_needed(studio) {
                self.timeline.show(ui, studio, sight, (0.17 * size.y).clamp(56.0, 190.0));
            }
        });
        if bars::is_needed(studio) {
            fixed(Panel::bottom("bar")).frame(frame(14, 8)).show(ui, |ui| self.bars.show(ui, studio, sight));
        }
        CentralPanel::no_frame().show(ui, |ui| self.canvas.workbench(ui, studio, sight));
        self.video.show(ui.ctx(), studio, sight, self.keys.had_focus());
    }
}

/// A length that a window or dialog can have without leaving the screen.
fn at_most(context: &egui::Context, wanted: egui::Vec2) -> egui::Vec2 {
    wanted.min(context.content_rect().size() - egui::vec2(56.0, 140.0)).max(egui::Vec2::splat(40.0))
}
