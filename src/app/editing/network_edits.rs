//! What the forms and the commands do to the network. Edits go into the playhead's round.

use bevy::prelude::*;

use crate::app::action::{Actions, CommandRules, CommandStates};
use crate::app::analysis_cache::Analysis;
use crate::app::canvas::PlaceAgents;
use crate::app::command::Command;
use crate::app::document::OpenDocument;
use crate::app::playback::{Engine, Playback, Transport};
use crate::app::present::ScriptAction;
use crate::app::viewing::Viewing;
use crate::error::Result;
use crate::network::{self, Agent, Edit, Network, Observers, Recipe};
use crate::protocol::{Attack, Name, Role};
use crate::scene::{Scene, Setup};
use crate::view::{Selection, ViewChange};
use crate::words::short;

pub fn plugin(app: &mut App) {
    app.add_observer(apply).add_observer(run_command).add_systems(CommandRules, state_rules);
}

#[derive(Event)]
pub enum EditNetwork {
    Make(Vec<Edit>),
    SetAttack(Name, Attack),
    Inject {
        liars: usize,
        attack: Attack,
        observers: Observers,
    },
    /// Replaces the network, and keeps the rules that do not speak of particular agents.
    Generate(Recipe),
}

fn apply(request: On<EditNetwork>, mut document: ResMut<OpenDocument>, playback: Res<Playback>, mut actions: Actions) {
    let round = playback.round();
    match &*request {
        EditNetwork::Make(edits) => {
            document.try_edits(&mut actions, round, edits);
        }
        EditNetwork::SetAttack(name, attack) => {
            let step = format!("Change the attack of {}", short(name));
            document.try_adjust(&mut actions, &step, |scene| set_attack(&mut scene.setup, round, name, attack));
        }
        EditNetwork::Inject { liars, attack, observers } => {
            let setup = &document.scene().setup;
            match network::inject(&with_all_names_taken(setup, round), *liars, attack, observers, setup.rules.seed) {
                Ok(edits) => actions.send(EditNetwork::Make(edits)),
                Err(error) => actions.tell(error.to_string()),
            }
        }
        EditNetwork::Generate(recipe) => generate(&mut document, recipe, &mut actions),
    }
}

/// A second change of one agent's role in one round replaces the first, as while its attack is being tuned.
fn set_attack(setup: &mut Setup, round: u32, name: &Name, attack: &Attack) -> Result<()> {
    let events_so_far = setup.events.partition_point(|event| event.round <= round);
    if let Some(last) = setup.events[..events_so_far].last()
        && last.round == round
        && matches!(&last.edit, Edit::SetRole(other, _) if other == name)
    {
        setup.remove_events(events_so_far - 1..events_so_far);
    }
    Ok(setup.add_edits(round, &[Edit::SetRole(name.clone(), Role::Malicious(attack.clone()))])?)
}

/// The round's network, with a stand-in for each agent of another round, so that its name is not given out again.
fn with_all_names_taken(setup: &Setup, round: u32) -> Network {
    let mut network = Network::clone(&setup.network_at(round));
    for agent in setup.start.agents().chain(setup.events.iter().filter_map(|event| event.edit.newcomer())) {
        // Adding fails for those who are there already, and they need no stand-in.
        let _ = network.apply(&Edit::AddAgent(Agent::new(agent.name.clone(), Role::Malicious(Attack::Invert))));
    }
    network
}

fn generate(document: &mut OpenDocument, recipe: &Recipe, actions: &mut Actions) {
    let is_generated = document.try_change(actions, &format!("Generate {recipe}"), |scene| {
        let mut generated = Scene::generate(recipe, scene.setup.rules.seed)?;
        generated.setup.rules = scene.setup.rules.for_another_network();
        generated.pinned_runs = scene.pinned_runs.clone();
        *scene = generated;
        Ok(())
    });
    if is_generated {
        actions.send(ScriptAction::End);
        actions.send(ViewChange::Ghost(None));
        actions.change_view(ViewChange::turn_to(Selection::Nothing));
        actions.send(Transport::Rewind);
        actions.send(PlaceAgents);
    }
}

fn run_command(
    command: On<Command>,
    mut document: ResMut<OpenDocument>,
    playback: Res<Playback>,
    engine: Res<Engine>,
    viewing: Res<Viewing>,
    mut analysis: Analysis,
    mut actions: Actions,
) {
    match *command {
        Command::InjectLiar => {
            let network = document.scene().setup.network_at(playback.round());
            let observer = viewing.selection.observer(&network).filter(|&agent| network.is_legitimate(agent));
            let observers = Observers::Chosen(Vec::from_iter(observer.map(|agent| network.name(agent).clone())));
            actions.send(EditNetwork::Inject { liars: 1, attack: Attack::Invert, observers });
        }
        Command::Repair => {
            let Some(network) = engine.state.as_ref().map(|state| state.network()) else { return };
            let Some(links) = analysis.repair_of(document.scene(), network) else { return };
            let names = links.iter().map(|&link| network.link_names(link));
            let edits: Vec<_> = names.map(|(sender, receiver)| Edit::AddLink(sender, receiver)).collect();
            if !edits.is_empty() {
                actions.send(EditNetwork::Make(edits));
            }
        }
        Command::Fold => {
            document.try_change(&mut actions, "Make this the starting network", |scene| {
                scene.keep_network_for_script();
                scene.setup.fold(playback.round());
                Ok(())
            });
            actions.send(Transport::Rewind);
        }
        _ => {}
    }
}

fn state_rules(document: Res<OpenDocument>, playback: Res<Playback>, mut states: ResMut<CommandStates>) {
    let first_edit = document.scene().setup.events.first();
    states.require(Command::Fold, first_edit.is_some_and(|event| event.round <= playback.round()));
}
