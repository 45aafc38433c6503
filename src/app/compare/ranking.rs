//! Finds the edits that would matter most, in the background, and shows them until the run is changed.

use std::sync::Arc;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use crate::app::action::{Actions, CommandRules, CommandStates};
use crate::app::command::Command;
use crate::app::document::OpenDocument;
use crate::app::frame::{FrameSet, ProgressTicker, WindowFrame};
use crate::app::platform::{Job, Workers};
use crate::app::playback::{Engine, Playback, Transport};
use crate::app::scene_state::InitSceneResource;
use crate::app::viewing::Viewing;
use crate::error::Result;
use crate::experiment::Ranking;
use crate::scene::{Ranked, Scene};
use crate::view::ViewChange;
use crate::words::grouped;

/// Every seed replays all rounds up to the ranked one, so that may lie at most this far beyond the last edit.
const LONGEST_LEAD: u32 = 200;

pub fn plugin(app: &mut App) {
    app.init_scene_resource::<RankingJob>()
        .add_observer(toggle)
        .add_observer(start)
        .add_systems(CommandRules, state_rules)
        .add_systems(
            WindowFrame,
            (collect.in_set(FrameSet::Compare).before(super::split::drive_other_world), tick.in_set(FrameSet::Finish)),
        );
}

#[derive(Resource, Default)]
pub struct RankingJob(Option<RunningSearch>);

struct RunningSearch {
    ranked: Ranked,
    scene: Arc<Scene>,
    job: Option<Job<Result<Ranking>>>,
}

impl RankingJob {
    /// What is looked for, and how far that has come.
    pub fn progress(&self) -> Option<(Ranked, f32)> {
        let search = self.0.as_ref()?;
        Some((search.ranked, search.job.as_ref()?.progress.fraction()))
    }

    /// The ranking that is shown or under way.
    pub fn wanted(&self, viewing: &Viewing) -> Option<Ranked> {
        self.0.as_ref().map(|search| search.ranked).or(viewing.shown_ranking().map(|ranking| ranking.ranked))
    }
}

/// Begins to look for the edits that would matter most in this round.
#[derive(Event)]
pub struct StartRanking {
    pub ranked: Ranked,
    pub round: u32,
}

#[derive(SystemParam)]
struct PresentRun<'w> {
    document: Res<'w, OpenDocument>,
    playback: Res<'w, Playback>,
    engine: Res<'w, Engine>,
}

impl PresentRun<'_> {
    /// The playhead's round, or else that of the last edit, with the reason.
    fn round_to_rank(&self) -> (u32, Option<&'static str>) {
        let now = self.playback.round();
        let rounds = self.document.scene().setup.active_events().map(|event| event.round);
        let last_edit = rounds.take_while(|&round| round <= now).last().unwrap_or(0);
        if now > last_edit && self.engine.history.get(now).is_some_and(|metrics| metrics.wrong == 0) {
            (last_edit, Some("Nothing is wrong by now"))
        } else if now > last_edit + LONGEST_LEAD {
            (last_edit, Some("The run has gone on for long"))
        } else {
            (now, None)
        }
    }
}

fn toggle(
    command: On<Command>,
    mut ranking: ResMut<RankingJob>,
    viewing: Res<Viewing>,
    run: PresentRun,
    mut actions: Actions,
) {
    let Command::Rank(ranked) = *command else { return };
    let was_on = ranking.wanted(&viewing) == Some(ranked);
    ranking.0 = None;
    actions.send(ViewChange::Ranking(None));
    if was_on {
        return;
    }
    actions.send(ViewChange::Follow(None));
    actions.send(Transport::TakeOver);
    let (round, reason) = run.round_to_rank();
    if let Some(reason) = reason {
        actions.send(Transport::Rewind);
        actions.send(Transport::Seek(round));
        actions.tell(format!("{reason}, so this goes back to round {}.", grouped(round)));
    }
    actions.send(StartRanking { ranked, round });
}

fn start(
    request: On<StartRanking>,
    mut ranking: ResMut<RankingJob>,
    document: Res<OpenDocument>,
    workers: Res<Workers>,
) {
    let StartRanking { ranked, round } = *request;
    let scene = document.scene().clone();
    let setup = scene.setup.clone();
    let job = workers.spawn("The ranking", async move |progress| {
        Workers::with_a_core_to_spare(async || Ranking::of(&setup, round, ranked, progress).await).await
    });
    ranking.0 = Some(RunningSearch { ranked, scene, job: Some(job) });
}

fn state_rules(ranking: Res<RankingJob>, viewing: Res<Viewing>, mut states: ResMut<CommandStates>) {
    for ranked in [Ranked::Links, Ranked::Cuts] {
        states.set_on(Command::Rank(ranked), ranking.wanted(&viewing) == Some(ranked));
        states.require(Command::Rank(ranked), !viewing.hides_truth());
    }
}

fn collect(mut ranking: ResMut<RankingJob>, document: Res<OpenDocument>, mut actions: Actions) {
    ranking.0.take_if(|search| !search.scene.has_same_run(document.scene()));
    let Some(search) = &mut ranking.0 else { return };
    match Job::finished(&mut search.job) {
        Some(Ok(found)) => actions.send(ViewChange::Ranking(Some(Arc::new(found)))),
        Some(Err(error)) => actions.report(&error),
        None => {}
    }
    ranking.0.take_if(|search| search.job.is_none());
}

fn tick(ranking: Res<RankingJob>, mut ticker: ProgressTicker) {
    if ranking.0.is_some() {
        ticker.tick();
    }
}
