//! A puzzle, judged after every edit, and its bar under the canvas.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{Button, RichText, Ui};

use crate::app::action::Actions;
use crate::app::cached::Cached;
use crate::app::command::Command;
use crate::app::current_frame::CurrentFrame;
use crate::app::document::OpenDocument;
use crate::app::platform::Workers;
use crate::app::scene_state::InitSceneResource;
use crate::app::ui::buttons;
use crate::app::ui::widgets::strong;
use crate::picture::text::plain;
use crate::scene::Revision;
use crate::show::{Outcome, PuzzleStanding, judge};
use crate::words::shorten;

pub fn plugin(app: &mut App) {
    app.init_scene_resource::<StandingCache>();
}

#[derive(Resource, Default)]
struct StandingCache(Cached<Revision, PuzzleStanding>);

#[derive(SystemParam)]
pub struct PuzzleJudge<'w> {
    cache: ResMut<'w, StandingCache>,
    document: Res<'w, OpenDocument>,
    workers: Res<'w, Workers>,
}

impl PuzzleJudge<'_> {
    /// Returns the outcome of the attempt so far, and a line that describes it. While an edit is being judged, these
    /// are the ones from before that edit.
    pub fn standing(&mut self) -> Option<(Outcome, String)> {
        let scene = self.document.scene().clone();
        let puzzle = scene.puzzle.clone()?;
        let noun = puzzle.allowed.label();
        let budget = puzzle.budget;
        let given = self.document.puzzle_start.clone();
        self.cache.0.get(self.document.revision(), false, &self.workers, async move |_| {
            judge(&puzzle, &given, &scene.setup).await
        });

        let (_, standing) = self.cache.0.latest()?;
        let solved = if standing.outcome == Outcome::Solved { "✓ Solved. " } else { "" };
        Some((standing.outcome, format!("{solved}{} {noun}: {} of {budget}.", standing.reason, standing.edits_used)))
    }
}

/// `opened_hint` is the text of the clue that is open, so that the next puzzle's stays closed.
pub fn show_bar(
    InMut(ui): InMut<Ui>,
    frame: Res<CurrentFrame>,
    mut judge: PuzzleJudge,
    mut opened_hint: Local<Option<String>>,
    mut actions: Actions,
) {
    let Some(puzzle) = &frame.scene.puzzle else { return };
    let shows_hint = opened_hint.as_ref() == Some(&puzzle.hint);
    ui.label(RichText::new(shorten(&plain(&frame.scene.description), 400)).size(16.0));
    ui.horizontal_wrapped(|ui| {
        if !puzzle.hint.is_empty() && ui.add(Button::new("Clue").selected(shows_hint)).clicked() {
            *opened_hint = if shows_hint { None } else { Some(puzzle.hint.clone()) };
        }
        buttons::command(ui, &mut actions, Command::Undo);
        if actions.states.can(Command::NextScene) {
            buttons::command(ui, &mut actions, Command::NextScene);
        }
        if let Some((outcome, words)) = judge.standing() {
            let colour = match outcome {
                Outcome::Solved => frame.theme.series[0],
                Outcome::Open => frame.theme.text,
                Outcome::Foul => frame.theme.attention,
            };
            ui.label(strong(words, 13.5).color(colour));
        }
    });
    if shows_hint {
        ui.weak(shorten(&plain(&puzzle.hint), 400));
    }
}
