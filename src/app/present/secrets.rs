//! Withholds the commands that would give away what a lesson or a puzzle keeps to itself.

use bevy::prelude::*;
use strum::VariantArray;

use super::script_player::ScriptPlayer;
use crate::app::action::{CommandRules, CommandStates};
use crate::app::command::Command;
use crate::app::document::OpenDocument;
use crate::app::viewing::Viewing;
use crate::app::workspace::Workspace;
use crate::compose::Secrets;
use crate::scene::{Extra, Ranked};

pub fn plugin(app: &mut App) {
    app.add_systems(CommandRules, withhold_commands).add_observer(lift_secrets);
}

fn lift_secrets(command: On<Command>, mut player: ResMut<ScriptPlayer>) {
    let Some(playing) = &mut player.playing else { return };
    match *command {
        Command::LiftSecrets => playing.withholds_nothing = !playing.withholds_nothing,
        Command::WasThatLuck => playing.withholds_nothing = true,
        _ => {}
    }
}

fn withhold_commands(
    player: Res<ScriptPlayer>,
    document: Res<OpenDocument>,
    viewing: Res<Viewing>,
    workspace: Res<Workspace>,
    mut states: ResMut<CommandStates>,
) {
    let scene = document.scene();
    let secrets = Secrets::of(scene, &viewing, player.open_page().as_ref());
    for command in [Command::Repair, Command::Rank(Ranked::Links), Command::Rank(Ranked::Cuts)] {
        states.withhold(command, secrets.solution);
    }
    for &extra in Extra::VARIANTS {
        states.withhold(Command::Toggle(extra), secrets.withholds(extra));
    }
    // The same command closes the experiments, which is always allowed.
    if !workspace.shows_experiments {
        states.withhold(Command::Experiments, secrets.outcome);
    }
    states.require(Command::LiftSecrets, workspace.is_presenting && player.is_teaching());
    states.set_on(Command::LiftSecrets, player.playing.as_ref().is_some_and(|playing| playing.withholds_nothing));
    states.require(Command::WasThatLuck, workspace.is_presenting && !viewing.hides_truth());
    if scene.puzzle.is_some() {
        states.withhold(Command::Fold, Some("In a puzzle every edit counts, so each stays in its round."));
        states.withhold(Command::Rename, Some("Agents keep their names in a puzzle, since its task speaks of them."));
    }
}
