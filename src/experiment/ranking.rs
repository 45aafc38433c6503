//! Where one new link helps most, and which cut hurts most, by the mean time to learn over many seeds.
//!
//! All candidates first run on a few seeds. The best then run on many others, and only those count: the seeds that
//! chose a winner would flatter it.

use crate::analysis::{Overview, candidates};
use crate::error::{Result, ensure};
use crate::network::{Edit, EditError, Link, Network};
use crate::pausable::try_in_parallel;
use crate::progress::Progress;
use crate::protocol::{Name, derive_seed};
use crate::scene::{Ranked, Rules, Setup};
use crate::simulation::{Fork, Learning, Simulation, patience};

/// How many are shown.
const BEST_FEW: usize = 3;

#[derive(Clone, Debug, PartialEq)]
pub struct Ranking {
    pub ranked: Ranked,
    /// The round in which the edits are made.
    pub round: u32,
    /// The few edits that matter most, in order, beginning with the one that matters most.
    pub best: Vec<RankedEdit>,
    /// How the network did with no edit.
    pub baseline: Sample,
    pub effort: Effort,
    /// How many edits were tried, and how many there are.
    pub tried: usize,
    pub possible: usize,
    /// Whether the scene's measured observations were replaced by drawn ones.
    pub ignores_measurements: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct RankedEdit {
    pub sender: Name,
    pub receiver: Name,
    pub edit: Edit,
    pub sample: Sample,
}

/// How much is tried. It depends on the network alone, so that the result is the same on every computer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Effort {
    most_candidates: usize,
    pub first_seeds: u32,
    pub finalists: usize,
    pub final_seeds: u32,
}

impl Effort {
    fn for_network(network: &Network) -> Self {
        match network.legitimate().count() * network.len() {
            ..=600 => Self { most_candidates: 200, first_seeds: 16, finalists: 8, final_seeds: 160 },
            601..=20_000 => Self { most_candidates: 48, first_seeds: 12, finalists: 6, final_seeds: 80 },
            _ => Self { most_candidates: 12, first_seeds: 4, finalists: 4, final_seeds: 16 },
        }
    }
}

/// A mean, and half the width of its 95% confidence interval.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    pub mean: f64,
    pub margin: f64,
}

impl Estimate {
    pub fn of(values: impl Iterator<Item = f64>) -> Self {
        let values: Vec<f64> = values.collect();
        let count = values.len() as f64;
        let mean = values.iter().sum::<f64>() / count.max(1.0);
        let freedom = (count - 1.0).max(1.0);
        let variance = values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / freedom;
        // The first terms of Student's t for 97.5%, which are within 1% of it from 15 values up.
        let quantile = 1.96 + 2.37 / freedom;
        Self { mean, margin: quantile * (variance / count.max(1.0)).sqrt() }
    }

    pub fn is_beyond_chance(self) -> bool {
        self.mean.abs() > self.margin
    }
}

/// How one network did on each seed.
#[derive(Clone, Debug, PartialEq)]
pub struct Sample {
    pub runs: Vec<Learning>,
    /// What a run that was given up counts as, in rounds.
    patience: u32,
}

impl Sample {
    /// Returns each run's time to learn. A run that was given up counts as `patience` plus its number of wrong
    /// opinions, so that fewer wrong opinions count as sooner.
    fn times(&self) -> impl Iterator<Item = f64> + '_ {
        self.runs.iter().map(|run| match *run {
            Learning::After(rounds) => f64::from(rounds),
            Learning::GivenUp(wrong) => f64::from(self.patience) + f64::from(wrong),
        })
    }

    pub fn time(&self) -> Estimate {
        Estimate::of(self.times())
    }

    /// Estimates how many rounds later this sample learns than `other`. They are compared seed by seed, so that the
    /// luck which both share cancels out.
    pub fn later_than(&self, other: &Self) -> Estimate {
        Estimate::of(self.times().zip(other.times()).map(|(own, other)| own - other))
    }

    pub fn share_learned(&self) -> Estimate {
        Estimate::of(self.runs.iter().map(|run| f64::from(u8::from(matches!(run, Learning::After(_))))))
    }

    pub fn wrong_at_the_end(&self) -> Estimate {
        Estimate::of(self.runs.iter().map(|run| if let Learning::GivenUp(wrong) = *run { wrong.into() } else { 0.0 }))
    }
}

/// An edit to try; none for the network as it is.
#[derive(Clone)]
struct Candidate {
    link: Option<Link>,
    edit: Option<Edit>,
    is_guaranteed: bool,
}

struct Search<'a> {
    setup: Setup,
    round: u32,
    agents: usize,
    progress: &'a Progress,
}

