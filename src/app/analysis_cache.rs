//! Analysis for the panels. Each result is redone only when what it depends on changes, and off the frame when slow.

use std::sync::Arc;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::cached::Cached;
use super::current_frame::CurrentFrame;
use super::platform::Workers;
use super::scene_state::InitSceneResource;
use crate::analysis::{self, Overview, Reach, Settling, Spread, Subject};
use crate::error::Result;
use crate::network::{AgentIndex, Edit, Fingerprint, Link, Network};
use crate::pausable::pause;
use crate::picture::Selection;
use crate::progress::Progress;
use crate::protocol::{Name, ObservationModel};
use crate::scene::{Extra, Scene};
use crate::simulation::{LinkLog, Trace};

pub fn plugin(app: &mut App) {
    app.init_scene_resource::<AnalysisCache>();
}

pub struct Decay {
    pub settling: Settling,
    pub norms: Vec<f64>,
}

/// Two agents, in one round of one state of the scene.
#[derive(Clone)]
struct PairKey {
    scene: Arc<Scene>,
    pair: (Name, Name),
    round: u32,
}

impl PartialEq for PairKey {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.scene, &other.scene) && self.pair == other.pair && self.round == other.round
    }
}

#[derive(Resource, Default)]
struct AnalysisCache {
    world: WorldAnalysis,
    repair: Cached<Fingerprint, Vec<Link>>,
    critical: Cached<Fingerprint, Vec<Link>>,
    reach: Cached<Fingerprint, Reach>,
    decay: Cached<(Fingerprint, AgentIndex), Decay>,
    consequences: Cached<(Fingerprint, Vec<Edit>), Vec<String>>,
    link_log: Cached<PairKey, LinkLog>,
    trace: Cached<PairKey, Result<Trace>>,
}

/// Whether the network has at most `size` agents and links, which makes a piece of work quick enough for a frame.
pub fn is_within(network: &Network, size: usize) -> bool {
    network.len() + network.link_count() <= size
}

/// What the picture of one world needs.
#[derive(Default)]
pub struct WorldAnalysis {
    overview: Cached<(Fingerprint, ObservationModel), Overview>,
    spread: Cached<(Fingerprint, AgentIndex), Spread>,
}

impl WorldAnalysis {
    pub fn overview(
        &mut self,
        network: &Arc<Network>,
        model: ObservationModel,
        workers: &Workers,
    ) -> Option<Arc<Overview>> {
        let network = network.clone();
        let key = (network.fingerprint(), model);
        self.overview.get(key, is_within(&network, 3000), workers, async move |_| Overview::of(&network, &model).await)
    }

    pub fn spread(
        &mut self,
        network: &Network,
        overview: Arc<Overview>,
        subject: AgentIndex,
        workers: &Workers,
    ) -> Option<Arc<Spread>> {
        let key = (network.fingerprint(), subject);
        self.spread
            .get(key, is_within(network, 50_000), workers, async move |_| Spread::of(&overview.subgraph, subject))
    }
}

/// Each answer is none while it is being worked out, and where a lesson or a puzzle keeps it secret.
#[derive(SystemParam)]
pub struct Analysis<'w> {
    cache: ResMut<'w, AnalysisCache>,
    workers: Res<'w, Workers>,
}

