//! Turns steps into cues on a fixed clock.

use std::sync::Arc;

use emath::Rect;

use super::{Cue, DEFAULT_SPEED, Demonstration, Motion, PlayedStep, Show, SlowResults, Stage, reading_seconds};
use crate::error::{Error, Result};
use crate::experiment::Ranking;
use crate::limits::MAX_ROUNDS;
use crate::network::EditError;
use crate::pausable::AtOnce;
use crate::picture::{CameraTween, Disguise, Following, Selection, frame_around};
use crate::progress::Progress;
use crate::protocol::agreement::Method;
use crate::scene::{Comparison, Framing, OtherWorld, Ranked, Scene, Setup, Step};
use crate::simulation::{Simulation, learned_from};
use crate::words::{grouped, quoted};

/// How many rounds ahead `PlayUntilLearned` looks, beyond the N that confirm t_max.
const PATIENCE: u32 = 2000;
/// How long it plays instead, where nothing is learned by then.
const ROUNDS_IN_VAIN: u32 = 60;
const CLOSING_HOLD: f64 = 1.0;

/// How a script is compiled.
struct CompileOptions<'a> {
    /// Until the script sets another.
    speed: f64,
    /// Whether a step that cannot be done only leaves a notice.
    skips_failures: bool,
    /// So many `Set`s at the front only lead to the opening, and are no steps of the story.
    longest_preamble: usize,
    /// From an earlier form of the script.
    known: Option<&'a SlowResults>,
    /// Whether compiling fails, rather than work out what is slow and not known.
    is_hurried: bool,
    progress: &'a Progress,
}

impl<'a> CompileOptions<'a> {
    fn new(speed: f64, progress: &'a Progress) -> Self {
        Self { speed, skips_failures: false, longest_preamble: usize::MAX, known: None, is_hurried: false, progress }
    }

    fn for_editing(earlier: Option<&'a Show>, progress: &'a Progress) -> Self {
        Self {
            skips_failures: true,
            known: earlier.map(|show| &show.slow_results),
            ..Self::new(DEFAULT_SPEED, progress)
        }
    }

    /// An edited script has one `Set` for its opening. Any after it are steps that the user has put there.
    fn for_script_of(self, scene: &Scene) -> Self {
        if scene.script_edited { Self { skips_failures: true, longest_preamble: 1, ..self } } else { self }
    }

    /// In a hurry, it gives up the whole compilation.
    fn allow_slow_work(&self) -> Result<()> {
        if self.is_hurried {
            self.progress.cancel();
        }
        self.progress.check()
    }
}

struct Compiler<'a> {
    stage: Stage,
    played: Vec<PlayedStep>,
    slow_results: SlowResults,
    /// The scene before the script last changed its run.
    before_last_change: Option<Arc<Scene>>,
    cues: Vec<Cue>,
    clock: f64,
    caption_since: f64,
    notices: Vec<String>,
    how: CompileOptions<'a>,
}

impl Show {
    /// The scene's own script. `speed` holds until the script sets another.
    pub async fn of_script(scene: &Scene, speed: Option<f64>, progress: &Progress) -> Result<Self> {
        let how = CompileOptions::new(speed.unwrap_or(DEFAULT_SPEED), progress).for_script_of(scene);
        Ok(Self { is_lesson: scene.lesson, ..Self::compile(scene, &scene.script, how).await? })
    }

    /// Like [`Self::of_script`], but it fails only if it is cancelled. What is slow is taken from `earlier` if it can be.
    pub async fn for_editor(scene: &Scene, earlier: Option<&Self>, progress: &Progress) -> Result<Self> {
        let how = CompileOptions::for_editing(earlier, progress).for_script_of(scene);
        Ok(Self { is_lesson: scene.lesson, ..Self::compile(scene, &scene.script, how).await? })
    }

    /// Like [`Self::for_editor`], but none where that would hold up a frame.
    pub fn for_editor_if_quick(scene: &Scene, earlier: Option<&Self>) -> Option<Self> {
        // Each edit copies the network.
        const MOST_COPIED: usize = 500_000;
        let copies = scene.script.iter().filter(|step| matches!(step, Step::Set(_) | Step::Edit(_) | Step::Edits(_)));
        if copies.count() * (scene.setup.start.len() + scene.setup.start.link_count()) > MOST_COPIED {
            return None;
        }
        let progress = Progress::default();
        let how =
            CompileOptions { is_hurried: true, ..CompileOptions::for_editing(earlier, &progress).for_script_of(scene) };
        Some(Self { is_lesson: scene.lesson, ..Self::compile(scene, &scene.script, how).at_once().ok()? })
    }

