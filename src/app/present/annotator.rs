//! The presenter's laser dot, spotlight and pen. Their ink is no part of the scene.

use std::collections::HashMap;

use bevy::ecs::event::GlobalTrigger;
use bevy::prelude::*;
use bevy_egui::egui::{self, CursorIcon, PointerButton, Pos2, Ui};
use strum::VariantArray;

use super::script_player::{ScriptClosed, ScriptPlayer};
use crate::app::action::{Actions, CommandRules, CommandStates};
use crate::app::command::{Command, PointerTool};
use crate::app::document::OpenDocument;
use crate::app::frame::{FrameSet, WindowFrame};
use crate::app::scene_state::InitSceneResource;
use crate::app::ui::buttons::items;
use crate::app::workspace::Workspace;
use crate::picture::ScreenTransform;
use crate::scene::{Revision, Spot};
use crate::show::Annotating;

/// A trail gets another point once the pointer has gone this far on the screen.
const LEAST_STEP: f32 = 1.5;

pub fn plugin(app: &mut App) {
    app.init_scene_resource::<Annotator>()
        .add_observer(annotate)
        .add_observer(leave_page)
        .add_observer(run_command)
        .add_systems(CommandRules, state_rules)
        .add_systems(WindowFrame, follow_pages.in_set(FrameSet::Compare));
}

/// It is an event, so that the recorder writes down just what this module shows.
impl Event for Annotating {
    type Trigger<'a> = GlobalTrigger;
}

#[derive(Resource, Default)]
pub struct Annotator {
    /// The strokes of each page. Those that were drawn with no script open are under none.
    ink: HashMap<Option<usize>, Vec<Stroke>>,
    page: Option<usize>,
    pub spot: Option<(Spot, Pos2)>,
    is_drawing: bool,
    /// The lecturer's window sets this in each frame in which it has the pointer. The room's then leaves the trail alone.
    pub is_at_lecturers_screen: bool,
}

struct Stroke {
    places: Vec<Pos2>,
    /// The state of the document when it was drawn. While that lasts, the stroke is the next thing to undo.
    revision: Revision,
}

impl Annotator {
    fn ink_of_page(&self) -> &[Stroke] {
        self.ink.get(&self.page).map_or(&[], Vec::as_slice)
    }

    /// Returns the strokes of the open page.
    pub fn strokes(&self) -> impl ExactSizeIterator<Item = &Vec<Pos2>> {
        self.ink_of_page().iter().map(|stroke| &stroke.places)
    }

    /// Returns where the trail that is under way has come to.
    fn loose_end(&self) -> Option<Pos2> {
        let of_pen = self.ink_of_page().last().filter(|_| self.is_drawing).and_then(|stroke| stroke.places.last());
        self.spot.map(|(_, place)| place).or(of_pen.copied())
    }

    /// Turns the pointer's events on the slide into trails. A finger points only while it touches.
    pub fn take_pointer(
        &self,
        ui: &Ui,
        tool: PointerTool,
        slide: egui::Rect,
        transform: ScreenTransform,
        actions: &mut Actions,
    ) {
        let context = ui.ctx();
        let is_on_slide = |at: Pos2| {
            slide.contains(at)
                && context.layer_id_at(at).is_none_or(|layer| layer == ui.layer_id())
                && !egui::Popup::is_any_open(context)
        };
        let spot = match tool {
            PointerTool::Laser => Some(Spot::Laser),
            PointerTool::Spotlight => Some(Spot::Spotlight),
            PointerTool::Pen => None,
        };
        let pointer = ui.input(|input| input.pointer.hover_pos()).filter(|&at| is_on_slide(at));
        if pointer.is_some() {
            context.set_cursor_icon(if spot.is_some() { CursorIcon::None } else { CursorIcon::Crosshair });
        }
        let last = self.loose_end().map(|place| transform.screen_from_scene(place));
        match spot {
            Some(spot) => move_spot(spot, last, pointer, transform, actions),
            None => move_pen(ui, last, is_on_slide, transform, actions),
        }
    }
}

/// `last` is where the trail has come to on the screen. `pointer` is none while it is off the slide.
fn move_spot(spot: Spot, last: Option<Pos2>, pointer: Option<Pos2>, transform: ScreenTransform, actions: &mut Actions) {
    match (last, pointer) {
        (None, Some(at)) => actions.send(Annotating::Begins(Some(spot), transform.scene_from_screen(at))),
        (Some(last), Some(at)) if last.distance(at) >= LEAST_STEP => {
            actions.send(Annotating::MovesTo(transform.scene_from_screen(at)))
        }
        (Some(_), None) => actions.send(Annotating::Ends),
        (Some(_), Some(_)) | (None, None) => {}
    }
}

