//! Play, step and speed, with the round and the count of wrong opinions.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align, Layout, Ui, vec2};

use super::engine::Engine;
use super::playhead::Playback;
use super::transport::Transport;
use crate::app::action::Actions;
use crate::app::command::Command;
use crate::app::current_frame::CurrentFrame;
use crate::app::ui::buttons::highlighted;
use crate::app::ui::buttons::{self, command_with};
use crate::app::ui::widgets::strong;
use crate::picture::Slide;
use crate::words::grouped;

const FULL_PAGE_WIDTH: f32 = 84.0;

pub fn show(
    InMut(ui): InMut<Ui>,
    frame: Res<CurrentFrame>,
    playback: Res<Playback>,
    engine: Res<Engine>,
    mut actions: Actions,
) {
    // An embedded view has no menu, so its way to the full page takes the end of this bar.
    let offers_full_page = actions.states.can(Command::FullPage);
    let width = ui.available_width() - if offers_full_page { FULL_PAGE_WIDTH } else { 0.0 };
    let restart_fits = width >= 340.0;
    let speed_fits = width >= 600.0;
    let figures_fit = width >= 780.0;
    let figures = |ui: &mut Ui| match engine.seeking {
        Some(share) => seek_progress(ui, share, playback.round()),
        None => figures(ui, &frame),
    };
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        let play = highlighted(ui, if frame.is_playing { "Pause" } else { "Play" }).min_size(vec2(66.0, 0.0));
        command_with(ui, &mut actions, Command::PlayPause, play);
        if width >= 290.0 {
            buttons::command(ui, &mut actions, Command::Back);
        }
        buttons::command(ui, &mut actions, Command::Step);
        if restart_fits {
            buttons::command(ui, &mut actions, Command::Restart);
        }
        ui.add_space(8.0);
        round_label(ui, frame.state.round, if speed_fits { 104.0 } else { 0.0 });
        if speed_fits {
            speed_slider(ui, playback.speed, &mut actions);
            ui.weak(speed_in_words(&playback, &frame));
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if offers_full_page {
                buttons::command(ui, &mut actions, Command::FullPage);
            }
            if figures_fit {
                figures(ui);
            }
        });
    });
    // While a round is followed, a row that came and went with its phases would move the buttons.
    if !figures_fit && frame.followed.is_none() && frame.page.is_none() && ui.ctx().content_rect().height() > 420.0 {
        ui.allocate_ui_with_layout(vec2(ui.available_width(), 16.0), Layout::right_to_left(Align::Center), figures);
    }
}

/// Shows the round in a label of at least this width, so that what follows does not shift as the round changes.
fn round_label(ui: &mut Ui, round: u32, width: f32) {
    ui.allocate_ui_with_layout(
        vec2(ui.available_width().clamp(0.0, 104.0), 25.0),
        Layout::left_to_right(Align::Center),
        |ui| {
            ui.set_min_width(width);
            ui.label(strong(format!("Round {}", grouped(round)), 17.0));
        },
    );
}

/// The slider is in doublings, and its last notch has no limit.
fn speed_slider(ui: &mut Ui, speed: f64, actions: &mut Actions) {
    let slowest = Playback::SLOWEST.log2();
    let unlimited = Playback::FASTEST.log2() + 1.0;
    let mut doublings = speed.log2().clamp(slowest, unlimited);
    ui.spacing_mut().slider_width = 96.0;
    let slider = ui.add(egui::Slider::new(&mut doublings, slowest..=unlimited).show_value(false).smart_aim(false));
    slider.widget_info(|| egui::WidgetInfo::slider(true, speed.min(2.0 * Playback::FASTEST), "Speed"));
    if slider.changed() {
        let wanted = doublings.exp2();
        actions.send(Transport::SetSpeed(if wanted < 3.0 { (wanted * 10.0).round() / 10.0 } else { wanted.round() }));
    }
}

fn speed_in_words(playback: &Playback, frame: &CurrentFrame) -> String {
    match playback.speed {
        _ if frame.followed.is_some() => format!("{:.1} s a phase", playback.seconds_a_phase()),
        f64::INFINITY => "Fastest".into(),
        1.0 => "1 round/s".into(),
        speed => format!("{speed} rounds/s"),
    }
}

fn seek_progress(ui: &mut Ui, share: f32, round: u32) {
    let text = egui::RichText::new(format!("Going to round {}", grouped(round))).small();
    ui.add(egui::ProgressBar::new(share).desired_width(200.0).desired_height(16.0).text(text));
}

fn figures(ui: &mut Ui, frame: &CurrentFrame) {
    // A lesson counts wrong opinions only on the pages that speak of them.
    let is_lesson = frame.page.as_ref().is_some_and(|page| page.is_lesson);
    if frame.disguise.is_none() && frame.shows_update() && !is_lesson {
        ui.label(Slide::score(&frame.state));
    }
}
