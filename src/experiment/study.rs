//! Batches that are meant to be compared: the paper's studies, and sweeps of one parameter.

use std::sync::Arc;

use strum::VariantArray;

use super::{Batch, Timing, Trial, Varying};
use crate::error::{Result, ensure};
use crate::network::{Recipe, Topology};
use crate::progress::Progress;
use crate::protocol::{Distribution, ObservationModel};
use crate::scene::{Rules, Scene, Setup, builtin};
use crate::words::{count, shorten};

/// One of the batches that a study compares, with its label.
#[derive(Clone, Debug)]
pub struct Arm {
    /// The report writes this into its CSV files, so it keeps the paper's terms.
    pub label: String,
    pub label_on_screen: String,
    pub batch: Batch,
}

#[derive(Clone, Debug)]
pub struct Study {
    pub title: String,
    pub arms: Vec<Arm>,
    /// The user's scene as it was when the study began. It is none for generated networks and the paper's studies.
    pub scene: Option<Arc<Scene>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, VariantArray)]
pub enum PaperStudy {
    Aggregate,
    Sizes,
    Attach,
    Liars,
    HiddenLiar,
}

/// What a sweep varies. The first three are of generated networks, and the others of a given scene.
#[derive(Clone, Copy, Debug, PartialEq, Eq, VariantArray)]
pub enum Parameter {
    Attach,
    Malicious,
    Legitimate,
    /// The distance of both kinds' mean α from ½. The distributions keep the width that they have in the paper.
    Gap,
    InitialOpinion,
}

impl Parameter {
    pub fn label(self) -> &'static str {
        match self {
            Self::Attach => "Attach",
            Self::Malicious => "Liars",
            Self::Legitimate => "Honest agents",
            Self::Gap => "Distance of mean hint from ½",
            Self::InitialOpinion => "Initial opinion",
        }
    }

    pub fn is_of_scene(self) -> bool {
        matches!(self, Self::Gap | Self::InitialOpinion)
    }

    pub fn usual_values(self) -> &'static [f64] {
        match self {
            Self::Attach => &[0.05, 0.1, 0.2, 0.4, 0.8],
            Self::Malicious => &[15.0, 30.0, 60.0, 120.0, 240.0],
            Self::Legitimate => &[10.0, 20.0, 40.0, 80.0],
            Self::Gap => &[0.025, 0.05, 0.1, 0.2],
            Self::InitialOpinion => &[0.0, 0.5, 1.0],
        }
    }

    fn arm(self, value: f64, recipe: Recipe, scene: &Scene) -> Result<(String, Varying)> {
        let agents = || {
            ensure(value >= 0.0 && value.fract() == 0.0, || format!("{value} is no number of agents."))
                .map(|()| value as usize)
        };
        let with = |setup| Varying::Observations(Arc::new(Scene { setup, ..scene.clone() }));
        let generated = Varying::NetworkAndObservations;
        Ok(match self {
            Self::Attach => (format!("attach {value}"), generated(Recipe { attach: value, ..recipe })),
            Self::Malicious => (format!("{value} malicious"), generated(Recipe { malicious: agents()?, ..recipe })),
            Self::Legitimate => (format!("{value} legitimate"), generated(Recipe { legitimate: agents()?, ..recipe })),
            Self::Gap => {
                ensure((0.0..=0.3).contains(&value), || "The distance from ½ must lie in [0, 0.3].")?;
                let around = |mean: f64| Distribution::Uniform((mean - 0.2).max(0.0), (mean + 0.2).min(1.0));
                let observations = ObservationModel { legitimate: around(0.5 + value), malicious: around(0.5 - value) };
                (
                    format!("½ ± {value}"),
                    with(Setup { rules: Rules { observations, ..scene.setup.rules.clone() }, ..scene.setup.clone() }),
                )
            }
            Self::InitialOpinion => {
                Rules::check_initial_opinion(value as f32)?;
                (
                    format!("initial opinion {value}"),
                    with(Setup {
                        rules: Rules { initial_opinion: value as f32, ..scene.setup.rules.clone() },
                        ..scene.setup.clone()
                    }),
                )
            }
        })
    }
}

