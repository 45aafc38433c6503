//! Videos, pictures and tables from the window. Each is checked at once, and written on another thread.

use std::path::Path;

use super::{Job, Studio};
use crate::error::{Error, Result, ensure};
use crate::exchange::{NetworkFormat, Tables, export_network, write_run};
use crate::experiment::trials_csv;
use crate::files::Output;
use crate::picture::ThemeName;
use crate::progress::Progress;
use crate::show::{Part, Show};
use crate::video::{Format, Size, Snapshot, Video};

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

type Work = Box<dyn FnOnce(&Progress) -> Result<String> + Send>;

impl Studio {
    pub(super) fn export(&mut self, export: Export, path: &Path) -> Result<()> {
        ensure(self.exporting.is_none(), || "Another export is still running.")?;
        ensure(self.path != std::path::absolute(path).ok(), || "That is the scene's own file. Choose another name.")?;
        let (scene, round, theme) = (self.scene().clone(), self.playback.round(), self.settings.theme.theme());
        let wrote = format!("Wrote {}.", path.display());
        let work: Work = match export {
            Export::Video(choices) => {
                let video = Video::plan(path, Some(choices.size), Some(choices.fps), choices.theme.theme())?;
                Box::new(move |progress| {
                    let show = if scene.script.is_empty() {
                        Show::plain(&scene, None, None, progress)
                    } else {
                        Show::of_script(&scene, None, progress)
                    }?;
                    Ok([&[video.render(&show, progress)?][..], &video.notices, &show.notices].concat().join(" "))
                })
            }
            Export::Picture(part, _) => {
                let (snapshot, look) = (Snapshot::plan(path, Size::new(1920, 1080))?, self.look.clone());
                let (area, caption) = (self.camera.to, self.caption().unwrap_or("").into());
                let is_lesson = self.is_in_lesson();
                Box::new(move |_| {
                    let mut show = Show::still(&scene, round)?;
                    show.is_lesson = is_lesson;
                    let stage = &mut show.cues[0].stage;
                    (stage.look, stage.caption, stage.camera) = (look, caption, crate::picture::Glide::still(area));
                    snapshot.render(&show, part, theme).map(|()| wrote)
                })
            }
            Export::Network(_) => {
                let (format, output) = (NetworkFormat::of(path)?, Output::create(path)?);
                let moment =
                    self.engine.moment.clone().ok_or_else(|| Error::new("The first round is still being computed."))?;
                Box::new(move |_| output.fill(export_network(format, &moment, &scene.placement)).map(|()| wrote))
            }
            Export::Opinions | Export::Metrics => {
                let output = Some(Output::create(path)?);
                let tables = if export == Export::Opinions {
                    Tables { opinions: output, metrics: None }
                } else {
                    Tables { opinions: None, metrics: output }
                };
                Box::new(move |progress| {
                    write_run(&scene.setup, round, tables, progress)
                        .map(|_| format!("{wrote} It has rounds 0 to {round}."))
                })
            }
            Export::Trials(arm) => {
                let mut trials = self.lab.as_ref().and_then(|lab| lab.trials.get(arm)).cloned().unwrap_or_default();
                trials.sort_by_key(|trial| trial.index);
                let output = Output::create(path)?;
                Box::new(move |_| output.fill(trials_csv(&trials)?).map(|()| wrote))
            }
        };
        self.exporting = Some(self.workers.spawn(work));
        Ok(())
    }

    pub(super) fn collect_export(&mut self) {
        let was_cancelled = self.exporting.as_ref().is_some_and(|job| job.progress.is_cancelled());
        match Job::finished(&mut self.exporting) {
            Some(Ok(message)) => self.tell(message),
            Some(Err(_)) if was_cancelled => self.tell("The export was cancelled. No file was changed."),
            Some(Err(error)) => self.report(&error),
            None => {}
        }
    }
}
