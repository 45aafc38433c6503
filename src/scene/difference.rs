//! What sets two runs apart, in words.

use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

use super::{Differing, Event, Rules, Setup, Sides};
use crate::network::radio::{Point, Radio};
use crate::network::{AgentIndex, Edit, Network};
use crate::protocol::{Name, Role};
use crate::words::{amount, capitalised, count, grouped, list, short, tenths};

/// A title for each run, such as "With m1 → E from round 30" and "Without the link".
pub fn titles(present: &Setup, other: &Setup) -> Sides<String> {
    // Links and edits are of other kinds with a radio, so listing them would only bury this difference.
    if present.has_radio() != other.has_radio() {
        let title = |setup: &Setup| if setup.has_radio() { "With links by radio" } else { "With drawn links" }.into();
        return Sides { present: title(present), other: title(other) };
    }
    let mut ours = Remainder::of(present, other);
    let mut theirs = Remainder::of(other, present);
    if present.start.fingerprint() != other.start.fingerprint() {
        ours.move_built_in_edits_to(&mut theirs);
        theirs.move_built_in_edits_to(&mut ours);
    }
    let mut differences = of_starting_networks(&ours.start, &theirs.start);
    differences.extend(take_shared_edits(&mut ours, &mut theirs));
    let rules = of_rules(present, other);
    let is_alone = differences.is_empty() && rules.is_empty();
    differences.extend(of_edits(&ours.events, &theirs.events, is_alone));
    differences.extend(rules);
    if differences.is_empty() {
        return Sides { present: "No difference yet".into(), other: "Kept to compare with".into() };
    }
    Sides {
        present: joined(differences.iter().map(|difference| &*difference.present).collect()),
        other: joined(differences.iter().map(|difference| &*difference.other).collect()),
    }
}

/// What is left to say of one world.
struct Remainder {
    start: Arc<Network>,
    /// The edits that the other world does not make in the same round.
    events: Vec<Event>,
    /// The edits that the other world makes later, and that this one's starting network has from the outset.
    built_in: Vec<Event>,
}

impl Remainder {
    /// Links that are taken back in the round in which they were made are left out.
    fn of(here: &Setup, there: &Setup) -> Self {
        let mut events: Vec<Event> = Vec::new();
        for event in here.active_events() {
            if there.edits_in(event.round).any(|edit| *edit == event.edit) {
                continue;
            }
            match events.iter().rposition(|earlier| is_taken_back(earlier, event)) {
                Some(index) => drop(events.remove(index)),
                None => events.push(event.clone()),
            }
        }
        Self { start: here.start.clone(), events, built_in: Vec::new() }
    }

    /// Finds the edits whose result the other world starts with, as it does once they have been folded into its
    /// starting network. They are then told as edits that both worlds make, and not as a difference of the networks.
    fn move_built_in_edits_to(&mut self, other: &mut Self) {
        for Event { edit, .. } in &self.events {
            let is_built_in = has_result_of(&other.start, edit) && !has_result_of(&self.start, edit);
            if is_built_in && Arc::make_mut(&mut self.start).apply(edit).is_ok() {
                other.built_in.push(Event { round: 0, edit: edit.clone(), suspended: false });
            }
        }
    }
}

fn has_result_of(network: &Network, edit: &Edit) -> bool {
    let role_of = |name: &Name| network.find(name).map(|agent| &network.agent(agent).role);
    match edit {
        Edit::AddLink(sender, receiver) => network.find_link(sender, receiver).is_some(),
        Edit::RemoveLink(sender, receiver) => network.find_link(sender, receiver).is_none(),
        Edit::AddAgent(agent) => role_of(&agent.name).is_some(),
        Edit::RemoveAgent(name) => role_of(name).is_none(),
        Edit::SetRole(name, role) => role_of(name) == Some(role),
        Edit::SetRange(..) | Edit::SetRoute(..) => false,
    }
}

fn joined(phrases: Vec<&str>) -> String {
    capitalised(&match phrases[..] {
        [first, _, _, ..] => format!("{first}, and {}", count(phrases.len() - 1, "more difference")),
        _ => phrases.join(", "),
    })
}

fn arrow(sender: &Name, receiver: &Name) -> String {
    format!("{} → {}", short(sender), short(receiver))
}

