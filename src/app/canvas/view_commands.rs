//! The commands that change the selection, the colouring and the marks, or hide the truth.

use bevy::prelude::*;
use strum::VariantArray;

use super::camera::FitCamera;
use super::topic::Select;
use crate::app::action::{Actions, CommandRules, CommandStates};
use crate::app::command::{Command, Tool};
use crate::app::document::OpenDocument;
use crate::app::notices::Notices;
use crate::app::playback::Engine;
use crate::app::scene_state::InitSceneResource;
use crate::app::settings::Settings;
use crate::app::viewing::Viewing;
use crate::app::workspace::Workspace;
use crate::network::Network;
use crate::network::layout::Layout;
use crate::picture::{Disguise, MOST_IN_A_STRIP};
use crate::scene::{Colouring, Extra, Measure};
use crate::view::{Selection, View, ViewChange};
use crate::words::list;

pub fn plugin(app: &mut App) {
    app.init_scene_resource::<Tool>()
        .add_observer(run_command)
        .add_observer(toggle_truth)
        .add_systems(CommandRules, state_rules);
}

fn run_command(
    command: On<Command>,
    viewing: Res<Viewing>,
    mut tool: ResMut<Tool>,
    engine: Res<Engine>,
    mut settings: ResMut<Settings>,
    mut actions: Actions,
) {
    let network = engine.state.as_ref().map(|state| state.network());
    match (*command, network) {
        (Command::Use(chosen), _) => *tool = chosen,
        (Command::Toggle(extra), _) => {
            let is_wanted = !viewing.extras.contains(&extra);
            if extra == Extra::Milestones {
                settings.plots_milestones = is_wanted;
            }
            actions.send(ViewChange::switch(extra, is_wanted));
        }
        (Command::PlotError, _) => {
            settings.plots_error = viewing.measure != Measure::Error;
            actions.send(ViewChange::Show(Extra::Plot));
            actions.send(ViewChange::PlotOf(if settings.plots_error {
                Measure::Error
            } else {
                Measure::WrongOpinions
            }));
        }
        (Command::Colour(colouring), _) => {
            let topic = viewing.topic_if_coloured_by(colouring);
            if topic != viewing.topic() {
                actions.send(ViewChange::KeepTopic(Selection::Nothing));
            }
            actions.send(ViewChange::ColourBy(colouring));
            if let Some(selection) = network.and_then(|network| selection_for(colouring, topic, network)) {
                actions.change_view(ViewChange::turn_to(selection));
            }
        }
        (Command::NextAgent, Some(network)) => actions.send(select_along(&viewing, network, 1)),
        (Command::PreviousAgent, Some(network)) => actions.send(select_along(&viewing, network, network.len() - 1)),
        _ => {}
    }
}

/// Two of the colourings are about one agent. If the topic names none, this returns one to select.
fn selection_for(colouring: Colouring, topic: &Selection, network: &Network) -> Option<Selection> {
    if colouring == Colouring::All || topic.observer(network).is_some() {
        return None;
    }
    let liar = if colouring == Colouring::OfSelected { network.malicious().next() } else { None };
    let agent = liar.or_else(|| network.legitimate().next()).unwrap_or(0);
    Some(Selection::Agent(network.name(agent).clone()))
}

fn select_along(view: &View, network: &Network, steps: usize) -> Select {
    let agent = view.selection.observer(network).map_or(0, |agent| (agent + steps) % network.len());
    Select(Selection::Agent(network.name(agent).clone()))
}

fn toggle_truth(
    command: On<Command>,
    viewing: Res<Viewing>,
    engine: Res<Engine>,
    document: Res<OpenDocument>,
    mut notices: ResMut<Notices>,
    mut workspace: ResMut<Workspace>,
    mut actions: Actions,
) {
    let (Command::HideTruth, Some(state)) = (*command, &engine.state) else { return };
    let network = state.network();
    // Any notice could name a liar.
    notices.clear();
    workspace.uncover_canvas();
    if let Some(disguise) = Disguise::of(&viewing, network, document.scene().setup.rules.seed) {
        actions.announce(liars_by_number(network, &disguise));
    }
    if let Some(agent) = &viewing.only_known_to {
        actions.send(ViewChange::OnlyKnownTo(None));
        actions.change_view(ViewChange::turn_to(Selection::Agent(agent.clone())));
        // The agents stay coloured by this agent's opinions, which can now be compared with the truth. A followed round
        // shows that in its own table.
        if viewing.following.is_none() {
            actions.send(ViewChange::ColourBy(Colouring::BySelected));
        }
    } else {
        let followed = viewing.following.as_ref().map(|following| following.agent.clone());
        actions.send(ViewChange::OnlyKnownTo(followed.or_else(|| viewing.legitimate_of_choice(network))));
    }
    actions.send(FitCamera::AtOnce);
}

/// Returns a sentence that tells which numbers the liars had while the truth was hidden. A class has made its guesses
/// by those numbers, which vanish when the truth shows.
fn liars_by_number(network: &Network, disguise: &Disguise) -> String {
    let mut numbers: Vec<&String> = network.malicious().map(|liar| &disguise.aliases[liar]).collect();
    numbers.sort_by_key(|number| (number.len(), *number));
    match numbers[..] {
        [] => "Nobody was lying.".into(),
        [only] => format!("The liar was shown as number {only}."),
        _ => format!("The liars were shown as numbers {}.", list(numbers, 20)),
    }
}

fn state_rules(viewing: Res<Viewing>, tool: Res<Tool>, engine: Res<Engine>, mut states: ResMut<CommandStates>) {
    let shows_truth = !viewing.hides_truth();
    states.set_on(Command::Use(*tool), true);
    states.set_on(Command::Colour(viewing.colouring), true);
    states.set_on(Command::HideTruth, !shows_truth);
    states.set_on(Command::PlotError, viewing.measure == Measure::Error);
    for &extra in &viewing.extras {
        states.set_on(Command::Toggle(extra), true);
    }
    if engine.state.as_ref().is_some_and(|state| state.network().len() > MOST_IN_A_STRIP) {
        states.withhold(
            Command::Toggle(Extra::Strips),
            Some("This network has too many agents for strips. The matrix shows its opinions."),
        );
    }

    let tools: Vec<Command> = Tool::VARIANTS.iter().copied().map(Command::Use).collect();
    let colourings = [Colouring::All, Colouring::BySelected, Colouring::OfSelected].map(Command::Colour);
    let layouts = [Layout::Ring, Layout::Force].map(Command::Arrange);
    let others = [Command::Repair, Command::Experiments, Command::InjectLiar];
    for command in [&tools[..], &colourings, &layouts, &others].concat() {
        states.require(command, shows_truth);
    }
}
