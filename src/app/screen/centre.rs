//! The middle of the window: the slide that a video shows too, with the network still editable.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align, Layout, Rect, Ui, Vec2};

use crate::app::action::Actions;
use crate::app::canvas::{CanvasArea, CanvasWidget, tools};
use crate::app::classroom::answering;
use crate::app::command::Command;
use crate::app::current_frame::CurrentFrame;
use crate::app::notices::ShowsNotices;
use crate::app::platform::Assistance;
use crate::app::playback::timeline::TimelineControl;
use crate::app::present::annotator::Annotator;
use crate::app::ui::access::naming;
use crate::app::ui::buttons;
use crate::app::ui::paint::paint;
use crate::app::workspace::Workspace;
use crate::app::{agreement, follow};
use crate::picture::text::plain;
use crate::picture::{Picture, ScreenTransform, Slide};

/// In less room than this, the tools are left out.
const LEAST_FOR_TOOLS: Vec2 = Vec2::new(420.0, 220.0);
/// With this much room, a lesson's text is as large as in presenter mode.
const LEAST_FOR_LARGE_TEXT: Vec2 = Vec2::new(900.0, 480.0);

fn slide<'a>(frame: &'a CurrentFrame, workspace: &Workspace, room: Vec2) -> Slide<'a> {
    if workspace.is_presenting {
        return frame.slide(Slide::FOR_A_ROOM);
    }
    // On the workbench, the bars under the slide have the caption and the round. Outside a lesson, panels have the
    // charts.
    let has_charts = workspace.has_charts_on_slide();
    let is_large = has_charts && (room - LEAST_FOR_LARGE_TEXT).min_elem() >= 0.0;
    let slide = frame.slide(if is_large { Slide::FOR_A_ROOM } else { 1.0 });
    Slide { caption: None, tells_round: false, has_charts, ..slide }
}

pub fn show(
    InMut(ui): InMut<Ui>,
    frame: Res<CurrentFrame>,
    (workspace, notices, assistance): (Res<Workspace>, Res<ShowsNotices>, Res<Assistance>),
    mut annotator: ResMut<Annotator>,
    mut canvas: CanvasWidget,
    mut timeline: TimelineControl,
    mut actions: Actions,
) {
    let whole = ui.available_rect_before_wrap();
    let has_tools =
        workspace.offers_tools() && frame.disguise.is_none() && (whole.size() - LEAST_FOR_TOOLS).min_elem() > 0.0;
    let tools_width = if has_tools { tools::WIDTH } else { 0.0 };
    let slide = Slide { has_legend: !notices.0, ..slide(&frame, &workspace, whole.size()) };
    let regions = slide.regions(whole.with_min_x(whole.left() + tools_width));

    if assistance.has_screen_reader() {
        add_words(ui, &frame, &slide, whole);
    }

    // A picture takes the place of the canvas, so that no click can edit a network that is out of sight.
    if let Some(bitmap) = &frame.bitmap {
        let mut picture = Picture::default();
        slide.draw_with_bitmap(&mut picture, whole, &regions, bitmap);
        let transform = frame.geometry(&slide, &regions).transform;
        frame.annotations.draw(&mut picture, whole, transform, frame.theme);
        take_pointer(ui, &mut annotator, &workspace, whole, transform, &mut actions);
        return paint(&ui.painter().with_clip_rect(whole), picture);
    }

    let (targets, hint) = canvas.show(ui, &frame, &mut actions, &slide, CanvasArea { regions: &regions, tools_width });
    let mut picture = Picture::default();
    if let Some(transform) = canvas.geometry().map(|geometry| geometry.transform) {
        frame.annotations.draw(&mut picture, whole, transform, frame.theme);
        take_pointer(
            ui,
            &mut annotator,
            &workspace,
            whole.with_min_x(whole.left() + tools_width),
            transform,
            &mut actions,
        );
    }
    if workspace.pointer.is_none() {
        follow::panel::take_clicks(ui, &frame, &targets.algorithm, &mut actions);
        agreement::panel::take_clicks(ui, &targets.methods, &mut actions);
        answering::take_clicks_on_choices(ui, &frame, &regions, &mut actions);
        answering::offer_to_ask_again(ui, &regions, &mut actions);
        if let Some((rect, plot)) = regions.plot().zip(slide.plot.as_ref()) {
            match frame.question.as_ref().filter(|question| question.awaits_a_round()) {
                Some(question) => answering::take_clicks_on_plot(ui, question, plot, rect, &mut actions),
                None => timeline.interact(ui, &frame, &mut actions, plot, rect),
            }
        }
    }

    if frame.title_card.is_some() {
        frame.draw_title_card(&mut picture, whole);
    } else if has_tools {
        tools::show(ui, whole, &frame, &mut actions);
    } else if workspace.is_embedded && actions.states.can(Command::Undo) {
        // An embedded view has no menu, so Undo gets a button on the canvas.
        let corner = egui::UiBuilder::new().max_rect(regions.canvas.present.shrink(8.0));
        ui.scope_builder(corner.layout(Layout::top_down(Align::Max)), |ui| {
            buttons::command(ui, &mut actions, Command::Undo);
        });
    }
    if let Some(room) =
        targets.beside_heading.filter(|_| (has_tools || canvas.has_focus()) && frame.title_card.is_none())
    {
        tools::draw_hint(&mut picture, room, frame.theme, &canvas, hint);
    }
    paint(&ui.painter().with_clip_rect(whole), picture);
}

/// Gives a screen reader what the slide has only as a picture.
fn add_words(ui: &Ui, frame: &CurrentFrame, slide: &Slide<'_>, rect: Rect) {
    let mut lines = vec![frame.summary().to_string()];
    lines.extend(frame.explanation_in_words());
    lines.extend(slide.caption.filter(|caption| !caption.is_empty()).map(plain));
    lines.extend(slide.question_in_words());
    for (number, line) in lines.iter().enumerate() {
        naming::add_text(ui, rect, ("words", number), line);
    }
}

/// Lets the laser, the spotlight or the pen follow the pointer within `area`, if one is chosen.
fn take_pointer(
    ui: &mut Ui,
    annotator: &mut Annotator,
    workspace: &Workspace,
    area: Rect,
    transform: ScreenTransform,
    actions: &mut Actions,
) {
    let is_elsewhere = std::mem::take(&mut annotator.is_at_lecturers_screen);
    if let Some(tool) = workspace.pointer.filter(|_| !is_elsewhere) {
        annotator.take_pointer(ui, tool, area, transform, actions);
    }
}
