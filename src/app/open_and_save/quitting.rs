//! The end of the program. Whatever is still unsaved then is offered at the next start.

use bevy::prelude::*;

use super::open_file::OpenFile;
use super::requests::{Approved, Attempt, Pending};
use super::unsaved::SetAsideWork;
use crate::app::action::Actions;
use crate::app::authoring::Writer;
use crate::app::command::Command;
use crate::app::document::OpenDocument;
use crate::app::record::Exporting;

pub fn plugin(app: &mut App) {
    app.init_resource::<HasQuit>()
        .add_observer(run_command)
        .add_observer(quit)
        .add_observer(quit_unasked)
        .add_observer(shut_down);
}

/// The window closes after this frame.
#[derive(Resource, Default)]
pub struct HasQuit(pub bool);

/// Quits at Ctrl+C, a closed terminal or a shutdown. Nobody can be asked, so all work is kept, a recording too.
#[derive(Event)]
pub struct QuitUnasked;

#[derive(Event)]
struct ShutDown {
    keeps_side_work: bool,
}

fn run_command(command: On<Command>, mut actions: Actions) {
    if *command == Command::Quit {
        actions.send(Attempt::new(Pending::Quit { keeps_side_work: false }));
    }
}

fn quit(
    approved: On<Approved>,
    mut document: ResMut<OpenDocument>,
    mut file: ResMut<OpenFile>,
    mut writer: ResMut<Writer>,
    mut actions: Actions,
) {
    let Pending::Quit { keeps_side_work } = approved.0 else { return };
    // Any changes that are left were given up in answer to a question.
    document.mark_safe_to_leave();
    file.may_lack_scene = false;
    writer.caption.clear();
    actions.send(ShutDown { keeps_side_work });
}

fn quit_unasked(_: On<QuitUnasked>, mut actions: Actions) {
    actions.send(ShutDown { keeps_side_work: true });
}

fn shut_down(
    request: On<ShutDown>,
    mut set_aside: ResMut<SetAsideWork>,
    mut exporting: ResMut<Exporting>,
    mut has_quit: ResMut<HasQuit>,
) {
    if !request.keeps_side_work {
        *set_aside = SetAsideWork::default();
    }
    if let Some(export) = exporting.job.take() {
        export.stop();
    }
    has_quit.0 = true;
}
