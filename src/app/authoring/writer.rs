//! What writing a lesson does: pages from the canvas, going to a page, and the scene's own fields.

use std::sync::Arc;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::open_script::{ChangeScript, NOT_READY, OpenScript};
use crate::app::action::{Actions, CommandRules, CommandStates};
use crate::app::command::Command;
use crate::app::document::{OpenDocument, SceneChanged};
use crate::app::frame::{FrameSet, WindowFrame};
use crate::app::notices::WayBack;
use crate::app::platform::Workers;
use crate::app::playback::{Playback, Transport};
use crate::app::present::{ScriptAction, ScriptPlayer};
use crate::app::record::Recording;
use crate::app::scene_state::InitSceneResource;
use crate::app::viewing::Viewing;
use crate::app::workspace::Workspace;
use crate::scene::{Puzzle, Scene};
use crate::show::{PageEdit, ScriptEdit, Stage};
use crate::view::ViewChange;

pub fn plugin(app: &mut App) {
    app.init_scene_resource::<Writer>()
        .add_observer(run_command)
        .add_observer(apply)
        .add_observer(take_over_script)
        .add_observer(set_field)
        .add_observer(follow_change)
        .add_systems(CommandRules, state_rules)
        .add_systems(WindowFrame, take_over_when_ready.in_set(FrameSet::Script));
}

#[derive(Resource, Default)]
pub struct Writer {
    /// The index of the selected page, counted from 0.
    pub selected_page: Option<usize>,
    /// The caption that the next new page will get.
    pub caption: String,
    /// What `caption` was when the scene was last saved or read.
    pub saved_caption: String,
    wants_to_take_over: bool,
}

impl Writer {
    pub fn has_unsaved_caption(&self) -> bool {
        !self.caption.trim().is_empty() && self.caption != self.saved_caption
    }
}

/// Pages are counted from 0.
#[derive(Event, Clone, Copy)]
pub enum WriterAction {
    AddPage,
    UpdatePage(usize),
    ShowPage(usize),
    /// Plays the lesson from the selected page on.
    Try,
}

#[derive(Event, Clone)]
pub enum SetField {
    Title(String),
    Next(String),
    /// Sets or removes the puzzle. The text is its task, which becomes the scene's description.
    Puzzle(Option<Puzzle>, String),
    /// Folds the edits so far into the network that the puzzle starts from.
    PuzzleStart,
}

#[derive(Event)]
struct TakeOverScript;

fn run_command(
    command: On<Command>,
    mut workspace: ResMut<Workspace>,
    mut writer: ResMut<Writer>,
    document: Res<OpenDocument>,
    player: Res<ScriptPlayer>,
    mut actions: Actions,
) {
    match *command {
        Command::WriteLesson => {
            let is_open = !workspace.shows_lesson_panel || workspace.shows_script_editor;
            workspace.uncover_canvas();
            workspace.shows_lesson_panel = is_open;
            if is_open {
                writer.wants_to_take_over = true;
                actions.send(ScriptAction::End);
                actions.send(Transport::Pause);
            }
        }
        Command::Present if workspace.shows_lesson_panel && document.scene().lesson && player.playing.is_none() => {
            writer.selected_page = None;
            actions.send(WriterAction::Try);
        }
        _ => {}
    }
}

fn state_rules(workspace: Res<Workspace>, recording: Res<Recording>, mut states: ResMut<CommandStates>) {
    states.require(Command::WriteLesson, !recording.is_on() && !workspace.is_presenting);
    states.set_on(Command::WriteLesson, workspace.shows_lesson_panel);
}

fn take_over_when_ready(writer: Res<Writer>, mut actions: Actions) {
    if writer.wants_to_take_over {
        actions.send(TakeOverScript);
    }
}

/// Writes the whole starting state into the script's opening. Otherwise, arranging the canvas for a new page would
/// change the existing pages.
fn take_over_script(
    _: On<TakeOverScript>,
    mut writer: ResMut<Writer>,
    mut script: ResMut<OpenScript>,
    mut document: ResMut<OpenDocument>,
    workspace: Res<Workspace>,
    workers: Res<Workers>,
    mut actions: Actions,
) {
    if !workspace.shows_lesson_panel {
        writer.wants_to_take_over = false;
        return;
    }
    let show = script.current(document.scene(), &workers);
    writer.wants_to_take_over = script.is_compiling();
    let Some(show) = show.filter(|show| !show.steps.is_empty() && !document.scene().script_edited) else { return };
    let mut scene = show.unedited().in_scene(document.scene());
    if document.builtin.take().is_some() {
        scene.title = format!("Copy of {}", scene.title);
        actions.tell("This is your own copy now. Save it to keep it.");
    }
    document.change("Start changing the lesson", scene);
}

