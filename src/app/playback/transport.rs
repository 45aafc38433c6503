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
    /// `Step` and `Back` each move by one round, and pause as [`Self::TakeOver`] does.
    Step,
    Back,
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
        Transport::Step => {
            playback.step();
            actions.send(PlayheadTaken);
        }
        Transport::Back => {
            actions.send(Transport::TakeOver);
            actions.send(Transport::Seek(playback.round().saturating_sub(1)));
        }
        Transport::Rewind => playback.rewind(),
        Transport::SetSpeed(speed) => playback.set_speed(speed),
    }
}

/// Step and Back are observed in `follow`, and Play and the page keys in `present`, since those have the first say.
fn run_command(command: On<Command>, mut playback: ResMut<Playback>, mut actions: Actions) {
    let speed = playback.speed.min(2.0 * Playback::FASTEST);
    match *command {
        Command::Faster => return playback.set_speed(speed * 2.0),
        Command::Slower => return playback.set_speed(speed / 2.0),
        Command::Restart => playback.rewind(),
        Command::End => {
            let round = playback.span;
            playback.pause();
            playback.seek(round);
        }
        _ => return,
    }
    actions.send(PlayheadTaken);
}
