//! Shortcuts and dropped files.

use std::path::PathBuf;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{self, Key, Modifiers, Popup};

use crate::app::action::{Actions, CancelDrag};
use crate::app::authoring::attaching::DroppedOnEditor;
use crate::app::authoring::{EditorAction, StripState};
use crate::app::canvas::{ActiveGesture, CanvasKey, KeyCursor, canvas_id};
use crate::app::classroom::answering;
use crate::app::classroom::overview::PageNumberKey;
use crate::app::command::{Clicker, Command, Tool};
use crate::app::compare::RankingJob;
use crate::app::current_frame::CurrentFrame;
use crate::app::dialog::OpenDialog;
use crate::app::frame::{Egui, FrameSet, WindowFrame};
use crate::app::notices::Notices;
use crate::app::open_and_save::{CarryCourse, OpenAddress, PasteTable, ReadFile, WithdrawCopy};
use crate::app::platform::{Arrival, take_arrivals};
use crate::app::playback::timeline::TimelineState;
use crate::app::present::ScriptPlayer;
use crate::app::present::responses::AnswerInput;
use crate::app::ui::access::{Focus, MoveFocus, StopKind};
use crate::app::viewing::Viewing;
use crate::app::workspace::{Cover, Workspace};
use crate::media::AttachmentKind;
use crate::scene::Colouring;
use crate::view::{Selection, ViewChange};

pub fn plugin(app: &mut App) {
    app.add_observer(handle_key).add_observer(back_out).add_systems(WindowFrame, read_input.in_set(FrameSet::Keys));
}

/// Each key press is an action of its own, so that it meets the state that the keys before it have left.
#[derive(Event, Clone, Copy)]
struct KeyPress {
    key: Key,
    modifiers: Modifiers,
    is_repeat: bool,
}

fn read_input(egui: Res<Egui>, context: KeyContext, mut actions: Actions) {
    let dropped: Vec<_> = egui.input(|input| input.raw.dropped_files.iter().map(|file| file.path().into()).collect());
    hand_on_dropped(dropped, &mut actions);
    for arrival in take_arrivals() {
        match arrival {
            Arrival::Files(paths) => hand_on_dropped(paths, &mut actions),
            Arrival::Course(json) => actions.send(CarryCourse(json)),
            Arrival::Address(address) => actions.send(OpenAddress(address)),
            Arrival::Warning(text) => actions.warn(text),
            Arrival::RefusedCopy => actions.send(WithdrawCopy),
            Arrival::EndOfFocus => egui.memory_mut(|memory| memory.stop_text_input()),
            Arrival::EndOfFullScreen if context.workspace.is_presenting => actions.run(Command::Present),
            Arrival::EndOfFullScreen => {}
        }
    }
    // egui has taken the focus away at any Esc, but on the canvas Esc may be meant for a gesture or a search.
    if context.focus.control == Some(canvas_id()) && egui.input(|input| input.key_pressed(Key::Escape)) {
        egui.memory_mut(|memory| memory.request_focus(canvas_id()));
    }
    for event in egui.input(|input| input.events.clone()) {
        match event {
            egui::Event::Text(text) => actions.send(CanvasKey::Typed(text)),
            egui::Event::Key { key, pressed: true, modifiers, repeat, .. } => {
                actions.send(KeyPress { key, modifiers, is_repeat: repeat })
            }
            egui::Event::Paste(text) if context.is_free_for_a_table() => actions.send(PasteTable(text)),
            _ => {}
        }
    }
}

/// Clips and pictures go to the script, unless they come with a scene, which finds them by itself.
fn hand_on_dropped(paths: Vec<PathBuf>, actions: &mut Actions) {
    let has_scene = paths.iter().any(|path| crate::files::extension(path) == "ron");
    let (mut attachments, mut others) = (Vec::new(), Vec::new());
    for path in paths {
        match AttachmentKind::of(&path) {
            Some(kind) => attachments.push((path, kind)),
            None => others.push(path),
        }
    }
    if !attachments.is_empty() && !has_scene {
        actions.send(DroppedOnEditor(attachments));
    }
    if !others.is_empty() {
        actions.send(ReadFile::Dropped(others));
    }
}

