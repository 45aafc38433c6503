//! Agreeing on a value: the switch, its settings, and the method that the canvas shows.

pub mod panel;

use std::sync::Arc;

use bevy::prelude::*;

use super::action::{Actions, CommandRules, CommandStates};
use super::canvas::ValueTyped;
use super::command::Command;
use super::document::OpenDocument;
use crate::app::viewing::Viewing;
use crate::error::Result;
use crate::protocol::Name;
use crate::scene::Agreement;
use crate::view::ViewChange;
use crate::words::short;

pub fn plugin(app: &mut App) {
    app.add_observer(switch).add_observer(set).add_observer(set_typed).add_systems(CommandRules, state_rules);
}

#[derive(Event, Clone)]
enum Setting {
    Reading(Name, f64),
    Claim(f64),
    Start(u32),
    Trim(u32),
}

fn switch(command: On<Command>, mut document: ResMut<OpenDocument>, mut actions: Actions) {
    if *command != Command::Agree {
        return;
    }
    let was_on = document.scene().setup.rules.agreement.is_some();
    document.try_change(&mut actions, if was_on { "Stop agreeing on a value" } else { "Agree on a value" }, |scene| {
        scene.setup.rules.agreement = (!was_on).then(Arc::default);
        Ok(())
    });
    actions.send(ViewChange::Follow(None));
    // No opinion has changed, so the curve of the run before the change (the ghost) would lie right under the present
    // one.
    actions.send(ViewChange::Ghost(None));
}

fn state_rules(document: Res<OpenDocument>, viewing: Res<Viewing>, mut states: ResMut<CommandStates>) {
    states.set_on(Command::Agree, document.scene().setup.rules.agreement.is_some());
    states.require(Command::Agree, !viewing.hides_truth());
}

/// Returns the name of the undo step that changes an agent's reading, or the liars' claim if `agent` is none.
fn value_step(agent: Option<&Name>) -> String {
    agent.map_or("Change the claim".into(), |name| format!("Change the reading of {}", short(name)))
}

fn adjust(
    document: &mut OpenDocument,
    actions: &mut Actions,
    step: &str,
    change: impl FnOnce(&mut Agreement) -> Result<()>,
) {
    document.try_adjust(actions, step, |scene| {
        let Some(agreement) = scene.setup.rules.agreement.as_mut().map(Arc::make_mut) else { return Ok(()) };
        change(agreement)?;
        agreement.validate()
    });
}

fn set(setting: On<Setting>, mut document: ResMut<OpenDocument>, mut actions: Actions) {
    let step = match &*setting {
        Setting::Reading(name, _) => value_step(Some(name)),
        Setting::Claim(_) => value_step(None),
        Setting::Start(_) => "Change when agreeing starts".into(),
        Setting::Trim(_) => "Change the trim".into(),
    };
    adjust(&mut document, &mut actions, &step, |agreement| {
        match setting.event().clone() {
            Setting::Reading(name, reading) => drop(agreement.readings.insert(name, reading)),
            Setting::Claim(claim) => agreement.claim = claim,
            Setting::Start(start) => agreement.start = start,
            Setting::Trim(trim) => agreement.trim = trim,
        }
        Ok(())
    });
}

fn set_typed(typed: On<ValueTyped>, mut document: ResMut<OpenDocument>, mut actions: Actions) {
    let agent = typed.reading_of.as_ref();
    adjust(&mut document, &mut actions, &value_step(agent), |agreement| agreement.set_typed(agent, &typed.text));
}
