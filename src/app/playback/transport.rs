//! The ways to move the playhead.

use bevy::prelude::*;

use super::playhead::Playback;
use crate::app::action::Actions;
use crate::app::command::Command;

pub fn plugin(app: &mut App) {
    app.add_observer(apply).add_observer(run_command);
}

#[derive(Event, Clone, Copy)]
pub enum Transport {
    Play,
    Pause,
    /// Pauses at the user's wish, which holds a script too.
    TakeOver,
    Seek(u32),
    /// Goes to round 0, and lets the plot shrink.
    Rewind,
    /// In rounds a second.
    SetSpeed(f64),
}

/// The user moves the playhead, so a script that is playing must hold.
#[derive(Event)]
pub struct PlayheadTaken;

fn apply(transport: On<Transport>, mut playback: ResMut<Playback>, mut actions: Actions) {
    match *transport {
        Transport::Play => playback.is_playing = true,
        Transport::Pause => playback.pause(),
        Transport::TakeOver => {
            playback.pause();
            actions.send(PlayheadTaken);
        }
        Transport::Seek(round) => playback.seek(round),
        Transport::Rewind => playback.rewind(),
        Transport::SetSpeed(speed) => playback.set_speed(speed),
    }
}

/// Play and the page keys are observed in `present`, since a script has the first say in them.
fn run_command(command: On<Command>, mut playback: ResMut<Playback>, mut actions: Actions) {
    let speed = playback.speed.min(2.0 * Playback::FASTEST);
    match *command {
        Command::Faster => return playback.set_speed(speed * 2.0),
        Command::Slower => return playback.set_speed(speed / 2.0),
        Command::Step => playback.step(),
        Command::Restart => playback.rewind(),
        Command::Back => {
            let round = playback.round().saturating_sub(1);
            playback.pause();
            playback.seek(round);
        }
        Command::End => {
            let round = playback.span;
            playback.pause();
            playback.seek(round);
        }
        _ => return,
    }
    actions.send(PlayheadTaken);
}
