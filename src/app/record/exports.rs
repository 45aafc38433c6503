//! Videos, pictures and tables from the window. Each is checked at once, and written in the background.

use std::path::{Path, PathBuf};

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};

use crate::app::action::Actions;
use crate::app::canvas::{CanvasCamera, Viewing};
use crate::app::command::Command;
use crate::app::current_frame::CurrentFrame;
use crate::app::dialog::OpenDialog;
use crate::app::document::OpenDocument;
use crate::app::experiments::Experiment;
use crate::app::frame::{FrameSet, ProgressTicker, WindowFrame};
use crate::app::notices;
use crate::app::platform::{Job, Workers, paths};
use crate::app::playback::{Engine, Ghost, Playback};
use crate::app::present::ScriptPlayer;
use crate::app::settings::Settings;
use crate::error::{Error, Result, ensure};
use crate::exchange::{NetworkFormat, Tables, export_network, write_run};
use crate::experiment::trials_csv;
use crate::files::Output;
use crate::picture::{CameraTween, ThemeName};
use crate::progress::Progress;
use crate::show::{Part, Show};
use crate::video::{Format, Handout, Size, Snapshot, Stretch, Video, Written};

pub fn plugin(app: &mut App) {
    app.init_resource::<Exporting>()
        .add_observer(quit_after_export)
        .add_systems(WindowFrame, (collect_export.in_set(FrameSet::Collect), tick.in_set(FrameSet::Finish)));
}

/// `open_and_save` observes it, asks where to, and has the safeguard start the export.
#[derive(Event)]
pub struct AskToExport(pub Export);

#[derive(Event)]
pub struct QuitAfterExport;

/// The export that is running. It outlives the scene.
#[derive(Resource, Default)]
pub struct Exporting {
    pub job: Option<ExportJob>,
    then_quits: bool,
}

