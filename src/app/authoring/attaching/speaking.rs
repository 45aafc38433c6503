//! The dialog in which captions are spoken, and heard back. A take is in the script as soon as it is done.

use std::io::Cursor;

use bevy::prelude::*;
use bevy_egui::egui::{self, Button, Context, Key, RichText, Sense, Ui, vec2};

use super::{Attach, StepKey, Target};
use crate::app::action::Actions;
use crate::app::authoring::OpenScript;
use crate::app::authoring::editor::{Editor, EditorAction};
use crate::app::authoring::open_script::NOT_READY;
use crate::app::dialog::{Dialog, DialogState};
use crate::app::document::OpenDocument;
use crate::app::platform::sound::{Listening, Playing};
use crate::app::platform::{Job, Sound, Storage, Workers};
use crate::app::settings::Settings;
use crate::app::ui::modal::{default_button, modal_with_buttons};
use crate::app::ui::widgets::note;
use crate::error::{Error, Result};
use crate::media::Attachment;
use crate::media::sound::{ClipPart, Mixer, Trim, speech_in, write_wav};
use crate::picture::Theme;
use crate::picture::text::plain;
use crate::scene::Step;
use crate::words::{clock_time, tenths};

pub fn plugin(app: &mut App) {
    app.add_observer(open).add_observer(show_caption);
}

#[derive(Event)]
pub enum Speak {
    /// The caption at this place.
    Caption(usize),
    AllCaptions,
}

fn open(
    request: On<Speak>,
    (mut script, mut editor): (ResMut<OpenScript>, ResMut<Editor>),
    (document, settings): (Res<OpenDocument>, Res<Settings>),
    (sound, storage, workers): (Res<Sound>, Res<Storage>, Res<Workers>),
    mut actions: Actions,
) {
    let Some(show) = script.current(document.scene(), &workers) else { return actions.tell(NOT_READY) };
    let mut captions = Vec::new();
    for (place, step) in show.steps.iter().enumerate() {
        if let Step::Caption(text) = step
            && show.is_caption_with_words(place)
            && !matches!(*request, Speak::Caption(chosen) if chosen != place)
        {
            let has_voice = show.voice_of(place).is_some();
            captions.push(Caption { key: StepKey::of(&show, place), words: plain(text), has_voice });
        }
    }
    if captions.is_empty() {
        return actions.tell("There is no caption to speak yet. Add one with + Caption.");
    }
    editor.is_playing = false;
    actions.send(ShowCaption(captions[0].key.clone()));
    actions.open_dialog(SpeakDialog {
        captions,
        current: 0,
        state: State::Listening(sound.listen()),
        sound: sound.clone(),
        storage: storage.clone(),
        theme: settings.theme.theme(),
    });
}

/// Puts the picture that is being spoken about behind the dialog.
#[derive(Event)]
struct ShowCaption(StepKey);

fn show_caption(caption: On<ShowCaption>, script: Res<OpenScript>, mut actions: Actions) {
    if let Some(place) = script.show.as_ref().and_then(|show| caption.0.place_in(show)) {
        actions.send(EditorAction::GoTo(place));
    }
}

struct Caption {
    key: StepKey,
    words: String,
    has_voice: bool,
}

struct SpeakDialog {
    captions: Vec<Caption>,
    current: usize,
    state: State,
    sound: Sound,
    storage: Storage,
    theme: &'static Theme,
}

enum State {
    Listening(Listening),
    Keeping(Option<Job<Result<Take>>>),
    Kept(Box<Take>, Playing),
    Failed(Error),
}

struct Take {
    attachment: Attachment,
    trim: Trim,
    part: ClipPart,
    /// Why the microphone has stopped before the user was done.
    trouble: Option<Error>,
    why_unheard: Option<Error>,
}

#[derive(Clone, Copy, PartialEq)]
enum Choice {
    Done,
    HearAgain,
    SpeakAgain,
    Next,
    Close,
}

