//! The plot as a control: drag the playhead, and inspect, move or delete edits.

use std::ops::Range;

use bevy_egui::egui::{self, Align2, CursorIcon, Rect, Sense, Ui, vec2};

use super::paint::paint;
use super::side::edit_list;
use super::widgets;
use crate::app::studio::{Sight, Studio};
use crate::network::Edit;
use crate::picture::{Axes, ComparedRun, Pen, Picture, Plot, Slide, TextStyle};
use crate::simulation::History;

const MOST_MARKERS: usize = 200;

#[derive(Default)]
pub struct Timeline {
    /// Inside the axes.
    pub area: Option<Rect>,
    /// The events whose marker is being dragged.
    carried: Option<Range<usize>>,
    /// The round that the playhead was dragged from.
    scrubbed_from: Option<u32>,
}

pub fn plot<'a>(studio: &Studio, sight: &'a Sight, compared: &'a [ComparedRun<'a>]) -> Plot<'a> {
    Plot {
        history: &sight.history,
        setup: &sight.scene.setup,
        compared,
        span: studio.playback.span,
        playhead: studio.playback.playhead(),
        shows_future: studio.lesson.is_none(),
        remark: sight.forecast().and_then(|forecast| Slide::remark(&sight.state, forecast)),
    }
}

/// The ghost and the pinned runs, each with its name, and whether it is the ghost.
pub fn other_runs(studio: &Studio) -> Vec<(String, History, bool)> {
    let pinned = studio.pinned.iter().map(|run| (run.name.clone(), run.history.clone(), false));
    pinned.chain(studio.ghost.clone().map(|ghost| ("Before the change".into(), ghost, true))).collect()
}

pub fn compared(runs: &[(String, History, bool)]) -> Vec<ComparedRun<'_>> {
    runs.iter().map(|(name, history, is_ghost)| ComparedRun { name, history, is_ghost: *is_ghost }).collect()
}

fn marker_rect(at: egui::Pos2) -> Rect {
    Rect::from_center_size(at, vec2(16.0, 18.0))
}

impl Timeline {
    pub fn is_holding(&self) -> bool {
        self.carried.is_some() || self.scrubbed_from.is_some()
    }

    pub fn let_go(&mut self, studio: &mut Studio) {
        self.carried = None;
        self.scrubbed_from.take().into_iter().for_each(|round| studio.playback.seek(round));
        studio.playback.is_scrubbing = false;
    }

    pub fn show(&mut self, ui: &mut Ui, studio: &mut Studio, sight: &Sight, height: f32) {
        let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width().max(1.0), height), Sense::hover());
        let mut picture = Picture::default();
        if sight.disguise.is_some() {
            picture.paragraph(rect, TextStyle::new(13.5, sight.theme.muted), "The plot would give the truth away.");
            return paint(ui.painter(), picture);
        }
        let runs = other_runs(studio);
        let compared = compared(&runs);
        let plot = plot(studio, sight, &compared);
        plot.draw(&mut picture, rect, sight.theme);
        paint(ui.painter(), picture);
        self.interact(ui, studio, sight, &plot, rect);
    }

    pub fn interact(&mut self, ui: &mut Ui, studio: &mut Studio, sight: &Sight, plot: &Plot<'_>, rect: Rect) {
        let axes = plot.axes(rect);
        self.area = Some(axes.inner);
        let response = ui
            .interact(rect, ui.id().with("timeline"), Sense::CLICK | Sense::DRAG)
            .on_hover_cursor(CursorIcon::ResizeHorizontal);
        response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Image, true, "Timeline"));
        let is_down = ui.input(|input| input.pointer.primary_down());
        let markers = if plot.shows_future { plot.markers(&axes) } else { Vec::new() };
        // Read from the events, since egui misses a drag that begins and ends within one slow frame.
        let is_press = |event: &egui::Event| {
            let &egui::Event::PointerButton { pos, button: egui::PointerButton::Primary, pressed: true, .. } = event
            else {
                return false;
            };
            rect.contains(pos)
                && widgets::is_uncovered(ui, pos)
                && !markers.iter().take(MOST_MARKERS).any(|(_, at)| marker_rect(*at).contains(pos))
        };
        if studio.dialog.is_none() && ui.input(|input| input.events.clone()).iter().any(is_press) {
            studio.take_over_from_lesson();
            studio.playback.pause();
            self.scrubbed_from = Some(studio.playback.round());
        }
        if let Some(pointer) = ui.input(|input| input.pointer.latest_pos()).filter(|_| self.scrubbed_from.is_some()) {
            let round = axes.x_at(pointer.x).round() as u32;
            if round != studio.playback.round() {
                studio.playback.seek(round);
                ui.ctx().request_repaint();
            }
        }
        self.scrubbed_from.take_if(|_| !is_down);
        studio.playback.is_scrubbing = self.is_holding();
        if plot.shows_future {
            self.markers(ui, studio, sight, plot, &axes);
        }
        self.carried.take_if(|_| !is_down);
    }

    fn markers(&mut self, ui: &mut Ui, studio: &mut Studio, sight: &Sight, plot: &Plot<'_>, axes: &Axes) {
        for (events, at) in plot.markers(axes).into_iter().take(MOST_MARKERS) {
            let all = &plot.setup.events[events.clone()];
            let words = || Edit::describe_all(&all.iter().map(|event| event.edit.clone()).collect::<Vec<_>>());
            let marker =
                ui.interact(marker_rect(at), ui.id().with(("marker", events.start)), Sense::CLICK | Sense::DRAG);
            marker.widget_info(|| {
                egui::WidgetInfo::labeled(egui::WidgetType::Button, true, format!("Edits of round {}", all[0].round))
            });
            let marker = marker.on_hover_cursor(CursorIcon::Grab).on_hover_ui(|ui| {
                ui.label(format!("Round {}: {}", all[0].round, words()));
                ui.weak("Drag to move it in time. Click for more.");
            });
            if marker.drag_started() {
                self.carried = Some(events.clone());
            }
            if let Some(pointer) = marker.interact_pointer_pos().filter(|_| self.carried.as_ref() == Some(&events)) {
                let round = axes.x_at(pointer.x).round();
                let mut picture = Picture::default();
                axes.upright(&mut picture, round, Pen::new(1.5, sight.theme.attention).dashed(3.0, 3.0));
                picture.tag(
                    axes.at(round, axes.y.1),
                    Align2::CENTER_TOP,
                    TextStyle::new(12.5, sight.theme.attention),
                    &format!("Round {round}"),
                    sight.theme.panel,
                );
                paint(ui.painter(), picture);
                if marker.drag_stopped() {
                    studio.move_events(events.clone(), round as u32);
                }
            }
            let popup = egui::Popup::from_toggle_button_response(&marker)
                .close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
            popup.width(320.0).show(|ui| edit_list(ui, studio, sight, events));
        }
    }
}