fn of_rules(present: &Setup, other: &Setup) -> Vec<Sides<String>> {
    let mut differences = Vec::new();
    let mut add = |differs: bool, phrase: &dyn Fn(&Rules) -> String| {
        if differs {
            differences.push(Sides { present: phrase(&present.rules), other: phrase(&other.rules) });
        }
    };
    // Luck names differ only together with the names of agents, which the networks' difference tells.
    let Rules { seed, initial_opinion, observations, evidence_rule, measurements, agreement, luck_names: _, radio } =
        &present.rules;
    let theirs = &other.rules;
    add(*seed != theirs.seed, &|rules| format!("with seed {}", rules.seed));
    add(*initial_opinion != theirs.initial_opinion, &|rules| format!("with initial opinion {}", rules.initial_opinion));
    add(observations.legitimate != theirs.observations.legitimate, &|rules| {
        format!("with honest hints {:?}", rules.observations.legitimate)
    });
    add(observations.malicious != theirs.observations.malicious, &|rules| {
        format!("with liars' hints {:?}", rules.observations.malicious)
    });
    add(*evidence_rule != theirs.evidence_rule, &|rules| rules.evidence_rule.phrase());
    add(*measurements != theirs.measurements, &source_of_hints);
    if *agreement != theirs.agreement {
        differences.extend(of_agreement(present, other));
    }
    if let Some((ours, theirs)) = radio.as_ref().zip(theirs.radio.as_ref()) {
        differences.extend(of_radios(ours, theirs));
    }
    differences
}

fn of_radios(present: &Radio, other: &Radio) -> Vec<Sides<String>> {
    let phrases = |own: &Radio, theirs: &Radio| -> Vec<String> {
        let Radio { range, speed, remember, ranges, routes } = own;
        let settings = [
            (*remember != theirs.remember).then(|| if *remember { "with memory" } else { "without memory" }.into()),
            (*speed != theirs.speed).then(|| format!("at speed {}", amount(*speed))),
            (*range != theirs.range).then(|| format!("with the usual range {}", amount(*range))),
        ];
        let mut phrases: Vec<String> = settings.into_iter().flatten().collect();
        for (name, route) in routes {
            let Some(their_route) = theirs.routes.get(name) else { continue };
            if ranges.get(name) != theirs.ranges.get(name) {
                phrases.push(with_range(name, *ranges.get(name).unwrap_or(range)));
            }
            if route != their_route {
                let Point { x, y } = route.start();
                let verb = if route.length() > 0.0 { "patrolling from" } else { "at" };
                phrases.push(format!("with {} {verb} ({x:.0}, {y:.0})", short(name)));
            }
        }
        phrases
    };
    let pairs = phrases(present, other).into_iter().zip(phrases(other, present));
    pairs.map(|(present, other)| Sides { present, other }).collect()
}

fn with_range(name: &str, range: f64) -> String {
    format!("with {}'s range {}", short(name), amount(range))
}

fn source_of_hints(rules: &Rules) -> String {
    match rules.measurements.as_ref().and_then(|data| data.last_round()) {
        Some(last) => format!("with hints measured up to round {}", grouped(last)),
        None => "with drawn hints".into(),
    }
}

fn of_agreement(present: &Setup, other: &Setup) -> Vec<Sides<String>> {
    let phrases = |setup: &Setup, beside: &Setup| -> Vec<String> {
        let (own, theirs) = match (&setup.rules.agreement, &beside.rules.agreement) {
            (Some(own), Some(theirs)) => (own, theirs),
            (Some(_), None) => return vec!["agreeing on a value".into()],
            (None, Some(_)) => return vec!["only learning trust".into()],
            (None, None) => return Vec::new(),
        };
        let given: BTreeSet<&Name> = own.readings.keys().chain(theirs.readings.keys()).collect();
        let differing = given.into_iter().filter(|&name| own.readings.get(name) != theirs.readings.get(name));
        let reading = |name: &Name| format!("with {} reading {}", short(name), tenths(own.reading(name, setup)));
        let settings = [
            (own.claim != theirs.claim).then(|| format!("with claim {}", own.claim)),
            (own.start != theirs.start).then(|| format!("agreeing from round {}", grouped(own.start))),
            (own.trim != theirs.trim).then(|| format!("with trim {}", own.trim)),
        ];
        settings.into_iter().flatten().chain(differing.map(reading)).collect()
    };
    let pairs = phrases(present, other).into_iter().zip(phrases(other, present));
    pairs.map(|(present, other)| Sides { present, other }).collect()
}

