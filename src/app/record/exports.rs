//! Videos, pictures and tables from the window. Each is checked at once, and written in the background.

use std::path::{Path, PathBuf};

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{Button, Ui};

use crate::app::action::Actions;
use crate::app::command::Command;
use crate::app::dialog::OpenDialog;
use crate::app::document::OpenDocument;
use crate::app::experiments::{Experiments, StudyTable};
use crate::app::frame::{FrameSet, ProgressTicker, WindowFrame};
use crate::app::platform::{Job, Workers, paths};
use crate::app::playback::{Engine, Playback};
use crate::app::present::CurrentMoment;
use crate::app::settings::Settings;
use crate::app::viewing::Viewing;
use crate::app::{notices, page_program};
use crate::compose::Part;
use crate::error::{Error, Result, ensure};
use crate::exchange::{NetworkFormat, Tables, export_network, write_run};
use crate::files::Output;
use crate::picture::{Figure, ThemeName};
use crate::progress::Progress;
use crate::scene::CourseStart;
use crate::video::{
    Format, Handout, HandoutKind, InteractivePage, Medium, Size, Snapshot, Stretch, Video, VideoContent, Written,
};
use crate::view::ViewChange;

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

/// How a video is to be exported. The resource holds the choices in the video window's form.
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

/// What an exported picture shows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pictured {
    Frame(Part),
    /// The chart that Experiments is showing.
    Study,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Export {
    Video(VideoChoices),
    Handout(HandoutKind),
    /// The program for browsers, with the scene and the rest of its course inside.
    InteractivePage,
    /// A picture for a screen or a figure for print, with the ending of its file name.
    Picture(Pictured, Option<Figure>, &'static str),
    Network(&'static str),
    Opinions,
    Metrics,
    Estimates,
    /// A table of the study that Experiments is showing.
    StudyTable(StudyTable),
}

impl Export {
    pub fn is_of_study(&self) -> bool {
        matches!(self, Self::Picture(Pictured::Study, ..) | Self::StudyTable(_))
    }

    /// A file that exporting to `path` would replace.
    pub fn would_replace(&self, path: &Path) -> Option<PathBuf> {
        match self {
            Self::Video(_) => Video::would_replace(path),
            _ => paths::is_file(path).then(|| path.into()),
        }
    }

    /// Returns why this cannot be exported while the truth is hidden, if that is so.
    pub fn spoils_hidden_truth(&self) -> Option<&'static str> {
        match self {
            Self::Picture(Pictured::Frame(part), ..) => part.spoils_hidden_truth(),
            Self::Picture(Pictured::Study, ..) => Some("The chart would give the truth away."),
            Self::Network(_) | Self::Opinions | Self::Metrics | Self::Estimates | Self::StudyTable(_) => {
                Some("The data would give the truth away.")
            }
            Self::Video(_) | Self::Handout(_) | Self::InteractivePage => None,
        }
    }

    /// What follows the scene's name in the suggested file name.
    pub fn ending(&self) -> String {
        match self {
            Self::Video(VideoChoices { format: Format::Mp4, .. }) => ".mp4".into(),
            Self::Video(VideoChoices { format: Format::Gif, .. }) => ".gif".into(),
            Self::Video(_) => format!("-frames{}", std::path::MAIN_SEPARATOR),
            Self::Picture(_, Some(_), ending) => format!("-figure{ending}"),
            Self::Picture(Pictured::Frame(Part::Whole), None, ending) | Self::Network(ending) => (*ending).into(),
            Self::Picture(Pictured::Frame(part), None, ending) => format!("-{part:?}{ending}").to_lowercase(),
            Self::Picture(Pictured::Study, None, ending) => format!("-chart{ending}"),
            Self::Handout(HandoutKind::WithAnswers) => ".html".into(),
            Self::Handout(HandoutKind::WithNotes) => "-notes.html".into(),
            Self::Handout(HandoutKind::Questions) => "-questions.html".into(),
            Self::InteractivePage => "-interactive.html".into(),
            Self::Opinions => "-opinions.csv".into(),
            Self::Metrics => "-metrics.csv".into(),
            Self::Estimates => "-estimates.csv".into(),
            Self::StudyTable(table) => format!("-{table:?}.csv").to_lowercase(),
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
    viewing: Res<'w, Viewing>,
    now: CurrentMoment<'w>,
    experiments: Res<'w, Experiments>,
    settings: Res<'w, Settings>,
}

impl Exporter<'_> {
    /// Replaces what is at `path`, so only the safeguard's approval leads here. Only an interactive page calls
    /// `as_saved`, for the scene as its file would have it.
    pub fn start(&mut self, export: Export, path: &Path, as_saved: impl FnOnce() -> CourseStart) -> Result<()> {
        ensure(self.exporting.job.is_none(), || "Another export is still running.")?;
        if let Some(reason) = export.spoils_hidden_truth().filter(|_| self.viewing.hides_truth()) {
            return Err(Error::new(reason));
        }
        let job = match export {
            Export::Video(choices) => self.video(choices, path)?,
            Export::Picture(of, figure, _) => self.picture(of, figure, path)?,
            Export::Handout(kind) => self.handout(kind, path)?,
            Export::InteractivePage => self.page(as_saved(), path)?,
            Export::Network(_) => self.network(path)?,
            Export::Opinions => {
                self.rounds(Tables { opinions: Some(Output::create(path)?), ..Tables::default() }, path)
            }
            Export::Estimates => {
                self.rounds(Tables { estimates: Some(Output::create(path)?), ..Tables::default() }, path)
            }
            Export::Metrics => self.rounds(Tables { metrics: Some(Output::create(path)?), ..Tables::default() }, path),
            Export::StudyTable(table) => self.study_table(table, path)?,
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
        let content = if scene.script.is_empty() || choices.skips_script {
            // A ranking is true of one round only.
            let view = self.viewing.for_playing(&scene).with([ViewChange::Ranking(None)]);
            VideoContent::Run { view: Box::new(view), rounds: None, speed: None }
        } else {
            VideoContent::Script { speed: None, beside: None }
        };
        Ok(self
            .spawn(async move |progress| video.prepare(&scene, content, progress)?.render(choices.stretch, progress)))
    }

    fn handout(&self, kind: HandoutKind, path: &Path) -> Result<ExportJob> {
        let handout = Handout::plan(path, kind, self.settings.site_for_links(), ThemeName::Light.theme())?;
        let scene = self.document.scene().clone();
        ensure(!scene.script.is_empty(), || "This scene has no pages yet.")?;
        Ok(self.spawn(async move |progress| handout.render(&scene, progress).await))
    }

    fn page(&self, start: CourseStart, path: &Path) -> Result<ExportJob> {
        let page = InteractivePage::plan(path)?;
        let chosen = self.settings.page_program.clone();
        Ok(self.spawn(async move |progress| page.write(page_program::load(chosen).await?, start, progress).await))
    }

    fn picture(&mut self, of: Pictured, figure: Option<Figure>, path: &Path) -> Result<ExportJob> {
        let on_screen = Medium::Screen(Size::new(1920, 1080), self.settings.theme.theme());
        let snapshot = Snapshot::plan(path, figure.map_or(on_screen, Medium::Print))?;
        Ok(match of {
            Pictured::Frame(part) => {
                let moment = self.now.at_rest();
                self.spawn(async move |_| snapshot.render(moment, part).await)
            }
            Pictured::Study => {
                let study = self.experiments.copy_of_shown()?;
                self.spawn(async move |_| {
                    let chart = study.chart(snapshot.theme()).await;
                    snapshot.render_chart(chart).await
                })
            }
        })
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

    fn study_table(&self, table: StudyTable, path: &Path) -> Result<ExportJob> {
        let study = self.experiments.copy_of_shown()?;
        let output = Output::create(path)?;
        let written = wrote(path);
        Ok(self.spawn(async move |_| {
            output.fill(study.csv(table).await)?;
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
        // The export has ended while the question was open.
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

/// Lists the exports that are meant for a class.
pub fn class_items(ui: &mut Ui, has_pages: bool, actions: &mut Actions) {
    let help = "One file that runs this scene, or its whole course, in a browser, with no server";
    if ui.button("Interactive page…").on_hover_text(help).clicked() {
        actions.send(AskToExport(Export::InteractivePage));
    }
    ui.separator();
    for (label, kind) in [
        ("Handout with the answers…", HandoutKind::WithAnswers),
        ("Handout without the answers…", HandoutKind::Questions),
        ("Handout with answers and notes…", HandoutKind::WithNotes),
    ] {
        if ui.add_enabled(has_pages, Button::new(label)).clicked() {
            actions.send(AskToExport(Export::Handout(kind)));
        }
    }
}

/// Shows, among the notices, the progress of the running export.
pub fn show_progress(InMut(ui): InMut<Ui>, exporting: Res<Exporting>, settings: Res<Settings>) {
    let Some(job) = &exporting.job else { return };
    let task = if exporting.then_quits { "Exporting, and then quitting" } else { "Exporting" };
    if notices::progress_line(ui, settings.theme.theme(), task, job.progress.fraction()) {
        job.progress.cancel();
    }
}
