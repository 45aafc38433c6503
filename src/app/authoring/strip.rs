//! The strip of a script in seconds, and what the pointer does on it.

use std::ops::Range;

use bevy::prelude::*;
use bevy_egui::egui::{self, CursorIcon, Pos2, Response, Sense, Ui, vec2};

use super::attaching::StepUnderPointer;
use super::editor::{Editor, EditorAction};
use super::open_script::{ChangeScript, OpenScript};
use super::step_words::in_words;
use super::strip_keys;
use super::strip_picture::{Block, Strip};
use crate::app::action::{Actions, CancelDrag};
use crate::app::current_frame::CurrentFrame;
use crate::app::scene_state::InitSceneResource;
use crate::app::ui::paint::paint;
use crate::app::ui::pointing_device::Scrolling;
use crate::picture::Picture;
use crate::show::{ScriptEdit, Show};

/// In points: how far a click may wander, and how near counts as on an end.
const NEAR: f32 = 6.0;

pub fn plugin(app: &mut App) {
    app.init_scene_resource::<StripState>().add_observer(cancel_drag);
}

#[derive(Resource, Default)]
pub struct StripState {
    /// The seconds in view. None for the whole script.
    zoomed_to: Option<Range<f64>>,
    held: Option<Held>,
    /// Whether the button was already down. A cancelled drag must not begin again before the button is released.
    was_pressed: bool,
    last_playhead: f64,
}

impl StripState {
    pub fn is_holding(&self) -> bool {
        self.held.is_some()
    }
}

struct Held {
    grip: Grip,
    from: Pos2,
    has_moved: bool,
}

#[derive(Clone, Copy)]
enum Grip {
    Playhead,
    /// Selects from this step on.
    Step(usize),
    /// The selected steps are being dragged, and the pointer holds the step with this index.
    Selection(usize),
    EndOf(usize),
    /// Only a clip can be trimmed at its start.
    StartOf(usize),
}

impl Grip {
    fn step(self) -> Option<usize> {
        match self {
            Self::Playhead => None,
            Self::Step(step) | Self::Selection(step) | Self::EndOf(step) | Self::StartOf(step) => Some(step),
        }
    }
}

fn cancel_drag(_: On<CancelDrag>, mut state: ResMut<StripState>) {
    state.held = None;
}

pub fn show(
    InMut(ui): InMut<Ui>,
    frame: Res<CurrentFrame>,
    script: Res<OpenScript>,
    editor: Res<Editor>,
    (mut state, mut under_pointer): (ResMut<StripState>, ResMut<StepUnderPointer>),
    mut actions: Actions,
) {
    let Some(show) = &script.show else { return };
    let size = vec2(ui.available_width().max(40.0), Strip::height(show));
    let (rect, response) = ui.allocate_exact_size(size, Sense::click_and_drag());
    strip_keys::respond(&response, show, &editor, &mut actions);
    let in_view = state.seconds_in_view(ui, &response, show, editor.time);
    let strip = Strip::new(show, rect, in_view);

    let mut picture = Picture::default();
    strip.draw(&mut picture, frame.theme, &editor.selection, editor.time);
    let pointer = response.interact_pointer_pos().or(response.hover_pos());
    let grip = pointer.map(|at| grip_at(&strip, show, &editor.selection, at));
    if let Some((grip, at)) = grip.zip(pointer) {
        under_pointer.0 = Some(grip.step().unwrap_or(show.at(strip.time_at(at.x).max(0.0)).cue.step));
    }
    let is_down = response.is_pointer_button_down_on() && ui.input(|input| input.pointer.primary_down());
    // A quick click is pressed and released within one frame.
    let is_pressed = (is_down || response.clicked_by(egui::PointerButton::Primary)) && !state.was_pressed;
    state.was_pressed = is_down;
    if is_pressed && let Some((grip, from)) = grip.zip(pointer) {
        state.held = Some(Held { grip, from, has_moved: false });
    }
    if let Some(held) = &mut state.held {
        let at = ui.input(|input| input.pointer.latest_pos()).unwrap_or(held.from);
        held.has_moved |= (at.x - held.from.x).abs() > NEAR;
        let drag = Drag { strip: &strip, show, editor: &editor, held, at };
        if let Some(time) = drag.go_on(&mut actions) {
            strip.draw_drop(&mut picture, frame.theme, time);
        }
        if !is_down {
            drag.end(ui.input(|input| input.modifiers.shift), &mut actions);
            state.held = None;
        }
    } else if let Some(grip) = grip {
        hint(response, show, grip);
    }
    paint(&ui.painter().with_clip_rect(rect), picture);
}

fn hint(response: Response, show: &Show, grip: Grip) {
    let (step, cursor) = match grip {
        Grip::Playhead => return,
        Grip::Step(step) => (step, CursorIcon::PointingHand),
        Grip::Selection(step) => (step, CursorIcon::Grab),
        Grip::EndOf(step) | Grip::StartOf(step) => (step, CursorIcon::ResizeHorizontal),
    };
    let problem = show.played[step].problem.as_ref().map(|problem| format!("\n⚠ {problem}")).unwrap_or_default();
    response.on_hover_cursor(cursor).on_hover_text_at_pointer(in_words(&show.steps[step]) + &problem);
}

