//! Beyond the paper: how far each method of agreeing ends from the target, as the share of liars grows.

use std::sync::Arc;

use crate::error::{Error, Result};
use crate::network::{Recipe, Topology};
use crate::pausable::try_in_parallel;
use crate::progress::Progress;
use crate::protocol::agreement::ByMethod;
use crate::protocol::derive_seed;
use crate::scene::{Agreement, Rules, Scene};
use crate::simulation::Simulation;

/// Each trial has a fresh network, fresh readings and fresh observations.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AgreementStudy {
    pub topology: Topology,
    pub trim: u32,
    /// The number of trials for each share of liars.
    pub trials: u32,
}

/// The final errors at one share of liars.
#[derive(Clone, Debug, PartialEq)]
pub struct ErrorsAtShare {
    pub liars: usize,
    pub errors: ByMethod<Deciles>,
}

/// Of the trials, a tenth lie below `low`, and a tenth above `high`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Deciles {
    pub low: f64,
    pub median: f64,
    pub high: f64,
}

impl Deciles {
    fn of(mut values: Vec<f64>) -> Self {
        values.sort_by(f64::total_cmp);
        let at = |share: f64| {
            values.get((share * (values.len().max(1) - 1) as f64).round() as usize).copied().unwrap_or(0.0)
        };
        Self { low: at(0.1), median: at(0.5), high: at(0.9) }
    }
}

impl ErrorsAtShare {
    pub fn percent(&self) -> f64 {
        100.0 * self.liars as f64 / (self.liars + AgreementStudy::LEGITIMATE) as f64
    }
}

impl AgreementStudy {
    pub const LEGITIMATE: usize = 12;
    pub const ROUNDS: u32 = 500;
    const LIARS: [usize; 9] = [0, 1, 2, 3, 5, 8, 12, 18, 36];

    pub async fn run(&self, progress: &Progress) -> Result<Vec<ErrorsAtShare>> {
        progress.expect(Self::LIARS.len() as u64 * u64::from(self.trials));
        let mut results = Vec::new();
        for liars in Self::LIARS {
            let one_trial = async |_: &mut (), index: usize| self.trial(liars, index as u32, progress).await;
            let trials = try_in_parallel(self.trials as usize, 1, one_trial).await?;
            let errors = ByMethod::of(|method| Deciles::of(trials.iter().map(|errors| errors[method]).collect())).0;
            results.push(ErrorsAtShare { liars, errors: ByMethod(errors) });
        }
        Ok(results)
    }

    async fn trial(&self, liars: usize, index: u32, progress: &Progress) -> Result<ByMethod<f64>> {
        progress.check()?;
        let recipe = Recipe { malicious: liars, ..Recipe::paper(self.topology, Self::LEGITIMATE) };
        let mut setup = Scene::generate(&recipe, derive_seed(Rules::DEFAULT_SEED, index))?.setup;
        setup.rules.agreement = Some(Arc::new(Agreement { trim: self.trim, ..Agreement::default() }));
        let state = Simulation::run_with_pauses(&setup, Self::ROUNDS).await;
        let task = state.agreement().ok_or_else(|| Error::new("The trial has no estimates."))?;
        progress.advance();
        Ok(ByMethod::of(|method| task.standing(method).error))
    }
}
