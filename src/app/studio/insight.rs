//! Analysis for the panels. Each result is redone only when what it depends on changes, and off the frame when slow.

use std::sync::Arc;

use super::{Cached, Sight, Studio, Workers};
use crate::analysis::{self, Forecast, LegitimateSubgraph, Reach, Settling, Subject};
use crate::error::Result;
use crate::network::{AgentIndex, Edit, Fingerprint, Link, Network};
use crate::picture::Selection;
use crate::protocol::{Name, ObservationModel};
use crate::scene::{Colouring, Revision};
use crate::show::{PuzzleStanding, judge};
use crate::simulation::{LinkLog, Trace};

pub struct Overview {
    pub subgraph: LegitimateSubgraph,
    pub forecast: Forecast,
}

/// How the truth about one subject spreads.
pub struct Spread {
    pub subject: Subject,
    pub chain: Vec<AgentIndex>,
}

pub struct Decay {
    pub settling: Settling,
    pub norms: Vec<f64>,
}

/// Two agents, in one round of one state of the document.
type PairKey = (Revision, Name, Name, u32);

#[derive(Default)]
pub struct Insight {
    overview: Cached<(Fingerprint, ObservationModel), Overview>,
    repair: Cached<Fingerprint, Vec<Link>>,
    critical: Cached<Fingerprint, Vec<Link>>,
    reach: Cached<Fingerprint, Option<Reach>>,
    spread: Cached<(Fingerprint, AgentIndex), Spread>,
    decay: Cached<(Fingerprint, AgentIndex), Decay>,
    consequences: Cached<(Fingerprint, Vec<Edit>), Vec<String>>,
    trace: Cached<PairKey, Result<Trace>>,
    link_log: Cached<PairKey, LinkLog>,
    verdict: Cached<Revision, PuzzleStanding>,
}

fn is_within(network: &Network, size: usize) -> bool {
    network.len() + network.link_count() <= size
}

impl Insight {
    pub fn overview(
        &mut self,
        network: &Arc<Network>,
        model: ObservationModel,
        workers: &Workers,
    ) -> Option<Arc<Overview>> {
        let network = network.clone();
        self.overview.get((network.fingerprint(), model), is_within(&network, 3000), workers, move |_| {
            let subgraph = LegitimateSubgraph::of(&network);
            Overview { forecast: Forecast::of(&network, &subgraph, &model), subgraph }
        })
    }
}

impl Sight {
    fn analysed(&self) -> Option<(Arc<Network>, Arc<Overview>)> {
        Some((self.state.network().clone(), self.overview.clone()?))
    }
}

impl Studio {
    /// The fewest links that restore Assumption 1, and short ones where there is a choice.
    pub fn repair(&mut self, sight: &Sight) -> Option<Arc<Vec<Link>>> {
        let (network, overview) = sight.analysed().filter(|_| self.solution_withheld().is_none())?;
        let scene = sight.scene.clone();
        self.insight.repair.get(network.fingerprint(), is_within(&network, 3000), &self.workers, move |_| {
            let places = scene.placement.places(&network);
            analysis::repair(&network, &overview.subgraph, |(sender, receiver)| {
                places[sender].distance(places[receiver])
            })
        })
    }

    pub fn critical_links(&mut self, sight: &Sight) -> Option<Arc<Vec<Link>>> {
        let (network, overview) = sight.analysed().filter(|_| self.solution_withheld().is_none())?;
        let (key, is_quick) = (network.fingerprint(), is_within(&network, 1000));
        self.insight
            .critical
            .get(key, is_quick, &self.workers, move |_| analysis::critical_links(&network, &overview.subgraph))
    }

    pub fn reach(&mut self, sight: &Sight) -> Option<Reach> {
        let (network, overview) = sight.analysed()?;
        let work = move |progress: &_| Reach::of(&overview.subgraph, progress);
        *self.insight.reach.get(network.fingerprint(), is_within(&network, 60), &self.workers, work)?
    }