fn arm(label: impl ToString, varying: Varying, trials: u32, curve_rounds: u32) -> Arm {
    let label = label.to_string();
    Arm { label_on_screen: label.clone(), label, batch: Batch { curve_rounds, ..Batch::new(varying, trials) } }
}

impl Study {
    const CURVE_ROUNDS: u32 = 101;
    /// The label of the only arm in [`Self::of_scene`].
    pub const THIS_SCENE: &str = "This scene";

    pub fn of_scene(scene: &Arc<Scene>, trials: u32) -> Self {
        let arms = vec![arm(Self::THIS_SCENE, Varying::Observations(scene.clone()), trials, Self::CURVE_ROUNDS)];
        Self::whole(format!("Was that luck? {}", shorten(&scene.title, 40)), arms, scene)
    }

    pub fn sweep(
        parameter: Parameter,
        values: &[f64],
        recipe: Recipe,
        scene: &Arc<Scene>,
        trials: u32,
    ) -> Result<Self> {
        let title = format!("Sweep: {}", parameter.label());
        let arms = Self::arms_of_sweep(parameter, values, recipe, scene, trials)?;
        Ok(if parameter.is_of_scene() { Self::whole(title, arms, scene) } else { Self { title, arms, scene: None } })
    }

    /// Trials of the user's scene run whole, so that they time what its plot calls "all learned".
    fn whole(title: String, mut arms: Vec<Arm>, scene: &Arc<Scene>) -> Self {
        for arm in &mut arms {
            arm.batch.timing = Timing::RightFrom;
        }
        Self { title, arms, scene: Some(scene.clone()) }
    }

    fn arms_of_sweep(
        parameter: Parameter,
        values: &[f64],
        recipe: Recipe,
        scene: &Scene,
        trials: u32,
    ) -> Result<Vec<Arm>> {
        ensure((1..=8).contains(&values.len()), || "A sweep takes from 1 to 8 values.")?;
        let arms = values.iter().map(|&value| {
            let (label, varying) = parameter.arm(value, recipe, scene)?;
            let label_on_screen = match parameter {
                Parameter::Malicious => count(value as usize, "liar"),
                Parameter::Legitimate => count(value as usize, "honest agent"),
                Parameter::Attach | Parameter::Gap | Parameter::InitialOpinion => label.clone(),
            };
            Ok(Arm { label_on_screen, ..arm(label, varying, trials, Self::CURVE_ROUNDS) })
        });
        arms.collect()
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
            arm.batch.validate()?;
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

impl PaperStudy {
    pub fn title(self) -> &'static str {
        match self {
            Self::Aggregate => "500 trials of 40 + 60",
            Self::Sizes => "Three sizes, two topologies",
            Self::Attach => "More links from each liar",
            Self::Liars => "More liars",
            Self::HiddenLiar => "Without Assumption 1.2",
        }
    }

    pub fn study(self) -> Result<Study> {
        let generated =
            |recipe: Recipe, trials, rounds| arm(recipe, Varying::NetworkAndObservations(recipe), trials, rounds);
        let hidden_liar = builtin::scene("hidden-liar")?;
        let sweep = |parameter: Parameter, values: &[f64], trials| {
            Study::arms_of_sweep(parameter, values, Recipe::paper(Topology::ErdosRenyi, 40), &hidden_liar, trials)
        };
        let arms = match self {
            Self::Aggregate => {
                Topology::VARIANTS.iter().map(|&topology| generated(Recipe::paper(topology, 40), 500, 151)).collect()
            }
            Self::Sizes => [20, 40, 80]
                .into_iter()
                .flat_map(|size| {
                    Topology::VARIANTS.iter().map(move |&topology| generated(Recipe::paper(topology, size), 100, 251))
                })
                .collect(),
            Self::Attach => sweep(Parameter::Attach, Parameter::Attach.usual_values(), 100)?,
            Self::Liars => sweep(Parameter::Malicious, Parameter::Malicious.usual_values(), 100)?,
            Self::HiddenLiar => sweep(Parameter::InitialOpinion, &[1.0, 0.0], 10)?,
        };
        Ok(Study { title: self.title().into(), arms, scene: None })
    }
}
