//! How the user has chosen to look at the scene: the selection, the colouring, and whether the truth is hidden.

use bevy::prelude::*;
use strum::VariantArray;

use super::camera::FitCamera;
use crate::app::action::{Actions, CommandRules, CommandStates};
use crate::app::command::{Command, Tool};
use crate::app::document::OpenDocument;
use crate::app::notices::Notices;
use crate::app::playback::Engine;
use crate::app::scene_state::InitSceneResource;
use crate::app::workspace::Workspace;
use crate::network::Network;
use crate::network::layout::Layout;
use crate::picture::{Disguise, MOST_IN_A_STRIP, Selection, View};
use crate::protocol::Name;
use crate::scene::{Colouring, Extra, Measure};
use crate::words::list;

pub fn plugin(app: &mut App) {
    app.init_scene_resource::<Viewing>()
        .init_scene_resource::<Tool>()
        .init_resource::<ShowsCritical>()
        .add_observer(select)
        .add_observer(set_panel)
        .add_observer(run_command)
        .add_observer(toggle_truth)
        .add_systems(CommandRules, state_rules);
}

#[derive(Resource, Default, Deref, DerefMut)]
pub struct Viewing(pub View);

impl Viewing {
    /// The selected agent, if it is legitimate, or else the one that hears most.
    pub fn legitimate_of_choice(&self, network: &Network) -> Option<Name> {
        let selected = self.selection.observer(network).filter(|&agent| network.is_legitimate(agent));
        let agent = selected.or_else(|| network.legitimate().max_by_key(|&agent| network.senders(agent).count()))?;
        Some(network.name(agent).clone())
    }
}

/// Whether the links are marked whose loss would break Assumption 1.
#[derive(Resource, Default)]
pub struct ShowsCritical(pub bool);

#[derive(Event)]
pub struct Select(pub Selection);

/// For presenter mode and videos.
#[derive(Event)]
pub struct SetPanel {
    pub panel: Extra,
    pub is_shown: bool,
}

fn select(selected: On<Select>, mut viewing: ResMut<Viewing>) {
    viewing.selection = selected.0.clone();
}

fn set_panel(request: On<SetPanel>, mut viewing: ResMut<Viewing>) {
    viewing.set_panel(request.panel, request.is_shown);
}

fn run_command(
    command: On<Command>,
    mut viewing: ResMut<Viewing>,
    mut tool: ResMut<Tool>,
    mut shows_critical: ResMut<ShowsCritical>,
    engine: Res<Engine>,
    mut actions: Actions,
) {
    let network = engine.state.as_ref().map(|state| state.network());
    match (*command, network) {
        (Command::Use(chosen), _) => *tool = chosen,
        (Command::ShowCritical, _) => shows_critical.0 = !shows_critical.0,
        (Command::ShowStrips, _) => {
            let is_shown = viewing.extras.contains(&Extra::Strips);
            viewing.set_panel(Extra::Strips, !is_shown);
        }
        (Command::CountWrong, _) if viewing.measure == Measure::Error => viewing.measure = Measure::WrongOpinions,
        (Command::CountWrong, _) => viewing.measure = Measure::Error,
        (Command::Colour(colouring), _) => {
            viewing.colouring = colouring;
            if let Some(network) = network {
                select_for_colouring(&mut viewing, network);
            }
        }
        (Command::NextAgent, Some(network)) => actions.send(select_along(&viewing, network, 1)),
        (Command::PreviousAgent, Some(network)) => actions.send(select_along(&viewing, network, network.len() - 1)),
        _ => {}
    }
}

/// Two of the colourings are about one agent, so they need one to be selected.
fn select_for_colouring(options: &mut View, network: &Network) {
    if options.colouring == Colouring::All || options.selection.observer(network).is_some() {
        return;
    }
    let liar = if options.colouring == Colouring::OfSelected { network.malicious().next() } else { None };
    let agent = liar.or_else(|| network.legitimate().next()).unwrap_or(0);
    options.selection = Selection::Agent(network.name(agent).clone());
}

fn select_along(options: &View, network: &Network, steps: usize) -> Select {
    let agent = options.selection.observer(network).map_or(0, |agent| (agent + steps) % network.len());
    Select(Selection::Agent(network.name(agent).clone()))
}

fn toggle_truth(
    command: On<Command>,
    mut viewing: ResMut<Viewing>,
    engine: Res<Engine>,
    document: Res<OpenDocument>,
    mut notices: ResMut<Notices>,
    mut workspace: ResMut<Workspace>,
    mut actions: Actions,
) {
    let (Command::HideTruth, Some(state)) = (*command, &engine.state) else { return };
    let network = state.network();
    // Any of these could name a liar.
    notices.clear();
    workspace.uncover_canvas();
    if let Some(disguise) = Disguise::of(&viewing, network, document.scene().setup.rules.seed) {
        actions.announce(liars_by_number(network, &disguise));
    }
    if let Some(knower) = viewing.only_known_to.take() {
        viewing.selection = Selection::Agent(knower);
        // The colours stay what they were, now beside the truth. A followed round has its own table for that.
        if viewing.following.is_none() {
            viewing.colouring = Colouring::BySelected;
        }
    } else {
        let followed = viewing.following.as_ref().map(|following| following.agent.clone());
        viewing.only_known_to = followed.or_else(|| viewing.legitimate_of_choice(network));
    }
    actions.send(FitCamera::AtOnce);
}

/// The class has made its guesses by the numbers, which vanish with the disguise.
fn liars_by_number(network: &Network, disguise: &Disguise) -> String {
    let mut numbers: Vec<&String> = network.malicious().map(|liar| &disguise.aliases[liar]).collect();
    numbers.sort_by_key(|number| (number.len(), *number));
    match numbers[..] {
        [] => "Nobody was lying.".into(),
        [only] => format!("The liar was shown as number {only}."),
        _ => format!("The liars were shown as numbers {}.", list(numbers, 20)),
    }
}

fn state_rules(
    viewing: Res<Viewing>,
    tool: Res<Tool>,
    shows_critical: Res<ShowsCritical>,
    engine: Res<Engine>,
    mut states: ResMut<CommandStates>,
) {
    let shows_truth = viewing.only_known_to.is_none();
    states.set_on(Command::Use(*tool), true);
    states.set_on(Command::Colour(viewing.colouring), true);
    states.set_on(Command::ShowCritical, shows_critical.0);
    states.set_on(Command::HideTruth, !shows_truth);
    states.set_on(Command::CountWrong, viewing.measure == Measure::WrongOpinions);
    states.set_on(Command::ShowStrips, viewing.extras.contains(&Extra::Strips));
    if engine.state.as_ref().is_some_and(|state| state.network().len() > MOST_IN_A_STRIP) {
        states.withhold(
            Command::ShowStrips,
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