/// Describes how the starting networks differ. Agents are named first, since their links come and go with them.
fn of_starting_networks(present: &Network, other: &Network) -> Vec<Sides<String>> {
    if present.fingerprint() == other.fingerprint() {
        return Vec::new();
    }
    let differing = Differing::between(present, other);
    let ours = OnlyHere::of(present, other, &differing.present);
    let theirs = OnlyHere::of(other, present, &differing.other);
    let mut differences = Vec::new();
    differences.extend(with_and_without(&ours.agents, &theirs.agents, "agent"));
    if let Some(&agent) = ours.in_another_role.first() {
        let name = present.name(agent);
        let role_in = |network: &Network| match (ours.in_another_role.len(), network.find(name)) {
            (1, Some(agent)) => with_role(name, &network.agent(agent).role),
            _ => format!("with {}", count(network.malicious().count(), "liar")),
        };
        differences.push(Sides { present: role_in(present), other: role_in(other) });
    }
    differences.extend(with_and_without(&ours.links, &theirs.links, "link"));
    differences
}

/// What only one of two starting networks has.
struct OnlyHere {
    agents: Vec<String>,
    in_another_role: Vec<AgentIndex>,
    /// The links that only this network has, between agents that both networks have.
    links: Vec<String>,
}

impl OnlyHere {
    fn of(here: &Network, there: &Network, differing: &Differing) -> Self {
        let is_shared = |agent: AgentIndex| there.find(here.name(agent)).is_some();
        let (in_another_role, own): (Vec<_>, Vec<_>) = differing.agents.iter().partition(|&&agent| is_shared(agent));
        Self {
            agents: here.names(&own).map(|name| short(name)).collect(),
            in_another_role,
            links: differing.links.iter().map(|link| arrow(here.name(link.0), here.name(link.1))).collect(),
        }
    }
}

/// Returns a phrase for each world, given the agents or links that only the present world has, and those that only the
/// other has. `noun` names their kind.
fn with_and_without(present: &[String], other: &[String], noun: &str) -> Option<Sides<String>> {
    let phrase = |own: &[String], theirs: &[String]| match (own.len(), theirs.len()) {
        (0, 1..=2) => format!("without {}", theirs.join(" and ")),
        (0, many) => format!("without those {}", count(many, noun)),
        (1..=2, _) => format!("with {}", own.join(" and ")),
        (many, 0) => format!("with {}", count(many, &format!("more {noun}"))),
        (many, _) => format!("with {} of its own", count(many, noun)),
    };
    let differs = !present.is_empty() || !other.is_empty();
    differs.then(|| Sides { present: phrase(present, other), other: phrase(other, present) })
}

/// Takes the edits that both worlds make out of their lists, and describes those that they make in different rounds.
fn take_shared_edits(present: &mut Remainder, other: &mut Remainder) -> Option<Sides<String>> {
    let all_events =
        |world: &mut Remainder| [std::mem::take(&mut world.built_in), std::mem::take(&mut world.events)].concat();
    other.events = all_events(other);
    let mut moved: Sides<Vec<Event>> = Sides::default();
    for event in all_events(present) {
        let Some(index) = other.events.iter().position(|theirs| theirs.edit == event.edit) else {
            present.events.push(event);
            continue;
        };
        let theirs = other.events.remove(index);
        if theirs.round != event.round {
            moved.present.push(event);
            moved.other.push(theirs);
        }
    }
    let phrase = |events: &[Event]| {
        let events = worth_naming(events);
        let from_the_start = if events.iter().all(|event| event.round == 0) { " from the start" } else { "" };
        (!events.is_empty()).then(|| made(&events) + from_the_start)
    };
    Some(Sides { present: phrase(&moved.present)?, other: phrase(&moved.other)? })
}

/// Describes the edits that only one of the two worlds makes. `is_alone` says that nothing else differs. If only one
/// link then differs, the present world's title names it, and the other's just says "the link".
fn of_edits(present: &[Event], other: &[Event], is_alone: bool) -> Option<Sides<String>> {
    let ours = worth_naming(present);
    let theirs = worth_naming(other);
    let phrase = |own: &[&Event], theirs: &[&Event]| {
        if own.is_empty() {
            not_made(theirs)
        } else if theirs.is_empty() {
            made(own)
        } else {
            format!("{}, {}", made(own), not_made(theirs))
        }
    };
    let other = match (&ours[..], &theirs[..]) {
        ([], []) => return None,
        ([Event { edit: Edit::AddLink(..), .. }], []) if is_alone => "without the link".into(),
        ([Event { edit: Edit::RemoveLink(..), .. }], []) if is_alone => "with the link".into(),
        _ => phrase(&theirs, &ours),
    };
    Some(Sides { present: phrase(&ours, &theirs), other })
}

