//! Turns steps into cues on a fixed clock.

mod attachments;

use std::sync::Arc;

use emath::Rect;

use super::slow_results::SlowResults;
use super::{Cue, DEFAULT_SPEED, Motion, PlayedStep, Show, Stage, Utterance};
use crate::compose::{Demonstration, area_in_view};
use crate::error::{Error, Result};
use crate::experiment::Ranking;
use crate::limits::MAX_ROUNDS;
use crate::network::EditError;
use crate::picture::{CameraTween, TitleCard, round_up};
use crate::progress::Progress;
use crate::protocol::Name;
use crate::scene::{Comparison, OtherWorld, Prediction, Ranked, RightAnswer, SavedPinnedRun, Scene, Step};
use crate::simulation::learned_from;
use crate::view::{Following, Ghost, QuestionState, Selection, ShownQuestion, View, ViewChange};
use crate::words::{grouped, quoted, reading_seconds};

/// `PlayUntilLearned` looks this many rounds ahead for the round from which all is learned.
pub const PATIENCE: u32 = 2000;
/// If `PlayUntilLearned` finds no round from which all is learned, it plays this many rounds instead.
pub const ROUNDS_IN_VAIN: u32 = 60;
/// A show ends by holding still for at least this many seconds.
const CLOSING_HOLD: f64 = 1.0;
/// On a progress bar, a ranking counts for this many ordinary steps, since it takes far longer than all of them.
const UNITS_OF_A_RANKING: u64 = 1000;

/// Returns by how much compiling these steps advances a [`Progress`].
pub fn units_of_work(steps: &[Step]) -> u64 {
    let rankings = steps.iter().filter(|step| matches!(step, Step::Rank(..))).count();
    steps.len() as u64 + UNITS_OF_A_RANKING * rankings as u64
}

pub struct CompileOptions<'a> {
    /// The speed and the view that the first step finds.
    pub speed: f64,
    pub view: View,
    pub is_lesson: bool,
    /// Whether a step that cannot be done leaves a notice, rather than make the compilation fail.
    pub skips_failures: bool,
    /// Up to this many `Set`s at the script's start only prepare the scene, and are not among the show's steps.
    pub most_opening_steps: usize,
    /// The results that an earlier form of the script has worked out.
    pub known: Option<&'a SlowResults>,
    /// Whether the compilation is cancelled if a step needs slow work whose result is not known.
    pub must_be_quick: bool,
    /// It advances by the steps' [`units_of_work`].
    pub progress: &'a Progress,
}

impl<'a> CompileOptions<'a> {
    pub fn new(speed: f64, progress: &'a Progress) -> Self {
        Self {
            speed,
            view: View::default(),
            is_lesson: false,
            skips_failures: false,
            most_opening_steps: usize::MAX,
            known: None,
            must_be_quick: false,
            progress,
        }
    }

    pub fn for_editing(earlier: Option<&'a Show>, progress: &'a Progress) -> Self {
        Self {
            skips_failures: true,
            known: earlier.map(|show| &show.slow_results),
            ..Self::new(DEFAULT_SPEED, progress)
        }
    }

    pub fn for_script_of(mut self, scene: &Scene) -> Self {
        self.is_lesson = scene.lesson;
        if scene.script_edited {
            self.skips_failures = true;
            // The editor writes one `Set` for the opening. Any after it are steps that the user has put there.
            self.most_opening_steps = 1;
        }
        self
    }

    /// Returns an error, and cancels the compilation, if the caller has asked for a quick answer.
    fn allow_slow_work(&self) -> Result<()> {
        if self.must_be_quick {
            self.progress.cancel();
        }
        self.progress.check()
    }
}

