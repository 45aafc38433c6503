//! Keeps the focus where a keyboard's user has put it, while menus and dialogs open and close and panels change.

use bevy::prelude::{Event, On, Res, ResMut, Resource};
use bevy_egui::egui::accesskit::{Action, Role};
use bevy_egui::egui::{self, Id, Key, Popup};

use super::outline::{Outline, Stop, StopKind};
use crate::app::frame::Egui;

/// The public fields tell who had the keyboard when the last frame ended, since egui lets go of the focus before Esc or
/// Enter is seen.
#[derive(Resource, Default)]
pub struct Focus {
    pub control: Option<Id>,
    pub kind: Option<StopKind>,
    pub on_text_field: bool,
    pub in_popup: bool,
    /// Whether a key or a screen reader has moved the focus since the last click. Only then is it kept and restored, so that
    /// no button takes Space from someone who works with the pointer.
    pub is_by_keyboard: bool,
    /// The last control to have the focus in each layer, the newest last. When a menu or a dialog closes, the focus goes
    /// back along these.
    pub(super) trail: Vec<FocusedBefore>,
    /// The regions that there were when a control last had the focus.
    regions: Vec<String>,
    absence: Option<Absence>,
    /// After Esc, Tab goes on from this control.
    pub(super) left_at: Option<Id>,
    to_scroll_to: Option<Id>,
}

pub(super) struct FocusedBefore {
    pub stop: Stop,
    place_in_region: usize,
}

/// Why no control has the focus, although one had it by keyboard.
#[derive(Clone, Copy, PartialEq)]
enum Absence {
    /// The control has let go of it. The next frame shows whether the control is closing, or the user has pressed Esc.
    LetGo,
    /// A dialog is in the way, or the window shows no controls for a moment.
    Displaced,
}

/// Gives this control the focus, as if the user had gone there with Tab.
#[derive(Event)]
pub struct FocusControl(pub Id);

pub(super) fn focus_control(request: On<FocusControl>, mut focus: ResMut<Focus>, egui: Res<Egui>) {
    focus.is_by_keyboard = true;
    egui.memory_mut(|memory| memory.request_focus(request.0));
}

pub(super) fn read_input(egui: Res<Egui>, outline: Res<Outline>, mut focus: ResMut<Focus>) {
    // A screen reader may press what lies behind a dialog, and a held Enter would press whatever the focus comes to.
    let is_refused = |event: &egui::Event| match event {
        egui::Event::AccessKitActionRequest(request) if outline.dialog.is_some() => {
            let target = outline.stops.iter().find(|stop| stop.id.accesskit_id() == request.target_node);
            target.is_some_and(|stop| Some(stop.layer) != outline.dialog && !outline.popups.contains(&stop.layer))
        }
        egui::Event::Key { key: Key::Enter, repeat: true, .. } => !focus.on_text_field,
        _ => false,
    };
    egui.input_mut(|input| input.events.retain(|event| !is_refused(event)));

    for event in egui.input(|input| input.events.clone()) {
        match event {
            egui::Event::PointerButton { pressed: true, .. } => {
                focus.end_keyboard_use();
                if !focus.on_text_field {
                    clear(&egui);
                }
            }
            egui::Event::AccessKitActionRequest(request) if request.action == Action::Focus => {
                focus.is_by_keyboard = true;
            }
            _ => {}
        }
    }
    if let Some(control) = focus.to_scroll_to.take() {
        super::request(&egui, control, Action::ScrollIntoView);
    }
}

