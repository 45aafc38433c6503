//! The script editor's playhead and selection, and what its keys and buttons do.

use std::ops::Range;

use bevy::prelude::*;

use super::open_script::{ChangeScript, NOT_READY, OpenScript, ScriptEdited, refresh_show};
use crate::app::action::{Actions, CommandRules, CommandStates};
use crate::app::command::Command;
use crate::app::document::OpenDocument;
use crate::app::frame::{Egui, FrameSet, WindowFrame};
use crate::app::platform::{Clock, Workers};
use crate::app::playback::Transport;
use crate::app::present::ScriptAction;
use crate::app::record::{RecordInto, Recording, SelectedStretch, TakeSpliced};
use crate::app::scene_state::InitSceneResource;
use crate::app::workspace::Workspace;
use crate::scene::Step;
use crate::show::{ScriptEdit, Show};
use crate::video::Stretch;

pub fn plugin(app: &mut App) {
    app.init_scene_resource::<Editor>()
        .add_observer(open_or_close)
        .add_observer(apply)
        .add_observer(record_from_here)
        .add_observer(select_touched)
        .add_observer(select_take)
        .add_systems(CommandRules, state_rules)
        .add_systems(WindowFrame, advance.in_set(FrameSet::View).after(refresh_show));
}

#[derive(Resource, Default)]
pub struct Editor {
    /// The playhead, in seconds.
    pub time: f64,
    pub is_playing: bool,
    /// The selected steps, as indices into the show's steps.
    pub selection: Range<usize>,
    /// Counts the steps that were inserted, so that the form can give each new one's text the focus.
    pub insertions: u32,
}

#[derive(Event, Clone)]
pub enum EditorAction {
    PlayOrPause,
    Seek(f64),
    /// Moves the playhead by this many seconds.
    Nudge(f64),
    Select(Range<usize>),
    /// Selects a step, and goes to where it shows.
    GoTo(usize),
    /// Selects up to this step too.
    Extend(usize),
    Insert(Step),
    DeleteSelection,
}

impl EditorAction {
    /// What the key of a command of the canvas does in the editor.
    pub fn in_place_of(command: Command) -> Option<Self> {
        const SECONDS: f64 = 0.1;
        match command {
            Command::PlayPause => Some(Self::PlayOrPause),
            Command::Step => Some(Self::Nudge(SECONDS)),
            Command::Back => Some(Self::Nudge(-SECONDS)),
            Command::Restart => Some(Self::Seek(0.0)),
            Command::End => Some(Self::Seek(f64::INFINITY)),
            Command::Delete => Some(Self::DeleteSelection),
            _ => None,
        }
    }
}

#[derive(Event)]
pub struct RecordFromHere {
    pub keeps_the_rest: bool,
}

fn open_or_close(
    command: On<Command>,
    mut workspace: ResMut<Workspace>,
    mut editor: ResMut<Editor>,
    mut actions: Actions,
) {
    if *command != Command::EditScript {
        return;
    }
    let was_open = workspace.shows_script_editor;
    workspace.uncover_canvas();
    workspace.shows_script_editor = !was_open;
    editor.is_playing = false;
    actions.send(ScriptAction::End);
    actions.send(Transport::Pause);
}

fn state_rules(workspace: Res<Workspace>, recording: Res<Recording>, mut states: ResMut<CommandStates>) {
    use Command::*;
    states.require(EditScript, !recording.is_on() && !workspace.is_presenting);
    states.set_on(EditScript, workspace.shows_script_editor);
    if workspace.is_editing_script() {
        // The others would change a canvas that is out of sight.
        let of_files = [New, Open, Save, SaveAs, Quit, Undo, Redo];
        let of_the_window = [
            Help,
            Cancel,
            NextRegion,
            LessMotion,
            SwitchTheme,
            Larger,
            Smaller,
            NormalSize,
            Video,
            Record,
            EditScript,
            WriteLesson,
        ];
        for command in Command::all() {
            states.require(command, of_files.contains(&command) || of_the_window.contains(&command));
        }
    }
}