pub async fn compile(scene: &Scene, steps: &[Step], how: CompileOptions<'_>) -> Result<Show> {
    let mut scene = scene.clone();
    scene.placement.complete(&scene.setup).await;
    let mut compiler = Compiler {
        stage: Stage { speed: how.speed, view: how.view.clone(), ..Stage::of(Arc::new(scene)) },
        played: Vec::new(),
        slow_results: SlowResults::default(),
        before_last_change: None,
        unresolved: Vec::new(),
        cues: Vec::new(),
        clock: 0.0,
        caption_since: 0.0,
        notices: Vec::new(),
        voice: Vec::new(),
        unusable_attachments: Vec::new(),
        how,
    };
    let mut opening_steps = 0;
    while let Some(step @ Step::Set(_)) = steps.get(opening_steps)
        && opening_steps < compiler.how.most_opening_steps
        && compiler.step(step).await.is_ok()
    {
        opening_steps += 1;
    }
    let opening = compiler.stage.scene.clone();
    for (step, number) in steps.iter().zip(1..).skip(opening_steps) {
        compiler.play(step, number).await?;
    }
    // A script that ends by waiting needs no further stop.
    if !matches!(steps.last(), Some(Step::Wait)) {
        compiler.wait_for_voice();
        compiler.cue_keeping_picture(Motion::Hold, compiler.reading_time().max(CLOSING_HOLD));
    }
    let mut show = Show {
        last_round: compiler.cues.iter().map(|cue| cue.stage.round).max().unwrap_or(0),
        has_captions: false,
        room_for_guesses: steps.iter().filter_map(room_to_guess).max().unwrap_or(0),
        cues: compiler.cues,
        notices: compiler.notices,
        is_lesson: compiler.how.is_lesson,
        opening,
        steps: steps[opening_steps..].into(),
        played: compiler.played,
        voice: compiler.voice,
        unusable_attachments: compiler.unusable_attachments,
        slow_results: compiler.slow_results,
    };
    show.has_captions = !show.captions().is_empty();
    show.keep_questions_in_sight();
    Ok(show)
}

/// Returns a round number that lies well past the answer, if this step asks for a round.
fn room_to_guess(step: &Step) -> Option<u32> {
    let Step::Ask(prediction) = step else { return None };
    let RightAnswer::Round(right) = prediction.right else { return None };
    Some((round_up(1.5 * f64::from(right.max(1))) as u32).min(MAX_ROUNDS))
}

/// A step that selects or follows an agent who is not in the run shows nothing. This returns the sentence that says so.
fn missing_agent(step: &Step, scene: &Scene) -> Option<String> {
    let missing = step.shown_agents().into_iter().find(|&name| scene.setup.all_names().all(|other| other != name))?;
    Some(EditError::UnknownAgent(missing.clone()).to_string())
}

/// A question stays to be read and thought about, and its answer to be read.
fn seconds_to_show(question: &ShownQuestion) -> f64 {
    const TO_THINK: f64 = 3.0;
    let prediction = &question.prediction;
    if question.is_resolved() {
        reading_seconds(question.choice_to_explain().map_or(&prediction.why, |choice| &choice.why_not))
    } else {
        let choices = prediction.choices.iter().map(|choice| reading_seconds(&choice.text));
        reading_seconds(&prediction.question) + choices.sum::<f64>() + TO_THINK
    }
}

struct Compiler<'a> {
    stage: Stage,
    played: Vec<PlayedStep>,
    slow_results: SlowResults,
    /// The scene before the script last changed its run.
    before_last_change: Option<Arc<Scene>>,
    /// The questions whose answers are still to come, in the order of asking.
    unresolved: Vec<Arc<Prediction>>,
    cues: Vec<Cue>,
    clock: f64,
    caption_since: f64,
    notices: Vec<String>,
    voice: Vec<Utterance>,
    unusable_attachments: Vec<Error>,
    how: CompileOptions<'a>,
}

