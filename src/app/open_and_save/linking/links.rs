//! Copies a link to what the canvas shows, and offers a file where a link will not do.

use bevy::prelude::*;
use bevy_egui::egui::{Context, TextEdit};

use super::own_page::OwnPage;
use crate::app::action::Actions;
use crate::app::command::Command;
use crate::app::dialog::{Dialog, DialogState};
use crate::app::frame::Egui;
use crate::app::notices::{Notices, WayBack};
use crate::app::open_and_save::as_left::OpenWork;
use crate::app::open_and_save::requests::{AskForPath, Purpose};
use crate::app::platform::{Workers, open_tab};
use crate::app::present::ScriptPlayer;
use crate::app::record::{AskToExport, Export};
use crate::app::settings::Settings;
use crate::app::ui::modal::{default_button, modal};
use crate::app::ui::widgets::{field, note};
use crate::app::workspace::LeaveEmbedding;
use crate::limits::{MAX_LINK_CHARACTERS, SAFE_LINK_CHARACTERS};
use crate::scene::{LinkedScene, SceneLink, attachments_in_words};
use crate::words::grouped;

const COPIED: &str = "The link is copied.";

pub fn plugin(app: &mut App) {
    app.add_observer(ask_for_site)
        .add_observer(set_site)
        .add_observer(copy)
        .add_observer(withdraw_copy)
        .add_observer(offer_files)
        .add_observer(open_full_page);
}

/// Returns the link to what the canvas shows, for an address on this site.
pub(super) fn link_to(work: &OpenWork, page: &OwnPage, site: &str) -> SceneLink {
    let left = work.as_left();
    let bookmark = left.bookmark().for_others();
    // A lesson that was changed and saved counts as unchanged too, but from its file.
    let is_unchanged_lesson = work.player.playing.as_ref().is_some_and(|playing| playing.is_reproducible)
        && !work.document.is_modified()
        && !bookmark.edited
        && work.file.path.is_none();
    let part = work.document.carried.as_ref().filter(|part| page.carries(part) && page.is_at(site));
    let scene = match (work.document.builtin, part) {
        (Some(name), _) if is_unchanged_lesson => LinkedScene::Builtin(name.into()),
        (_, Some(part)) if is_unchanged_lesson => LinkedScene::Part(part.number()),
        _ => LinkedScene::Packed(Box::new(left.scene_to_write())),
    };
    SceneLink { scene, bookmark: Some(bookmark) }
}

fn open_full_page(command: On<Command>, work: OpenWork, page: Res<OwnPage>, mut actions: Actions) {
    if *command != Command::FullPage {
        return;
    }
    let address = page.address.as_ref().and_then(|own| link_to(&work, &page, own).address(own).ok()?);
    // A frame may be forbidden to open tabs, and a large scene has no link. The menus then come to the frame.
    if !address.is_some_and(|address| open_tab(&address)) {
        actions.send(LeaveEmbedding);
    }
}

fn copy(
    command: On<Command>,
    work: OpenWork,
    page: Res<OwnPage>,
    settings: Res<Settings>,
    egui: Res<Egui>,
    mut actions: Actions,
) {
    if *command != Command::CopyLink {
        return;
    }
    let Some(site) = settings.site_for_links() else {
        return ask_for_site_before(Command::CopyLink, &mut actions);
    };
    let link = link_to(&work, &page, &site);
    let left_out = match &link.scene {
        LinkedScene::Packed(scene) => attachments_in_words(scene.attachments().map(|(_, kind)| kind)),
        LinkedScene::Builtin(_) | LinkedScene::Part(_) => None,
    };
    let copied = left_out.map_or(COPIED.into(), |how_many| format!("{COPIED} It leaves out {how_many}."));
    match link.address(&site) {
        Ok(Some(address)) => {
            if address.len() > SAFE_LINK_CHARACTERS {
                let [length, safe] = [address.len(), SAFE_LINK_CHARACTERS].map(grouped);
                let warning =
                    format!("It has {length} characters, and some chat and mail programs cut a link at {safe}.");
                actions.offer(format!("{copied} {warning}"), WayBack::SendFile);
            } else {
                actions.tell(copied);
            }
            egui.copy_text(address);
        }
        Ok(None) => actions.open_dialog(SendFileDialog { has_link: false, is_in_lesson: work.player.is_teaching() }),
        Err(error) => actions.report(&error),
    }
}

/// The browser has refused what was last copied.
#[derive(Event)]
pub struct WithdrawCopy;

fn withdraw_copy(_: On<WithdrawCopy>, mut notices: ResMut<Notices>) {
    notices.withdraw_those_that_begin_with(COPIED);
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

fn offer_files(way_back: On<WayBack>, player: Res<ScriptPlayer>, mut actions: Actions) {
    if *way_back == WayBack::SendFile {
        actions.open_dialog(SendFileDialog { has_link: true, is_in_lesson: player.is_teaching() });
    }
}

struct SendFileDialog {
    /// Whether the scene fits into a link at all.
    has_link: bool,
    is_in_lesson: bool,
}

impl Dialog for SendFileDialog {
    fn show(&mut self, context: &Context, _: &Workers, actions: &mut Actions) -> DialogState {
        let title = if self.has_link { "Send a file" } else { "Too large for a link" };
        let ((exports, saves, cancels), backs_out) = modal(context, title, 440.0, |ui| {
            if !self.has_link {
                ui.label(format!("A link has at most {} characters, so send a file.", grouped(MAX_LINK_CHARACTERS)));
            }
            ui.label("An interactive page runs in a browser by itself. The scene's file is far smaller, but needs trustscope.");
            if self.is_in_lesson {
                ui.label("The page begins the lesson anew. Only the file keeps your place in it, and your edits.");
            }
            let buttons = ui.horizontal_wrapped(|ui| {
                let exports = default_button(ui, "Export an interactive page", true);
                (exports, ui.button("Save the file").clicked(), ui.button("Cancel").clicked())
            });
            buttons.inner
        });
        if exports {
            actions.send(AskToExport(Export::InteractivePage));
        } else if saves {
            actions.send(AskForPath(Purpose::Save { then: None }));
        }
        DialogState::closed_if(exports || saves || cancels || backs_out)
    }
}
