//! The link to the present page as a QR code that fills the window.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align, Layout, RichText, Sense, Ui};

use super::links::{ask_for_site_before, link_to};
use super::own_page::OwnPage;
use crate::app::action::{Actions, CommandRules, CommandStates};
use crate::app::command::Command;
use crate::app::open_and_save::as_left::OpenWork;
use crate::app::record::{AskToExport, Export};
use crate::app::settings::Settings;
use crate::app::ui::buttons::command_with;
use crate::app::ui::buttons::highlighted;
use crate::app::ui::widgets::figure;
use crate::app::workspace::{Cover, Workspace};
use crate::picture::QrCode;
use crate::scene::{Bookmark, LinkedScene, SceneLink, builtin};

pub fn plugin(app: &mut App) {
    app.init_resource::<ShownCode>()
        .add_observer(run_command)
        .add_observer(open)
        .add_systems(CommandRules, state_rules);
}

/// The address with its code. This is none if the address is too long for a code that a room can scan.
#[derive(Resource, Default)]
pub struct ShownCode(Option<(String, QrCode)>);

#[derive(Event)]
struct ToggleCode(Option<String>);

/// A room is sent to the page as its lesson has it, since the presenter's own edits and view would make the link long.
fn shortest_link(work: &OpenWork, page: &OwnPage, site: &str) -> SceneLink {
    let scene = work.document.scene();
    let named = match &work.player.playing {
        Some(playing) => playing.position.show.builtin_name().map(|name| (name, Bookmark::at_page(playing.page()))),
        None => {
            let is_unchanged = |name: &&str| builtin::scene(name).is_ok_and(|given| given.has_same_run(scene));
            work.document.builtin.filter(is_unchanged).map(|name| (name, Bookmark::at_round(work.playback.round())))
        }
    };
    match named {
        Some((name, bookmark)) => SceneLink { scene: LinkedScene::Builtin(name.into()), bookmark: Some(bookmark) },
        None => link_to(work, page, site),
    }
}

fn run_command(
    command: On<Command>,
    work: OpenWork,
    page: Res<OwnPage>,
    settings: Res<Settings>,
    mut actions: Actions,
) {
    if *command != Command::LinkCode {
        return;
    }
    let Some(site) = settings.site_for_links() else { return ask_for_site_before(Command::LinkCode, &mut actions) };
    match shortest_link(&work, &page, &site).address(&site) {
        Ok(address) => actions.send(ToggleCode(address)),
        Err(error) => actions.report(&error),
    }
}

fn open(request: On<ToggleCode>, mut code: ResMut<ShownCode>, mut workspace: ResMut<Workspace>) {
    code.0 = request.0.as_ref().and_then(|address| Some((address.clone(), QrCode::of(address)?)));
    workspace.toggle_cover(Cover::LinkCode);
}

fn state_rules(workspace: Res<Workspace>, mut states: ResMut<CommandStates>) {
    states.require(Command::LinkCode, !workspace.is_embedded);
}

pub fn show(InMut(ui): InMut<Ui>, code: Res<ShownCode>, mut actions: Actions) {
    ui.with_layout(Layout::top_down(Align::Center), |ui| {
        if let Some((address, code)) = &code.0 {
            figure(ui, ui.available_height() - 62.0, Sense::hover(), "QR code", |picture, rect, _| {
                code.draw(picture, rect)
            });
            ui.add(egui::Label::new(RichText::new(address).size(16.0)).truncate());
        } else {
            ui.add_space(0.3 * ui.available_height());
            ui.label(RichText::new("This link is too long to scan from a seat.").size(19.0));
            ui.label("Put the scene on your course page as one file instead, which runs in a browser by itself.");
            ui.add_space(8.0);
            if ui.add(highlighted(ui, "Export an interactive page")).clicked() {
                actions.send(AskToExport(Export::InteractivePage));
            }
            command_with(ui, &mut actions, Command::Save, egui::Button::new("Save the file"));
        }
        command_with(ui, &mut actions, Command::LinkCode, egui::Button::new("Close"));
    });
}
