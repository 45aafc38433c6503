//! The commands that make videos and pictures.

use super::arguments::{Record, Round, Snapshot};
use super::simulate::warn_past_data;
use super::terminal::{notice, with_progress};
use crate::error::Result;
use crate::scene::Step;
use crate::show::Show;
use crate::video::{self, Video, Written};

pub fn record(arguments: &Record) -> Result<String> {
    let rounds = arguments.rounds.map(Round::checked).transpose()?;
    if let Some(speed) = arguments.speed {
        Step::Speed(speed).validate()?;
    }
    let video = Video::plan(&arguments.output, arguments.size, arguments.fps, arguments.theme.theme())?;
    let scene = arguments.replay.load(&[Some(&arguments.output)])?;
    with_progress("frames", |progress| {
        let show = match rounds {
            None if !scene.script.is_empty() => Show::of_script(&scene, arguments.speed, progress)?,
            _ => Show::plain(&scene, rounds, arguments.speed, progress)?,
        };
        if rounds.is_some() && !scene.script.is_empty() {
            notice("With --rounds, the scene's script is left out.");
        }
        for text in video.notices.iter().chain(&show.notices) {
            notice(text);
        }
        warn_past_data(&scene, show.last_round());
        video.render(&show, progress).map(announce)
    })
}

pub fn snapshot(arguments: &Snapshot) -> Result<String> {
    let round = arguments.round.checked()?;
    let scene = arguments.replay.load(&[Some(&arguments.output)])?;
    let snapshot = video::Snapshot::plan(&arguments.output, arguments.size)?;
    warn_past_data(&scene, round);
    snapshot.render(&Show::still(&scene, round)?, arguments.part, arguments.theme.theme()).map(announce)
}

/// Prints the warnings, and returns what goes to standard output.
fn announce(written: Written) -> String {
    for warning in &written.warnings {
        notice(warning);
    }
    written.summary + "\n"
}
