//! A study that runs in the background, with its trials as they come in.

use std::sync::{Arc, Mutex, PoisonError};

use bevy::prelude::*;

use crate::app::action::Actions;
use crate::app::command::Command;
use crate::app::document::{LoadedScene, OpenDocument, OpenScene, SceneSource};
use crate::app::frame::{FrameSet, ProgressTicker, WindowFrame};
use crate::app::platform::{Job, Workers};
use crate::app::playback::Transport;
use crate::app::present::ScriptAction;
use crate::app::workspace::Workspace;
use crate::error::Result;
use crate::experiment::{Study, Trial};
use crate::scene::{Scene, Setup};

/// How many seeds answer "Was that luck?", unless the user asks for another number.
pub(super) const USUAL_TRIALS: u32 = 1000;

pub fn plugin(app: &mut App) {
    app.init_resource::<Experiment>()
        .add_observer(pause_the_run)
        .add_observer(apply)
        .add_observer(try_other_luck)
        .add_observer(open_trial)
        .add_systems(WindowFrame, (collect_trials.in_set(FrameSet::Collect), show_progress.in_set(FrameSet::Finish)));
}

/// The latest study. It outlives the scene, since opening one of its trials replaces that.
#[derive(Resource, Default)]
pub struct Experiment(pub Option<StudyRun>);

impl Experiment {
    /// Returns the words to name a file of this arm's trials by. Returns none if they are trials of the `open` scene as
    /// it is, and so are named after that.
    pub fn name_of_trials(&self, arm: usize, open: &Scene) -> Option<String> {
        let study = &self.0.as_ref()?.study;
        let label = &study.arms.get(arm)?.label_on_screen;
        if label != Study::THIS_SCENE {
            let title = study.scene.as_ref().map_or("", |scene| &scene.title);
            return Some(format!("{title} {label}").trim().into());
        }
        study.outdated_scene(open).map(|studied| format!("earlier {}", studied.title))
    }
}

pub struct StudyRun {
    /// This number tells the study apart from earlier ones.
    pub number: u64,
    pub study: Arc<Study>,
    /// The trials of each thing that the study compares (each arm), in the order in which the trials ended.
    pub trials: Vec<Vec<Trial>>,
    /// None once it has ended. Dropping it cancels the study.
    pub job: Option<Job<Result<()>>>,
    /// The trials that have ended since the last frame, each with its arm.
    arrivals: Arc<Mutex<Vec<(usize, Trial)>>>,
}

impl StudyRun {
    fn start(number: u64, study: Arc<Study>, workers: &Workers) -> Self {
        let arrivals = Arc::<Mutex<Vec<_>>>::default();
        let job = {
            let study = study.clone();
            let arrivals = arrivals.clone();
            workers.spawn("The experiment", async move |progress| {
                progress.expect(study.trials());
                let hand_in = |arm, trial: &Trial| {
                    arrivals.lock().unwrap_or_else(PoisonError::into_inner).push((arm, trial.clone()));
                };
                Workers::with_a_core_to_spare(async || study.run(progress, hand_in).await).await?;
                Ok(())
            })
        };
        Self { number, trials: vec![Vec::new(); study.arms.len()], study, job: Some(job), arrivals }
    }
}

#[derive(Event)]
pub enum StudyAction {
    Start(Arc<Study>),
    /// The trials so far stay.
    Cancel,
}

/// Puts the very run of a trial on the canvas.
#[derive(Event)]
pub struct OpenTrial {
    pub arm: usize,
    pub trial: Trial,
}

fn pause_the_run(command: On<Command>, mut actions: Actions) {
    if *command == Command::Experiments {
        actions.send(Transport::Pause);
    }
}

fn try_other_luck(
    command: On<Command>,
    document: Res<OpenDocument>,
    mut workspace: ResMut<Workspace>,
    mut actions: Actions,
) {
    if *command != Command::WasThatLuck {
        return;
    }
    let study = Study::of_scene(document.scene(), USUAL_TRIALS);
    if let Err(error) = study.validate() {
        return actions.tell(error.to_string());
    }
    actions.send(Transport::TakeOver);
    actions.send(StudyAction::Start(Arc::new(study)));
    workspace.uncover_canvas();
    workspace.shows_experiments = true;
}

fn apply(
    action: On<StudyAction>,
    mut experiment: ResMut<Experiment>,
    workers: Res<Workers>,
    mut studies_started: Local<u64>,
) {
    match (&*action, &mut experiment.0) {
        (StudyAction::Start(study), latest) => {
            *studies_started += 1;
            *latest = Some(StudyRun::start(*studies_started, study.clone(), &workers));
        }
        (StudyAction::Cancel, Some(run)) => run.job = None,
        (StudyAction::Cancel, None) => {}
    }
}

fn collect_trials(mut experiment: ResMut<Experiment>, mut actions: Actions) {
    let Some(run) = &mut experiment.0 else { return };
    // The job is checked before the trials are collected, so that none is left behind when the job is seen to end.
    let outcome = Job::finished(&mut run.job);
    for (arm, trial) in run.arrivals.lock().unwrap_or_else(PoisonError::into_inner).drain(..) {
        run.trials[arm].push(trial);
    }
    if let Some(Err(error)) = outcome {
        actions.report(&error);
        experiment.0.take_if(|run| run.trials.iter().all(Vec::is_empty));
    }
}

fn show_progress(experiment: Res<Experiment>, mut ticker: ProgressTicker) {
    if experiment.0.as_ref().is_some_and(|run| run.job.is_some()) {
        ticker.tick();
    }
}

fn open_trial(
    request: On<OpenTrial>,
    experiment: Res<Experiment>,
    mut document: ResMut<OpenDocument>,
    mut workspace: ResMut<Workspace>,
    mut actions: Actions,
) {
    let OpenTrial { arm, trial } = &*request;
    let Some(arm) = experiment.0.as_ref().and_then(|run| run.study.arms.get(*arm)) else { return };
    let mut scene = match arm.batch.scene(trial.seed) {
        Ok(scene) => scene,
        Err(error) => return actions.report(&error),
    };
    let mut reseeded = Setup::clone(&document.scene().setup);
    reseeded.rules.seed = trial.seed;
    if scene.setup != reseeded {
        scene.title = format!("{}, trial {}", scene.title, trial.index + 1);
        return actions.send(OpenScene(LoadedScene::new(scene, SceneSource::Nowhere)));
    }
    // Only the luck differs, so the scene stays open, and undo brings its own seed back.
    document.try_change(&mut actions, &format!("Open trial {}", trial.index + 1), |open| {
        open.setup = reseeded;
        Ok(())
    });
    workspace.shows_experiments = false;
    actions.send(ScriptAction::End);
    actions.send(Transport::Rewind);
    actions.send(Transport::Play);
}
