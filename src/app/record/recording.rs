//! Captures what the user does as the scene's script.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};

use crate::app::action::{Actions, CommandRules, CommandStates};
use crate::app::command::Command;
use crate::app::current_frame::CurrentFrame;
use crate::app::document::{OpenDocument, RECORDING_STEP};
use crate::app::frame::{FrameSet, ProgressTicker, WindowFrame};
use crate::app::notices::WayBack;
use crate::app::platform::Clock;
use crate::app::playback::{Playback, Transport};
use crate::app::present::ScriptAction;
use crate::app::present::annotator::Annotator;
use crate::app::ui::buttons::command_with;
use crate::app::ui::buttons::highlighted;
use crate::app::ui::widgets::{field, strong};
use crate::app::viewing::Viewing;
use crate::app::workspace::Workspace;
use crate::scene::{Scene, Step, Trail};
use crate::show::{Annotating, Recorder, RecorderSample, Splice};
use crate::view::ViewChange;
use crate::words::minutes_and_seconds;

pub fn plugin(app: &mut App) {
    app.init_resource::<Recording>()
        .add_observer(run_command)
        .add_observer(start)
        .add_observer(start_within_script)
        .add_observer(stop)
        .add_observer(add_caption)
        .add_observer(note_view_change)
        .add_observer(note_annotating)
        .add_systems(CommandRules, state_rules)
        .add_systems(WindowFrame, (take_sample.in_set(FrameSet::View), show_time.in_set(FrameSet::Finish)));
}

#[derive(Resource, Default)]
pub struct Recording {
    recorder: Option<Recorder>,
    began: f64,
    /// The script that the take goes into. With none, it becomes the whole script.
    splice: Option<Splice>,
    /// The changes of the view that the recorder has not been told of yet.
    view_changes: Vec<ViewChange>,
}

impl Recording {
    pub fn is_on(&self) -> bool {
        self.recorder.is_some()
    }

    /// Returns a copy of what has been recorded so far. The recording goes on.
    pub fn take_so_far(&self, now: f64) -> Option<Take> {
        Some(Take { recorder: self.recorder.clone()?, splice: self.splice.clone(), until: now })
    }
}

/// A recording up to one instant.
#[derive(Clone)]
pub struct Take {
    recorder: Recorder,
    splice: Option<Splice>,
    /// The instant, on the window's clock.
    pub until: f64,
}

/// Takes are told apart by their ends, since only one recording is on at a time.
impl PartialEq for Take {
    fn eq(&self, other: &Self) -> bool {
        self.until == other.until
    }
}

impl Take {
    /// Returns the scene with the script that stopping at this instant would give it.
    pub fn in_scene(self, scene: &Scene) -> Scene {
        if let Some(splice) = self.splice {
            return self.recorder.finish_into(self.until, splice).in_scene(scene);
        }
        let Scene { script, script_edited, lesson, .. } = self.recorder.finish(self.until);
        Scene { script, script_edited, lesson, ..scene.clone() }
    }
}

#[derive(Event)]
struct StartRecording;

/// Starts a recording that goes into the existing script. The canvas must already show the splice's stage.
#[derive(Event)]
pub struct RecordInto(pub Splice);

/// A take has been put into the script. The range holds the indices of its steps.
#[derive(Event)]
pub struct TakeSpliced(pub std::ops::Range<usize>);

/// Does nothing unless a recording is on.
#[derive(Event)]
pub struct StopRecording;

#[derive(Event)]
pub struct AddCaption(pub String);

/// What the recorder watches.
#[derive(SystemParam)]
struct Watched<'w> {
    document: Res<'w, OpenDocument>,
    playback: Res<'w, Playback>,
}

impl Watched<'_> {
    fn sample(&self) -> RecorderSample {
        RecorderSample {
            scene: self.document.scene().clone(),
            round: self.playback.round(),
            speed: self.playback.is_playing.then_some(self.playback.speed),
            seeks: self.playback.seeks,
            single_steps: self.playback.single_steps,
        }
    }
}

fn run_command(command: On<Command>, recording: Res<Recording>, mut actions: Actions) {
    if *command != Command::Record {
        return;
    }
    if recording.is_on() {
        actions.send(StopRecording);
    } else {
        actions.send(ScriptAction::End);
        actions.send(StartRecording);
    }
}

fn state_rules(recording: Res<Recording>, mut states: ResMut<CommandStates>) {
    states.require(Command::PlayScript, !recording.is_on());
}

