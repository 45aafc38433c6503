//! Batches that are meant to be compared: of several worlds, of a sweep's values, or of both.

use std::sync::Arc;

use super::{Batch, Difference, Parameter, Timing, Trial, Varying};
use crate::error::{Error, Result, ensure};
use crate::network::Recipe;
use crate::progress::Progress;
use crate::protocol::EvidenceRule;
use crate::scene::Scene;
use crate::words::{capitalised, grouped, list, quoted, shorten};

/// A scene to run trials of, with the name that tells it from the others in a study.
#[derive(Clone, Debug)]
pub struct NamedWorld {
    pub name: String,
    pub scene: Arc<Scene>,
}

impl NamedWorld {
    /// Returns the scene under this kind of rule. If it has that kind already, it keeps its own parameter.
    fn scene_under(&self, rule: EvidenceRule) -> Scene {
        let mut scene = Scene::clone(&self.scene);
        if !rule.is_same_kind_as(scene.setup.rules.evidence_rule) {
            scene.setup.rules.evidence_rule = rule;
        }
        scene
    }

    /// Returns this world under each rule for judging senders, its own first.
    pub fn under_each_rule(&self) -> [Self; 3] {
        let mut rules = EvidenceRule::USUAL;
        rules.sort_by_key(|rule| !rule.is_same_kind_as(self.scene.setup.rules.evidence_rule));
        rules.map(|rule| {
            let scene = self.scene_under(rule);
            Self { name: format!("{}, {}", self.name, scene.setup.rules.evidence_rule.phrase()), scene: scene.into() }
        })
    }
}

/// How much work each batch of a study is given.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    pub trials: u32,
    pub rounds: u32,
}

/// One of the batches that a study compares. All have the same seeds, so their trials pair up by index.
#[derive(Clone, Debug)]
pub struct Arm {
    /// The report writes this into its CSV files, so it keeps the paper's terms.
    pub label: String,
    pub label_on_screen: String,
    pub batch: Batch,
    /// The value or the rule that it is run with, in words. It is empty if the study varies neither.
    pub variation: String,
    /// The index of its world in the study.
    pub world: usize,
    /// The value of the swept parameter, if there is one.
    pub value: Option<f64>,
    /// The index of the arm from which this one's difference is told.
    pub baseline: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct Study {
    pub title: String,
    /// Where there are several worlds, the arms of each value or rule follow each other in the order of the worlds.
    pub arms: Vec<Arm>,
    /// The names of the worlds.
    pub worlds: Vec<String>,
    pub swept: Option<Parameter>,
    /// The user's scene as it was when the study began. It is none for generated networks and the paper's studies.
    pub scene: Option<Arc<Scene>>,
}

impl Arm {
    pub fn new(label: impl ToString, batch: Batch) -> Self {
        let label = label.to_string();
        Self {
            label_on_screen: label.clone(),
            label,
            batch,
            variation: String::new(),
            world: 0,
            value: None,
            baseline: None,
        }
    }
}

/// A Greek letter that names a parameter stays as it is.
fn at_start_of_sentence(words: &str) -> String {
    if words.starts_with(['λ', 'ξ']) { words.into() } else { capitalised(words) }
}

/// Trials of the user's scenes run whole, so that they time what the plot calls "all learned".
fn whole_batch(scene: Scene, effort: Effort) -> Batch {
    let batch = Batch::new(Varying::Observations(Arc::new(scene)), effort.trials);
    Batch { timing: Timing::RightFrom, rounds: effort.rounds, ..batch }
}

impl Study {
    pub const MOST_WORLDS: usize = 6;
    pub(super) const CURVE_ROUNDS: u32 = 101;

    /// The first world is the user's scene. With `under_each_rule`, each world is tried under all rules for judging
    /// senders.
    pub fn of_worlds(worlds: &[NamedWorld], under_each_rule: bool, effort: Effort) -> Result<Self> {
        let names = list(worlds.iter().map(|world| shorten(&world.name, if worlds.len() == 1 { 40 } else { 26 })), 2);
        let title = match (worlds.len(), under_each_rule) {
            (_, true) => format!("Three rules: {names}"),
            (1, false) => format!("Was that luck? {names}"),
            (_, false) => names,
        };
        let mut study = Self::without_arms(title, worlds)?;
        if !under_each_rule {
            study.add_group(worlds, None, effort, |world| Ok((String::new(), Scene::clone(&world.scene))))?;
            return Ok(study);
        }
        for usual in EvidenceRule::USUAL {
            study.add_group(worlds, None, effort, |world| {
                let scene = world.scene_under(usual);
                Ok((scene.setup.rules.evidence_rule.phrase(), scene))
            })?;
        }
        if worlds.len() == 1 {
            for arm in &mut study.arms[1..] {
                arm.baseline = Some(0);
            }
        }
        Ok(study)
    }