impl Analysis<'_> {
    pub fn overview(&mut self, network: &Arc<Network>, model: ObservationModel) -> Option<Arc<Overview>> {
        self.cache.world.overview(network, model, &self.workers)
    }

    /// The fewest links that restore Assumption 1, and short ones where there is a choice.
    pub fn repair(&mut self, frame: &CurrentFrame) -> Option<Arc<Vec<Link>>> {
        if frame.secrets.solution.is_some() {
            return None;
        }
        self.repair_of(&frame.scene, frame.network())
    }

    /// For the command, which has rules of its own about secrets.
    pub fn repair_of(&mut self, scene: &Arc<Scene>, network: &Arc<Network>) -> Option<Arc<Vec<Link>>> {
        let overview = self.overview(network, scene.setup.rules.observations)?;
        let scene = scene.clone();
        let network = network.clone();
        self.cache.repair.get(network.fingerprint(), is_within(&network, 3000), &self.workers, async move |_| {
            let places = scene.placement.places(&network);
            let length = |(sender, receiver): Link| places[sender].distance(places[receiver]);
            analysis::repair(&network, &overview.subgraph, length)
        })
    }

    pub fn critical_links(&mut self, frame: &CurrentFrame) -> Option<Arc<Vec<Link>>> {
        if frame.secrets.solution.is_some() {
            return None;
        }
        let overview = frame.overview.clone()?;
        let network = frame.network().clone();
        self.cache.critical.get(network.fingerprint(), is_within(&network, 1000), &self.workers, async move |_| {
            analysis::critical_links(&network, &overview.subgraph).await
        })
    }

    pub fn reach(&mut self, frame: &CurrentFrame) -> Option<Reach> {
        let overview = frame.overview.clone()?;
        let network = frame.network();
        let work = async move |_: &Progress| Reach::of(&overview.subgraph).await;
        self.cache.reach.get(network.fingerprint(), is_within(network, 60), &self.workers, work).as_deref().copied()
    }

    /// Of the selected subject.
    pub fn spread(&mut self, frame: &CurrentFrame) -> Option<Arc<Spread>> {
        let overview = frame.overview.clone()?;
        let network = frame.network();
        let agent = frame.view.selection.subject(network)?;
        if frame.secrets.hides_hops_of(agent) {
            return None;
        }
        self.cache.world.spread(network, overview, agent, &self.workers)
    }

    pub fn decay(&mut self, frame: &CurrentFrame, agent: AgentIndex) -> Option<Arc<Decay>> {
        let overview = frame.overview.clone()?;
        let network = frame.network();
        self.cache.decay.get((network.fingerprint(), agent), is_within(network, 40), &self.workers, async move |_| {
            let subject = Subject::of(&overview.subgraph, agent);
            let settling = subject.settling(&overview.subgraph).await;
            let rounds = settling.rounds().map_or(40, |rounds| (2 * rounds).clamp(10, 20_000));
            let mut norms = Vec::new();
            for norm in subject.norms(&overview.subgraph).take(rounds as usize + 1) {
                norms.push(norm);
                pause().await;
            }
            Decay { settling, norms }
        })
    }

    /// What edits of links would break or mend.
    pub fn consequences(&mut self, frame: &CurrentFrame, edits: &[Edit]) -> Option<Arc<Vec<String>>> {
        if frame.secrets.solution.is_some() {
            return None;
        }
        let overview = frame.overview.clone()?;
        let network = frame.network().clone();
        let model = frame.scene.setup.rules.observations;
        let edits = edits.to_vec();
        let key = (network.fingerprint(), edits.clone());
        self.cache.consequences.get(key, is_within(&network, 3000), &self.workers, async move |_| {
            match network.edited(&edits) {
                Ok(after) => overview.forecast.consequences(&Overview::of(&after, &model).await.forecast),
                Err(error) => vec![error.to_string()],
            }
        })
    }

    /// Of the selected opinion. It is slow, so it is made only once it was asked for.
    pub fn trace(&mut self, frame: &CurrentFrame) -> Option<Arc<Result<Trace>>> {
        let Selection::Opinion(observer, subject) = &frame.view.selection else { return None };
        if !frame.view.shows(Extra::Trace) || frame.followed.is_some() {
            return None;
        }
        let round = frame.state.round;
        let key = PairKey { scene: frame.scene.clone(), pair: (observer.clone(), subject.clone()), round };
        let is_quick =
            is_within(frame.network(), 6000 / (round as usize + 1)) && is_within(&frame.scene.setup.start, 1000);
        let PairKey { scene, pair: (observer, subject), .. } = key.clone();
        let fresh = self.cache.trace.get(key.clone(), is_quick, &self.workers, async move |progress| {
            Trace::of(&scene.setup, &observer, &subject, round, progress).await
        });
        fresh.or_else(|| of_same_pair(&self.cache.trace, &key))
    }

    pub fn link_log(&mut self, frame: &CurrentFrame, link: Link) -> Option<Arc<LinkLog>> {
        let round = frame.state.round;
        let setup = &frame.scene.setup;
        let key = PairKey { scene: frame.scene.clone(), pair: frame.network().link_names(link), round };
        let is_quick = round < 20_000 && (setup.events.is_empty() || is_within(&setup.start, 50_000));
        let PairKey { scene, pair: (sender, receiver), .. } = key.clone();
        let work = async move |_: &Progress| LinkLog::of(&scene.setup, &sender, &receiver, round).await;
        let fresh = self.cache.link_log.get(key.clone(), is_quick, &self.workers, work);
        fresh.or_else(|| of_same_pair(&self.cache.link_log, &key))
    }
}

/// An earlier round's result stands in while the next is worked out, so that the panel does not flicker.
fn of_same_pair<T: Send + 'static>(cached: &Cached<PairKey, T>, wanted: &PairKey) -> Option<Arc<T>> {
    let (key, value) = cached.latest()?;
    (key.pair == wanted.pair).then(|| value.clone())
}