impl Compiler<'_> {
    /// Does a step, and notes what became of it.
    async fn play(&mut self, step: &Step, number: usize) -> Result<()> {
        if step.waits_for_voice() {
            self.wait_for_voice();
        }
        let before = self.stage.clone();
        let start = self.clock;
        let earlier_notices = self.notices.len();
        let outcome = self.step(step).await;
        self.how.progress.advance();
        self.how.progress.pause().await?;
        let outcome = match outcome {
            Ok(()) => self.check_link_limit(&before).await,
            failure => failure,
        };
        let problem = match outcome {
            Ok(()) => self.notices.get(earlier_notices).cloned().or_else(|| missing_agent(step, &before.scene)),
            Err(error) if self.how.skips_failures => {
                self.notices.push(format!("Step {number} of the script is left out. {error}"));
                Some(error.to_string())
            }
            Err(error) => return Err(Error::new(format!("Step {number} of the script cannot be done. {error}"))),
        };
        // A renaming gives another setup but the same run, so it leaves no ghost and is no change to compare with.
        if !before.scene.has_same_run(&self.stage.scene) && !matches!(step, Step::Rename(..)) {
            self.before_last_change = Some(before.scene.clone());
            self.stage.view.follow_script(&before.scene, &self.stage.scene);
        }
        self.played.push(PlayedStep { before, start, seconds: self.clock - start, problem });
        Ok(())
    }

    /// Refuses a step that has brought a radio world to a round past the limit on links.
    async fn check_link_limit(&self, before: &Stage) -> Result<()> {
        let Stage { scene, round, .. } = &self.stage;
        let first_unchecked = if before.scene.has_same_run(scene) { before.round + 1 } else { 0 };
        if !scene.setup.may_pass_link_limit() || first_unchecked > *round {
            return Ok(());
        }
        self.how.allow_slow_work()?;
        Ok(scene.setup.check_link_limit(first_unchecked..=*round).await?)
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
            Some(ranking) => {
                self.how.progress.advance_by(UNITS_OF_A_RANKING);
                ranking
            }
            None => {
                self.how.allow_slow_work()?;
                Arc::new(Ranking::of(setup, round, ranked, &self.how.progress.part(UNITS_OF_A_RANKING)).await?)
            }
        };
        self.slow_results.rankings.keep(setup, (ranked, round), ranking.clone());
        Ok(ranking)
    }

    fn area(&self) -> Rect {
        area_in_view(&self.stage.scene, &self.stage.view, self.stage.round)
    }

    /// Adds a cue in which the network can be seen, or else a title card.
    fn cue_without_picture(&mut self, motion: Motion, seconds: f64) {
        self.stage.picture = None;
        self.cue_keeping_picture(motion, seconds);
    }

    /// Adds a cue that leaves a picture in place, if one is showing.
    fn cue_keeping_picture(&mut self, motion: Motion, seconds: f64) {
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
        let step = self.played.len() - usize::from(matches!(motion, Motion::WaitForVoice));
        self.cues.push(Cue { stage: self.stage.clone(), motion, step, start: self.clock, seconds });
        self.clock += seconds;
    }

    /// Returns how much longer the picture must stay: for its caption and its question to be read, and its pen to end.
    fn reading_time(&self) -> f64 {
        let for_caption = reading_seconds(&self.stage.caption) - (self.clock - self.caption_since);
        let for_question = self.stage.question.as_ref().map_or(0.0, seconds_to_show);
        (for_caption.max(0.0) + for_question).max(self.stage.annotations.end() - self.clock)
    }

    fn play_to(&mut self, to: u32) {
        if to > self.stage.round {
            self.cue_without_picture(Motion::Play { to }, f64::from(to - self.stage.round) / self.stage.speed);
            self.stage.round = to;
        }
    }

    fn sweep_to(&mut self, to: u32) {
        let distance = to.abs_diff(self.stage.round);
        if distance > 0 {
            self.cue_without_picture(Motion::Sweep { to }, (0.15 + 0.04 * f64::from(distance)).min(1.0));
            self.stage.round = to;
        }
    }

    /// Plays `demonstration` on the scene as it is, with the camera ready for the scene as it will be.
    fn perform(&mut self, demonstration: Demonstration, seconds: Option<f64>, after: Scene) {
        self.stage.picture = None;
        let before = std::mem::replace(&mut self.stage.scene, Arc::new(after));
        let area = self.area();
        let after = std::mem::replace(&mut self.stage.scene, before);
        let seconds = seconds.unwrap_or(demonstration.seconds());
        self.cue_in(area, Motion::Demonstration(demonstration), seconds);
        self.stage.scene = after;
    }

    /// Returns the world that a step refers to, with its name if it has one. A world that is not there only leaves a
    /// notice, since the user may have unpinned its run or deleted an edit.
    fn other_world(&mut self, step_name: &str, other: &OtherWorld) -> Result<Option<(Scene, Option<String>)>> {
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
            OtherWorld::With(changes) | OtherWorld::Second(changes) => (Some(scene.world_with(changes)?), None),
            OtherWorld::Named(name, changes) => (Some(scene.world_with(changes)?), Some(name.clone())),
        };
        if world.is_none() {
            self.notices.push(match &name {
                Some(name) => format!("{step_name}: no pinned run is called {}.", quoted(name)),
                None => format!("{step_name}(Before) comes before any change, so it is left out."),
            });
        }
        Ok(world.map(|world| (world, name)))
    }

    fn change_view(&mut self, change: ViewChange) {
        self.stage.view.apply(change);
    }

    fn rename(&mut self, old: &Name, new: &Name) -> Result<()> {
        if self.stage.scene.setup.all_names().all(|name| name != old) {
            return Err(EditError::UnknownAgent(old.clone()).into());
        }
        Arc::make_mut(&mut self.stage.scene).rename_in_run(old, new)?;
        for change in self.stage.view.changes_after_renaming(old, new) {
            self.change_view(change);
        }
        if let Some(earlier) = &mut self.before_last_change {
            // A world that has the new name already has another agent of that name, and stays as it is.
            let _ = Arc::make_mut(earlier).rename_in_run(old, new);
        }
        Ok(())
    }

    async fn step(&mut self, step: &Step) -> Result<()> {
        let round = self.stage.round;
        match step {
            Step::Caption(text) => {
                self.stage.caption = text.as_str().into();
                self.caption_since = self.clock;
            }
            Step::Title(heading, second_line, seconds, picture) => {
                let picture = match picture {
                    Some(picture) => self.bitmap_of(picture)?,
                    None => None,
                };
                let card =
                    TitleCard { heading: heading.clone(), second_line: second_line.clone(), picture, opacity: 1.0 };
                self.cue_without_picture(Motion::Title(card), *seconds);
            }
            Step::Say(clip, trim) => self.say(clip, *trim)?,
            Step::Picture(picture, seconds) => {
                self.stage.picture = self.bitmap_of(picture)?;
                self.cue_keeping_picture(Motion::Hold, *seconds);
            }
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
                self.cue_without_picture(Motion::Play { to }, *seconds);
                self.stage.round = to;
            }
            Step::Pause(seconds) => self.cue_without_picture(Motion::Hold, *seconds),
            Step::Wait => {
                self.cue_keeping_picture(Motion::Wait, self.reading_time() + 1.2);
                self.stage.turn_page();
            }
            Step::Answer(_) | Step::Notes(_) => {}
            Step::Ask(prediction) => {
                self.stage.picture = None;
                self.stage.question = Some(ShownQuestion::new(prediction.clone(), QuestionState::Open));
                self.unresolved.push(prediction.clone());
            }
            Step::Resolve => {
                self.stage.picture = None;
                let prediction = self
                    .unresolved
                    .pop()
                    .ok_or_else(|| Error::new("No earlier question is waiting for its answer."))?;
                self.stage.question = Some(ShownQuestion::new(prediction, QuestionState::Resolved));
            }
            Step::Point(spot, trail) => self.stage.annotations.point(*spot, trail, self.clock),
            Step::Draw(trail) => self.stage.annotations.draw(trail, self.clock),
            Step::Erase(strokes) => self.stage.annotations.erase(*strokes),
            Step::Rewind(to) => self.sweep_to(*to),
            Step::Jump(to) => self.stage.round = *to,
            Step::Speed(speed) => self.stage.speed = *speed,
            Step::Camera(framing) => self.change_view(ViewChange::Camera(framing.clone())),
            Step::Select(name) => self.change_view(ViewChange::Select(Selection::Agent(name.clone()))),
            Step::SelectLink(sender, receiver) => {
                self.change_view(ViewChange::Select(Selection::Link(sender.clone(), receiver.clone())));
            }
            Step::SelectOpinion(observer, subject) => {
                self.change_view(ViewChange::Select(Selection::Opinion(observer.clone(), subject.clone())));
            }
            Step::Deselect => self.change_view(ViewChange::Select(Selection::Nothing)),
            Step::Topic(topic) => self.change_view(ViewChange::KeepTopic(topic.clone())),
            Step::ColourBy(colouring) => self.change_view(ViewChange::ColourBy(*colouring)),
            Step::Highlight(names) => self.change_view(ViewChange::Highlight(names.clone())),
            Step::Show(extra) => self.change_view(ViewChange::Show(*extra)),
            Step::Hide(extra) => self.change_view(ViewChange::Hide(*extra)),
            Step::HideTruth(agent) => self.change_view(ViewChange::OnlyKnownTo(Some(agent.clone()))),
            Step::Reveal => self.change_view(ViewChange::OnlyKnownTo(None)),
            Step::Follow(agent, phase) => {
                self.change_view(ViewChange::Follow(Some(Following { agent: agent.clone(), phase: *phase })));
                self.stage.phase_since = self.clock;
            }
            Step::StopFollowing => self.change_view(ViewChange::Follow(None)),
            Step::EstimatesOf(method) => self.change_view(ViewChange::EstimatesOf(*method)),
            Step::Compare(other) => {
                if let Some((world, name)) = self.other_world("Compare", other)? {
                    let other_goes_first = !matches!(other, OtherWorld::Second(_));
                    let comparison =
                        Comparison { other_goes_first, ..Comparison::new(&self.stage.scene, &world, name) };
                    self.change_view(ViewChange::Beside(Some(comparison)));
                }
            }
            Step::StopComparing => self.change_view(ViewChange::Beside(None)),
            Step::Rank(ranked, round) => {
                let ranking = self.ranking(*ranked, *round).await?;
                self.change_view(ViewChange::Ranking(Some(ranking)));
            }
            Step::StopRanking => self.change_view(ViewChange::Ranking(None)),
            Step::PlotOf(measure) => self.change_view(ViewChange::PlotOf(*measure)),
            Step::PlotAhead(last_round) => self.change_view(ViewChange::PlotAhead(Some(*last_round))),
            Step::StopPlottingAhead => self.change_view(ViewChange::PlotAhead(None)),
            Step::ShowGhost(other) => {
                if let Some((world, _)) = self.other_world("ShowGhost", other)? {
                    self.change_view(ViewChange::Ghost(Some(Ghost(Arc::new(world)))));
                }
            }
            Step::HideGhost => self.change_view(ViewChange::Ghost(None)),
            Step::ShowPinned(None) => self.change_view(ViewChange::PinnedRuns(None)),
            Step::ShowPinned(Some(saved)) => {
                let run_of = |saved: &SavedPinnedRun| saved.clone().into_run(&self.stage.scene);
                let runs = saved.iter().map(run_of).collect::<Result<_>>()?;
                self.change_view(ViewChange::PinnedRuns(Some(runs)));
            }
            Step::Edit(_, seconds) | Step::Edits(_, seconds) => {
                let mut after = Scene::clone(&self.stage.scene);
                after.setup.add_edits(round, step.edits())?;
                after.placement.place_newcomers(&after.setup);
                if let Some(demonstration) =
                    Demonstration::of_edits(step.edits(), &self.stage.scene, &after, round).await
                {
                    self.perform(demonstration, *seconds, after);
                }
            }
            Step::TakeBack(edits) => Arc::make_mut(&mut self.stage.scene).setup.take_back(edits)?,
            Step::Rename(old, new) => self.rename(old, new)?,
            Step::Move(..) if self.stage.scene.setup.has_radio() => {
                return Err(Error::new(
                    "In a radio world, a place decides the run. Move an agent with Edit(SetRoute(…)).",
                ));
            }
            Step::Move(name, to, seconds) => {
                let mut after = Scene::clone(&self.stage.scene);
                after.placement.put(name, (*to).into());
                self.perform(Demonstration::of_move(name, (*to).into()), *seconds, after);
            }
            Step::Place(name, at) => Arc::make_mut(&mut self.stage.scene).placement.put(name, (*at).into()),
            Step::Set(changes) => {
                let scene = Arc::make_mut(&mut self.stage.scene);
                changes.apply(scene)?;
                scene.placement.complete(&scene.setup).await;
            }
        }
        Ok(())
    }
}
