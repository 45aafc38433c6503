//! One agent's round, with its senders and its subjects in the order in which they matter.

use std::collections::HashMap;

use crate::network::{AgentIndex, Edit, Network};
use crate::picture::Disguise;
use crate::protocol::EvidenceRule;
use crate::scene::{Phase, Setup};
use crate::simulation::{Observation, RoundState};
use crate::view::{Selection, View};

/// No table or strip has room for more.
const MOST_SUBJECTS: usize = 16;

pub struct Followed {
    pub agent: AgentIndex,
    pub phase: Phase,
    pub evidence_rule: EvidenceRule,
    /// All its senders, those that matter most first.
    pub observations: Vec<Observation>,
    by_sender: HashMap<AgentIndex, Observation>,
    /// The subjects that matter most, in order of importance. The sum for the first one is written out.
    subjects_by_importance: Vec<AgentIndex>,
    /// The edits that this round began with, in words.
    pub edits: Option<String>,
    /// Each agent's place in rows and tables.
    rank: Vec<usize>,
}

/// Legitimate agents first, as in the matrix. While the truth is hidden, by their numbers.
pub fn in_reading_order(network: &Network, disguise: Option<&Disguise>) -> Vec<AgentIndex> {
    let mut agents: Vec<_> = network.legitimate().chain(network.malicious()).collect();
    if let Some(disguise) = disguise {
        agents.sort_by_key(|&agent| {
            (agent != disguise.only_known_to, disguise.aliases[agent].len(), &disguise.aliases[agent])
        });
    }
    agents
}

impl Followed {
    /// Returns none unless an agent is followed. If that agent has left or become a liar, another takes its place.
    /// While the truth is hidden, the followed agent is always the one whose knowledge is shown.
    pub fn of(view: &View, setup: &Setup, state: &RoundState, disguise: Option<&Disguise>) -> Option<Self> {
        let following = view.following.as_ref()?;
        let network = state.network();
        let named = network.find(&following.agent).filter(|&agent| network.is_legitimate(agent));
        let agent =
            disguise.map(|disguise| disguise.only_known_to).or(named).or_else(|| network.legitimate().next())?;
        let order = in_reading_order(network, disguise);
        let mut rank = vec![0; order.len()];
        for (place, &agent) in order.iter().enumerate() {
            rank[agent] = place;
        }
        let mut observations = Observation::all(setup, state, agent);
        observations.sort_by_key(|observation| rank[observation.sender]);
        let observations = by_importance(observations);
        let asked_about = match view.topic() {
            topic @ Selection::Opinion(..) if topic.observer(network) == Some(agent) => topic.subject(network),
            _ => None,
        };
        let subjects = telling_subjects(state, agent, &observations, order, asked_about);
        // Edits are left out while the truth is hidden, since they name agents and their roles.
        let edits: Vec<Edit> =
            if disguise.is_none() { setup.edits_in(state.round).cloned().collect() } else { Vec::new() };
        let edits = (!edits.is_empty()).then(|| Edit::describe_all(&edits));
        let by_sender = observations.iter().map(|observation| (observation.sender, *observation)).collect();
        Some(Self {
            agent,
            evidence_rule: setup.rules.evidence_rule,
            phase: following.phase,
            observations,
            by_sender,
            subjects_by_importance: subjects,
            edits,
            rank,
        })
    }

    /// The subject whose new opinion is worked out in full.
    pub fn worked_subject(&self) -> AgentIndex {
        self.subjects_by_importance[0]
    }

    /// Returns up to `most` of the most important subjects, in reading order.
    pub fn subjects(&self, most: usize) -> Vec<AgentIndex> {
        let mut subjects: Vec<_> = self.subjects_by_importance.iter().copied().take(most.max(1)).collect();
        subjects.sort_by_key(|&subject| self.rank[subject]);
        subjects
    }

    /// Returns up to `most` of the most important senders, in reading order.
    pub fn senders(&self, most: usize) -> Vec<Observation> {
        let mut senders: Vec<_> = self.observations.iter().copied().take(most).collect();
        senders.sort_by_key(|observation| self.rank[observation.sender]);
        senders
    }

    pub fn observation_of(&self, sender: AgentIndex) -> Option<&Observation> {
        self.by_sender.get(&sender)
    }
}

/// Believed and ignored senders take turns, so that even a few show both kinds. Of each kind, a verdict that has just
/// changed comes first, and then the evidence that is closest to changing one.
fn by_importance(mut observations: Vec<Observation>) -> Vec<Observation> {
    observations.sort_by(|a, b| {
        b.changes_verdict().cmp(&a.changes_verdict()).then(a.after.margin().total_cmp(&b.after.margin()))
    });
    let (believed, ignored): (Vec<_>, Vec<_>) = observations.into_iter().partition(Observation::is_believed);
    let turns = 0..believed.len().max(ignored.len());
    turns.flat_map(|turn| [believed.get(turn), ignored.get(turn)]).flatten().copied().collect()
}

/// Returns the subjects in order of importance. The one that was asked about comes first. Then come the averaged
/// opinion that moves most, two senders and the agent itself, so that a narrow table shows all three rules of the
/// update. The other averaged opinions and senders follow.
fn telling_subjects(
    state: &RoundState,
    agent: AgentIndex,
    observations: &[Observation],
    order: Vec<AgentIndex>,
    asked_about: Option<AgentIndex>,
) -> Vec<AgentIndex> {
    let change = |subject| (state.opinion(agent, subject).unwrap_or_default() - state.sent(agent, subject)).abs();
    let mut means = order;
    means.retain(|&subject| subject != agent && state.beta((subject, agent)).is_none());
    means.sort_by(|&a, &b| change(b).total_cmp(&change(a)));
    let senders = || observations.iter().map(|observation| observation.sender);

    let candidates = asked_about.into_iter().chain(means.first().copied()).chain(senders().take(2)).chain([agent]);
    let others = means.iter().copied().take(4).chain(senders().take(4)).chain(means.iter().copied()).chain(senders());
    let mut subjects = Vec::new();
    for subject in candidates.chain(others) {
        if subjects.len() == MOST_SUBJECTS {
            break;
        } else if !subjects.contains(&subject) {
            subjects.push(subject);
        }
    }
    subjects
}
