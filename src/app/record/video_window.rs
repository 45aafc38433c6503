//! The window for recording a video and exporting it.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{self, Button, DragValue, Ui, vec2};

use super::exports::{AskToExport, Export, Exporting, VideoChoices};
use super::recording::Recording;
use crate::app::action::Actions;
use crate::app::command::Command;
use crate::app::current_frame::CurrentFrame;
use crate::app::dialog::OpenDialog;
use crate::app::ui::access::Focus;
use crate::app::ui::buttons::highlighted_if;
use crate::app::ui::buttons::{self, command_with};
use crate::app::ui::modal;
use crate::app::ui::widgets::{at_most, choice, field, note};
use crate::app::workspace::Workspace;
use crate::picture::ThemeName;
use crate::video::{Format, GIF_IS_SILENT, Size, Stretch};
use crate::words::clock_time;

const SIZES: [(u32, u32, &str); 5] =
    [(960, 540, "540p"), (1280, 720, "720p"), (1920, 1080, "1080p"), (3840, 2160, "4K"), (1080, 1920, "Upright")];

/// The first is the usual one.
const FORMATS: &[(Format, &str)] = &[
    #[cfg(feature = "mp4")]
    (Format::Mp4, "MP4"),
    (Format::Gif, "GIF"),
    (Format::Frames, "PNG frames"),
];

pub fn plugin(app: &mut App) {
    app.init_resource::<VideoChoices>().init_resource::<SelectedStretch>();
}

impl Default for VideoChoices {
    fn default() -> Self {
        let (format, _) = FORMATS[0];
        Self {
            format,
            size: format.usual_size(),
            fps: format.usual_fps(),
            theme: ThemeName::Dark,
            skips_script: false,
            stretch: Stretch::WHOLE,
        }
    }
}

/// What is selected in the script editor, which keeps this up to date.
#[derive(Resource, Default)]
pub struct SelectedStretch(pub Option<Stretch>);

/// What decides whether the window shows, and what its buttons and Enter may do.
#[derive(SystemParam)]
pub struct WindowState<'w> {
    workspace: Res<'w, Workspace>,
    recording: Res<'w, Recording>,
    exporting: Res<'w, Exporting>,
    dialog: Res<'w, OpenDialog>,
    focus: Res<'w, Focus>,
}

pub fn show(
    InMut(ui): InMut<Ui>,
    frame: Res<CurrentFrame>,
    state: WindowState,
    selected: Res<SelectedStretch>,
    mut choices: ResMut<VideoChoices>,
    mut actions: Actions,
) {
    let context = ui.ctx();
    let mut is_open = state.workspace.shows_video_window;
    let size = at_most(context, vec2(420.0, 620.0));
    let title = if state.workspace.shows_script_editor { "Export a video" } else { "Record a video" };
    let window = egui::Window::new(title).open(&mut is_open).collapsible(false).resizable(false);
    // Below the line in which the export's progress will show.
    let corner = context.content_rect().right_top() + vec2(-12.0, 78.0);
    window.pivot(egui::Align2::RIGHT_TOP).default_pos(corner).show(context, |ui| {
        ui.set_width(size.x);
        // An Enter that ends some typing does no more than that.
        let has_entered = state.focus.control.is_none() && !state.dialog.is_open() && modal::takes_enter(ui);
        egui::ScrollArea::vertical().max_height(size.y).min_scrolled_height(size.y).show(ui, |ui| {
            if !state.workspace.shows_script_editor {
                recording_part(ui, &frame, state.recording.is_on(), has_entered, &mut actions);
                ui.separator();
            }
            choose_video(ui, &mut choices);
            if choices.format == Format::Gif && frame.scene.has_voice() {
                note(ui, GIF_IS_SILENT);
            }
            let has_script = !frame.scene.script.is_empty();
            if !has_script {
                let what = if frame.split.is_some() { "both worlds, side by side," } else { "the scene" };
                note(ui, format!("With nothing recorded, the video plays {what} in this view until all is learned."));
            } else if !state.workspace.shows_script_editor {
                note(ui, "The video plays the script, whatever the canvas shows now.");
            }
            let is_free = state.exporting.job.is_none() && !state.recording.is_on();
            let button = ui.add_enabled(is_free, highlighted_if(ui, has_script, "Export video…"));
            if button.clicked() || (is_free && has_script && has_entered) {
                actions.send(AskToExport(Export::Video(*choices)));
            }
            if let Some(stretch) = selected.0 {
                let label =
                    format!("Export only the selection, {} to {}…", clock_time(stretch.from), clock_time(stretch.to));
                if ui.add_enabled(is_free, Button::new(label)).clicked() {
                    actions.send(AskToExport(Export::Video(VideoChoices { stretch, ..*choices })));
                }
            }
            let shows_two_worlds = frame.split.is_some() && !state.workspace.shows_script_editor;
            if has_script && shows_two_worlds && frame.secrets.outcome.is_none() {
                note(ui, "Or leave the script out, and play the two worlds that are on the canvas now:");
                if ui.add_enabled(is_free, Button::new("Export both worlds…")).clicked() {
                    actions.send(AskToExport(Export::Video(VideoChoices { skips_script: true, ..*choices })));
                }
            }
        });
    });
    if is_open != state.workspace.shows_video_window {
        actions.run(Command::Video);
    }
}

/// Enter takes the highlighted button: this one while there is no script, and then the export's.
fn recording_part(ui: &mut Ui, frame: &CurrentFrame, is_recording: bool, has_entered: bool, actions: &mut Actions) {
    let script = &frame.scene.script;
    note(
        ui,
        "What you do is kept in the scene as a script. The video is rendered from that, so it is smooth on any computer.",
    );
    ui.horizontal(|ui| {
        let label = if is_recording {
            "Stop recording"
        } else if script.is_empty() {
            "Start recording"
        } else {
            "Record again"
        };
        let button = highlighted_if(ui, script.is_empty(), label);
        command_with(ui, actions, Command::Record, button);
        if has_entered && script.is_empty() {
            actions.run(Command::Record);
        }
        buttons::command(ui, actions, Command::EditScript);
        if !script.is_empty() {
            buttons::command(ui, actions, Command::PlayScript);
        }
    });
}

fn choose_video(ui: &mut Ui, choices: &mut VideoChoices) {
    if choice(ui, &mut choices.format, FORMATS) {
        choices.size = choices.format.usual_size();
        choices.fps = choices.format.usual_fps();
    }
    choice(ui, &mut choices.size, &SIZES.map(|(width, height, label)| (Size::new(width, height), label)));
    ui.horizontal(|ui| {
        field(ui, "Width", DragValue::new(&mut choices.size.width).range(16..=3840));
        field(ui, "Height", DragValue::new(&mut choices.size.height).range(16..=3840));
        field(ui, "Frames/s", DragValue::new(&mut choices.fps).range(1..=120));
    });
    choice(ui, &mut choices.theme, &[(ThemeName::Dark, "Dark"), (ThemeName::Light, "Light")]);
}