/// Leaves out the links that come with a newcomer.
fn worth_naming(events: &[Event]) -> Vec<&Event> {
    let newcomers: HashSet<&Name> = events.iter().filter_map(|event| Some(&event.edit.newcomer()?.name)).collect();
    events.iter().filter(|event| !event.edit.mentions().iter().any(|name| newcomers.contains(name))).collect()
}

fn is_taken_back(earlier: &Event, later: &Event) -> bool {
    let Edit::RemoveLink(sender, receiver) = &later.edit else { return false };
    earlier.round == later.round && earlier.edit == Edit::AddLink(sender.clone(), receiver.clone())
}

/// Returns a phrase that describes the world in which these edits were made.
fn made(events: &[&Event]) -> String {
    let edits: Vec<&Edit> = events.iter().map(|event| &event.edit).collect();
    let what = match edits[..] {
        [Edit::RemoveLink(a, b), Edit::AddLink(c, d)] if (a, b) == (c, d) => format!("with {} made anew", arrow(a, b)),
        [Edit::AddLink(sender, receiver)] | [Edit::RemoveLink(..), Edit::AddLink(sender, receiver)]
            if events.iter().all(|event| event.round == events[0].round) =>
        {
            format!("with {}", arrow(sender, receiver))
        }
        [Edit::AddLink(a, b), Edit::AddLink(c, d)] => format!("with {} and {}", arrow(a, b), arrow(c, d)),
        [Edit::RemoveLink(sender, receiver)] => format!("without {}", arrow(sender, receiver)),
        [Edit::RemoveAgent(name)] => format!("without {}", short(name)),
        [Edit::SetRole(name, role)] => with_role(name, role),
        [Edit::SetRange(name, range)] => with_range(name, *range),
        [Edit::SetRoute(name, route)] if route.length() > 0.0 => format!("with {} on a new route", short(name)),
        [Edit::SetRoute(name, _)] => format!("with {} moved", short(name)),
        _ => match newcomers(events) {
            Some(names) => format!("with {names}"),
            None => format!("with {}", count(edits.len(), kind_of(events))),
        },
    };
    let rounds = || events.iter().map(|event| event.round);
    match (rounds().min().unwrap_or(0), rounds().max().unwrap_or(0)) {
        (0, 0) => what,
        (first, last) if first == last => format!("{what} from round {}", grouped(first)),
        (_, last) => format!("{what} by round {}", grouped(last)),
    }
}

/// Returns a phrase that describes the world in which these edits were not made.
fn not_made(events: &[&Event]) -> String {
    let edits: Vec<&Edit> = events.iter().map(|event| &event.edit).collect();
    match edits[..] {
        [Edit::AddLink(sender, receiver)] => format!("without {}", arrow(sender, receiver)),
        [Edit::RemoveLink(sender, receiver)] => format!("with {}", arrow(sender, receiver)),
        [Edit::RemoveLink(sender, receiver), Edit::AddLink(..)] if events[0].round == events[1].round => {
            format!("with {}", arrow(sender, receiver))
        }
        [Edit::RemoveAgent(name)] => format!("with {}", short(name)),
        [Edit::SetRole(name, _) | Edit::SetRange(name, _) | Edit::SetRoute(name, _)] => {
            format!("with {} as it was", short(name))
        }
        _ => match newcomers(events) {
            Some(names) => format!("without {names}"),
            None => format!("without the {}s", kind_of(events)),
        },
    }
}

/// Returns the new agents' names as a list in words, or `None` unless every edit adds an agent.
fn newcomers(events: &[&Event]) -> Option<String> {
    let names: Option<Vec<&Name>> = events.iter().map(|event| Some(&event.edit.newcomer()?.name)).collect();
    Some(list(names?, 3))
}

fn kind_of(events: &[&Event]) -> &'static str {
    if events.iter().all(|event| matches!(event.edit, Edit::AddLink(..))) {
        "new link"
    } else if events.iter().all(|event| matches!(event.edit, Edit::RemoveLink(..))) {
        "cut"
    } else {
        "edit"
    }
}