/// As a resource, those of the video window's form.
#[derive(Resource, Clone, Copy, Debug, PartialEq)]
pub struct VideoChoices {
    pub format: Format,
    pub size: Size,
    pub fps: u32,
    pub theme: ThemeName,
    /// Plays the run, even where the scene has a script.
    pub skips_script: bool,
    pub stretch: Stretch,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Export {
    Video(VideoChoices),
    Handout {
        has_answers: bool,
    },
    /// With the file's ending.
    Picture(Part, &'static str),
    Network(&'static str),
    Opinions,
    Metrics,
    Estimates,
    /// Of this arm of the experiment.
    Trials(usize),
}

impl Export {
    /// A file that exporting to `path` would replace.
    pub fn would_replace(&self, path: &Path) -> Option<PathBuf> {
        match self {
            Self::Video(_) => Video::would_replace(path),
            _ => paths::is_file(path).then(|| path.into()),
        }
    }

    /// What follows the scene's name in the suggested file name.
    pub fn ending(&self) -> String {
        match self {
            Self::Video(VideoChoices { format: Format::Mp4, .. }) => ".mp4".into(),
            Self::Video(VideoChoices { format: Format::Gif, .. }) => ".gif".into(),
            Self::Video(_) => format!("-frames{}", std::path::MAIN_SEPARATOR),
            Self::Picture(Part::Whole, ending) | Self::Network(ending) => (*ending).into(),
            Self::Picture(part, ending) => format!("-{part:?}{ending}").to_lowercase(),
            Self::Handout { has_answers: true } => ".html".into(),
            Self::Handout { has_answers: false } => "-questions.html".into(),
            Self::Opinions => "-opinions.csv".into(),
            Self::Metrics => "-metrics.csv".into(),
            Self::Estimates => "-estimates.csv".into(),
            Self::Trials(_) => "-trials.csv".into(),
        }
    }
}

type ExportJob = Job<Result<Written>>;

/// What the exports are made of.
#[derive(SystemParam)]
pub struct Exporter<'w> {
    exporting: ResMut<'w, Exporting>,
    workers: Res<'w, Workers>,
    document: Res<'w, OpenDocument>,
    playback: Res<'w, Playback>,
    engine: Res<'w, Engine>,
    ghost: Res<'w, Ghost>,
    frame: Option<Res<'w, CurrentFrame>>,
    viewing: Res<'w, Viewing>,
    camera: Res<'w, CanvasCamera>,
    player: Res<'w, ScriptPlayer>,
    experiment: Res<'w, Experiment>,
    settings: Res<'w, Settings>,
}

impl Exporter<'_> {
    /// Replaces what is at `path`, so only the safeguard's approval leads here.
    pub fn start(&mut self, export: Export, path: &Path) -> Result<()> {
        ensure(self.exporting.job.is_none(), || "Another export is still running.")?;
        let job = match export {
            Export::Video(choices) => self.video(choices, path)?,
            Export::Picture(part, _) => self.picture(part, path)?,
            Export::Handout { has_answers } => self.handout(has_answers, path)?,
            Export::Network(_) => self.network(path)?,
            Export::Opinions => {
                self.rounds(Tables { opinions: Some(Output::create(path)?), ..Tables::default() }, path)
            }
            Export::Estimates => {
                self.rounds(Tables { estimates: Some(Output::create(path)?), ..Tables::default() }, path)
            }
            Export::Metrics => self.rounds(Tables { metrics: Some(Output::create(path)?), ..Tables::default() }, path),
            Export::Trials(arm) => self.trials(arm, path)?,
        };
        self.exporting.job = Some(job);
        Ok(())
    }

    fn spawn(&self, work: impl AsyncFnOnce(&Progress) -> Result<Written> + Send + 'static) -> ExportJob {
        self.workers.spawn("The export", work)
    }

    fn video(&self, choices: VideoChoices, path: &Path) -> Result<ExportJob> {
        let video = Video::plan(path, Some(choices.size), Some(choices.fps), choices.theme.theme())?;
        let scene = self.document.scene().clone();
        let beside = self.viewing.shown_comparison().cloned();
        let method = self.viewing.method;
        Ok(self.spawn(async move |progress| {
            let show = if scene.script.is_empty() || choices.skips_script {
                let mut show = Show::plain(&scene, beside.as_ref(), None, None, progress)?;
                for cue in &mut show.cues {
                    cue.stage.view.method = method;
                }
                show
            } else {
                Show::of_script(&scene, None, progress).await?
            };
            let mut written = video.render(&show, choices.stretch, progress)?;
            written.summary = [&[written.summary][..], &video.notices, &show.notices].concat().join(" ");
            Ok(written)
        }))
    }

    fn handout(&self, has_answers: bool, path: &Path) -> Result<ExportJob> {
        let handout = Handout::plan(path, has_answers, ThemeName::Light.theme())?;
        let scene = self.document.scene().clone();
        ensure(!scene.script.is_empty(), || "This scene has no pages yet.")?;
        Ok(self.spawn(async move |progress| {
            let show = Show::of_script(&scene, None, progress).await?;
            handout.render(&scene.title, &show, progress).await
        }))
    }

    fn picture(&self, part: Part, path: &Path) -> Result<ExportJob> {
        let snapshot = Snapshot::plan(path, Size::new(1920, 1080))?;
        let scene = self.document.scene().clone();
        let round = self.playback.round();
        let options = self.viewing.0.clone();
        let camera = CameraTween::still(self.camera.to);
        let caption = self.player.caption().unwrap_or("").into();
        let is_lesson = self.player.is_teaching();
        let hides_endings = self.frame.as_ref().is_some_and(|frame| frame.secrets.hides_endings);
        let ghost = self.ghost.0.as_ref().map(|earlier| earlier.scene.clone());
        // An open script keeps the future to itself.
        let plot_end = self.player.playing.is_none().then_some(self.playback.span);
        let theme = self.settings.theme.theme();
        Ok(self.spawn(async move |_| {
            let mut show = Show::still(&scene, round).await?;
            show.is_lesson = is_lesson;
            show.plot_end = plot_end;
            show.hides_endings = hides_endings;
            let stage = &mut show.cues[0].stage;
            stage.view = options;
            stage.caption = caption;
            stage.camera = camera;
            stage.ghost = ghost;
            snapshot.render(&show, part, theme).await
        }))
    }

    fn network(&self, path: &Path) -> Result<ExportJob> {
        let format = NetworkFormat::of(path)?;
        let output = Output::create(path)?;
        let state = self.engine.state.clone().ok_or_else(|| Error::new("The first round is still being computed."))?;
        let scene = self.document.scene().clone();
        let written = wrote(path);
        Ok(self.spawn(async move |_| {
            output.fill(export_network(format, &state, &scene.placement))?;
            Ok(written)
        }))
    }

    fn rounds(&self, tables: Tables, path: &Path) -> ExportJob {
        let scene = self.document.scene().clone();
        let round = self.playback.round();
        let mut written = wrote(path);
        written.summary += &format!(" It has rounds 0 to {round}.");
        self.spawn(async move |progress| {
            write_run(&scene.setup, round, tables, progress).await?;
            Ok(written)
        })
    }

    fn trials(&self, arm: usize, path: &Path) -> Result<ExportJob> {
        let mut trials = self.experiment.0.as_ref().and_then(|run| run.trials.get(arm)).cloned().unwrap_or_default();
        trials.sort_by_key(|trial| trial.index);
        let output = Output::create(path)?;
        let written = wrote(path);
        Ok(self.spawn(async move |_| {
            output.fill(trials_csv(&trials)?)?;
            Ok(written)
        }))
    }
}

fn wrote(path: &Path) -> Written {
    Written { summary: format!("Wrote {}.", path.display()), warnings: Vec::new() }
}

fn quit_after_export(_: On<QuitAfterExport>, mut exporting: ResMut<Exporting>, mut actions: Actions) {
    if exporting.job.is_some() {
        exporting.then_quits = true;
    } else {
        // It has ended while the question was open.
        actions.run(Command::Quit);
    }
}

fn collect_export(mut exporting: ResMut<Exporting>, dialog: Res<OpenDialog>, mut actions: Actions) {
    let was_cancelled = exporting.job.as_ref().is_some_and(|job| job.progress.is_cancelled());
    // After a failure or a warning the window stays, so that it can be read.
    match Job::finished(&mut exporting.job) {
        Some(Ok(written)) if !written.warnings.is_empty() => {
            actions.warn(format!("{} {}", written.summary, written.warnings.join(" ")));
        }
        Some(Ok(_)) if exporting.then_quits && !dialog.is_open() => actions.run(Command::Quit),
        Some(Ok(written)) => actions.tell(written.summary),
        Some(Err(_)) | None if was_cancelled && exporting.job.is_none() => {
            actions.tell("The export was cancelled. No file was changed.")
        }
        Some(Err(error)) => actions.report(&error),
        None => {}
    }
    if exporting.job.is_none() {
        exporting.then_quits = false;
    }
}

fn tick(exporting: Res<Exporting>, mut ticker: ProgressTicker) {
    if exporting.job.is_some() {
        ticker.tick();
    }
}

pub fn handout_menu(ui: &mut Ui, actions: &mut Actions) {
    ui.menu_button("Export a handout", |ui| {
        for (label, has_answers) in [("With the answers…", true), ("Without the answers…", false)] {
            if ui.button(label).clicked() {
                actions.send(AskToExport(Export::Handout { has_answers }));
            }
        }
    });
}

/// Among the notices.
pub fn show_progress(InMut(ui): InMut<Ui>, exporting: Res<Exporting>, settings: Res<Settings>) {
    let Some(job) = &exporting.job else { return };
    let theme = settings.theme.theme();
    notices::line(ui, theme, theme.control_hovered, |ui| {
        ui.label(if exporting.then_quits { "Exporting, and then quitting" } else { "Exporting" });
        ui.add(egui::ProgressBar::new(job.progress.fraction()).desired_width(180.0).show_percentage());
        if ui.button("Cancel").clicked() {
            job.progress.cancel();
        }
    });
}
