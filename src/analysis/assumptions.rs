//! The paper's assumptions, and which opinions they guarantee.

use super::{LegitimateSubgraph, Subject};
use crate::network::radio::{Lap, LapLinks};
use crate::network::{AgentIndex, Network};
use crate::pausable::in_parallel;
use crate::protocol::{EvidenceRule, ObservationModel};
use crate::words::{self, count, short};

/// A mean this close to ½ counts as exactly ½, since the difference is only rounding.
const TIE: f64 = 1e-12;

pub const UNPROVEN_FOR_MOVEMENT: &str =
    "The paper's guarantees and bounds are for a fixed network, and these agents move.";

/// What the theory needs to know of a run, beside its network.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Premises {
    pub observations: ObservationModel,
    pub evidence_rule: EvidenceRule,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Assumptions {
    /// The size of the largest group of legitimate agents that all reach each other.
    pub largest_group: usize,
    /// A legitimate agent, and another to which no legitimate path leads from it (1.1).
    no_path: Option<(AgentIndex, AgentIndex)>,
    /// The agents that break Assumption 1.1 because no other group sends to their group. The main group is left out.
    pub unreached: Vec<AgentIndex>,
    /// The agents that break Assumption 1.1 because their group hears another group, but sends to none. The main group
    /// is left out.
    pub unheard: Vec<AgentIndex>,
    /// Malicious agents that no legitimate one observes (1.2).
    pub unobserved: Vec<AgentIndex>,
    /// Attackers that misbehave too seldom for their mean α to fall below ½ (2).
    pub camouflaged: Vec<AgentIndex>,
    /// If the run follows a rule of which the paper proves nothing, this says so in a sentence.
    pub unproven: Option<&'static str>,
    /// While agents move, Assumption 1 is judged on all the links of this lap.
    pub lap: Option<Lap>,
    /// While agents move, these are the liars whom no legitimate agent observes in some round of the lap.
    pub unobserved_at_times: Vec<AgentIndex>,
    legitimate_mean: f64,
    malicious_mean: f64,
}

/// One assumption in plain words.
#[derive(Clone, Debug, PartialEq)]
pub struct Finding {
    pub number: &'static str,
    pub holds: bool,
    /// What holds, or what is wrong. It begins in lower case, since it follows the assumption's name.
    pub text: String,
}

impl Finding {
    /// Returns the finding with its assumption's name, as in "Assumption 1.2 fails: no honest agent hears m1".
    pub fn sentence(&self) -> String {
        let fails = if self.holds { "" } else { " fails" };
        format!("Assumption {}{fails}: {}", self.number, self.text)
    }
}

impl Assumptions {
    pub fn of(network: &Network, subgraph: &LegitimateSubgraph, premises: &Premises) -> Self {
        let model = &premises.observations;
        let groups = subgraph.components();
        let is_closed = |group: &[AgentIndex], next: &[Vec<AgentIndex>]| {
            groups.len() > 1
                && group.iter().flat_map(|&agent| &next[agent]).all(|other| group.binary_search(other).is_ok())
        };
        let (is_source, is_sink) = (
            |group: &&Vec<_>| is_closed(group, &subgraph.senders),
            |group: &&Vec<_>| is_closed(group, &subgraph.receivers),
        );
        let dead_end = groups.iter().rfind(is_sink).map(|group| group[0]);
        let out_of_reach = groups.iter().filter(is_source).map(|group| group[0]).find(|&agent| Some(agent) != dead_end);
        let has_main = groups.get(1).is_none_or(|second| second.len() < groups[0].len());
        let minor = || groups.iter().skip(has_main.into());
        let activity = |liar| network.agent(liar).role.attack().map_or(1.0, |attack| attack.activity());
        let is_camouflaged =
            |&liar: &AgentIndex| activity(liar) < 1.0 && model.attacker_mean(activity(liar)) > 0.5 - TIE;
        Self {
            largest_group: groups[0].len(),
            no_path: dead_end.zip(out_of_reach),
            unreached: minor().filter(is_source).flatten().copied().collect(),
            unheard: minor().filter(|group| is_sink(group) && !is_source(group)).flatten().copied().collect(),
            unobserved: network.malicious().filter(|&liar| subgraph.receivers[liar].is_empty()).collect(),
            camouflaged: network.malicious().filter(is_camouflaged).collect(),
            unproven: premises.evidence_rule.why_unproven(),
            lap: None,
            unobserved_at_times: Vec::new(),
            legitimate_mean: model.legitimate.mean(),
            malicious_mean: model.malicious.mean(),
        }
    }