    /// Other steps from the same opening.
    pub(super) fn with_steps(&self, steps: &[Step]) -> Result<Self> {
        let progress = Progress::default();
        let how = CompileOptions { longest_preamble: 0, ..CompileOptions::for_editing(Some(self), &progress) };
        Self::compile(&self.opening, steps, how).at_once()
    }

    /// Rounds 0 to `rounds`, and a closing hold. What is left open is chosen so that the story fits in 15 seconds.
    pub fn plain(
        scene: &Scene,
        beside: Option<&Comparison>,
        rounds: Option<u32>,
        speed: Option<f64>,
        progress: &Progress,
    ) -> Result<Self> {
        let story = |setup: &Setup| {
            let last_edit = setup.last_edit().unwrap_or(0);
            let end = learned_from(setup, last_edit, PATIENCE, progress)
                .at_once()
                .map_or(last_edit + ROUNDS_IN_VAIN, |round| round + round / 5 + 5);
            end.max(agreed_by(setup, end, progress).unwrap_or(0)).min(MAX_ROUNDS)
        };
        let rounds = rounds.unwrap_or_else(|| story(&scene.setup).max(beside.map_or(0, |it| story(&it.world.setup))));
        let speed = speed.unwrap_or(DEFAULT_SPEED.max(f64::from(rounds) / 15.0));
        let mut show = Self::compile(scene, &[Step::PlayTo(rounds)], CompileOptions::new(speed, progress)).at_once()?;
        if let Some(comparison) = beside {
            show.compare_throughout(comparison);
        }
        Ok(show)
    }

    /// One round, at rest.
    pub async fn still(scene: &Scene, round: u32) -> Result<Self> {
        Self::compile(scene, &[Step::Jump(round)], CompileOptions::new(DEFAULT_SPEED, &Progress::default())).await
    }

    async fn compile(scene: &Scene, steps: &[Step], how: CompileOptions<'_>) -> Result<Self> {
        let mut scene = scene.clone();
        scene.placement.complete(&scene.setup).await;
        let mut compiler = Compiler {
            stage: Stage { speed: how.speed, ..Stage::of(Arc::new(scene)) },
            played: Vec::new(),
            slow_results: SlowResults::default(),
            before_last_change: None,
            cues: Vec::new(),
            clock: 0.0,
            caption_since: 0.0,
            notices: Vec::new(),
            how,
        };
        let mut preamble = 0;
        while let Some(step @ Step::Set(_)) = steps.get(preamble)
            && preamble < compiler.how.longest_preamble
            && compiler.step(step).await.is_ok()
        {
            preamble += 1;
        }
        let opening = compiler.stage.scene.clone();
        for (step, number) in steps.iter().zip(1..).skip(preamble) {
            compiler.play(step, number).await?;
        }
        // A script that ends by waiting needs no further stop.
        if !matches!(steps.last(), Some(Step::Wait)) {
            compiler.cue(Motion::Hold, compiler.reading_time().max(CLOSING_HOLD));
        }
        Ok(Self {
            cues: compiler.cues,
            notices: compiler.notices,
            opening,
            steps: steps[preamble..].into(),
            played: compiler.played,
            slow_results: compiler.slow_results,
            is_lesson: false,
            plot_end: None,
            hides_endings: false,
        })
    }
}

/// A view of an agent who is not in the run shows nothing.
fn missing_agent(step: &Step, scene: &Scene) -> Option<String> {
    if matches!(step, Step::Edit(_) | Step::Edits(_) | Step::TakeBack(_) | Step::Set(_) | Step::Compare(_)) {
        return None;
    }
    let missing = step.mentions().into_iter().find(|&name| scene.setup.all_names().all(|other| other != name))?;
    Some(EditError::UnknownAgent(missing.clone()).to_string())
}

/// Estimates settle after trust has, in a long ring far later. None while the task is off.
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