fn grip_at(strip: &Strip<'_>, show: &Show, selection: &Range<usize>, at: Pos2) -> Grip {
    let is_selected = |block: &&Block| *selection == (block.step..block.step + 1);
    if let Some(block) = strip.blocks.iter().find(is_selected).filter(|block| block.rect.y_range().contains(at.y)) {
        let reach_inwards = NEAR.min(block.rect.width() / 3.0);
        let can_trim = show.utterance_of(block.step).is_some_and(|utterance| utterance.sound.is_some());
        if (can_trim || show.can_retime(block.step)) && (-reach_inwards..NEAR).contains(&(at.x - block.rect.right())) {
            return Grip::EndOf(block.step);
        }
        if can_trim && (-NEAR..reach_inwards).contains(&(at.x - block.rect.left())) {
            return Grip::StartOf(block.step);
        }
    }
    let nearest = strip.blocks.iter().min_by(|a, b| a.rect.distance_to_pos(at).total_cmp(&b.rect.distance_to_pos(at)));
    match nearest.filter(|block| block.rect.distance_to_pos(at) <= NEAR / 2.0) {
        Some(block) if selection.contains(&block.step) => Grip::Selection(block.step),
        Some(block) => Grip::Step(block.step),
        None => Grip::Playhead,
    }
}

struct Drag<'a> {
    strip: &'a Strip<'a>,
    show: &'a Show,
    editor: &'a Editor,
    held: &'a Held,
    at: Pos2,
}

impl Drag<'_> {
    fn time(&self) -> f64 {
        self.strip.time_at(self.at.x).clamp(0.0, self.show.seconds())
    }

    /// Where the selection would go. Steps that take time go between the others, and the rest anywhere.
    fn drop_time(&self) -> f64 {
        let selection = &self.editor.selection;
        let start = self.show.start_of(selection.start);
        let takes_time = self.show.start_of(selection.end) > start;
        let time = if takes_time { self.time() } else { start + self.time() - self.strip.time_at(self.held.from.x) };
        let boundaries = (0..=self.show.steps.len()).map(|step| self.show.start_of(step));
        let nearest = boundaries.min_by(|a, b| (a - time).abs().total_cmp(&(b - time).abs())).unwrap_or(time);
        let is_near = (self.strip.x_of(nearest) - self.strip.x_of(time)).abs() < NEAR;
        if takes_time || is_near { nearest } else { time.max(0.0) }
    }

    /// Returns the time at which a drop would take effect. The script changes only then.
    fn go_on(&self, actions: &mut Actions) -> Option<f64> {
        match self.held.grip {
            Grip::Selection(_) => return self.held.has_moved.then(|| self.drop_time()),
            Grip::EndOf(_) | Grip::StartOf(_) => return self.held.has_moved.then(|| self.strip.time_at(self.at.x)),
            Grip::Step(first) if self.held.has_moved => {
                let last = self.show.at(self.time()).cue.step.min(self.show.steps.len().saturating_sub(1));
                actions.send(EditorAction::Select(first.min(last)..first.max(last) + 1));
            }
            Grip::Step(_) | Grip::Playhead => {}
        }
        actions.send(EditorAction::Seek(self.time()));
        None
    }

    fn end(&self, extends: bool, actions: &mut Actions) {
        match (self.held.grip, self.held.has_moved) {
            (Grip::Step(step), false) if extends => actions.send(EditorAction::Extend(step)),
            (Grip::Step(step) | Grip::Selection(step), false) => {
                actions.send(EditorAction::Select(step..step + 1));
                actions.send(EditorAction::Seek(self.time()));
            }
            (Grip::Selection(_), true) => {
                actions.send(ChangeScript(ScriptEdit::MoveTo {
                    steps: self.editor.selection.clone(),
                    time: self.drop_time(),
                }));
            }
            (Grip::EndOf(place), true) => {
                self.resize(place, self.show.start_of(place)..self.strip.time_at(self.at.x), actions)
            }
            (Grip::StartOf(place), true) => {
                self.resize(place, self.strip.time_at(self.at.x)..self.show.times_of(place).end, actions)
            }
            _ => {}
        }
    }

    /// Trims a clip to these times, and retimes any other step.
    fn resize(&self, place: usize, times: Range<f64>, actions: &mut Actions) {
        let seconds = times.end - times.start;
        let edit = match self.show.utterance_of(place).and_then(|utterance| self.show.trimmed_to(utterance, times)) {
            Some(step) => ScriptEdit::Replace { place, step },
            None => ScriptEdit::Retime { place, seconds },
        };
        actions.send(ChangeScript(edit));
    }
}

impl StripState {
    /// A wheel or a pinch zooms about the pointer, sideways scrolling pans, and the view follows a playhead that leaves
    /// it.
    fn seconds_in_view(&mut self, ui: &Ui, response: &Response, show: &Show, playhead: f64) -> Range<f64> {
        const CLOSEST_ZOOM: f64 = 2.0;
        let whole = show.seconds().max(CLOSEST_ZOOM);
        let Range { mut start, end } = self.zoomed_to.clone().unwrap_or(0.0..whole);
        let mut length = end - start;
        if let Some(pointer) = response.hover_pos() {
            let Scrolling { zoom, pan } = Scrolling::read(ui.ctx(), 200.0);
            let share = f64::from((pointer.x - response.rect.left()) / response.rect.width());
            let new_length = (length / f64::from(zoom)).clamp(CLOSEST_ZOOM, whole);
            start += share * (length - new_length) - f64::from(pan.x / response.rect.width()) * length;
            length = new_length;
        }
        if playhead != self.last_playhead && self.held.is_none() && !(start..=start + length).contains(&playhead) {
            start = playhead - 0.1 * length;
        }
        self.last_playhead = playhead;
        length = length.min(whole);
        start = start.clamp(0.0, whole - length);
        self.zoomed_to = (length < whole).then_some(start..start + length);
        start..start + length
    }
}
