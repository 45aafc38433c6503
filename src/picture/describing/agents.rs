//! The network in words: all of it in brief, and any one agent, link or opinion.

use crate::analysis::Assumptions;
use crate::network::{AgentIndex, Link};
use crate::picture::world::followed::in_reading_order;
use crate::picture::world::shown_world::Viewpoint;
use crate::picture::{ShownWorld, explanation};
use crate::words::{amount, capitalised, coordinates, count, list, short, tenths, two_places};

/// A network of up to this many agents is described agent by agent.
pub(super) const SMALL_NETWORK: usize = 20;
/// Of a larger network, only this many of the most misjudged agents are described.
const MOST_SINGLED_OUT: usize = 3;
const MOST_NAMES: usize = 6;

impl ShownWorld<'_> {
    /// Returns the agent's name as it fits into a sentence. While the truth is hidden, that is its number.
    pub fn called(&self, agent: AgentIndex) -> String {
        short(self.name(agent))
    }

    /// Returns the agents' names as a list. While the truth is hidden, their usual order would tell who is honest.
    pub(super) fn listed(&self, agents: impl IntoIterator<Item = AgentIndex>) -> String {
        let mut agents = Vec::from_iter(agents);
        agents.sort_unstable();
        let mut names: Vec<&str> = agents.into_iter().map(|agent| self.name(agent)).collect();
        if self.disguise.is_some() {
            names.sort_by_key(|name| (name.len(), *name));
        }
        list(names, MOST_NAMES)
    }

    /// Returns all agents in the order in which they are read out, which gives no role away while the truth is hidden.
    pub fn agents_in_reading_order(&self) -> Vec<AgentIndex> {
        in_reading_order(self.network(), self.disguise)
    }

    pub(super) fn shown_assumptions(&self) -> Option<&Assumptions> {
        self.marks.assumptions.filter(|_| self.disguise.is_none())
    }

    pub(super) fn is_marked_unheard(&self, agent: AgentIndex) -> bool {
        self.shown_assumptions().is_some_and(|assumptions| assumptions.unobserved.binary_search(&agent).is_ok())
    }

    /// Returns a line on the whole network, one on each agent that is worth it, and one on each mark.
    pub fn network_in_words(&self) -> Vec<String> {
        let network = self.network();
        let size = format!("{} and {}", count(network.len(), "agent"), count(network.link_count(), "link"));
        if self.disguise.is_some() {
            let agents = self.agents_in_reading_order().into_iter();
            let described = agents.take(if network.len() <= SMALL_NETWORK { SMALL_NETWORK } else { 1 });
            return [format!("{size}.")].into_iter().chain(described.map(|it| self.agent_in_words(it))).collect();
        }
        let kind = |agents: Vec<AgentIndex>, noun| match agents.len() {
            1..=MOST_NAMES => format!("{} ({})", count(agents.len(), noun), self.listed(agents)),
            number => count(number, noun),
        };
        let honest = kind(network.legitimate().collect(), "honest agent");
        let liars = kind(network.malicious().collect(), "liar");
        let mut lines = vec![format!("{size}: {honest}, and {liars}. Honest agents are circles, and liars diamonds.")];
        if network.len() <= SMALL_NETWORK {
            lines.extend(self.agents_in_reading_order().into_iter().map(|agent| self.agent_in_words(agent)));
        } else {
            lines.extend(self.most_misjudged().into_iter().map(|agent| self.agent_in_words(agent)));
        }
        lines.extend(self.marks_in_words());
        lines
    }

    fn most_misjudged(&self) -> Vec<AgentIndex> {
        let mut agents: Vec<_> = (0..self.network().len()).filter(|&agent| self.wrong_share(agent) > 0.0).collect();
        agents.sort_by(|&a, &b| self.wrong_share(b).total_cmp(&self.wrong_share(a)));
        agents.truncate(MOST_SINGLED_OUT);
        agents
    }

    fn marks_in_words(&self) -> Vec<String> {
        let mut lines: Vec<String> = self.marks.switched_on.iter().map(|mark| mark.in_words(self)).collect();
        let highlighted: Vec<_> = self.view.highlight.iter().filter_map(|name| self.network().find(name)).collect();
        if !highlighted.is_empty() {
            lines.push(format!("Highlighted: {}.", self.listed(highlighted)));
        }
        if let Some(spread) = self.shown_spread() {
            lines.push(format!("Heard directly by {}.", self.listed(spread.subject.observers.iter().copied())));
            if let [_, .., farthest] = spread.chain[..] {
                lines.push(format!(
                    "The news needs {} to reach {}.",
                    count(spread.chain.len() - 1, "hop"),
                    self.called(farthest)
                ));
            }
        }
        if let Some(ranking) = self.marks.ranking {
            lines.push(ranking.question());
            for (ranked, number) in ranking.best.iter().zip(1..) {
                lines.push(format!("{number}. {}: {}.", ranked.edit, ranking.effect(&ranked.sample)));
            }
            lines.push(ranking.verdict());
        }
        lines
    }

    /// Returns what the agent is, whom it hears and sends to, and what the view shows of it.
    pub fn agent_in_words(&self, agent: AgentIndex) -> String {
        let network = self.network();
        let kind = match self.disguise {
            Some(_) => "",
            None if network.is_legitimate(agent) => ", honest",
            None => ", a liar",
        };
        let mut sentences = vec![format!("{}{kind}.", self.called(agent))];
        sentences.push(self.senders_in_words(agent));
        sentences.push(format!("Sends to {}.", self.listed(network.receivers(agent))));
        if self.is_marked_unheard(agent) {
            sentences.push("No honest agent hears it.".into());
        }
        sentences.extend(self.shown_opinion_in_words(agent));
        let misjudging = if self.disguise.is_none() { self.misjudging(agent) } else { Vec::new() };
        if !misjudging.is_empty() {
            let verb = if network.is_legitimate(agent) { "wrongly distrust" } else { "wrongly trust" };
            let clause = self.honest_agents_do(&misjudging, verb);
            // A name keeps its case.
            sentences.push(format!("{} it.", if misjudging.len() > 4 { capitalised(&clause) } else { clause }));
        }
        if let Some(fleet) = self.fleet() {
            let patrol = if fleet.moves(agent) { ", on patrol" } else { "" };
            let place = fleet.place_of(agent, self.state.round).on_canvas();
            sentences.push(format!(
                "Range {}{patrol}, at {}.",
                amount(fleet.range_of(agent)),
                coordinates(place.x, place.y)
            ));
        }
        sentences.extend(self.value_in_words(agent));
        sentences.join(" ")
    }

    fn senders_in_words(&self, agent: AgentIndex) -> String {
        let senders = || self.network().senders(agent);
        let judged = |is_believed: bool| -> Vec<AgentIndex> {
            senders().filter(|&it| self.verdict((it, agent)).is_some_and(|it| it.is_believed == is_believed)).collect()
        };
        let heard = self.listed(senders());
        match (judged(true), judged(false)) {
            (believed, ignored) if believed.is_empty() && ignored.is_empty() => format!("Hears {heard}."),
            (_, ignored) if ignored.is_empty() => format!("Hears and believes {heard}."),
            (believed, _) if believed.is_empty() => format!("Hears but ignores {heard}."),
            (believed, ignored) => {
                format!("Hears and believes {}. Hears but ignores {}.", self.listed(believed), self.listed(ignored))
            }
        }
    }

    fn shown_opinion_in_words(&self, agent: AgentIndex) -> Option<String> {
        match self.viewpoint() {
            Viewpoint::All => {
                let state = self.state;
                let mean = if self.shows_update() { state.reputation(agent) } else { state.reputation_before(agent) };
                Some(format!("Mean opinion of it: {}.", two_places(mean)))
            }
            Viewpoint::By(observer) if observer != agent => Some(self.opinion_in_words(observer, agent)),
            Viewpoint::Of(subject) if subject != agent && self.network().is_legitimate(agent) => {
                Some(self.opinion_in_words(agent, subject))
            }
            Viewpoint::By(_) | Viewpoint::Of(_) | Viewpoint::Nobody => None,
        }
    }

    fn value_in_words(&self, agent: AgentIndex) -> Option<String> {
        let task = self.agreement()?;
        match task.reading(agent).zip(task.estimate(agent, self.view.method)) {
            Some((reading, estimate)) => Some(format!("Reading {}, estimate {estimate:.1}.", tenths(reading))),
            None => task.is_claiming(agent).then(|| format!("Claims {}.", tenths(task.settings().claim))),
        }
    }

    pub fn opinion_in_words(&self, observer: AgentIndex, subject: AgentIndex) -> String {
        let (who, whom) = (self.called(observer), self.called(subject));
        let figure = two_places(self.written_opinion(observer, subject));
        match self.disguise {
            Some(_) => format!("Your opinion of {whom} is {figure}."),
            None if self.network().is_legitimate(observer) => format!("{who}'s opinion of {whom} is {figure}."),
            None => format!("{who} says {figure} of {whom}."),
        }
    }

    pub fn link_in_words(&self, link: Link) -> String {
        let (sender, receiver) = (self.called(link.0), self.called(link.1));
        let heading = format!("Link from {sender} to {receiver}.");
        let Some(verdict) = self.verdict(link) else {
            let leads_to_a_liar = self.disguise.is_none() && !self.network().is_legitimate(link.1);
            return if leads_to_a_liar {
                format!("{heading} {receiver} is a liar, and keeps no evidence.")
            } else {
                heading
            };
        };
        let verb = if verdict.is_believed { "believe" } else { "ignore" };
        let ending = if self.disguise.is_some() { "" } else { "s" };
        let (name, figure) = explanation::deciding_figure(&verdict);
        format!("{heading} {receiver} {verb}{ending} {sender}: {name} {figure}.")
    }
}
