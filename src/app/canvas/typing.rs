//! A text field on the canvas: for an agent's name, its reading, or the liars' claim.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::text::{CCursor, CCursorRange};
use bevy_egui::egui::{self, Align, Align2, Context, Key, TextEdit};

use super::pointer::Drawing;
use crate::app::action::Actions;
use crate::app::command::Command;
use crate::app::current_frame::CurrentFrame;
use crate::app::dialog::OpenDialog;
use crate::app::document::OpenDocument;
use crate::app::playback::Engine;
use crate::app::scene_state::InitSceneResource;
use crate::app::viewing::Viewing;
use crate::protocol::Name;
use crate::scene::{Agreement, Scene};
use crate::view::{Selection, ViewChange};
use crate::words::{short, tenths};

pub fn plugin(app: &mut App) {
    app.init_scene_resource::<Typing>().add_observer(type_name).add_observer(type_value).add_observer(rename);
}

#[derive(Resource, Default)]
pub struct Typing(Option<OpenField>);

impl Typing {
    pub fn cancel(&mut self) {
        self.0 = None;
    }
}

#[derive(Clone, Copy, PartialEq)]
enum FieldFor {
    Name,
    Reading,
    Claim,
}

struct OpenField {
    agent: Name,
    purpose: FieldFor,
    text: String,
    original: String,
    was_shown: bool,
}

#[derive(Event)]
struct Rename {
    old: Name,
    new: Name,
}

/// Opens the field for this agent's reading, or for the claim if it is a liar.
#[derive(Event)]
pub struct TypeValue(pub Name);

/// The user has typed a reading or the liars' claim. The `agreement` feature observes this.
#[derive(Event)]
pub struct ValueTyped {
    /// The agent whose reading was typed, or none for the liars' claim.
    pub reading_of: Option<Name>,
    pub text: String,
}

impl OpenField {
    fn new(agent: &Name, purpose: FieldFor, text: String) -> Self {
        Self { agent: agent.clone(), purpose, original: text.clone(), text, was_shown: false }
    }

    /// Sends the typed text, and returns whether it will be accepted. A bad text is sent too, since the observer tells
    /// the user why it is refused.
    fn send(&self, scene: &Scene, actions: &mut Actions) -> bool {
        if self.text == self.original {
            // Unchanged text is not sent: a reading is shown rounded, and that must not replace its exact value.
            true
        } else if self.purpose == FieldFor::Name {
            let request = Rename { old: self.agent.clone(), new: self.text.trim().into() };
            let is_accepted = scene.clone().rename(&request.old, &request.new).is_ok();
            actions.send(request);
            is_accepted
        } else {
            let reading_of = (self.purpose == FieldFor::Reading).then(|| self.agent.clone());
            actions.send(ValueTyped { reading_of, text: self.text.clone() });
            Agreement::default().set_typed(None, &self.text).is_ok()
        }
    }
}

fn type_name(command: On<Command>, viewing: Res<Viewing>, mut typing: ResMut<Typing>) {
    if *command == Command::Rename
        && let Selection::Agent(name) = &viewing.selection
    {
        typing.0 = Some(OpenField::new(name, FieldFor::Name, name.to_string()));
    }
}

fn type_value(request: On<TypeValue>, engine: Res<Engine>, mut typing: ResMut<Typing>) {
    let Some(state) = &engine.state else { return };
    let Some((task, agent)) = state.agreement().zip(state.network().find(&request.0)) else { return };
    typing.0 = Some(match task.reading(agent) {
        Some(reading) => OpenField::new(&request.0, FieldFor::Reading, tenths(reading)),
        None => OpenField::new(&request.0, FieldFor::Claim, tenths(task.settings().claim)),
    });
}

fn rename(request: On<Rename>, mut document: ResMut<OpenDocument>, mut actions: Actions) {
    let Rename { old, new } = &*request;
    let step = format!("Rename {} to {}", short(old), short(new));
    if document.try_change(&mut actions, &step, |scene| scene.rename(old, new)) {
        actions.send(ViewChange::Select(Selection::Agent(new.clone())));
    }
}

#[derive(SystemParam)]
pub struct TextField<'w> {
    typing: ResMut<'w, Typing>,
    dialog: Res<'w, OpenDialog>,
}

impl TextField<'_> {
    pub fn is_open(&self) -> bool {
        self.typing.0.is_some()
    }

    /// Enter or a click elsewhere takes the text, and Esc keeps the old one.
    pub(super) fn show(&mut self, context: &Context, frame: &CurrentFrame, drawing: &Drawing, actions: &mut Actions) {
        let Some(open) = &mut self.typing.0 else { return };
        let is_possible = frame.disguise.is_none() && !self.dialog.is_open();
        let (true, Some(agent)) = (is_possible, frame.network().find(&open.agent)) else {
            return self.typing.cancel();
        };
        let geometry = &drawing.present.geometry;
        let (label, width) = match open.purpose {
            FieldFor::Name => ("New name", 130.0),
            FieldFor::Reading => ("New reading", 76.0),
            FieldFor::Claim => ("New claim", 76.0),
        };
        let tag = drawing.values.iter().find(|tag| tag.bubble.agent == agent && open.purpose != FieldFor::Name);
        let place = tag.map_or(geometry.centres[agent], |tag| tag.bubble.rect.center());
        let area = egui::Area::new(label.into()).pivot(Align2::CENTER_CENTER).fixed_pos(place);
        let shown = area.constrain_to(geometry.viewport).fade_in(false).show(context, |ui| {
            let field = TextEdit::singleline(&mut open.text).desired_width(width).horizontal_align(Align::Center);
            (field.margin(6).show(ui), ui.is_sizing_pass())
        });
        let (mut field, is_sizing) = shown.inner;
        field.response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::TextEdit, true, label));

        if open.was_shown && !is_sizing && field.response.lost_focus() {
            if context.input(|input| input.key_pressed(Key::Escape)) {
                return self.typing.cancel();
            }
            let is_accepted = open.send(&frame.scene, actions);
            let may_try_again = !is_accepted && context.input(|input| input.key_pressed(Key::Enter));
            if !may_try_again {
                return self.typing.cancel();
            }
        }
        open.was_shown = true;
        // At the start, and after a text was refused, typing replaces what is there.
        if !field.response.has_focus() {
            field.response.request_focus();
            let all = CCursorRange::two(CCursor::new(0), CCursor::new(open.text.chars().count()));
            field.state.cursor.set_char_range(Some(all));
            field.state.store(context, field.response.id);
        }
    }
}