/// What decides whom a key is meant for.
#[derive(SystemParam)]
struct KeyContext<'w> {
    dialog: Res<'w, OpenDialog>,
    focus: Res<'w, Focus>,
    egui: Res<'w, Egui>,
    cursor: Res<'w, KeyCursor>,
    viewing: Res<'w, Viewing>,
    workspace: Res<'w, Workspace>,
    player: Res<'w, ScriptPlayer>,
    gesture: Res<'w, ActiveGesture>,
    timeline: Res<'w, TimelineState>,
    strip: Res<'w, StripState>,
    frame: Option<Res<'w, CurrentFrame>>,
}

impl KeyContext<'_> {
    fn is_dragging(&self) -> bool {
        self.gesture.is_holding()
            || self.gesture.is_drawing_route()
            || self.timeline.is_holding()
            || self.strip.is_holding()
    }

    /// Returns whether pasted text may be imported as a table. In presenter mode it may not, since a paste by mistake
    /// would show the clipboard to the audience.
    fn is_free_for_a_table(&self) -> bool {
        self.focus.control.is_none() && !self.dialog.is_open() && !self.workspace.is_presenting && !self.is_dragging()
    }

    /// The keys before this one may have moved the focus, so this asks egui.
    fn is_on_canvas(&self) -> bool {
        self.egui.memory(|memory| memory.has_focus(canvas_id())) && !self.focus.in_popup && !self.dialog.is_open()
    }

    /// A presenter types Enter between the counts of hands, which must not open a menu on the canvas.
    fn counts_hands_by(&self, key: Key) -> bool {
        let question = self.frame.as_ref().and_then(|frame| frame.question.as_ref());
        let is_counting = question.is_some_and(|question| question.is_open() && question.is_for_a_room);
        key == Key::Enter && is_counting && !self.cursor.is_searching() && !self.is_dragging()
    }

    /// Returns what the key says to a question that the slide is showing.
    fn response_to(&self, KeyPress { key, modifiers, .. }: KeyPress) -> Option<AnswerInput> {
        let is_covered = self.workspace.hides_slide() || self.dialog.is_open();
        let is_for_a_control = self.focus.on_text_field
            || self.focus.in_popup
            || (key == Key::Enter && self.focus.control.is_some_and(|it| it != canvas_id()));
        answering::response_to_key(key, modifiers, self.frame.as_deref().filter(|_| !is_covered && !is_for_a_control)?)
    }

    fn command_for(&self, KeyPress { key, modifiers, .. }: KeyPress) -> Option<Command> {
        let is_typed_letter = self.focus.on_text_field && key == Key::B;
        if self.workspace.is_presenting
            && !is_typed_letter
            && let Some(command) = (Clicker { has_pages: self.player.playing.is_some() }).command_for(key, modifiers)
        {
            return Some(command);
        }
        Command::for_key(key, modifiers)
    }

    /// A remote control's arrows turn the page even from a button, but not in a dialog or in a menu that keys have opened.
    fn move_of_focus_for(&self, press: KeyPress) -> Option<MoveFocus> {
        let turns_page = matches!(self.command_for(press), Some(Command::Forward | Command::Backward));
        let keeps_arrows = self.dialog.is_open() || (self.focus.in_popup && self.focus.is_by_keyboard);
        MoveFocus::for_key(press.key, press.modifiers, &self.focus).filter(|_| keeps_arrows || !turns_page)
    }

    fn is_for_a_control(&self, KeyPress { key, modifiers, .. }: KeyPress) -> bool {
        let works_while_typing = key == Key::F4 || (modifiers.command && matches!(key, Key::S | Key::Q));
        let works_control = match key {
            Key::Escape | Key::ArrowLeft | Key::ArrowRight | Key::ArrowUp | Key::ArrowDown => true,
            Key::Space => self.focus.kind != Some(StopKind::UsesArrows),
            _ => false,
        };
        self.focus.in_popup
            || (self.focus.on_text_field && !works_while_typing)
            || (self.focus.control.is_some() && works_control && !self.is_dragging())
    }
}

