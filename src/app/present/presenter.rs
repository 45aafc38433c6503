//! Presenter mode: the same slide that a video shows, with the network still editable.

use bevy::prelude::*;
use bevy_egui::egui::{Color32, Sense, Ui};

use super::script_player::ScriptPlayer;
use crate::app::action::{Actions, CommandRules, CommandStates};
use crate::app::canvas::{CanvasArea, CanvasWidget};
use crate::app::command::{Clicker, Command};
use crate::app::current_frame::CurrentFrame;
use crate::app::notices::NoticeRoom;
use crate::app::playback::timeline::TimelineControl;
use crate::app::ui::paint::paint;
use crate::app::workspace::Workspace;
use crate::app::{agreement, follow};
use crate::picture::{Picture, Slide, SlideTargets};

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
    notices: Res<NoticeRoom>,
    mut canvas: CanvasWidget,
    mut timeline: TimelineControl,
    mut actions: Actions,
) {
    let whole = ui.max_rect();
    let slide = frame.slide();
    let regions = slide.regions_above(whole, notices.height);
    ui.painter().rect_filled(whole.with_min_y(whole.bottom() - notices.height - 1.0), 0.0, frame.theme.panel);
    let area = CanvasArea::of(&regions.canvas);
    let mut targets = SlideTargets::default();
    canvas.show(ui, &frame, &mut actions, area, |picture, world, geometry, other| {
        targets = Slide { world: *world, ..frame.slide() }.draw(picture, &regions, geometry, other);
    });
    follow::panel::take_clicks(ui, &frame, &targets.algorithm, &mut actions);
    agreement::panel::take_clicks(ui, &targets.methods, &mut actions);
    if let Some((rect, plot)) = regions.plot.zip(slide.plot.as_ref()) {
        timeline.interact(ui, &frame, &mut actions, plot, Slide::plot_within(rect));
    }
    let mut picture = Picture::default();
    frame.draw_title_card(&mut picture, whole);
    paint(ui.painter(), picture);
}
