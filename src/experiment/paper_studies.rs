//! The paper's numerical studies.

use std::sync::Arc;

use strum::VariantArray;

use super::{Arm, Batch, Effort, Parameter, Study, Varying};
use crate::error::Result;
use crate::network::{Recipe, Topology};
use crate::scene::builtin;

#[derive(Clone, Copy, Debug, PartialEq, Eq, VariantArray)]
pub enum PaperStudy {
    Aggregate,
    Sizes,
    Attach,
    Liars,
    HiddenLiar,
}

fn arm(label: impl ToString, varying: Varying, trials: u32, curve_rounds: u32) -> Arm {
    Arm::new(label, Batch { curve_rounds, ..Batch::new(varying, trials) })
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
        let title = self.title().into();
        let sweep = |parameter: Parameter| {
            let effort = Effort { trials: 100, rounds: Batch::DEFAULT_ROUNDS };
            Study::sweep_of_recipe(parameter, parameter.usual_values(), Recipe::paper(Topology::ErdosRenyi, 40), effort)
        };
        let of_both_topologies = |size, trials, curve_rounds| {
            let recipes = Topology::VARIANTS.iter().map(move |&topology| Recipe::paper(topology, size));
            recipes.map(move |recipe| arm(recipe, Varying::NetworkAndObservations(recipe), trials, curve_rounds))
        };
        let hidden_liar = |opinion: f32| {
            let mut scene = builtin::scene("hidden-liar")?;
            scene.setup.rules.initial_opinion = opinion;
            Ok(arm(
                format!("initial opinion {opinion}"),
                Varying::Observations(Arc::new(scene)),
                10,
                Study::CURVE_ROUNDS,
            ))
        };
        let arms = match self {
            Self::Attach => return Ok(Study { title, ..sweep(Parameter::Attach)? }),
            Self::Liars => return Ok(Study { title, ..sweep(Parameter::Malicious)? }),
            Self::Aggregate => of_both_topologies(40, 500, 151).collect(),
            Self::Sizes => [20, 40, 80].into_iter().flat_map(|size| of_both_topologies(size, 100, 251)).collect(),
            Self::HiddenLiar => [1.0, 0.0].into_iter().map(hidden_liar).collect::<Result<_>>()?,
        };
        Ok(Study { title, arms, worlds: Vec::new(), swept: None, scene: None })
    }
}
