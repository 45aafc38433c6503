//! Whatever must be answered before anything else is done. There is one at a time, and a new one replaces the old.

use std::any::Any;

use bevy::prelude::*;
use bevy_egui::egui::{Context, Ui};

use super::action::Actions;
use super::platform::Workers;
use super::scene_state::InitSceneResource;

pub fn plugin(app: &mut App) {
    // A dialog closes with its scene. Otherwise a Save dialog could save the next scene under the old one's name.
    app.init_scene_resource::<OpenDialog>().add_observer(open);
}

pub trait Dialog: Any + Send + Sync {
    /// Sends the user's answer as an action.
    fn show(&mut self, context: &Context, workers: &Workers, actions: &mut Actions) -> DialogState;
}

#[derive(PartialEq)]
pub enum DialogState {
    Open,
    Closed,
}

impl DialogState {
    pub fn closed_if(condition: bool) -> Self {
        if condition { Self::Closed } else { Self::Open }
    }
}

#[derive(Resource, Default)]
pub struct OpenDialog(Option<Box<dyn Dialog>>);

impl OpenDialog {
    pub fn is_open(&self) -> bool {
        self.0.is_some()
    }

    /// Returns the open dialog, if it is of this kind.
    pub fn get<D: Dialog>(&self) -> Option<&D> {
        (self.0.as_deref()? as &dyn Any).downcast_ref()
    }

    #[cfg(test)]
    pub fn is<D: Dialog>(&self) -> bool {
        self.get::<D>().is_some()
    }
}

/// Opens a dialog. The dialog is in an `Option` so that the observer can take it out of the event.
#[derive(Event)]
struct ShowDialog(Option<Box<dyn Dialog>>);

impl Actions<'_, '_> {
    pub fn open_dialog(&mut self, dialog: impl Dialog) {
        self.send(ShowDialog(Some(Box::new(dialog))));
    }
}

fn open(mut request: On<ShowDialog>, mut dialog: ResMut<OpenDialog>) {
    dialog.0 = request.event_mut().0.take();
}

pub fn show(InMut(ui): InMut<Ui>, mut open: ResMut<OpenDialog>, workers: Res<Workers>, mut actions: Actions) {
    if let Some(dialog) = &mut open.0
        && dialog.show(ui.ctx(), &workers, &mut actions) == DialogState::Closed
    {
        open.0 = None;
    }
}