impl Compiler<'_> {
    /// Does a step, and notes what became of it.
    async fn play(&mut self, step: &Step, number: usize) -> Result<()> {
        let before = self.stage.clone();
        let start = self.clock;
        let earlier_notices = self.notices.len();
        let outcome = self.step(step).await;
        self.how.progress.pause().await?;
        let problem = match outcome {
            Ok(()) => self.notices.get(earlier_notices).cloned().or_else(|| missing_agent(step, &before.scene)),
            Err(error) if self.how.skips_failures => {
                self.notices.push(format!("Step {number} of the script is left out. {error}"));
                Some(error.to_string())
            }
            Err(error) => return Err(Error::new(format!("Step {number} of the script cannot be done. {error}"))),
        };
        if !before.scene.has_same_run(&self.stage.scene) {
            self.before_last_change = Some(before.scene.clone());
            self.stage.view.ranking = None;
        }
        self.played.push(PlayedStep { before, start, seconds: self.clock - start, problem });
        Ok(())
    }

    async fn learned_round(&mut self) -> Result<Option<u32>> {
        let (setup, from) = (&self.stage.scene.setup, self.stage.round);
        let learned = match self.how.known.and_then(|known| known.learned.get(setup, &from)) {
            Some(learned) => learned,
            None => {
                self.how.allow_slow_work()?;
                learned_from(setup, from, PATIENCE, self.how.progress).await
            }
        };
        self.slow_results.learned.keep(setup, from, learned);
        Ok(learned)
    }

    async fn ranking(&mut self, ranked: Ranked, round: u32) -> Result<Arc<Ranking>> {
        let setup = &self.stage.scene.setup;
        let ranking = match self.how.known.and_then(|known| known.rankings.get(setup, &(ranked, round))) {
            Some(ranking) => ranking,
            None => {
                self.how.allow_slow_work()?;
                // It counts its own work, which is no part of the video's.
                Arc::new(Ranking::of(setup, round, ranked, &self.how.progress.uncounted()).await?)
            }
        };
        self.slow_results.rankings.keep(setup, (ranked, round), ranking.clone());
        Ok(ranking)
    }

    fn area(&self) -> Rect {
        let scene = &self.stage.scene;
        if self.stage.view.only_known_to.is_some()
            && let Some(disguise) =
                Disguise::of(&self.stage.view, &scene.setup.network_at(self.stage.round), scene.setup.rules.seed)
        {
            return frame_around(disguise.places);
        }
        match &self.stage.framing {
            Framing::Fit => {
                let beside = self.stage.view.beside.iter().flat_map(|other| other.places(&scene.placement));
                frame_around(scene.setup.all_names().filter_map(|name| scene.placement.get(name)).chain(beside))
            }
            Framing::On(names) => frame_around(names.iter().filter_map(|name| scene.placement.get(name))),
            Framing::Area(from, to) => Rect::from_two_pos((*from).into(), (*to).into()),
        }
    }

    fn cue(&mut self, motion: Motion, seconds: f64) {
        self.cue_in(self.area(), motion, seconds);
    }

    fn cue_in(&mut self, area: Rect, motion: Motion, seconds: f64) {
        let is_cut = self.cues.last().is_none_or(|last| {
            matches!(last.motion, Motion::Title(..)) || last.stage.view.only_known_to != self.stage.view.only_known_to
        });
        if is_cut {
            self.stage.camera = CameraTween::still(area)
        } else {
            self.stage.camera.turn_to(area, self.clock)
        }
        self.cues.push(Cue { stage: self.stage.clone(), motion, step: self.played.len(), start: self.clock, seconds });
        self.clock += seconds;
    }

    /// What is left of the time that the caption takes to read.
    fn reading_time(&self) -> f64 {
        reading_seconds(&self.stage.caption) - (self.clock - self.caption_since)
    }

    fn play_to(&mut self, to: u32) {
        if to > self.stage.round {
            self.cue(Motion::Play { to }, f64::from(to - self.stage.round) / self.stage.speed);
            self.stage.round = to;
        }
    }

    fn sweep_to(&mut self, to: u32) {
        let distance = to.abs_diff(self.stage.round);
        if distance > 0 {
            self.cue(Motion::Sweep { to }, (0.15 + 0.04 * f64::from(distance)).min(1.0));
            self.stage.round = to;
        }
    }

    /// Plays `demonstration` on the scene as it is, with the camera ready for the scene as it will be.
    fn perform(&mut self, demonstration: Demonstration, after: Scene) {
        let before = std::mem::replace(&mut self.stage.scene, Arc::new(after));
        let area = self.area();
        let after = std::mem::replace(&mut self.stage.scene, before);
        let seconds = demonstration.seconds();
        self.cue_in(area, Motion::Demonstration(demonstration), seconds);
        self.stage.scene = after;
    }

    /// A world that is not to be had only leaves a notice, since runs are unpinned and edits deleted in the window.
    fn compare(&mut self, other: &OtherWorld) -> Result<()> {
        let scene = &self.stage.scene;
        let (world, name) = match other {
            OtherWorld::Before => {
                let before = self.before_last_change.as_deref().map(Scene::world);
                (before.or_else(|| scene.world_before_last_edits()), None)
            }
            OtherWorld::Pinned(name) => {
                let run = scene.pinned_runs.iter().find(|run| run.name == *name);
                (run.map(|run| run.world.world()), Some(name.clone()))
            }
            OtherWorld::With(changes) => (Some(scene.world_with(changes)?), None),
            OtherWorld::Named(name, changes) => (Some(scene.world_with(changes)?), Some(name.clone())),
        };
        match (world, name) {
            (Some(world), name) => self.stage.view.beside = Some(Comparison::new(scene, &world, name)),
            (None, Some(name)) => self.notices.push(format!("Compare: no pinned run is called {}.", quoted(&name))),
            (None, None) => self.notices.push("Compare(Before) comes before any change, so it is left out.".into()),
        }
        Ok(())
    }

    async fn step(&mut self, step: &Step) -> Result<()> {
        let (round, options) = (self.stage.round, &mut self.stage.view);
        match step {
            Step::Caption(text) => {
                self.stage.caption = text.as_str().into();
                self.caption_since = self.clock;
            }
            Step::Title(heading, second, seconds) => self.cue(Motion::Title(heading.clone(), second.clone()), *seconds),
            Step::PlayTo(to) if *to < round => {
                self.notices
                    .push(format!("PlayTo({to}) comes when round {round} is reached already. Use Rewind to go back."));
            }
            Step::PlayTo(to) => self.play_to(*to),
            Step::PlayUntilLearned => {
                let learned = self.learned_round().await?;
                let to = learned.unwrap_or((round + ROUNDS_IN_VAIN).min(MAX_ROUNDS));
                if learned.is_none() {
                    self.notices.push(format!(
                        "PlayUntilLearned: not all is learned within {} rounds, so it stops at round {to}.",
                        grouped(PATIENCE)
                    ));
                }
                self.play_to(to);
            }
            Step::Play(seconds) => {
                let to = (f64::from(round) + seconds * self.stage.speed + 1e-9).min(MAX_ROUNDS.into()) as u32;
                self.cue(Motion::Play { to }, *seconds);
                self.stage.round = to;
            }
            Step::Pause(seconds) => self.cue(Motion::Hold, *seconds),
            Step::Wait => self.cue(Motion::Wait, self.reading_time().max(0.0) + 1.2),
            Step::Answer(_) => {}
            Step::Rewind(to) => self.sweep_to(*to),
            Step::Jump(to) => self.stage.round = *to,
            Step::Speed(speed) => self.stage.speed = *speed,
            Step::ColourBy(colouring) => options.colouring = *colouring,
            Step::Select(name) => options.selection = Selection::Agent(name.clone()),
            Step::SelectLink(sender, receiver) => options.selection = Selection::Link(sender.clone(), receiver.clone()),
            Step::SelectOpinion(observer, subject) => {
                options.selection = Selection::Opinion(observer.clone(), subject.clone())
            }
            Step::Follow(agent, phase) => {
                options.following = Some(Following { agent: agent.clone(), phase: *phase });
                self.stage.phase_since = self.clock;
            }
            Step::StopFollowing => options.following = None,
            Step::PlotOf(measure) => options.measure = *measure,
            Step::EstimatesOf(method) => options.method = *method,
            Step::Deselect => options.selection = Selection::Nothing,
            Step::Highlight(names) => options.highlight.clone_from(names),
            Step::Camera(framing) => self.stage.framing = framing.clone(),
            Step::Show(extra) | Step::Hide(extra) => options.set_panel(*extra, matches!(step, Step::Show(_))),
            Step::HideTruth(only_known_to) => options.only_known_to = Some(only_known_to.clone()),
            Step::Reveal => options.only_known_to = None,
            Step::Compare(other) => self.compare(other)?,
            Step::StopComparing => options.beside = None,
            Step::Rank(ranked, round) => self.stage.view.ranking = Some(self.ranking(*ranked, *round).await?),
            Step::StopRanking => options.ranking = None,
            Step::Edit(_) | Step::Edits(_) => {
                let mut after = Scene::clone(&self.stage.scene);
                after.setup.add_edits(round, step.edits())?;
                after.placement.place_newcomers(&after.setup);
                if let Some(demonstration) =
                    Demonstration::of_edits(step.edits(), &self.stage.scene, &after, round).await
                {
                    self.perform(demonstration, after);
                }
            }
            Step::TakeBack(edits) => Arc::make_mut(&mut self.stage.scene).setup.take_back(edits)?,
            Step::Move(name, to) => {
                let mut after = Scene::clone(&self.stage.scene);
                after.placement.put(name, (*to).into());
                self.perform(Demonstration::of_move(name, (*to).into()), after);
            }
            Step::Place(name, at) => Arc::make_mut(&mut self.stage.scene).placement.put(name, (*at).into()),
            Step::Set(changes) => {
                let before = self.stage.scene.clone();
                let scene = Arc::make_mut(&mut self.stage.scene);
                changes.apply(scene)?;
                scene.placement.complete(&scene.setup).await;
                if let Some(comparison) = &mut options.beside {
                    comparison.share_rules(&before, scene);
                }
            }
        }
        Ok(())
    }
}
