//! Play, step and speed, with the round and the count of wrong opinions.

use bevy_egui::egui::{self, Align, Button, Layout, Ui, vec2};

use super::widgets::{self, command_with, strong};
use crate::app::command::Command;
use crate::app::studio::{Playback, Sight, Studio};
use crate::picture::Slide;
use crate::words::{figure_or, grouped};

pub fn show(ui: &mut Ui, studio: &mut Studio, sight: &Sight) {
    let width = ui.available_width();
    let (speed_fits, figures_fit) = (width >= 600.0, width >= 900.0);
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        let is_playing = studio.is_playing();
        command_with(
            ui,
            studio,
            Command::PlayPause,
            Button::new(if is_playing { "Pause" } else { "Play" }).selected(true).min_size(vec2(66.0, 0.0)),
        );
        for command in [Command::Back, Command::Step, Command::Restart] {
            widgets::command(ui, studio, command);
        }
        ui.add_space(8.0);
        fixed_width(ui, 104.0, |ui| _ = ui.label(strong(format!("Round {}", grouped(sight.state.round)), 17.0)));
        if speed_fits {
            speed(ui, &mut studio.playback);
        }
        if figures_fit {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| figures(ui, studio, sight));
        }
    });
    if !figures_fit && ui.ctx().content_rect().height() > 420.0 {
        ui.allocate_ui_with_layout(vec2(width, 16.0), Layout::right_to_left(Align::Center), |ui| {
            figures(ui, studio, sight)
        });
    }
}

/// Keeps what follows from shifting as the text changes.
fn fixed_width(ui: &mut Ui, width: f32, contents: impl FnOnce(&mut Ui)) {
    ui.allocate_ui_with_layout(vec2(width, 25.0), Layout::left_to_right(Align::Center), |ui| {
        ui.set_min_width(width);
        contents(ui);
    });
}

/// The slider is in doublings, and its last notch has no limit.
fn speed(ui: &mut Ui, playback: &mut Playback) {
    let unlimited = Playback::FASTEST.log2() + 1.0;
    let mut doublings = playback.speed.log2().clamp(Playback::SLOWEST.log2(), unlimited);
    ui.spacing_mut().slider_width = 96.0;
    let slider = ui.add(
        egui::Slider::new(&mut doublings, Playback::SLOWEST.log2()..=unlimited).show_value(false).smart_aim(false),
    );
    slider.widget_info(|| egui::WidgetInfo::slider(true, playback.speed.min(2.0 * Playback::FASTEST), "Speed"));
    if slider.changed() {
        let speed = doublings.exp2();
        playback.set_speed(if speed < 3.0 { (speed * 10.0).round() / 10.0 } else { speed.round() });
    }
    ui.weak(match playback.speed {
        f64::INFINITY => "Fastest".into(),
        1.0 => "1 round/s".into(),
        speed => format!("{speed} rounds/s"),
    });
}

/// Laid out from the right.
fn figures(ui: &mut Ui, studio: &Studio, sight: &Sight) {
    if let Some(share) = studio.engine.seeking {
        let bar = egui::ProgressBar::new(share).desired_width(200.0).desired_height(16.0);
        ui.add(bar.text(egui::RichText::new(format!("Going to round {}", grouped(studio.playback.round()))).small()));
    } else if sight.disguise.is_none() {
        ui.label(Slide::score(&sight.state));
        ui.add_space(10.0);
        // A lesson keeps the future to itself.
        let known = |round: Option<u32>| {
            figure_or(round.filter(|&round| studio.lesson.is_none() || round <= sight.state.round), "–")
        };
        let milestones = sight.history.milestones();
        ui.weak(format!("t_f {}  ·  t_max {}", known(milestones.t_f), known(milestones.t_max))).on_hover_text(
            "t_f: from this round on, every agent judges its own senders rightly.\nt_max: from this round on, every opinion is right.",
        );
    }
}