pub(super) fn settle(egui: Res<Egui>, outline: Res<Outline>, mut focus: ResMut<Focus>) {
    let focused = egui.memory(|memory| memory.focused());
    close_menu_after_choice(&egui, &outline, focused);

    let is_by_escape = egui.input(|input| input.key_pressed(Key::Escape));
    let mut holder = focused.and_then(|id| outline.stop(id));
    if holder.is_none() && focus.keeps_field_after_enter(&egui) {
        holder = focus.control.and_then(|id| outline.stop(id));
    }
    if focus.is_by_keyboard {
        holder = focus.control_to_focus(holder, &outline, is_by_escape);
    }
    // A screen reader must never be told of a focus on something that is not in the tree.
    let is_in_tree =
        |id| egui.viewport(|it| it.this_pass.accesskit_state.as_ref().is_none_or(|tree| tree.nodes.contains_key(&id)));
    let control = holder.map(|stop| stop.id).or(focused.filter(|&id| is_in_tree(id)));
    match control {
        _ if control == focused => {}
        Some(id) => egui.memory_mut(|memory| memory.request_focus(id)),
        None => clear(&egui),
    }
    if control != focus.control {
        let is_cut_off = |stop: &&Stop| stop.in_sight.height() < stop.rect.height() - 1.0;
        focus.to_scroll_to = holder.filter(is_cut_off).filter(|_| focus.is_by_keyboard).map(|stop| stop.id);
        egui.request_repaint();
    }
    // While none of a dialog's controls has the focus, Enter takes its highlighted button, and a reader reads it all.
    if let Some(dialog) = outline.dialog_node.filter(|_| control.is_none() && !is_by_escape) {
        egui.accesskit_node_builder(egui::accesskit_root_id(), |root| {
            root.set_active_descendant(dialog.accesskit_id())
        });
    }
    focus.control = control;
    focus.kind = holder.map(|stop| stop.kind);
    focus.on_text_field = egui.text_edit_focused();
    focus.in_popup = Popup::is_any_open(&egui);
}

/// Leaves no control with the focus. egui's name for that speaks only of text.
fn clear(context: &egui::Context) {
    context.memory_mut(|memory| memory.stop_text_input());
}

/// egui closes a menu only after a choice by the pointer.
fn close_menu_after_choice(context: &egui::Context, outline: &Outline, focused: Option<Id>) {
    let is_pressed = |stop: &Stop| {
        context.input(|input| {
            let is_by_key =
                focused == Some(stop.id) && (input.key_pressed(Key::Enter) || input.key_pressed(Key::Space));
            is_by_key || input.has_accesskit_action_request(stop.id, Action::Click)
        })
    };
    let mut choices = outline.stops.iter().filter(|stop| outline.popups.contains(&stop.layer));
    if choices.any(|stop| stop.kind == StopKind::Plain && stop.is_enabled && is_pressed(stop)) {
        Popup::close_all(context);
    }
}

impl Focus {
    fn end_keyboard_use(&mut self) {
        self.is_by_keyboard = false;
        self.left_at = None;
        self.trail.clear();
        self.absence = None;
    }

    /// A field of one line gives up the focus at any Enter, and the letters that follow would be shortcuts. That is not
    /// wanted by one who came there with Tab, nor by one who adds Shift or Alt and so expects a new line.
    fn keeps_field_after_enter(&self, context: &egui::Context) -> bool {
        let keeps = |event: &egui::Event| match event {
            egui::Event::Key { key: Key::Enter, pressed: true, modifiers, .. } => {
                self.is_by_keyboard || modifiers.shift || modifiers.alt
            }
            _ => false,
        };
        self.on_text_field && context.input(|input| input.events.iter().any(keeps))
    }

