//! One frame of the window, and the order of its work.

use bevy::ecs::schedule::{LogLevel, ScheduleBuildSettings, ScheduleLabel, SingleThreadedExecutor};
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui;

use super::platform::{Clock, Workers};

/// Runs once in each pass of egui, with a display or without.
#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub struct WindowFrame;

#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub enum FrameSet {
    /// Fonts, colours and sizes.
    Prepare,
    /// Keys and dropped files become actions.
    Keys,
    /// Gestures on the canvas become actions.
    Pointer,
    /// A file that has been read is opened. That may replace the scene, and with it the work that is collected next.
    Load,
    /// Work that has ended in the background hands in its results.
    Collect,
    /// A script that is playing moves on.
    Script,
    /// The playhead moves on, and the engine follows it.
    Play,
    /// The world beside the present one goes to the same round, and a ranking that is done is shown.
    Compare,
    /// The recorder samples the state, and the [`CurrentFrame`](super::current_frame::CurrentFrame) is made of it.
    View,
    /// The panels read the view, and send actions.
    Draw,
    /// Unsaved work is kept, and whatever still moves asks for another frame.
    Finish,
}

#[derive(Resource, Default, Deref)]
pub struct Egui(egui::Context);

pub fn plugin(app: &mut App) {
    use FrameSet::*;
    let mut schedule = Schedule::new(WindowFrame);
    // The system's dialogs expect the main thread, and the systems are too short to gain from others.
    schedule.set_executor(SingleThreadedExecutor::new());
    schedule.set_build_settings(ScheduleBuildSettings { ambiguity_detection: LogLevel::Error, ..default() });
    schedule.configure_sets((Prepare, Keys, Pointer, Load, Collect, Script, Play, Compare, View, Draw, Finish).chain());
    app.add_schedule(schedule).init_resource::<Egui>();
}

pub fn run(world: &mut World, context: &egui::Context) {
    world.resource_mut::<Egui>().0 = context.clone();
    world.resource_mut::<Clock>().advance_to(context.input(|input| input.time));
    world.run_schedule(WindowFrame);
}

/// Wakes the window often enough to show progress. Asking egui would redraw without pause, and starve the work.
#[derive(SystemParam)]
pub struct ProgressTicker<'w, 's> {
    clock: Res<'w, Clock>,
    workers: Res<'w, Workers>,
    next_tick: Local<'s, f64>,
}

impl ProgressTicker<'_, '_> {
    pub fn tick(&mut self) {
        const SECONDS: f64 = 0.1;
        if self.clock.now >= *self.next_tick {
            *self.next_tick = self.clock.now + 0.5 * SECONDS;
            self.workers.wake_after(SECONDS);
        }
    }
}