fn apply(action: On<EditorAction>, mut editor: ResMut<Editor>, script: Res<OpenScript>, mut actions: Actions) {
    let Some(show) = &script.show else { return };
    let was_playing = std::mem::take(&mut editor.is_playing);
    match action.event().clone() {
        EditorAction::PlayOrPause => {
            editor.is_playing = !was_playing;
            if editor.time >= show.seconds() {
                editor.time = 0.0;
            }
        }
        EditorAction::Seek(time) => editor.time = time,
        EditorAction::Nudge(seconds) => editor.time += seconds,
        EditorAction::Select(steps) => editor.selection = steps,
        EditorAction::GoTo(step) => {
            editor.selection = step..step + 1;
            editor.time = time_to_show(show, step);
        }
        EditorAction::Extend(step) if editor.selection.is_empty() => editor.selection = step..step + 1,
        EditorAction::Extend(step) => {
            editor.selection = editor.selection.start.min(step)..editor.selection.end.max(step + 1)
        }
        EditorAction::Insert(step) => {
            editor.insertions += 1;
            actions.send(ChangeScript(ScriptEdit::Insert { step, time: editor.time }));
        }
        EditorAction::DeleteSelection if editor.selection.is_empty() => {}
        EditorAction::DeleteSelection => {
            editor.time = show.start_of(editor.selection.start);
            actions.send(ChangeScript(ScriptEdit::Delete(editor.selection.clone())));
        }
    }
    editor.time = editor.time.clamp(0.0, show.seconds());
}

/// Returns the time at which a step can be seen: its start, or for a title card, when the card has faded in.
fn time_to_show(show: &Show, step: usize) -> f64 {
    let fade =
        if let Some(Step::Title(_, _, seconds, _)) = show.steps.get(step) { (seconds / 3.0).min(0.35) } else { 0.0 };
    show.start_of(step) + fade
}

fn select_touched(edited: On<ScriptEdited>, mut editor: ResMut<Editor>, script: Res<OpenScript>) {
    editor.selection = edited.touched.clone();
    if let Some(show) = script.show.as_ref().filter(|_| !edited.touched.is_empty() && !script.is_compiling()) {
        editor.time = time_to_show(show, edited.touched.start);
    }
}

fn select_take(take: On<TakeSpliced>, mut editor: ResMut<Editor>) {
    editor.selection = take.0.clone();
}

fn record_from_here(
    request: On<RecordFromHere>,
    editor: Res<Editor>,
    mut script: ResMut<OpenScript>,
    document: Res<OpenDocument>,
    workers: Res<Workers>,
    mut actions: Actions,
) {
    let Some(show) = script.current(document.scene(), &workers) else { return actions.tell(NOT_READY) };
    let splice = show.splice_at(editor.time, request.keeps_the_rest);
    actions.send(script.visit(&show, &splice.stage, document.scene()));
    actions.send(RecordInto(splice));
}

/// Moves the playhead on during play, and updates [`SelectedStretch`]. It also keeps the playhead and the selection
/// within a script that undo has changed.
fn advance(
    mut editor: ResMut<Editor>,
    mut stretch: ResMut<SelectedStretch>,
    script: Res<OpenScript>,
    workspace: Res<Workspace>,
    clock: Res<Clock>,
    egui: Res<Egui>,
) {
    stretch.0 = None;
    let Some(show) = script.show.as_ref().filter(|_| workspace.is_editing_script() && !script.is_compiling()) else {
        return;
    };
    if editor.is_playing {
        editor.time += clock.elapsed;
        editor.is_playing = editor.time < show.seconds();
        egui.request_repaint();
    }
    editor.time = editor.time.min(show.seconds());
    if editor.selection.end > show.steps.len() {
        editor.selection = 0..0;
    }
    let from = show.start_of(editor.selection.start);
    let to = editor.selection.clone().map(|step| show.times_of(step).end).fold(from, f64::max);
    stretch.0 = (to > from).then_some(Stretch { from, to });
}