    pub fn spread(&mut self, sight: &Sight) -> Option<Arc<Spread>> {
        let (network, overview) = sight.analysed()?;
        let agent = sight.options.selection.subject(&network)?;
        // Hops tell who can learn, so a lesson gives only those that its own page shows.
        if let (Some(_), Some(lesson)) = (self.outcome_withheld(), &self.lesson) {
            let page = &lesson.shot().cue.stage.options;
            if page.colouring != Colouring::OfSelected || page.selection.subject(&network) != Some(agent) {
                return None;
            }
        }
        self.insight.spread.get((network.fingerprint(), agent), is_within(&network, 50_000), &self.workers, move |_| {
            let subject = Subject::of(&overview.subgraph, agent);
            Spread { chain: subject.longest_chain(&overview.subgraph), subject }
        })
    }

    pub fn decay(&mut self, sight: &Sight, agent: AgentIndex) -> Option<Arc<Decay>> {
        let (network, overview) = sight.analysed()?;
        self.insight.decay.get((network.fingerprint(), agent), is_within(&network, 40), &self.workers, move |_| {
            let subject = Subject::of(&overview.subgraph, agent);
            let settling = subject.settling(&overview.subgraph);
            let rounds = settling.rounds().map_or(40, |rounds| (2 * rounds).clamp(10, 20_000));
            Decay { settling, norms: subject.norms(&overview.subgraph).take(rounds as usize + 1).collect() }
        })
    }

    /// What edits of links would break or mend.
    pub fn consequences(&mut self, sight: &Sight, edits: &[Edit]) -> Option<Arc<Vec<String>>> {
        let (network, overview) = sight.analysed().filter(|_| self.solution_withheld().is_none())?;
        let model = sight.scene.setup.observations;
        let (key, edits) = ((network.fingerprint(), edits.to_vec()), edits.to_vec());
        self.insight.consequences.get(key, is_within(&network, 3000), &self.workers, move |_| {
            match network.edited(&edits) {
                Ok(after) => {
                    overview.forecast.consequences(&Forecast::of(&after, &LegitimateSubgraph::of(&after), &model))
                }
                Err(error) => vec![error.to_string()],
            }
        })
    }

    /// Of the selected opinion, once that was asked for.
    pub fn trace(&mut self, sight: &Sight) -> Option<Arc<Result<Trace>>> {
        let (Selection::Opinion(observer, subject), true) = (sight.options.selection.clone(), self.shows_trace) else {
            return None;
        };
        let (scene, round) = (sight.scene.clone(), sight.state.round);
        let key = (self.document.revision(), observer.clone(), subject.clone(), round);
        let is_quick =
            is_within(sight.state.network(), 6000 / (round as usize + 1)) && is_within(&scene.setup.start, 1000);
        let fresh = self.insight.trace.get(key.clone(), is_quick, &self.workers, move |progress| {
            Trace::of(&scene.setup, &observer, &subject, round, progress)
        });
        fresh.or_else(|| of_same_pair(self.insight.trace.latest(), &key))
    }

    pub fn link_log(&mut self, sight: &Sight, link: Link) -> Option<Arc<LinkLog>> {
        let ((sender, receiver), scene, round) =
            (sight.state.network().link_names(link), sight.scene.clone(), sight.state.round);
        let key = (self.document.revision(), sender.clone(), receiver.clone(), round);
        let is_quick = round < 20_000 && (scene.setup.events.is_empty() || is_within(&scene.setup.start, 50_000));
        let fresh = self
            .insight
            .link_log
            .get(key.clone(), is_quick, &self.workers, move |_| LinkLog::of(&scene.setup, &sender, &receiver, round));
        fresh.or_else(|| of_same_pair(self.insight.link_log.latest(), &key))
    }

    pub fn puzzle_verdict(&mut self) -> Option<Arc<PuzzleStanding>> {
        let (scene, start) = (self.scene().clone(), self.puzzle_start.clone());
        let puzzle = scene.puzzle.clone()?;
        let work = move |progress: &_| judge(&puzzle, &start, &scene.setup, progress);
        self.insight.verdict.get(self.document.revision(), false, &self.workers, work);
        self.insight.verdict.latest().map(|(_, verdict)| verdict.clone())
    }
}

/// An earlier round's result stands in while the next is worked out, so that the panel does not flicker.
fn of_same_pair<T>(latest: Option<&(PairKey, Arc<T>)>, wanted: &PairKey) -> Option<Arc<T>> {
    latest.filter(|(key, _)| (&key.1, &key.2) == (&wanted.1, &wanted.2)).map(|(_, value)| value.clone())
}