    /// Sweeps a parameter of these worlds, of which the first is the user's scene.
    pub fn sweep_of_worlds(
        parameter: Parameter,
        values: &[f64],
        worlds: &[NamedWorld],
        effort: Effort,
    ) -> Result<Self> {
        let rename = |world: &NamedWorld| NamedWorld { name: parameter.name_of_world(world), ..world.clone() };
        let worlds: Vec<NamedWorld> = worlds.iter().map(rename).collect();
        let mut study = Self { swept: Some(parameter), ..Self::without_arms(parameter.title(), &worlds)? };
        let is_imposed = !worlds.iter().any(|world| parameter.is_found_in(&world.scene.setup));
        for value in Parameter::in_order(values)? {
            study.add_group(&worlds, Some(value), effort, |world| {
                let setup = parameter.set_in(&world.scene.setup, value, is_imposed)?;
                let is_changed = is_imposed || parameter.is_found_in(&setup);
                let change = if is_changed { parameter.label_of(value) } else { "unchanged".into() };
                Ok((change, Scene { setup, ..Scene::clone(&world.scene) }))
            })?;
        }
        Ok(study)
    }

    /// Sweeps a parameter of networks that are generated afresh for each trial.
    pub fn sweep_of_recipe(parameter: Parameter, values: &[f64], recipe: Recipe, effort: Effort) -> Result<Self> {
        let mut arms = Vec::new();
        for value in Parameter::in_order(values)? {
            let batch =
                Batch::new(Varying::NetworkAndObservations(parameter.set_in_recipe(recipe, value)?), effort.trials);
            let batch = Batch { rounds: effort.rounds, curve_rounds: Self::CURVE_ROUNDS, ..batch };
            let arm = Arm::new(parameter.label_in_report(value), batch);
            arms.push(Arm { label_on_screen: parameter.label_of(value), value: Some(value), ..arm });
        }
        let worlds = vec![recipe.topology.to_string()];
        Ok(Self { title: parameter.title(), arms, worlds, swept: Some(parameter), scene: None })
    }

    fn without_arms(title: String, worlds: &[NamedWorld]) -> Result<Self> {
        ensure((1..=Self::MOST_WORLDS).contains(&worlds.len()), || {
            format!("That makes {} worlds, and a study takes from 1 to {}.", worlds.len(), Self::MOST_WORLDS)
        })?;
        let mut names: Vec<String> = Vec::new();
        for (world, number) in worlds.iter().zip(1..) {
            let name = match world.name.trim() {
                "" => format!("World {number}"),
                name if names.iter().any(|taken| taken == name) => format!("{name} ({number})"),
                name => name.into(),
            };
            names.push(name);
        }
        Ok(Self { title, arms: Vec::new(), worlds: names, swept: None, scene: Some(worlds[0].scene.clone()) })
    }

    /// Adds an arm for each world. `vary` returns the words for what it has changed, with the changed scene.
    fn add_group(
        &mut self,
        worlds: &[NamedWorld],
        value: Option<f64>,
        effort: Effort,
        vary: impl Fn(&NamedWorld) -> Result<(String, Scene)>,
    ) -> Result<()> {
        let first = self.arms.len();
        for (index, world) in worlds.iter().enumerate() {
            let (change, mut scene) = vary(world)?;
            let name = &self.worlds[index];
            let label = match (worlds.len(), &*change) {
                (1, "") => "This scene".into(),
                (1, _) => at_start_of_sentence(&change),
                (_, "") => name.clone(),
                (_, _) => format!("{name}, {change}"),
            };
            if scene.title.is_empty() {
                scene.title.clone_from(name);
            }
            // A sleeper is caught about as long after its waking as it has slept.
            let curve_rounds = Self::CURVE_ROUNDS + 2 * scene.setup.last_change_by(effort.rounds);
            let arm = Arm::new(label, Batch { curve_rounds, ..whole_batch(scene, effort) });
            self.arms.push(Arm {
                variation: at_start_of_sentence(&change),
                world: index,
                value,
                baseline: (index > 0).then_some(first),
                ..arm
            });
        }
        Ok(())
    }

