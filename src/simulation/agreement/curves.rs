//! The estimates of past rounds, for the plots. They take little memory however long and large the run is.

use std::sync::Arc;

use bevy::ecs::prelude::*;

use super::state::{Standing, target_of};
use super::{Estimates, Reading};
use crate::protocol::Stream;
use crate::protocol::agreement::ByMethod;
use crate::simulation::agents::{CurrentRun, by_column};

/// At most this many agents have curves of their own. The range of all estimates stands for the rest.
const MOST_CURVES: usize = 64;
/// Every round before this one is kept, then every second round up to twice as far, and so on. That is still more
/// rounds than a plot has pixels.
const ALL_KEPT_BEFORE: u32 = 1024;

pub struct EstimateSample {
    pub round: u32,
    pub target: f64,
    pub claim: f64,
    pub standings: ByMethod<Standing>,
    /// The identity and the estimates of each agent that has a curve of its own.
    pub estimates: Vec<(Stream, ByMethod<f32>)>,
    /// Whether there are more legitimate agents than `estimates` lists.
    pub has_more: bool,
}

/// The samples of the rounds that are kept, in order of round.
#[derive(Clone, Default)]
pub struct EstimateCurves(Arc<Vec<Arc<EstimateSample>>>);

impl EstimateCurves {
    pub fn up_to(&self, round: u32) -> &[Arc<EstimateSample>] {
        &self.0[..self.0.partition_point(|sample| sample.round <= round)]
    }

    /// Adds a sample of the round that has just been run, if the agents agree on a value and that round is one to keep.
    pub(in crate::simulation) fn record(&mut self, world: &World, round: u32) {
        let run = world.resource::<CurrentRun>();
        let stride = (round / ALL_KEPT_BEFORE + 1).next_power_of_two();
        let Some(settings) = run.setup.rules.agreement.as_ref().filter(|_| round.is_multiple_of(stride)) else {
            return;
        };
        let estimates = by_column::<Estimates>(world);
        let target = target_of(&by_column::<Reading>(world));
        let of_agent = |(&identity, own): (&Stream, &Option<Estimates>)| {
            Some((identity, ByMethod((*own)?.0.0.map(|it| it as f32))))
        };
        Arc::make_mut(&mut self.0).push(Arc::new(EstimateSample {
            round,
            target,
            claim: settings.claim,
            standings: ByMethod::of(|method| Standing::of(&estimates, method, target)),
            estimates: run.roster.identity.iter().zip(&estimates).filter_map(of_agent).take(MOST_CURVES).collect(),
            has_more: run.roster.legitimate > MOST_CURVES,
        }));
    }

    pub(in crate::simulation) fn forget_from(&mut self, round: u32) {
        let kept = self.0.partition_point(|sample| sample.round < round);
        Arc::make_mut(&mut self.0).truncate(kept);
    }
}