    /// Judges agents that move, by the links of one lap.
    pub fn over_lap(links: LapLinks, premises: &Premises) -> Self {
        Self {
            unproven: Some(UNPROVEN_FOR_MOVEMENT),
            lap: Some(links.lap),
            unobserved_at_times: links.unheard_at_times,
            ..Self::of(&links.network, &LegitimateSubgraph::of(&links.network), premises)
        }
    }

    pub fn strongly_connected(&self) -> bool {
        self.no_path.is_none()
    }

    /// Assumption 1.
    pub fn connectivity_holds(&self) -> bool {
        self.strongly_connected() && self.unobserved.is_empty()
    }

    /// Assumption 2.
    pub fn observations_hold(&self) -> bool {
        self.legitimate_mean > 0.5 + TIE && self.malicious_mean < 0.5 - TIE && self.camouflaged.is_empty()
    }

    /// Whether every agent is sure to judge all its senders rightly in the end. Every guarantee rests on that.
    pub fn verdicts_settle(&self) -> bool {
        self.observations_hold() && self.unproven.is_none()
    }

    pub fn findings(&self, network: &Network) -> [Finding; 3] {
        let names = |agents: &[AgentIndex]| words::list(network.names(agents), 3);
        let over_lap = |words: &'static str| if self.lap.is_some() { words } else { "" };
        let connected = match self.no_path {
            None => "honest agents reach each other".to_owned(),
            Some((from, to)) => format!("no honest path from {} to {}", names(&[from]), names(&[to])),
        };
        let observed = match self.unobserved.len() {
            0 => "every liar is heard".to_owned(),
            _ => format!("no honest agent hears {}", names(&self.unobserved)),
        };
        let informative = if self.observations_hold() {
            "hints tell the two kinds apart".into()
        } else if self.legitimate_mean <= 0.5 + TIE {
            format!("hints about honest agents average {:.3}, not above ½", self.legitimate_mean)
        } else if self.malicious_mean >= 0.5 - TIE {
            format!("hints about liars average {:.3}, not below ½", self.malicious_mean)
        } else if self.unproven.is_some() {
            // Another rule may catch them all the same.
            format!("hints about {} average ½ or more", names(&self.camouflaged))
        } else {
            format!("attacks by {} are too rare to show", names(&self.camouflaged))
        };
        [
            Finding {
                number: "1.1",
                holds: self.strongly_connected(),
                text: connected + over_lap(" by a lap's links"),
            },
            Finding { number: "1.2", holds: self.unobserved.is_empty(), text: observed + over_lap(" during a lap") },
            Finding { number: "2", holds: self.observations_hold(), text: informative },
        ]
    }
}

/// Which opinions converge to the truth, given Assumption 2.
pub struct Forecast {
    pub assumptions: Assumptions,
    /// For each subject, a bit for each agent whose opinion of it has no guarantee. Empty where all have one.
    at_risk: Vec<Vec<u64>>,
    pub not_guaranteed: usize,
    pub opinions: usize,
}

impl Forecast {
    pub async fn of(network: &Network, subgraph: &LegitimateSubgraph, premises: &Premises) -> Self {
        let assumptions = Assumptions::of(network, subgraph, premises);
        let bits_for = |subject: AgentIndex| {
            if assumptions.strongly_connected()
                && (network.is_legitimate(subject) || !subgraph.receivers[subject].is_empty())
            {
                return Vec::new();
            }
            let mut bits = vec![0u64; network.len().div_ceil(64)];
            for agent in Subject::of(subgraph, subject).not_guaranteed(subgraph) {
                bits[agent / 64] |= 1 << (agent % 64);
            }
            bits
        };
        let at_risk = in_parallel(network.len(), 256, bits_for).await;
        let not_guaranteed = at_risk.iter().flatten().map(|word| word.count_ones() as usize).sum();
        Self { assumptions, at_risk, not_guaranteed, opinions: subgraph.members.len() * network.len() }
    }