impl Search<'_> {
    /// A sample for each candidate.
    async fn run(&self, candidates: &[Candidate], seeds: std::ops::Range<u32>) -> Result<Vec<Sample>> {
        let on_seed = async |reused: &mut Option<Simulation>, index: usize| -> Result<Vec<Learning>> {
            let simulation = reused.get_or_insert_with(|| Simulation::new(self.setup.clone()));
            let setup = self.setup.clone().with_seed(derive_seed(self.setup.rules.seed, seeds.start + index as u32));
            let fork = Fork::new(simulation, setup, self.round, self.progress).await?;
            let mut runs = Vec::new();
            for Candidate { edit, is_guaranteed, .. } in candidates {
                runs.push(fork.time_to_learn(simulation, edit.as_ref(), *is_guaranteed, self.progress).await?);
                self.progress.advance();
            }
            Ok(runs)
        };
        // A large network's rounds are shared among the threads already, and one copy of it is enough.
        let least_in_a_thread = if self.agents > 700 { seeds.len() } else { 4 };
        let by_seed = try_in_parallel(seeds.len(), least_in_a_thread, on_seed).await?;
        let sample = |candidate: usize| Sample {
            runs: by_seed.iter().map(|runs| runs[candidate]).collect(),
            patience: patience(self.agents),
        };
        Ok((0..candidates.len()).map(sample).collect())
    }
}

impl Ranking {
    /// Ranks the links or the cuts that could be made in `round`. The setup's edits of later rounds are left out.
    pub async fn of(setup: &Setup, round: u32, ranked: Ranked, progress: &Progress) -> Result<Self> {
        ensure(!setup.has_radio(), || EditError::LinksComeFromRadio)?;
        let network = setup.network_at(round);
        let overview = Overview::of(&network, &setup.rules.premises()).await;
        let mut effort = Effort::for_network(&network);
        let (links, possible) = match ranked {
            Ranked::Links => (
                candidates::promising_links(&network, &overview, effort.most_candidates).await,
                candidates::possible_links(&network, &overview),
            ),
            Ranked::Cuts => (
                candidates::promising_cuts(&network, &overview, effort.most_candidates).await,
                candidates::possible_cuts(&overview),
            ),
        };
        let tried = links.len();
        effort.finalists = effort.finalists.min(tried);
        if tried == effort.finalists {
            effort.first_seeds = 0;
        }
        progress.expect(
            tried as u64 * u64::from(effort.first_seeds)
                + (effort.finalists as u64 + 1) * u64::from(effort.final_seeds),
        );

        let mut candidates = Vec::new();
        for link in links {
            progress.pause().await?;
            let (sender, receiver) = network.link_names(link);
            let edit = match ranked {
                Ranked::Links => Edit::AddLink(sender, receiver),
                Ranked::Cuts => Edit::RemoveLink(sender, receiver),
            };
            let after = Overview::of(&network.edited(std::slice::from_ref(&edit))?, &setup.rules.premises()).await;
            candidates.push(Candidate {
                link: Some(link),
                edit: Some(edit),
                is_guaranteed: after.forecast.not_guaranteed == 0,
            });
        }
        // Hints are drawn instead of measured, because measurements give only one run, and have no hints for a new
        // link.
        let mut past =
            Setup { rules: Rules { measurements: None, agreement: None, ..setup.rules.clone() }, ..setup.clone() };
        past.events.retain(|event| event.round <= round);
        let search = Search { setup: past, round, agents: network.len(), progress };
        if effort.first_seeds > 0 {
            let samples = search.run(&candidates, 0..effort.first_seeds).await?;
            candidates = in_order(candidates, samples, ranked).take(effort.finalists).map(|(it, _)| it).collect();
        }

        let unchanged = Candidate { link: None, edit: None, is_guaranteed: overview.forecast.not_guaranteed == 0 };
        let seeds = effort.first_seeds..effort.first_seeds + effort.final_seeds;
        let mut samples = search.run(&[&[unchanged], &candidates[..]].concat(), seeds).await?;
        let baseline = samples.remove(0);
        let ranked_edit = |(candidate, sample): (Candidate, Sample)| {
            let (sender, receiver) = network.link_names(candidate.link?);
            Some(RankedEdit { sender, receiver, edit: candidate.edit?, sample })
        };
        let best = in_order(candidates, samples, ranked).take(BEST_FEW).filter_map(ranked_edit).collect();
        let ignores_measurements = setup.rules.measurements.is_some();
        Ok(Self { ranked, round, best, baseline, effort, tried, possible, ignores_measurements })
    }
}

/// Pairs the candidates with their samples, and sorts them so that the edit that matters most comes first.
fn in_order(
    candidates: Vec<Candidate>,
    samples: Vec<Sample>,
    ranked: Ranked,
) -> impl Iterator<Item = (Candidate, Sample)> {
    let sign = if ranked == Ranked::Links { 1.0 } else { -1.0 };
    let mut all: Vec<_> = candidates.into_iter().zip(samples).collect();
    all.sort_by(|(_, a), (_, b)| (sign * a.time().mean).total_cmp(&(sign * b.time().mean)));
    all.into_iter()
}