    /// Returns the user's scene, if the study is of nothing but that, as it was.
    pub fn only_scene(&self) -> Option<&Arc<Scene>> {
        self.scene.as_ref().filter(|_| self.arms.len() == 1 && self.swept.is_none())
    }

    /// Returns a warning if the worlds that are compared with `arm` do not all have their last edit or waking in the
    /// same round. Their times then differ for that reason too.
    pub fn warning_of_unequal_starts(&self, arm: usize) -> Option<String> {
        let first = arm - self.arms[arm].world;
        let mut starts = Vec::new();
        for (name, Arm { batch, .. }) in self.worlds.iter().zip(&self.arms[first..]) {
            let Varying::Observations(scene) = &batch.varying else { return None };
            starts.push((name, scene.setup.last_change_by(batch.rounds)));
        }
        let (one, other) = (starts.first()?, starts.iter().find(|(_, round)| *round != starts[0].1)?);
        let [one, other] =
            [one, other].map(|(name, round)| format!("round {} in “{}”", grouped(round), shorten(name, 40)));
        Some(format!("Times count from round 0, but the last edit or waking is in {one}, and in {other}."))
    }

    /// Returns the arms whose distributions are shown on one scale with that of `arm`, and it among them.
    pub fn shown_with(&self, arm: usize) -> std::ops::Range<usize> {
        if self.scene.is_none() {
            arm..arm + 1
        } else if self.swept.is_none() && self.arms.len() <= Self::MOST_WORLDS {
            0..self.arms.len()
        } else {
            let first = arm - self.arms[arm].world;
            first..first + self.worlds.len()
        }
    }

    /// Says how this arm differs from its baseline, if it has one. `trials` are those of every arm.
    pub fn difference_in_words(&self, arm: usize, trials: &[Vec<Trial>]) -> Option<String> {
        let baseline = self.arms[arm].baseline?;
        let (own, other) = (&self.arms[arm], &self.arms[baseline]);
        let difference = Difference::between(&trials[baseline], &trials[arm], own.batch.timing);
        let name = |name: &str| format!("“{}”", shorten(name, 80));
        if own.variation.is_empty() || own.variation != other.variation {
            return Some(difference.sentence(&name(&own.label_on_screen), &name(&other.label_on_screen)));
        }
        let sentence = difference.sentence(&name(&self.worlds[own.world]), &name(&self.worlds[other.world]));
        Some(format!("{}. {sentence}", own.variation))
    }

    /// Returns the scene that the trials were run on, if they would no longer go the same way on the `open` one. The
    /// seed and the task of agreeing play no part in a trial.
    pub fn outdated_scene(&self, open: &Scene) -> Option<&Scene> {
        let studied = self.scene.as_deref()?;
        let rules = &open.setup.rules;
        let setup = studied.setup.clone().with_seed(rules.seed).with_agreement(rules.agreement.clone());
        setup.first_difference(&open.setup).map(|_| studied)
    }

    pub fn validate(&self) -> Result<()> {
        for arm in &self.arms {
            arm.batch.validate().map_err(|error| match &self.worlds[..] {
                [_, _, ..] => Error::new(format!("{}: {error}", quoted(&self.worlds[arm.world]))),
                _ => error,
            })?;
        }
        Ok(())
    }

    /// The trials of each arm. `report` sees each as it ends, with its arm's index.
    pub async fn run(&self, progress: &Progress, report: impl Fn(usize, &Trial) + Sync) -> Result<Vec<Vec<Trial>>> {
        self.validate()?;
        let mut results = Vec::with_capacity(self.arms.len());
        for (index, arm) in self.arms.iter().enumerate() {
            results.push(arm.batch.run(progress, |trial| report(index, trial)).await?);
        }
        Ok(results)
    }

    pub fn trials(&self) -> u64 {
        self.arms.iter().map(|arm| u64::from(arm.batch.trials)).sum()
    }
}
