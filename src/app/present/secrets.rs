//! Decides what a lesson or a puzzle keeps to itself, for the panels and for the commands.

use bevy::prelude::*;

use super::script_player::ScriptPlayer;
use crate::app::action::{CommandRules, CommandStates};
use crate::app::command::Command;
use crate::app::current_frame::Secrets;
use crate::app::document::OpenDocument;
use crate::app::workspace::Workspace;
use crate::network::Network;
use crate::picture::View;
use crate::scene::{Colouring, Extra, Ranked, Scene};

pub fn plugin(app: &mut App) {
    app.add_systems(CommandRules, withhold_commands);
}

pub fn of(player: &ScriptPlayer, scene: &Scene, options: &View, network: &Network) -> Secrets {
    let has_script = player.playing.is_some();
    let page = player.playing.as_ref().map(|lesson| &lesson.position.shot().cue.stage.view);
    let page_of_one_subject = page.filter(|page| page.colouring == Colouring::OfSelected);
    let hides_forecast = !options.shows_forecast(player.is_teaching());
    // A lesson may tell how its own two worlds end, but not how the user's do while answers are still to come.
    let compares_as_the_page_does = player.playing.as_ref().is_some_and(|lesson| {
        let stage = &lesson.position.shot().cue.stage;
        stage.view.beside == options.beside && stage.scene.has_same_run(scene)
    });
    Secrets {
        hides_endings: hides_forecast || (outcome(player).is_some() && !compares_as_the_page_does),
        outcome: outcome(player),
        solution: solution(player, scene),
        hides_future: has_script,
        hides_forecast,
        hides_outlook: has_script && !options.shows(Extra::Assumptions),
        page_subject: page_of_one_subject.and_then(|page| page.selection.subject(network)),
    }
}

fn outcome(player: &ScriptPlayer) -> Option<&'static str> {
    let has_answers_to_come = player.is_teaching() && player.playing.as_ref().is_some_and(|lesson| !lesson.is_over());
    has_answers_to_come.then_some(
        "This would give an answer away. It comes back on the lesson's last page, or when you leave the lesson.",
    )
}

fn solution(player: &ScriptPlayer, scene: &Scene) -> Option<&'static str> {
    if scene.puzzle.is_some() { Some("In a puzzle, that is for you to work out.") } else { outcome(player) }
}

fn withhold_commands(
    player: Res<ScriptPlayer>,
    document: Res<OpenDocument>,
    workspace: Res<Workspace>,
    mut states: ResMut<CommandStates>,
) {
    let scene = document.scene();
    for command in [Command::Repair, Command::ShowCritical, Command::Rank(Ranked::Links), Command::Rank(Ranked::Cuts)] {
        states.withhold(command, solution(&player, scene));
    }
    // The same command closes them, which is always allowed.
    if !workspace.shows_experiments {
        states.withhold(Command::Experiments, outcome(&player));
    }
    if scene.puzzle.is_some() {
        states.withhold(Command::Fold, Some("In a puzzle every edit counts, so each stays in its round."));
        states.withhold(Command::Rename, Some("Agents keep their names in a puzzle, since its task speaks of them."));
    }
}
