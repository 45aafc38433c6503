//! The commands that begin to draw the selected agent's route, and that take it off its route.

use bevy::prelude::*;

use super::gesture::{Intent, RouteDraft};
use super::pointer::{ActiveGesture, canvas_id};
use crate::app::action::{Actions, CommandRules, CommandStates};
use crate::app::command::{Command, Tool};
use crate::app::playback::{Engine, Transport};
use crate::app::ui::access::{Focus, FocusControl};
use crate::app::viewing::Viewing;
use crate::network::radio::{Fleet, Route};
use crate::network::{AgentIndex, Edit};
use crate::scene::Selection;

pub fn plugin(app: &mut App) {
    app.add_observer(run_command).add_systems(CommandRules, state_rules);
}

fn selected_robot<'a>(viewing: &Viewing, engine: &'a Engine) -> Option<(&'a Fleet, AgentIndex)> {
    let Selection::Agent(name) = &viewing.selection else { return None };
    let fleet = engine.state.as_ref()?.fleet().filter(|_| !viewing.hides_truth())?;
    Some((fleet, fleet.agents().find(name)?))
}

fn run_command(
    command: On<Command>,
    viewing: Res<Viewing>,
    engine: Res<Engine>,
    mut active: ResMut<ActiveGesture>,
    mut tool: ResMut<Tool>,
    focus: Res<Focus>,
    mut actions: Actions,
) {
    if let Command::Use(_) = *command {
        active.route = None;
    }
    let Some(((fleet, agent), state)) = selected_robot(&viewing, &engine).zip(engine.state.as_ref()) else { return };
    let name = fleet.agents().name(agent).clone();
    match *command {
        Command::DrawRoute => {
            // The route begins where the agent is, so the agent must wait for it.
            actions.send(Transport::TakeOver);
            *tool = Tool::Select;
            active.route = Some(RouteDraft::new(name));
            if focus.is_by_keyboard {
                actions.send(FocusControl(canvas_id()));
            }
        }
        Command::StandStill => {
            let here = Route::standing_at(fleet.place_of(agent, state.round));
            actions.send(Intent::Edit(vec![Edit::SetRoute(name, here)]));
        }
        _ => {}
    }
}

fn state_rules(viewing: Res<Viewing>, engine: Res<Engine>, mut states: ResMut<CommandStates>) {
    let selected = selected_robot(&viewing, &engine);
    states.require(Command::DrawRoute, selected.is_some());
    let has_route = |(fleet, agent): (&Fleet, AgentIndex)| fleet.robots()[agent].patrol.route.length() > 0.0;
    states.require(Command::StandStill, selected.is_some_and(has_route));
}
