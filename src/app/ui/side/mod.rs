//! The side panel: the outlook always, and then either understanding or building.

mod bounds;
mod build;
mod inspector;
mod matrix;
mod offers;
mod opinion;
mod outlook;
mod rules;
mod runs;
mod subject;

use bevy_egui::egui::{self, Sense, Ui};

pub use runs::edit_list;

use super::canvas::Pointing;
use super::widgets::{self, choice, section};
use crate::app::studio::{Sight, Studio};
use crate::picture::{Selection, distributions};
use crate::scene::Panel;

#[derive(Clone, Copy, Default, PartialEq)]
enum Tab {
    #[default]
    Understand,
    Build,
    Compare,
}

#[derive(Default)]
pub struct Side {
    tab: Tab,
    matrix: matrix::MatrixView,
    forms: build::Forms,
    /// The selection of the last frame.
    inspected: Selection,
}

impl Side {
    pub fn show(&mut self, ui: &mut Ui, studio: &mut Studio, sight: &Sight, pointing: &mut Pointing) {
        let area = egui::ScrollArea::vertical().auto_shrink(false).scroll_source(egui::scroll_area::ScrollSource {
            drag: egui::scroll_area::DragScroll::Never,
            ..Default::default()
        });
        area.show(ui, |ui| {
            egui::Frame::new().inner_margin(egui::Margin::symmetric(16, 10)).show(ui, |ui| {
                ui.set_width(ui.available_width());
                self.contents(ui, studio, sight, pointing);
            });
        });
    }

    fn contents(&mut self, ui: &mut Ui, studio: &mut Studio, sight: &Sight, pointing: &mut Pointing) {
        offers::show(ui, studio, sight);
        if let Some(disguise) = &sight.disguise {
            return inspector::knower(ui, studio, sight, disguise);
        }
        // A lesson shows only what it has come to, so that nothing gives a prediction away.
        let in_lesson = studio.lesson.is_some();
        if !in_lesson || sight.options.shows(Panel::Assumptions) {
            outlook::show(ui, studio, sight, pointing);
            ui.separator();
        }
        if std::mem::replace(&mut self.inspected, sight.options.selection.clone()) != sight.options.selection
            && in_lesson
        {
            self.tab = Tab::Understand;
        }
        choice(ui, &mut self.tab, &[(Tab::Understand, "Understand"), (Tab::Build, "Build"), (Tab::Compare, "Compare")]);
        ui.add_space(2.0);
        match self.tab {
            Tab::Understand => {
                if sight.options.shows(Panel::Distributions) {
                    let model = &sight.scene.setup.observations;
                    widgets::figure(ui, 130.0, Sense::hover(), "Distributions", |picture, rect, _| {
                        distributions(picture, rect, sight.theme, model)
                    });
                }
                inspector::show(ui, studio, sight);
                let forced = (in_lesson && sight.options.shows(Panel::Matrix)).then_some(true);
                ui.push_id(in_lesson, |ui| {
                    section(ui, "Who thinks what of whom", !in_lesson, forced, |ui| {
                        matrix::show(ui, studio, sight, &mut self.matrix, pointing)
                    });
                });
                subject::show(ui, studio, sight);
                section(ui, "How long will it take?", false, None, |ui| bounds::show(ui, studio, sight));
            }
            Tab::Build => {
                self.forms.show(ui, studio, sight);
                rules::show(ui, studio, sight);
            }
            Tab::Compare => runs::show(ui, studio, sight),
        }
    }
}
