//! The ways from the canvas to its trials, and from one trial back to the canvas.

use std::sync::Arc;

use bevy::prelude::*;

use super::history::Experiments;
use super::requests::{ChartKind, OpenTrial, StudyAction};
use super::study_run::USUAL_EFFORT;
use super::worlds::worlds_showing;
use crate::app::action::Actions;
use crate::app::command::Command;
use crate::app::document::{LoadedScene, OpenDocument, OpenScene, SceneSource};
use crate::app::playback::Transport;
use crate::app::present::ScriptAction;
use crate::app::viewing::Viewing;
use crate::app::workspace::Workspace;
use crate::experiment::Study;
use crate::scene::Setup;

pub fn plugin(app: &mut App) {
    app.add_observer(pause_the_run).add_observer(try_other_luck).add_observer(open_trial);
}

fn pause_the_run(command: On<Command>, mut actions: Actions) {
    if *command == Command::Experiments {
        actions.send(Transport::Pause);
    }
}

fn try_other_luck(
    command: On<Command>,
    document: Res<OpenDocument>,
    viewing: Res<Viewing>,
    mut workspace: ResMut<Workspace>,
    mut actions: Actions,
) {
    if *command != Command::WasThatLuck {
        return;
    }
    let worlds = worlds_showing(document.scene(), viewing.shown_comparison());
    let study = match Study::of_worlds(&worlds, false, USUAL_EFFORT).and_then(|it| it.validate().map(|()| it)) {
        Ok(study) => study,
        Err(error) => return actions.tell(error.to_string()),
    };
    actions.send(Transport::TakeOver);
    actions.send(StudyAction::Start(Arc::new(study), ChartKind::Histogram));
    workspace.uncover_canvas();
    workspace.shows_experiments = true;
}

fn open_trial(
    request: On<OpenTrial>,
    experiments: Res<Experiments>,
    mut document: ResMut<OpenDocument>,
    mut workspace: ResMut<Workspace>,
    mut actions: Actions,
) {
    let OpenTrial { arm, trial } = &*request;
    let Some(arm) = experiments.shown_trials().and_then(|run| run.study.arms.get(*arm)) else { return };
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
