//! Presenter mode: the same slide that a video shows, with the network still editable.

use bevy::prelude::*;
use bevy_egui::egui::{Color32, Sense, Ui};

use super::puzzle::PuzzleJudge;
use super::script_player::ScriptPlayer;
use crate::app::action::{Actions, CommandRules, CommandStates};
use crate::app::canvas::{CanvasArea, CanvasWidget};
use crate::app::command::{Clicker, Command};
use crate::app::current_frame::CurrentFrame;
use crate::app::notices::NoticeRoom;
use crate::app::playback::Playback;
use crate::app::playback::timeline::{self, TimelineControl};
use crate::app::ui::paint::paint;
use crate::app::workspace::Workspace;
use crate::app::{agreement, follow};
use crate::picture::{Marks, Picture, Slide, SlideTargets};

pub fn plugin(app: &mut App) {
    app.add_systems(CommandRules, listen_to_clicker);
}

fn listen_to_clicker(workspace: Res<Workspace>, player: Res<ScriptPlayer>, mut states: ResMut<CommandStates>) {
    states.clicker = workspace.is_presenting.then_some(Clicker { has_pages: player.playing.is_some() });
}

/// A black screen, which a click ends.
pub fn show_blank(InMut(ui): InMut<Ui>, mut actions: Actions) {
    ui.painter().rect_filled(ui.max_rect(), 0.0, Color32::BLACK);
    if ui.interact(ui.max_rect(), ui.id().with("blank"), Sense::CLICK).clicked() {
        actions.run(Command::Blank);
    }
}

pub fn show_slide(
    InMut(ui): InMut<Ui>,
    frame: Res<CurrentFrame>,
    (playback, notices): (Res<Playback>, Res<NoticeRoom>),
    mut judge: PuzzleJudge,
    mut canvas: CanvasWidget,
    mut timeline: TimelineControl,
    mut actions: Actions,
) {
    let whole = ui.max_rect();
    let task = judge.standing().map(|(_, standing)| format!("{}\n{standing}", frame.scene.description));
    let trace = canvas.trace(&frame);
    let slide = Slide {
        trace: trace.as_deref().and_then(|trace| trace.as_ref().ok()),
        has_side: true,
        world: frame.shown_world(Marks::default()),
        setup: &frame.scene.setup,
        forecast: frame.forecast(),
        plot: &timeline::plot(&frame, &playback),
        split: frame.split.as_ref(),
        caption: frame.shot().map(|shot| &*shot.cue.stage.caption).or(task.as_deref()),
    };
    let regions = slide.regions_above(whole, notices.height);
    ui.painter().rect_filled(whole.with_min_y(whole.bottom() - notices.height - 1.0), 0.0, frame.theme.panel);
    let area = CanvasArea::of(&regions.canvas);
    let mut targets = SlideTargets::default();
    canvas.show(ui, &frame, &mut actions, area, |picture, marked, geometry, other| {
        targets = Slide { world: *marked, ..slide }.draw(picture, &regions, geometry, other);
    });
    follow::panel::take_clicks(ui, &frame, &targets.algorithm, &mut actions);
    agreement::panel::take_clicks(ui, &targets.methods, &mut actions);
    if let Some(rect) = regions.plot {
        timeline.interact(ui, &frame, &mut actions, slide.plot, Slide::plot_within(rect));
    }
    if let Some((lines, opacity)) = frame.shot().and_then(|shot| shot.title()) {
        let mut picture = Picture::default();
        Slide::title_card(&mut picture, whole, frame.theme, lines, opacity);
        paint(ui.painter(), picture);
    }
}
