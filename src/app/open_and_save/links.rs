//! Copies a link to what the canvas shows, and opens one that is pasted or that a page was called by.

use bevy::prelude::*;
use bevy_egui::egui::{Context, TextEdit};

use super::as_left::OpenWork;
use super::reading::ReadFile;
use super::requests::{AskForPath, Purpose};
use crate::app::action::Actions;
use crate::app::command::Command;
use crate::app::dialog::{Dialog, DialogState};
use crate::app::frame::Egui;
use crate::app::platform::{Workers, own_address};
use crate::app::settings::Settings;
use crate::app::ui::modal::{default_button, modal};
use crate::app::ui::widgets::{field, note};
use crate::app::workspace::Workspace;
use crate::limits::MAX_LINK_CHARACTERS;
use crate::scene::{Bookmark, LinkedScene, SceneLink};
use crate::words::grouped;

pub fn plugin(app: &mut App) {
    app.add_observer(open).add_observer(ask_for_site).add_observer(set_site).add_observer(copy);
}

#[derive(Event)]
pub struct OpenAddress(pub String);

fn open(address: On<OpenAddress>, mut workspace: ResMut<Workspace>, mut actions: Actions) {
    workspace.is_embedded = own_address().is_some_and(|own| SceneLink::asks_for_embedding(&own));
    if SceneLink::is_in(&address.0) {
        actions.send(ReadFile::Link(address.0.clone()));
    }
}

pub(super) fn link_to(work: &OpenWork) -> SceneLink {
    let left = work.as_left();
    // A link is for others, who have no use for the panel in which the lesson is written.
    let bookmark = Bookmark { writing: false, next_caption: String::new(), ..left.bookmark() };
    let is_unchanged_lesson = work.player.playing.as_ref().is_some_and(|playing| playing.is_reproducible)
        && !work.document.is_modified()
        && !bookmark.edited;
    // A built-in lesson that was changed and saved counts as unchanged too, but from its file.
    let scene = match work.document.builtin.filter(|_| is_unchanged_lesson && work.file.path.is_none()) {
        Some(name) => LinkedScene::Builtin(name.into()),
        None => LinkedScene::Packed(Box::new(left.scene_to_write())),
    };
    SceneLink { scene, bookmark: Some(bookmark) }
}

fn copy(command: On<Command>, work: OpenWork, settings: Res<Settings>, egui: Res<Egui>, mut actions: Actions) {
    if *command != Command::CopyLink {
        return;
    }
    let Some(site) = settings.site_for_links() else {
        return ask_for_site_before(Command::CopyLink, &mut actions);
    };
    match link_to(&work).address(&site) {
        Ok(Some(address)) => {
            egui.copy_text(address);
            actions.tell("The link is copied.");
        }
        Ok(None) => actions.open_dialog(TooLongDialog),
        Err(error) => actions.report(&error),
    }
}

/// Asks where links lead, and then runs the command again.
pub(super) fn ask_for_site_before(command: Command, actions: &mut Actions) {
    actions.open_dialog(SiteDialog { typed: String::new(), then_runs: Some(command), has_been_shown: false });
}

fn ask_for_site(command: On<Command>, settings: Res<Settings>, mut actions: Actions) {
    if *command == Command::SetSite {
        actions.open_dialog(SiteDialog {
            typed: settings.site.clone().unwrap_or_default(),
            then_runs: None,
            has_been_shown: false,
        });
    }
}

#[derive(Event)]
struct SetSite(String);

fn set_site(site: On<SetSite>, mut settings: ResMut<Settings>) {
    settings.site = Some(site.0.clone());
}

struct SiteDialog {
    typed: String,
    then_runs: Option<Command>,
    /// Until the dialog has been shown once, its field takes the focus.
    has_been_shown: bool,
}

impl Dialog for SiteDialog {
    fn show(&mut self, context: &Context, _: &Workers, actions: &mut Actions) -> DialogState {
        let ((accepts, cancels), backs_out) = modal(context, "Your site's address", 460.0, |ui| {
            ui.label("Links lead to the page on which you have put trustscope for browsers.");
            let edit = TextEdit::singleline(&mut self.typed).hint_text("https://example.org/trustscope/");
            let field = field(ui, "Address", edit.desired_width(f32::INFINITY));
            if !self.has_been_shown {
                self.has_been_shown = !ui.is_sizing_pass();
                field.request_focus();
            }
            let is_address = SceneLink::is_site(self.typed.trim());
            note(ui, "It begins with https:// or http://, and has no spaces.");
            let label = if self.then_runs == Some(Command::CopyLink) { "Copy the link" } else { "Keep it" };
            ui.horizontal(|ui| (default_button(ui, label, is_address), ui.button("Cancel").clicked())).inner
        });
        if accepts {
            actions.send(SetSite(self.typed.trim().into()));
            if let Some(command) = self.then_runs {
                actions.run(command);
            }
        }
        DialogState::closed_if(accepts || cancels || backs_out)
    }
}

struct TooLongDialog;

impl Dialog for TooLongDialog {
    fn show(&mut self, context: &Context, _: &Workers, actions: &mut Actions) -> DialogState {
        let ((saves, cancels), backs_out) = modal(context, "Too large for a link", 420.0, |ui| {
            let most = grouped(MAX_LINK_CHARACTERS);
            ui.label(format!(
                "A link has at most {most} characters. Send the scene's file, which opens in a browser too."
            ));
            ui.horizontal(|ui| (default_button(ui, "Save the file", true), ui.button("Cancel").clicked())).inner
        });
        if saves {
            actions.send(AskForPath(Purpose::Save { then: None }));
        }
        DialogState::closed_if(saves || cancels || backs_out)
    }
}
