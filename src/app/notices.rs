//! Short messages at the foot of the canvas, some of them with a way back.

use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, Ui};

use super::action::{Actions, CommandWithheld};
use super::frame::{FrameSet, WindowFrame};
use super::platform::{Clock, Workers};
use super::scene_state::InitSceneResource;
use super::settings::Settings;
use crate::error::Error;
use crate::picture::Theme;
use crate::scene::Revision;
use crate::words::shorten;

/// How long a notice stays, in seconds, unless it waits to be dismissed.
const TO_READ: f64 = 6.0;
const TO_DECIDE: f64 = 15.0;
const TO_DISCUSS: f64 = 60.0;
const MOST_SHOWN: usize = 3;

pub fn plugin(app: &mut App) {
    app.init_scene_resource::<Notices>()
        .init_resource::<ShowsNotices>()
        .add_observer(post)
        .add_observer(dismiss)
        .add_observer(tell_why_withheld)
        .add_systems(WindowFrame, (expire.in_set(FrameSet::Collect), report_failures.in_set(FrameSet::Collect)));
}

/// Names one piece of work that was put aside.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SetAsideKey(pub u64);

/// Names one piece of unsaved work that an earlier run left behind, or that the user has discarded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AbandonedKey(pub usize);

/// A way back to what a notice reports as gone. It is sent as an event when the notice's button is pressed.
#[derive(Event, Clone, Copy, Debug, PartialEq)]
pub enum WayBack {
    /// Takes back the change that led to this revision.
    Undo(Revision),
    BringBack(SetAsideKey),
    Recover(AbandonedKey),
    /// Makes the change again that undo has taken back, which has left this revision.
    Redo(Revision),
    /// Begins the lesson of a scene that has opened outside it.
    StartLesson,
    /// Writes the scene's file, which another program has deleted.
    SaveAgain,
    /// Makes links drawn ones again, after a gesture that a radio world has no use for.
    SwitchRadioOff,
    /// Offers the files that can stand in for a link which may be cut.
    SendFile,
}

impl WayBack {
    fn label(self) -> &'static str {
        match self {
            Self::Undo(_) => "Undo",
            Self::Redo(_) => "Redo",
            Self::BringBack(_) | Self::Recover(_) => "Bring back",
            Self::StartLesson => "Start the lesson",
            Self::SaveAgain => "Save it again",
            Self::SwitchRadioOff => "Switch the radio off",
            Self::SendFile => "Send a file instead",
        }
    }
}

pub struct Notice {
    pub text: String,
    /// None for an error or a warning, which stays until it is dismissed.
    until: Option<f64>,
    pub way_back: Option<WayBack>,
}

impl Notice {
    fn border(&self, theme: &Theme) -> Color32 {
        if self.until.is_none() { theme.attention } else { theme.control_hovered }
    }

    fn has_buttons(&self) -> bool {
        self.until.is_none() || self.way_back.is_some()
    }
}

#[derive(Resource, Default, Deref)]
pub struct Notices(Vec<Notice>);

impl Notices {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn withdraw_those_that_begin_with(&mut self, words: &str) {
        self.0.retain(|notice| !notice.text.starts_with(words));
    }

    /// Takes down the notices whose way back leads nowhere any more.
    pub fn withdraw(&mut self, is_stale: impl Fn(WayBack) -> bool) {
        self.0.retain(|notice| !notice.way_back.is_some_and(&is_stale));
    }
}

/// Whether this frame has notices or progress bars. They take the legend's place, so that nothing has to move.
#[derive(Resource, Default)]
pub struct ShowsNotices(pub bool);

#[derive(Event)]
struct Post {
    text: String,
    seconds: Option<f64>,
    way_back: Option<WayBack>,
}

/// Takes down the notice that has this text.
#[derive(Event)]
struct Dismiss(String);

impl Actions<'_, '_> {
    pub fn tell(&mut self, text: impl Into<String>) {
        self.send(Post { text: text.into(), seconds: Some(TO_READ), way_back: None });
    }