fn with_role(name: &str, role: &Role) -> String {
    if role.is_legitimate() {
        format!("with {} {role}", short(name))
    } else {
        format!("with {} as {role}", short(name))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::network::Agent;
    use crate::protocol::Attack;
    use crate::scene::Agreement;
    use crate::testing::network_of;

    const RING: &str = "a>b b>c c>a a>m";

    fn edited(round: u32, edits: &[Edit]) -> Setup {
        let mut setup = Setup::new(network_of(RING));
        setup.add_edits(round, edits).unwrap();
        setup
    }

    fn link(sender: &str, receiver: &str) -> Edit {
        Edit::AddLink(sender.into(), receiver.into())
    }

    fn cut(sender: &str, receiver: &str) -> Edit {
        Edit::RemoveLink(sender.into(), receiver.into())
    }

    #[track_caller]
    fn check(one: Setup, another: Setup, expected: [&str; 2]) {
        let Sides { present, other } = titles(&one, &another);
        assert_eq!([present, other], expected);
    }

    #[test]
    fn each_title_names_the_difference() {
        let plain = || edited(0, &[]);
        let liar = Edit::AddAgent(Agent::new("m2", Role::Malicious(Attack::Invert)));
        check(edited(30, &[link("m", "b")]), plain(), ["With m → b from round 30", "Without the link"]);
        check(edited(0, &[cut("c", "a")]), plain(), ["Without c → a", "With the link"]);
        check(edited(0, &[cut("c", "a"), link("c", "b")]), plain(), ["With c → b", "With c → a"]);
        check(edited(0, &[link("m", "a"), cut("m", "a"), link("m", "b")]), plain(), ["With m → b", "Without the link"]);
        check(edited(4, &[liar, link("m2", "a")]), plain(), ["With m2 from round 4", "Without m2"]);
        check(edited(0, &[cut("c", "a"), cut("a", "b")]), plain(), ["With 2 cuts", "Without the cuts"]);
        check(
            edited(9, &[link("m", "b")]),
            edited(0, &[link("m", "b")]),
            ["With m → b from round 9", "With m → b from the start"],
        );
        check(
            edited(0, &[link("m", "b")]).with_seed(5),
            plain(),
            ["With m → b, with seed 5", "Without m → b, with seed 1"],
        );
        check(plain(), edited(30, &[link("m", "b")]), ["Without m → b", "With m → b from round 30"]);
        check(
            edited(0, &[link("m", "b")]),
            edited(0, &[cut("c", "a")]),
            ["With m → b, with c → a", "Without c → a, without m → b"],
        );
        let claiming = |claim| plain().with_agreement(Some(Agreement { claim, ..Default::default() }.into()));
        check(claiming(5.0), claiming(100.0), ["With claim 5", "With claim 100"]);
    }

    fn folded(mut setup: Setup, round: u32) -> Setup {
        setup.fold(round);
        setup
    }

    #[test]
    fn edits_that_are_folded_into_the_starting_network_differ_only_in_their_round() {
        let check_fold = |round, edits: &[Edit], expected: [&str; 2]| {
            check(folded(edited(round, edits), round), edited(round, edits), expected);
        };
        let liar = Edit::AddAgent(Agent::new("m2", Role::Malicious(Attack::Invert)));
        let turn = Edit::SetRole("m".into(), Role::Legitimate);
        check_fold(30, &[link("m", "b")], ["With m → b from the start", "With m → b from round 30"]);
        check_fold(30, &[cut("c", "a")], ["Without c → a from the start", "Without c → a from round 30"]);
        check_fold(4, &[liar, link("m2", "a")], ["With m2 from the start", "With m2 from round 4"]);
        check_fold(4, &[Edit::RemoveAgent("m".into())], ["Without m from the start", "Without m from round 4"]);
        check_fold(4, &[turn], ["With m honest from the start", "With m honest from round 4"]);
        check_fold(0, &[link("m", "b")], ["No difference yet", "Kept to compare with"]);
        let late = || edited(30, &[link("m", "b")]);
        check(late(), folded(late(), 30), ["With m → b from round 30", "With m → b from the start"]);
    }

    #[test]
    fn no_title_denies_a_link_that_its_world_makes_in_another_round() {
        let mut two_links = edited(9, &[link("m", "b")]);
        two_links.add_edits(12, &[link("m", "c")]).unwrap();
        check(two_links.clone(), edited(0, &[]), ["With m → b and m → c by round 12", "Without the new links"]);
        check(
            two_links,
            edited(20, &[link("m", "b")]),
            ["With m → b from round 9, with m → c from round 12", "With m → b from round 20, without m → c"],
        );
    }

    #[test]
    fn starting_networks_are_matched_by_name_in_any_order() {
        let of = |links| Setup::new(network_of(links));
        check(of("a>m c>a b>c a>b m>a"), of(RING), ["With m → a", "Without m → a"]);
        check(of("a>b b>c c>a a>m a>d d>a"), of(RING), ["With d", "Without d"]);
        check(of("a>b b>c c>a a>m b>a c>b a>c"), of(RING), ["With 3 more links", "Without those 3 links"]);
        assert_eq!(titles(&of("a>m c>a b>c a>b"), &of(RING)).present, "No difference yet");
    }
}
