//! Analysis for the panels. Each result is redone only when what it depends on changes, and off the frame when slow.

use std::sync::Arc;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::cached::Cached;
use super::current_frame::CurrentFrame;
use super::platform::Workers;
use super::scene_state::InitSceneResource;
use crate::analysis::{self, Reach, Settling, Spread, Subject};
use crate::compose::questions::{LinkLogOf, OverviewOf, PairInRound, QUICK, SpreadOf};
use crate::compose::{Question, Side, Slots};
use crate::network::{AgentIndex, Edit, Fingerprint, Link};
use crate::pausable::pause;
use crate::progress::Progress;
use crate::scene::Scene;
use crate::simulation::{LinkLog, RoundState};

pub fn plugin(app: &mut App) {
    app.init_scene_resource::<AnalysisCache>();
}

pub struct Decay {
    pub settling: Settling,
    pub norms: Vec<f64>,
}

#[derive(Resource, Default)]
struct AnalysisCache {
    answers: Slots,
    repair: Cached<Fingerprint, Vec<Link>>,
    reach: Cached<Fingerprint, Reach>,
    decay: Cached<(Fingerprint, AgentIndex), Decay>,
    consequences: Cached<(OverviewOf, Vec<Edit>), Vec<String>>,
}

/// Each answer is none while it is being worked out, and where a lesson or a puzzle keeps it secret.
#[derive(SystemParam)]
pub struct Analysis<'w> {
    cache: ResMut<'w, AnalysisCache>,
    workers: Res<'w, Workers>,
}

impl Analysis<'_> {
    pub fn answer<Q: Question>(&mut self, side: Side, question: Q) -> Option<Arc<Q::Answer>> {
        let cached = self.cache.answers.of::<Q, Cached<Q::Key, Q::Answer>>(side);
        let key = question.key();
        let is_quick = question.is_quick();
        cached.get(key.clone(), is_quick, &self.workers, async move |progress| question.answer(progress).await).or_else(
            || {
                let (earlier, answer) = cached.latest()?;
                Q::may_show_earlier(&key, earlier).then(|| answer.clone())
            },
        )
    }

    /// The fewest links that restore Assumption 1, and short ones where there is a choice.
    pub fn repair(&mut self, frame: &CurrentFrame) -> Option<Arc<Vec<Link>>> {
        if frame.secrets.solution.is_some() || frame.scene.setup.has_radio() {
            return None;
        }
        self.repair_of(&frame.scene, &frame.state)
    }

    /// Returns the repair of this network without checking for secrets. It serves the Repair command, which has rules
    /// of its own about them.
    pub fn repair_of(&mut self, scene: &Arc<Scene>, state: &RoundState) -> Option<Arc<Vec<Link>>> {
        let overview = self.answer(Side::Present, OverviewOf::state(state, scene))?;
        let scene = scene.clone();
        let network = state.network().clone();
        self.cache.repair.get(network.fingerprint(), network.is_within(QUICK), &self.workers, async move |_| {
            let places = scene.placement.places(&network);
            let length = |(sender, receiver): Link| places[sender].distance(places[receiver]);
            analysis::repair(&network, &overview.subgraph, length)
        })
    }

    pub fn reach(&mut self, frame: &CurrentFrame) -> Option<Reach> {
        let overview = frame.overview()?.clone();
        let network = frame.network();
        let work = async move |_: &Progress| Reach::of(&overview.subgraph).await;
        self.cache.reach.get(network.fingerprint(), network.is_within(60), &self.workers, work).as_deref().copied()
    }

    /// Returns how the truth about the selected subject spreads.
    pub fn spread(&mut self, frame: &CurrentFrame) -> Option<Arc<Spread>> {
        let network = frame.network().clone();
        let subject = frame.view.topic().subject(&network)?;
        if frame.secrets.hides_hops_of(network.name(subject)) {
            return None;
        }
        self.answer(Side::Present, SpreadOf { network, overview: frame.overview()?.clone(), subject })
    }

    pub fn decay(&mut self, frame: &CurrentFrame, agent: AgentIndex) -> Option<Arc<Decay>> {
        let overview = frame.overview()?.clone();
        let network = frame.network();
        self.cache.decay.get((network.fingerprint(), agent), network.is_within(40), &self.workers, async move |_| {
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

    /// What edits of links, ranges or routes would break or mend.
    pub fn consequences(&mut self, frame: &CurrentFrame, edits: &[Edit]) -> Option<Arc<Vec<String>>> {
        if frame.secrets.solution.is_some() {
            return None;
        }
        let overview = frame.overview()?.clone();
        let (now, round) = (OverviewOf::state(&frame.state, &frame.scene), frame.state.round);
        let edits = edits.to_vec();
        let key = (now.clone(), edits.clone());
        self.cache.consequences.get(key, now.is_quick(), &self.workers, async move |progress| {
            match now.after(round, &edits) {
                Ok(after) => overview.forecast.consequences(&after.answer(progress).await.forecast),
                Err(error) => vec![error.to_string()],
            }
        })
    }

    pub fn link_log(&mut self, frame: &CurrentFrame, link: Link) -> Option<Arc<LinkLog>> {
        let pair = frame.network().link_names(link);
        self.answer(
            Side::Present,
            LinkLogOf(PairInRound { scene: frame.scene.clone(), pair, round: frame.state.round }),
        )
    }
}