    /// Returns a forecast that singles out no opinion, for a run of which the theory says nothing.
    pub(super) fn unproven(assumptions: Assumptions, network: &Network) -> Self {
        let opinions = network.legitimate().count() * network.len();
        Self { assumptions, at_risk: vec![Vec::new(); network.len()], not_guaranteed: 0, opinions }
    }

    pub fn is_guaranteed(&self, observer: AgentIndex, subject: AgentIndex) -> bool {
        self.at_risk[subject].get(observer / 64).is_none_or(|word| word >> (observer % 64) & 1 == 0)
    }

    /// Returns what to call an opinion that the truth may not reach. Where no opinion is guaranteed, "not guaranteed"
    /// would suggest that the others are.
    pub fn words_for_risk(&self) -> &'static str {
        if self.assumptions.unproven.is_some() { "In doubt" } else { "Not guaranteed" }
    }

    /// How many opinions are guaranteed, in a sentence.
    pub fn outlook(&self) -> String {
        if let Some(reason) = self.assumptions.unproven {
            return reason.into();
        }
        let all = words::grouped(self.opinions);
        match self.not_guaranteed {
            _ if !self.assumptions.observations_hold() => "Without Assumption 2, nothing is guaranteed.".into(),
            0 => format!("All {all} opinions are guaranteed to end right."),
            at_risk => format!("{} of {all} opinions may never be learned.", words::grouped(at_risk)),
        }
    }

    /// Like [`Self::outlook`], for the network that a run has once its last edit is made, in `round`.
    pub fn outlook_after_edit_in(&self, round: u32) -> String {
        format!("After the last edit, in round {}: {}", words::grouped(round), self.outlook())
    }

    /// The agents of whom some opinion has no guarantee.
    pub fn subjects_at_risk(&self) -> impl Iterator<Item = AgentIndex> + '_ {
        (0..self.at_risk.len()).filter(|&subject| self.at_risk[subject].iter().any(|&word| word != 0))
    }

    /// Why `observer` may never learn about `subject`.
    pub fn doubt(
        network: &Network,
        subgraph: &LegitimateSubgraph,
        observer: AgentIndex,
        subject: AgentIndex,
    ) -> String {
        let spread = Subject::of(subgraph, subject);
        let (who, whom) = (short(network.name(observer)), short(network.name(subject)));
        if spread.observers.is_empty() {
            format!("No honest agent hears {whom}, so the truth has no way in.")
        } else if spread.distance[observer].is_none() {
            format!("No chain of honest agents leads to {who} from those who hear {whom}.")
        } else {
            format!(
                "{who} keeps hearing, through others or directly, from agents that the truth about {whom} never reaches."
            )
        }
    }

    /// Returns sentences that say what an edit of links breaks or mends. `after` is the forecast once the edit is made.
    pub fn consequences(&self, after: &Self) -> Vec<String> {
        let (was, will) = (&self.assumptions, &after.assumptions);
        let mut lines = Vec::new();
        for (number, before, after) in [
            ("1.1", was.strongly_connected(), will.strongly_connected()),
            ("1.2", was.unobserved.is_empty(), will.unobserved.is_empty()),
        ] {
            match (before, after) {
                (true, true) => {}
                (true, false) => lines.push(format!("Assumption {number} will break")),
                (false, true) => lines.push(format!("Assumption {number} will hold again")),
                (false, false) => lines.push(format!("Assumption {number} will still fail")),
            }
        }
        if lines.is_empty() {
            lines.push("Assumption 1 will still hold".into());
        }
        let (gain, lose) = (self.at_risk_only_here(after), after.at_risk_only_here(self));
        if gain > 0 && will.verdicts_settle() {
            lines.push(format!("{} will gain a guarantee", count(gain, "opinion")));
        }
        if lose > 0 && was.verdicts_settle() {
            lines.push(format!("{} will lose a guarantee", count(lose, "opinion")));
        }
        lines
    }

    fn at_risk_only_here(&self, other: &Self) -> usize {
        let only = |(here, there): (&Vec<u64>, &Vec<u64>)| -> u32 {
            here.iter()
                .zip(there.iter().chain(std::iter::repeat(&0)))
                .map(|(here, there)| (here & !there).count_ones())
                .sum()
        };
        self.at_risk.iter().zip(&other.at_risk).map(|pair| only(pair) as usize).sum()
    }
}
