//! How panels, keys and features ask for a change: they send an action, and the feature that owns the state observes
//! it.
//!
//! Actions take effect in the order of sending, each with all that it sends in turn before the next. Those of a panel
//! or an observer do so when it returns, and so after its own writes; those of another system, before the next
//! `FrameSet`.

use bevy::ecs::schedule::{ScheduleLabel, SingleThreadedExecutor};
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::command::{Clicker, Command};
use super::frame::Egui;

pub fn plugin(app: &mut App) {
    let mut rules = Schedule::new(CommandRules);
    rules.set_executor(SingleThreadedExecutor::new());
    app.add_schedule(rules).init_resource::<CommandStates>();
}

/// Any event that needs no target.
pub trait Action: for<'a> Event<Trigger<'a>: Default> {}

impl<E: for<'a> Event<Trigger<'a>: Default>> Action for E {}

#[derive(SystemParam)]
pub struct Actions<'w, 's> {
    queue: Commands<'w, 's>,
    /// Buttons read this to show whether their command can be run.
    pub states: Res<'w, CommandStates>,
}

impl Actions<'_, '_> {
    pub fn send(&mut self, action: impl Action) {
        self.queue.queue(move |world: &mut World| send_now(world, action));
    }

    /// Sends the command, unless `CommandStates` forbids it by the time that its turn comes.
    pub fn run(&mut self, command: Command) {
        self.queue.queue(move |world: &mut World| run_now(world, command));
    }
}

/// Sends an action that takes effect at once. This is for code that holds the whole `World`.
pub fn send_now(world: &mut World, action: impl Action) {
    world.trigger(action);
    world.flush();
    // The window sleeps between inputs, and what was drawn before this action is out of date.
    world.resource::<Egui>().request_repaint();
}

pub fn run_now(world: &mut World, command: Command) {
    apply_command_rules(world);
    let states = world.resource::<CommandStates>();
    let command = states.meant_by(command);
    if let Some(reason) = states.withheld(command) {
        send_now(world, CommandWithheld(reason));
    } else if states.can(command) {
        send_now(world, command);
    }
}

/// The user has asked for a command that is withheld. This holds the reason to tell them.
#[derive(Event)]
pub struct CommandWithheld(pub &'static str);

/// Esc, while the pointer holds something: the drag ends, and changes nothing.
#[derive(Event)]
pub struct CancelDrag;

/// Each feature adds a system that writes its rules into [`CommandStates`]. Their order does not matter.
#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub struct CommandRules;

pub fn apply_command_rules(world: &mut World) {
    *world.resource_mut::<CommandStates>() = CommandStates::default();
    world.run_schedule(CommandRules);
}

/// How each command stands. One that no rule names can be run, and is not switched on.
#[derive(Resource, Default)]
pub struct CommandStates {
    disabled: Vec<Command>,
    withheld: Vec<(Command, &'static str)>,
    switched_on: Vec<Command>,
    /// Each command that runs another in its place, with that other.
    stand_ins: Vec<(Command, Command)>,
    /// This is set in presenter mode, where the keys of a presenter's remote control override the usual shortcuts.
    pub clicker: Option<Clicker>,
}

impl CommandStates {
    pub fn require(&mut self, command: Command, condition: bool) {
        if !condition {
            self.disabled.push(command);
        }
    }

    /// Like [`Self::require`], but whoever asks for the command is told why not.
    pub fn withhold(&mut self, command: Command, reason: Option<&'static str>) {
        if let Some(reason) = reason {
            self.withheld.push((command, reason));
        }
    }

    pub fn set_on(&mut self, command: Command, is_on: bool) {
        if is_on {
            self.switched_on.push(command);
        }
    }

    /// Lets `command` run `stand_in` for now, whatever the rules say of `command` itself.
    pub fn replace(&mut self, command: Command, stand_in: Command) {
        self.stand_ins.push((command, stand_in));
    }

    pub fn meant_by(&self, command: Command) -> Command {
        self.stand_ins.iter().find(|(other, _)| *other == command).map_or(command, |&(_, stand_in)| stand_in)
    }

    pub fn can(&self, command: Command) -> bool {
        !self.disabled.contains(&self.meant_by(command)) && self.withheld(command).is_none()
    }

    pub fn withheld(&self, command: Command) -> Option<&'static str> {
        self.withheld.iter().find(|(other, _)| *other == self.meant_by(command)).map(|&(_, reason)| reason)
    }

    pub fn is_on(&self, command: Command) -> bool {
        self.switched_on.contains(&command)
    }
}
