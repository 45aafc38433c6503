//! Composes the [`CurrentFrame`], from the results that the window's workers have so far.

use std::sync::Arc;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use crate::app::analysis_cache::Analysis;
use crate::app::compare::{HandProposal, Projections, WorldBeside};
use crate::app::current_frame::CurrentFrame;
use crate::app::frame::{FrameSet, WindowFrame};
use crate::app::playback::{Engine, Playback};
use crate::app::present::{CurrentMoment, ScriptPlayer};
use crate::app::settings::Settings;
use crate::compose::{Moment, Proposal, Question, Results, Side, compose};
use crate::pausable::AtOnce;
use crate::scene::{Comparison, Scene};
use crate::simulation::{History, Projection, RoundState};

pub fn plugin(app: &mut App) {
    app.add_systems(WindowFrame, compose_frame.in_set(FrameSet::View));
}

/// The window's results, which never make a frame wait. The engines follow the playhead by themselves, and the
/// projections follow the plot, so the rounds that are asked for are ignored here. `compose_frame` asks for the round
/// that the engines have reached.
#[derive(SystemParam)]
struct ResultsSoFar<'w> {
    engine: Res<'w, Engine>,
    beside: Res<'w, WorldBeside>,
    projections: Projections<'w>,
    analysis: Analysis<'w>,
}

impl ResultsSoFar<'_> {
    fn state(&self) -> Option<&Arc<RoundState>> {
        self.beside.present_state().or(self.engine.state.as_ref())
    }
}

impl Results for ResultsSoFar<'_> {
    async fn present_run(&mut self, _: &Moment) -> Option<(Arc<RoundState>, History)> {
        Some((self.state()?.clone(), self.engine.history.clone()))
    }

    async fn world_beside(&mut self, _: &Comparison, _: u32) -> Option<(Comparison, Arc<RoundState>)> {
        self.beside.other_state()
    }

    async fn projection(&mut self, world: &Arc<Scene>, proposal: Option<&Proposal>, _: u32) -> Projection {
        self.projections.of(world, proposal)
    }

    async fn curve(&mut self, world: &Arc<Scene>, _: u32) -> History {
        self.projections.of(world, None).history
    }

    async fn ghost_curve(&mut self, world: &Arc<Scene>, _: u32) -> History {
        self.projections.ghost_curve(world)
    }

    async fn answer<Q: Question>(&mut self, side: Side, question: Q) -> Option<Arc<Q::Answer>> {
        self.analysis.answer(side, question)
    }
}

fn compose_frame(
    mut now: CurrentMoment,
    mut hand: HandProposal,
    mut results: ResultsSoFar,
    playback: Res<Playback>,
    player: Res<ScriptPlayer>,
    settings: Res<Settings>,
    mut commands: Commands,
) {
    let round = results.state().map_or(0, |state| state.round);
    let moment = Moment { proposal: hand.take(), ..now.in_motion(round) };
    match compose(moment, settings.theme.theme(), &mut results).at_once() {
        Some(composed) => {
            let is_playing = playback.is_playing || playback.is_playing_phases || player.is_running();
            commands.insert_resource(CurrentFrame { composed, theme_name: settings.theme, is_playing });
        }
        None => commands.remove_resource::<CurrentFrame>(),
    }
}
