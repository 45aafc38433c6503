//! What the forms and the commands do to the network. Edits go into the playhead's round.

use std::fmt::Display;
use std::mem::discriminant;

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
use crate::network::radio::Field;
use crate::network::{self, Agent, Edit, Network, Observers, Recipe};
use crate::protocol::{Attack, Role};
use crate::scene::{Rules, Scene, Setup};
use crate::view::{Selection, ViewChange};
use crate::words::list;

pub fn plugin(app: &mut App) {
    app.add_observer(apply).add_observer(run_command).add_systems(CommandRules, state_rules);
}

#[derive(Event)]
pub enum EditNetwork {
    Make(Vec<Edit>),
    /// Sets a role or a range. A second such edit of one agent in one round replaces the first, as while it is tuned.
    Tune(Edit),
    Inject {
        liars: usize,
        attack: Attack,
        observers: Observers,
    },
    /// Replaces the network, and keeps the rules that do not speak of particular agents.
    Generate(Recipe),
    GenerateField(Field),
}

fn apply(request: On<EditNetwork>, mut document: ResMut<OpenDocument>, playback: Res<Playback>, mut actions: Actions) {
    let round = playback.round();
    match &*request {
        EditNetwork::Make(edits) => {
            document.try_edits(&mut actions, round, edits);
        }
        EditNetwork::Tune(edit) => {
            let what = if edit.robot_name().is_some() { "range" } else { "attack" };
            let step = format!("Change the {what} of {}", list(edit.mentions(), 1));
            document.try_adjust(&mut actions, &step, |scene| tune(&mut scene.setup, round, edit));
        }
        EditNetwork::Inject { liars, attack, observers } => {
            let setup = &document.scene().setup;
            match injection(setup, round, *liars, attack, observers) {
                Ok(edits) => actions.send(EditNetwork::Make(edits)),
                Err(error) => actions.tell(error.to_string()),
            }
        }
        EditNetwork::Generate(recipe) => {
            generate(&mut document, recipe, |seed| Scene::generate(recipe, seed), &mut actions)
        }
        EditNetwork::GenerateField(field) => {
            generate(&mut document, field, |seed| Scene::generate_field(field, seed), &mut actions)
        }
    }
}

fn tune(setup: &mut Setup, round: u32, edit: &Edit) -> Result<()> {
    let events_so_far = setup.events.partition_point(|event| event.round <= round);
    if let Some(last) = setup.events[..events_so_far].last()
        && last.round == round
        && discriminant(&last.edit) == discriminant(edit)
        && last.edit.mentions() == edit.mentions()
    {
        setup.remove_events(events_so_far - 1..events_so_far);
    }
    Ok(setup.add_edits(round, std::slice::from_ref(edit))?)
}

/// Returns the edits that inject liars. In a radio world, everybody hears them unless `observers` says that nobody does.
fn injection(setup: &Setup, round: u32, count: usize, attack: &Attack, observers: &Observers) -> Result<Vec<Edit>> {
    let network = with_all_names_taken(setup, round);
    let Some(fleet) = setup.fleet_at(round) else {
        return network::inject(&network, count, attack, observers, setup.rules.seed);
    };
    let nobody = Observers::Chosen(Vec::new());
    let arrivals = network::inject(&network, count, attack, &nobody, setup.rules.seed)?;
    let liars: Vec<Agent> = arrivals.iter().filter_map(Edit::newcomer).cloned().collect();
    Ok(if *observers == nobody {
        fleet.adding_out_of_hearing(&liars)
    } else {
        fleet.adding_within_hearing(&liars, round)
    })
}

/// The round's network, with a stand-in for each agent of another round, so that its name is not given out again.
fn with_all_names_taken(setup: &Setup, round: u32) -> Network {
    let mut network = Network::clone(&setup.drawn_network_at(round));
    for agent in setup.start.agents().chain(setup.events.iter().filter_map(|event| event.edit.newcomer())) {
        // Adding fails for those who are there already, and they need no stand-in.
        let _ = network.apply(&Edit::AddAgent(Agent::new(agent.name.clone(), Role::Malicious(Attack::Invert))));
    }
    network
}

fn generate(
    document: &mut OpenDocument,
    name: impl Display,
    from_seed: impl FnOnce(u64) -> Result<Scene>,
    actions: &mut Actions,
) {
    let is_generated = document.try_change(actions, &format!("Generate {name}"), |scene| {
        let mut generated = from_seed(scene.setup.rules.seed)?;
        generated.setup.rules = Rules { radio: generated.setup.rules.radio, ..scene.setup.rules.for_another_network() };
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
            let network = document.scene().setup.drawn_network_at(playback.round());
            let observer = viewing.selection.observer(&network).filter(|&agent| network.is_legitimate(agent));
            let observers = Observers::Chosen(Vec::from_iter(observer.map(|agent| network.name(agent).clone())));
            actions.send(EditNetwork::Inject { liars: 1, attack: Attack::Invert, observers });
        }
        Command::Repair => {
            let Some(state) = &engine.state else { return };
            let Some(links) = analysis.repair_of(document.scene(), state) else { return };
            let names = links.iter().map(|&link| state.network().link_names(link));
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
