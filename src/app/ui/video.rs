//! The recording window: record, correct captions, and export.

use bevy_egui::egui::{self, Button, Context, DragValue, TextEdit, Ui, vec2};

use super::widgets::{self, choice, command_with, note};
use crate::app::command::Command;
use crate::app::studio::{Export, Purpose, Sight, Studio, VideoChoices};
use crate::network::Edit;
use crate::picture::ThemeName;
use crate::scene::Step;
use crate::video::{Format, Size};
use crate::words::{short, shorten};

pub struct VideoWindow {
    choices: VideoChoices,
}

impl Default for VideoWindow {
    fn default() -> Self {
        let format = if cfg!(feature = "mp4") { Format::Mp4 } else { Format::Gif };
        Self {
            choices: VideoChoices {
                format,
                size: format.usual_size(),
                fps: format.usual_fps(),
                theme: ThemeName::Dark,
            },
        }
    }
}

impl VideoWindow {
    pub fn show(&mut self, context: &Context, studio: &mut Studio, sight: &Sight, had_focus: bool) {
        let (mut is_open, size) = (studio.shows_video_window, super::at_most(context, vec2(420.0, 620.0)));
        let window = egui::Window::new("Record a video").open(&mut is_open).collapsible(false).resizable(false);
        window.pivot(egui::Align2::RIGHT_TOP).default_pos(context.content_rect().right_top() + vec2(-12.0, 50.0)).show(context, |ui| {
            ui.set_width(size.x);
            // An Enter that ends some typing does no more than that.
            let has_entered = !had_focus && studio.dialog.is_none() && super::modal::takes_enter(ui);
            egui::ScrollArea::vertical().max_height(size.y).min_scrolled_height(size.y).show(ui, |ui| {
                note(ui, "What you do is kept in the scene as a script. The video is rendered from that, so it is smooth on any computer.");
                ui.horizontal(|ui| {
                    let label = if studio.recorder.is_some() { "Stop recording" } else if sight.scene.script.is_empty() { "Start recording" } else { "Record again" };
                    command_with(ui, studio, Command::Record, Button::new(label).selected(sight.scene.script.is_empty()));
                    if has_entered && sight.scene.script.is_empty() {
                        studio.run(Command::Record);
                    }
                    widgets::command(ui, studio, Command::PlayScript);
                });
                if let Some(reason) = studio.outcome_withheld() {
                    note(ui, format!("The captions are not listed. {reason}"));
                } else if !sight.scene.script.is_empty() && sight.disguise.is_none() {
                    steps(ui, studio, &sight.scene.script);
                }
                ui.separator();
                self.export(ui, studio, sight, has_entered);
            });
        });
        studio.shows_video_window &= is_open;
    }

    fn export(&mut self, ui: &mut Ui, studio: &mut Studio, sight: &Sight, has_entered: bool) {
        let choices = &mut self.choices;
        let formats = [(Format::Mp4, "MP4"), (Format::Gif, "GIF"), (Format::Frames, "PNG frames")];
        if choice(ui, &mut choices.format, &formats[usize::from(!cfg!(feature = "mp4"))..]) {
            (choices.size, choices.fps) = (choices.format.usual_size(), choices.format.usual_fps());
        }
        let sizes = [
            (960, 540, "540p"),
            (1280, 720, "720p"),
            (1920, 1080, "1080p"),
            (3840, 2160, "4K"),
            (1080, 1920, "Upright"),
        ];
        choice(ui, &mut choices.size, &sizes.map(|(width, height, label)| (Size::new(width, height), label)));
        ui.horizontal(|ui| {
            widgets::field(ui, "Width", DragValue::new(&mut choices.size.width).range(16..=3840));
            widgets::field(ui, "Height", DragValue::new(&mut choices.size.height).range(16..=3840));
            widgets::field(ui, "Frames/s", DragValue::new(&mut choices.fps).range(1..=120));
        });
        choice(ui, &mut choices.theme, &[(ThemeName::Dark, "Dark"), (ThemeName::Light, "Light")]);
        if sight.scene.script.is_empty() {
            note(ui, "With nothing recorded, the video plays the scene until all is learned.");
        }
        let is_free = studio.exporting.is_none() && studio.recorder.is_none();
        let is_default = !sight.scene.script.is_empty();
        let button = ui.add_enabled(is_free, Button::new("Export video…").selected(is_default));
        if button.clicked() || (is_free && is_default && has_entered) {
            studio.ask_for_path(Purpose::Export(Export::Video(*choices)));
        }
    }
}

/// The steps that a viewer would notice. Captions can be typed, and added before any of them.
fn steps(ui: &mut Ui, studio: &mut Studio, script: &[Step]) {
    let listed: Vec<(usize, String)> =
        script.iter().enumerate().filter_map(|(index, step)| Some((index, in_words(step)?))).collect();
    let list = egui::ScrollArea::vertical()
        .id_salt("steps")
        .max_height(220.0)
        .min_scrolled_height(220.0)
        .auto_shrink([false, true]);
    list.show_rows(ui, 25.0, listed.len(), |ui, rows| {
        for &(index, ref words) in &listed[rows] {
            ui.horizontal(|ui| {
                let Step::Caption(text) = &script[index] else {
                    if ui.button("+ Caption").on_hover_text("Show a caption from this step on").clicked() {
                        studio.change_script("Add a caption", |script| {
                            script.insert(index.min(script.len()), Step::Caption(String::new()))
                        });
                    }
                    ui.add(egui::Label::new(words).truncate());
                    return;
                };
                let mut text = text.clone();
                if ui.button("Remove").clicked() {
                    studio.change_script("Remove a caption", |script| _ = script.drain(index..=index));
                } else if widgets::field(
                    ui,
                    "Caption",
                    TextEdit::singleline(&mut text).id_salt(index).desired_width(f32::INFINITY),
                )
                .changed()
                {
                    studio.change_script("Change a caption", |script| script[index] = Step::Caption(text));
                }
            });
        }
    });
}

fn in_words(step: &Step) -> Option<String> {
    Some(match step {
        Step::Caption(_) => String::new(),
        Step::Title(heading, ..) => format!("Title: {}", shorten(heading, 40)),
        Step::PlayTo(round) => format!("Play to round {round}"),
        Step::PlayUntilLearned => "Play until all is learned".into(),
        Step::Play(seconds) => format!("Play for {seconds} s"),
        Step::Pause(seconds) => format!("Pause for {seconds} s"),
        Step::Wait => "Wait".into(),
        Step::Rewind(round) => format!("Go to round {round}"),
        Step::Edit(_) | Step::Edits(_) if !step.edits().is_empty() => Edit::describe_all(step.edits()),
        Step::Move(name, _) => format!("Move {}", short(name)),
        _ => return None,
    })
}
