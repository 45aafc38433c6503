//! Makes the [`CurrentFrame`] of the features' state.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use crate::app::analysis_cache::Analysis;
use crate::app::canvas::Viewing;
use crate::app::compare::{Comparisons, WorldBeside};
use crate::app::current_frame::CurrentFrame;
use crate::app::document::OpenDocument;
use crate::app::follow::PhaseClock;
use crate::app::frame::{FrameSet, WindowFrame};
use crate::app::platform::Clock;
use crate::app::playback::{Engine, Playback};
use crate::app::present::{ScriptPlayer, secrets};
use crate::app::settings::Settings;
use crate::picture::{ComparedRuns, Disguise, Followed};

pub fn plugin(app: &mut App) {
    app.add_systems(WindowFrame, update_view.in_set(FrameSet::View));
}

#[derive(SystemParam)]
struct Sources<'w> {
    document: Res<'w, OpenDocument>,
    engine: Res<'w, Engine>,
    other_world: Res<'w, WorldBeside>,
    playback: Res<'w, Playback>,
    viewing: Res<'w, Viewing>,
    player: Res<'w, ScriptPlayer>,
    settings: Res<'w, Settings>,
    clock: Res<'w, Clock>,
    phase: Res<'w, PhaseClock>,
}

fn update_view(sources: Sources, mut analysis: Analysis, mut comparisons: Comparisons, mut commands: Commands) {
    let Sources { document, engine, other_world, playback, viewing, player, settings, clock, phase } = sources;
    let Some(state) = other_world.present_state().or(engine.state.as_ref()) else {
        return commands.remove_resource::<CurrentFrame>();
    };
    let scene = document.scene();
    let disguise = Disguise::of(&viewing, state.network(), scene.setup.rules.seed);
    let mut followed = Followed::of(&viewing, &scene.setup, state, disguise.as_ref());
    if let Some(followed) = &mut followed {
        followed.phase = PhaseClock::phase_to_show(followed.phase, state.round, playback.round());
    }
    let progress = if viewing.following.is_some() {
        phase.progress(clock.now)
    } else if state.round == playback.round() {
        playback.progress()
    } else {
        1.0
    };
    let mut frame = CurrentFrame {
        scene: scene.clone(),
        state: state.clone(),
        history: engine.history.clone(),
        view: viewing.0.clone(),
        followed,
        disguise,
        theme_name: settings.theme,
        theme: settings.theme.theme(),
        overview: analysis.overview(state.network(), scene.setup.rules.observations),
        progress,
        is_playing: playback.is_playing || playback.is_playing_phases || player.is_running(),
        script: player.playing.as_ref().map(|lesson| lesson.position.clone()),
        secrets: secrets::of(&player, scene, &viewing, state.network()),
        split: None,
        compared: ComparedRuns::default(),
        preview: None,
    };
    comparisons.add_to(&mut frame);
    commands.insert_resource(frame);
}