fn start(
    _: On<StartRecording>,
    annotator: Res<Annotator>,
    viewing: Res<Viewing>,
    mut recording: ResMut<Recording>,
    watched: Watched,
    clock: Res<Clock>,
    mut workspace: ResMut<Workspace>,
) {
    let mut recorder = Recorder::start(clock.now, watched.sample(), &viewing);
    for stroke in annotator.strokes() {
        recorder.add(clock.now, Step::Draw(Trail::at_once(stroke.iter().copied()).into()));
    }
    if let Some((spot, place)) = annotator.spot {
        recorder.annotate(clock.now, Annotating::Begins(Some(spot), place));
    }
    *recording = Recording { recorder: Some(recorder), began: clock.now, ..Recording::default() };
    workspace.uncover_canvas();
}

fn start_within_script(
    request: On<RecordInto>,
    mut recording: ResMut<Recording>,
    watched: Watched,
    clock: Res<Clock>,
    mut workspace: ResMut<Workspace>,
) {
    let recorder = Some(Recorder::resume(clock.now, watched.sample(), &request.0.stage));
    *recording = Recording { recorder, began: clock.now, splice: Some(request.0.clone()), ..Recording::default() };
    workspace.uncover_canvas();
}

fn stop(
    _: On<StopRecording>,
    mut recording: ResMut<Recording>,
    mut document: ResMut<OpenDocument>,
    clock: Res<Clock>,
    mut workspace: ResMut<Workspace>,
    mut actions: Actions,
) {
    let Some(recorder) = recording.recorder.take() else { return };
    actions.send(Transport::Pause);
    if let Some(splice) = recording.splice.take() {
        let edited = recorder.finish_into(clock.now, splice);
        let scene = edited.in_scene(document.scene());
        actions.send(TakeSpliced(edited.touched));
        document.change("Record from here", scene);
        actions.offer("The new take is in the script.", WayBack::Undo(document.revision()));
        workspace.uncover_canvas();
        workspace.shows_script_editor = true;
        return;
    }
    let take = Take { recorder, splice: None, until: clock.now };
    document.try_change(&mut actions, RECORDING_STEP, |scene| {
        *scene = take.in_scene(scene);
        Ok(())
    });
    workspace.shows_video_window = true;
}

fn add_caption(caption: On<AddCaption>, mut recording: ResMut<Recording>, clock: Res<Clock>, mut actions: Actions) {
    let Some(recorder) = &mut recording.recorder else { return };
    let text = &caption.0;
    recorder.add(clock.now, Step::Caption(text.clone()));
    actions.tell(if text.is_empty() { "Caption cleared.".into() } else { format!("Caption: {text}") });
}

fn note_annotating(annotating: On<Annotating>, mut recording: ResMut<Recording>, clock: Res<Clock>) {
    if let Some(recorder) = &mut recording.recorder {
        recorder.annotate(clock.now, *annotating);
    }
}

fn note_view_change(change: On<ViewChange>, mut recording: ResMut<Recording>) {
    if recording.is_on() {
        recording.view_changes.push(change.event().clone());
    }
}

fn take_sample(mut recording: ResMut<Recording>, watched: Watched, clock: Res<Clock>) {
    let view_changes = std::mem::take(&mut recording.view_changes);
    if let Some(recorder) = &mut recording.recorder {
        recorder.observe(clock.now, watched.sample(), view_changes);
    }
}

fn show_time(recording: Res<Recording>, mut ticker: ProgressTicker) {
    if recording.is_on() {
        ticker.tick();
    }
}

/// Under the canvas, while a recording is on.
pub fn show_bar(
    InMut(ui): InMut<Ui>,
    frame: Res<CurrentFrame>,
    recording: Res<Recording>,
    clock: Res<Clock>,
    mut caption: Local<String>,
    mut actions: Actions,
) {
    ui.horizontal(|ui| {
        let seconds = (clock.now - recording.began) as u64;
        let time = format!("● Recording {}", minutes_and_seconds(seconds));
        ui.label(strong(time, 14.0).color(frame.theme.attention));
        let button = highlighted(ui, "Stop");
        command_with(ui, &mut actions, Command::Record, button);
        let text = egui::TextEdit::singleline(&mut *caption)
            .hint_text("Type a caption, and press Enter to show it from now on")
            .desired_width(f32::INFINITY);
        if field(ui, "Caption", text).lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter)) {
            actions.send(AddCaption(std::mem::take(&mut *caption)));
        }
    });
}
