//! What the lecturer's own screen shows while the room's has the slide: the notes, the answer, the next page and a
//! clock.

use bevy::prelude::*;
use bevy_egui::egui::{self, Button, CentralPanel, Frame, Panel, RichText, Sense, Ui};

use super::page_pictures::{PagePictures, SLIDE, draw_small, shrinking_into};
use super::{answering, notes};
use crate::app::action::Actions;
use crate::app::command::Command;
use crate::app::current_frame::CurrentFrame;
use crate::app::platform::{Clock, Workers};
use crate::app::present::ScriptPlayer;
use crate::app::present::annotator::Annotator;
use crate::app::ui::widgets::{figure, note, strong};
use crate::app::workspace::Workspace;
use crate::compose::Part;
use crate::picture::text::plain;
use crate::picture::{Picture, Slide, Theme};
use crate::words::minutes_and_seconds;

pub fn plugin(app: &mut App) {
    app.init_resource::<LectureClock>().add_observer(restart_clock);
}

/// The time since presenter mode began.
#[derive(Resource, Default)]
pub struct LectureClock {
    since: f64,
    /// The time at which the window is woken to show the next second.
    wakes_at: f64,
}

fn restart_clock(command: On<Command>, mut lecture: ResMut<LectureClock>, clock: Res<Clock>) {
    if *command == Command::Present {
        lecture.since = clock.now;
    }
}

#[derive(bevy::ecs::system::SystemParam)]
pub struct ClockFace<'w> {
    lecture: ResMut<'w, LectureClock>,
    clock: Res<'w, Clock>,
    workers: Res<'w, Workers>,
}

impl ClockFace<'_> {
    pub fn show(&mut self, ui: &mut Ui) {
        let now = self.clock.now;
        let seconds = now - self.lecture.since;
        if now >= self.lecture.wakes_at {
            let to_next_second = 1.0 - seconds.fract();
            self.lecture.wakes_at = now + to_next_second;
            self.workers.wake_after(to_next_second + 0.02);
        }
        let time = strong(minutes_and_seconds(seconds as u64), 20.0);
        let button = Button::new(time).frame(false).min_size(egui::vec2(70.0, 0.0));
        if ui.add(button).on_hover_text("The time so far. Click to start it again.").clicked() {
            self.lecture.since = now;
        }
    }
}

pub fn show(
    InMut(ui): InMut<Ui>,
    frame: Res<CurrentFrame>,
    player: Res<ScriptPlayer>,
    workspace: Res<Workspace>,
    mut annotator: ResMut<Annotator>,
    mut pictures: PagePictures,

    mut actions: Actions,
) {
    let Some(playing) = &player.playing else { return };

    let width = (0.42 * ui.available_width()).min((ui.available_height() - 80.0) / 2.0 * SLIDE.x / SLIDE.y + 24.0);
    let slides = Panel::left("slides").resizable(false).show_separator_line(false);
    slides.frame(Frame::new().inner_margin(12)).exact_size(width.max(60.0)).show(ui, |ui| {
        let is_covered = workspace.hides_slide();
        let heading = if is_covered {
            "This slide is hidden from the room"
        } else {
            "The room sees. Point here, and edit there."
        };
        let small = small_slide(ui, frame.theme, heading, Some(&frame.picture(SLIDE, Part::Whole)));
        annotator.is_at_lecturers_screen = ui.input(|input| input.pointer.has_pointer());
        if let Some(tool) = workspace.pointer.filter(|_| annotator.is_at_lecturers_screen && !is_covered) {
            let slide = frame.slide(Slide::FOR_A_ROOM);
            let regions = slide.regions(egui::Rect::from_min_size(egui::Pos2::ZERO, SLIDE));
            let transform = frame.geometry(&slide, &regions).transform.placed(shrinking_into(small));
            annotator.take_pointer(ui, tool, small, transform, &mut actions);
        }
        // While a page plays, its own end comes next.
        let show = &playing.position.show;
        match show.pages().get(playing.page() - usize::from(!playing.is_waiting())) {
            Some(next) => {
                small_slide(ui, frame.theme, "Next", pictures.of(show, next).as_deref());
            }
            None => note(ui, "This is the last page."),
        }
    });
    CentralPanel::no_frame().frame(Frame::new().inner_margin(12)).show(ui, |ui| {
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.weak("Notes");
            notes::write(ui, playing, 16.0);
            answer(ui, &frame);
        });
    });
}

/// Returns the slide's place, within its border.
fn small_slide(ui: &mut Ui, theme: &Theme, heading: &str, drawn: Option<&Picture>) -> egui::Rect {
    const BORDER: egui::Vec2 = egui::vec2(1.8, 1.0);
    ui.weak(heading);
    let response = figure(ui, ui.available_width() * SLIDE.y / SLIDE.x, Sense::hover(), heading, |picture, rect, _| {
        picture.card(rect, 3.0, theme.panel, theme.control);
        if let Some(drawn) = drawn {
            draw_small(picture, drawn, rect.shrink2(BORDER), 0.0);
        }
    });
    response.rect.shrink2(BORDER)
}

/// Gives the answer to the page's question, with why each other choice is wrong.
fn answer(ui: &mut Ui, frame: &CurrentFrame) {
    let Some(question) = &frame.question else { return };
    let prediction = &question.prediction;
    ui.separator();
    ui.label(
        strong(plain(&format!("Answer: {}", prediction.answer_in_words())), 16.0).color(frame.theme.verdict_text(true)),
    );
    let why_nots =
        prediction.explained_choices().map(|(choice, _)| format!("Not “{}”: {}", choice.text, choice.why_not));
    for reason in why_nots.chain(Some(prediction.why.clone()).filter(|why| !why.is_empty())) {
        ui.add(egui::Label::new(RichText::new(plain(&reason)).size(14.0)).wrap());
    }
    if let Some(instruction) = answering::instruction(question) {
        note(ui, format!("{instruction}."));
    }
}