/// Every event counts for the pen, since a slow frame would otherwise make corners of a curve.
fn move_pen(
    ui: &Ui,
    mut last: Option<Pos2>,
    is_on_slide: impl Fn(Pos2) -> bool,
    transform: ScreenTransform,
    actions: &mut Actions,
) {
    for event in ui.input(|input| input.events.clone()) {
        match event {
            egui::Event::PointerButton { pos, button: PointerButton::Primary, pressed: true, .. }
                if is_on_slide(pos) =>
            {
                actions.send(Annotating::Begins(None, transform.scene_from_screen(pos)));
                last = Some(pos);
            }
            egui::Event::PointerMoved(pos) if last.is_some_and(|last| last.distance(pos) >= LEAST_STEP) => {
                actions.send(Annotating::MovesTo(transform.scene_from_screen(pos)));
                last = Some(pos);
            }
            egui::Event::PointerButton { pressed: false, .. } if last.is_some() => {
                actions.send(Annotating::Ends);
                last = None;
            }
            _ => {}
        }
    }
    if last.is_some() && !ui.input(|input| input.pointer.primary_down()) {
        actions.send(Annotating::Ends);
    }
}

fn annotate(annotating: On<Annotating>, mut annotator: ResMut<Annotator>, document: Res<OpenDocument>) {
    let Annotator { ink, page, spot, is_drawing, .. } = &mut *annotator;
    let strokes = ink.entry(*page).or_default();
    match *annotating {
        Annotating::Begins(Some(kind), place) => *spot = Some((kind, place)),
        Annotating::Begins(None, place) => {
            strokes.push(Stroke { places: vec![place], revision: document.revision() });
            *is_drawing = true;
        }
        Annotating::MovesTo(place) => {
            if let Some((_, at)) = spot {
                *at = place;
            } else if let Some(stroke) = strokes.last_mut().filter(|_| *is_drawing) {
                stroke.places.push(place);
            }
        }
        Annotating::Ends => {
            *spot = None;
            *is_drawing = false;
        }
        Annotating::Erases(count) => strokes.truncate(strokes.len().saturating_sub(count)),
    }
}

/// This cannot wait for the next frame, since a recording may begin at once, with the ink that then shows.
fn leave_page(_: On<ScriptClosed>, mut annotator: ResMut<Annotator>) {
    annotator.page = None;
}

/// Ends a trail whose tool was put away, or whose page was turned.
fn follow_pages(
    mut annotator: ResMut<Annotator>,
    player: Res<ScriptPlayer>,
    workspace: Res<Workspace>,
    mut last_tool: Local<Option<PointerTool>>,
    mut actions: Actions,
) {
    let page = player.playing.as_ref().map(|playing| playing.page());
    let has_other_tool = std::mem::replace(&mut *last_tool, workspace.pointer) != workspace.pointer;
    if annotator.loose_end().is_some() && (has_other_tool || (annotator.is_drawing && page != annotator.page)) {
        actions.send(Annotating::Ends);
    }
    annotator.page = page;
}

fn run_command(
    command: On<Command>,
    annotator: Res<Annotator>,
    mut workspace: ResMut<Workspace>,
    mut actions: Actions,
) {
    match *command {
        Command::NextPointer => {
            let next = workspace.pointer.map_or(0, |tool| tool as usize + 1);
            workspace.pointer = PointerTool::VARIANTS.get(next).copied();
        }
        Command::PointWith(tool) => workspace.pointer = (workspace.pointer != Some(tool)).then_some(tool),
        Command::Use(_) | Command::DrawRoute => workspace.pointer = None,
        Command::UndoStroke => erase(1, &mut actions),
        Command::EraseInk => erase(annotator.strokes().len(), &mut actions),
        _ => {}
    }
}

fn erase(strokes: usize, actions: &mut Actions) {
    actions.send(Annotating::Ends);
    actions.send(Annotating::Erases(strokes));
}

fn state_rules(
    annotator: Res<Annotator>,
    workspace: Res<Workspace>,
    document: Res<OpenDocument>,
    player: Res<ScriptPlayer>,
    mut states: ResMut<CommandStates>,
) {
    for &tool in PointerTool::VARIANTS {
        states.set_on(Command::PointWith(tool), workspace.pointer == Some(tool));
    }
    let last_stroke = annotator.ink_of_page().last();
    states.require(Command::EraseInk, last_stroke.is_some());
    let is_page_unedited =
        player.playing.as_ref().is_some_and(|playing| playing.own_revision == Some(document.revision()));
    let is_newest = |stroke: &Stroke| is_page_unedited || stroke.revision == document.revision();
    if last_stroke.is_some_and(|stroke| workspace.pointer == Some(PointerTool::Pen) || is_newest(stroke)) {
        states.replace(Command::Undo, Command::UndoStroke);
    }
}

/// The entries of a menu for pointing.
pub fn menu_items(ui: &mut Ui, actions: &mut Actions) {
    items(ui, actions, &Vec::from_iter(PointerTool::VARIANTS.iter().copied().map(Command::PointWith)));
    items(ui, actions, &[Command::EraseInk]);
}
