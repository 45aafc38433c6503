//! What the window is showing, as a [`Moment`]. Its own frames and its exported pictures are both composed from this.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::annotator::Annotator;
use super::puzzle::PuzzleJudge;
use super::responses::Responses;
use super::script_player::ScriptPlayer;
use crate::app::canvas::CanvasCamera;
use crate::app::document::OpenDocument;
use crate::app::follow::PhaseClock;
use crate::app::platform::Clock;
use crate::app::playback::Playback;
use crate::app::settings::Motion;
use crate::app::viewing::Viewing;
use crate::app::workspace::Workspace;
use crate::compose::Moment;
use crate::picture::Annotations;
use crate::view::View;

#[derive(SystemParam)]
pub struct CurrentMoment<'w> {
    document: Res<'w, OpenDocument>,
    viewing: Res<'w, Viewing>,
    playback: Res<'w, Playback>,
    camera: Res<'w, CanvasCamera>,
    player: Res<'w, ScriptPlayer>,
    phase: Res<'w, PhaseClock>,
    clock: Res<'w, Clock>,
    judge: PuzzleJudge<'w>,
    responses: Res<'w, Responses>,
    annotator: Res<'w, Annotator>,
    workspace: Res<'w, Workspace>,
    motion: Motion<'w>,
}

impl CurrentMoment<'_> {
    /// Returns the playhead's round as it will look when all that moves has come to rest.
    pub fn at_rest(&mut self) -> Moment {
        let scene = self.document.scene().clone();
        let round = self.playback.round();
        let shot = self.player.shot();
        let task = self.judge.standing().map(|(_, standing)| format!("{}\n{standing}", scene.description).into());
        Moment {
            view: View::clone(&self.viewing),
            round,
            playhead: round.into(),
            progress: 1.0,
            plot_end: self.playback.span,
            has_plot: true,
            area: self.camera.to,
            caption: shot.and_then(|shot| shot.caption()).or(task),
            question: self
                .player
                .question()
                .map(|question| self.responses.added_to(question, self.workspace.is_presenting)),
            annotations: self.annotations(),
            title_card: None,
            // A presenter who goes to another round wants to see it.
            bitmap: shot.filter(|shot| shot.cue.stage.round == round).and_then(|shot| shot.cue.stage.picture.clone()),
            demonstration: None,
            proposal: None,
            page: self.player.open_page(),
            scene,
        }
    }

    /// The user's own ink lies on top of a script's, and the user's own pointer replaces a script's.
    fn annotations(&self) -> Annotations {
        let mut annotations = self.player.shot().map(|shot| shot.annotations()).unwrap_or_default();
        annotations.strokes.extend(self.annotator.strokes().cloned());
        annotations.spot = self.annotator.spot.or(annotations.spot);
        annotations
    }

    /// Returns this instant, with its movements. The engine has come to `round`, which may not be the playhead's yet.
    pub fn in_motion(&mut self, round: u32) -> Moment {
        let mut moment = Moment {
            round,
            playhead: self.playback.playhead(),
            area: self.camera.at(self.clock.now),
            title_card: self.player.shot().and_then(|shot| shot.title_card()),
            demonstration: self.player.shot().and_then(|shot| shot.demonstration()),
            ..self.at_rest()
        };
        if let Some(following) = &mut moment.view.following {
            following.phase = PhaseClock::phase_to_show(following.phase, round, self.playback.round());
            moment.progress = self.phase.progress(self.clock.now);
        } else if round == self.playback.round() {
            moment.progress = self.playback.progress();
        }
        if self.motion.is_reduced() {
            moment.area = self.camera.to;
            moment.hold_still();
        }
        moment
    }
}