impl Dialog for SpeakDialog {
    fn show(&mut self, context: &Context, workers: &Workers, actions: &mut Actions) -> DialogState {
        self.collect(workers, actions);
        let title = if self.captions.len() > 1 { "Speak the captions" } else { "Speak the caption" };
        let escapes = context.input(|input| input.key_pressed(Key::Escape)) && !matches!(self.state, State::Keeping(_));
        // A click beside the dialog does not close it, since that would cost the sentence that is being spoken.
        let (choice, _) = modal_with_buttons(context, title, 600.0, |ui| self.body(ui), |ui, ()| self.buttons(ui));
        match choice.or(escapes.then_some(Choice::Close)) {
            Some(Choice::Close) => return DialogState::Closed,
            Some(Choice::Done) => self.keep(workers),
            Some(Choice::HearAgain) => {
                if let State::Kept(take, playing) = &mut self.state {
                    take.why_unheard = None;
                    *playing = hear(take, &self.sound);
                }
            }
            Some(choice @ (Choice::SpeakAgain | Choice::Next)) => {
                self.current += usize::from(choice == Choice::Next);
                self.state = State::Listening(self.sound.listen());
                actions.send(ShowCaption(self.captions[self.current].key.clone()));
            }
            None => {}
        }
        let is_moving = match &self.state {
            State::Listening(_) => true,
            State::Kept(_, playing) => !playing.is_over(),
            State::Keeping(_) | State::Failed(_) => false,
        };
        if is_moving || choice.is_some() {
            context.request_repaint();
        }
        DialogState::Open
    }
}

impl SpeakDialog {
    /// Takes in what the microphone, the worker and the loudspeaker have to report.
    fn collect(&mut self, workers: &Workers, actions: &mut Actions) {
        match &mut self.state {
            State::Listening(listening) if listening.is_over() => self.keep(workers),
            State::Keeping(job) => match Job::finished(job) {
                Some(Ok(take)) => {
                    let caption = &mut self.captions[self.current];
                    caption.has_voice = true;
                    let target = Target::Step(caption.key.clone());
                    let attachment = take.attachment.clone();
                    actions.send(Attach { target, attachment, trim: take.trim, also_found: Vec::new() });
                    let playing = hear(&take, &self.sound);
                    self.state = State::Kept(Box::new(take), playing);
                }
                Some(Err(error)) => self.state = State::Failed(error),
                None if job.is_none() => self.state = State::Failed(Error::new("The take could not be kept.")),
                None => {}
            },
            State::Kept(take, playing) => take.why_unheard = take.why_unheard.take().or(playing.take_failure()),
            State::Listening(_) | State::Failed(_) => {}
        }
    }

    fn keep(&mut self, workers: &Workers) {
        if let State::Listening(listening) = std::mem::replace(&mut self.state, State::Keeping(None)) {
            let (words, storage) = (self.captions[self.current].words.clone(), self.storage.clone());
            let job = workers.spawn("Keeping the take", async move |_| take_of(listening, &words, &storage));
            self.state = State::Keeping(Some(job));
        }
    }

    /// Its parts have the same height in every state, so that the buttons stay under the pointer.
    fn body(&self, ui: &mut Ui) {
        if self.captions.len() > 1 {
            note(ui, format!("Caption {} of {}", self.current + 1, self.captions.len()));
        }
        let page = egui::Frame::new().fill(ui.visuals().extreme_bg_color).corner_radius(8).inner_margin(14);
        page.show(ui, |ui| {
            ui.set_min_size(vec2(ui.available_width(), 110.0));
            ui.label(RichText::new(&self.captions[self.current].words).size(21.0).color(self.theme.text));
        });
        ui.vertical(|ui| {
            ui.set_min_height(50.0);
            self.status(ui);
        });
    }