    /// Posts a notice that stays long enough for a class to discuss it.
    pub fn announce(&mut self, text: String) {
        self.send(Post { text, seconds: Some(TO_DISCUSS), way_back: None });
    }

    pub fn offer(&mut self, text: impl Into<String>, way_back: WayBack) {
        self.send(Post { text: text.into(), seconds: Some(TO_DECIDE), way_back: Some(way_back) });
    }

    pub fn warn(&mut self, text: String) {
        self.send(Post { text, seconds: None, way_back: None });
    }

    pub fn report(&mut self, error: &Error) {
        self.warn(error.to_string());
    }
}

fn post(new: On<Post>, mut notices: ResMut<Notices>, clock: Res<Clock>, workers: Res<Workers>) {
    let notices = &mut notices.0;
    notices.retain(|other| other.text != new.text);
    if notices.len() >= MOST_SHOWN {
        // The oldest notice that would time out is dropped. A warning or an error is dropped only if there is no such
        // notice.
        let oldest_passing = notices.iter().position(|notice| notice.until.is_some());
        notices.remove(oldest_passing.unwrap_or(0));
    }
    let until = new.seconds.map(|seconds| clock.now + seconds);
    notices.push(Notice { text: new.text.clone(), until, way_back: new.way_back });
    if let Some(seconds) = new.seconds {
        workers.wake_after(seconds + 0.1);
    }
}

fn dismiss(dismissed: On<Dismiss>, mut notices: ResMut<Notices>) {
    notices.0.retain(|notice| notice.text != dismissed.0);
}

fn tell_why_withheld(withheld: On<CommandWithheld>, mut actions: Actions) {
    actions.tell(withheld.0);
}

fn expire(mut notices: ResMut<Notices>, clock: Res<Clock>) {
    notices.0.retain(|notice| notice.until.is_none_or(|until| clock.now < until));
}

fn report_failures(workers: Res<Workers>, mut actions: Actions) {
    for failure in workers.take_failures() {
        actions.report(&failure);
    }
}

pub fn show(InMut(ui): InMut<Ui>, notices: Res<Notices>, settings: Res<Settings>, mut actions: Actions) {
    let theme = settings.theme.theme();
    for notice in notices.iter() {
        line(ui, theme, notice.border(theme), |ui| {
            ui.label(shorten(&notice.text, 600));
            if notice.has_buttons() {
                buttons(ui, notice, &mut actions);
            }
        });
    }
}

/// A notice's frame. It is one low line where it can be, so that it hides nothing.
fn line(ui: &mut Ui, theme: &Theme, border: Color32, contents: impl FnOnce(&mut Ui)) {
    let frame = egui::Frame::new().fill(theme.panel).stroke((1.0, border)).corner_radius(6);
    frame.inner_margin(egui::Margin::symmetric(8, 2)).show(ui, |ui| {
        ui.spacing_mut().interact_size.y = 20.0;
        ui.spacing_mut().button_padding.y = 1.0;
        ui.horizontal_wrapped(contents);
    });
}

/// Shows how far some work has come. Returns whether Cancel was pressed.
pub fn progress_line(ui: &mut Ui, theme: &Theme, task: &str, share: f32) -> bool {
    let mut cancels = false;
    line(ui, theme, theme.control_hovered, |ui| {
        ui.label(task);
        ui.add(egui::ProgressBar::new(share).desired_width(160.0).show_percentage());
        cancels = ui.button("Cancel").clicked();
    });
    cancels
}

fn buttons(ui: &mut Ui, notice: &Notice, actions: &mut Actions) {
    if let Some(way_back) = notice.way_back
        && ui.button(way_back.label()).clicked()
    {
        actions.send(way_back);
    }
    if ui.button("Dismiss").clicked() {
        actions.send(Dismiss(notice.text.clone()));
    }
}
