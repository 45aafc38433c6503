//! Videos, pictures and tables from the window. Each is checked at once, and written on another thread.

use std::path::{Path, PathBuf};

use super::safeguard::Pending;
use super::{Job, Studio};
use crate::error::{Error, Result, ensure};
use crate::exchange::{NetworkFormat, Tables, export_network, write_run};
use crate::experiment::trials_csv;
use crate::files::Output;
use crate::picture::ThemeName;
use crate::progress::Progress;
use crate::show::{Part, Show};
use crate::video::{Format, Size, Snapshot, Video, Written};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct VideoChoices {
    pub format: Format,
    pub size: Size,
    pub fps: u32,
    pub theme: ThemeName,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Export {
    Video(VideoChoices),
    /// With the file's ending.
    Picture(Part, &'static str),
    Network(&'static str),
    Opinions,
    Metrics,
    /// Of this arm of the experiment.
    Trials(usize),
}

impl Export {
    /// A file that exporting to `path` would replace.
    pub fn would_replace(&self, path: &Path) -> Option<PathBuf> {
        match self {
            Self::Video(_) => Video::would_replace(path),
            _ => path.is_file().then(|| path.into()),
        }
    }

    /// What follows the scene's name in the suggested file name.
    pub fn ending(&self) -> String {
        match self {
            Self::Video(VideoChoices { format: Format::Mp4, .. }) => ".mp4".into(),
            Self::Video(VideoChoices { format: Format::Gif, .. }) => ".gif".into(),
            Self::Video(_) => format!("-frames{}", std::path::MAIN_SEPARATOR),
            Self::Picture(_, ending) | Self::Network(ending) => (*ending).into(),
            Self::Opinions => "-opinions.csv".into(),
            Self::Metrics => "-metrics.csv".into(),
            Self::Trials(_) => "-trials.csv".into(),
        }
    }
}

type Work = Box<dyn FnOnce(&Progress) -> Result<Written> + Send>;

impl Studio {
    /// For the safeguard alone, which has asked about the file that is there.
    pub(super) fn start_export(&mut self, export: Export, path: &Path) -> Result<()> {
        ensure(self.exporting.is_none(), || "Another export is still running.")?;
        ensure(!self.is_own_file(path), || "That is the scene's own file. Choose another name.")?;
        let (scene, round, theme) = (self.scene().clone(), self.playback.round(), self.settings.theme.theme());
        let mut wrote = Written { summary: format!("Wrote {}.", path.display()), warnings: Vec::new() };
        let work: Work = match export {
            Export::Video(choices) => {
                let video = Video::plan(path, Some(choices.size), Some(choices.fps), choices.theme.theme())?;
                Box::new(move |progress| {
                    let show = if scene.script.is_empty() {
                        Show::plain(&scene, None, None, progress)
                    } else {
                        Show::of_script(&scene, None, progress)
                    }?;
                    let mut written = video.render(&show, progress)?;
                    written.summary = [&[written.summary][..], &video.notices, &show.notices].concat().join(" ");
                    Ok(written)
                })
            }
            Export::Picture(part, _) => {
                let (snapshot, options) = (Snapshot::plan(path, Size::new(1920, 1080))?, self.options.clone());
                let (area, caption) = (self.camera.to, self.caption().unwrap_or("").into());
                let is_lesson = self.is_in_lesson();
                Box::new(move |_| {
                    let mut show = Show::still(&scene, round)?;
                    show.is_lesson = is_lesson;
                    let stage = &mut show.cues[0].stage;
                    (stage.options, stage.caption, stage.camera) =
                        (options, caption, crate::picture::CameraTween::still(area));
                    snapshot.render(&show, part, theme)
                })
            }
            Export::Network(_) => {
                let (format, output) = (NetworkFormat::of(path)?, Output::create(path)?);
                let state =
                    self.engine.state.clone().ok_or_else(|| Error::new("The first round is still being computed."))?;
                Box::new(move |_| output.fill(export_network(format, &state, &scene.placement)).map(|()| wrote))
            }
            Export::Opinions | Export::Metrics => {
                let output = Some(Output::create(path)?);
                let tables = if export == Export::Opinions {
                    Tables { opinions: output, metrics: None }
                } else {
                    Tables { opinions: None, metrics: output }
                };
                Box::new(move |progress| {
                    write_run(&scene.setup, round, tables, progress)?;
                    wrote.summary += &format!(" It has rounds 0 to {round}.");
                    Ok(wrote)
                })
            }
            Export::Trials(arm) => {
                let mut trials = self.lab.as_ref().and_then(|lab| lab.trials.get(arm)).cloned().unwrap_or_default();
                trials.sort_by_key(|trial| trial.index);
                let output = Output::create(path)?;
                Box::new(move |_| output.fill(trials_csv(&trials)?).map(|()| wrote))
            }
        };
        self.exporting = Some(self.workers.spawn("The export", work));
        Ok(())
    }

    pub(super) fn collect_export(&mut self) {
        let was_cancelled = self.exporting.as_ref().is_some_and(|job| job.progress.is_cancelled());
        match Job::finished(&mut self.exporting) {
            Some(Ok(written)) if !written.warnings.is_empty() => {
                self.warn(format!("{} {}", written.summary, written.warnings.join(" ")));
            }
            Some(Ok(_)) if self.quits_after_export && self.dialog.is_none() => self.attempt(Pending::Quit),
            Some(Ok(written)) => self.tell(written.summary),
            Some(Err(_)) if was_cancelled => self.tell("The export was cancelled. No file was changed."),
            Some(Err(error)) => self.report(&error),
            None => {}
        }
        // After a failure or a warning the window stays, so that it can be read.
        self.quits_after_export &= self.exporting.is_some();
    }
}