    /// Returns the control that should have the focus, given the one that has it.
    fn control_to_focus<'a>(
        &mut self,
        focused: Option<&'a Stop>,
        outline: &'a Outline,
        is_by_escape: bool,
    ) -> Option<&'a Stop> {
        // In the frame in which a dialog opens, the control that has opened it still has the focus.
        if let Some(stop) = focused {
            self.remember(stop, outline);
        }
        let is_outside_popup = outline.popups.last().is_some_and(|&popup| focused.is_none_or(|it| it.layer != popup));
        let holder = match focused {
            _ if is_outside_popup => self.entry_into_popup(outline).or(focused),
            Some(stop) => Some(stop),
            None => self.after_loss(outline, is_by_escape),
        }?;
        self.remember(holder, outline);
        Some(holder)
    }

    fn remember(&mut self, stop: &Stop, outline: &Outline) {
        let in_region = outline.stops.iter().filter(|other| other.shares_region_with(stop));
        let place_in_region = in_region.take_while(|other| other.id != stop.id).count();
        if let Some(earlier) = self.trail.iter().position(|earlier| earlier.stop.layer == stop.layer) {
            self.trail.truncate(earlier);
        }
        self.regions = outline.stops.iter().map(|stop| stop.region.clone()).collect();
        self.regions.dedup();
        self.trail.push(FocusedBefore { stop: stop.clone(), place_in_region });
        self.absence = None;
    }

    /// Returns where the focus was in the deepest popup, if it has been there. Otherwise it returns the chosen entry of
    /// a list, and the first entry of a menu.
    fn entry_into_popup<'a>(&self, outline: &'a Outline) -> Option<&'a Stop> {
        let mut entries = outline.reachable();
        let before = entries.clone().find(|entry| self.trail.iter().any(|earlier| earlier.stop.id == entry.id));
        let is_list = self.trail.last().is_some_and(|opener| opener.stop.role == Role::ComboBox);
        let chosen = entries.clone().find(|entry| is_list && entry.is_on);
        before.or(chosen).or(entries.next())
    }

    /// Returns where the focus goes now that no control has it, unless the user has let go of it.
    fn after_loss<'a>(&mut self, outline: &'a Outline, is_by_escape: bool) -> Option<&'a Stop> {
        let last = &self.trail.last()?.stop;
        if outline.stops.is_empty() || outline.dialog.is_some_and(|dialog| last.layer != dialog) {
            self.absence = Some(Absence::Displaced);
            return None;
        }
        match (outline.stop(last.id), self.absence) {
            // A control that cannot be used for now keeps the focus, so that one Enter too many presses no other.
            (Some(stop), None) if !stop.is_enabled && !is_by_escape => Some(stop),
            (Some(_), None) => {
                self.absence = Some(Absence::LetGo);
                None
            }
            (Some(stop), Some(Absence::LetGo)) => {
                self.end_keyboard_use();
                self.left_at = Some(stop.id);
                None
            }
            (Some(stop), Some(Absence::Displaced)) => Some(stop),
            (None, _) => self.back_along_trail(outline),
        }
    }

    /// Returns the control that has replaced the one that is gone, or else the one that had opened its menu or dialog.
    /// If its whole region has gone, it returns the first button of a region that has come in its place.
    fn back_along_trail<'a>(&mut self, outline: &'a Outline) -> Option<&'a Stop> {
        let is_in_new_region =
            |stop: &&Stop| stop.is_button() && !stop.region.is_empty() && !self.regions.contains(&stop.region);
        let successor = self.trail.iter().rev().find_map(|earlier| earlier.successor_in(outline));
        let successor = successor.or_else(|| outline.reachable().find(is_in_new_region));
        if successor.is_none() {
            self.end_keyboard_use();
        }
        successor
    }
}

impl FocusedBefore {
    /// Returns the same control, or else one of the same name, or else the button that has taken its place in the region.
    fn successor_in<'a>(&self, outline: &'a Outline) -> Option<&'a Stop> {
        let in_region = || outline.stops.iter().filter(|stop| stop.shares_region_with(&self.stop));
        let namesakes = in_region().enumerate().filter(|(_, stop)| stop.name == self.stop.name);
        let buttons = in_region().enumerate().filter(|(_, stop)| stop.is_button());
        let distance = |(place, _): &(usize, &Stop)| place.abs_diff(self.place_in_region);
        let nearest = namesakes.min_by_key(distance).or(buttons.min_by_key(distance));
        outline.stop(self.stop.id).or(nearest.map(|(_, stop)| stop))
    }
}