fn follow_change(
    _: On<SceneChanged>,
    mut workspace: ResMut<Workspace>,
    mut document: ResMut<OpenDocument>,
    writer: Res<Writer>,
) {
    if !workspace.shows_lesson_panel {
        return;
    }
    let scene = document.scene().clone();
    // While the lesson panel is open, the puzzle starts from the present setup, even one that undo has brought back.
    document.puzzle_start = scene.setup.clone();
    // Undo or a reload has brought back a script without its whole opening.
    workspace.shows_lesson_panel = scene.script.is_empty() || scene.script_edited || writer.wants_to_take_over;
}

#[derive(SystemParam)]
struct Canvas<'w> {
    document: Res<'w, OpenDocument>,
    viewing: Res<'w, Viewing>,
    playback: Res<'w, Playback>,
}

impl Canvas<'_> {
    fn as_page(&self, caption: Arc<str>) -> Box<Stage> {
        let scene = self.document.scene();
        let mut page = Scene::clone(scene);
        if self.viewing.beside.is_none() {
            // Edits that lie ahead belong to the page that reaches them, which can then show them being made.
            page.setup.events.retain(|event| event.round <= self.playback.round());
        }
        Box::new(Stage {
            // The ghost is left over from arranging the page, and is no part of it.
            view: self.viewing.for_playing(scene).with([ViewChange::Ghost(None)]),
            caption,
            round: self.playback.round(),
            ..Stage::of(Arc::new(page))
        })
    }
}

fn apply(
    action: On<WriterAction>,
    mut writer: ResMut<Writer>,
    mut script: ResMut<OpenScript>,
    canvas: Canvas,
    workers: Res<Workers>,
    mut actions: Actions,
) {
    let Some(show) = script.current(canvas.document.scene(), &workers) else { return actions.tell(NOT_READY) };
    let pages = show.pages();
    match *action {
        WriterAction::AddPage => {
            let stage = canvas.as_page(std::mem::take(&mut writer.caption).trim().into());
            writer.selected_page = None;
            actions.send(Transport::Pause);
            actions.send(ChangeScript(ScriptEdit::Pages(PageEdit::Add(pages.len(), stage))));
        }
        WriterAction::UpdatePage(number) => {
            let Some(page) = pages.get(number) else { return };
            let stage = canvas.as_page(show.stage_of(page).caption.clone());
            actions.send(ChangeScript(ScriptEdit::Pages(PageEdit::Update(number, stage))));
        }
        WriterAction::ShowPage(number) => {
            let Some(page) = pages.get(number) else { return };
            writer.selected_page = Some(number);
            actions.send(script.visit(&show, show.stage_of(page), canvas.document.scene()));
        }
        WriterAction::Try => {
            actions.send(ScriptAction::Begin(show));
            if let Some(page) = writer.selected_page.take().and_then(|number| pages.get(number)) {
                actions.send(ScriptAction::ReturnTo(page.cue));
            }
        }
    }
}

fn set_field(field: On<SetField>, mut document: ResMut<OpenDocument>, playback: Res<Playback>, mut actions: Actions) {
    // A script that is playing would put the old fields back.
    actions.send(ScriptAction::End);
    let name = match &*field {
        SetField::Title(_) => "Change the title",
        SetField::Next(_) => "Change what follows",
        SetField::Puzzle(..) | SetField::PuzzleStart => "Change the puzzle",
    };
    let starts_puzzle = match &*field {
        SetField::Puzzle(puzzle, _) => puzzle.is_some() && document.scene().puzzle.is_none(),
        other => matches!(other, SetField::PuzzleStart),
    };
    let mut scene = Scene::clone(document.scene());
    match field.event().clone() {
        SetField::Title(title) => scene.title = title,
        SetField::Next(next) => scene.next = next,
        SetField::Puzzle(puzzle, task) => {
            scene.puzzle = puzzle;
            scene.description = task;
        }
        SetField::PuzzleStart => {}
    }
    if starts_puzzle {
        // Every edit on the timeline would count against the budget.
        scene.keep_network_for_script();
        scene.setup.fold(scene.setup.last_edit().unwrap_or(playback.round()));
        let before = document.scene().clone();
        document.change("Start the puzzle from this network", scene);
        document.announce_change(&mut actions, &before, true);
        actions.send(Transport::Rewind);
        actions.offer("The puzzle starts from this network, with your edits made.", WayBack::Undo(document.revision()));
        return;
    }
    document.try_adjust(&mut actions, name, |open| {
        *open = scene;
        Ok(())
    });
}