fn handle_key(press: On<KeyPress>, context: KeyContext, egui: Res<Egui>, mut actions: Actions) {
    let KeyPress { key, modifiers, .. } = *press;
    if context.is_on_canvas() && !context.counts_hands_by(key) {
        if let Some(meaning) = context.cursor.meaning_of(key, modifiers, &context.gesture, &context.viewing.selection) {
            return actions.send(meaning);
        } else if key == Key::Escape && context.is_dragging() {
            actions.send(CanvasKey::CancelSearch);
            return actions.send(CancelDrag);
        } else if key == Key::Escape {
            return egui.memory_mut(|memory| memory.surrender_focus(canvas_id()));
        }
    }
    if let Some(movement) = context.move_of_focus_for(*press) {
        return actions.send(movement);
    }
    if let Some(response) = context.response_to(*press) {
        return actions.send(response);
    }
    if context.workspace.cover == Some(Cover::Overview) {
        actions.send(PageNumberKey(press.key, press.modifiers));
    }
    let Some(command) = context.command_for(*press) else { return };
    // No key may edit a network that is out of sight.
    let works_under_cover = matches!(
        command,
        Command::Overview
            | Command::LinkCode
            | Command::Cancel
            | Command::NextRegion
            | Command::Forward
            | Command::Backward
            | Command::Blank
            | Command::Present
            | Command::Save
            | Command::Quit
    );
    if context.dialog.is_open() || (context.workspace.cover.is_some() && !works_under_cover) {
        return;
    }
    if matches!(command, Command::Forward | Command::Backward) {
        // A page key belongs to no control, menu or field.
        egui.input_mut(|input| input.consume_key(press.modifiers, press.key));
        Popup::close_all(&egui);
    } else if context.is_for_a_control(*press) {
        return;
    }
    if command == Command::Cancel && context.is_dragging() {
        actions.send(CancelDrag);
    } else if !press.is_repeat || command.repeats() {
        match EditorAction::in_place_of(command).filter(|_| context.workspace.is_editing_script()) {
            Some(action) => actions.send(action),
            None => actions.run(command),
        }
    }
}

/// Esc undoes one thing at a time, and never quits.
fn back_out(
    command: On<Command>,
    mut workspace: ResMut<Workspace>,
    mut notices: ResMut<Notices>,
    mut tool: ResMut<Tool>,
    viewing: Res<Viewing>,
    ranking: Res<RankingJob>,
    mut actions: Actions,
) {
    if *command != Command::Cancel {
        return;
    }
    if workspace.is_blank {
        workspace.is_blank = false;
    } else if workspace.cover.is_some() {
        workspace.cover = None;
    } else if workspace.pointer.is_some() {
        workspace.pointer = None;
    } else if workspace.is_presenting && workspace.shows_experiments {
        workspace.shows_experiments = false;
    } else if workspace.is_presenting {
        workspace.is_presenting = false;
    } else if !notices.is_empty() {
        notices.clear();
    } else if workspace.shows_video_window && workspace.shows_script_editor {
        workspace.shows_video_window = false;
    } else if workspace.shows_experiments || workspace.shows_video_window || workspace.shows_script_editor {
        workspace.uncover_canvas();
    } else if viewing.following.is_some() {
        actions.send(ViewChange::Follow(None));
    } else if let Some(ranked) = ranking.wanted(&viewing) {
        actions.send(Command::Rank(ranked));
    } else if *tool != Tool::Select {
        *tool = Tool::Select;
    } else if viewing.shown_comparison().is_some() && viewing.selection == Selection::Nothing {
        actions.send(ViewChange::Beside(None));
    } else {
        actions.change_view(ViewChange::turn_to(Selection::Nothing));
        actions.send(ViewChange::ColourBy(Colouring::All));
    }
}