    fn status(&self, ui: &mut Ui) {
        match &self.state {
            State::Listening(listening) if listening.seconds() == 0.0 => drop(ui.label("Waiting for the microphone…")),
            State::Listening(listening) => {
                ui.label(format!("Recording, {}. Read it aloud, then press Done.", clock_time(listening.seconds())));
                level_meter(ui, listening.level(), self.theme);
            }
            State::Keeping(_) => drop(ui.label("Keeping the take…")),
            State::Kept(take, _) => {
                ui.label(format!("The caption now has this take, of {} s.", tenths(take.part.seconds())));
                if let Some(trouble) = take.trouble.as_ref().or(take.why_unheard.as_ref()) {
                    ui.colored_label(self.theme.attention, trouble.to_string());
                }
            }
            State::Failed(error) => {
                ui.colored_label(self.theme.attention, error.to_string());
                note(ui, "A clip that was recorded elsewhere can be dropped on the caption instead.");
            }
        }
    }

    fn buttons(&self, ui: &mut Ui) -> Option<Choice> {
        let has_next = self.current + 1 < self.captions.len();
        let skip = if self.captions[self.current].has_voice { "Keep the earlier take" } else { "Skip this caption" };
        let skip = has_next.then_some((skip, Choice::Next));
        let hear_or_redo = [Some(("Hear it again", Choice::HearAgain)), Some(("Speak it again", Choice::SpeakAgain))];
        let close = Some(("Close", Choice::Close));
        let (usual, others) = match self.state {
            State::Listening(_) | State::Keeping(_) => {
                (("Done", Choice::Done), vec![skip, Some(("Cancel", Choice::Close))])
            }
            State::Kept(..) if has_next => (("Next caption", Choice::Next), [&hear_or_redo[..], &[close]].concat()),
            State::Kept(..) => (("Close", Choice::Close), hear_or_redo.into()),
            State::Failed(_) => (("Try again", Choice::SpeakAgain), vec![skip, close]),
        };
        let is_enabled = !matches!(self.state, State::Keeping(_));
        let row = ui.horizontal_wrapped(|ui| {
            let mut chosen = default_button(ui, usual.0, is_enabled).then_some(usual.1);
            for (label, choice) in others.into_iter().flatten() {
                if ui.add_enabled(is_enabled, Button::new(label)).clicked() {
                    chosen = Some(choice);
                }
            }
            chosen
        });
        row.inner
    }
}

/// The whole recording is kept, so that a trim which has cut off too much can be taken back.
fn take_of(listening: Listening, words: &str, storage: &Storage) -> Result<Take> {
    let (heard, trouble) = listening.finish();
    let Some(trim) = speech_in(&heard.samples, heard.rate) else {
        let silence = "The microphone heard no speech. Check in the system's settings that the right one is on.";
        return Err(trouble.unwrap_or(Error::new(silence)));
    };
    let mut wav = Cursor::new(Vec::new());
    write_wav(&mut wav, heard.rate, [Ok(heard.samples)].into_iter())?;
    let attachment = Attachment::of_speech(wav.get_ref(), words, &storage.attachment_folder()?)?;
    let (clip, path) = attachment.clip()?;
    Ok(Take { part: ClipPart::new(clip, path, trim)?, attachment, trim, trouble, why_unheard: None })
}

fn hear(take: &Take, sound: &Sound) -> Playing {
    let part = take.part.clone();
    sound.play(part.seconds(), f64::INFINITY, move |rate| Mixer::new([(0.0, part)], 0.0, rate))
}

/// Shows the top 60 decibels, in the colour of a warning where the sound is about to be distorted.
fn level_meter(ui: &mut Ui, level: f32, theme: &Theme) {
    let share = (1.0 + 20.0 * level.log10() / 60.0).clamp(0.0, 1.0);
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), 12.0), Sense::hover());
    response.widget_info(|| egui::WidgetInfo {
        value: Some(share.into()),
        ..egui::WidgetInfo::labeled(egui::WidgetType::ProgressIndicator, true, "Microphone level")
    });
    let colour = if level > 0.95 { theme.attention } else { theme.series[3] };
    ui.painter().rect_filled(rect, 4.0, theme.control);
    ui.painter().rect_filled(rect.with_max_x(rect.left() + share * rect.width()), 4.0, colour);
}
