//! Renaming an agent, in a field on top of it.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::text::{CCursor, CCursorRange};
use bevy_egui::egui::{self, Align, Align2, Context, Key, TextEdit};

use super::viewing::Viewing;
use crate::app::action::Actions;
use crate::app::command::Command;
use crate::app::dialog::OpenDialog;
use crate::app::document::OpenDocument;
use crate::app::scene_state::InitSceneResource;
use crate::app::view::FrameView;
use crate::picture::{Geometry, Selection};
use crate::protocol::Name;
use crate::scene::Scene;
use crate::words::short;

pub fn plugin(app: &mut App) {
    app.init_scene_resource::<Renaming>().add_observer(open_field).add_observer(rename);
}

#[derive(Resource, Default)]
pub struct Renaming(Option<Typing>);

impl Renaming {
    pub fn cancel(&mut self) {
        self.0 = None;
    }
}

struct Typing {
    agent: Name,
    text: String,
    was_shown: bool,
}

#[derive(Event)]
struct Rename {
    old: Name,
    new: Name,
}

fn open_field(command: On<Command>, viewing: Res<Viewing>, mut renaming: ResMut<Renaming>) {
    if *command == Command::Rename
        && let Selection::Agent(name) = &viewing.selection
    {
        renaming.0 = Some(Typing { agent: name.clone(), text: name.to_string(), was_shown: false });
    }
}

fn rename(request: On<Rename>, mut document: ResMut<OpenDocument>, mut viewing: ResMut<Viewing>, mut actions: Actions) {
    let Rename { old, new } = &*request;
    let step = format!("Rename {} to {}", short(old), short(new));
    if document.try_change(&mut actions, &step, |scene| scene.rename(old, new)) {
        viewing.selection = Selection::Agent(new.clone());
        let options = &mut viewing.0;
        let followed = options.following.as_mut().map(|following| &mut following.agent);
        for name in options.highlight.iter_mut().chain(followed).filter(|name| *name == old) {
            *name = new.clone();
        }
    }
}

#[derive(SystemParam)]
pub struct NameField<'w> {
    renaming: ResMut<'w, Renaming>,
    dialog: Res<'w, OpenDialog>,
}

impl NameField<'_> {
    pub fn is_open(&self) -> bool {
        self.renaming.0.is_some()
    }

    /// Enter or a click elsewhere gives the name, and Esc keeps the old one.
    pub fn show(&mut self, context: &Context, view: &FrameView, geometry: &Geometry, actions: &mut Actions) {
        let Some(typing) = &mut self.renaming.0 else { return };
        let is_possible = view.disguise.is_none() && !self.dialog.is_open();
        let (true, Some(agent)) = (is_possible, view.network().find(&typing.agent)) else {
            return self.renaming.cancel();
        };
        let area = egui::Area::new("name field".into()).pivot(Align2::CENTER_CENTER).fixed_pos(geometry.centres[agent]);
        let shown = area.constrain_to(geometry.viewport).fade_in(false).show(context, |ui| {
            let field = TextEdit::singleline(&mut typing.text).desired_width(130.0).horizontal_align(Align::Center);
            (field.margin(6).show(ui), ui.is_sizing_pass())
        });
        let (mut field, is_sizing) = shown.inner;
        field.response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::TextEdit, true, "New name"));

        if typing.was_shown && !is_sizing && field.response.lost_focus() {
            if context.input(|input| input.key_pressed(Key::Escape)) {
                return self.renaming.cancel();
            }
            let request = Rename { old: typing.agent.clone(), new: typing.text.trim().into() };
            let is_refused = Scene::clone(&view.scene).rename(&request.old, &request.new).is_err();
            // Sent even then, since its observer tells the user why not.
            actions.send(request);
            let may_try_again = is_refused && context.input(|input| input.key_pressed(Key::Enter));
            if !may_try_again {
                return self.renaming.cancel();
            }
        }
        typing.was_shown = true;
        // At the start, and after a name was refused, typing replaces what is there.
        if !field.response.has_focus() {
            field.response.request_focus();
            let all = CCursorRange::two(CCursor::new(0), CCursor::new(typing.text.chars().count()));
            field.state.cursor.set_char_range(Some(all));
            field.state.store(context, field.response.id);
        }
    }
}
