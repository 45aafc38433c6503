//! Runs that are kept with the scene.
//!
//! Pinning and naming are no undo steps, so that an edit can be undone to be compared with its pinned run. Unpinning
//! is.

use std::sync::Arc;

use bevy::prelude::*;

use crate::app::action::{Actions, CommandRules, CommandStates};
use crate::app::command::Command;
use crate::app::document::OpenDocument;
use crate::scene::{MOST_PINNED, MOST_PINNED_IN_A_SCENE, PinnedRun, Scene};
use crate::view::ViewChange;
use crate::words::short;

pub fn plugin(app: &mut App) {
    app.add_observer(pin).add_observer(change_pin).add_systems(CommandRules, state_rules);
}

#[derive(Event)]
pub struct ChangePin {
    pub index: usize,
    pub change: PinChange,
}

pub enum PinChange {
    Rename(String),
    /// Puts the pinned run's setup and places back into the scene.
    Return,
    Unpin,
}

/// Changes the pinned runs in every state that undo and redo lead to, without making an undo step.
fn amend_pins(document: &mut OpenDocument, change: impl Fn(&mut Vec<PinnedRun>)) {
    document.amend(|scene| {
        let mut scene = Scene::clone(scene);
        change(&mut scene.pinned_runs);
        Some(scene)
    });
    document.set_saved(false);
}

fn pin(command: On<Command>, mut document: ResMut<OpenDocument>, mut actions: Actions) {
    if *command != Command::Pin {
        return;
    }
    let scene = document.scene().clone();
    let is_free = |name: &String| !document.holds(|state| state.pinned_runs.iter().any(|run| run.name == *name));
    let name = (1..).map(|number| format!("Run {number}")).find(is_free).unwrap_or_default();
    let new = PinnedRun { name, world: Arc::new(scene.world()) };
    amend_pins(&mut document, |runs| {
        if runs.len() < MOST_PINNED_IN_A_SCENE {
            runs.push(new.clone());
        }
    });
    // A script that is playing may show pinned runs of its own, which would hide the new one.
    actions.change_view([ViewChange::Ghost(None), ViewChange::PinnedRuns(None)]);
}

fn state_rules(document: Res<OpenDocument>, mut states: ResMut<CommandStates>) {
    if document.scene().pinned_runs.len() >= MOST_PINNED {
        states.withhold(Command::Pin, Some("There is no room for another pinned run. Unpin one under Compare."));
    }
}

fn change_pin(request: On<ChangePin>, mut document: ResMut<OpenDocument>, mut actions: Actions) {
    let Some(run) = document.scene().pinned_runs.get(request.index).cloned() else { return };
    match &request.change {
        PinChange::Rename(name) => amend_pins(&mut document, |runs| {
            // Renaming an agent has given the states before it another copy of the run.
            let same = runs.iter().position(|other| Arc::ptr_eq(&other.world, &run.world));
            if let Some(index) = same.or_else(|| runs.iter().position(|other| other.name == run.name)) {
                runs[index].name.clone_from(name);
            }
        }),
        PinChange::Return => {
            document.try_change(&mut actions, &format!("Return to {}", short(&run.name)), |scene| {
                scene.keep_network_for_script();
                scene.setup = run.world.setup.clone();
                scene.placement = run.world.placement.clone();
                scene.placement.place_newcomers(&scene.setup);
                Ok(())
            });
        }
        PinChange::Unpin => {
            document.try_change(&mut actions, &format!("Unpin {}", short(&run.name)), |scene| {
                scene.pinned_runs.remove(request.index);
                Ok(())
            });
        }
    }
}
