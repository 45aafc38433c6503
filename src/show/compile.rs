//! The ways to make a show of a scene.

use super::compiler::{CompileOptions, PATIENCE, ROUNDS_IN_VAIN, compile, units_of_work};
use super::{DEFAULT_SPEED, Show, changes_scene};
use crate::error::Result;
use crate::limits::MAX_ROUNDS;
use crate::pausable::AtOnce;
use crate::progress::Progress;
use crate::protocol::agreement::Method;
use crate::scene::{Scene, Setup, Step};
use crate::simulation::{Simulation, learned_from};
use crate::view::View;

impl Show {
    /// Compiles the scene's own script, which plays at `speed` until it sets another.
    pub async fn of_script(scene: &Scene, speed: Option<f64>, progress: &Progress) -> Result<Self> {
        progress.expect(units_of_work(&scene.script));
        let how = CompileOptions::new(speed.unwrap_or(DEFAULT_SPEED), progress).for_script_of(scene);
        compile(scene, &scene.script, how).await
    }

    /// Like [`Self::of_script`], but it skips steps that cannot be done, and so fails only if it is cancelled. It
    /// reuses the slow results of an `earlier` form of the script.
    pub async fn for_editor(scene: &Scene, earlier: Option<&Self>, progress: &Progress) -> Result<Self> {
        progress.expect(units_of_work(&scene.script));
        compile(scene, &scene.script, CompileOptions::for_editing(earlier, progress).for_script_of(scene)).await
    }

    /// Like [`Self::for_editor`], but it returns none if compiling would hold up a frame.
    pub fn for_editor_if_quick(scene: &Scene, earlier: Option<&Self>) -> Option<Self> {
        if !is_quick_to_compile(scene) {
            return None;
        }
        let progress = Progress::default();
        let how = CompileOptions::for_editing(earlier, &progress).for_script_of(scene);
        compile(scene, &scene.script, CompileOptions { must_be_quick: true, ..how }).at_once().ok()
    }

    /// Compiles other steps from this show's opening.
    pub(super) async fn with_steps(&self, steps: &[Step], progress: &Progress) -> Result<Self> {
        let how = CompileOptions { most_opening_steps: 0, ..CompileOptions::for_editing(Some(self), progress) };
        compile(&self.opening, steps, how).await
    }

    /// Makes a show that needs no script: it plays rounds 0 to `rounds` under one view, and then holds still. Without
    /// `rounds` it plays until all is learned, and without `speed` it takes at most 15 seconds.
    pub fn plain(
        scene: &Scene,
        view: View,
        rounds: Option<u32>,
        speed: Option<f64>,
        progress: &Progress,
    ) -> Result<Self> {
        const MOST_SECONDS: f64 = 15.0;
        let rounds = rounds.unwrap_or_else(|| {
            let beside = view.shown_comparison().map_or(0, |other| rounds_worth_playing(&other.world.setup, progress));
            rounds_worth_playing(&scene.setup, progress).max(beside)
        });
        let speed = speed.unwrap_or(DEFAULT_SPEED.max(f64::from(rounds) / MOST_SECONDS));
        let progress = progress.uncounted();
        compile(scene, &[Step::PlayTo(rounds)], CompileOptions { view, ..CompileOptions::new(speed, &progress) })
            .at_once()
    }
}

/// Judges by the sizes alone whether the script compiles within about 30 ms, if its slow results are known.
fn is_quick_to_compile(scene: &Scene) -> bool {
    // Work is counted in units of about a tenth of a microsecond.
    const MOST_WORK: usize = 300_000;
    const MOST_AGENTS_TO_LAY_OUT: usize = 50;
    let network = &scene.setup.start;
    let size = network.len() + network.link_count();
    let copying = 100 + size + scene.setup.events.len();
    // An edit's note tells what it breaks, which may take a search of the network for each agent.
    let forecasting = size.saturating_mul(7 + network.legitimate().count() / 10);
    let work_of = |step: &Step| match step.edits() {
        [] if changes_scene(step) => copying,
        [] => 20,
        edits => copying.saturating_add(forecasting).saturating_add(edits.len()),
    };
    // Finding a radio world's links takes about as long as a layout does.
    let needs_layout =
        network.len() > MOST_AGENTS_TO_LAY_OUT && (scene.setup.has_radio() || !scene.placement.is_complete(network));
    !needs_layout && scene.script.iter().map(work_of).fold(0, usize::saturating_add) <= MOST_WORK
}

/// Returns a round that lies a little after all is learned and, if the agents agree on a value, after they have agreed.
fn rounds_worth_playing(setup: &Setup, progress: &Progress) -> u32 {
    let last_edit = setup.last_edit().unwrap_or(0);
    let end = match learned_from(setup, last_edit, PATIENCE, progress).at_once() {
        Some(round) => round + round / 5 + 5,
        None => last_edit + ROUNDS_IN_VAIN,
    };
    end.max(agreed_by(setup, end, progress).unwrap_or(0)).min(MAX_ROUNDS)
}

/// Returns a round shortly after the agents have agreed on a value, or `None` if the setup has no such task. Estimates
/// settle after trust has, and in a long ring far later.
fn agreed_by(setup: &Setup, from: u32, progress: &Progress) -> Option<u32> {
    const TO_SEE_IT: u32 = 30;
    let from = from.max(setup.rules.agreement.as_ref()?.start);
    let mut simulation = Simulation::new(setup.clone());
    for round in 0..=(from + PATIENCE).min(MAX_ROUNDS) {
        simulation.step();
        if progress.is_cancelled()
            || (round >= from && simulation.state().agreement()?.standing(Method::Ledger).is_agreed())
        {
            return Some(round + TO_SEE_IT);
        }
    }
    Some(from + TO_SEE_IT)
}
