//! The recording window: record, correct captions, and export.

use std::sync::Arc;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{self, Button, DragValue, TextEdit, Ui, vec2};

use super::exports::{AskToExport, Export, Exporting, VideoChoices};
use super::recording::Recording;
use crate::app::action::Actions;
use crate::app::command::Command;
use crate::app::dialog::OpenDialog;
use crate::app::document::OpenDocument;
use crate::app::present::LessonAction;
use crate::app::ui::buttons::{self, command_with};
use crate::app::ui::widgets::{at_most, choice, field, note};
use crate::app::ui::{LastFocus, modal};
use crate::app::view::FrameView;
use crate::app::workspace::Workspace;
use crate::network::Edit;
use crate::picture::ThemeName;
use crate::scene::{Ranked, Step};
use crate::video::{Format, Size};
use crate::words::{short, shorten};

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
    app.add_observer(edit_caption);
}

impl Default for VideoChoices {
    fn default() -> Self {
        let (format, _) = FORMATS[0];
        Self { format, size: format.usual_size(), fps: format.usual_fps(), theme: ThemeName::Dark, skips_script: false }
    }
}

/// Each with a place in the script.
#[derive(Event)]
enum EditCaption {
    AddBefore(usize),
    Change(usize, String),
    Remove(usize),
}

fn edit_caption(edit: On<EditCaption>, mut document: ResMut<OpenDocument>, mut actions: Actions) {
    actions.send(LessonAction::End);
    let (step, place) = match *edit {
        EditCaption::AddBefore(place) => ("Add a caption", place),
        EditCaption::Change(place, _) => ("Change a caption", place),
        EditCaption::Remove(place) => ("Remove a caption", place),
    };
    // An earlier action of this frame may have replaced the script.
    if place >= document.scene().script.len() {
        return;
    }
    document.try_adjust(&mut actions, step, |scene| {
        let script = Arc::make_mut(&mut scene.script);
        match &*edit {
            EditCaption::AddBefore(_) => script.insert(place, Step::Caption(String::new())),
            EditCaption::Change(_, text) => script[place] = Step::Caption(text.clone()),
            EditCaption::Remove(_) => {
                script.remove(place);
            }
        }
        Ok(())
    });
}

/// What decides whether the window shows, and what its buttons and Enter may do.
#[derive(SystemParam)]
pub struct WindowState<'w> {
    workspace: Res<'w, Workspace>,
    recording: Res<'w, Recording>,
    exporting: Res<'w, Exporting>,
    dialog: Res<'w, OpenDialog>,
    focus: Res<'w, LastFocus>,
}

pub fn show(
    InMut(ui): InMut<Ui>,
    view: Res<FrameView>,
    state: WindowState,
    mut choices: Local<VideoChoices>,
    mut actions: Actions,
) {
    let context = ui.ctx();
    let mut is_open = state.workspace.shows_video_window;
    let size = at_most(context, vec2(420.0, 620.0));
    let window = egui::Window::new("Record a video").open(&mut is_open).collapsible(false).resizable(false);
    let corner = context.content_rect().right_top() + vec2(-12.0, 50.0);
    window.pivot(egui::Align2::RIGHT_TOP).default_pos(corner).show(context, |ui| {
        ui.set_width(size.x);
        // An Enter that ends some typing does no more than that.
        let has_entered = !state.focus.on_any_control && !state.dialog.is_open() && modal::takes_enter(ui);
        egui::ScrollArea::vertical().max_height(size.y).min_scrolled_height(size.y).show(ui, |ui| {
            recording_part(ui, &view, state.recording.is_on(), has_entered, &mut actions);
            ui.separator();
            choose_video(ui, &mut choices);
            let has_script = !view.scene.script.is_empty();
            if !has_script {
                let what = if view.split.is_some() { "both worlds, side by side," } else { "the scene" };
                note(ui, format!("With nothing recorded, the video plays {what} until all is learned."));
            }
            let is_free = state.exporting.job.is_none() && !state.recording.is_on();
            let button = ui.add_enabled(is_free, Button::new("Export video…").selected(has_script));
            if button.clicked() || (is_free && has_script && has_entered) {
                actions.send(AskToExport(Export::Video(*choices)));
            }
            if has_script && view.split.is_some() && view.secrets.outcome.is_none() {
                note(ui, "That plays the script above. This plays the two worlds that are on the canvas now:");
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
fn recording_part(ui: &mut Ui, view: &FrameView, is_recording: bool, has_entered: bool, actions: &mut Actions) {
    let script = &view.scene.script;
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
        command_with(ui, actions, Command::Record, Button::new(label).selected(script.is_empty()));
        if has_entered && script.is_empty() {
            actions.run(Command::Record);
        }
        buttons::command(ui, actions, Command::PlayScript);
    });
    if let Some(reason) = view.secrets.outcome {
        note(ui, format!("The captions are not listed. {reason}"));
    } else if !script.is_empty() && view.disguise.is_none() {
        steps(ui, script, actions);
    }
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

/// The steps that a viewer would notice. Captions can be typed, and added before any of them.
fn steps(ui: &mut Ui, script: &[Step], actions: &mut Actions) {
    let listed: Vec<(usize, String)> =
        script.iter().enumerate().filter_map(|(place, step)| Some((place, in_words(step)?))).collect();
    let list = egui::ScrollArea::vertical()
        .id_salt("steps")
        .max_height(220.0)
        .min_scrolled_height(220.0)
        .auto_shrink([false, true]);
    list.show_rows(ui, 25.0, listed.len(), |ui, rows| {
        for (place, words) in &listed[rows] {
            ui.horizontal(|ui| match &script[*place] {
                Step::Caption(text) => caption_row(ui, *place, text.clone(), actions),
                _ => step_row(ui, *place, words, actions),
            });
        }
    });
}

fn step_row(ui: &mut Ui, place: usize, words: &str, actions: &mut Actions) {
    if ui.button("+ Caption").on_hover_text("Show a caption from this step on").clicked() {
        actions.send(EditCaption::AddBefore(place));
    }
    ui.add(egui::Label::new(words).truncate());
}

fn caption_row(ui: &mut Ui, place: usize, mut text: String, actions: &mut Actions) {
    if ui.button("Remove").clicked() {
        return actions.send(EditCaption::Remove(place));
    }
    if field(ui, "Caption", TextEdit::singleline(&mut text).id_salt(place).desired_width(f32::INFINITY)).changed() {
        actions.send(EditCaption::Change(place, text));
    }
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
        Step::Follow(name, phase) => format!("Follow {}: {phase:?}", short(name)),
        Step::StopFollowing => "Stop following".into(),
        Step::Compare(_) => "Show two worlds side by side".into(),
        Step::EstimatesOf(method) => format!("Show \"{}\"", method.label()),
        Step::StopComparing => "Show one world".into(),
        Step::Rank(Ranked::Links, _) => "Show the best links".into(),
        Step::Rank(Ranked::Cuts, _) => "Show the worst cuts".into(),
        Step::SelectOpinion(observer, subject) => {
            format!("Explain {}'s opinion of {}", short(observer), short(subject))
        }
        Step::Move(name, _) => format!("Move {}", short(name)),
        _ => return None,
    })
}
