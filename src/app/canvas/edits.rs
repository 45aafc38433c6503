//! The edits that a gesture asks for, and those that commands make to what is selected.

use bevy::prelude::*;

use super::gesture::Intent;
use super::topic::{Select, SelectQuietly};
use super::typing::TypeValue;
use crate::app::action::{Actions, CommandRules, CommandStates};
use crate::app::command::{Command, Tool};
use crate::app::document::OpenDocument;
use crate::app::playback::{Engine, Playback, Transport};
use crate::app::viewing::Viewing;
use crate::network::Edit;
use crate::network::radio::Point;
use crate::protocol::{Attack, Name, Role};
use crate::view::Selection;
use crate::words::short;

/// The user has clicked this agent in answer to a question.
#[derive(Event)]
pub struct AgentGuessed(pub Name);

pub fn plugin(app: &mut App) {
    app.add_observer(apply_intent)
        .add_observer(make_ranked_edit)
        .add_observer(edit_selection)
        .add_systems(CommandRules, state_rules);
}

/// One of the edits of the ranking that is shown. It goes into the round that it was ranked for.
#[derive(Event)]
pub struct MakeRankedEdit(pub Edit);

fn make_ranked_edit(
    request: On<MakeRankedEdit>,
    mut document: ResMut<OpenDocument>,
    viewing: Res<Viewing>,
    mut actions: Actions,
) {
    let Some(ranking) = &viewing.ranking else { return };
    actions.send(Transport::Seek(ranking.round));
    document.try_edits(&mut actions, ranking.round, std::slice::from_ref(&request.0));
}

fn apply_intent(
    intent: On<Intent>,
    mut document: ResMut<OpenDocument>,
    mut tool: ResMut<Tool>,
    playback: Res<Playback>,
    mut actions: Actions,
) {
    match intent.event().clone() {
        Intent::Select(selection) => actions.send(Select(selection)),
        Intent::Edit(edits) => {
            // The agent's circle and route showed during the gesture, and they stay while it is selected.
            if document.try_edits(&mut actions, playback.round(), &edits)
                && let Some(robot) = edits.first().and_then(Edit::robot_name)
            {
                actions.send(SelectQuietly(Selection::Agent(robot.clone())));
            }
        }
        Intent::Guess(agent) => actions.send(AgentGuessed(agent)),
        Intent::RefusedLink => actions.refuse_drawn_link(),
        // The route has been cancelled since the press.
        Intent::RouteClick(_) => {}
        Intent::RankedEdit(edit) => actions.send(MakeRankedEdit(edit)),
        Intent::ChangeValue(agent) => actions.send(TypeValue(agent)),
        Intent::Move(name, place) => {
            document.try_change(&mut actions, &format!("Move {}", short(&name)), |scene| {
                scene.placement.put(&name, place);
                Ok(())
            });
        }
        Intent::Add(mut agent, place) => {
            // A name that a later edit brings in is not free either, nor one whose reading has outlived its agent.
            let setup = &document.scene().setup;
            let with_readings = || setup.rules.agreement.iter().flat_map(|agreement| agreement.readings.keys());
            let is_unused = |name: &_| setup.all_names().chain(with_readings()).all(|other| other != name);
            if let Some(unused) = setup.start.free_names(agent.role.is_legitimate()).find(is_unused) {
                agent.name = unused;
            }
            let name = agent.name.clone();
            let edits = match setup.has_radio() {
                true => Edit::joining_at(&agent, Point::near(place.round())).into(),
                false => vec![Edit::AddAgent(agent)],
            };
            document.try_change(&mut actions, &Edit::describe_all(&edits), |scene| {
                if !scene.setup.has_radio() {
                    scene.placement.put(&name, place);
                }
                Ok(scene.setup.add_edits(playback.round(), &edits)?)
            });
            *tool = Tool::Select;
        }
    }
}

fn edit_selection(
    command: On<Command>,
    mut document: ResMut<OpenDocument>,
    viewing: Res<Viewing>,
    engine: Res<Engine>,
    playback: Res<Playback>,
    mut actions: Actions,
) {
    let Some(edits) = edits_for(*command, &viewing, &engine) else { return };
    let is_edited = document.try_edits(&mut actions, playback.round(), &edits);
    // A reversed link stays selected.
    if is_edited && let Some(Edit::AddLink(sender, receiver)) = edits.last() {
        actions.send(Select(Selection::Link(sender.clone(), receiver.clone())));
    }
}

fn state_rules(viewing: Res<Viewing>, engine: Res<Engine>, mut states: ResMut<CommandStates>) {
    let applies = |command| edits_for(command, &viewing, &engine).is_some();
    for command in [Command::Delete, Command::Reverse, Command::Turn] {
        states.require(command, applies(command));
    }
    // Renaming needs a selected agent, just as `Turn` does.
    states.require(Command::Rename, applies(Command::Turn));
}

/// The edits that a command stands for with this selection; none where it does not apply.
fn edits_for(command: Command, viewing: &Viewing, engine: &Engine) -> Option<Vec<Edit>> {
    if viewing.hides_truth() {
        return None;
    }
    let network = engine.state.as_ref()?.network();
    match viewing.selection.clone() {
        Selection::Agent(name) => {
            let is_legitimate = network.is_legitimate(network.find(&name)?);
            match command {
                Command::Delete => Some(vec![Edit::RemoveAgent(name)]),
                Command::Turn if is_legitimate => Some(vec![Edit::SetRole(name, Role::Malicious(Attack::Invert))]),
                Command::Turn => Some(vec![Edit::SetRole(name, Role::Legitimate)]),
                _ => None,
            }
        }
        Selection::Link(sender, receiver) => {
            network.find_link(&sender, &receiver)?;
            let cut = Edit::RemoveLink(sender.clone(), receiver.clone());
            match command {
                Command::Delete => Some(vec![cut]),
                Command::Reverse => Some(vec![cut, Edit::AddLink(receiver, sender)]),
                _ => None,
            }
        }
        Selection::Nothing | Selection::Opinion(..) => None,
    }
}
